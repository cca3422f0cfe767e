"""Drawing one page that has been laid out."""

from collections.abc import Sequence
from itertools import accumulate

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from mpsp_gui.palette import style
from mpsp_gui.report.layout import GAP, Block, Box, Page
from mpsp_gui.report.typeset import Text, Typesetter, height_of
from mpsp_gui.views.table import Table, legend_text

_INK, _FAINT, _RULE, _FINE_RULE = "#14181D", "#4A515A", "#3C434C", "#B9BFC7"
_SMALL = 75
_CHIP_HEIGHT = 135


class Frame:
    """What surrounds a table on each of its pages: the heading above, the legend and date below."""

    def __init__(
        self, table: Table, department: str, keys: Sequence[str], setter: Typesetter, area: QRectF
    ) -> None:
        self.area = area
        title = " – ".join(filter(None, [department if area.width() > area.height() else "", table.title]))
        above = setter.wrap(department, 100, area.width()) if area.width() <= area.height() else ()
        self.heading = above + setter.wrap(title, 160, area.width(), True)
        self.period, self.summary = Text(table.period, 110, True), Text(table.summary, 90)
        if setter.width(table.period, 110, True) + setter.width(table.summary, 90) + GAP > area.width():
            self.heading, self.period = (*self.heading, self.period), Text("", 90)
        self.chips: list[tuple[str, QRectF]] = []
        x = y = 0.0
        for key in keys:
            width = setter.width(legend_text(key), _SMALL) + 90
            x, y = (0, y + _CHIP_HEIGHT + 25) if x + width > area.width() else (x, y)
            self.chips.append((key, QRectF(x, y, width, _CHIP_HEIGHT)))
            x += width + 35
        self.legend_top = area.height() - y - _CHIP_HEIGHT - 1.7 * _SMALL
        self.body_top = height_of(self.heading) + self.period.height + GAP
        self.body_height = max(self.legend_top - GAP - self.body_top, area.height() / 3)


