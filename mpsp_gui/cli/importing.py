"""`mpsp import`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from mpsp_gui.cli import arguments, output
from mpsp_gui.files.opening import open_roster
from mpsp_gui.roster.words import counted


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="SPREADSHEET", type=Path, help="the template workbook")
    arguments.add_outputs(parser, "write the roster there; the ending picks the format")
    arguments.add_json(parser)


def run(args: Namespace) -> int:
    output.check_outputs(args)
    opened = open_roster(args.file)
    roster, timetable = opened.roster, opened.roster.timetable
    output.write_outputs(roster, args)
    if args.json:
        output.print_json(
            {
                "days": [day.key for day in timetable.days],
                "shifts": [shift.name for shift in timetable.shifts],
                "ideal": {physician.name: physician.ideal for physician in roster.physicians},
                "warnings": opened.warnings,
            }
        )
    else:
        print(f"{counted(len(roster.physicians), 'physician')}, {timetable.period_label()}.")
        for warning in opened.warnings:
            print(f"Warning: {warning}")
    return 0
