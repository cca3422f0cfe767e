"""Every schedule of a tiny roster: what the solvers and the checker are held to.

The solver and the checker share their statement of each rule, and so would share a mistake in it. Here each
rule is stated again, cell by cell, from nothing but the roster's plain fields.
"""

from collections import Counter
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import pairwise, product
from math import ceil, floor
from typing import NamedTuple

_DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


class Slot(NamedTuple):
    day: int
    shift: int
    number: int | None = None
    """None for one before the roster."""


class Judge:
    """A verdict counts totals under their names, and each broken must under a tuple of its own."""

    def __init__(self, roster):
        self.roster, self.table, self.people = roster, roster.timetable, roster.physicians
        self.duty = {duty.code: duty for duty in roster.duties}
        pairs = product(self.table.days, range(len(self.table.shifts)))
        self.slots = [Slot(day.ordinal, shift, number) for number, (day, shift) in enumerate(pairs)]
        self.rules = [(number, rule) for number, rule in enumerate(roster.rules) if rule.enabled]
        for name in ("row", "column", "_selected", "_on_leave"):
            setattr(self, name, cache(getattr(self, name)))

    def verdict(self, schedule):
        rows = [self.row(index, row) for index, row in enumerate(schedule)]
        columns = map(self.column, self.slots, zip(*schedule, strict=True))
        verdict = Counter()
        for each in (*rows, *columns):
            verdict.update(each)
        verdict["worst_loss"] = max((row["unscheduled"] + row["non_ideal"] for row in rows), default=0)
        return verdict

    def row(self, index, row):
        person, verdict = self.people[index], Counter()
        verdict["changes"] = sum(a != b for a, b in zip(row, person.schedule, strict=True))
        for slot, code in zip(self.slots, row, strict=True):
            for fault in self.cell_faults(index, slot, code):
                verdict[fault, index, slot] += 1
        for week in {self.week(slot) for slot in self.slots}:
            self._count_week(index, row, week, verdict)
        names = [shift.name for shift in self.table.shifts]
        earlier = {Slot(each.day.ordinal, names.index(each.shift)): each.duty for each in person.recent}
        cells = earlier | dict(zip(self.slots, row, strict=True))
        for first in self._unrested(cells):
            verdict["rest" if first.number is not None else "rest_at_start", index, first] += 1
        present = {slot: code for slot, code in cells.items() if not self._away(index, slot)}
        for number, rule in self.rules:
            for where, breaches in self._row_breaches(rule, index, present):
                _charge(verdict, rule, (number, index, where), breaches)
        return +verdict

    def column(self, slot, cells):
        verdict = Counter()
        for resource, units in self.roster.capacity.items():
            used = sum(
                self.duty[code].units for code in cells if code and self.duty[code].resource == resource
            )
            verdict["capacity", resource, slot] = used - units[slot.number]
        for code, duty in self.duty.items():
            verdict["uncovered"] += max(0, self._cover(code, slot) - cells.count(code))
            if duty.timing == "rota":
                verdict["rota", code, slot] = cells.count(code) - self._cover(code, slot)
        present = [None if self._away(index, slot) else code for index, code in enumerate(cells)]
        for number, rule in self.rules:
            if slot in self._selected(rule.cells):
                _charge(verdict, rule, (number, slot), self._column_breaches(rule, present))
        return +verdict

    def cell_faults(self, index, slot, code):
        person = self.people[index]
        if person.pins[slot.number] not in (None, code):
            yield "pin"
        if code:
            duty, wished = self.duty[code], person.ideal[slot.number] == code
            if self._away(index, slot):
                yield "time_off"
            if self._closed(slot) and duty.timing != "rota":
                yield "holiday"
            if self.table.shifts[slot.shift].on_call and duty.timing != "rota" and not wished:
                yield "on_call"
            if duty.timing == "fixed" and not duty.stand_in and not wished:
                yield "fixed"

    def _count_week(self, index, row, week, verdict):
        person, slots = self.people[index], [slot for slot in self.slots if self.week(slot) == week]
        for code, duty in self.duty.items():
            shut = [
                s for s in slots if self._on_leave(index, s) or (self._closed(s) and duty.timing != "rota")
            ]
            typed = {slot for slot in slots if person.ideal[slot.number] == code}
            wished, done = typed - set(shut), {slot for slot in slots if row[slot.number] == code}
            verdict["excused"] += len(typed - wished)
            verdict["ideal"] += len(wished & done)
            if duty.timing == "movable":
                owed = max(len(wished), self._workload(index, code, slots))
                moved, beyond = min(len(done), owed) - len(wished & done), max(0, len(done) - owed)
                verdict["unscheduled"] += max(0, owed - len(done))
                verdict["no_preference"] += min(moved, owed - len(wished))
                verdict["non_ideal"] += max(0, moved - (owed - len(wished)))
                if not duty.stand_in:
                    verdict["owed", index, code, week] = len(done - set(shut)) - owed
            else:
                beyond = len(done - wished)
                verdict["unscheduled"] += len(wished - done)
            if duty.stand_in or duty.timing == "rota":
                verdict["assigned"] += beyond

    def _workload(self, index, code, week):
        def working(slot):
            return not self.table.shifts[slot.shift].on_call and (slot.day - 1) % 7 not in self.table.weekend

        stated = self.people[index].workload.get(code, 0)
        fullest = max(Counter(self.week(slot) for slot in self.slots if working(slot)).values(), default=0)
        present = sum(working(s) and not self._on_leave(index, s) and not self._closed(s) for s in week)
        return stated * present // fullest if fullest else stated

    def _unrested(self, cells):
        heavy = {
            code for code, duty in self.duty.items() if duty.heavy and self.roster.model in ("IIb", "full")
        }
        eve = [Slot(self.slots[0].day - 1, shift) for shift in range(len(self.table.shifts))]
        ordinary = [slot for slot in eve + self.slots if not self.table.shifts[slot.shift].on_call]
        for first, second in pairwise(ordinary):
            neighbours = second.day - first.day <= 1 and second.number is not None
            if neighbours and len({cells.get(first), cells.get(second)} & heavy) == 2:
                yield first

    def _row_breaches(self, rule, index, cells):
        """Each place where the rule is broken, and how often. `cells` lacks the slots spent away."""
        kind, number, selected = rule.kind, rule.number, self._selected(rule.cells)
        matches = [
            s for s, code in cells.items() if _holds(rule.cells, code) and self._selects(rule.cells, s)
        ]
        if self._among(rule.cells, index) == (kind == "only"):
            return
        if kind == "only":
            yield from ((slot, 1) for slot in matches if slot in selected)
        elif kind in ("at most", "at least", "together"):
            yield from self._window_breaches(rule, index, matches)
        elif kind in ("not after", "followed by"):
            yield from ((slot, self._sequel_breaks(rule, index, cells, slot)) for slot in matches)
        elif kind == "in a row":
            days = {slot.day for slot in matches}
            ends = (day for day in days if day >= self.slots[0].day)
            yield from ((day, days >= set(range(day - number, day))) for day in ends)
        elif kind == "share":
            part, done = self._part(rule, index), sum(slot in selected for slot in matches)
            outside = max(0, floor(part) - done, done - ceil(part))
            yield None, outside * (outside + 1) // 2
        else:
            assert kind in ("staff at most", "staff at least", "with"), f"State the rule “{kind}” here too."

    def _window_breaches(self, rule, index, matches):
        windows = {}
        for slot in self._selected(rule.cells):
            windows.setdefault({"day": slot.day, "week": self.week(slot), "period": 0}[rule.per], []).append(
                slot
            )
        for key, window in windows.items():
            done = sum(slot in matches for slot in window)
            if rule.kind == "at most":
                yield key, done - rule.number
            elif rule.kind == "together":
                yield key, 0 < done < len(window)
            elif not all(self._away(index, slot) for slot in window):
                yield key, rule.number - done

    def _sequel_breaks(self, rule, index, cells, first):
        def other(slot):
            on_leave = "leave" in rule.other.duties and self._on_leave(index, slot)
            return on_leave or _holds(rule.other, cells.get(slot))

        later = [slot for slot in self._selected(rule.other) if slot[:2] > first[:2]]
        if rule.kind == "not after":
            return any(other(slot) for slot in later if slot.day - first.day <= rule.number)
        due = [slot for slot in later if slot.day - first.day == rule.number]
        return bool(due) and not any(map(other, due))

    def _part(self, rule, index):
        slots, people = self._selected(rule.cells), range(len(self.people))
        cover = sum(self._cover(code, s) for code in self.duty if _holds(rule.cells, code) for s in slots)
        claims = {
            each: Fraction(self.people[each].share) * sum(not self._on_leave(each, slot) for slot in slots)
            for each in people
            if self._among(rule.cells, each)
        }
        part = cover * claims[index] / sum(claims.values()) if claims[index] else 0
        return max(0, part - Fraction(rule.balances.get(self.people[index].name, 0)))

    def _column_breaches(self, rule, cells):
        inside = [self._among(rule.cells, index) for index in range(len(cells))]
        staff = sum(inside[index] and _holds(rule.cells, code) for index, code in enumerate(cells))
        if rule.kind == "with":
            theirs = rule.other if rule.other.duties else rule.cells
            seniors = (index for index in range(len(cells)) if self._among(rule.other, index))
            return staff - rule.number * sum(
                not inside[each] and _holds(theirs, cells[each]) for each in seniors
            )
        if rule.kind in ("staff at most", "staff at least"):
            return staff - rule.number if rule.kind == "staff at most" else rule.number - staff
        return 0

    def _among(self, selector, index):
        person = self.people[index]
        return not selector.who or not {person.name, *person.groups}.isdisjoint(selector.who)

    def _selected(self, selector):
        return [slot for slot in self.slots if self._selects(selector, slot)]

    def _selects(self, selector, slot):
        weekday, day = (slot.day - 1) % 7, replace(self.table.days[0], ordinal=slot.day)
        words = {_DAYS[weekday], day.key, "weekend" if weekday in self.table.weekend else "weekday"}
        words |= {"holiday"} if day in self.table.holidays else set()
        if selector.days and words.isdisjoint(selector.days):
            return False
        if selector.shifts and self.table.shifts[slot.shift].name not in selector.shifts:
            return False
        # No rule asks for a duty in a slot that a holiday closes to it.
        staffed = (self._cover(code, slot) for code in self.duty if _holds(selector, code))
        return not self._closed(slot) or "leave" in selector.duties or any(staffed)

    def _cover(self, code, slot):
        shut = self._closed(slot) and self.duty[code].timing != "rota"
        return self.roster.cover[code][slot.number] if code in self.roster.cover and not shut else 0

    def week(self, slot):
        return (slot.day - 1 - self.table.week_start) // 7

    def _closed(self, slot):
        holiday = any(day.ordinal == slot.day for day in self.table.holidays)
        return holiday and slot.number is not None and not self.table.shifts[slot.shift].on_call

    def _on_leave(self, index, slot):
        shift = self.table.shifts[slot.shift].name
        spells = (each for each in self.people[index].leave if not each.shifts or shift in each.shifts)
        return any(each.first.ordinal <= slot.day <= each.last.ordinal for each in spells)

    def _away(self, index, slot):
        ideal = self.people[index].ideal
        return slot.number is not None and (ideal[slot.number] == "OFF" or self._on_leave(index, slot))


