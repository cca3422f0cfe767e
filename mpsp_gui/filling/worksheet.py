"""Changing the values of cells in one worksheet's XML."""

import html
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property, partial
from itertools import product
from typing import TypeVar

from mpsp_gui.files.sheet import Area, address
from mpsp_gui.files.text_cells import escaped
from mpsp_gui.filling.markup import Element, Splice, elements, new_element, splice
from mpsp_gui.filling.references import Position, Positions, area_of, mentioned
from mpsp_gui.roster.errors import UserError

Written = str | int | float | None
"""What a cell may be given."""

_Change = TypeVar("_Change")


class Worksheet:
    def __init__(self, name: str, xml: bytes) -> None:
        self._name, self._xml = name, xml
        data = next(elements(xml, "sheetData"), None)
        if data is None:
            raise UserError("it is stored in an unusual way. Save it again from Excel, and use that copy.")
        self._data = data

    @cached_property
    def formulas(self) -> set[Position]:
        """The cells that hold a formula, or a part of an array formula's result."""
        found = set()
        for position, _, formula in self._formula_cells:
            found.add(position)
            if formula.get("t") in ("array", "dataTable") and (reach := formula.get("ref")):
                top, left, bottom, right = area_of(reach)
                found.update(product(range(top, bottom + 1), range(left, right + 1)))
        return found

    @property
    def merged(self) -> list[Area]:
        return [area_of(each.get("ref") or "A1") for each in elements(self._xml, "mergeCell", self._data.end)]

    def resting_on(self, changed: Mapping[str, Positions]) -> dict[Position, Element]:
        """The cells whose formulas name any of these, given by their sheet, or name such a cell in turn."""
        waiting, found = self._formula_inputs(), dict[Position, Element]()
        while True:
            reached = {
                position: cell
                for position, (cell, inputs) in waiting.items()
                if any(sheet in changed and changed[sheet].any_in(area) for sheet, area in inputs)
            }
            if not reached:
                return found
            found |= reached
            waiting = {position: each for position, each in waiting.items() if position not in reached}
            changed = {self._name: Positions(reached)}

    def without_results(self, changed: Mapping[str, Positions]) -> "Worksheet":
        """LibreOffice ignores a request to work all formulas out again, but does those with no result."""
        results = (result for cell in self.resting_on(changed).values() for result in cell.children("v"))
        return Worksheet(
            self._name, splice(self._xml, sorted((each.start, each.end, b"") for each in results))
        )

    def with_values(self, values: Mapping[Position, Written]) -> bytes:
        """Text goes into the cell itself, so that the workbook's shared texts stay as they are."""
        by_row: dict[int, dict[int, Written]] = {}
        for (row, column), value in values.items():
            by_row.setdefault(row, {})[column] = value
        data = _merged(self._data, self._rows(), by_row, self._row)
        return splice(self._xml, [*self._widened(values), (self._data.start, self._data.end, data)])

    @cached_property
    def _formula_cells(self) -> list[tuple[Position, Element, Element]]:
        lines = ((row, line) for row, line in self._rows() if any(line.children("f")))
        cells = (((row, column), cell) for row, line in lines for column, cell in _cells(line))
        return [(position, cell, formula) for position, cell in cells for formula in cell.children("f")]

    def _formula_inputs(self) -> dict[Position, tuple[Element, list[tuple[str, Area]]]]:
        found = {}
        shared: dict[str | None, list[tuple[str, Area]]] = {}
        for position, cell, formula in self._formula_cells:
            if formula.text:
                # A shared formula is written once, and stands for its copies below and to the right.
                copies = area_of(formula.get("ref") or "A1")
                down, across = copies.bottom - copies.top, copies.right - copies.left
                shared[formula.get("si")] = [
                    (sheet, area._replace(bottom=area.bottom + down, right=area.right + across))
                    for sheet, area in mentioned(formula.text, self._name)
                ]
            found[position] = cell, shared.get(formula.get("si"), [])
        return found

    def _rows(self) -> Iterator[tuple[int, Element]]:
        return _numbered(self._data.children("row"), lambda number: int(float(number)) - 1)

    def _row(self, row: int, old: Element | None, values: Mapping[int, Written]) -> bytes:
        line = old or next(elements(new_element(self._data.prefix, "row", r=str(row + 1)), "row"))
        style = line.get("s") if line.get("customFormat") in ("1", "true") else None
        return _merged(line, _cells(line), values, partial(self._cell, row, style))

    def _cell(
        self, row: int, row_style: str | None, column: int, old: Element | None, value: Written
    ) -> bytes:
        tag = partial(new_element, self._data.prefix)
        kind, content = None, b""
        if isinstance(value, str):
            text = html.escape(escaped(value), quote=False).encode()
            kind, content = "inlineStr", tag("is", tag("t", text, **{"xml:space": "preserve"}))
        elif value is not None:
            content = tag("v", repr(value).encode())
        if old:
            return old.rewritten(content, t=kind, cm=None, vm=None)
        # A cell that is not stored shows its row's or column's style, and a stored one only its own.
        style = row_style or self._column_style(column)
        return tag("c", content, r=address(row, column), s=style, t=kind)

    def _column_style(self, column: int) -> str | None:
        for each in elements(self._xml, "col", 0, self._data.start):
            if int(each.get("min") or 0) <= column + 1 <= int(each.get("max") or 0):
                return each.get("style")
        return None

    def _widened(self, places: Iterable[Position]) -> Iterator[Splice]:
        """Some readers go no further than the extent that a sheet declares."""
        for extent in elements(self._xml, "dimension", 0, self._data.start):
            old = area_of(extent.get("ref") or "A1")
            rows, columns = zip(old[:2], old[2:], *places, strict=True)
            new = Area(min(rows), min(columns), max(rows), max(columns))
            if new != old:
                yield (
                    extent.start,
                    extent.end,
                    extent.rewritten(ref=f"{address(*new[:2])}:{address(*new[2:])}"),
                )


def _merged(
    parent: Element,
    children: Iterable[tuple[int, Element]],
    changes: Mapping[int, _Change],
    write: Callable[[int, Element | None, _Change], bytes],
) -> bytes:
    """The parent with each change written over the child of its number, or put where that one is missing."""
    waiting = sorted(changes, reverse=True)
    splices: list[Splice] = []
    last = None
    for number, child in children:
        while waiting and waiting[-1] <= number:
            at = waiting.pop()
            old = child if at == number else None
            splices.append((child.start, child.end if old else child.start, write(at, old, changes[at])))
        last = child
    rest = b"".join(write(at, None, changes[at]) for at in reversed(waiting))
    return parent.spliced([*splices, (last.end, last.end, rest)]) if last else parent.rewritten(rest)


def _cells(line: Element) -> Iterator[tuple[int, Element]]:
    return _numbered(line.children("c"), lambda cell: area_of(cell).left)


def _numbered(children: Iterable[Element], index: Callable[[str], int]) -> Iterator[tuple[int, Element]]:
    """A row or cell that does not say where it is follows the one before."""
    at = -1
    for child in children:
        at = index(given) if (given := child.get("r")) else at + 1
        yield at, child
