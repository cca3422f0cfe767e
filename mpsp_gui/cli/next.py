"""`mpsp next`."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable
from dataclasses import replace

from mpsp_gui.cli import arguments, output
from mpsp_gui.daily.following_days import Span, following, months_from, weeks_from
from mpsp_gui.daily.next_period import next_period
from mpsp_gui.files.limits import MOST_WEEKS
from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.model import Roster
from mpsp_gui.rules.check import Report

_MOST_MONTHS = 24


def configure(parser: ArgumentParser) -> None:
    parser.epilog = "It is as long as FILE's period, unless --weeks or --months says otherwise."
    arguments.add_file(parser)
    arguments.add_outputs(parser, "write the next period here, as .mpsp or .xlsx")
    length = parser.add_mutually_exclusive_group()
    length.add_argument("--weeks", type=_up_to(MOST_WEEKS - 1), metavar="N", help="so many whole weeks")
    length.add_argument("--months", type=_up_to(_MOST_MONTHS), metavar="N", help="so many calendar months")
    parser.add_argument(
        "--pattern-weeks", type=_up_to(MOST_WEEKS), metavar="N", help="the wishes repeat after so many weeks"
    )
    arguments.add_json(parser)


def run(args: Namespace) -> int:
    output.check_outputs(args)
    if any(path.exists() and args.file.exists() and path.samefile(args.file) for path in args.outputs):
        raise UserError(
            f"{args.file} holds this period, and would be lost. Choose another name for the next."
        )
    roster = arguments.read_roster(args)
    roster = replace(roster, pattern_weeks=args.pattern_weeks or roster.pattern_weeks)
    try:
        made = next_period(Report(roster), _span(roster, args))
    except UserError as error:
        raise UserError(f"{args.file.name}: {error}") from error
    timetable = made.roster.timetable
    if not args.json:
        print(f"Next period: {timetable.period_label()}.", *made.notes, sep="\n")
        if not args.outputs:
            print("Nothing was written: -o OUT says where.")
    output.write_outputs(made.roster, args)
    if args.json:
        output.print_json(
            {
                "days": [day.key for day in timetable.days],
                "shifts": [shift.name for shift in timetable.shifts],
                "ideal": {physician.name: physician.ideal for physician in made.roster.physicians},
                "notes": made.notes,
            }
        )
    return 0


def _span(roster: Roster, args: Namespace) -> Span:
    span = following(roster)
    if args.weeks:
        return weeks_from(span.first, args.weeks)
    return months_from(span.first, args.months) if args.months else span


def _up_to(most: int) -> Callable[[str], int]:
    def number(text: str) -> int:
        if not text.isdecimal() or not 1 <= int(text) <= most:
            raise ArgumentTypeError(f"“{text}” is not a whole number from 1 to {most}")
        return int(text)

    return number
