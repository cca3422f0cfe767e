"""The schedule on paper: the same pages for a printer, a preview and a PDF."""

import datetime as dt
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QBuffer, QMarginsF, QRectF, Qt
from PySide6.QtGui import QPagedPaintDevice, QPageLayout, QPageSize, QPainter, QPdfWriter

from mpsp_gui import __version__
from mpsp_gui.report.drawing import draw_page
from mpsp_gui.report.fonts import ensure_application
from mpsp_gui.report.frame import Frame
from mpsp_gui.report.layout import is_cramped, paginate
from mpsp_gui.report.month_pages import MonthPages
from mpsp_gui.report.pen import Pen
from mpsp_gui.report.typeset import POINT, Typesetter
from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.model import Roster
from mpsp_gui.roster.words import listed
from mpsp_gui.rules.check import Report
from mpsp_gui.views.catalogue import tables
from mpsp_gui.views.cells import date_text
from mpsp_gui.views.notice import day_by_day
from mpsp_gui.views.options import PageOptions, Paper, View
from mpsp_gui.views.table import key_of

_SIZES = {
    Paper.A4: QPageSize.PageSizeId.A4,
    Paper.A3: QPageSize.PageSizeId.A3,
    Paper.LETTER: QPageSize.PageSizeId.Letter,
}
_MARGIN_MM = 10
_EDGE = 10
"""Keeps the outer rules inside the printable area."""


def page_layout(roster: Roster, options: PageOptions) -> QPageLayout:
    ways = QPageLayout.Orientation
    return QPageLayout(
        QPageSize(_SIZES[options.paper]),
        ways.Landscape if options.landscape(roster) else ways.Portrait,
        QMarginsF(*[_MARGIN_MM] * 4),
        QPageLayout.Unit.Millimeter,
    )


def set_up_page(device: QPagedPaintDevice, roster: Roster, options: PageOptions) -> None:
    layout = page_layout(roster, options)
    device.setPageSize(layout.pageSize())
    device.setPageOrientation(layout.orientation())
    device.setPageMargins(layout.margins(), layout.units())


class Pages:
    """A view laid out for a size of paper."""

    def __init__(
        self, report: Report, options: PageOptions, layout: QPageLayout, only_week: int | None = None
    ) -> None:
        ensure_application()
        points = layout.paintRect(QPageLayout.Unit.Point)
        area = QRectF(0, 0, points.width() * POINT - 2 * _EDGE, points.height() * POINT - 2 * _EDGE)
        self.layout, self._setter, self._whole = layout, Typesetter(), only_week is None
        self._pages: list[tuple[Frame, Callable[[Pen, QRectF], None]]] = []
        for table in tables(report, options, only_week):
            if options.view is View.NOTICE and is_cramped(table, self._setter, area.width()):
                table = day_by_day(table)
            month = MonthPages(table, self._setter, area.width()) if options.view is View.MONTH else None
            frame = Frame(
                table, report.roster.title, month.key if month else key_of(table), self._setter, area
            )
            if month:
                self._pages += ((frame, partial(month.draw, each)) for each in month.cut(frame.body_height))
            else:
                parts = paginate(table, self._setter, area.width(), frame.body_height)
                self._pages += ((frame, partial(draw_page, each)) for each in parts)

    def __len__(self) -> int:
        return len(self._pages)

    def paint(self, painter: QPainter, number: int) -> None:
        """Counting from 1. The painter measures in points, from the corner inside the margins."""
        (frame, draw), pen = self._pages[number - 1], Pen(painter, self._setter)
        painter.save()
        painter.setLayoutDirection(Qt.LayoutDirection.LeftToRight)
        painter.scale(1 / POINT, 1 / POINT)
        painter.translate(_EDGE, _EDGE)
        frame.paint(
            pen, f"Printed {date_text(dt.date.today())}", f"Page {number} of {len(self)}" * self._whole
        )
        draw(pen, QRectF(0, frame.body_top, frame.area.width(), frame.body_height))
        painter.restore()


def paint_pages(device: QPagedPaintDevice, report: Report, options: PageOptions) -> int:
    """On whatever paper the device has, within its page range. Returns the count of all the pages."""
    pages, ranges = Pages(report, options, device.pageLayout()), device.pageRanges()
    if not pages:
        raise UserError("There are no physicians, so there is no page to print.")
    wanted = [number for number in range(1, len(pages) + 1) if ranges.isEmpty() or ranges.contains(number)]
    painter = QPainter()
    if not painter.begin(device):
        raise UserError(
            "Printing could not start. Check that the printer is on, or that the file may be written."
        )
    try:
        painter.scale(device.logicalDpiX() / 72, device.logicalDpiY() / 72)
        for number in wanted:
            if number != wanted[0]:
                device.newPage()
            pages.paint(painter, number)
    finally:
        painter.end()
    return len(pages)


def pdf_bytes(report: Report, options: PageOptions) -> bytes:
    ensure_application()
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setResolution(72 * POINT)
    writer.setTitle(" – ".join(filter(None, [report.roster.title, report.roster.timetable.period_label()])))
    writer.setCreator(f"mpsp {__version__}")
    set_up_page(writer, report.roster, options)
    paint_pages(writer, report, options)
    return bytes(buffer.data().data())


def missing_letters(roster: Roster) -> list[str]:
    """What to tell the user of names that this computer cannot print."""
    ensure_application()
    setter = Typesetter()
    texts = [roster.title, *(each.name for each in roster.physicians), *roster.duty, *roster.capacity]
    texts += [*(duty.name for duty in roster.duties), *(shift.name for shift in roster.timetable.shifts)]
    texts += [*roster.groups, *(note for each in roster.physicians for note in each.notes.values())]
    if lacking := [f"“{text}”" for text in texts if not setter.can_set(text)]:
        return [
            f"No font on this computer has all the letters of {listed(lacking, 4)}, so some print as boxes. "
            "Install a font for that script, such as one of the Noto fonts."
        ]
    return []
