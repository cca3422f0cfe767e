"""For each selected slot with later Other slots exactly N days on: match ≤ their Other duties."""

from collections.abc import Iterator
from typing import ClassVar

from mpsp_gui.rules import phrases
from mpsp_gui.rules.findings import Finding
from mpsp_gui.rules.kind import CELLS, Field, Written
from mpsp_gui.rules.limits import Limit, Term, places


class FollowedBy(Written):
    name = "followed by"
    title = "If this duty, then that one"
    fields = CELLS | {
        Field.DUTY: "If",
        Field.NUMBER: "So many days later",
        Field.OTHER_DUTY: "Then",
        Field.OTHER_DAYS: "On days",
        Field.OTHER_SHIFTS: "In shifts",
    }
    when_empty: ClassVar = {Field.NUMBER: "0: later that day"}

    def facts(self, line: int) -> int | None:
        physician = self.roster.physicians[line]
        return self.days_back(physician) if self.cells.includes(physician) else None

    def limits(self, facts: int) -> Iterator[Limit]:
        for day, slots in self.cells.days_since(facts).items():
            others = self.other.days.get(day + self.number, ())
            for slot in slots:
                if later := places(each for each in others if self.number or each > slot):
                    yield Limit((Term(1 << slot, self.cells.duties), Term(later, self.other.duties, -1)), 0)

    def sentence(self) -> str:
        cells, other = self.rule.cells, self.rule.other
        gap = {0: "later that day", 1: "the next day"}.get(self.number, f"{self.number} days later")
        then = phrases.what(other, "a duty")
        return f"{phrases.who(cells)}: {phrases.what(cells)} is followed {gap} by {then}"

    def lack(self, finding: Finding) -> str:
        then = phrases.either(map(self.when, self.unfilled(finding)))
        return f" but no {phrases.duties(self.rule.other, 'duty')} on {then}"

    def idle(self) -> str | None:
        none = None if any(self.limits(0)) else "It does nothing, as no such shift comes that long after."
        return super().idle() or none or self.out_of_reach(self.other)
