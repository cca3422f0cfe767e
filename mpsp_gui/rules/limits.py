"""The linear limits that rules put on cells. The checker adds them up, and the solver makes each a row.

A limit lies along one *line* of the grid: a physician's row, whose places are slots, or a slot's column,
whose places are physicians. A set of places is a whole number with one bit for each.
"""

from collections.abc import Iterable, Iterator, Mapping
from enum import Enum, auto
from typing import NamedTuple

ON_LEAVE, AWAY = "\0leave", "\0away"
"""A line holds these like duties. No schedule changes them."""


def places(numbers: Iterable[int]) -> int:
    mask = 0
    for number in numbers:
        mask |= 1 << number
    return mask


def each_place(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


class Count(Enum):
    EACH = auto()
    """The number of matches."""
    ANY = auto()
    """1 if any place matches."""
    ALL = auto()
    """1 if every place matches."""


class Term(NamedTuple):
    """A *match* is one of these places that holds one of these duties."""

    places: int
    duties: frozenset[str]
    weight: int = 1
    counted: Count = Count.EACH
    blamed: bool = True
    """Whether its cells are shown when the limit is exceeded."""


class Limit(NamedTuple):
    """The weighted sum of the terms is at most `most`. Each unit beyond that is a breach."""

    terms: tuple[Term, ...]
    most: int
    about: str = ""
    """The duty or resource in question, for messages."""
    growing: bool = False
    """An excess of d counts d(d+1)/2."""

    def breaches(self, excess: int) -> int:
        return excess * (excess + 1) // 2 if self.growing else excess


def no_more_than(most: int, where: int, duties: frozenset[str], about: str = "") -> Limit:
    return Limit((Term(where, duties),), most, about)


def no_fewer_than(fewest: int, where: int, duties: frozenset[str], about: str = "") -> Limit:
    return Limit((Term(where, duties, -1),), -fewest, about)


class Line:
    """What a row or a column of the schedule holds: the places of each duty."""

    def __init__(self, held: Mapping[str, int]) -> None:
        self.held = held
        self._matches: dict[frozenset[str], int] = {}

    def matches(self, duties: frozenset[str]) -> int:
        mask = self._matches.get(duties)
        if mask is None:
            mask = 0
            for code, where in self.held.items():
                if code in duties:
                    mask |= where
            self._matches[duties] = mask
        return mask

    def present(self) -> "Line":
        """Without any duty that stands where its physician is away."""
        away, marks = self.held.get(AWAY, 0), (AWAY, ON_LEAVE)
        if not away or not any(where & away for code, where in self.held.items() if code not in marks):
            return self
        return Line({code: where if code in marks else where & ~away for code, where in self.held.items()})

    def differences(self, other: "Line") -> dict[str, int]:
        """For each duty, the places that hold it in only one of the two."""
        held, others = self.held, other.held
        return {code: diff for code in {*held, *others} if (diff := held.get(code, 0) ^ others.get(code, 0))}

    def excess(self, limit: Limit) -> int:
        total = -limit.most
        for where, duties, weight, counted, _ in limit.terms:
            if matches := self.matches(duties) & where:
                if counted is Count.EACH:
                    total += weight * matches.bit_count()
                elif counted is Count.ANY or matches == where:
                    total += weight
        return total
