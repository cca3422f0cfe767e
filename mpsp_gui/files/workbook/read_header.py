"""The two header rows of a grid sheet: which day and shift each column is."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from itertools import compress, groupby, islice, pairwise

from mpsp_gui.files.calendar_days import resolve_days
from mpsp_gui.files.dates import DayText, in_one_language, parse_day
from mpsp_gui.files.sheet import Value, address
from mpsp_gui.files.workbook.source import MOST_TITLE_ROWS, Source, key_of
from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.timetable import Day, Shift, Timetable

PEOPLE = ("physician", "physicians", "name", "doctor", "staff")
_NAME_HEADINGS = {*PEOPLE, "resource", "room", "duty"}
_CORNERS = {*_NAME_HEADINGS, "day", "date", "shift", "session"}
_NO_DAYS = {*_CORNERS, "am", "pm"}
_ONLY_SHIFT = "Day"


@dataclass(frozen=True)
class Column:
    index: int
    day: DayText | None
    """None if it could not be read, which has been reported."""
    shift: str


@dataclass(frozen=True)
class Header:
    source: Source
    row: int
    shift_row: int
    name_column: int
    columns: tuple[Column, ...]

    def named_rows(self) -> dict[int, str]:
        used = [column.index for column in self.columns]
        self.source.warn_of_unread(self.row, [self.name_column, *used])
        return self.source.named_rows(self.row, self.shift_row + 1, self.name_column, used)


def read_header(source: Source, codes: Collection[str] = ()) -> Header | None:
    """`codes` are the keys of what may be duty codes, which are not to be taken for weekdays."""
    sheet = source.sheet
    row = _day_row(source, codes)
    if row is None:
        message = "there is no row of days. It needs weekday names or dates, with the shifts below them."
        source.problem(message, next(source.filled_rows(), 0), 1)
        return None
    days = _days_of(sheet.rows[row])
    below = _row_below(source, row, days)
    name_column = _name_column(source, row, below, days)
    corner = key_of(sheet.text(below, name_column))
    has_shifts = not corner or corner in _CORNERS or corner == key_of(sheet.text(row, name_column))
    has_shifts = has_shifts or _days_span_columns(source, row, below, days)
    header = Header(source, row, below if has_shifts else row, name_column, ())
    return replace(header, columns=_without_remarks(header, _columns(header, days)))


def _row_below(source: Source, row: int, days: Sequence[DayText | None]) -> int:
    """The next filled row, unless that is a title between the days and their shifts."""
    sheet = source.sheet
    first, second, *_ = *islice(source.filled_rows(row + 1), 2), row, row
    under = [at for at, day in enumerate(days) if day]
    beside = set(range(under[0]))
    filled = [at for at, value in enumerate(sheet.rows[first]) if value is not None]
    if (
        second > first
        and beside
        and len({sheet.text(first, at) for at in filled}) == 1
        and (beside.intersection(filled) or not set(under).issubset(filled))
        and all(sheet.text(second, at) for at in under)
        and all(key_of(sheet.text(second, at)) in {"", *_CORNERS} for at in beside)
    ):
        source.warn_of_heading(first, filled[0])
        return second
    return first


def _days_span_columns(source: Source, row: int, below: int, days: Sequence[DayText | None]) -> bool:
    sheet, count = source.sheet, len(list(groupby(filter(None, days))))
    under = [at for at, day in enumerate(days) if (day or not sheet.text(row, at)) and sheet.text(below, at)]
    return count > 1 and len(under) >= 2 * count


def _without_remarks(header: Header, columns: tuple[Column, ...]) -> tuple[Column, ...]:
    """A last column such as “Remarks”, under no day and headed like no other day's shift, is no slot."""
    earlier = {key_of(column.shift) for column in columns if column.day != columns[-1].day}
    while earlier and not header.source.sheet.text(header.row, columns[-1].index):
        if key_of(columns[-1].shift) in earlier:
            break
        columns = columns[:-1]
    return columns


def _day(value: Value) -> DayText | None:
    # To find that a word is no weekday takes every language's names, which are slow to load.
    day = None if value is None or key_of(str(value)) in _NO_DAYS else parse_day(value)
    if day is None or day.until or (day.weekday is None and day.month is None):
        return None
    return day


def _days_of(row: Sequence[Value]) -> list[DayText | None]:
    """Read together, since “Ma” is Monday in Dutch and Tuesday in Spanish."""
    days = list(map(_day, row))
    settled = iter(in_one_language(list(filter(None, days))))
    for at in (at for at, day in enumerate(days) if day):
        day = next(settled)
        if day.day is None:
            days[at] = None if day.weekday is None else replace(day, word="", month_word="")
        else:
            days[at] = day
    return days


