"""An Excel workbook as the zip archive that it is. Loading and saving it with a library would lose parts."""

import io
import posixpath
import zipfile
from collections.abc import Mapping
from urllib.parse import unquote

from mpsp_gui.files.kinds import DAMAGED
from mpsp_gui.filling.markup import elements, new_element, splice
from mpsp_gui.filling.references import Position, Positions
from mpsp_gui.filling.worksheet import Worksheet, Written
from mpsp_gui.roster.errors import UserError

Values = Mapping[str, Mapping[Position, Written]]
"""By the name of their sheet."""

_BEFORE_CALCULATION = ("sheets", "functionGroups", "externalReferences", "definedNames")
"""The elements that the schema puts just before `calcPr`."""


class Package:
    def __init__(self, data: bytes) -> None:
        self._archive = zipfile.ZipFile(io.BytesIO(data))
        self._names = {name.replace("\\", "/").lower(): name for name in self._archive.namelist()}
        self._book = next(
            (part for kind, part in self._links("").values() if kind.endswith("/officeDocument")),
            "xl/workbook.xml",
        )
        links = self._links(self._book)
        self._parts = {
            sheet.get("name") or "": links[link][1]
            for sheet in elements(self._read(self._book), "sheet")
            if (link := sheet.get("id")) in links and links[link][0].endswith("/worksheet")
        }
        self._sheets: dict[str, Worksheet] = {}

    def sheet(self, name: str) -> Worksheet:
        if name not in self._sheets:
            self._sheets[name] = Worksheet(name, self._read(self._parts.get(name, "")))
        return self._sheets[name]

    def outdated_by(self, values: Values) -> list[str]:
        """The other sheets whose formulas name these cells. They keep their old results until worked out."""
        changed = _positions(values)
        others = (name for name in self._parts if name not in changed)
        return [name for name in others if self.sheet(name).resting_on(changed)]

    def with_values(self, values: Values) -> bytes:
        """A copy with these cells changed, whose formulas are worked out again on opening."""
        changed = _positions(values)
        new = {
            self._parts[name]: self.sheet(name).without_results(changed).with_values(values[name])
            for name in changed
        }
        if new:
            new[self._book] = _recalculating(self._read(self._book))
        stored = {self._names[part.lower()]: data for part, data in new.items()}
        copy = io.BytesIO()
        with zipfile.ZipFile(copy, "w") as archive:
            for old in self._archive.infolist():
                entry = zipfile.ZipInfo(old.filename, old.date_time)
                entry.compress_type, entry.external_attr = old.compress_type, old.external_attr
                archive.writestr(entry, stored.get(old.filename) or self._archive.read(old))
        return copy.getvalue()

    def _read(self, part: str) -> bytes:
        if part.lower() not in self._names:
            raise UserError(DAMAGED)
        return self._archive.read(self._names[part.lower()])

    def _links(self, part: str) -> dict[str | None, tuple[str, str]]:
        """The kind and the name of each part that this one refers to, by the link's id."""
        folder, name = posixpath.split(part)
        links = {}
        for link in elements(self._read(posixpath.join(folder, "_rels", f"{name}.rels")), "Relationship"):
            target = posixpath.join("/", folder, unquote(link.get("Target") or ""))
            links[link.get("Id")] = link.get("Type") or "", posixpath.normpath(target).lstrip("/")
        return links


def _positions(values: Values) -> dict[str, Positions]:
    return {name: Positions(cells) for name, cells in values.items() if cells}


def _recalculating(book: bytes) -> bytes:
    for old in elements(book, "calcPr"):
        if old.get("fullCalcOnLoad") in ("1", "true"):
            return book
        return splice(book, [(old.start, old.end, old.rewritten(fullCalcOnLoad="1"))])
    last = [each for name in _BEFORE_CALCULATION for each in elements(book, name)][-1]
    return splice(book, [(last.end, last.end, new_element(last.prefix, "calcPr", fullCalcOnLoad="1"))])
