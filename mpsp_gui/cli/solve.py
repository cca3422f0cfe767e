"""`mpsp solve`."""

import sys
import threading
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, replace

from mpsp_gui.cli import arguments, output
from mpsp_gui.cli.waiting import ctrl_c_stops
from mpsp_gui.roster.edit_cells import with_schedule
from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.model import Roster
from mpsp_gui.roster.words import counted
from mpsp_gui.rules.check import Report
from mpsp_gui.solve.client import Solver
from mpsp_gui.solve.options import Engine, Options, Solution
from mpsp_gui.views.changes import changes_text

_SILENT_SECONDS = 3


def configure(parser: ArgumentParser) -> None:
    arguments.add_file(parser)
    arguments.add_model(parser)
    parser.add_argument(
        "--engine",
        choices=[Engine.AUTO.value, Engine.PAPER.value],
        default=Engine.AUTO,
        help="paper runs the published equations as printed, which is far slower",
    )
    arguments.add_time_limit(parser)
    parser.add_argument("--fair", action="store_true", help="spare the worst-off physician, all else equal")
    parser.add_argument(
        "--keep", action="store_true", help="change the schedule in FILE as little as possible"
    )
    arguments.add_outputs(parser, "write the result here: .mpsp, .xlsx, .pdf, .csv, .ics or .zip; may repeat")
    arguments.add_json(parser)


def run(args: Namespace) -> int:
    options = Options(args.model, args.fair, args.keep, Engine(args.engine), args.time_limit)
    with Solver() as solver:
        solver.warm()
        output.check_outputs(args)
        roster = arguments.read_roster(args)
        try:
            with ctrl_c_stops(solver), _long_wait_explained():
                solution = solver.solve(roster, options)
        except UserError as error:
            raise UserError(f"{args.file.name} cannot be solved.", *error.problems) from error
    solved = with_schedule(roster, solution.schedule, replanned=args.keep)
    solved = replace(solved, fair=roster.fair or args.fair)
    # Files first: they must not depend on someone reading the report to its end.
    output.write_outputs(solved, args)
    if args.json:
        output.print_json(_as_json(solved, solution))
    else:
        _print_report(solved, solution, options)
    return 0


@contextmanager
def _long_wait_explained() -> Iterator[None]:
    message = "Still looking for the best schedule. Ctrl+C takes the best so far."
    reminder = threading.Timer(_SILENT_SECONDS, print, [message], {"file": sys.stderr})
    reminder.start()
    try:
        yield
    finally:
        reminder.cancel()


def _as_json(roster: Roster, solution: Solution) -> dict[str, object]:
    return {
        "status": "optimal" if solution.proven else "feasible",
        "seconds": round(solution.seconds, 4),
        "model": roster.model,
        "totals": output.totals_json(solution.totals) | {"changes": solution.changes},
        "gap": asdict(solution.gap) if solution.gap else None,
        "schedule": {physician.name: physician.schedule for physician in roster.physicians},
    }


def _print_report(roster: Roster, solution: Solution, options: Options) -> None:
    report = Report(roster)
    output.print_schedule(report)
    if options.keep:
        print(f"\n{changes_text(report)}\n\n{counted(solution.changes, 'cell')} changed.")
    print(f"{roster.model.label}: {solution.totals}.")
    if options.fair:
        print(
            f"No physician has more than {counted(solution.totals.worst_loss, 'duty')} moved or unscheduled."
        )
    print(solution.verdict)
