"""A sparse matrix, with the few operations that the engines need."""

from dataclasses import dataclass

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

    @property
    def starts(self) -> Ints:
        """Where each row's entries begin, and where the last row's end."""
        return np.searchsorted(self.row, np.arange(self.height + 1))

    def times(self, values: Floats) -> Floats:
        return self.row_sums(self.weight * values[self.column])

    def row_sums(self, entries: Floats) -> Floats:
        return np.bincount(self.row, entries, self.height).astype(np.float64, copy=False)

    def transposed(self) -> "Matrix":
        order = np.argsort(self.column, kind="stable")
        return Matrix(self.column[order], self.row[order], self.weight[order], self.width, self.height)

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
