"""What repeats in a roster's wishes, capacity and cover, and what it gives for other days."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import count, pairwise
from typing import Generic, TypeVar

from mpsp_gui.roster.model import OFF, Roster, Row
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
        return self._stated or self._fewest_weeks(self._leave)

    @property
    def is_sure(self) -> bool:
        """Whether it was stated, or the roster is longer than it."""
        return bool(self._stated) or self.weeks < min(map(len, self._usual_slots.values()))

    def wishes(self, ideal: Row, days: Sequence[Day]) -> Row:
        """A fortnightly list stays in step even where one-off wishes make the whole pattern longer."""
        series = self._series(ideal, self._leave.get(ideal, ()))
        return tuple(
            series[key].at(week, self._stated or series[key].turn or self.weeks) if key in series else None
            for key, week in self._at(days)
        )

    def numbers(self, row: tuple[int, ...], days: Sequence[Day], fresh: int) -> tuple[int, ...]:
        """Capacity or cover. What happened once in three weeks or more is a closure, and no pattern."""
        series, weeks = self._series(row), self.weeks if self._stated or self.weeks <= 2 else 1
        return tuple(
            series[key].at(week, series[key].turn or weeks) if key in series else fresh
            for key, week in self._at(days)
        )

    def taken_as_leave(self) -> list[str]:
        """Those with a spell of OFF that is not repeated."""
        return [each.name for each in self._roster.physicians if self._leave.get(each.ideal)]

    def one_off_time_off(self) -> list[str]:
        """Those with an OFF that is repeated though it was seen only once. It may have been leave."""

        def doubtful(ideal: Row) -> bool:
            series = (
                each for each in self._series(ideal, self._leave.get(ideal, ())).values() if each.irregular
            )
            return any(each.at(week, self.weeks) == OFF for each in series for week in each.by_week)

        return [each.name for each in self._roster.physicians if doubtful(each.ideal)]

    @cached_property
    def _leave(self) -> Mapping[Row, Collection[int]]:
        """By ideal schedule, the slots of leave that was typed as OFF, as it is in many a rota.

        That is two whole days running or more that do not recur, where all else repeats sooner without them.
        """
        if self._stated:
            return {}
        odd = {ideal: self._odd_time_off(ideal) for ideal in self._ideals}
        if not any(odd.values()) or self._fewest_weeks(odd) == self._fewest_weeks({}):
            return {}
        return {ideal: slots.intersection(self._spells(ideal)) for ideal, slots in odd.items()}

    def _odd_time_off(self, ideal: Row) -> set[int]:
        irregular = (self._usual_slots[key] for key, each in self._series(ideal).items() if each.irregular)
        return {slot for weeks in irregular for slot in weeks.values() if ideal[slot] == OFF}

    def _spells(self, ideal: Row) -> Iterator[int]:
        for one, other in pairwise(self._days):
            if self._is_off(ideal, one) and self._is_off(ideal, other):
                yield from (*one, *other)

    def _is_off(self, ideal: Row, day: range) -> bool:
        ordinary = [slot for slot in day if not self._timetable.shift_of(slot).on_call]
        return all(ideal[slot] == OFF for slot in ordinary or day)

    def _fewest_weeks(self, ignored: Mapping[Row, Collection[int]]) -> int:
        series = [each for row in self._ideals for each in self._series(row, ignored.get(row, ())).values()]
        return next(weeks for weeks in count(1) if all(each.fits(weeks) for each in series))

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

    def _series(self, row: Sequence[_Value], ignored: Collection[int] = ()) -> dict[_Key, _Series[_Value]]:
        return {
            key: _Series({week: row[slot] for week, slot in _without(weeks, ignored).items()})
            for key, weeks in self._usual_slots.items()
        }


def _without(weeks: dict[int, int], slots: Collection[int]) -> dict[int, int]:
    """All of them, if none would be left."""
    return {week: slot for week, slot in weeks.items() if slot not in slots} or weeks
