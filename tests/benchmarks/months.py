"""Seeded, fictional rosters of the kinds that departments make."""

import datetime as dt
import random
from dataclasses import replace

from mpsp_gui.roster.edit_cells import set_cells, with_physician, with_schedule
from mpsp_gui.roster.model import OFF, Duty, Leave, Physician, Roster, Timing
from mpsp_gui.roster.rule import Importance, Per, Rule, Selector
from mpsp_gui.roster.timetable import Day, Shift, Timetable
from mpsp_gui.rules.check import Report

_MONDAY = dt.date(2027, 3, 1).toordinal()
_SURGERY = (
    Duty("OT", True, "Theatre"),
    Duty("LIST", True, "Theatre"),
    Duty("SCOPE", True, "Endoscopy"),
    Duty("CLINIC", False, "Clinic", stand_in=True),
    Duty("ASSIST", True),
    Duty("WARD", timing=Timing.FIXED, stand_in=True),
    Duty("MDT", timing=Timing.FIXED),
    Duty("ADMIN"),
    Duty("TEACH"),
    Duty("CALL", timing=Timing.ROTA),
    Duty("NIGHT", timing=Timing.ROTA),
)
_SENIORS, _JUNIORS, _ON_CALL = ("Consultants",), ("Registrars",), ("CALL", "NIGHT")


def surgery(seed, physicians=14, weeks=4):
    """Consultants and registrars, with on-call, nights, all-day lists, supervision, leave and requests."""
    draw, teams, seniors = random.Random(seed), max(1, round(physicians / 14)), round(physicians * 4 / 7)
    days = tuple(Day(_MONDAY + day) for day in range(7 * weeks))
    timetable = Timetable(days, (Shift("AM"), Shift("PM"), Shift("Call", on_call=True)))
    people = []
    for number in range(physicians):
        senior = number < seniors
        part_time = draw.random() < 1 / 7
        week = _surgeons_week(draw, senior, number, part_time, ward=number < 5 * teams)
        ideal = tuple(code for day in range(7) for code in (*week[2 * day : 2 * day + 2], None)) * weeks
        name = f"Consultant {number + 1:02}" if senior else f"Registrar {number - seniors + 1:02}"
        first = [draw.choice(days).ordinal for _ in range(weeks) if draw.random() < 0.09]
        leave = tuple(Leave(Day(day), Day(day + draw.choice([1, 2, 2, 6])), kind="Annual") for day in first)
        person = Physician.wishing(name, ideal)
        people.append(
            replace(person, groups=_SENIORS if senior else _JUNIORS, share=100 - 20 * part_time, leave=leave)
        )

    def each_day(weekday, weekend=(0, 0, 0)):
        return tuple(teams * units for units in (weekday * 5 + weekend * 2) * weeks)

    return Roster(
        timetable,
        _SURGERY,
        tuple(people),
        {"Theatre": each_day((2, 2, 0)), "Endoscopy": each_day((1, 1, 0)), "Clinic": each_day((4, 4, 0))},
        {"CLINIC": each_day((2, 2, 0)), "WARD": each_day((1, 0, 0))}
        | dict.fromkeys(_ON_CALL, each_day((0, 0, 1), (0, 0, 1))),
        rules=(*_surgery_rules(weeks), *_requests(draw, people, days, seniors)),
    )


def _surgeons_week(draw, senior, number, part_time, ward):
    """Two shifts a day."""
    week = [None] * 14
    if senior:
        week[5] = "MDT"
    if ward:
        week[2 * (number % 5)] = "WARD"
    lists = senior and number % 2 == 0
    for code in [OFF] * part_time + ["LIST"] * lists:
        day = draw.choice([day for day in range(5) if not any(week[2 * day : 2 * day + 2])])
        week[2 * day : 2 * day + 2] = code, code
    duties = ["OT", *["SCOPE"] * (0 if lists else 2)] if senior else ["ASSIST"] * 3
    duties += [*["CLINIC"] * draw.choice([2, 2, 3]), "ADMIN", "TEACH"]
    free = [slot for slot in range(10) if week[slot] is None]
    draw.shuffle(free)
    for slot, code in zip(free, duties, strict=False):
        week[slot] = code
    return week