class PagePainter:
    def __init__(self, painter: QPainter, setter: Typesetter) -> None:
        self._painter, self._setter = painter, setter

    def paint(self, page: Page, frame: Frame, printed: str, number: str) -> None:
        self._frame(frame, printed, number)
        edges, y = list(accumulate(page.grid.widths, initial=0.0)), frame.body_top
        if page.with_header:
            y = self._table(page, edges, y)
        self._lines(page.notes, 0, y, _INK)

    def _frame(self, frame: Frame, printed: str, number: str) -> None:
        right, y = frame.area.width(), height_of(frame.heading)
        self._lines((*frame.heading, frame.period), 0, 0, _INK)
        self._from_right(frame.summary, right, y + frame.period.height - frame.summary.height, _INK)
        for key, place in frame.chips:
            chip = place.translated(0, frame.legend_top)
            self._ground(chip, "" if key in _OUTLINED else key)
            self._outline(chip, *_OUTLINED.get(key, (_FINE_RULE, 4)))
            self._centred(
                (Text(legend_text(key), _SMALL),), chip, _INK if key in _OUTLINED else style(key).ink
            )
        y = frame.area.height() - 1.3 * _SMALL
        self._lines([Text(printed, _SMALL)], 0, y, _FAINT)
        self._from_right(Text(number, _SMALL), right, y, _FAINT)

    def _table(self, page: Page, edges: list[float], top: float) -> float:
        grid, y = page.grid, self._header(page, edges, top)
        strong = [edges[0], *(edges[group.start + 1] for group in grid.table.groups), edges[-1]]
        flagged: list[tuple[QRectF, str]] = []
        grouped = any(len(block.rows) > 1 for block in page.blocks)
        rules, start = [QLineF(0, y, edges[-1], y)], top
        for block in page.blocks:
            if block.gap:
                rules += _ruled(strong, start, y)
                start = y + block.gap
            elif grouped:
                rules.append(QLineF(0, y, edges[-1], y))
            y = self._block(page, block, edges, y + block.gap, flagged)
        self._painter.setPen(QPen(QColor(_RULE), 7))
        self._painter.drawLines([*rules, *_ruled(strong, start, y)])
        for box, key in flagged:
            colour, weight = _OUTLINED[key]
            self._outline(box.adjusted(weight / 2, weight / 2, -weight / 2, -weight / 2), colour, weight)
        return y

    def _header(self, page: Page, edges: list[float], top: float) -> float:
        grid, (upper, lower) = page.grid, page.grid.header_heights
        corner = QRectF(0, top, edges[1], upper + lower)
        self._label(grid.label(grid.table.corner), corner, grid.padding)
        for group, heading in zip(grid.table.groups, grid.groups, strict=True):
            left, above = edges[group.start + 1], upper if heading else 0
            boxes = [(heading, QRectF(left, top, edges[group.stop + 1] - left, upper))] if heading else []
            for at in group:
                box = QRectF(edges[at + 1], top + above, grid.widths[at + 1], upper + lower - above)
                boxes.append((grid.labels[at], box))
            for lines, box in boxes:
                self._ground(box, "header")
                self._outline(box, _FINE_RULE, 4)
                self._centred(lines, box, style("header").ink)
        return top + upper + lower

    def _block(
        self, page: Page, block: Block, edges: list[float], y: float, flagged: list[tuple[QRectF, str]]
    ) -> float:
        grid = page.grid
        self._label(block.label, QRectF(0, y, edges[1], block.height - block.gap), grid.padding)
        for row in block.rows:
            for at, box in enumerate(row.boxes):
                place = QRectF(edges[at + 1], y, grid.widths[at + 1], row.height)
                self._cell(box, place, grid.padding if grid.table.columns[at].prose else None)
                flagged += [(place, key) for key in _OUTLINED if key in box.entry.flags]
            y += row.height
        return y

    def _cell(self, box: Box, place: QRectF, indent: float | None) -> None:
        look = box.entry.look
        self._ground(place, look)
        self._outline(place, _FINE_RULE, 4)
        ink = style(look).ink if look else _INK
        if indent is None:
            self._centred(box.lines, place, ink)
        else:
            self._lines(box.lines, place.left() + indent, place.center().y() - height_of(box.lines) / 2, ink)

    def _label(self, lines: tuple[Text, ...], box: QRectF, indent: float) -> None:
        self._ground(box, "header")
        self._outline(box, _FINE_RULE, 4)
        self._lines(lines, indent, box.center().y() - height_of(lines) / 2, style("header").ink)

    def _ground(self, box: QRectF, key: str) -> None:
        if key:
            self._painter.fillRect(box, QColor(style(key).fill))

    def _outline(self, box: QRectF, colour: str, weight: float) -> None:
        self._painter.setPen(QPen(QColor(colour), weight, j=Qt.PenJoinStyle.MiterJoin))
        self._painter.drawRect(box)

    def _centred(self, lines: tuple[Text, ...], box: QRectF, ink: str) -> None:
        y = box.center().y() - height_of(lines) / 2
        for line in lines:
            self._lines(
                [line], box.center().x() - self._setter.width(line.words, line.size, line.bold) / 2, y, ink
            )
            y += line.height

    def _from_right(self, line: Text, right: float, y: float, ink: str) -> None:
        self._lines([line], right - self._setter.width(line.words, line.size, line.bold), y, ink)

    def _lines(self, lines: Sequence[Text], x: float, y: float, ink: str) -> None:
        self._painter.setPen(QColor(ink))
        for line in lines:
            self._painter.setFont(self._setter.font(line.size, line.bold))
            self._painter.drawText(QPointF(x, y + line.size * 0.98), line.words)
            y += line.height


_OUTLINED = {"changed": (style("changed").ink, 12), "broken": (style("broken").fill, 20)}
"""The flags that put a frame round a cell: its colour and weight."""


def _ruled(columns: Sequence[float], top: float, bottom: float) -> list[QLineF]:
    across = [QLineF(0, y, columns[-1], y) for y in (top, bottom)]
    return across + [QLineF(x, top, x, bottom) for x in columns]
