"""Solving in a child process that stays warm between solves and can be killed at any moment.

The solvers cannot be interrupted and can crash, so they never run in the editor's own process.
"""

import contextlib
import math
import os
import pickle
import queue
import subprocess
import sys
import threading
import time
from collections import deque
from dataclasses import replace
from pathlib import Path
from typing import IO, Any, Self, cast

from mpsp_gui.home import write_log
from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.model import Roster
from mpsp_gui.solve.options import Ending, OnProgress, Options, PinsBreakRules, Solution, Stopped

_GRACE_SECONDS = 0.75
"""How long past its time limit a solve may take to hand in its result before it is killed."""
_WAKE_SECONDS = 0.1
"""On Windows, Ctrl+C is acted on only between waits."""


class _Child:
    def __init__(self) -> None:
        # The child must find this copy of the package, and none in the current folder.
        paths = [str(Path(__file__).resolve().parents[2]), *filter(None, sys.path)]
        python_options = [] if getattr(sys, "frozen", False) else ["-P", "-m", "mpsp_gui"]
        self.process = subprocess.Popen(
            [sys.executable, *python_options, "--solver-process"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(paths), "OPENBLAS_NUM_THREADS": "1"},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        self._input, self._output = cast(IO[bytes], self.process.stdin), cast(IO[bytes], self.process.stdout)
        self._answers: queue.SimpleQueue[tuple[str, Any]] = queue.SimpleQueue()
        threading.Thread(target=self._listen, daemon=True).start()

    def _listen(self) -> None:
        last_words: deque[bytes] = deque(maxlen=40)
        with self._output, cast(IO[bytes], self.process.stderr) as errors:
            overhearing = threading.Thread(target=last_words.extend, args=(errors,), daemon=True)
            overhearing.start()
            with contextlib.suppress(EOFError, OSError, pickle.UnpicklingError):
                while True:
                    self._answers.put(pickle.load(self._output))
            overhearing.join()
        details = b"".join(last_words).decode(errors="replace").strip()
        cause = ": ".join(
            [f"its process ended with status {self.process.wait()}", *details.splitlines()[-1:]]
        )
        self._answers.put(("failed", (cause, details)))

    def answer(self, deadline: float) -> tuple[str, Any]:
        """The next answer's kind and content."""
        while True:
            with contextlib.suppress(queue.Empty):
                return self._answers.get(timeout=max(0, min(_WAKE_SECONDS, deadline - time.monotonic())))
            if time.monotonic() >= deadline:
                return "late", None

    def ask(self, roster: Roster, options: Options) -> None:
        # If the child is gone, the listener says so.
        with contextlib.suppress(OSError, ValueError):
            self._input.write(pickle.dumps((roster, options)))
            self._input.flush()

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()
        with contextlib.suppress(OSError):
            self._input.close()


class Solver:
    """One solve at a time, from any one thread; `stop` and `close` may come from another."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._child: _Child | None = None
        self._busy = self._stopped = self._closed = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def process_id(self) -> int | None:
        return self._child.process.pid if self._child else None

    def warm(self) -> None:
        """Start the child, without waiting for it."""
        # If it cannot start, the next solve says why.
        with self._lock, contextlib.suppress(UserError):
            if not self._closed:
                self._living_child()

    def solve(self, roster: Roster, options: Options, on_progress: OnProgress | None = None) -> Solution:
        """After Stop, the time limit or a crash, this is the best so far, and its `ending` says which."""
        with self._lock:
            if self._stopped or self._closed:
                raise Stopped
            child, self._busy = self._living_child(), True
        try:
            child.ask(roster, options)
            return self._follow(child, options, on_progress)
        except UserError:
            raise
        except BaseException:
            # It may be in mid-solve, and its answers would be taken for the next solve's.
            child.kill()
            raise
        finally:
            with self._lock:
                self._busy = False
            self.warm()

    def stop(self) -> None:
        """End the current solve at once; later ones raise Stopped until `resume`."""
        with self._lock:
            self._stopped = True
            if self._busy and self._child:
                self._child.kill()

    def resume(self) -> None:
        self._stopped = False

    def close(self) -> None:
        with self._lock:
            self._stopped = self._closed = True
            if self._child:
                self._child.kill()

    def _living_child(self) -> _Child:
        if self._child and self._child.process.poll() is None:
            return self._child
        if self._child:
            self._child.kill()
        try:
            self._child = _Child()
        except OSError as error:
            raise UserError("The solver could not be started.", _logged(str(error), "")) from error
        return self._child

    def _follow(self, child: _Child, options: Options, on_progress: OnProgress | None) -> Solution:
        best: Solution | None = None
        started = 0.0
        while True:
            deadline = math.inf
            if best and options.time_limit is not None:
                deadline = started + options.time_limit + _GRACE_SECONDS
            kind, content = child.answer(deadline)
            if kind == "log":
                write_log(content)
                continue
            if kind == "result":
                return cast(Solution, content)
            if kind == "pins":
                raise PinsBreakRules(*content)
            if kind == "refused":
                raise UserError(*content)
            if kind != "progress":
                child.kill()
                return self._cut_short(best, content, time.monotonic() - started)
            best, started = content, time.monotonic() - content.seconds
            if on_progress:
                on_progress(content)

    def _cut_short(self, best: Solution | None, failure: tuple[str, str] | None, seconds: float) -> Solution:
        ending = Ending.STOPPED if self._stopped else Ending.CRASHED if failure else Ending.TIME_LIMIT
        why = _logged(*failure) if failure and not self._stopped else ""
        if best:
            return best if best.proven else replace(best, ending=ending, seconds=seconds, failure=why)
        if ending is Ending.STOPPED:
            raise Stopped
        raise UserError("The solver failed before it found a schedule. Nothing has changed.", why)


def _logged(cause: str, details: str) -> str:
    log = write_log(f"The solver failed: {cause}\n{details}")
    return f"The cause: {cause.rstrip('.')}." + (f" The details are in {log}." if log else "")
