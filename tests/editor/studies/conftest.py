import threading

import pytest

from mpsp_gui.solve.engine import solve
from mpsp_gui.solve.options import Stopped


@pytest.fixture(autouse=True)
def _solve_in_this_process(window, monkeypatch):
    """Spares each test the start of a child."""
    monkeypatch.setattr(window.context.background.solver, "solve", solve)


@pytest.fixture
def hold_after(window, monkeypatch):
    """Lets so many solves through, and holds the next until Stop. Returns an event set when it is held."""

    def hold(solves):
        allowed, held, stopped = iter(range(solves)), threading.Event(), threading.Event()

        def solve_or_wait(roster, options):
            if next(allowed, None) is not None:
                return solve(roster, options)
            held.set()
            stopped.wait(60)
            raise Stopped

        monkeypatch.setattr(window.context.background.solver, "solve", solve_or_wait)
        monkeypatch.setattr(window.context.background.solver, "stop", stopped.set)
        return held

    return hold
