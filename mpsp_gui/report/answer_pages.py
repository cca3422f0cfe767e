"""A study as PDF pages or as one picture. Qt sets the text, so names in any script find a font."""

from dataclasses import replace
from html import escape

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRectF, Qt, QUrl
from PySide6.QtGui import QImage, QPageLayout, QPageSize, QPainter, QPdfWriter, QTextDocument, QTextOption

from mpsp_gui.palette import style
from mpsp_gui.report.fonts import ensure_application, page_font
from mpsp_gui.report.page_cuts import CELL_PADDING, page_strips
from mpsp_gui.studies.answer import Answer, Table, shown

_WIDTH = 1000
"""Of the text, in pixels at 96 to the inch: a landscape A4 page within its margins."""

_FOOTER_HEIGHT = 20
_MOST_PICTURE_ROWS = 40


def answer_pdf(answer: Answer, chart: bytes | None) -> bytes:
    ensure_application()
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(answer.title)
    margins, landscape = QMarginsF(15, 12, 15, 12), QPageLayout.Orientation.Landscape
    size = QPageSize(QPageSize.PageSizeId.A4)
    writer.setPageLayout(QPageLayout(size, landscape, margins, QPageLayout.Unit.Millimeter))
    document = _document(answer, chart)
    document.setTextWidth(_WIDTH)
    _paint_pages(document, writer)
    return bytes(buffer.data().data())


def _paint_pages(document: QTextDocument, writer: QPdfWriter) -> None:
    width = max(_WIDTH, document.size().width())  # A table of many columns shrinks the page.
    scale = writer.width() / width
    footer = QRectF(0, writer.height() / scale - _FOOTER_HEIGHT, width, _FOOTER_HEIGHT)
    pages = page_strips(document, footer.top())
    with QPainter(writer) as painter:
        for number, strips in enumerate(pages, 1):
            if number > 1:
                writer.newPage()
            painter.resetTransform()
            painter.scale(scale, scale)
            painter.setFont(document.defaultFont())
            corner = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignBottom
            painter.drawText(footer, corner, f"Page {number} of {len(pages)}")
            for top, bottom in strips:
                painter.translate(0, -top)
                document.drawContents(painter, QRectF(0, top, width, bottom - top))
                painter.translate(0, bottom)


def answer_png(answer: Answer, chart: bytes | None) -> bytes:
    ensure_application()
    document = _document(replace(answer, tables=tuple(map(_shortened, answer.tables))), chart)
    document.setDocumentMargin(24)
    document.setTextWidth(_WIDTH + 48)
    image = QImage(document.size().toSize() * 2, QImage.Format.Format_RGB32)
    image.fill(Qt.GlobalColor.white)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        painter.scale(2, 2)
        document.drawContents(painter)
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    image.save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def _shortened(table: Table) -> Table:
    if len(table.rows) <= _MOST_PICTURE_ROWS:
        return table
    title = f"{table.title} (the first {_MOST_PICTURE_ROWS} of {len(table.rows):,}; the PDF has all)"
    return Table(title, table.header, table.rows[:_MOST_PICTURE_ROWS])


def _document(answer: Answer, chart: bytes | None) -> QTextDocument:
    document = QTextDocument()
    document.setDocumentMargin(0)
    document.setDefaultFont(page_font(12))
    whole_words = QTextOption()
    whole_words.setWrapMode(QTextOption.WrapMode.WordWrap)
    document.setDefaultTextOption(whole_words)
    parts = [
        f"<p style='font-size:20px; font-weight:600; margin:0'>{escape(answer.title)}</p>",
        f"<p style='margin:2px 0 8px 0'>{escape(answer.subtitle)}</p>",
        *(f"<p style='font-size:13px; margin:2px 0'>{escape(finding)}</p>" for finding in answer.findings),
    ]
    if chart:
        document.addResource(QTextDocument.ResourceType.ImageResource, QUrl("chart"), QImage.fromData(chart))
        parts.append(f"<p style='margin:6px 0 0 0'><img src='chart' width='{_WIDTH - 80}'></p>")
    parts += map(_table_html, answer.tables)
    if answer.method:
        parts.append(f"<p style='font-size:11px; margin-top:8px'>{escape(answer.method)}</p>")
    document.setDefaultStyleSheet(
        f"td, th {{ padding: {CELL_PADDING}px 7px; border-bottom: 1px solid #C9CED6 }}"
    )
    document.setHtml(f"<body style='color:{style('header').ink}'>{''.join(parts)}</body>")
    return document


def _table_html(table: Table) -> str:
    sides = ["left" if table.is_text(column) else "right" for column in range(len(table.header))]
    fill = style("header").fill
    head = "".join(
        f"<th align='{side}' bgcolor='{fill}'>{escape(name)}</th>"
        for side, name in zip(sides, table.header, strict=True)
    )
    rows = (
        "".join(
            f"<td align='{side}'>{escape(shown(value))}</td>" for side, value in zip(sides, row, strict=True)
        )
        for row in table.rows
    )
    return (
        f"<p style='font-weight:600; margin:8px 0 3px 0'>{escape(table.title)}</p>"
        "<table style='border-collapse:collapse'>"
        f"<thead><tr>{head}</tr></thead>{''.join(f'<tr>{row}</tr>' for row in rows)}</table>"
    )
