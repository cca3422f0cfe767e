"""A long wait on the command line: saying what it is for, and letting Ctrl+C end it with what there is."""

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from shutil import get_terminal_size
from time import monotonic

from mpsp_gui.solve.client import Solver
from mpsp_gui.solve.options import OnProgress

_SECONDS_BETWEEN_LINES, _SILENT_SECONDS = 10, 3


@contextmanager
def ctrl_c_stops(solver: Solver) -> Iterator[None]:
    """The first Ctrl+C stops the solver, as the editor's Stop does; a second one ends the command."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return

    def stop(*_: object) -> None:
        signal.signal(signal.SIGINT, usual)
        # In a thread, since the code that was interrupted may hold the solver's lock.
        threading.Thread(target=solver.stop).start()

    usual = signal.signal(signal.SIGINT, stop)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual)


@contextmanager
def solve_followed() -> Iterator[OnProgress]:
    """On a terminal, say what is settled and what is improving. If it takes long, say how to end it."""
    line = ProgressLine()
    advice = "Still looking for the best schedule. Ctrl+C takes the best so far."
    reminder = threading.Timer(_SILENT_SECONDS, line.interject, [advice])
    reminder.start()
    try:
        yield lambda solution: line.overwrite(solution.standing)
    finally:
        reminder.cancel()
        line.clear()


class ProgressLine:
    """On standard error: one line that keeps changing on a terminal, and a line now and then in a log."""

    def __init__(self) -> None:
        self._said_at, self._text = monotonic(), ""
        self._advice = "This takes many solves. Ctrl+C ends it with the results so far."

    def show(self, text: str) -> None:
        if monotonic() - self._said_at >= _SECONDS_BETWEEN_LINES:
            self.clear()
            lines = (self._advice, "" if sys.stderr.isatty() else text)
            sys.stderr.writelines(f"{line}\n" for line in lines if line)
            self._said_at, self._advice = monotonic(), ""
        self.overwrite(text)

    def clear(self) -> None:
        self.overwrite("")

    def interject(self, sentence: str) -> None:
        """A line that stays, above the one that changes."""
        text = self._text
        self.clear()
        print(sentence, file=sys.stderr)
        self.overwrite(text)

    def overwrite(self, text: str) -> None:
        self._text = text
        if sys.stderr.isatty():
            width = get_terminal_size().columns - 1
            shown = text if len(text) <= width else f"...{text[3 - width :]}"
            print(f"\r{shown:{width}}\r", end="", file=sys.stderr, flush=True)
