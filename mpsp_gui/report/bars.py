"""A table's chart: panels of bars, a bar a line. The window draws it with the same strokes."""

from PySide6.QtCore import QLineF, QRectF

from mpsp_gui.report.pen import Pen
from mpsp_gui.report.typeset import Text
from mpsp_gui.views.colours import FINE_RULE, INK
from mpsp_gui.views.table import Bars, Table

BAR_ROW = 1.6
"""A bar's row, in sizes of type."""

_BAR = "#7FB0DE"
_KEY = "The stroke across a bar is the fair part."
_FIGURES = 2.8
"""The room for a bar's number, in sizes of type."""


def draw_bars(pen: Pen, table: Table, lines: range, box: QRectF, ink: str = INK) -> None:
    """`box` is three rows taller than its bars, for a gap and the panels' titles."""
    step = box.height() / (len(lines) + 3)
    size, top = int(step / BAR_ROW), box.top() + 2.5 * step
    names = min(max(pen.setter.width(line.label, size) for line in table.lines) + size, box.width() / 4)
    for row, at in enumerate(lines):
        label = pen.setter.fitted(table.lines[at].label, size, names - size / 2)
        pen.from_left([label], QRectF(box.left(), top + row * step, names, step), 0, ink)
    width = (box.width() - names) / len(table.chart)
    for number, bars in enumerate(table.chart):
        panel = QRectF(box.left() + names + number * width, top, width - size, len(lines) * step)
        title = pen.setter.fitted(bars.title, size, panel.width() - _FIGURES * size, True)
        pen.lines([title], panel.left() + _FIGURES * size, top - 1.1 * step, ink)
        _panel(pen, bars, lines, panel, size, ink)
    if any(bars.parts for bars in table.chart):
        pen.from_right(Text(_KEY, size), box.right(), top - 2.1 * step, ink)


def _panel(pen: Pen, bars: Bars, lines: range, box: QRectF, size: int, ink: str) -> None:
    step, left = box.height() / len(lines), box.left() + _FIGURES * size
    scale = (box.right() - left) / (max([*bars.values, *filter(None, bars.parts)]) or 1)
    pen.rules([QLineF(left, box.top(), left, box.bottom())], FINE_RULE)
    for row, at in enumerate(lines):
        y, value = box.top() + row * step, bars.values[at]
        pen.from_right(Text(f"{round(value, 1):g}", size), left - size / 3, y + 0.1 * step, ink)
        pen.fill(QRectF(left, y + 0.2 * step, max(0, value) * scale, 0.6 * step), _BAR)
        if bars.parts and (part := bars.parts[at]) is not None:
            x = left + max(0, part) * scale
            pen.rules([QLineF(x, y + 0.12 * step, x, y + 0.88 * step)], ink, size / 6)
