"""An answer as sentences, tables and a chart: the same for the window, the terminal and exported files."""

from dataclasses import dataclass, replace

from mpsp_gui.roster.model import Roster

Value = str | int | float
Rows = tuple[tuple[Value, ...], ...]

STOPPED = "Stopped part-way: these are the results so far."
UNPROVEN = "Some figures are from solves that were not proven best, so a better schedule may exist."


@dataclass(frozen=True)
class Table:
    title: str
    """Names a workbook's sheet too, so it has at most 31 characters."""
    header: tuple[str, ...]
    rows: Rows

    def is_text(self, column: int) -> bool:
        return not self.rows or isinstance(self.rows[0][column], str)


@dataclass(frozen=True)
class Series:
    label: str
    values: tuple[float, ...]
    style: str
    """A key of the palette."""


@dataclass(frozen=True)
class Panel:
    y_label: str
    series: tuple[Series, ...]
    from_zero: bool = True


@dataclass(frozen=True)
class Chart:
    """Panels that share an x axis. It holds none of the user's text, so it needs no font of theirs."""

    x_label: str
    ticks: tuple[str, ...]
    """One for each value of a series."""
    panels: tuple[Panel, ...]
    bars: bool = False
    mark: tuple[int, str] | None = None
    """A tick to point out, and why."""
    unproven: tuple[int, ...] = ()
    positions: tuple[int, ...] = ()
    """Where the ticks stand, if not evenly."""


@dataclass(frozen=True)
class Answer:
    title: str
    subtitle: str
    findings: tuple[str, ...]
    tables: tuple[Table, ...] = ()
    chart: Chart | None = None
    """A line chart has a tick for each row of the first table."""
    method: str = ""

    def followed_by(self, other: "Answer") -> "Answer":
        return replace(
            self,
            findings=tuple(dict.fromkeys((*self.findings, *other.findings))),
            tables=(*self.tables, *other.tables),
            method=f"{self.method} {other.method}".strip(),
        )


def subtitle(roster: Roster) -> str:
    return " · ".join(filter(None, (roster.title, roster.timetable.period_label(), roster.model.label)))


def caveats(*, proven: bool, complete: bool = True) -> list[str]:
    return [text for text, applies in ((STOPPED, not complete), (UNPROVEN, not proven)) if applies]


def proof(proven: bool) -> str:
    """For a table's column 'Proven'."""
    return "yes" if proven else "not proven"


def percent(part: int, whole: int) -> float:
    return round(100 * part / whole, 1) if whole else 0.0


def shown(value: Value) -> str:
    return f"{value:.1f}" if isinstance(value, float) else str(value)
