"""What a hospital's PC does to a program, simulated."""

import errno
import io
import os
import subprocess
import sys
from pathlib import Path

import pytest

from mpsp_gui.assets import SAMPLES
from mpsp_gui.cli import main
from mpsp_gui.editor.storage.autosave import Copy, abandoned_copy
from mpsp_gui.files import atomic
from mpsp_gui.home import home
from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.model import Roster

SAMPLE = str(SAMPLES / "teaching_example.xlsx")
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full and XDG folders")


def scanner_holding(monkeypatch, times):
    """Replacing a file fails so many times, as while a virus scanner reads it."""
    replace, refusals = Path.replace, iter(range(times))

    def held(path, target):
        if next(refusals, None) is not None:
            raise PermissionError(errno.EACCES, "Access is denied")
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", held)
    monkeypatch.setattr(atomic.time, "sleep", lambda _: None)


def test_a_save_waits_for_a_virus_scanner(tmp_path, monkeypatch):
    scanner_holding(monkeypatch, 4)
    atomic.write_atomically(tmp_path / "a", b"new")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"new"]


def test_a_file_that_stays_held_is_left_as_it_was(tmp_path, monkeypatch):
    (tmp_path / "a").write_bytes(b"old")
    scanner_holding(monkeypatch, 100)
    with pytest.raises(UserError, match="open in another program"):
        atomic.write_atomically(tmp_path / "a", b"new")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"old"]


def test_unsaved_work_is_offered_though_the_crashed_editors_number_is_in_use(qapp):
    copy = Copy(home() / "autosave" / "crashed.mpsp")
    copy.write(Roster(), None, None)
    assert abandoned_copy() is None
    lock_file = copy.path.with_suffix(".lock")
    naming_this_process = lock_file.read_bytes()
    copy.lock.unlock()
    lock_file.write_bytes(naming_this_process)
    assert abandoned_copy().path == copy.path


@linux_only
def test_the_settings_folder(monkeypatch, tmp_path):
    assert home() == Path(os.environ["MPSP_HOME"])
    monkeypatch.delenv("MPSP_HOME")
    monkeypatch.delenv("XDG_DATA_HOME", raising=False)
    monkeypatch.setenv("HOME", str(tmp_path))
    assert home() == tmp_path / ".local" / "share" / "mpsp"


@linux_only
def test_output_to_a_full_disk_is_reported_in_a_sentence(pytestconfig):
    with Path("/dev/full").open("w") as full:
        command = [sys.executable, "-m", "mpsp_gui", "check", SAMPLE]
        done = subprocess.run(
            command, stdout=full, stderr=subprocess.PIPE, text=True, cwd=pytestconfig.rootpath
        )
    assert done.returncode == 2
    assert done.stderr == "The report could not be written to standard output: no space left on device.\n"


@pytest.mark.parametrize("number", [errno.EPIPE, errno.EINVAL])
def test_a_closed_pipe_does_not_cost_the_file(number, tmp_path, monkeypatch, capsys):
    class Closed(io.StringIO):
        def write(self, text):
            raise OSError(number, os.strerror(number))

    monkeypatch.setattr(sys, "stdout", Closed())
    assert main(["import", SAMPLE, "-o", str(tmp_path / "a.mpsp")]) == 0
    assert (tmp_path / "a.mpsp").exists()
    assert capsys.readouterr().err == ""


def test_a_program_with_no_console_still_works(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "stdout", None)
    monkeypatch.setattr(sys, "stderr", None)
    assert main(["import", SAMPLE, "-o", str(tmp_path / "a.mpsp")]) == 0
    assert main(["check", str(tmp_path / "absent.mpsp")]) == 2
