"""Reading a block whose names stand at the side and whose cells hold duties."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import mode

from mpsp_gui.files.layouts.codes import CodeReader
from mpsp_gui.files.layouts.findings import Entry, Findings, Role
from mpsp_gui.files.layouts.lanes import Lane, Sides
from mpsp_gui.files.layouts.names import NameReader
from mpsp_gui.files.layouts.periods import Period
from mpsp_gui.files.layouts.shifts import is_shift, named_shift, shift_key, unlabelled
from mpsp_gui.files.layouts.slots import Column, columns_of, leave_out
from mpsp_gui.files.layouts.titles import WEEK, names_a_period
from mpsp_gui.files.layouts.vocabulary import (
    DATE_HEADING,
    DUTY,
    END_HEADING,
    GRADE,
    HONORIFIC,
    OCCASION_HEADING,
    SHIFT_HEADING,
    START_HEADING,
    consists_of,
    is_aside,
    is_blank,
    is_leave,
    is_number,
    is_person_heading,
    is_placeholder,
    is_remark,
    is_tick,
    is_time,
    mentions,
    name_likeness,
    starts_a_legend,
    words,
)
from mpsp_gui.roster.timetable import Day
from mpsp_gui.roster.words import folded

_Person = list[Lane]


class PeopleReader:
    """Reads the blocks of one rota, each in the light of them all."""

    def __init__(self, tables: Sequence[Sides], findings: Findings) -> None:
        self._findings = findings
        lanes = [lane for table in tables for lane in table.lanes if lane.values]
        self._codes = CodeReader(cell for lane in lanes for cell in lane.values)
        named = [
            cell
            for lane in lanes
            if name_likeness(lane.label) > 0 and not is_aside(lane.label)
            for cell in lane.values
        ]
        self._in_digits = 3 * sum(map(is_number, named)) > len(named)
        self._users = Counter(
            code for _, code in {(folded(lane.label), c) for lane in lanes for c in self._keys(lane)}
        )
        """How many people have each code."""
        self._first_rows = {
            key for table in tables for group in _grouped(table.lanes) for key in self._keys(group[0])
        }
        self._label_words = {
            word for lane in lanes if name_likeness(lane.label) > -1 for word in words(lane.label)
        }
        self._labels = {lane.label for lane in lanes if not is_aside(lane.label)}
        self._initials = {form for lane in lanes for form in _initials(lane.label)}
        self._upper_case = 2 * sum(lane.label.isupper() for lane in lanes) > len(lanes)
        self._all_upper_case = all(lane.label.isupper() for lane in lanes)
        self._met = Counter[tuple[str, str, Day | None]]()

    def read(self, period: Period, sides: Sides) -> None:
        columns = list(columns_of(period))
        if sides.owner:
            text = "A table with no names was read as that of the person whom its title or its sheet names"
            self._findings.note(text, [period.block.first_place])
        timed = _are_start_and_end(columns, sides.lanes)
        if timed:
            columns = [column._replace(caption="", guessed=False) for column in columns]
        elif any(column.guessed for column in columns):
            names = " and ".join(dict.fromkeys(column.caption for column in columns if column.guessed))
            self._findings.note(f"The parts of each day have no labels, and were read as {names}.")
        self._findings.shifts += [shift for column in columns if (shift := named_shift(column.caption))]
        people = list(self._people(period, _grouped(sides.lanes)))
        by_column = any(column.caption for column in columns)
        for person in self._with_shifts(period, people, by_column):
            for lane in person:
                self._read_lane(period, _as_hours(lane) if timed else lane, columns)

    def _keys(self, lane: Lane) -> list[str]:
        return [folded(code) for cell in lane.values for code, _ in self._codes.read(cell)]

    def _people(self, period: Period, groups: list[_Person]) -> Iterator[_Person]:
        last = max((at for at, group in enumerate(groups) if self._is_usual(group)), default=len(groups))
        beyond = legend = False
        for at, group in enumerate(groups):
            beyond = beyond or (at > last and group[0].after_gap)
            legend = at > last and (legend or starts_a_legend(group[0].label or group[0].group))
            reason = "a legend" if legend else self._why_nobody(period, group, beyond)
            if (reason and period.block.label_column is None and not self._needs_no_name(group)) or not group[
                0
            ].label:
                leave_out(period, group, reason, self._findings)
            else:
                if self._is_doubtful(group):
                    text = f"“{group[0].label}” shares no duty with anyone, and was taken as a person"
                    self._findings.note(text, group[0].label_places)
                elif group[0].label not in self._labels:
                    text = "Names with no duties were taken as people, though they may be headings"
                    self._findings.note(text, group[0].label_places)
                yield group

    def _needs_no_name(self, group: _Person) -> bool:
        """The only row of duties is somebody's, whatever it is called; so is each line of a rolling rota."""
        lines = all(mentions(label, WEEK) for label in self._labels)
        return group[0].label in self._labels and (lines or len(self._labels) == 1)

    def _is_doubtful(self, group: _Person) -> bool:
        keys = [key for lane in group for key in self._keys(lane)]
        alone = bool(keys) and all(self._users[key] == 1 and not is_leave(key) for key in keys)
        label = group[0].label
        unlike_a_name = name_likeness(label) <= 0 or label.split()[-1].islower()
        return alone and unlike_a_name and max(self._users.values()) > 1

    def _is_usual(self, group: _Person) -> bool:
        """Whether it has the codes that others have, in more than the one cell of a legend."""
        keys = [key for lane in group if not lane.is_numeric or self._in_digits for key in self._keys(lane)]
        shared = sum(self._users[key] > 1 or is_leave(key) for key in keys)
        return 2 * shared >= len(keys) > 0 and (len(keys) > 1 or folded(group[0].label) not in self._users)

    def _why_nobody(self, period: Period, group: _Person, beyond: bool) -> str:
        label, values = group[0].label, [value for lane in group for value in lane.values]
        captions = set(period.block.captions.values())
        if not label:
            return "no name beside it"
        if (is_person_heading(label) and not self._is_usual(group)) or (values and captions >= set(values)):
            return "a heading"
        if is_aside(label) or (
            values and not self._in_digits and all(each.is_numeric for each in group if each.values)
        ):
            return "totals or notes"
        if is_remark(label) or (consists_of(label, OCCASION_HEADING) and not self._is_usual(group)):
            return "a remark where a name belongs"
        if not values:
            return "outside the rota" if beyond else "a heading" * self._is_heading(period, group[0])
        return self._why_not_by_cells(group, values, beyond)

    def _why_not_by_cells(self, group: _Person, values: list[str], beyond: bool) -> str:
        label, usual = group[0].label, self._is_usual(group)
        if name_likeness(label) <= 0 or not usual:
            reader = NameReader(values)
            names = [named.name for value in values for named in reader.read(value) if named.name]
            colleagues = sum(
                (self._label_words.issuperset(words(name)[-1:]) and name_likeness(name) > 0)
                or (name in self._initials and not usual)
                for name in names
            )
            works = not consists_of(label, DUTY | GRADE | {"on"}) and 2 * sum(
                name_likeness(v) == -1 for v in values
            ) > len(values)
            if 2 * colleagues > len(values) or (name_likeness(label) == -1 and not usual and not works):
                return "a duty's row among the people"
        answers = all(is_tick(value) or folded(value) in ("no", "n") for value in values)
        if (
            answers
            and not usual
            and any(map(is_tick, values))
            and name_likeness(label) < 0.6
            and " " in label
        ):
            return "totals or notes"
        explained = folded(label) in self._users and len(values) <= 3
        if not usual and (explained or (beyond and 2 * len(values) <= len(group[0].cells))):
            return "outside the rota"
        return ""

    def _is_heading(self, period: Period, lane: Lane) -> bool:
        """As opposed to a person with nothing to do."""
        label, place = lane.label, lane.label_places[0]
        grid = period.block.grid
        span = grid.span(*((place.column, place.row) if grid.turned else (place.row, place.column)))
        graded = mentions(label, GRADE) and (
            name_likeness(label) <= 0 or words(label)[0] in ("team", "firm", "pgy", "fy")
        )
        shouted = not self._upper_case if label.isupper() else self._all_upper_case
        worded = name_likeness(label) == -1 or is_shift(label) or names_a_period(label) or label.endswith(":")
        worded = worded or consists_of(label, SHIFT_HEADING | DATE_HEADING)
        return graded or shouted or worded or span.right >= period.block.columns[0] > span.left

    def _with_shifts(self, period: Period, people: list[_Person], by_column: bool) -> Iterator[_Person]:
        """Unlabelled rows are shifts if most people have them, and they hold the same kind of code."""
        plain = [person for person in people if not any(lane.shift for lane in person)]
        count = 1 if by_column else self._rows_a_person(plain)
        if count > 1:
            names = " and ".join(unlabelled(at, count) for at in range(count))
            self._findings.note(f"Each person's rows have no labels, and were read as {names}.")
            self._findings.shifts += [unlabelled(at, count) for at in range(count)]
        for person in people:
            if any(lane.shift for lane in person):
                firsts = {lane.shift: lane for lane in reversed(person) if lane.shift or lane is person[0]}
                kept = [lane for lane in person if firsts.get(lane.shift) is lane]
            elif count > 1:
                kept = [replace(lane, shift=unlabelled(at, count)) for at, lane in enumerate(person[:count])]
            else:
                kept = [lane for lane in person if not lane.continues or lane is person[0]]
            rows = {lane.row for lane in kept}
            rest = [replace(lane, label_places=()) for lane in person if lane.row not in rows]
            leave_out(period, rest, "a further row with no name or shift", self._findings)
            yield kept

    def _rows_a_person(self, people: list[_Person]) -> int:
        count = 1
        while count < 4:
            lanes = [person[count] for person in people if len(person) > count and person[count].values]
            keys = [key for lane in lanes for key in self._keys(lane)]
            if 2 * len(lanes) <= len(people) or sum(key in self._first_rows for key in keys) < 0.2 * len(
                keys
            ):
                break
            count += 1
        return count

    def _read_lane(self, period: Period, lane: Lane, columns: list[Column]) -> None:
        findings, grid = self._findings, period.block.grid
        own_shift = named_shift(lane.shift or period.shift)
        name = self._name(lane, own_shift or "", min(period.day_set, default=None))
        findings.people.append(name)
        findings.shifts += [own_shift] if own_shift else []
        findings.mark(Role.NAME, lane.label_places)
        findings.mark(Role.DAY, lane.shift_places)
        for column, cell in zip(columns, lane.cells, strict=True):
            if not cell:
                continue
            place = grid.place(lane.row, column.at)
            if not column.days:
                findings.leave_out("there is no such day", [place])
            elif is_blank(cell):
                findings.mark(Role.DUTY, [place])
            elif is_placeholder(cell):
                findings.leave_out("no duty is named", [place])
            else:
                findings.mark(Role.DUTY, [place])
                shift = named_shift(column.caption) or own_shift
                ticked = shift if shift and is_tick(cell) and not (is_shift(shift) or is_time(shift)) else ""
                for code, half in self._codes.read(ticked or cell):
                    findings.entries += [Entry(name, day, half or shift, code, place) for day in column.days]

    def _name(self, lane: Lane, shift: str, start: Day | None) -> str:
        """A label that comes again for the same days and shift is another person."""
        key = (folded(lane.label), shift_key(shift), start)
        self._met[key] += 1
        if self._met[key] == 1:
            return lane.label
        name = f"{lane.label} ({self._met[key]})"
        self._findings.note(
            f"“{lane.label}” stands more than once, and was taken as another person, “{name}”",
            lane.label_places,
        )
        return name


