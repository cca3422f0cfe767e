"""Runs planning questions as background jobs, and exports their answers."""

from collections.abc import Callable
from importlib import import_module
from typing import TypeVar

from PySide6.QtWidgets import QWidget

from mpsp_gui.editor.background import Job
from mpsp_gui.editor.context import Context
from mpsp_gui.editor.exporting import write_out
from mpsp_gui.export_writeup import KINDS, export_writeup
from mpsp_gui.studies.trials import SECONDS_A_SOLVE, Trials
from mpsp_gui.studies.writeup import Writeup

_Result = TypeVar("_Result")


def run_trials(
    context: Context,
    title: str,
    work: Callable[[Trials], _Result],
    done: Callable[[_Result], None],
    failed: Callable[[Exception], None] | None = None,
    *,
    plots: bool = False,
) -> bool:
    def solve(job: Job) -> _Result:
        result = work(Trials(job.solver.solve, job.progress, SECONDS_A_SOLVE))
        if plots:
            # The first import can take seconds, for which the window would otherwise freeze.
            job.progress("Drawing the plot")
            import_module("mpsp_gui.report.plots")
        return result

    return context.background.run(title, solve, done, failed)


def export_answer(context: Context, parent: QWidget, writeup: Writeup) -> None:
    if path := context.files.save_path("Export", writeup.title, KINDS):
        write_out(context, parent, path, lambda: export_writeup(writeup, path))
