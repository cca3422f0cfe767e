"""A long call to a solver runs on the second core, which leaves this thread free to polish the schedule."""

import contextlib
import os
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from typing import Any

from mpsp_gui.solve import backend
from mpsp_gui.solve.progress import Progress, TimeUp

_PATIENCE_SECONDS = 0.1
"""A call that is over sooner leaves no time to polish."""


class _NoLongerIdle(Exception):
    """The call that left time for polishing is over."""


@dataclass(frozen=True)
class Cores:
    """What a piece of work needs in order to call a solver."""

    progress: Progress
    solver: str = backend.CBC
    """For linear programs."""
    polish: Callable[["Cores"], bool] | None = None
    """One short step, which tells whether there is any point in another."""
    beside: Future[Any] | None = None
    """The call during which this work is done."""

    def checkpoint(self) -> None:
        self.progress.checkpoint()
        if self.beside and self.beside.done():
            raise _NoLongerIdle

    def on_second_core(self, solver: str, call: Callable[..., Any], **arguments: Any) -> Any:
        """Polishing uses the other solver, so that the two threads share nothing."""
        if not self.polish or backend.load_solvers() or (os.cpu_count() or 1) < 2:
            return call(**arguments)
        with ThreadPoolExecutor(1) as pool:
            future = pool.submit(call, **arguments)
            spare = Cores(
                self.progress, backend.HIGHS if solver == backend.CBC else backend.CBC, None, future
            )
            # The call has the same time limit, and may yet bring a schedule.
            with contextlib.suppress(_NoLongerIdle, TimeUp, backend.LinearFailure):
                wait([future], _PATIENCE_SECONDS)
                while not future.done() and self.polish(spare):
                    spare.checkpoint()
            return future.result()
