"""Each block's cheapest legal week at given prices, by a dynamic program run on many blocks at once.

A state is how often each option has been taken so far, the kind of heavy duty in the slot before and,
under a cap on loss, how many more wishes may be missed.
"""

from dataclasses import dataclass

import numpy as np

from mpsp_gui.solve.arrays import EPSILON, Floats, Ints
from mpsp_gui.solve.weeks.possible_weeks import PossibleWeeks

_BATCH_STATES = 20_000
"""About what stays in the processor's cache."""


@dataclass(frozen=True)
class Candidates:
    """Legal weeks, each with the block that it is for."""

    blocks: Ints
    plans: Ints

    def __len__(self) -> int:
        return len(self.blocks)

    def __getitem__(self, which: np.ndarray | slice) -> "Candidates":
        return Candidates(self.blocks[which], self.plans[which])

    def as_plan(self) -> Ints:
        """Given one week for each block."""
        return self.plans[np.argsort(self.blocks)]

    @staticmethod
    def of_plan(plan: Ints) -> "Candidates":
        return Candidates(np.arange(len(plan)), plan)

    @staticmethod
    def joined(parts: "list[Candidates]") -> "Candidates":
        return Candidates(np.concatenate([p.blocks for p in parts]), np.concatenate([p.plans for p in parts]))


def state_counts(possible: PossibleWeeks, loss_cap: int | None) -> Floats:
    """By block. In floating point, since it may be astronomic."""
    counts: Floats = (possible.owed.clip(max=possible.length) + 1.0).prod(axis=1) * _width(loss_cap)
    return counts


def _width(loss_cap: int | None) -> int:
    # One state for each number of misses left, and one for having missed too many.
    return 1 if loss_cap is None else loss_cap + 2


class Pricer:
    def __init__(
        self, possible: PossibleWeeks, loss_cap: int | None = None, blocks: Ints | None = None
    ) -> None:
        self.blocks = np.arange(possible.block_count) if blocks is None else blocks
        batch = state_counts(possible, loss_cap)[self.blocks].cumsum() // _BATCH_STATES
        parts = np.split(self.blocks, np.flatnonzero(np.diff(batch)) + 1)
        self._batches = [_Batch(possible, part, loss_cap) for part in parts]

    def cheapest(self, cost: Floats) -> tuple[Floats, Candidates]:
        """Each block's least cost, infinite if the cap leaves it no week, and a week that has it."""
        values, plans = zip(*(batch.cheapest(cost) for batch in self._batches), strict=True)
        return np.concatenate(values), Candidates(self.blocks, np.concatenate(plans))

    def some_cheapest(self, cost: Floats, each: int) -> Candidates:
        """Up to `each` of the weeks that tie for a block's least cost."""
        return Candidates.joined([batch.near_cheapest(cost, 0, each=each) for batch in self._batches])

    def all_within(self, cost: Floats, margin: float, most: int) -> Candidates | None:
        """The weeks within `margin` of their block's cheapest; None if there are more than `most` in all."""
        parts = []
        for batch in self._batches:
            parts.append(batch.near_cheapest(cost, margin, most=most))
            if not parts[-1]:
                return None
            most -= len(parts[-1])
        return Candidates.joined(parts)


