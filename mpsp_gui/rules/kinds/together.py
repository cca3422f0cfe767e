"""For each physician and window: (any slot matches) ≤ (every slot matches)."""

from collections.abc import Iterator

from mpsp_gui.roster.rule import Per
from mpsp_gui.rules import phrases
from mpsp_gui.rules.kind import CELLS, Field, Written
from mpsp_gui.rules.limits import Count, Limit, Term


class Together(Written):
    name = "together"
    title = "Whoever does one of these shifts does them all"
    fields = CELLS | {Field.PER: "Within each"}

    def limits(self, facts: tuple[()]) -> Iterator[Limit]:
        duties = self.cells.duties
        for window in self.cells.windows(self.rule.per):
            if window.bit_count() > 1:
                yield Limit((Term(window, duties, 1, Count.ANY), Term(window, duties, -1, Count.ALL)), 0)

    def sentence(self) -> str:
        cells = self.rule.cells
        window = {Per.DAY: "of a day’s", Per.WEEK: "of a week’s", Per.PERIOD: "of the roster’s"}[
            self.rule.per
        ]
        return f"{phrases.who(cells)}: all or none {window} {phrases.what(cells, 'duties')}"

    def idle(self) -> str | None:
        alone = f"There is only one such shift {phrases.per(self.rule.per)}."
        return super().idle() or (None if any(self.limits(())) else alone)
