"""`mpsp import`."""

import datetime as dt
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from dataclasses import replace
from pathlib import Path

from mpsp_gui.cli import arguments, output
from mpsp_gui.files.layouts.choices import Choices, Layout, Structure, Target
from mpsp_gui.files.layouts.findings import Topic
from mpsp_gui.files.layouts.importer import Importer, contents
from mpsp_gui.files.layouts.merge import merged
from mpsp_gui.files.opening import open_roster
from mpsp_gui.files.sheets import read_sheets
from mpsp_gui.files.template import is_template, read_template
from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.model import Roster
from mpsp_gui.roster.words import listed

_REMEDIES = {
    Topic.LAYOUT: "Say which layout it is with --layout.",
    Topic.DATE_ORDER: "Say which with --dates day-first or --dates month-first.",
}


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="SPREADSHEET", type=Path, help="the template, or a rota in a hospital's own layout")
    add("--sheet", metavar="NAME", action="append", help="read only this sheet; may be given again")
    add("--layout", choices=[each.value for each in Layout], help="where the sheet does not show it")
    add("--dates", choices=["day-first", "month-first"], help="how to read 01/02")
    add("--first-day", metavar="YYYY-MM-DD", type=_date, help="the date of the rota's first day")
    add("--skip-hidden", action="store_true", help="leave out hidden rows and columns")
    add("--as", dest="target", choices=[each.value for each in Target], help="what the sheet holds")
    add("--into", metavar="FILE", type=Path, help="merge into this roster, which only -o writes to")
    add("--fresh", action="store_true", help="ignore the choices that the editor remembers")
    arguments.add_outputs(parser, "write the roster there; the ending picks the format")
    arguments.add_json(parser)


def run(args: Namespace) -> int:
    output.check_outputs(args)
    for path in args.outputs if args.into else ():
        output.refuse_source(path, args.into)
    roster, source, warnings = _read(args)
    output.write_outputs(roster, args)
    if args.json:
        output.print_json(
            {
                "days": [day.key for day in roster.timetable.days],
                "shifts": [shift.name for shift in roster.timetable.shifts],
                "ideal": {physician.name: physician.ideal for physician in roster.physicians},
                "warnings": warnings,
            }
        )
    else:
        _print_report(roster, source, warnings)
    return 0


def _date(text: str) -> dt.date:
    try:
        date = dt.date.fromisoformat(text)
    except ValueError:
        date = dt.date.min
    if not 1900 <= date.year <= 2200:
        raise ArgumentTypeError(f"“{text}” is not a date such as 2027-03-01")
    return date


def _read(args: Namespace) -> tuple[Roster, str, list[str]]:
    """The roster, a line on where it was found, and the warnings."""
    name, sheets = args.file.name, read_sheets(args.file)
    current = open_roster(args.into).roster if args.into else Roster()
    if is_template(sheets) and not (args.sheet or args.layout):
        opened = read_template(sheets, name)
        target = Target(args.target or Target.IDEAL)
        roster, notes = merged(current, opened.roster, target) if args.into else (opened.roster, [])
        return roster, "The template workbook.", [*opened.warnings, *notes]
    importer = Importer(sheets, name, current)
    recalled = None if args.fresh else importer.recall()
    outcome = importer.read(_choices(args, importer, recalled))
    if outcome.questions:
        raise UserError(*(f"{name}: {note} {_REMEDIES[topic]}" for topic, note in outcome.questions.items()))
    warnings = [str(note) for note in outcome.notes]
    if recalled:
        warnings.insert(
            0, "The choices made in the editor for a file like this were used; --fresh ignores them."
        )
    where = listed(f"“{sheet}”" for sheet in outcome.findings.sheets)
    return outcome.roster, f"{outcome.findings.layout.label}, in {where}.", warnings


def _choices(args: Namespace, importer: Importer, recalled: Choices | None) -> Choices:
    before = recalled.structure if recalled else Structure()
    structure = replace(
        before,
        sheets=tuple(args.sheet or before.sheets),
        layout=Layout(args.layout) if args.layout else before.layout,
        day_first=args.dates == "day-first" if args.dates else before.day_first,
        first_day=args.first_day,
        skip_hidden=args.skip_hidden or before.skip_hidden,
    )
    choices = recalled or importer.usual_choices(structure)
    return replace(choices, structure=structure, target=Target(args.target or choices.target), merge=True)


def _print_report(roster: Roster, source: str, warnings: list[str]) -> None:
    timetable = roster.timetable
    print(source)
    print(contents(roster))
    for week in timetable.weeks:
        print()
        header = ["Physician", *map(timetable.slot_label, week)]
        output.print_table(
            [header, *([p.name, *(p.ideal[slot] or "-" for slot in week)] for p in roster.physicians)]
        )
    if warnings:
        print()
    for warning in warnings:
        print(f"Warning: {warning}")
