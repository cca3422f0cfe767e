"""The paper's rest rule: no two different heavy duties in neighbouring slots."""

from collections.abc import Iterator

from mpsp_gui.roster.model import Cell
from mpsp_gui.roster.timetable import Day
from mpsp_gui.rules.findings import Finding
from mpsp_gui.rules.kind import BuiltIn
from mpsp_gui.rules.limits import Limit, Term, no_more_than


class Rest(BuiltIn):
    name = "rest"
    obstacle = "the rest rule"

    def facts(self, line: int) -> str | None:
        """The heavy duty that ended the day before the roster, or else an empty text."""
        roster, timetable = self.roster, self.roster.timetable
        if not roster.model.rest_rule or not timetable.ordinary:
            return None
        eve = Day(timetable.days[0].ordinal - 1), timetable.shift_of(timetable.ordinary[-1]).name
        last = (worked.duty for worked in roster.physicians[line].recent if (worked.day, worked.shift) == eve)
        return next((code for code in last if roster.duty[code].heavy), "")

    def limits(self, facts: str) -> Iterator[Limit]:
        heavy = [duty.code for duty in self.roster.duties if duty.heavy]
        if facts and len(heavy) > 1:
            yield no_more_than(0, 1 << self.roster.timetable.ordinary[0], frozenset(heavy) - {facts}, facts)
        clashes = [(frozenset([code]), frozenset(heavy) - {code}) for code in heavy if len(heavy) > 1]
        for first, second in self.roster.timetable.neighbours:
            for duty, others in clashes:
                yield Limit((Term(1 << first, duty), Term(1 << second, others)), 1)

    def sentence(self) -> str:
        return "No two different heavy duties in a row"

    def message(self, finding: Finding) -> str:
        held = [self.holding((cell,)) for cell in finding.cells]
        first, second = [self._before(finding), *held][-2:]
        return (
            f"{self.roster.physicians[finding.line].name} has {first} and then {second}: "
            "the rest rule forbids two different heavy duties in a row."
        )

    def objection(self, finding: Finding, cell: Cell) -> str:
        if finding.limit.about:
            return (
                f"The rest rule forbids {self.holding(finding.cells)} straight after {self._before(finding)}."
            )
        first, second = finding.cells
        this, side, other = (second, "after", first) if cell == second else (first, "before", second)
        pinned = ", which is pinned" if self.roster.physicians[other[0]].pins[other[1]] else ""
        neighbour = f"straight {side} {self.holding((other,))}{pinned}"
        return f"The rest rule forbids {self.holding((this,))} {neighbour}."

    def _before(self, finding: Finding) -> str:
        return f"{finding.limit.about} at the end of the day before this roster"
