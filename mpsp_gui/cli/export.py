"""`mpsp export`: a roster as it stands, as a workbook, pages or calendars."""

import datetime as dt
import sys
from argparse import ArgumentParser, Namespace

from mpsp_gui.cli.arguments import add_file, add_json, add_outputs, read_roster
from mpsp_gui.cli.output import check_outputs, print_json
from mpsp_gui.cli.places import find_physician
from mpsp_gui.export import ENDINGS, can_choose_physicians, export
from mpsp_gui.roster.errors import UserError
from mpsp_gui.views.options import PageOptions, Paper, View


def configure(parser: ArgumentParser) -> None:
    add_file(parser)
    add_outputs(parser, f"a file ending in {', '.join(ENDINGS)}, or an existing folder for calendars")
    parser.add_argument(
        "--view",
        type=str.lower,
        choices=[view.value for view in View],
        help="of a .pdf or .csv; if not given, physician, or personal with --physician",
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
        default=[],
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
    chosen = tuple(dict.fromkeys(find_physician(roster, name) for name in args.physician))
    view = View(args.view or (View.PERSONAL if chosen else View.PHYSICIAN))
    for path in args.outputs if chosen else ():
        if not can_choose_physicians(path, view):
            raise UserError(
                f"{path} would show everyone. --physician goes with calendars, "
                "and with --view personal or changes in a .pdf or .csv."
            )
    options = PageOptions(view, Paper(args.paper), chosen or None, args.start)
    notes: dict[str, None] = {}
    for path in args.outputs:
        notes |= dict.fromkeys(export(roster, path, options))
        if not args.json:
            print(f"Wrote {path}")
    if args.json:
        print_json({"written": [str(path) for path in args.outputs], "warnings": list(notes)})
    else:
        sys.stderr.writelines(f"{note}\n" for note in notes)
    return 0
