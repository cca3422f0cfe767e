"""Reading a block whose duties stand at the side and whose cells hold names."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import fmean

from mpsp_gui.files.layouts.findings import UNNAMED_DUTY, Findings, Role
from mpsp_gui.files.layouts.lanes import Lane, Sides
from mpsp_gui.files.layouts.names import NameReader
from mpsp_gui.files.layouts.periods import Period
from mpsp_gui.files.layouts.shifts import HALVES, is_shift, named_shift
from mpsp_gui.files.layouts.slots import Column, columns_of, leave_out
from mpsp_gui.files.layouts.vocabulary import (
    DATE_HEADING,
    DETAIL_HEADING,
    OCCASION_HEADING,
    consists_of,
    is_aside,
    is_blank,
    is_leave,
    is_person_heading,
    is_time,
    name_likeness,
    starts_a_legend,
)
from mpsp_gui.roster.words import folded


class DutyReader:
    """Reads the blocks of one rota, each in the light of them all."""

    def __init__(self, tables: Sequence[Sides], findings: Findings) -> None:
        self._findings = findings
        lanes = [lane for table in tables for lane in table.lanes if not is_aside(lane.label)]
        self._names = NameReader(cell for lane in lanes for cell in lane.values)
        self._lanes_of = Counter(name for lane in lanes for name in set(self._people(lane)))
        """In how many rows each name stands."""

    def read(self, period: Period, sides: Sides) -> None:
        lanes = _with_groups(list(self._duties(period, sides.lanes)))
        columns = list(columns_of(period))
        if self._name_their_duties(lanes):
            lanes = [replace(lane, label="", shift=lane.label) for lane in lanes]
        if any(column.guessed for column in columns):
            columns = self._halves_or_places(columns, lanes)
        if not any(column.caption for column in columns):
            lanes = self._halves_in_rows(lanes)
        for lane in lanes:
            self._findings.mark(Role.DUTY, lane.label_places)
            self._findings.mark(Role.DAY, lane.shift_places)
            for column, cell in zip(columns, lane.cells, strict=True):
                self._read_cell(period, lane, column, cell)

    def _people(self, lane: Lane) -> list[str]:
        return [folded(named.name) for cell in lane.values for named in self._names.read(cell) if named.name]

    def _name_their_duties(self, lanes: list[Lane]) -> bool:
        """'Ash - Theatre' in a row that is called 'AM'."""
        if not all(is_shift(lane.label) and not lane.shift for lane in lanes):
            return False
        names = [named for lane in lanes for cell in lane.values for named in self._names.read(cell)]
        return 2 * sum(bool(named.duty) for named in names) > len(names)

    def _duties(self, period: Period, lanes: list[Lane]) -> Iterator[Lane]:
        labelled = any(lane.label and lane.values for lane in lanes)
        apart = legend = seen = False
        for lane, after in zip(lanes, [*lanes[1:], None], strict=False):
            apart = seen and (apart or lane.after_gap)
            legend = seen and ((legend and not lane.after_gap) or starts_a_legend(lane.label))
            reason = "a legend" if legend else self._why_no_duty(lane, labelled, apart, seen)
            if seen and after and after.is_numeric and self._names_a_tally(lane, apart):
                reason = "totals or notes"
            if not reason or (period.block.label_column is not None and lane.label):
                seen = seen or bool(lane.values)
                yield lane
            else:
                leave_out(period, [lane], reason, self._findings)

    def _names_a_tally(self, lane: Lane, apart: bool) -> bool:
        """Everyone once, beside their totals."""
        people = self._people(lane)
        once = len(set(people)) == len(people) == len(lane.values) < len(lane.cells)
        return once and (is_person_heading(lane.label) or (apart and name_likeness(lane.label) > -1))

    def _why_no_duty(self, lane: Lane, labelled: bool, apart: bool, seen: bool) -> str:
        people = self._people(lane)
        shared = 2 * sum(self._lanes_of[name] > 1 for name in people) >= len(people) > 0
        if is_aside(lane.label) or lane.is_numeric:
            return "totals or notes"
        if folded(lane.label) in self._lanes_of and not shared:
            return "outside the rota"
        if not lane.values:
            return "outside the rota" if apart and not lane.shift and name_likeness(lane.label) > -1 else ""
        if not lane.label and (labelled or (seen and not shared)):
            return "no duty beside it"
        return "" if shared else self._why_no_names(lane, people, apart)

    def _why_no_names(self, lane: Lane, people: list[str], apart: bool) -> str:
        """For a row whose names stand in no other."""
        if consists_of(lane.label, OCCASION_HEADING | DATE_HEADING | DETAIL_HEADING - {"team", "firm"}):
            return "totals or notes"
        if people and fmean(map(name_likeness, people)) < -0.6:
            return "no names in it"
        sparse = 2 * len(lane.values) <= len(lane.cells) and len(set(people)) == len(people)
        return "outside the rota" if apart and sparse and name_likeness(lane.label) > -1 else ""

    def _halves_or_places(self, columns: list[Column], lanes: list[Lane]) -> list[Column]:
        """Unlabelled columns are shifts if people come again in them; else they are room for more names."""
        seen = defaultdict[tuple[object, ...], set[str]](set)
        for lane in lanes:
            for column, cell in zip(columns, lane.cells, strict=True):
                for named in self._names.read(cell) if cell else ():
                    seen[column.days, lane.shift, folded(named.name)].add(column.caption)
        captions = list(dict.fromkeys(column.caption for column in columns if column.guessed))
        if len(captions) > 3 or not _often_twice(seen) or any(lane.shift for lane in lanes):
            return [column._replace(caption="") for column in columns]
        self._findings.note(
            f"The parts of each day have no labels, and were read as {' and '.join(captions)}."
        )
        return columns

    def _halves_in_rows(self, lanes: list[Lane]) -> list[Lane]:
        """Likewise where each duty has two unlabelled rows."""
        halves: list[Lane] = []
        seen = defaultdict[tuple[object, ...], set[str]](set)
        for before, lane in zip([None, *lanes], lanes, strict=False):
            second = before is not None and before.label == lane.label and before.row + 1 == lane.row
            if lane.shift or not lane.label or (second and halves[-1].shift == HALVES[1]):
                return lanes
            halves.append(replace(lane, shift=HALVES[second]))
            for position, cell in enumerate(lane.cells):
                for named in self._names.read(cell) if cell else ():
                    seen[position, folded(named.name)].add(HALVES[second])
        if not _often_twice(seen, 0.3):
            return lanes
        self._findings.note("Each duty's two rows have no labels, and were read as AM and PM.")
        return halves

    def _read_cell(self, period: Period, lane: Lane, column: Column, cell: str) -> None:
        findings = self._findings
        timed = is_shift(column.caption) or is_time(column.caption) or column.guessed
        if timed or not column.caption:
            code, shift = lane.label, column.caption or lane.shift or period.shift
        elif is_person_heading(column.caption):
            code, shift = lane.label, lane.shift
        elif is_shift(lane.label):
            code, shift = column.caption, lane.label
        else:  # a day's columns are rooms or sites
            code, shift = (
                lane.label if is_leave(lane.label) else f"{lane.label} {column.caption}".strip(),
                lane.shift,
            )
        when = (column.days, named_shift(shift))
        if when[1] and when[1] not in findings.shifts:
            findings.shifts.append(when[1])
        place = period.block.grid.place(lane.row, column.at)
        if is_blank(cell):
            findings.mark(Role.NAME, [place] if cell else [])
        elif not column.days:
            findings.leave_out("there is no such day", [place])
        else:
            findings.add_names(self._names.read(cell), code or UNNAMED_DUTY, when, place)


def _often_twice(seen: dict[tuple[object, ...], set[str]], least: float = 0.15) -> bool:
    return sum(len(parts) > 1 for parts in seen.values()) > least * len(seen)


def _with_groups(lanes: list[Lane]) -> list[Lane]:
    """'Registrar' under both 'Medicine' and 'Surgery' is two duties; anything beside 'Leave' is leave."""
    groups = defaultdict[tuple[str, str], set[str]](set)
    for lane in lanes:
        groups[folded(lane.label), lane.shift].add(lane.group)
    headings = {lane.label for lane in lanes if not lane.values}

    def label(lane: Lane) -> str:
        if is_leave(lane.group) and lane.group not in headings:
            return lane.group
        several = len(groups[folded(lane.label), lane.shift]) > 1 and not is_leave(lane.label)
        return f"{lane.group} {lane.label}".strip() if several and lane.group != lane.label else lane.label

    return [replace(lane, label=label(lane)) for lane in lanes]
