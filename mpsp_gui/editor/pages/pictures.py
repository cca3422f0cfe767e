"""Pages and charts on screen, drawn with the same strokes as on paper."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPageLayout, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from mpsp_gui.rules.check import Report
from mpsp_gui.views.options import PageOptions
from mpsp_gui.views.table import Table

if TYPE_CHECKING:
    from mpsp_gui.report.pages import Pages

_GAP = 12
_POINTS = QPageLayout.Unit.Point
_FINE = 10
"""Strokes are measured in tenths of a pixel, as on paper they are in tenths of a point."""


class PagePictures(QWidget):
    """One below the other, as large as the window's width allows."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Pages")
        self.pages: Pages | None = None

    def show_pages(self, report: Report, options: PageOptions, week: int) -> None:
        from mpsp_gui.report.pages import Pages, page_layout

        self.pages = Pages(report, options, page_layout(report.roster, options), week)
        self.setAccessibleDescription(f"{options.view.label}, as it will print. The web page has it as text.")
        self._fit()
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(event.rect(), self.palette().mid())
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for number, sheet in enumerate(self._sheets(), 1):
                if self.pages and sheet.intersects(QRectF(event.rect())):
                    scale = sheet.width() / self.pages.layout.fullRect(_POINTS).width()
                    painter.resetTransform()
                    painter.fillRect(sheet, Qt.GlobalColor.white)
                    painter.translate(sheet.topLeft())
                    painter.scale(scale, scale)
                    painter.translate(self.pages.layout.paintRect(_POINTS).topLeft())
                    self.pages.paint(painter, number)

    def _sheets(self) -> list[QRectF]:
        if not self.pages:
            return []
        paper = self.pages.layout.fullRect(_POINTS)
        largest = paper.width() * self.fontMetrics().height() / 11
        width = min(self.width() - 2 * _GAP, largest)
        height, left = width * paper.height() / paper.width(), (self.width() - width) / 2
        return [QRectF(left, _GAP + at * (height + _GAP), width, height) for at in range(len(self.pages))]

    def _fit(self) -> None:
        self.setMinimumHeight(max((int(sheet.bottom()) + _GAP for sheet in self._sheets()), default=0))


class ChartPicture(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Chart")
        self._table: Table | None = None

    def show_chart(self, table: Table) -> None:
        self._table = table
        self.setMinimumHeight(round(1.7 * self.fontMetrics().height()) * (len(table.lines) + 3))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        from mpsp_gui.report.bars import draw_bars
        from mpsp_gui.report.pen import Pen
        from mpsp_gui.report.typeset import Typesetter

        if self._table and self._table.chart and self._table.lines:
            box = QRectF(_GAP * _FINE, 0, (self.width() - 2 * _GAP) * _FINE, self.minimumHeight() * _FINE)
            with QPainter(self) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.scale(1 / _FINE, 1 / _FINE)
                ink = self.palette().text().color().name()
                draw_bars(Pen(painter, Typesetter()), self._table, range(len(self._table.lines)), box, ink)
