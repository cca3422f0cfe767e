import ast
import sys
from pathlib import Path

import pytest

import run


@pytest.fixture
def commands(monkeypatch):
    """A Debian machine that lacks one library; returns the commands that are run on it."""
    ran = []
    monkeypatch.setattr(run.sys, "platform", "linux")
    monkeypatch.setattr(run, "can_load", lambda library: library != "libEGL.so.1")
    monkeypatch.setattr(run, "has_font", lambda: False)
    monkeypatch.setattr(run.shutil, "which", lambda name: name if name == "apt-get" else None)
    monkeypatch.setattr(run, "succeeds", lambda command, **_: ran.append(command) or True)
    monkeypatch.setattr(run, "install_project", lambda _: True)
    monkeypatch.setattr(run, "run_python", lambda arguments: ran.append(arguments) or 0)
    return ran


def test_it_imports_the_standard_library_alone():
    nodes = list(ast.walk(ast.parse(Path(run.__file__).read_text())))
    names = {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    names |= {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    assert names <= sys.stdlib_module_names


def test_root_gets_the_missing_packages_installed(commands, monkeypatch):
    monkeypatch.setattr(run.os, "geteuid", lambda: 0, raising=False)
    assert run.main(["solve", "week.xlsx"]) == 0
    assert {"install", "libegl1", "fonts-dejavu-core"} <= set(commands[-2])
    assert commands[-1] == ["-m", "mpsp_gui", "solve", "week.xlsx"]


def test_anyone_else_gets_the_one_command(commands, monkeypatch, capsys):
    monkeypatch.setattr(run.os, "geteuid", lambda: 1000, raising=False)
    monkeypatch.setenv("DISPLAY", ":0")
    assert run.main([]) == 1
    assert not commands
    assert (
        "sudo apt-get install -y --no-install-recommends fonts-dejavu-core libegl1" in capsys.readouterr().err
    )


def test_a_bundle_needs_the_windows_libraries_even_with_no_screen(commands, monkeypatch):
    monkeypatch.setattr(run.os, "geteuid", lambda: 0, raising=False)
    monkeypatch.setattr(run, "can_load", lambda library: library != "libxcb-cursor.so.0")
    monkeypatch.delenv("DISPLAY", raising=False)
    monkeypatch.chdir(run.ROOT)
    assert run.main(["bundle"]) == 0
    assert "libxcb-cursor0" in commands[-2]
    assert commands[-1][:2] == ["-m", "PyInstaller"]
    assert Path(commands[-1][-1]).is_file()