def _day_row(source: Source, codes: Collection[str]) -> int | None:
    """A title may have a date too, and a duty code may look like a weekday: OT is Latvian's Tuesday."""
    sheet, evidence = source.sheet, {}
    for rows_above, row in enumerate(islice(source.filled_rows(), MOST_TITLE_ROWS)):
        days = list(map(_day, sheet.rows[row]))
        if not any(days):
            continue
        keys = [key_of(sheet.text(row, at)) for at in range(sheet.width)]
        headings = [at for at, key in enumerate(keys) if key in _NAME_HEADINGS]
        if rows_above and not headings and all(key in codes for key in compress(keys, days)):
            continue
        below = next(source.filled_rows(row + 1), row)
        shifts = [sheet.value(below, at) for at, day in enumerate(days) if day]
        over_shifts = None not in shifts and not all(map(_day, shifts))
        if headings and over_shifts and sheet.value(below, headings[0]) is None:
            return row
        evidence[row] = bool(headings), len(set(days) - {None})
    return max(evidence, key=evidence.__getitem__, default=None)


def _name_column(source: Source, row: int, below: int, days: Sequence[DayText | None]) -> int:
    sheet = source.sheet
    others = [column for column, day in enumerate(days) if day is None]
    for words in (_NAME_HEADINGS, _CORNERS):
        for column in others:
            if {key_of(sheet.text(row, column)), key_of(sheet.text(below, column))} & words:
                return column
    return next((at for at in others if any(line[at] is not None for line in sheet.rows[row:])), 0)


def _columns(header: Header, days: Sequence[DayText | None]) -> tuple[Column, ...]:
    source, columns = header.source, list[Column]()
    last = max(index for index, day in enumerate(days) if day)
    two_rows = header.shift_row > header.row
    for index, day in enumerate(days):
        label = source.text(header.row, index)
        shift = source.text(header.shift_row, index) if two_rows else ""
        if index == header.name_column or label is None or shift is None:
            continue
        if not day and shift == label:  # Such as “Notes”, merged over both rows.
            shift = ""
        if day:
            if two_rows and not shift:
                source.problem(f"the shift below “{label}” has no name.", header.shift_row, index)
            named = shift if two_rows else day.rest or _ONLY_SHIFT
            columns.append(Column(index, replace(day, rest="") if named else None, named))
        elif shift and not label and columns:
            columns.append(Column(index, columns[-1].day, shift))
        elif shift or (label and columns and index < last and not two_rows):
            found = f"“{label}” is not" if label else f"the shift “{shift}” needs"
            source.problem(f"{found} a weekday name or a date.", header.row, index)
            columns.append(Column(index, None, shift))
    return tuple(columns)


def read_timetable(header: Header, timed: Sequence[Shift]) -> tuple[Timetable, dict[int, int]] | None:
    """The days and shifts that the Ideal sheet sets for the workbook, and the slot of each column."""
    source, columns = header.source, header.columns
    if not columns or any(column.day is None for column in columns):
        return None
    try:
        days = _days(header)
        timetable = Timetable(tuple(sorted(set(days))), _shifts(header, timed))
    except UserError as error:
        source.problem(str(error), header.row, columns[0].index)
        return None
    keys = [key_of(shift.name) for shift in timetable.shifts]
    starts = {day: index * len(keys) for index, day in enumerate(timetable.days)}
    slots = {c.index: starts[day] + keys.index(key_of(c.shift)) for c, day in zip(columns, days, strict=True)}
    sound = _each_once(header, timetable, {column: [slot] for column, slot in slots.items()})
    for slot in sorted(set(range(timetable.slot_count)).difference(slots.values())):
        sound, label = False, timetable.slot_label(slot)
        message = f"there is no column for {label}. Every day needs the same shifts: mark unused ones OFF."
        source.problem(message, header.shift_row, columns[days.index(timetable.day_of(slot))].index)
    return (timetable, slots) if sound else None


def _shifts(header: Header, timed: Sequence[Shift]) -> tuple[Shift, ...]:
    """The columns' shifts, with the times and, if it has them all, the order of the Shifts sheet."""
    names = {key_of(column.shift): column.shift for column in reversed(header.columns)}
    keys = list(dict.fromkeys(key_of(column.shift) for column in header.columns))
    known = {key_of(shift.name): shift for shift in timed}
    for key, shift in known.items():
        if key not in names and (shift.start or shift.end):
            header.source.warn(
                f"it has no shift “{shift.name}”, so those times on the Shifts sheet were not read."
            )
    if known.keys() >= names.keys():
        keys = [key for key in known if key in names]
    elif keys == ["pm", "am"]:
        keys.reverse()
    return tuple(replace(known.get(key, Shift("")), name=names[key]) for key in keys)


