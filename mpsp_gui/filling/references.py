"""Addresses such as B3:D9, and those that a formula mentions."""

import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator

from mpsp_gui.files.sheet import Area

Position = tuple[int, int]
"""A row and a column, from 0."""

_EDGE = 1 << 20
_CELL, _COLUMN, _ROW = r"\$?[A-Z]{1,3}\$?\d+", r"\$?[A-Z]{1,3}", r"\$?\d+"
_REFERENCE = re.compile(
    rf"""(?x) "[^"]*"
    | (?<![\w$]) (?: (?P<sheet>'(?:[^']|'')+'|[\w.]+)! )?
      (?P<cells> {_CELL}(?::{_CELL})? | {_COLUMN}:{_COLUMN} | {_ROW}:{_ROW} ) (?![\w(])"""
)


def area_of(reference: str) -> Area:
    """Of 'B3', 'B3:D9', 'B:D' or '3:9'."""
    ends = reference.upper().replace("$", "").split(":")
    return Area(*_corner(ends[0], 0), *_corner(ends[-1], _EDGE))


def mentioned(formula: str, home: str) -> Iterator[tuple[str, Area]]:
    """The sheets and cells that a formula on the sheet `home` names by their addresses."""
    for found in _REFERENCE.finditer(formula):
        if found["cells"]:
            yield (found["sheet"] or "").strip("'").replace("''", "'") or home, area_of(found["cells"])


class Positions:
    """Tells quickly whether an area holds any of them."""

    def __init__(self, positions: Iterable[Position]) -> None:
        self._columns: dict[int, list[int]] = {}
        for row, column in sorted(positions):
            self._columns.setdefault(row, []).append(column)
        self._rows = list(self._columns)

    def any_in(self, area: Area) -> bool:
        rows = self._rows[bisect_left(self._rows, area.top) : bisect_left(self._rows, area.bottom + 1)]
        lines = map(self._columns.__getitem__, rows)
        return any(bisect_left(line, area.left) < bisect_left(line, area.right + 1) for line in lines)


def _corner(text: str, missing: int) -> Position:
    letters = text.rstrip("0123456789")
    column = 0
    for letter in letters:
        column = 26 * column + ord(letter) - ord("A") + 1
    digits = text.removeprefix(letters)
    return int(digits) - 1 if digits else missing, column - 1 if letters else missing