class _Batch:
    """Its blocks' states lie end to end. Tables hold the least cost of the slots still to come."""

    def __init__(self, possible: PossibleWeeks, blocks: Ints, loss_cap: int | None) -> None:
        self._blocks, self._kind = blocks, possible.kind
        self._barred = np.where(possible.allowed[blocks], 0, np.inf)
        self._missed = None if loss_cap is None else possible.missed[blocks].transpose(1, 2, 0).copy()
        self._follows = possible.follows[blocks].T
        kinds = np.arange(possible.kind.max() + 1)[:, None]
        self._clash = np.where((kinds > 0) & (possible.kind > 0) & (kinds != possible.kind), np.inf, 0)
        self._light = int((possible.kind == 0).sum())

        width, owed = _width(loss_cap), possible.owed[blocks].T
        radix = owed.clip(max=possible.length) + 1
        stride = width * radix.cumprod(axis=0) // radix
        self._sizes = stride[-1] * radix[-1]
        starts = self._sizes.cumsum() - self._sizes
        self._roots = starts + width - 1
        self._count = count = int(self._sizes.sum())
        state = np.arange(count)
        within, stride, radix = state - self._spread(starts), self._spread(stride), self._spread(radix)
        taken = within // stride % radix
        open_ = taken + 1 < radix
        open_[0], stride[0] = True, 0
        self._at_end = np.zeros(count)
        if loss_cap is not None:
            misses_left = within % width - 1
            open_ &= misses_left >= 0
            spare_lost = (self._spread(owed) - taken)[possible.spare].sum(axis=0)
            self._at_end[misses_left < spare_lost] = np.inf
        # Each row of a table ends in two infinite cells, where closed options lead.
        self._next: Ints = np.where(open_, state + stride, count + 1) + possible.kind[:, None] * (count + 2)

    def _spread(self, by_block: np.ndarray) -> np.ndarray:
        return by_block.repeat(self._sizes, axis=-1)

    def _tables(self, cost: Floats) -> Floats:
        slots, count, light, kinds = len(cost), self._count, self._light, len(self._clash)
        tables = np.empty((slots + 1, kinds, count + 2))
        tables[:, :, count:] = np.inf
        tables[slots, :, :count] = self._at_end
        for slot in reversed(range(slots)):
            leads = self._next if self._missed is None else self._next - self._spread(self._missed[slot])
            by_option = tables[slot + 1].take(leads, mode="clip")
            by_option += self._spread(cost[slot])
            table = tables[slot, :, :count]
            table[0] = by_option[0] if light == 1 else by_option[:light].min(axis=0)
            np.minimum(table[0], by_option[light : light + kinds - 1], out=table[1:])
            if len(spare := by_option[light + kinds - 1 :]):
                np.minimum(table[1 : 1 + len(spare)], spare, out=table[1 : 1 + len(spare)])
            if kinds > 1:
                table[1:].min(axis=0, out=table[0])
                if slot and not self._follows[slot].all():
                    np.copyto(table[1:], table[0], where=self._spread(~self._follows[slot]))
        return tables

    def _own(self, cost: Floats) -> Floats:
        """By slot, option and block."""
        return (cost[self._blocks] + self._barred).transpose(1, 2, 0).copy()

    def _steps(self, slot: int, cost: Floats, block: Ints, position: Ints) -> tuple[Floats, Ints]:
        """The cost of each option from these positions in a table, and the position that it leads to."""
        kind, state = np.divmod(position, self._count + 2)
        leads = self._next.take(state, axis=1, mode="clip")
        if self._missed is not None:
            leads -= self._missed[slot][:, block]
        return cost[slot][:, block] + self._clash[kind * self._follows[slot, block]].T, leads

    def cheapest(self, cost: Floats) -> tuple[Floats, Ints]:
        cost = self._own(cost)
        tables, position, block = self._tables(cost), self._roots, np.arange(len(self._blocks))
        plans = np.empty((len(block), len(cost)), np.int64)
        for slot in range(len(cost)):
            step, leads = self._steps(slot, cost, block, position)
            plans[:, slot] = option = (step + tables[slot + 1].take(leads)).argmin(axis=0)
            position = leads[option, block]
        return tables[0, 0, self._roots], plans

    def near_cheapest(self, cost: Floats, margin: float, each: int = 2**62, most: int = 2**62) -> Candidates:
        """No weeks at all if there are more than `most`."""
        cost = self._own(cost)
        tables, position, block = self._tables(cost), self._roots, np.arange(len(self._blocks))
        spent = -tables[0, 0, self._roots]
        plans = np.empty((len(block), len(cost)), np.int64)
        for slot in range(len(cost)):
            step, leads = self._steps(slot, cost, block, position)
            step += spent
            regret = step + tables[slot + 1].take(leads)
            parent, option = np.nonzero(margin + EPSILON >= regret.T)
            if len(parent) > most:
                return Candidates.of_plan(plans[:0])
            if len(parent) > each:
                order = np.lexsort((regret[option, parent].round(6), block[parent]))
                owner = block[parent[order]]
                kept = order[np.arange(len(order)) - np.searchsorted(owner, owner) < each]
                parent, option = parent[kept], option[kept]
            block, plans = block[parent], plans[parent]
            plans[:, slot], position, spent = option, leads[option, parent], step[option, parent]
        return Candidates(self._blocks[block], plans)
