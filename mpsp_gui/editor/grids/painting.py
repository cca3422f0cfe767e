"""Draws a cell. Each look is drawn once and kept, so scrolling only copies pictures."""

from collections.abc import Mapping

from PySide6.QtCore import QLineF, QPoint, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter, QPalette, QPen, QPixmap

from mpsp_gui.editor.grids.table import Look
from mpsp_gui.editor.theme import colours
from mpsp_gui.palette import style

_MOST_KEPT = 1500
_SMALLEST = 0.8
_Align, _Cut = Qt.AlignmentFlag, Qt.TextElideMode


def scaled(font: QFont, factor: float, *, bold: bool = False) -> QFont:
    other = QFont(font)
    other.setPointSizeF(max(font.pointSizeF(), 1) * factor)
    other.setBold(bold)
    return other


def _fits(text: str, font: QFont, width: int, size: float = _SMALLEST) -> bool:
    """Measured, since hinted letters do not shrink in proportion."""
    return QFontMetrics(scaled(font, size, bold=font.bold())).horizontalAdvance(text) <= width


def draw_fitted(
    painter: QPainter,
    box: QRect,
    text: str,
    font: QFont,
    align: Qt.AlignmentFlag,
    cut: Qt.TextElideMode = _Cut.ElideRight,
) -> None:
    """Text that is too wide is first made a little smaller, then cut short."""
    if box.width() <= 0 or not text:
        return
    if QFontMetrics(font).horizontalAdvance(text) > box.width():
        size = next((size for size in (0.92, 0.85, _SMALLEST) if _fits(text, font, box.width(), size)), None)
        font = scaled(font, size or _SMALLEST, bold=font.bold())
        text = text if size else QFontMetrics(font).elidedText(text, cut, box.width())
        if not size and box.width() < QFontMetrics(font).height():
            return  # A sliver of a column shows only its colour.
    painter.setFont(font)
    painter.drawText(box, align | _Align.AlignVCenter | Qt.TextFlag.TextDontClip, text)


def _halves(text: str) -> tuple[str, str]:
    """Broken at the space nearest its middle."""
    at = min((at for at, letter in enumerate(text) if letter == " "), key=lambda at: abs(2 * at - len(text)))
    return text[:at], text[at + 1 :]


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
            picture.fill(colours(look.ground)[0] if look.ground else self._palette.base().color())
            with QPainter(picture) as painter:
                self._draw(painter, look, QRect(0, 0, width, height))
        return picture

    def _draw(self, painter: QPainter, look: Look, cell: QRect) -> None:
        rule, quiet = self._palette.midlight().color(), self._palette.placeholderText().color()
        painter.fillRect(cell.right(), 0, 1, cell.height(), rule)
        painter.fillRect(0, cell.bottom(), cell.width(), 1, rule)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        tight = cell.height() < self._line + 4
        box = cell.adjusted(0, 0, -1, -1) if tight else cell.adjusted(1, 1, -2, -2)
        ink = quiet if look.faint or not look.text else self._palette.text().color()
        if look.style:
            fill, ink = colours(look.style)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(fill)
            painter.drawRoundedRect(box, *(0, 0) if tight else (3, 3))
        if look.broken:
            self._outline(painter, box, colours("broken")[0])
        elif look.changed:
            self._outline(painter, box, colours("changed")[1])
        if look.against:
            dashes = Qt.PenStyle.SolidLine if look.against == "should" else Qt.PenStyle.DotLine
            painter.setPen(
                QPen(
                    colours(look.against)[1],
                    1 if tight or look.against == "wish" else 2,
                    dashes,
                    Qt.PenCapStyle.FlatCap,
                )
            )
            painter.drawLine(QLineF(box.left() + 2, box.bottom() + 0.5, box.right() - 1, box.bottom() + 0.5))
        if look.noted:
            corner = box.topRight() + QPoint(1, 0)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(colours("noted")[1])
            painter.drawPolygon([corner, corner - QPoint(7, 0), corner + QPoint(0, 7)])
        margin = 1 if tight or cell.width() < 4.5 * self._line else 3
        self._draw_words(painter, look, box.adjusted(margin + (margin > 1), 0, -margin, 0), ink)

    def _outline(self, painter: QPainter, box: QRect, colour: QColor) -> None:
        painter.setPen(QPen(colour, 2))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRoundedRect(QRectF(box).adjusted(1, 1, -1, -1), 3, 3)

    def _draw_words(self, painter: QPainter, look: Look, box: QRect, ink: QColor) -> None:
        flags = {
            "broken": look.broken and colours("broken")[0],
            "pinned": look.pinned and ink,
            "changed": look.changed and colours("changed")[1],
        }
        shown = {style(key).mark: colour for key, colour in flags.items() if colour}
        room = round(self._line * 0.7)
        beside_marks = box.width() - room * (bool(look.mark) + len(shown))
        text = look.text if not look.brief or _fits(look.text, self._font, box.width()) else look.brief
        crowded = bool(look.mark or shown) and not _fits(text, self._font, beside_marks)
        two_lines = box.height() > 1.5 * self._line
        wraps = two_lines and " " in text and not (look.note or shown or _fits(text, self._font, box.width()))
        first, second = QRect(box), QRect(box)
        if two_lines and (crowded or look.note or wraps):
            first.setHeight(round(box.height() * 0.56))
            first.translate(0, 1)
            second.setTop(first.bottom() - 1)
        # Marks that would crowd the text out go below it, if that is free. Else colour and tip must do.
        if not wraps and (not crowded or (two_lines and not look.note)):
            self._draw_marks(painter, second if crowded else first, look.mark, shown, ink)
        painter.setPen(ink)
        self._draw_note(painter, look, first, second, alone=not (text or shown))
        if look.mark and not crowded and _fits(text, self._font, box.width() - 2 * room, 1):
            first.setRight(min(first.right(), box.right() - room))
        font = QFont(self._small if wraps else self._font)
        font.setStrikeOut(look.struck)
        align = _Align.AlignLeft if look.left else _Align.AlignHCenter
        for line, words in zip((first, second), _halves(text) if wraps else [text], strict=False):
            # A code's last word often tells it from another, as in Night SHO and Night SpR.
            cut = _Cut.ElideMiddle if " " in words and not look.left else _Cut.ElideRight
            draw_fitted(painter, line, words, font, align, cut)

    def _draw_note(self, painter: QPainter, look: Look, first: QRect, second: QRect, *, alone: bool) -> None:
        """Alone in its cell it may take both lines."""
        note = look.note
        word, _, rest = note.partition(" ")
        if _fits(note, self._small, second.width(), 1 if alone else 0.9):
            lines = [(first | second if alone else second, note)]
        elif alone:
            lines = [(first.translated(0, 1), word), (second.translated(0, -1), rest)]
        else:
            lines = [(second, look.brief_note or note)]
        for line, text in lines:
            draw_fitted(painter, line, text, self._small, _Align.AlignHCenter)

    def _draw_marks(
        self, painter: QPainter, line: QRect, mark: str, flags: Mapping[str, QColor], ink: QColor
    ) -> None:
        """The mark on the left and the flags on the right; `line` is left as the room between."""
        room = round(self._line * 0.7)
        if mark:
            painter.setPen(ink)
            draw_fitted(painter, line, mark, self._small, _Align.AlignLeft)
            line.setLeft(line.left() + room)
        for flag, colour in flags.items():
            painter.setPen(colour)
            draw_fitted(painter, line, flag, scaled(self._small, 1, bold=True), _Align.AlignRight)
            line.setRight(line.right() - room)
