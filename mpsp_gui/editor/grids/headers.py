"""The names down the side, and the two-level header of days over shifts.

Both paint themselves: Qt's own painting asks about every cell of a selected column.
"""

from itertools import groupby

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QModelIndex, QRect, QSize, Qt
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from mpsp_gui.editor.grids.model import TableModel
from mpsp_gui.editor.grids.painting import draw_fitted, scaled
from mpsp_gui.editor.theme import colours

_Align = Qt.AlignmentFlag


class _Header(QHeaderView):
    def __init__(self, orientation: Qt.Orientation, view: QTableView, model: TableModel) -> None:
        super().__init__(orientation, view)
        self._view, self._model = view, model
        self.setSectionsClickable(True)
        self.setMinimumSectionSize(8)
        self.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)

    def _current(self) -> QModelIndex:
        """None is marked in a grid that the user has left for its neighbour."""
        in_use = self._view.hasFocus() or self._view.selectionModel().hasSelection()
        return self._view.currentIndex() if in_use else QModelIndex()

    def sections_between(self, first_pixel: int, last_pixel: int) -> range:
        first, last = self.logicalIndexAt(max(0, first_pixel)), self.logicalIndexAt(last_pixel)
        return range(first, self.count() if last < 0 else last + 1) if first >= 0 else range(0)


class RowHeader(_Header):
    def __init__(self, view: QTableView, model: TableModel) -> None:
        super().__init__(Qt.Orientation.Vertical, view, model)

    def sizeHint(self) -> QSize:
        return QSize(self.minimumWidth(), 0)

    def paintEvent(self, event: QPaintEvent) -> None:
        (fill, ink), palette, font = colours("header"), self.palette(), self._view.font()
        current = self._current().row()
        with QPainter(self.viewport()) as painter:
            painter.fillRect(event.rect(), palette.base())
            painter.setPen(ink)
            for row in self.sections_between(event.rect().top(), event.rect().bottom()):
                box = QRect(0, self.sectionViewportPosition(row), self.width(), self.sectionSize(row))
                painter.fillRect(box, palette.mid())
                painter.fillRect(box.adjusted(0, 0, -1, -1), palette.mid() if row == current else fill)
                name = self._model.table.row_name(row)
                draw_fitted(painter, box.adjusted(8, 0, -6, 0), name, font, _Align.AlignLeft)


class ColumnHeader(_Header):
    def __init__(self, view: QTableView, model: TableModel) -> None:
        super().__init__(Qt.Orientation.Horizontal, view, model)

    def sizeHint(self) -> QSize:
        levels = 2 if any(column.group for column in self._model.columns[:2]) else 1
        return QSize(0, levels * (self._view.fontMetrics().height() + 5) + 2)

    def _group_of(self, section: int) -> range:
        columns, first, last = self._model.columns, section, section
        while first > 0 and columns[first - 1].group == columns[section].group:
            first -= 1
        while last + 1 < len(columns) and columns[last + 1].group == columns[section].group:
            last += 1
        return range(first, last + 1)

    def _box(self, first: int, last: int) -> QRect:
        left = self.sectionViewportPosition(first)
        width = self.sectionViewportPosition(last) + self.sectionSize(last) - left
        return QRect(left, 0, width, self.height())

    def paintEvent(self, event: QPaintEvent) -> None:
        (fill, ink), palette, font = colours("header"), self.palette(), self._view.font()
        columns, current = self._model.columns, self._current().column()
        bold, visible = scaled(font, 1, bold=True), self.viewport().rect()
        with QPainter(self.viewport()) as painter:
            painter.fillRect(visible, fill)
            painter.setPen(ink)
            for group, run in groupby(self.sections_between(0, visible.right()), lambda s: columns[s].group):
                sections = list(run)
                upper = self._box(sections[0], sections[-1]) & visible
                split = self.height() // 2 if group else 0
                for section in sections:
                    box = self._box(section, section).adjusted(0, split, 0, 0)
                    if label := columns[section].label:
                        painter.fillRect(box, palette.mid() if section == current else fill)
                        painter.fillRect(box.right(), box.top(), 1, box.height(), palette.mid())
                        draw_fitted(painter, box, label, font if group else bold, _Align.AlignHCenter)
                painter.fillRect(
                    upper.right(), 0, 1, self.height(), palette.dark() if group else palette.mid()
                )
                if columns[sections[0]].label:
                    upper.setHeight(split + 2)
                draw_fitted(painter, upper.adjusted(2, 0, -2, 0), group, bold, _Align.AlignHCenter)
            painter.fillRect(0, visible.bottom(), visible.width(), 1, palette.dark())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """A click on a day selects all its shifts."""
        section, model = self.logicalIndexAt(event.position().toPoint()), self._model
        on_group = section >= 0 and model.columns[section].group and event.position().y() < self.height() / 2
        if not (on_group and model.rowCount() and event.button() == Qt.MouseButton.LeftButton):
            super().mousePressEvent(event)
            return
        group, selection = self._group_of(section), self._view.selectionModel()
        flag = QItemSelectionModel.SelectionFlag
        selection.setCurrentIndex(model.index(max(0, self._view.rowAt(0)), group[0]), flag.NoUpdate)
        cells = QItemSelection(model.index(0, group[0]), model.index(model.rowCount() - 1, group[-1]))
        adding = event.modifiers() != Qt.KeyboardModifier.NoModifier
        selection.select(cells, flag.Select if adding else flag.ClearAndSelect)
        self._view.setFocus()
