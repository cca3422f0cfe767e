"""The schedule on paper: the same pages for a printer, a preview and a PDF."""

import datetime as dt

from PySide6.QtCore import QBuffer, QMarginsF, QRectF, Qt
from PySide6.QtGui import QPagedPaintDevice, QPageLayout, QPageSize, QPainter, QPdfWriter

from mpsp_gui import __version__
from mpsp_gui.report.drawing import Frame, PagePainter
from mpsp_gui.report.fonts import ensure_application
from mpsp_gui.report.layout import Page, paginate
from mpsp_gui.report.typeset import POINT, Typesetter
from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.model import Roster
from mpsp_gui.roster.timetable import MONTHS
from mpsp_gui.roster.words import listed
from mpsp_gui.rules.check import Report
from mpsp_gui.views.catalogue import tables
from mpsp_gui.views.options import PageOptions, Paper
from mpsp_gui.views.table import legend

_SIZES = {
    Paper.A4: QPageSize.PageSizeId.A4,
    Paper.A3: QPageSize.PageSizeId.A3,
    Paper.LETTER: QPageSize.PageSizeId.Letter,
}
_MARGIN_MM = 10
_EDGE = 10
"""Keeps the outer rules inside the printable area."""


def set_up_page(device: QPagedPaintDevice, options: PageOptions) -> None:
    turned = QPageLayout.Orientation.Landscape if options.view.landscape else QPageLayout.Orientation.Portrait
    device.setPageSize(QPageSize(_SIZES[options.paper]))
    device.setPageOrientation(turned)
    device.setPageMargins(QMarginsF(*[_MARGIN_MM] * 4), QPageLayout.Unit.Millimeter)


def paint_pages(device: QPagedPaintDevice, report: Report, options: PageOptions) -> int:
    """On whatever paper the device has, within its page range. Returns the count of all the pages."""
    ensure_application()
    points = device.pageLayout().paintRect(QPageLayout.Unit.Point)
    area = QRectF(0, 0, points.width() * POINT - 2 * _EDGE, points.height() * POINT - 2 * _EDGE)
    setter = Typesetter()
    pages, ranges = _laid_out(report, options, setter, area), device.pageRanges()
    wanted = [number for number in range(1, len(pages) + 1) if ranges.isEmpty() or ranges.contains(number)]
    today, painter = dt.date.today(), QPainter()
    printed = f"Printed {today.day} {MONTHS[today.month - 1]} {today.year}"
    if not painter.begin(device):
        raise UserError(
            "Printing could not start. Check that the printer is on, or that the file may be written."
        )
    try:
        painter.setLayoutDirection(Qt.LayoutDirection.LeftToRight)
        painter.scale(device.logicalDpiX() / 72 / POINT, device.logicalDpiY() / 72 / POINT)
        painter.translate(_EDGE, _EDGE)
        for number in wanted:
            if number != wanted[0]:
                device.newPage()
            PagePainter(painter, setter).paint(*pages[number - 1], printed, f"Page {number} of {len(pages)}")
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
    set_up_page(writer, options)
    paint_pages(writer, report, options)
    return bytes(buffer.data().data())


def missing_letters(roster: Roster) -> list[str]:
    """What to tell the user of names that this computer cannot print."""
    ensure_application()
    setter = Typesetter()
    texts = [roster.title, *(each.name for each in roster.physicians), *roster.duty, *roster.capacity]
    texts += [*(duty.name for duty in roster.duties), *(shift.name for shift in roster.timetable.shifts)]
    if lacking := [f"“{text}”" for text in texts if not setter.can_set(text)]:
        return [
            f"No font on this computer has all the letters of {listed(lacking, 4)}, so some print as boxes. "
            "Install a font for that script, such as one of the Noto fonts."
        ]
    return []


def _laid_out(
    report: Report, options: PageOptions, setter: Typesetter, area: QRectF
) -> list[tuple[Page, Frame]]:
    pages = []
    for table in tables(report, options):
        frame = Frame(table, report.roster.title, legend([table]), setter, area)
        pages += [(page, frame) for page in paginate(table, setter, area.width(), frame.body_height)]
    if not pages:
        raise UserError("There are no physicians, so there is no page to print.")
    return pages
