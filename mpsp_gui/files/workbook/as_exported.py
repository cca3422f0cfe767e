"""The hidden record of what an export's sheets for people showed, by which edits to them are told."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import groupby

from mpsp_gui.files.sheet import Sheet
from mpsp_gui.views.table import Table

_SHEET, _HEADING, _FOOTER, _ROW = "sheet", "heading", "footer", "row"


def record_rows(master: Table, digests: Mapping[str, str]) -> Iterator[list[str]]:
    yield ["Used to notice what was edited since the export. Please leave it as it is."]
    yield from ([_SHEET, name, digest] for name, digest in digests.items())
    yield [_HEADING, *(f"{column.group} {column.label}" for column in master.columns if column.group)]
    yield from ([_FOOTER, line.label] for line in master.footer)
    slots = [(at, column.week) for at, column in enumerate(master.columns) if column.group]
    weeks = [[at for at, _ in run] for _, run in groupby(slots, lambda slot: slot[1])]
    for line in master.lines:
        shown = ([line.cells[at].text for at in week] for week in weeks)
        yield [_ROW, line.label, *(json.dumps(week, ensure_ascii=False) for week in shown)]


@dataclass
class Record:
    digests: dict[str, str] = field(default_factory=dict)
    headings: list[str] = field(default_factory=list)
    """Of each slot: 'Mon AM'."""
    footers: set[str] = field(default_factory=set)
    rows: dict[str, list[str]] = field(default_factory=dict)
    """Each physician's weeks, as JSON."""

    @classmethod
    def read(cls, sheet: Sheet) -> "Record":
        record = cls()
        for row, values in enumerate(sheet.rows):
            kind, name = sheet.text(row, 0), sheet.text(row, 1)
            if kind == _SHEET:
                record.digests[name] = sheet.text(row, 2)
            elif kind == _HEADING:
                record.headings = [text for at in range(1, sheet.width) if (text := sheet.text(row, at))]
            elif kind == _FOOTER:
                record.footers.add(name)
            elif kind == _ROW:
                record.rows[name] = [str(week) for week in values[2:] if week is not None]
        return record

    def cells(self, name: str) -> list[str] | None:
        """What a physician's row showed, if the record has it whole."""
        try:
            cells = [str(code) for week in self.rows[name] for code in json.loads(week)]
        except (KeyError, ValueError, TypeError, RecursionError):
            return None
        return cells if len(cells) == len(self.headings) else None
