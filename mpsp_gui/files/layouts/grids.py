"""Finding the rotas that are laid out as grids, each perhaps in several blocks and sheets."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from mpsp_gui.files.layouts.blocks import Block, blocks_under
from mpsp_gui.files.layouts.choices import Layout, Structure
from mpsp_gui.files.layouts.day_tables import day_tables
from mpsp_gui.files.layouts.duty_grid import DutyReader
from mpsp_gui.files.layouts.evidence import CLEAR, Verdict, judge
from mpsp_gui.files.layouts.findings import UNNAMED_DUTY, UNNAMED_LEAVE, Candidate, Findings, Note, Topic
from mpsp_gui.files.layouts.grid import Grid
from mpsp_gui.files.layouts.headers import find_headers
from mpsp_gui.files.layouts.lanes import Sides
from mpsp_gui.files.layouts.month_view import month_views
from mpsp_gui.files.layouts.owners import with_owners
from mpsp_gui.files.layouts.people_grid import PeopleReader
from mpsp_gui.files.layouts.periods import Period, date_periods, in_surroundings, name_halves, split_periods
from mpsp_gui.files.layouts.runs import Kind, runs_in
from mpsp_gui.files.layouts.slots import mark_header
from mpsp_gui.files.layouts.tables import Table, is_footer, placed
from mpsp_gui.files.layouts.titles import WEEK
from mpsp_gui.files.layouts.vocabulary import (
    DUTY,
    ROTA,
    WORK_HEADING,
    consists_of,
    is_leave,
    is_person_heading,
    is_tick,
    mentions,
    mentions_leave,
    name_likeness,
    words,
)
from mpsp_gui.files.sheet import Area, Sheet
from mpsp_gui.roster.words import folded


def grid_rotas(
    sheets: Sequence[Sheet],
    file_name: str,
    structure: Structure,
    known: Collection[str],
    lists: Collection[str],
) -> Iterator[Candidate]:
    """`lists` names the sheets whose column of dates is a list's, and no grid's."""
    ways = [structure.layout.days_down] if structure.layout else [False, True]
    periods: dict[bool, list[Period]] = {turned: [] for turned in ways}
    for sheet in sheets:
        is_list = sheet.name in lists
        found = {
            turned: _blocks(Grid(sheet, turned), structure, is_list)
            for turned in ways
            if not (turned and is_list)
        }
        for turned, blocks in found.items():
            periods[turned] += in_surroundings(_uncrossed(blocks, found.get(not turned, [])), file_name)
    for each in periods.values():
        tables = [Table(period, Sides(period.block)) for period in each]
        for family in _families(tables if structure.names else with_owners(tables), known):
            yield _candidate(family, structure, known)


def _uncrossed(blocks: list[Block], across: list[Block]) -> list[Block]:
    """Two or three days that belong to long headers the other way are no header of their own."""
    taken = {place for b in across if len(b.days) > 3 for place in b.grid.filled(b.header_rows, b.columns)}
    return [block for block in blocks if len(block.days) > 3 or block.first_place not in taken]


def _blocks(grid: Grid, structure: Structure, is_list: bool) -> list[Block]:
    runs = [run for row in range(grid.height) for run in runs_in(grid, row)]
    blocks = [] if grid.turned or structure.days else list(month_views(grid, runs))
    blocks = blocks or list(blocks_under(grid, find_headers(grid, runs, structure.days)))
    blocks = [block for block in blocks if len(block.days) > 3 or not _ends_a_list(block)]
    blocks = blocks or ([] if grid.turned or is_list else list(day_tables(grid)))
    in_cells = structure.layout is not None and structure.layout.names_in_cells
    labels, cells = (structure.duties, structure.names) if in_cells else (structure.names, structure.duties)
    narrowed = (_within(block, labels, cells) for block in blocks)
    return [part for block in narrowed if block.days for part in split_periods(block, structure.layout)]


def _ends_a_list(block: Block) -> bool:
    """A first and a last day, under others like them."""
    above = (block.grid.day(block.header_rows[0] - 1, day.columns[0]) for day in block.days)
    return all(day and day.month for day in above)


def _within(block: Block, labels: Area | None, cells: Area | None) -> Block:
    """Kept to the ranges that the user gave."""
    for area in map(block.grid.area, filter(None, (labels, cells))):
        block = replace(block, rows=[row for row in block.rows if area.top <= row <= area.bottom])
    if labels and (column := block.grid.area(labels).left) < block.grid.width:
        block = replace(block, label_column=column, sides=sorted({*block.sides, column}))
    if cells:
        area = block.grid.area(cells)
        days = (
            replace(d, columns=tuple(c for c in d.columns if area.left <= c <= area.right))
            for d in block.days
        )
        block = replace(block, days=[day for day in days if day.columns])
    return block


def _overlap(one: set[str], other: set[str]) -> float:
    return len(one & other) / (min(len(one), len(other)) or 1)


def _families(tables: list[Table], known: Collection[str]) -> list[list[Table]]:
    """Tables that are parts of one rota."""
    families: list[list[Table]] = []
    for table in tables:
        family = next((each for each in reversed(families) if _belongs(table, each, known)), None)
        if family:
            family.append(table)
        else:
            families.append([table])
    return families


def _belongs(table: Table, family: list[Table], known: Collection[str]) -> bool:
    first = family[0]
    same_header = (
        table.sheet is first.sheet and table.period.block.columns[0] == first.period.block.columns[0]
    )
    if table.sides.owner and first.sides.owner:
        return True
    if not table.labels:  # an empty week, or the header again as a footer
        alike = {folded(lane.label) for lane in table.sides.lanes} & first.labels
        return (same_header and table.period.block.kind is first.period.block.kind) or len(alike) > 1
    if table.is_numeric != first.is_numeric or not any(each.labels for each in family):
        return False
    near = [*family[:3], *family[-3:]]
    if any(_overlap(table.labels, each.labels) >= 0.5 for each in near):
        return True
    if any(_overlap(table.vocabulary, each.vocabulary) >= 0.5 for each in near):
        return True
    if table.sheet is not first.sheet and table.period.texts != first.period.texts:
        return False
    one, other = _verdict([table], known), _verdict([first], known)
    return one.lean * other.lean > CLEAR and one.familiar and not (one.objection or other.objection)


def _verdict(tables: list[Table], known: Collection[str]) -> Verdict:
    titles = [text for table in tables for text in [*table.period.own, *table.period.wider]]
    return judge([table.sides for table in tables], list(dict.fromkeys(titles)), known)


def _candidate(family: list[Table], structure: Structure, known: Collection[str]) -> Candidate:
    first, verdict = family[0].period, _verdict(family, known)
    turned = first.block.grid.turned
    findings = Findings(structure.layout or Layout.grid(verdict.lean > 0, turned), [family[0].sheet.name])
    places = (first.block.first_place,)
    if verdict.objection and not structure.layout:
        return Candidate(findings, 0, Note(f"The table under these days {verdict.objection}", places))
    footers = [table for table in family if is_footer(table, family)]
    for footer in footers:
        mark_header(footer.period, findings)
    family = [table for table in family if table not in footers]
    name_halves([table.period for table in family])
    date_periods([table.period for table in family], structure)
    tables = placed(family, findings)
    findings.sheets = list(dict.fromkeys(table.sheet.name for table in tables))
    reader = (DutyReader if findings.layout.names_in_cells else PeopleReader)(
        [t.sides for t in tables], findings
    )
    for table in tables:
        mark_header(table.period, findings)
        reader.read(table.period, table.sides)
        if table.period.doubt:
            findings.questions.setdefault(
                Topic.DATE_ORDER, Note(table.period.doubt, (table.period.block.first_place,))
            )
    if all(map(_is_titled_leave, tables)):
        _read_as_leave(findings)
    unclear = "" if structure.layout else _doubt(verdict, findings)
    if unclear:
        findings.questions[Topic.LAYOUT] = Note(unclear, places)
    if _is_only_counting(first) and not (structure.layout or structure.days):
        return Candidate(findings, 0, Note("These numbers may be days, but no month is named", places))
    return Candidate(findings, _weight(tables, findings) * (0.3 if unclear else 1))


def _is_titled_leave(table: Table) -> bool:
    titles = [*table.period.own, table.sheet.name]
    headlines = [title for title in titles if mentions_leave(title) and not re.search("[=:]", title)]
    return bool(headlines) and not any(mentions(title, ROTA | DUTY) for title in titles)


def _read_as_leave(findings: Findings) -> None:
    """Where a leave planner names no duty, as with crosses or 'Slot 1', all that it holds is leave."""
    codes = {entry.code for entry in findings.entries if not is_leave(entry.code)}
    numbered = findings.layout.names_in_cells and len(set(map(words, codes))) == 1
    if codes and all(
        is_tick(code) or code == UNNAMED_DUTY or (numbered and name_likeness(code) > -1) for code in codes
    ):
        findings.entries = [entry._replace(code=UNNAMED_LEAVE) for entry in findings.entries]
        findings.note("The title speaks of leave and the table names no duties, so it was read as leave.")


def _doubt(verdict: Verdict, findings: Findings) -> str:
    """Why the user must say where the names are; '' if it is clear."""
    one, other = (Layout.grid(in_cells, findings.layout.days_down) for in_cells in (False, True))
    people = set(findings.people)
    remedy = f"The layout “{one.label.lower()}” takes"
    if people and all(mentions(name, WEEK) for name in people):
        return f"The lines of this rota are weeks, and name nobody. {remedy} each line as a person"
    if not verdict.familiar:
        return "Nothing shows that this table is a rota, or where its names are"
    if abs(verdict.lean) < CLEAR:
        both = f"“{one.label.lower()}” and “{other.label.lower()}”"
        return f"Two layouts cannot be told apart, {both}, in the table at"
    name = people.pop() if len(people) == 1 else ""
    if name and (name_likeness(name) <= 0 or consists_of(name, WORK_HEADING)):
        return f"This table seems to hold one person's duties, with no name. {remedy} “{name}” as the name"
    return ""


def _is_only_counting(period: Period) -> bool:
    """Rows are often numbered 1, 2, 3."""
    if period.block.kind is not Kind.NUMBERS or any(day.date for day in period.day_set):
        return False
    said = any(mentions(text, ROTA) for text in [*period.own, *period.wider])
    said = said or any(text.rest for text in period.texts) or is_person_heading(Sides(period.block).heading)
    return not said and not 28 <= len(period.days) <= 31 and len(period.block.header_rows) == 1


def _weight(tables: list[Table], findings: Findings) -> float:
    work = sum(not is_leave(entry.code) for entry in findings.entries)
    weight = work + 0.2 * (len(findings.entries) - work)
    dated = any(day.date for day in findings.days)
    weight *= 0.3 if not dated and tables[0].period.block.kind is Kind.NUMBERS else 1
    weight *= 0.1 if tables[0].is_numeric else 1
    return weight * (1 if findings.layout.names_in_cells else 1.2)
