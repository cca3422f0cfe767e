"""Solve a roster in this process. The editor and the command line go through `client` instead."""

from dataclasses import replace

from mpsp_gui.roster.model import Roster
from mpsp_gui.solve.first_schedule import first_schedule
from mpsp_gui.solve.goals import minimise_goals
from mpsp_gui.solve.options import Ending, Engine, OnProgress, Options, Solution
from mpsp_gui.solve.paper import check_paper_can_solve, solve_as_printed
from mpsp_gui.solve.pins import check_pins
from mpsp_gui.solve.progress import Progress, TimeUp


def solve(roster: Roster, options: Options, on_progress: OnProgress | None = None) -> Solution:
    """The best schedule under `options.model`, whatever model the roster itself names."""
    roster = replace(roster, model=options.model)
    if options.engine is Engine.PAPER:
        check_paper_can_solve(roster, options)
    if not roster.has_schedule and not options.allowed_unscheduled:
        # Every duty scheduled is then a change, whichever slot it takes.
        options = replace(options, keep=False)
    progress = Progress(roster, options, on_progress)
    check_pins(roster)
    start = first_schedule(roster, options.keep)
    progress.update(lambda: start, {})
    try:
        progress.checkpoint()
        if roster.physicians and options.engine is Engine.PAPER:
            solve_as_printed(roster, start, progress)
        elif roster.physicians:
            minimise_goals(roster, options, start, progress)
    except TimeUp:
        return progress.solution(Ending.TIME_LIMIT)
    return progress.solution(Ending.FINISHED)
