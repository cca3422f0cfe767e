"""CSV and its relatives, in any usual encoding and with any usual separator."""

import codecs
import csv
import io
import re
from collections import Counter
from dataclasses import replace
from itertools import islice
from pathlib import Path

from mpsp_gui.files.limits import MOST_ROWS
from mpsp_gui.files.sheet import Sheet, Value, build_sheet, check_extent, plain
from mpsp_gui.roster.errors import UserError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_CODE_PAGES = (
    *(f"cp{number}" for number in (1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 932, 949, 950, 850)),
    *("gb18030", "mac_roman"),
)
_NOT_WESTERN = r"[^\x00-\x7f]{4}|\ufffd|[³¹¥¾¼ˆ‡†ƒ]|£[a-z]|[a-z][ŽŠŸ]"
"""What other code pages look like in the western one: runs of accents, or symbols inside names."""
_SEPARATORS = "\t;,|"


def read_delimited(path: Path) -> Sheet:
    _check_length(path)
    text, guessed = decode(path.read_bytes())
    text = text.rstrip("\x1a\0")
    if declared := re.match(r'(?i)"?sep=(.)"?[ \t;,]*(\r\n?|\n)', text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max(_SEPARATORS, key=lambda each: _regularity(text[:100_000], each))
    sheet = build_sheet(path.stem, _rows(path.stem, text, separator))
    if not guessed:
        return sheet
    example = next(word for word in re.findall(r"[^\s,;|\"]+|\s", text) if not word.isascii())
    note = (
        f"{path.name} does not say how its letters are stored, and was read as {guessed}. "
        f"If “{example}” is misspelt, save the file as “CSV UTF-8” and import it again."
    )
    return replace(sheet, notes=(note,))


def decode(data: bytes) -> tuple[str, str | None]:
    """The text, and the name of its encoding if that had to be guessed."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding).lstrip("\ufeff"), None
    head = data[:4096]
    if head.count(0) > len(head) / 5:
        return data.decode("utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"), None
    try:
        return data.decode(), None
    except UnicodeDecodeError:
        encoding = _code_page(data)
        return data.decode(encoding, "replace"), encoding.replace("cp125", "Windows-125")


def _code_page(data: bytes) -> str:
    sample = b" ".join(
        islice((word for word in re.split(rb"[\s,;]", data[:2_000_000]) if not word.isascii()), 2000)
    )
    # On a few accented names, detection by statistics is wrong more often than this plain test.
    western = sample.decode("cp1252", "replace")
    if not re.search(_NOT_WESTERN, western):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=list(_CODE_PAGES)).best()
    return best.encoding if best else "cp1252"


def _check_length(path: Path) -> None:
    with path.open("rb") as file:
        lines = sum(chunk.count(b"\n") for chunk in iter(lambda: file.read(1 << 20), b""))
    if lines > MOST_ROWS:
        raise UserError(f"it has {lines:,} lines, and the limit is {MOST_ROWS:,}.")


def _regularity(text: str, separator: str) -> int:
    """How many rows this separator splits into one and the same number of cells."""
    try:
        rows = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
        widths = Counter(len(row) for row in rows if len(row) > 1)
    except csv.Error:
        return 0
    # Rows may be ragged, and names such as "Ash, B" are regular too: so more cells count for more.
    return max(widths.values(), default=0) * 4 + sum(min(w, 8) * count for w, count in widths.items())


def _rows(name: str, text: str, separator: str) -> dict[int, list[Value]]:
    rows: dict[int, list[Value]] = {}
    width = 0
    ending = "\n\0end"
    reader = csv.reader(io.StringIO(text + ending, newline=""), delimiter=separator, skipinitialspace=True)
    try:
        for index, row in enumerate(reader):
            width = max(width, len(row))
            check_extent(name, index + 1, width)
            rows[index] = list(map(_cell, row))
    except csv.Error as error:
        raise UserError(
            f"line {reader.line_num} has an unclosed quotation mark or an endless cell."
        ) from error
    # The added last line stands alone unless an open quotation mark has swallowed it.
    if rows.pop(len(rows) - 1) != [ending[1:]]:
        raise UserError(f"row {len(rows) + 1} opens a quotation mark that is never closed. Was it cut off?")
    return rows


def _cell(text: str) -> Value:
    """Without the two guards that keep text from being taken for a number or a formula."""
    if text.startswith('="') and text.endswith('"'):
        return plain(text[2:-1])
    return plain(text[1:] if text.startswith(("'=", "'+", "'-", "'@")) else text)
