"""A list whose entries wrap to its width, each with a quieter remark under it."""

from collections.abc import Iterable

from PySide6.QtCore import QMargins, QModelIndex, QPersistentModelIndex, QRect, QSize, Qt
from PySide6.QtGui import QPainter, QPalette
from PySide6.QtWidgets import QListWidget, QStyle, QStyledItemDelegate, QStyleOptionViewItem

_MARGINS = QMargins(6, 4, 6, 4)
_WRAP = Qt.TextFlag.TextWordWrap


class TwoLineList(QListWidget):
    def __init__(self, accessible_name: str) -> None:
        super().__init__()
        self.setAccessibleName(accessible_name)
        self.setItemDelegate(_Wrapped(self))
        self.setAlternatingRowColors(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setWordWrap(True)
        self.setMinimumHeight(110)

    def show_entries(self, entries: Iterable[tuple[str, str]]) -> None:
        """Each is its words and its remark."""
        self.clear()
        self.addItems([f"{text}\n{remark}" for text, remark in entries])
        self.setCurrentRow(0)


class _Wrapped(QStyledItemDelegate):
    """Qt's own wrapping measures and paints at different widths, and so cuts off last lines."""

    def __init__(self, view: QListWidget) -> None:
        super().__init__(view)
        self._view = view

    def _text_size(self, text: str) -> QSize:
        view = self._view
        # As if the scroll bar showed, so that its coming and going changes no row's height.
        width = view.contentsRect().width() - view.verticalScrollBar().sizeHint().width()
        room = QRect(0, 0, width, 10_000).marginsRemoved(_MARGINS)
        return QSize(room.width(), view.fontMetrics().boundingRect(room, _WRAP, text).height())

    def sizeHint(self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex) -> QSize:
        return self._text_size(index.data()).grownBy(_MARGINS)

    def paint(
        self, painter: QPainter, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        self._view.style().drawPrimitive(QStyle.PrimitiveElement.PE_PanelItemViewItem, option, painter)
        selected = option.state & QStyle.StateFlag.State_Selected
        roles = QPalette.ColorRole
        corner = option.rect.marginsRemoved(_MARGINS).topLeft()
        text, _, remark = index.data().rpartition("\n")
        painter.save()
        for words, role in ((text, roles.Text), (remark, roles.PlaceholderText)):
            box = QRect(corner, self._text_size(words))
            painter.setPen(option.palette.color(roles.HighlightedText if selected else role))
            painter.drawText(box, _WRAP, words)
            corner.setY(box.bottom() + 1)
        painter.restore()
