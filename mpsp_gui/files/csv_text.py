"""Writing CSV so that text stays text when a spreadsheet opens it."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from mpsp_gui.files.day_names import month_of

_FORMULA = re.compile(r"[=+\-@]|#[a-z/0_]+[!?]?$")
_TRUTHS = frozenset({"true", "false", "wahr", "falsch", "vrai", "faux", "verdadero", "falso", "vero"})
_IN_A_NUMBER = re.compile(r"(?<=[\d.])(e(?=[-+]?\d)|t(?=\d)|\s*[ap]\.?m?\.?\s*$|st\b|nd\b|rd\b|th\b)")
"""The letters of 1E5, 2027-03-01T08:00, 7 pm and 1st."""
_WORD = re.compile(r"[^\W\d_]+")


def csv_bytes(rows: Iterable[Iterable[object]]) -> bytes:
    """As Excel reads it best. Text that it would take for anything else gets an apostrophe first."""
    text = io.StringIO()
    csv.writer(text).writerows(
        [f"'{cell}" if isinstance(cell, str) and needs_apostrophe(cell) else cell for cell in row]
        for row in rows
    )
    return text.getvalue().encode("utf-8-sig", "replace")


def without_apostrophe(text: str) -> str:
    """A cell as it was before `csv_bytes` wrote it."""
    return text[1:] if text.startswith("'") and needs_apostrophe(text[1:]) else text


@lru_cache(maxsize=4096)
def needs_apostrophe(text: str) -> bool:
    """Whether it could pass for a formula, an error, a truth value, a number, a time or a date."""
    bare = unicodedata.normalize("NFKC", text).lstrip("'").strip().casefold()
    if _FORMULA.match(bare) or bare in _TRUTHS:
        return True
    words = _WORD.findall(_IN_A_NUMBER.sub(" ", bare))
    has_digit = any(letter.isdigit() for letter in bare)
    return has_digit and len(words) <= 1 and all(len(word) > 2 and month_of(word) for word in words)
