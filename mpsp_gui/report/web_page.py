"""The roster as one web page that asks for nothing else. It reads whole without its script."""

import datetime as dt
import re
from collections.abc import Iterator
from html import escape

from mpsp_gui.assets import RESOURCES
from mpsp_gui.roster.model import Roster
from mpsp_gui.roster.timetable import Day
from mpsp_gui.views.cells import date_text, joined
from mpsp_gui.views.colours import style_of
from mpsp_gui.views.notice import TITLE, notice
from mpsp_gui.views.on_call import on_call, on_call_duties
from mpsp_gui.views.table import Entry, Line, Table
from mpsp_gui.views.wall import Wall, day_title, months

_POLICY = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:"
_UNWRITABLE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff]")


def web_page(roster: Roster, notes: bool = True) -> bytes:
    page = _Page(Wall(roster, notes))
    return _UNWRITABLE.sub("\N{REPLACEMENT CHARACTER}", "\n".join(page.lines())).encode()


def _tag(name: str, content: str = "", **attributes: object) -> str:
    """`content` is markup. `css` is the class, and an attribute that is empty or None is left out."""
    given = {"class" if key == "css" else key.replace("_", "-"): value for key, value in attributes.items()}
    written = "".join(f' {k}="{escape(str(v))}"' for k, v in given.items() if v not in (None, ""))
    return f"<{name}{written}>{content}</{name}>"


def _text(text: str) -> str:
    return escape(text).replace("\n", "<br>")


def _titled(text: str) -> str:
    first, _, rest = text.partition("\n")
    return _text(first) + _small(rest)


def _small(text: str) -> str:
    return _tag("small", _text(text)) if text else ""


def _resource(name: str) -> str:
    return (RESOURCES / name).read_text(encoding="utf-8")


class _Page:
    def __init__(self, wall: Wall) -> None:
        self._wall, self._timetable = wall, wall.timetable
        self._day_number = {day: at for at, day in enumerate(wall.timetable.days)}
        self._classes = {colour: f"c{at}" for at, colour in enumerate(dict.fromkeys(wall.colours.values()))}

    def lines(self) -> Iterator[str]:
        wall, timetable = self._wall, self._timetable
        title = wall.roster.title or TITLE
        colours = (
            f".{name}{{background:{style_of(colour).fill};color:{style_of(colour).ink}}}"
            for colour, name in self._classes.items()
        )
        yield '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
        yield '<meta name="viewport" content="width=device-width, initial-scale=1">'
        yield f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">'
        yield '<link rel="icon" href="data:,">'  # Or a browser would ask the server for one.
        yield _tag("title", escape(f"{title} – {timetable.period_label()}"))
        yield _tag("style", _resource("web_page.css") + "".join(colours))
        yield "</head><body>"
        written = f"Page written {date_text(dt.date.today())}"
        about = _tag("p", _text(joined(timetable.period_label(), wall.issue, written)))
        yield _tag("header", _tag("h1", _text(title)) + about)
        rota = bool(on_call_duties(wall.roster))
        yield self._controls(rota)
        yield '<main><p id="message" role="status" hidden></p>'
        yield '<div id="now" hidden></div><div id="person"></div>'
        for week in range(len(timetable.weeks)):
            yield self._section("week", notice(wall, week, footnotes=False))
        for days in months(timetable) if rota else ():
            yield self._section("rota", on_call(wall, days))
        yield f"</main>{_tag('script', _resource('web_page.js'))}</body></html>"

    def _controls(self, rota: bool) -> str:
        physicians, options = self._wall.roster.physicians, ['<option value="">Everyone</option>']
        for section, members in self._wall.sections.items():
            names = (physicians[index].name for index in members)
            own = "".join(_tag("option", escape(name), value=name) for name in names)
            options.append(_tag("optgroup", own, label=section) if section else own)
        moves = (("back", "‹", "Earlier"), ("today", "Today", ""), ("forward", "›", "Later"))
        parts = [
            _tag("select", "".join(options), id="who", aria_label="Physician"),
            _tag("button", "On call", id="rota", aria_pressed="false") if rota else "",
            _tag("span", "".join(_tag("button", text, id=key, aria_label=said) for key, text, said in moves)),
            _tag("button", "Print", id="print"),
        ]
        return _tag("nav", "".join(parts))

    def _section(self, kind: str, table: Table) -> str:
        rows, section = [], ""
        for line in table.lines:
            if line.section != section:
                section = line.section
                rows.append(_tag("tr", _tag("th", _text(section), colspan=len(line.cells) + 1), css="group"))
            rows.append(self._row(table, line))
        parts = _tag("thead", self._header(table)) + _tag("tbody", "\n".join(rows))
        grid = _tag("table", parts, style=f"--lines:{len(table.lines)}")
        heading = _tag("h2", _text(joined(table.title, table.period) if kind == "rota" else table.period))
        key = _tag("p", "".join(map(self._meaning, table.key)), css="key")
        return _tag("section", heading + _tag("div", grid, css="scroll") + key, css=kind)

    def _meaning(self, entry: Entry) -> str:
        css = self._css(entry)
        return _tag("span", (_tag("b", _text(entry.text), css=css) if css else "") + _text(entry.note))

    def _header(self, table: Table) -> str:
        grouped = any(column.group for column in table.columns)
        upper = [_tag("th", _text(table.corner), rowspan=2 if grouped else None)]
        for group in table.groups:
            first = table.columns[group.start]
            day = first.day
            about = {"data_date": day.key, "data_label": day_title(self._timetable, day)} if day else {}
            words = _titled(first.group or first.label)
            upper.append(self._cell("th", words, day, "shaded" * first.shaded, colspan=len(group), **about))
        lower = (self._cell("th", _text(column.label), column.day, "shift") for column in table.columns)
        return _tag("tr", "".join(upper)) + _tag("tr", "".join(lower)) * grouped

    def _row(self, table: Table, line: Line) -> str:
        cells = [_tag("th", _titled(line.label), scope="row")]
        for run in table.runs(line):
            entry, columns = line.cells[run.start], table.columns[run.start : run.stop]
            words = _text(entry.text) + _small(entry.note)
            css = self._css(entry) or "shaded" * columns[0].shaded
            shifts = ", ".join(each.label for each in columns if each.group) if words else None
            span = len(run) if len(run) > 1 else None
            title = "Changed" if entry.flags else None
            cells.append(
                self._cell("td", words, columns[0].day, css, colspan=span, data_shifts=shifts, title=title)
            )
        name = None if line.day else line.label
        return self._cell("tr", "".join(cells), line.day, "shaded" * line.shaded, data_name=name)

    def _cell(self, name: str, content: str, day: Day | None, css: str, **more: object) -> str:
        return _tag(name, content, css=css, data_day=day and self._day_number[day], **more)

    def _css(self, entry: Entry) -> str:
        return " ".join(filter(None, [self._classes.get(entry.look, entry.look), *entry.flags]))