def _initials(name: str) -> set[str]:
    letters = "".join(word[0] for word in words(name) if word not in HONORIFIC).upper()
    return {letters, letters[::-1]} if len(letters) > 1 else set()


def _grouped(lanes: list[Lane]) -> list[_Person]:
    """A name that is typed again in the next row goes on there, if that is the sheet's habit."""
    runs: list[_Person] = []
    for lane in lanes:
        if runs and lane.label and folded(lane.label) == folded(runs[-1][0].label) and not lane.after_gap:
            runs[-1].append(lane)
        else:
            runs.append([lane])
    sizes = [len(run) for run in runs if any(lane.values for lane in run)]
    habit = mode(sizes) if sizes else 1
    groups: list[_Person] = []
    for run in runs:
        groups.append(run[:1])
        for lane in run[1:]:
            fresh = lane.shift and lane.shift not in (each.shift for each in groups[-1])
            if lane.continues or fresh or (not lane.shift and len(groups[-1]) < habit):
                groups[-1].append(replace(lane, continues=True))
            else:
                groups.append([lane])
    return groups


def _are_start_and_end(columns: list[Column], lanes: list[Lane]) -> bool:
    if len(columns) % 2 or any(a.days != b.days for a, b in zip(columns[::2], columns[1::2], strict=True)):
        return False
    if consists_of(columns[0].caption, START_HEADING | {"time"}) and consists_of(
        columns[1].caption, END_HEADING | {"time"}
    ):
        return True
    values = [value for lane in lanes for value in lane.values]
    return 2 * sum(is_time(value) and len(value) <= 8 and "-" not in value for value in values) > len(values)


def _as_hours(lane: Lane) -> Lane:
    """A start and an end make one duty, '08:00–16:00'."""
    pairs = zip(lane.cells[::2], lane.cells[1::2], strict=True)
    texts = [("–".join(dict.fromkeys(filter(None, pair))), pair) for pair in pairs]
    return replace(lane, cells=tuple(text if cell else "" for text, pair in texts for cell in pair))
