"""The limits on a zipped workbook, checked on its bytes: far quicker than parsing it."""

import re
import zipfile
from collections.abc import Iterator
from pathlib import Path

from mpsp_gui.files.kinds import PROTECTED
from mpsp_gui.files.limits import MOST_BYTES, MOST_DEPTH, MOST_PARTS, MOST_PHYSICIANS, MOST_ROWS, too_large
from mpsp_gui.roster.errors import UserError

_LONGEST_TEXT = 4_000_000
_TITLE_ROWS = 100


def check_package(path: Path) -> None:
    with zipfile.ZipFile(path) as archive:
        parts = archive.infolist()
        # zipfile never unpacks more than a part declares, so these sizes can be trusted.
        if (size := sum(part.file_size for part in parts)) > MOST_BYTES:
            raise UserError(too_large(size, " when unpacked"))
        if len(parts) > MOST_PARTS:
            raise UserError(f"it has {len(parts):,} parts, and the limit is {MOST_PARTS:,}.")
        names = archive.namelist()
        if "META-INF/manifest.xml" in names and b"encryption-data" in archive.read("META-INF/manifest.xml"):
            raise UserError(PROTECTED)
        rows = {name: _filled_rows(archive, name) for name in names if name.endswith((".xml", ".rels"))}
        if max(rows.values(), default=0) > MOST_PHYSICIANS + _TITLE_ROWS:
            _check_physicians(archive, rows)


def pieces(archive: zipfile.ZipFile, name: str) -> Iterator[bytes]:
    """A part's XML, a piece at a time, cut between tags."""
    with archive.open(name) as part:
        rest = b""
        while chunk := part.read(1 << 16):
            piece, opening, tail = (rest + chunk).rpartition(b"<")
            rest = opening + tail
            if len(rest) > _LONGEST_TEXT:
                raise UserError("it holds a text far longer than any cell can be.")
            yield piece
        yield rest


def _filled_rows(archive: zipfile.ZipFile, name: str) -> int:
    depth = rows = 0
    for piece in pieces(archive, name):
        level = sum(map(piece.count, (b"/>", b"<?", b"<!")))
        depth += piece.count(b"<") - 2 * piece.count(b"</") - level
        if depth > MOST_DEPTH and b"\0" not in piece:
            raise UserError(f"its content is nested more than {MOST_DEPTH} levels deep.")
        rows += sum(b"</v>" in row or b"</is>" in row for row in piece.split(b"</row>")[:-1])
        if rows > MOST_ROWS:
            raise UserError(f"one of its sheets has more than the limit of {MOST_ROWS:,} rows.")
    return rows


def _check_physicians(archive: zipfile.ZipFile, rows: dict[str, int]) -> None:
    """A list may be long, but the template's first sheet has a row a physician."""
    if not {"xl/workbook.xml", "xl/_rels/workbook.xml.rels"} <= rows.keys():
        return
    sheet = re.search(rb'(?i)<sheet [^>]*name=" *ideal *"[^>]*:id="([^"]+)"', archive.read("xl/workbook.xml"))
    for link in re.findall(rb"<Relationship [^>]*>", archive.read("xl/_rels/workbook.xml.rels")):
        if sheet and b'Id="%s"' % sheet[1] in link and (target := re.search(rb'worksheets/[^"]+', link)):
            count = rows.get(f"xl/{target[0].decode()}", 0)
            if count > MOST_PHYSICIANS + _TITLE_ROWS:
                raise UserError(
                    f"the sheet “Ideal” has about {round(count, -2):,} rows, "
                    f"and the limit is {MOST_PHYSICIANS:,} physicians."
                )
