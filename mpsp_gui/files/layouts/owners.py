"""A table for each person, such as a job plan, with the name in its title or on its sheet's tab."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import fmean

from mpsp_gui.files.layouts import vocabulary as v
from mpsp_gui.files.layouts.blocks import Block
from mpsp_gui.files.layouts.findings import Place
from mpsp_gui.files.layouts.lanes import Sides
from mpsp_gui.files.layouts.shifts import is_shift
from mpsp_gui.files.layouts.tables import Table
from mpsp_gui.files.layouts.titles import names_a_period

_Name = tuple[str, tuple[Place, ...]]
_OF_A_PLAN = v.terms("job plan plans weekly week template sheet tabelle feuil hoja blad foglio")


def with_owners(tables: list[Table]) -> list[Table]:
    """A plain word such as 'Ash' names a person only where other tables are titled otherwise."""
    names = {table: next(_names(table), None) for table in tables if _names_nobody(table)}
    several = len({name[0] for name in names.values() if name}) > 1
    return [
        replace(table, sides=Sides(_without_the_rest(table), name))
        if (name := names.get(table)) and (several or v.name_likeness(name[0]) == 1 or _is_headed(table))
        else table
        for table in tables
    ]


def _without_the_rest(table: Table) -> Block:
    block, last = table.period.block, table.sides.main_lanes[-1].row
    return replace(block, rows=[row for row in block.rows if row <= last])


def _is_headed(table: Table) -> bool:
    """'Name:' stands in its title."""
    return any(v.is_person_heading(title.partition(":")[0]) for title in table.period.own if ":" in title)


def _names_nobody(table: Table) -> bool:
    labels = [lane.label for lane in table.sides.main_lanes]
    unnamed = all(not label or is_shift(label) or v.consists_of(label, v.WORK_HEADING) for label in labels)
    return unnamed and bool(labels and table.work) and fmean(map(v.name_likeness, table.work)) < -0.3


def _names(table: Table) -> Iterator[_Name]:
    titles: Sequence[_Name] = [(text, (place,)) for place, text in table.period.titles]
    for text, places in (*titles, (table.sheet.name, ())):
        for part in re.split(r":|\s[-–]\s|\sfor\s", text):
            name = part.strip()
            worded = v.mentions(name, _OF_A_PLAN | v.ROTA | v.DATE_HEADING) or v.is_person_heading(name)
            if v.name_likeness(name) > 0 and not (worded or names_a_period(name) or v.is_remark(name)):
                yield name, places
