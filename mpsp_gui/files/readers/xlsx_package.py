"""The parts of an Excel workbook that its sheets share: links, texts, styles and comments."""

import colorsys
import posixpath
import zipfile
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple
from urllib.parse import unquote
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import fromstring, iterparse
from openpyxl.styles.colors import COLOR_INDEX
from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils import coordinate_to_tuple
from openpyxl.utils.escape import unescape

TRUE = ("1", "true")

_THEME_ORDER = ("lt1", "dk1", "lt2", "dk2", *(f"accent{n}" for n in range(1, 7)), "hlink", "folHlink")
_LOCAL_DATE_FORMATS = {*range(27, 37), *range(50, 59)}
"""Built in where Excel speaks Chinese, Japanese or Korean."""
_WHITE, _SOME_COLOUR = "FFFFFF", "BFBFBF"


class Style(NamedTuple):
    is_date: bool = False
    struck: bool = False
    bold: bool = False
    fill: str = ""


@lru_cache(256)
def local_name(tag: str) -> str:
    """Without its namespace, which differs in Strict workbooks."""
    return tag.rpartition("}")[2]


def rich_text(element: Element) -> str:
    """Its runs joined, without the readings that Japanese text may carry."""
    runs = (run for run in element if local_name(run.tag) in ("t", "r"))
    return unescape("".join(t.text or "" for run in runs for t in run.iter() if local_name(t.tag) == "t"))


class Package:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self.archive = archive
        self._names = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
        self._main = next(self._linked("", "officeDocument"))
        self._book = self._xml(self._main)
        self.from_1904 = any(each.get("date1904") in TRUE for each in self._book.iterfind("{*}workbookPr"))

    def sheets(self) -> Iterator[tuple[str, str, bool]]:
        """Each worksheet's name and part, and whether it is hidden."""
        links = self._links(self._main)
        for sheet in self._book.iterfind("{*}sheets/{*}sheet"):
            link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
            if link and links[link][0] == "worksheet":
                hidden = sheet.get("state", "visible") != "visible"
                yield sheet.attrib["name"], self._names[links[link][1]], hidden

    def texts(self) -> Iterator[str]:
        for part in self._linked(self._main, "sharedStrings"):
            with self.archive.open(part) as source:
                for _, element in iterparse(source):
                    if local_name(element.tag) == "si":
                        yield rich_text(element)
                        element.clear()

    def comments(self, sheet_part: str) -> dict[tuple[int, int], str]:
        found = {}
        for part in self._linked(sheet_part, "comments"):
            for comment in self._xml(part).iterfind("{*}commentList/{*}comment"):
                row, column = coordinate_to_tuple(comment.attrib["ref"].partition(":")[0])
                found[row - 1, column - 1] = "".join(map(rich_text, comment.iterfind("{*}text"))).strip()
        return found

    def styles(self) -> dict[str, Style]:
        """By their number, as a cell gives it."""
        root = next(map(self._xml, self._linked(self._main, "styles")), Element(""))
        formats = {str(number): code for number, code in BUILTIN_FORMATS.items()}
        formats |= dict.fromkeys(map(str, _LOCAL_DATE_FORMATS), "yyyy")
        own = root.iterfind("{*}numFmts/{*}numFmt")
        formats |= {each.get("numFmtId", ""): each.get("formatCode", "") for each in own}
        fonts = list(enumerate(root.iterfind("{*}fonts/*")))
        struck, bold = (
            {str(at) for at, font in fonts for each in font.iterfind(tag) if each.get("val", "1") in TRUE}
            for tag in ("{*}strike", "{*}b")
        )
        indexed = [each.get("rgb", "") for each in root.iterfind("{*}colors/{*}indexedColors/*")]
        palettes = {"theme": self._theme(), "indexed": indexed or list(COLOR_INDEX[:64])}
        fills = {str(at): _fill(fill, palettes) for at, fill in enumerate(root.iterfind("{*}fills/*"))}
        return {
            str(at): Style(
                is_date_format(formats.get(style.get("numFmtId", ""), "")),
                style.get("fontId") in struck,
                style.get("fontId") in bold,
                fills.get(style.get("fillId", ""), ""),
            )
            for at, style in enumerate(root.iterfind("{*}cellXfs/{*}xf"))
        }

    def _theme(self) -> list[str]:
        root = next(map(self._xml, self._linked(self._main, "theme")), Element(""))
        colours = (root.find(f".//{{*}}clrScheme/{{*}}{name}/*") for name in _THEME_ORDER)
        known = ["" if each is None else each.get("lastClr", each.get("val", "")) for each in colours]
        return [known[0] or _WHITE, *known[1:]]

    def _xml(self, part: str) -> Element:
        root: Element = fromstring(self.archive.read(part))
        return root

    def _links(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and the target of each of a part's links, by identifier."""
        folder, name = posixpath.split(part.replace("\\", "/"))
        listing = self._names.get(posixpath.join(folder, "_rels", f"{name}.rels").lower())
        links = {}
        for link in self._xml(listing) if listing else ():
            target = posixpath.join("/", folder, unquote(link.attrib["Target"]).replace("\\", "/"))
            kind = posixpath.basename(link.attrib["Type"])
            links[link.attrib["Id"]] = kind, posixpath.normpath(target).lstrip("/").lower()
        return links

    def _linked(self, part: str, kind: str) -> Iterator[str]:
        targets = (target for each, target in self._links(part).values() if each == kind)
        return (self._names[target] for target in targets if target in self._names)


def _fill(fill: Element, palettes: dict[str, list[str]]) -> str:
    """'#RRGGBB'; nothing for white or no fill."""
    pattern = fill.find("{*}patternFill")
    if pattern is not None and pattern.get("patternType", "none") == "none":
        return ""
    colour = fill.find("{*}patternFill/{*}fgColor")
    solid = pattern is not None and pattern.get("patternType") == "solid"
    try:
        rgb = _colour(colour, palettes) if solid and colour is not None else _SOME_COLOUR
    except (ValueError, IndexError):  # The system's own colour, or a damaged one.
        return ""
    return "" if rgb == _WHITE else f"#{rgb}"


def _colour(colour: Element, palettes: dict[str, list[str]]) -> str:
    listed = (palette[int(colour.attrib[key])] for key, palette in palettes.items() if key in colour.attrib)
    red, green, blue = bytes.fromhex((colour.get("rgb") or next(listed, _WHITE) or _SOME_COLOUR)[-6:])
    hue, light, saturation = colorsys.rgb_to_hls(red / 255, green / 255, blue / 255)
    tint = float(colour.get("tint", 0))
    light += tint * (light if tint < 0 else 1 - light)
    return bytes(round(255 * part) for part in colorsys.hls_to_rgb(hue, light, saturation)).hex().upper()
