"""The switchboard's sheet: a line a date, and a column a rota duty."""

import datetime as dt
from statistics import mode

from mpsp_gui.roster.hours import span
from mpsp_gui.roster.model import Duty, Roster, Timing
from mpsp_gui.views.cells import joined
from mpsp_gui.views.table import Column, Entry, Line, Table, is_shaded, some_notes
from mpsp_gui.views.wall import AWAY, Wall, day_title, slots_of_days

NOBODY = "not filled"
NO_ROTA = "No duty is an on-call duty yet. On the Duties tab, set the Timing of those that are to “rota”."


def on_call_duties(roster: Roster) -> list[Duty]:
    """The rota duties, and any other that is done in on-call shifts alone."""
    on_call = [roster.timetable.shift_of(slot).on_call for slot in range(roster.timetable.slot_count)]
    held = {pair for physician in roster.physicians for pair in zip(physician.schedule, on_call, strict=True)}
    return [
        duty
        for duty in roster.duties
        if duty.timing is Timing.ROTA or ((duty.code, True) in held and (duty.code, False) not in held)
    ]


def on_call(wall: Wall, days: range) -> Table:
    timetable = wall.timetable
    rotas = [_Rota(wall, duty, days) for duty in on_call_duties(wall.roster)]
    lines = tuple(
        Line(
            day_title(timetable, day),
            tuple(rota.entry(at) for rota in rotas),
            shaded=is_shaded(timetable, day),
            day=day,
        )
        for at, day in zip(days, timetable.days[days.start :], strict=False)
        if rotas
    )
    return Table(
        "On call",
        "Date" if timetable.dated else "Day",
        tuple(Column("", rota.heading) for rota in rotas),
        lines,
        notes=some_notes(("Nothing to list", [] if rotas else [NO_ROTA])),
        period=timetable.period_label(slots_of_days(timetable, days)),
        summary=wall.issue,
        key=wall.key((cell for line in lines for cell in line.cells), ""),
        for_wall=True,
    )


class _Rota:
    """One duty's column."""

    def __init__(self, wall: Wall, duty: Duty, days: range) -> None:
        self._wall, self._duty = wall, duty
        roster, timetable = wall.roster, wall.timetable
        self._wanted = roster.wanted.get(duty.code, (0,) * timetable.slot_count)
        self._people = {
            slot: [index for index, each in enumerate(roster.physicians) if each.schedule[slot] == duty.code]
            for slot in slots_of_days(timetable, days)
        }
        self._slots = {slot for slot, people in self._people.items() if people or self._wanted[slot]}
        self._shifts = {timetable.shift_of(slot) for slot in self._slots}
        self._usual_hours = mode([self._hours(day) for day in days if self._slots_on(day)] or [""])

    def _slots_on(self, day: int) -> list[int]:
        return [slot for slot in self._wall.timetable.slots_of(day) if slot in self._slots]

    def _hours(self, day: int) -> str:
        spans = [
            each for slot in self._slots_on(day) if (each := span(self._wall.roster, slot, self._duty.code))
        ]
        ends = (min(each.start for each in spans), max(each.end for each in spans)) if spans else ()
        return "–".join(f"{dt.datetime.min + each:%H:%M}" for each in ends)

    def _name(self, index: int, slot: int) -> str:
        name = self._wall.roster.physicians[index].name
        return f"{name} ({AWAY.text})" if self._wall.on_leave(index, slot) else name

    @property
    def heading(self) -> str:
        return "\n".join(filter(None, [self._duty.code, joined(self._duty.name, self._usual_hours)]))

    def entry(self, day: int) -> Entry:
        """Names say their shifts where the day is shared, or the duty is not always in the same shifts."""
        wall, timetable = self._wall, self._wall.timetable
        slots, hours = self._slots_on(day), self._hours(day)
        shifts: dict[str, list[str]] = {}
        for slot in slots:
            names = [self._name(index, slot) for index in self._people[slot]]
            for name in names + [NOBODY] * (len(names) < self._wanted[slot]):
                shifts.setdefault(name, []).append(timetable.shift_of(slot).name)
        lines = (
            name if len(own) == len(self._shifts) else f"{name} ({', '.join(own)})"
            for name, own in shifts.items()
        )
        cells = [(index, slot) for slot in slots for index in self._people[slot]]
        remarks = (
            f"{wall.roster.physicians[index].name}: {said}" if len(shifts) > 1 else said
            for index, slot in cells
            if (said := wall.remark(index, slot))
        )
        changed = any(
            wall.changed(index, slot, self._duty.code)
            for slot in timetable.slots_of(day)
            for index in range(len(wall.roster.physicians))
        )
        notes = dict.fromkeys(["" if hours == self._usual_hours else hours, *remarks])
        return Entry("\n".join(lines), "\n".join(filter(None, notes)), flags=("changed",) * changed)
