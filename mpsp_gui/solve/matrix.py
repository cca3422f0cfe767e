"""A sparse matrix, with the few operations that the engines need."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mpsp_gui.solve.arrays import Flags, Floats, Ints


@dataclass(frozen=True)
class Matrix:
    """The row, column and weight of each entry, in the order of the rows."""

    row: Ints
    column: Ints
    weight: Floats
    height: int
    width: int

    @classmethod
    def of_rows(cls, dense: Floats) -> "Matrix":
        row, column = np.nonzero(dense)
        return cls(row, column, dense[row, column], *dense.shape)

    @classmethod
    def of_entries(cls, rows: Sequence[tuple[Ints, Floats]], width: int) -> "Matrix":
        """From the columns and weights of each row, of which there is at least one."""
        columns, weights = zip(*rows, strict=True)
        row = np.repeat(np.arange(len(rows)), list(map(len, columns)))
        return cls(row, np.concatenate(columns), np.concatenate(weights), len(rows), width)

    @cached_property
    def starts(self) -> Ints:
        """Where each row's entries begin, and where the last row's end."""
        return np.searchsorted(self.row, np.arange(self.height + 1))

    def times(self, values: Floats) -> Floats:
        return self.row_sums(self.weight * values[self.column])

    def row_sums(self, entries: Floats) -> Floats:
        return np.bincount(self.row, entries, self.height).astype(np.float64, copy=False)

    def ranges(self, lower: Floats, upper: Floats) -> tuple[Floats, Floats]:
        """The least and the most that each row can add up to."""
        at_lower, at_upper = self.weight * lower[self.column], self.weight * upper[self.column]
        return self.row_sums(np.minimum(at_lower, at_upper)), self.row_sums(np.maximum(at_lower, at_upper))

    def combined(self, multiples: Floats) -> Floats:
        """The sum of these multiples of the rows."""
        sums = np.bincount(self.column, self.weight * multiples[self.row], self.width)
        return sums.astype(np.float64, copy=False)

    def renamed(self, names: Ints, width: int) -> "Matrix":
        """Columns of one name are added up, and those with a negative name are left out."""
        named = names[self.column] >= 0
        keys, entry = np.unique(self.row[named] * width + names[self.column[named]], return_inverse=True)
        weight = np.bincount(entry, self.weight[named], len(keys)).astype(np.float64, copy=False)
        row, column = np.divmod(keys[weight != 0], max(width, 1))
        return Matrix(row, column, weight[weight != 0], self.height, width)

    def transposed(self) -> "Matrix":
        order = np.argsort(self.column, kind="stable")
        return Matrix(self.column[order], self.row[order], self.weight[order], self.width, self.height)

    def only(self, entries: Flags) -> "Matrix":
        return Matrix(self.row[entries], self.column[entries], self.weight[entries], self.height, self.width)

    def part(self, rows: Flags, columns: Flags) -> "Matrix":
        kept = rows[self.row] & columns[self.column]
        row, column = (rows.cumsum() - 1)[self.row[kept]], (columns.cumsum() - 1)[self.column[kept]]
        return Matrix(row, column, self.weight[kept], int(rows.sum()), int(columns.sum()))

    def above(self, other: "Matrix") -> "Matrix":
        return Matrix(
            np.concatenate([self.row, other.row + self.height]),
            np.concatenate([self.column, other.column]),
            np.concatenate([self.weight, other.weight]),
            self.height + other.height,
            self.width,
        )
