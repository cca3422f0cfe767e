"""`mpsp suggest`."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator

from mpsp_gui.advice.moves import Move
from mpsp_gui.cli import arguments, output, places
from mpsp_gui.roster.errors import UserError
from mpsp_gui.rules.check import Report
from mpsp_gui.rules.describe import unscheduled_text
from mpsp_gui.studies.advice import Advice, advise_on_cell, advise_on_cover, advise_on_lost

_MOST_IN_OVERVIEW = 3


def configure(parser: ArgumentParser) -> None:
    parser.epilog = "With neither --move nor --cover, it takes each shortfall in cover and unscheduled duty."
    arguments.add_file(parser)
    arguments.add_model(parser)
    which = parser.add_mutually_exclusive_group()
    which.add_argument(
        "--move",
        nargs=2,
        metavar=("NAME", "WHEN"),
        help='where the duty in a shift, such as "Tue AM", can go',
    )
    which.add_argument("--cover", nargs=2, metavar=("DUTY", "WHEN"), help="who could take a duty in a shift")
    arguments.add_json(parser)


def run(args: Namespace) -> int:
    report = Report(arguments.read_roster(args))
    try:
        subjects = list(_subjects(args, report))
    except UserError as error:
        raise UserError(f"{args.file.name}: {error}") from error
    if args.json:
        output.print_json({"suggestions": [_as_json(report, *each) for each in subjects]})
        return 0
    for subject, advice in subjects:
        _print(report, subject, advice, len(advice.moves) if args.move or args.cover else _MOST_IN_OVERVIEW)
    if not subjects:
        print("Every duty is scheduled and cover is met. --move NAME WHEN shows where a duty can go.")
    return 0


def _subjects(args: Namespace, report: Report) -> Iterator[tuple[str, Advice]]:
    roster, timetable = report.roster, report.roster.timetable
    if not roster.has_schedule:
        raise UserError("There is no schedule to adjust yet. Make one with “mpsp solve FILE -o OUT”.")
    if args.move:
        index, slot = places.find_physician(roster, args.move[0]), places.find_slot(timetable, args.move[1])
        name, advice = roster.physicians[index].name, advise_on_cell(report, (index, slot))
        if not advice.heading:
            raise UserError(f"{name} has no duty on {timetable.slot_label(slot)}.")
        yield f"{name}, {timetable.slot_label(slot)}", advice
    elif args.cover:
        duty, slot = places.find_duty(roster, args.cover[0]), places.find_slot(timetable, args.cover[1])
        yield f"{duty}, {timetable.slot_label(slot)}", advise_on_cover(report, duty, slot)
    else:
        for short in report.shortfalls:
            subject = f"Short of cover: {short.duty}, {timetable.slot_label(short.slot)}"
            yield subject, advise_on_cover(report, short.duty, short.slot)
        for index, row in enumerate(report.physicians):
            for lost in dict.fromkeys(row.unscheduled):
                subject = f"Unscheduled: {row.physician.name}, {unscheduled_text(timetable, lost)}"
                yield subject, advise_on_lost(report, index, lost)


def _print(report: Report, subject: str, advice: Advice, most: int) -> None:
    print(subject)
    if advice.why:
        print(f"Why: {advice.why}")
    first = f" (best {most} of {len(advice.moves)})" if len(advice.moves) > most else ""
    print(f"{advice.heading}{first}:" if advice.moves else advice.no_moves)
    for number, move in enumerate(advice.moves[:most], 1):
        print(f"{number:3}. {advice.move_text(report, move)} ({move.effect})")
    print()


def _as_json(report: Report, subject: str, advice: Advice) -> dict[str, object]:
    return {"subject": subject, "why": advice.why, "moves": [_move_json(report, m) for m in advice.moves]}


def _move_json(report: Report, move: Move) -> dict[str, object]:
    people = report.roster.physicians
    return {
        "physician": people[move.index].name,
        "slot": move.slot,
        "text": move.text,
        "cells": [
            {"physician": people[index].name, "slot": slot, "duty": duty}
            for (index, slot), duty in move.cells.items()
        ],
        "totals": output.totals_json(move.totals),
    }
