"""Draws a cell. Each look is drawn once and kept, so scrolling only copies pictures."""

from PySide6.QtCore import QRect, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter, QPalette, QPen, QPixmap

from mpsp_gui.editor.grids.table import Look
from mpsp_gui.editor.theme import colours
from mpsp_gui.palette import style

_MOST_KEPT = 1500
_SMALLEST = 0.8
_Align = Qt.AlignmentFlag


def scaled(font: QFont, factor: float, *, bold: bool = False) -> QFont:
    other = QFont(font)
    other.setPointSizeF(max(font.pointSizeF(), 1) * factor)
    other.setBold(bold)
    return other


def draw_fitted(painter: QPainter, box: QRect, text: str, font: QFont, align: Qt.AlignmentFlag) -> None:
    """Text that is too wide is first made a little smaller, then cut short."""
    if box.width() <= 0:
        return
    width = QFontMetrics(font).horizontalAdvance(text)
    if width > box.width():
        font = scaled(font, max(_SMALLEST, 0.97 * box.width() / width), bold=font.bold())
        text = QFontMetrics(font).elidedText(text, Qt.TextElideMode.ElideRight, box.width())
    painter.setFont(font)
    painter.drawText(box, align | _Align.AlignVCenter | Qt.TextFlag.TextDontClip, text)


class CellPictures:
    def __init__(self, font: QFont, palette: QPalette, pixel_ratio: float) -> None:
        self.pixel_ratio = pixel_ratio
        self._font, self._small, self._palette = QFont(font), scaled(font, 0.8), QPalette(palette)
        self._line = QFontMetrics(font).height()
        self._kept: dict[tuple[Look, int, int], QPixmap] = {}

    def picture(self, look: Look, width: int, height: int) -> QPixmap:
        picture = self._kept.get((look, width, height))
        if picture is None:
            if len(self._kept) >= _MOST_KEPT:
                self._kept.clear()
            picture = self._kept[look, width, height] = QPixmap(QSize(width, height) * self.pixel_ratio)
            picture.setDevicePixelRatio(self.pixel_ratio)
            picture.fill(self._palette.base().color())
            with QPainter(picture) as painter:
                self._draw(painter, look, QRect(0, 0, width, height))
        return picture

    def _draw(self, painter: QPainter, look: Look, cell: QRect) -> None:
        rule, quiet = self._palette.midlight().color(), self._palette.placeholderText().color()
        painter.fillRect(cell.right(), 0, 1, cell.height(), rule)
        painter.fillRect(0, cell.bottom(), cell.width(), 1, rule)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        box = cell.adjusted(1, 1, -2, -2)
        ink = quiet if look.faint or not look.text else self._palette.text().color()
        if look.style:
            fill, ink = colours(look.style)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(fill)
            painter.drawRoundedRect(box, 3, 3)
        if look.broken:
            self._outline(painter, box, colours("broken")[0])
        elif look.changed:
            self._outline(painter, box, colours("changed")[1])
        self._draw_words(painter, look, box.adjusted(4, 0, -3, 0), ink)

    def _outline(self, painter: QPainter, box: QRect, colour: QColor) -> None:
        painter.setPen(QPen(colour, 2))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRoundedRect(QRectF(box).adjusted(1, 1, -1, -1), 3, 3)

    def _draw_words(self, painter: QPainter, look: Look, box: QRect, ink: QColor) -> None:
        painter.setPen(ink)
        first = QRect(box)
        if look.note:
            second = QRect(box)
            if look.text or look.changed or look.broken or look.pinned:
                first.setHeight(round(box.height() * 0.56))
                first.translate(0, 1)
                second.setTop(first.bottom() - 1)
            draw_fitted(painter, second, look.note, self._small, _Align.AlignHCenter)
        room = round(self._line * 0.7)
        if look.mark:
            draw_fitted(painter, first, look.mark, self._small, _Align.AlignLeft)
            first.setLeft(first.left() + room)
        flags = {
            "broken": look.broken and colours("broken")[0],
            "pinned": look.pinned and ink,
            "changed": look.changed and colours("changed")[1],
        }
        for key, colour in flags.items():
            if colour:
                painter.setPen(colour)
                draw_fitted(
                    painter, first, style(key).mark, scaled(self._small, 1, bold=True), _Align.AlignRight
                )
                first.setRight(first.right() - room)
        width = QFontMetrics(self._font).horizontalAdvance(look.text)
        text = look.brief if look.brief and width * _SMALLEST >= 0.95 * first.width() else look.text
        if look.mark and width <= box.width() - 2 * room:
            first.setRight(min(first.right(), box.right() - room))
        painter.setPen(ink)
        draw_fitted(painter, first, text, self._font, _Align.AlignLeft if look.left else _Align.AlignHCenter)
