"""`mpsp check`."""

from argparse import ArgumentParser, Namespace

from mpsp_gui.cli import arguments, output
from mpsp_gui.roster.model import Roster
from mpsp_gui.roster.words import counted
from mpsp_gui.rules.check import Report
from mpsp_gui.rules.findings import Breach


def configure(parser: ArgumentParser) -> None:
    arguments.add_file(parser)
    arguments.add_model(parser)
    arguments.add_json(parser)


def run(args: Namespace) -> int:
    roster = arguments.read_roster(args)
    report = Report(roster)
    if args.json:
        totals = output.totals_json(report.totals) | {"changes": 0}
        output.print_json({"totals": totals, "broken": [_as_json(roster, each) for each in report.breaches]})
    else:
        _print_report(report)
    return 1 if report.breaches else 0


def _as_json(roster: Roster, breach: Breach) -> dict[str, object]:
    cells = [{"physician": roster.physicians[index].name, "slot": slot} for index, slot in breach.cells]
    return {"rule": breach.kind, "message": breach.message, "cells": cells}


def _print_report(report: Report) -> None:
    if not report.roster.has_schedule:
        print("This file holds no schedule yet, so every duty counts as unscheduled.")
    print(f"{report.roster.model.label}: {report.totals}.")
    output.print_shortfalls(report)
    print(f"{counted(len(report.breaches), 'broken rule')}:" if report.breaches else "No rule is broken.")
    for breach in report.breaches:
        print(f"- {breach.message}")