def _surgery_rules(weeks):
    should, wish, day_shifts = Importance.SHOULD, Importance.WISH, ("AM", "PM")
    return (
        Rule("only", Selector(_SENIORS, ("CALL", "WARD"))),
        Rule("only", Selector(_JUNIORS, ("NIGHT",))),
        Rule("at most", Selector((), ("ASSIST", "WARD", "ADMIN", "TEACH"), ("weekend",)), 0),
        Rule("not after", Selector((), ("NIGHT",)), 1),
        Rule(
            "not after", Selector((), ("CALL",)), 1, other=Selector((), ("OT", "LIST", "SCOPE"), (), ("AM",))
        ),
        Rule("not after", Selector((), ("CALL",), ("weekday", "Sun")), 2, other=Selector((), ("CALL",))),
        Rule("together", Selector((), ("CALL",), ("weekend",), ("Call",)), per=Per.WEEK),
        Rule("together", Selector((), ("LIST",), (), day_shifts), per=Per.DAY),
        Rule("with", Selector(_JUNIORS, ("ASSIST",)), 1, other=Selector(_SENIORS, ("OT", "LIST"))),
        Rule("at most", Selector((), ("NIGHT",)), 2, Per.WEEK),
        Rule("staff at least", Selector(_SENIORS, ("CLINIC",), ("weekday",), day_shifts), 1),
        Rule("share", Selector(_SENIORS, ("CALL",), ("weekday",)), importance=should),
        Rule("share", Selector(_JUNIORS, ("NIGHT",)), importance=should),
        Rule("share", Selector(_JUNIORS, ("NIGHT",), ("weekend",)), importance=should),
        Rule("at most", Selector(_SENIORS, ("CALL",), ("weekend",)), 2 * -(-weeks // 4), importance=should),
        Rule("not after", Selector((), _ON_CALL), 1, other=Selector((), ("leave",)), importance=wish),
        Rule("in a row", Selector(), 6, importance=wish),
    )


def _requests(draw, people, days, seniors):
    for person in draw.sample(people, len(people) // 2):
        dates = tuple(day.key for day in sorted(draw.sample(days, len(days) // 14 + 1)[:-1] or days[:1]))
        yield Rule(
            "at most", Selector((person.name,), _ON_CALL, dates), 0, importance=Importance.SHOULD, weight=2
        )
    for person in draw.sample(people[:seniors], seniors // 4):
        then = Selector((), ("ADMIN",), (), ("PM",))
        yield Rule(
            "followed by",
            Selector((person.name,), ("OT",), (), ("AM",)),
            0,
            other=then,
            importance=Importance.WISH,
        )


def sick_call(roster, schedule):
    """Those on call on the second Monday fall ill for three days. Also that Monday."""
    roster, monday = with_schedule(roster, schedule), roster.timetable.days[7]
    leave = Leave(monday, Day(monday.ordinal + 2), kind="Sick")
    for index, person in enumerate(roster.physicians):
        if person.schedule[roster.timetable.slots_of(7)[-1]]:
            roster = with_physician(roster, index, leave=(*person.leave, leave))
    return roster, monday


def four_weeks(seed):
    """The paper's kind of department over four weeks, with cover, pins, workloads and a shared theatre."""
    draw = random.Random(seed)
    timetable = Timetable(tuple(Day(_MONDAY + day) for day in range(28) if day % 7 < 5))
    duties = (
        Duty("OT", True, "Theatre", 2),
        Duty("SCOPE", True, "Endoscopy"),
        Duty("CALL", True),
        Duty("CLINIC", False, "Clinic"),
        Duty("ADMIN"),
        Duty("MINOR", False, "Theatre"),
    )
    codes, slots, size = [*(duty.code for duty in duties), OFF, None], range(40), draw.randint(12, 18)
    people = [
        replace(
            Physician.wishing(
                f"Physician {n + 1:02}", tuple(draw.choices(codes, [8, 6, 6, 6, 5, 4, 5, 4], k=40))
            ),
            workload={"CLINIC": 3} if draw.random() < 0.2 else {},
        )
        for n in range(size)
    ]

    def around(mean):
        return tuple(draw.randint(0, round(2 * mean * size / 15)) for _ in slots)

    capacity = {"Theatre": around(4.5), "Endoscopy": around(2.5), "Clinic": around(2.5)}
    cover = {"CALL": tuple(draw.randint(0, 2) for _ in slots), "CLINIC": (1,) * 40}
    roster = Roster(timetable, duties, tuple(people), capacity, cover)
    for _ in range(size // 2):
        index, slot = draw.randrange(size), draw.choice(slots)
        if (wish := people[index].ideal[slot]) != OFF:
            pinned = set_cells(roster, "pins", {(index, slot): wish})
            if not Report(with_schedule(pinned, tuple(each.pins for each in pinned.physicians))).breaches:
                roster = pinned
    return roster


def crowded_week(physicians, heavy):
    """Seven days of three shifts, and a dozen duties whose rooms have about a tenth to spare."""
    draw, slots = random.Random(physicians), range(21)
    timetable = Timetable(tuple(map(Day.undated, range(7))), tuple(map(Shift, ("AM", "PM", "Evening"))))
    duties = [Duty(f"D{number}", number < heavy, f"Room {number}") for number in range(12)]
    codes = [*(duty.code for duty in duties), "ADMIN", None, None, OFF]
    people = [Physician.wishing(f"P{n}", tuple(draw.choice(codes) for _ in slots)) for n in range(physicians)]
    wanted = {duty.resource: sum(each.ideal.count(duty.code) for each in people) / 21 for duty in duties}
    capacity = {
        room: tuple(max(0, round(1.1 * mean + draw.uniform(-1, 1))) for _ in slots)
        for room, mean in wanted.items()
    }
    return Roster(timetable, (*duties, Duty("ADMIN")), tuple(people), capacity)
