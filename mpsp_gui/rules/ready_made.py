"""The rules that most departments have, each filled in from the roster as a start for the rule form."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from mpsp_gui.roster.model import Roster, Timing
from mpsp_gui.roster.rule import LEAVE, NOTHING, WEEKEND, Importance, Per, Rule, Selector
from mpsp_gui.roster.words import folded

Names = tuple[str, ...]

_NIGHT_WORDS = ("night", "nacht", "nuit", "noche", "notte", "natt")
_JUNIOR_WORDS = ("registrar", "resident", "junior", "trainee", "fellow", "intern", "pgy")


class ReadyMade(NamedTuple):
    key: str
    title: str
    example: str
    make: Callable[[Roster], Rule]
    """A list for which the roster has nothing fitting holds NOTHING, since an empty one would mean all."""


def rest_after(duties: Names) -> Rule:
    """Nothing on the day after these duties."""
    return Rule("not after", Selector(duties=duties), number=1)


def no_day_work_after(roster: Roster, duties: Names) -> Rule:
    """The rest that still allows a run of nights."""
    return replace(rest_after(duties), other=Selector(shifts=roster.timetable.ordinary_shifts))


def _rest(roster: Roster) -> Rule:
    """Where people already do nights running, the day off follows the last of them."""
    nights, shifts = _nights(roster), len(roster.timetable.shifts)
    rows = (row for each in roster.physicians for row in (each.ideal, each.schedule))
    running = any(
        code in nights and code == again and roster.timetable.shift_of(slot).on_call
        for row in rows
        for slot, (code, again) in enumerate(zip(row, row[shifts:], strict=False))
    )
    return no_day_work_after(roster, nights) if running else rest_after(nights)


def _first(*candidates: Names) -> Names:
    return next((names[:1] for names in candidates if names), (NOTHING,))


def _codes(roster: Roster) -> Names:
    return tuple(roster.duty)


def _rota(roster: Roster) -> Names:
    return tuple(duty.code for duty in roster.duties if duty.timing is Timing.ROTA)


def _heavy(roster: Roster) -> Names:
    return tuple(duty.code for duty in roster.duties if duty.heavy)


def _light(roster: Roster) -> Names:
    return tuple(duty.code for duty in roster.duties if not duty.heavy and duty.timing is Timing.MOVABLE)


def _called(roster: Roster, *words: str) -> Names:
    """The duties with one of these words in their code or name."""
    texts = {duty.code: folded(f"{duty.code} {duty.name}") for duty in roster.duties}
    return tuple(code for code, text in texts.items() if any(word in text for word in words))


def _nights(roster: Roster) -> Names:
    return _called(roster, *_NIGHT_WORDS) or _call(roster)


def _call(roster: Roster) -> Names:
    return _first(_rota(roster), _called(roster, "call"))


def _juniors(roster: Roster) -> Names:
    return tuple(group for group in roster.groups if any(word in folded(group) for word in _JUNIOR_WORDS))


def _seniors(roster: Roster) -> Names:
    juniors = _juniors(roster)
    return tuple(group for group in roster.groups if group not in juniors)


def _wished_by(roster: Roster, who: Names) -> Names:
    people = (each for each in roster.physicians if not set(who).isdisjoint((each.name, *each.groups)))
    wishes = {wish for physician in people for wish in physician.ideal}
    return tuple(code for code in roster.duty if code in wishes)


def _only(roster: Roster) -> Rule:
    duty = _first(_rota(roster), _heavy(roster), _codes(roster))
    wishing = tuple(each.name for each in roster.physicians if duty[0] in each.ideal)
    return Rule(
        "only", Selector(_first(_seniors(roster), _juniors(roster)) if roster.groups else wishing, duty)
    )


def _share(roster: Roster) -> Rule:
    duty = _first(_rota(roster), tuple(roster.cover))
    allowed = (r.cells.who for r in roster.rules if r.kind == "only" and duty[0] in r.cells.duties)
    return Rule("share", Selector(next(allowed, ()), duty), importance=Importance.SHOULD)


def _weekend(roster: Roster) -> Rule:
    duty, shifts = _call(roster), roster.timetable.shifts
    covered = {roster.timetable.shift_of(s) for s, staff in enumerate(roster.cover.get(duty[0], ())) if staff}
    names = tuple(shift.name for shift in shifts if (shift in covered if covered else shift.on_call))
    return Rule("together", Selector((), duty, (WEEKEND,), names), per=Per.WEEK, importance=Importance.SHOULD)


def _all_day(roster: Roster) -> Rule:
    duty = _first(_called(roster, "list"), _heavy(roster), _codes(roster))
    return Rule("together", Selector(duties=duty, shifts=roster.timetable.ordinary_shifts), per=Per.DAY)


def _supervision(roster: Roster) -> Rule:
    juniors = _first(_juniors(roster), tuple(roster.groups)[1:])
    seniors = _first(tuple(group for group in _seniors(roster) if group not in juniors))
    theirs = _wished_by(roster, juniors)
    shared = tuple(code for code in _wished_by(roster, seniors) if code in theirs)
    duty = _first(tuple(code for code in shared if roster.duty[code].resource), shared, _codes(roster))
    return Rule("with", Selector(juniors, duty), number=1, other=Selector(seniors))


def _not_on_dates(roster: Roster) -> Rule:
    who = _first(tuple(physician.name for physician in roster.physicians))
    cells = Selector(who, _rota(roster), (roster.timetable.days[0].key,))
    return Rule("at most", cells, number=0, importance=Importance.SHOULD)


def _eve_of_leave(roster: Roster) -> Rule:
    cells = Selector(duties=_rota(roster) or _call(roster))
    return Rule("not after", cells, number=1, other=Selector(duties=(LEAVE,)), importance=Importance.WISH)


def _if_then(roster: Roster) -> Rule:
    shifts = roster.timetable.ordinary_shifts
    first = Selector(duties=_first(_heavy(roster), _codes(roster)), shifts=shifts[:1])
    others = tuple(code for code in roster.duty if code not in first.duties)
    desk = tuple(code for code in _light(roster) if code in others and not roster.duty[code].resource)
    then = Selector(duties=_first(desk, others), shifts=shifts[1:2])
    return Rule("followed by", first, number=0 if shifts[1:] else 1, other=then, importance=Importance.WISH)


READY_MADE = (
    ReadyMade("rest", "Day off after nights", "Nothing on the day after a night", _rest),
    ReadyMade("only", "Only these people", "Only consultants are on call", _only),
    ReadyMade("share", "Share evenly", "Everyone takes their part of the nights", _share),
    ReadyMade(
        "in_a_row",
        "Nights in a row",
        "At most four nights running",
        lambda roster: Rule("in a row", Selector(duties=_nights(roster)), number=4),
    ),
    ReadyMade("weekend", "One person for the weekend", "Whoever is on call takes both days", _weekend),
    ReadyMade("all_day", "All-day list", "The morning and the afternoon go together", _all_day),
    ReadyMade("supervision", "Supervision", "A registrar works only beside a consultant", _supervision),
    ReadyMade("dates", "Not on these dates", "Someone asks not to be on call on some days", _not_on_dates),
    ReadyMade("eve", "No call on the eve of leave", "Leave does not start with a night", _eve_of_leave),
    ReadyMade("if_then", "If this, then that", "Theatre in the morning, then paperwork", _if_then),
)
