"""What repeats in a roster's wishes, capacity and cover, and what it gives for other days."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Generic, TypeVar

from mpsp_gui.roster.model import OFF, Roster, Row
from mpsp_gui.roster.timetable import Day

_Value = TypeVar("_Value", str | None, int)


class _Series(Generic[_Value]):
    """What one weekday's shift holds, week after week."""

    def __init__(self, by_week: Mapping[int, _Value]) -> None:
        self.by_week: Mapping[int, _Value] = by_week

    def fits(self, weeks: int) -> bool:
        seen: dict[int, _Value] = {}
        return all(seen.setdefault(week % weeks, value) == value for week, value in self.by_week.items())

    def seen_twice(self) -> int | None:
        """The fewest weeks after which it has been seen to repeat in full."""
        return next(filter(self.fits, range(1, len(self.by_week) // 2 + 1)), None)

    def at(self, week: int, weeks: int) -> _Value:
        """The commonest in that week of a pattern so long. A tie goes against time off and closures."""
        everywhere = Counter(self.by_week.values())
        in_step = Counter(value for other, value in self.by_week.items() if (other - week) % weeks == 0)
        return max(
            in_step or everywhere,
            key=lambda value: (
                in_step[value],
                everywhere[value],
                value if isinstance(value, int) else value != OFF,
            ),
        )


class Pattern:
    def __init__(self, roster: Roster, weeks: int | None) -> None:
        """`weeks` pass before the wishes repeat; None for the fewest that they fit."""
        self._roster, self._timetable, self._stated = roster, roster.timetable, weeks

    @cached_property
    def weeks(self) -> int:
        if self._stated:
            return self._stated
        ideals = {physician.ideal for physician in self._roster.physicians}
        wishes = [each for row in ideals for each in self._series(row).values()]
        weeks = 1
        while not all(series.fits(weeks) for series in wishes):
            weeks += 1
        return weeks

    @property
    def is_sure(self) -> bool:
        """Whether it was stated, or the roster is longer than it."""
        return bool(self._stated) or self.weeks < min(map(len, self._usual_slots.values()))

    def wishes(self, ideal: Row, days: Sequence[Day]) -> Row:
        """A fortnightly list stays in step even where one-off wishes make the whole pattern longer."""
        series = self._series(ideal)
        turns = {key: self._stated or each.seen_twice() or self.weeks for key, each in series.items()}
        return tuple(
            series[key].at(week, turns[key]) if key in series else None for key, week in self._at(days)
        )

    def numbers(self, row: tuple[int, ...], days: Sequence[Day], fresh: int) -> tuple[int, ...]:
        """Capacity or cover. What happened once in three weeks or more is a closure, and no pattern."""
        series = self._series(row)

        def turn(each: _Series[int]) -> int:
            trusted = self._stated or self.weeks <= 2
            return each.seen_twice() or (self.weeks if trusted else 1)

        turns = {key: turn(each) for key, each in series.items()}
        return tuple(
            series[key].at(week, turns[key]) if key in series else fresh for key, week in self._at(days)
        )

    def one_off_time_off(self) -> list[str]:
        """Those with an OFF that the pattern repeats though it was seen only once. It may have been leave."""

        def doubtful(series: _Series[str | None]) -> bool:
            weeks = self._stated or self.weeks
            repeated = OFF in (series.at(week, weeks) for week in series.by_week)
            return repeated and len(series.by_week) > 2 and not series.seen_twice()

        people = self._roster.physicians
        return [each.name for each in people if any(map(doubtful, self._series(each.ideal).values()))]

    def _at(self, days: Sequence[Day]) -> Iterator[tuple[tuple[int, int], int]]:
        """For each slot of these days: its weekday and shift, and its week."""
        shifts = range(len(self._timetable.shifts))
        return (((day.weekday, shift), self._timetable.week_number(day)) for day in days for shift in shifts)

    @cached_property
    def _usual_slots(self) -> dict[tuple[int, int], dict[int, int]]:
        """By weekday and shift, the slot in each week. A day that was closed says nothing, if others do."""
        slots: dict[tuple[int, int], dict[int, int]] = {}
        for slot, (key, week) in enumerate(self._at(self._timetable.days)):
            slots.setdefault(key, {})[week] = slot
        closed = self._closed_slots()
        return {
            key: {week: slot for week, slot in weeks.items() if slot not in closed} or weeks
            for key, weeks in slots.items()
        }

    def _closed_slots(self) -> set[int]:
        """Those of the days that several physicians all have OFF: a holiday, as it is typed in a grid."""
        people, timetable = self._roster.physicians, self._timetable
        days = map(timetable.slots_of, range(len(timetable.days)))
        closed = (day for day in days if all(each.ideal[slot] == OFF for slot in day for each in people))
        return {slot for day in closed for slot in day} if len(people) > 2 else set()

    def _series(self, row: Sequence[_Value]) -> dict[tuple[int, int], _Series[_Value]]:
        return {
            key: _Series({week: row[slot] for week, slot in weeks.items()})
            for key, weeks in self._usual_slots.items()
        }