def _holds(selector, code):
    return code is not None and (not selector.duties or code in selector.duties)


def _charge(verdict, rule, place, breaches):
    if breaches > 0 and rule.importance != "must":
        verdict[rule.importance.value] += rule.weight * breaches
    elif breaches > 0:
        verdict["uncovered" if rule.kind in ("at least", "staff at least") else place] += breaches


def broken(verdict):
    return Counter({key: count for key, count in verdict.items() if isinstance(key, tuple)})


def all_schedules(roster, start=None):
    """Every schedule that keeps the days before `start`, and breaks no must more than those days do alone."""
    judge = Judge(roster)
    past = sum(slot.day < start.ordinal for slot in judge.slots) if start else 0
    blank = (None,) * (len(judge.slots) - past)
    forced = broken(judge.verdict([person.schedule[:past] + blank for person in roster.physicians]))
    forced = Counter({key: n for key, n in forced.items() if key[0] != "pin" or key[2].number < past})

    def may_stand(index, slot, code):
        person, duty = roster.physicians[index], judge.duty[code]
        wished = {person.ideal[each.number] for each in judge.slots if judge.week(each) == judge.week(slot)}
        theirs = duty.stand_in or duty.timing == "rota" or code in wished or code in person.workload
        return theirs and set(judge.cell_faults(index, slot, code)) <= {"pin"}

    def rows(index, person):
        cells = [[None, *(c for c in judge.duty if may_stand(index, slot, c))] for slot in judge.slots[past:]]
        every = (person.schedule[:past] + row for row in product(*cells))
        return [row for row in every if broken(judge.row(index, row)) <= forced]

    @cache
    def legal(slot, cells):
        return broken(judge.column(slot, cells)) <= forced

    for schedule in product(*(rows(*each) for each in enumerate(roster.physicians))):
        if all(map(legal, judge.slots, zip(*schedule, strict=True))):
            yield schedule


def _values(verdict, options):
    verdict["unscheduled"] = max(verdict["unscheduled"], options.allowed_unscheduled)
    return broken(verdict).total(), *(verdict[goal] for goal in options.goals)


def goal_values(roster, options, schedule):
    """Each of `options.goals`, in their order, with its value."""
    values = _values(Judge(replace(roster, model=options.model)).verdict(schedule), options)
    return dict(zip(options.goals, values[1:], strict=True))


def best_schedule(roster, options):
    """Fewest broken musts first, then the goals. None if no schedule keeps the pins."""
    judge = Judge(replace(roster, model=options.model))
    schedules = all_schedules(judge.roster, options.start)
    return min(schedules, key=lambda schedule: _values(judge.verdict(schedule), options), default=None)


def best_goals(roster, options):
    return goal_values(roster, options, best_schedule(roster, options))
