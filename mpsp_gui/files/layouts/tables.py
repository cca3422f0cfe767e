"""The tables of one rota: which of them count, and in which week those with no dates fall."""

import re
from dataclasses import dataclass
from functools import cached_property

from mpsp_gui.files.layouts.findings import Findings
from mpsp_gui.files.layouts.lanes import Sides
from mpsp_gui.files.layouts.periods import Period
from mpsp_gui.files.layouts.runs import Kind
from mpsp_gui.files.layouts.titles import names_a_period
from mpsp_gui.files.layouts.vocabulary import (
    SIDELINED,
    is_aside,
    is_leave,
    mentions,
    words,
)
from mpsp_gui.files.sheet import Sheet
from mpsp_gui.roster.timetable import Day
from mpsp_gui.roster.words import folded


@dataclass(eq=False)
class Table:
    period: Period
    sides: Sides

    @cached_property
    def labels(self) -> set[str]:
        return {folded(lane.label) for lane in self.sides.lanes if lane.values and not is_aside(lane.label)}

    @cached_property
    def work(self) -> list[str]:
        """Its cells that are neither numbers nor leave."""
        lanes = (lane for lane in self.sides.lanes if not lane.is_numeric)
        return [value for lane in lanes for value in lane.values if not is_leave(value)]

    @cached_property
    def vocabulary(self) -> set[str]:
        return {word for value in set(self.work) for word in words(value)}

    @property
    def is_numeric(self) -> bool:
        lanes = [lane for lane in self.sides.lanes if lane.values]
        return 3 * sum(lane.is_numeric for lane in lanes) > 2 * len(lanes)

    @property
    def sheet(self) -> Sheet:
        return self.period.block.grid.sheet


def placed(family: list[Table], findings: Findings) -> list[Table]:
    """Those that are no second copy of another, with weeks that have no dates set one after the other."""
    most = max(len(table.work) for table in family)
    dated = any(day.date for table in family for day in table.period.day_set)
    kept: list[Table] = []
    for table in sorted(
        family,
        key=lambda t: (
            mentions(t.sheet.name, SIDELINED),
            _is_overview(t) or (3 * len(t.work) < most and _has_dates(t)),
        ),
    ):
        period = table.period
        if dated and not any(day.date for day in period.day_set) and not _follow_on(table, kept):
            continue
        while not _has_dates(table) and (rival := _rival(table, kept)) and _is_another_week(table, rival):
            period.days = [tuple(Day(day.ordinal + 7) for day in days) for days in period.days]
        if _rival(table, kept):
            findings.note(
                "A second table for the same days was not used. It starts at", [period.block.first_place]
            )
        else:
            kept.append(table)
    return sorted(kept, key=family.index)


def is_footer(table: Table, family: list[Table]) -> bool:
    """A header that stands again with nothing under it."""
    if table.labels or table.work or table.period.block.period:
        return False
    texts = {text for each in family if each.work and each.sheet is table.sheet for text in each.period.texts}
    return texts.issuperset(table.period.texts)


def _is_overview(table: Table) -> bool:
    """A cell for each week or month, as in a year's plan of rotations."""
    return all(len(days) > 5 for days in table.period.days)


def _has_dates(table: Table) -> bool:
    return table.period.block.kind is Kind.DATES or (
        table.period.block.kind is not Kind.WEEKDAYS and any(day.date for day in table.period.day_set)
    )


def _follow_on(table: Table, kept: list[Table]) -> bool:
    """A week with no date, below one that has, is the next."""
    if not kept or kept[-1].sheet is not table.sheet or not kept[-1].period.day_set:
        return False
    start = 7 * max(kept[-1].period.day_set).week
    table.period.days = [tuple(Day(day.ordinal + start) for day in days) for days in table.period.days]
    return True


def _rival(table: Table, kept: list[Table]) -> Table | None:
    """One of those that, between them, have the same labels on most of its days."""
    days = table.period.day_set
    alike = [
        other
        for other in kept
        if table.period.shift == other.period.shift
        and not days.isdisjoint(other.period.day_set)
        and (
            not table.labels
            or 2 * len(table.labels & other.labels) > len(table.labels)
            or _other_week_named(table, other)
        )
    ]
    covered = {day for other in alike for day in days & other.period.day_set}
    overview = _is_overview(table) and not all(map(_is_overview, alike))
    return alike[0] if overview or 2 * len(covered) > len(days) else None


def _other_week_named(table: Table, other: Table) -> bool:
    own = [next(filter(names_a_period, [*each.period.own, each.sheet.name]), "") for each in (table, other)]
    return not _has_dates(table) and all(own) and own[0] != own[1]


def _is_another_week(table: Table, rival: Table) -> bool:
    names = (table.sheet.name, rival.sheet.name)
    numbered = len({re.sub(r"\d+", "", name) for name in names}) == 1
    return table.sheet is rival.sheet or numbered or _other_week_named(table, rival)
