"""Several names in one cell. Semicolons part them, and quotation marks keep a name whole."""

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

from mpsp_gui.files.sheet import text_of

_ITEM = re.compile(r'\s*(?:"(?P<quoted>(?:[^"]|"")*)"[^\S\n]*(?=[;\n]|$)|(?P<bare>[^;\n]+))')
_COMMA = re.compile(r"([,，、]|\s(?:and|or|&|\+)\s|[/|])")
_MOST_PARTS_OF_A_NAME = 6


class Item(NamedTuple):
    text: str
    quoted: bool = False


def joined(names: Iterable[str]) -> str:
    return "; ".join(
        '"{}"'.format(name.replace('"', '""')) if re.search(r'^\s*"|^[-–—]$|[;；,\n]', name) else name
        for name in names
    )


def split(text: str) -> list[Item]:
    if '"' not in text:
        text = text.replace("；", ";")
    items = (
        Item(text_of(found["bare"])) if found["bare"] else Item(found["quoted"].replace('""', '"'), True)
        for found in _ITEM.finditer(text)
    )
    return [item for item in items if item.text]


def at_commas(text: str, is_known: Callable[[str], object]) -> list[str]:
    """The names in a list typed with commas. A known name keeps its own: “Roe, A., Poe, B.” is two."""
    parts = _COMMA.split(text)
    names, start = [], 0
    while start < len(parts):
        ends = range(min(len(parts), start + 2 * _MOST_PARTS_OF_A_NAME - 1), start, -2)
        end = next((end for end in ends if is_known("".join(parts[start:end]).strip())), start + 1)
        names.append("".join(parts[start:end]).strip())
        start = end + 1
    return [name for name in names if name]
