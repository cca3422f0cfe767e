"""A department's own rule, as a value. `mpsp_gui.rules` says what each kind means."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

WEEKDAY, WEEKEND, HOLIDAY = "weekday", "weekend", "holiday"
"""Words for `Selector.days`, beside 'Mon' to 'Sun' and ISO dates."""

LEAVE = "leave"
"""In the duties of `Rule.other` alone: a slot on leave."""

NOTHING = "(none)"
"""Matches nothing. It stands in a list whose last item was removed, since an empty list matches all."""

MOST_RULES = 2_000


class Importance(StrEnum):
    MUST = "must"
    SHOULD = "should"
    WISH = "wish"


class Per(StrEnum):
    DAY = "day"
    WEEK = "week"
    PERIOD = "period"


@dataclass(frozen=True)
class Selector:
    """Picks cells. Any item of a list matches, and an empty list matches all. Names are the roster's own."""

    who: tuple[str, ...] = ()
    """Physicians and groups."""
    duties: tuple[str, ...] = ()
    days: tuple[str, ...] = ()
    shifts: tuple[str, ...] = ()


@dataclass(frozen=True)
class Rule:
    kind: str
    cells: Selector = Selector()
    number: int | None = None
    per: Per = Per.PERIOD
    other: Selector = Selector()
    importance: Importance = Importance.MUST
    weight: int = 1
    note: str = ""
    enabled: bool = True
    balances: Mapping[str, float] = field(default_factory=dict)
    """For `share`: by physician's name, how far earlier periods left them above their part."""
    row: int | None = field(default=None, compare=False)
    """Its row on the Rules sheet that it was read from."""
