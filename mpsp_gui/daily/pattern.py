"""What repeats in a roster's wishes, capacity and cover, and what it gives for other days."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import count, pairwise
from math import lcm
from typing import Generic, TypeVar

from mpsp_gui.roster.edit_period import set_days
from mpsp_gui.roster.model import OFF, Roster, Row, Timing
from mpsp_gui.roster.timetable import Day

_Value = TypeVar("_Value", str | None, int)
_Key = tuple[int, int]
"""A weekday and a shift."""


class _Series(Generic[_Value]):
    """What one weekday's shift holds, week after week."""

    def __init__(self, by_week: Mapping[int, _Value]) -> None:
        self.by_week: Mapping[int, _Value] = by_week

    def fits(self, weeks: int) -> bool:
        seen: dict[int, _Value] = {}
        return all(seen.setdefault(week % weeks, value) == value for week, value in self.by_week.items())

    @cached_property
    def turn(self) -> int | None:
        """The fewest weeks after which it has been seen to repeat in full."""
        return next(filter(self.fits, range(1, len(self.by_week) // 2 + 1)), None)

    @property
    def irregular(self) -> bool:
        return len(self.by_week) > 2 and not self.turn

    def at(self, week: int, weeks: int) -> _Value:
        """The commonest in that week of a pattern so long. A tie goes against time off and closures."""
        everywhere = Counter(self.by_week.values())
        in_step = Counter(value for other, value in self.by_week.items() if (other - week) % weeks == 0)

        def votes(value: _Value) -> tuple[int, int, int]:
            return in_step[value], everywhere[value], value if isinstance(value, int) else value != OFF

        return max(in_step or everywhere, key=votes)


class Pattern:
    def __init__(self, roster: Roster, weeks: int | None) -> None:
        """`weeks` pass before the wishes repeat; None for the fewest that they fit."""
        self._roster, self._timetable, self._stated = roster, roster.timetable, weeks
        self._ideals = {physician.ideal for physician in roster.physicians}

    @cached_property
    def weeks(self) -> int:
        return self._stated or next(n for n in count(1) if all(each.fits(n) for each in self._wished))

    @property
    def is_sure(self) -> bool:
        """Whether it was stated, or the roster is longer than it."""
        return bool(self._stated) or self.weeks < min(map(len, self._usual_slots.values()))

    def wishes(self, ideal: Row, days: Sequence[Day]) -> Row:
        series = self._series(ideal)
        return tuple(
            series[key].at(week, self.weeks) if key in series else None for key, week in self._at(days)
        )

    def numbers(self, row: tuple[int, ...], days: Sequence[Day], fresh: int) -> tuple[int, ...]:
        """Capacity or cover. What happened once in three weeks or more is a closure, and no pattern."""
        series, weeks = self._series(row), self.weeks if self._stated or self.weeks <= 2 else 1
        return tuple(
            series[key].at(week, series[key].turn or weeks) if key in series else fresh
            for key, week in self._at(days)
        )

    def one_off_time_off(self) -> list[str]:
        """Those with an OFF that is repeated though it was seen only once. It may have been leave."""

        def doubtful(ideal: Row) -> bool:
            series = (each for each in self._series(ideal).values() if each.irregular)
            return any(each.at(week, self.weeks) == OFF for each in series for week in each.by_week)

        return [each.name for each in self._roster.physicians if doubtful(each.ideal)]

    def likelier_weeks(self) -> int | None:
        """The pattern less its one-offs, where they look like leave or put a fortnight out of step."""
        regular = lcm(*(each.turn for each in self._wished if each.turn))
        misleading = self.weeks % regular or any(map(self._has_spell_off, self._ideals))
        return regular if regular < self.weeks and misleading else None

    @cached_property
    def _wished(self) -> list[_Series[str | None]]:
        return [each for ideal in self._ideals for each in self._series(ideal).values()]

    def _has_spell_off(self, ideal: Row) -> bool:
        """Two whole days running that do not recur."""
        irregular = (self._usual_slots[key] for key, each in self._series(ideal).items() if each.irregular)
        odd = {slot for weeks in irregular for slot in weeks.values() if ideal[slot] == OFF}
        spells = (days for days in pairwise(self._days) if all(self._is_off(ideal, day) for day in days))
        return any(odd.intersection(day) for days in spells for day in days)

    def _is_off(self, ideal: Row, day: range) -> bool:
        ordinary = [slot for slot in day if not self._timetable.shift_of(slot).on_call]
        return all(ideal[slot] == OFF for slot in ordinary or day)

    @cached_property
    def _days(self) -> list[range]:
        return list(map(self._timetable.slots_of, range(len(self._timetable.days))))

    def _at(self, days: Iterable[Day]) -> Iterator[tuple[_Key, int]]:
        """For each slot of these days: its weekday and shift, and its week."""
        shifts = range(len(self._timetable.shifts))
        return (((day.weekday, shift), self._timetable.week_number(day)) for day in days for shift in shifts)

    @cached_property
    def _usual_slots(self) -> dict[_Key, dict[int, int]]:
        """The slot in each week. A day that three or more physicians all have OFF was a holiday."""
        slots: dict[_Key, dict[int, int]] = {}
        for slot, (key, week) in enumerate(self._at(self._timetable.days)):
            slots.setdefault(key, {})[week] = slot
        days = self._days if len(self._roster.physicians) > 2 else ()
        closed = {slot for day in days if all(self._is_off(row, day) for row in self._ideals) for slot in day}
        return {key: _without(weeks, closed) for key, weeks in slots.items()}

    def _series(self, row: Sequence[_Value]) -> dict[_Key, _Series[_Value]]:
        return {
            key: _Series({week: row[slot] for week, slot in weeks.items()})
            for key, weeks in self._usual_slots.items()
        }


def with_days(roster: Roster, sources: Mapping[Day, Day | None]) -> Roster:
    """As `set_days`, but capacity and cover go on over the added days, so that none is left bare unseen."""
    kept = {day: was for day, was in sources.items() if was}
    known, new = set_days(roster, kept) if kept else roster, set_days(roster, sources)
    days, shifts = new.timetable.days, len(new.timetable.shifts)
    pattern, weekdays = Pattern(known, 1), {day.weekday for day in known.timetable.days}

    def continued(row: tuple[int, ...], now: tuple[int, ...], daily: bool = False) -> tuple[int, ...]:
        usual = pattern.numbers(row, days, 0)
        numbers = list(now)
        for slot in range(len(now)):
            if (day := new.timetable.day_of(slot)) in kept:
                continue
            if day.weekday in weekdays:
                numbers[slot] = usual[slot]
            elif daily:
                numbers[slot] = min(row[slot % shifts :: shifts])
        return tuple(numbers)

    none = (0,) * new.timetable.slot_count
    cover = {
        code: continued(row, new.cover.get(code, none), daily=roster.duty[code].timing is Timing.ROTA)
        for code, row in known.cover.items()
    }
    return replace(
        new,
        capacity={name: continued(row, new.capacity[name]) for name, row in known.capacity.items()},
        cover={code: row for code, row in cover.items() if any(row)},
    )


def _without(weeks: dict[int, int], slots: Collection[int]) -> dict[int, int]:
    """All of them, if none would be left."""
    return {week: slot for week, slot in weeks.items() if slot not in slots} or weeks
