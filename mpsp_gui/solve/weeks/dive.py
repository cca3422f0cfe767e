"""A quick way to a plan, with no proof: hold one block after another to a single week."""

import numpy as np

from mpsp_gui.solve.arrays import EPSILON, Flags, Ints
from mpsp_gui.solve.weeks.column_generation import ColumnGeneration

_TRIES_A_STEP = 4
_BLOCKS_KEPT_FREE = 24
"""A dive holds blocks in bulk down to this many, which is enough to make up for its early choices."""


def dive(generation: ColumnGeneration, give_way: bool) -> None:
    """Aim at the problem's bound. Where that slips out of reach, either settle for more or stop."""
    if not generation.problem.settled:
        attempt = _Dive(generation)
        attempt.run(give_way)
        attempt.let_go()


class _Dive:
    def __init__(self, generation: ColumnGeneration) -> None:
        self._problem, self._mix, self._pricer = generation.problem, generation.mix, generation.pricer
        self._held = np.full(self._problem.possible.block_count, -1)
        """By block, the week that it is held to, if any."""

    @property
    def _free(self) -> Flags:
        return self._held < 0

    def run(self, give_way: bool) -> None:
        problem, mix = self._problem, self._mix
        target = problem.bound
        mix.solve()
        while target < problem.value:
            shares = mix.shares()
            whole = np.flatnonzero(shares > 1 - EPSILON)
            if len(whole) == len(self._held):
                problem.offer(mix.weeks[whole].as_plan())
                return
            shares[whole] = 0
            picks = np.argsort(-shares, kind="stable")[:_TRIES_A_STEP]
            picks = picks[(shares[picks] > EPSILON) & self._free[mix.weeks.blocks[picks]]]
            if not self._step(picks, whole, target):
                if not give_way or not len(picks):
                    return
                self._hold(picks[:1], True)
                target += 1
                while target < problem.value and not self._reaches(target):
                    target += target - problem.bound

    def let_go(self) -> None:
        self._hold(self._held[~self._free], False)

    def _step(self, picks: Ints, whole: Ints, target: int) -> bool:
        """Hold one of the picks, if any of them leaves the target in reach."""
        surplus = max(0, int(self._free.sum()) - _BLOCKS_KEPT_FREE) // 4
        bulk = whole[self._free[self._mix.weeks.blocks[whole]]][:surplus]
        tries = [np.append(bulk, picks[:1])] if len(bulk) else []
        for weeks in (*tries, *picks[:, None]):
            self._hold(weeks, True)
            if self._reaches(target):
                return True
            self._hold(weeks, False)
        return False

    def _hold(self, weeks: Ints, held: bool) -> None:
        self._mix.hold(weeks, held)
        self._held[self._mix.weeks.blocks[weeks]] = weeks if held else -1

    def _reaches(self, target: int) -> bool:
        """Whether the free blocks can still bring the mix down to the target."""
        while (level := self._mix.solve()) > target + EPSILON:
            if not self._free.any():
                return False
            self._renew_pricer()
            prices = self._mix.prices()
            least, weeks = self._pricer.cheapest(prices.cost)
            gains = (least - prices.of_blocks[weeks.blocks]).clip(max=0) * self._free[weeks.blocks]
            if level + gains.sum() > target + EPSILON or not self._mix.add(weeks[gains < -EPSILON]):
                return False
        return True

    def _renew_pricer(self) -> None:
        """Building a pricer costs about one pricing, so it is renewed only once it is well out of date."""
        free, priced = np.flatnonzero(self._free), self._pricer.blocks
        if 3 * len(free) < 2 * len(priced) or self._free[priced].sum() < len(free):
            self._pricer = self._pricer.only(free)