def _days(header: Header) -> list[Day]:
    """The day of each column."""
    texts = [column.day for column in header.columns if column.day]
    if all(text.day is None for text in texts):
        return _undated(header.columns)
    distinct = list(dict.fromkeys(texts))
    if all(len(text.dates()) == 1 and not text.swappable for text in distinct):
        return [Day.on(text.dates()[0]) for text in texts]
    if any(text.day is None for text in texts):
        raise UserError("some days are dates and some are weekday names. Use one or the other.")
    resolved = resolve_days(distinct, in_order=False)
    if resolved.doubt:
        raise UserError(f"{resolved.doubt} Type the dates as 2027-03-01, or with the month's name.")
    day_of = {text: day for text, day in zip(distinct, resolved.days, strict=True) if day}
    if len(day_of) < len(distinct):
        raise UserError("one of the dates in this row does not exist.")
    for note in resolved.notes:
        header.source.warn(note)
    return [day_of[text] for text in texts]


def _undated(columns: Sequence[Column]) -> list[Day]:
    marks = [(c.day.weekday or 0, c.day.week, key_of(c.shift)) for c in columns if c.day]
    if any(week for _, week, _ in marks):
        return [Day.undated(weekday, (week or 1) - 1) for weekday, week, _ in marks]
    order = [weekday for weekday, _, shift in marks if shift == marks[0][2]]
    turns = sum(later < earlier for earlier, later in pairwise(order))
    # Sun to Thu, or Wed to Tue, runs into a second week. Any other disorder is one week, shuffled.
    running = turns == 1 and all((later - earlier) % 7 in (1, 3) for earlier, later in pairwise(order))
    if len(set(order)) == len(order) and not running:
        return [Day.undated(weekday) for weekday, _, _ in marks]
    latest: dict[str, Day] = {}
    days = []
    for weekday, _, shift in marks:
        day = Day.undated(weekday, latest[shift].week if shift in latest else 0)
        # The same weekday twice running is a slip, to be reported, unless it is the only weekday.
        if shift in latest and (day < latest[shift] or (day == latest[shift] and len(set(order)) == 1)):
            day = Day(day.ordinal + 7)
        latest[shift] = day
        days.append(day)
    return days


def match_slots(header: Header, timetable: Timetable, weekly: bool) -> dict[int, list[int]]:
    """The slots of each column of another sheet. If `weekly`, a weekday alone stands for every week."""
    source = header.source
    shifts = {key_of(shift.name): index for index, shift in enumerate(timetable.shifts)}
    if header.shift_row == header.row and len(shifts) == 1:
        shifts[key_of(_ONLY_SHIFT)] = 0
    counts = Counter((column.day, key_of(column.shift)) for column in header.columns)
    matches = {text: _matches(text, timetable) for text, _ in counts if text}
    seen: Counter[tuple[DayText, str]] = Counter()
    slots: dict[int, list[int]] = {}
    for column in header.columns:
        if column.day is None:
            continue
        days, key = matches[column.day], (column.day, key_of(column.shift))
        if counts[key] > 1 and len(days) > 1:
            days = days[seen[key] : seen[key] + 1]
            seen[key] += 1
        if key[1] not in shifts:
            source.problem(
                f"“{column.shift}” is not a shift on the Ideal sheet.", header.shift_row, column.index
            )
        elif len(days) == 1 or (days and weekly and column.day.day is None):
            slots[column.index] = [timetable.slots_of(day)[shifts[key[1]]] for day in days]
        elif label := source.sheet.text(header.row, column.index):
            found = "could be more than one day of" if days else "is not a day on"
            source.problem(f"“{label}” {found} the Ideal sheet.", header.row, column.index)
    _each_once(header, timetable, slots)
    return slots


def _matches(text: DayText, timetable: Timetable) -> list[int]:
    """The indices of the days that the text can mean."""
    if text.day is None:
        first = timetable.days[0].week if timetable.dated else 0
        return [
            index
            for index, day in enumerate(timetable.days)
            if day.weekday == text.weekday and text.week in (None, day.week - first + 1)
        ]
    readings = {(text.day, text.month), *([(text.month, text.day)] if text.swappable else [])}
    return [
        index
        for index, day in enumerate(timetable.days)
        if (date := day.date)
        and readings & {(date.day, date.month), (date.day, None)}
        and text.year in (None, date.year)
        and text.weekday in (None, day.weekday)
    ]


def _each_once(header: Header, timetable: Timetable, slots: dict[int, list[int]]) -> bool:
    first: dict[int, int] = {}
    for column, each in slots.items():
        for slot in each:
            if first.setdefault(slot, column) != column:
                message = (
                    f"{timetable.slot_label(slot)} is already in {address(header.shift_row, first[slot])}."
                )
                header.source.problem(message, header.shift_row, column)
    return len(first) == sum(map(len, slots.values()))
