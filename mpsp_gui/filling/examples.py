"""The cells of sheets that were imported, kept as examples by which to read their blank copies.

An empty table says little of its layout, and nothing of its spellings. With an earlier month's entries
pencilled in, it reads as that month did.
"""

import hashlib
import json
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path

from mpsp_gui.files.atomic import write_atomically
from mpsp_gui.files.sheet import Sheet
from mpsp_gui.filling.references import Position
from mpsp_gui.home import home
from mpsp_gui.importer.outcome import Outcome, Place, Role
from mpsp_gui.roster.errors import UserError

_MOST_KEPT = 20
_ALIKE = 0.7


@dataclass(frozen=True)
class _Example:
    name: str
    labels: dict[Position, str]
    """The text round the entries, apart from dates and sums, which a blank copy does not share."""
    entries: dict[Position, str]
    days: list[Position]

    def likeness(self, sheet: Sheet) -> float:
        same = sum(sheet.text(*position) == text for position, text in self.labels.items())
        dated = sum(sheet.value(*position) is not None for position in self.days)
        if not self.labels:
            return float(sheet.name == self.name)
        return min(same / len(self.labels), dated / len(self.days) if self.days else 1)


def keep_example(sheets: Sequence[Sheet], outcome: Outcome) -> None:
    """To be called on an import. It is only a help, so a failure to keep it is no matter."""
    used = {place for cell in outcome.cells if cell.items for place in (cell.place, cell.duty_place)}
    dates = {
        (name, *position)
        for name, (top, left, bottom, right), role in outcome.regions
        if role is Role.DAY
        for position in product(range(top, bottom + 1), range(left, right + 1))
    }
    records = []
    for sheet in (sheet for sheet in sheets if sheet.name in outcome.sheets):
        labels, entries, days = [], [], []
        for row, column in _filled(sheet):
            value = sheet.value(row, column)
            if (sheet.name, row, column) in used:
                entries.append((row, column, str(value)))
            elif (sheet.name, row, column) in dates:
                days.append((row, column))
            elif isinstance(value, str):
                labels.append((row, column, sheet.text(row, column)))
        records.append({"name": sheet.name, "labels": labels, "entries": entries, "days": days})
    key = hashlib.sha256(json.dumps([record["labels"] or record["name"] for record in records]).encode())
    with suppress(OSError, UserError):
        _folder().mkdir(parents=True, exist_ok=True)
        write_atomically(_folder() / f"{key.hexdigest()[:16]}.json", json.dumps(records).encode())
        for old in _files()[_MOST_KEPT:]:
            old.unlink()


def pencilled_in(sheets: Sequence[Sheet]) -> tuple[list[Sheet], frozenset[Place]]:
    """The sheets with an example's entries in each that is a blank copy of it, and where those went."""
    examples, result, places = list(_examples()), [], set[Place]()
    for sheet in sheets:
        example = max(examples, key=lambda each: each.likeness(sheet), default=None)
        entries = _missing(example, sheet) if example and example.likeness(sheet) >= _ALIKE else {}
        result.append(_with_entries(sheet, entries) if entries else sheet)
        places.update(Place(sheet.name, *position) for position in entries)
    return result, frozenset(places)


def _missing(example: _Example, sheet: Sheet) -> dict[Position, str]:
    """None in a sheet that is mostly filled in, nor on the line of a day or a name that has gone."""
    empty = {position: text for position, text in example.entries.items() if sheet.value(*position) is None}
    if 2 * len(empty) < len(example.entries):
        return {}
    then, now = [*example.labels, *example.days], list(_filled(sheet))
    rows, columns = ({each[axis] for each in then} - {each[axis] for each in now} for axis in (0, 1))
    return {
        (row, column): text
        for (row, column), text in empty.items()
        if row not in rows and column not in columns
    }


def _with_entries(sheet: Sheet, entries: dict[Position, str]) -> Sheet:
    height = max(sheet.height, *(row + 1 for row, _ in entries))
    width = max(sheet.width, *(column + 1 for _, column in entries))
    rows = (
        tuple(entries.get((row, column), sheet.value(row, column)) for column in range(width))
        for row in range(height)
    )
    return replace(sheet, rows=tuple(rows))


def _filled(sheet: Sheet) -> Iterator[Position]:
    for row, values in enumerate(sheet.rows):
        yield from ((row, column) for column, value in enumerate(values) if value is not None)


def _folder() -> Path:
    return home() / "imported"


def _files() -> list[Path]:
    """The newest first."""
    return sorted(_folder().glob("*.json"), key=lambda path: -path.stat().st_mtime)


def _examples() -> Iterator[_Example]:
    """A damaged file is as good as none."""
    with suppress(OSError):
        for path in _files():
            with suppress(KeyError, TypeError, ValueError):
                for record in json.loads(path.read_bytes()):
                    labels, entries = (
                        {(int(row), int(column)): str(text) for row, column, text in record[part]}
                        for part in ("labels", "entries")
                    )
                    days = [(int(row), int(column)) for row, column in record["days"]]
                    yield _Example(record["name"], labels, entries, days)
