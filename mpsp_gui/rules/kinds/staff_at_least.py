"""For each selected slot: matches ≥ N."""

from collections.abc import Iterator

from mpsp_gui.rules import phrases
from mpsp_gui.rules.kind import CELLS, Along, Field, Written
from mpsp_gui.rules.limits import Limit, no_fewer_than


class StaffAtLeast(Written):
    name = "staff at least"
    title = "At least so many people on a duty in each shift"
    fields = CELLS | {Field.NUMBER: "At least"}
    along = Along.SLOT
    counts_as_cover = True

    def limits(self, facts: int) -> Iterator[Limit]:
        yield no_fewer_than(self.number, facts, self.cells.duties)

    def sentence(self) -> str:
        cells = self.rule.cells
        return f"{phrases.who(cells)}: always at least {self.number} on {phrases.what(cells)}"

    def idle(self) -> str | None:
        return super().idle() or (self.out_of_reach(self.cells) if self.number else "It asks for nobody.")
