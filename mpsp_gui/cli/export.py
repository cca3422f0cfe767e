"""`mpsp export`: a roster as it stands, as a workbook, pages or calendars."""

import datetime as dt
import sys
from argparse import ArgumentParser, Namespace

from mpsp_gui.cli.arguments import add_file, add_json, add_outputs, read_roster
from mpsp_gui.cli.output import check_outputs, print_json
from mpsp_gui.export import ENDINGS, export
from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.words import folded
from mpsp_gui.views.options import PageOptions, Paper, View


def configure(parser: ArgumentParser) -> None:
    add_file(parser)
    add_outputs(parser, f"a file ending in {', '.join(ENDINGS)}, or an existing folder for calendars")
    parser.add_argument(
        "--view",
        type=str.lower,
        choices=[view.value for view in View],
        default=View.PHYSICIAN,
        help="of a .pdf or .csv",
    )
    parser.add_argument(
        "--paper",
        type=str.title,
        choices=[paper.value for paper in Paper],
        default=Paper.A4,
        help="A4 if not given",
    )
    parser.add_argument(
        "--physician",
        metavar="NAME",
        action="append",
        help="only this one's personal page, changes or calendar; may be repeated",
    )
    parser.add_argument(
        "--start",
        metavar="YYYY-MM-DD",
        type=date,
        help="for calendars of a roster with no dates: a day in its first week (next week if not given)",
    )
    add_json(parser)


def date(text: str) -> dt.date:
    """argparse quotes this function's name when it fails."""
    return dt.date.fromisoformat(text)


def run(args: Namespace) -> int:
    if not args.outputs:
        raise UserError("Say what to write with -o, such as -o schedule.pdf.")
    check_outputs(args)
    roster = read_roster(args)
    indices = {folded(physician.name): index for index, physician in enumerate(roster.physicians)}
    if unknown := [name for name in args.physician or () if folded(name) not in indices]:
        raise UserError(*(f"{args.file.name} has no physician called “{name}”." for name in unknown))
    chosen = (
        tuple(dict.fromkeys(indices[folded(name)] for name in args.physician)) if args.physician else None
    )
    options = PageOptions(View(args.view), Paper(args.paper), chosen, args.start)
    notes = list(dict.fromkeys(note for path in args.outputs for note in export(roster, path, options)))
    if args.json:
        print_json({"written": [str(path) for path in args.outputs], "warnings": notes})
    else:
        sys.stderr.writelines(f"{note}\n" for note in notes)
        sys.stdout.writelines(f"Wrote {path}\n" for path in args.outputs)
    return 0
