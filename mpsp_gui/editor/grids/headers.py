"""The names down the side, and the two-level header of days over shifts.

Both paint themselves: Qt's own painting asks about every cell of a selected column.
"""

from itertools import groupby

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QModelIndex, QRect, QSize, Qt
from PySide6.QtGui import QFontMetrics, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from mpsp_gui.editor.grids.model import TableModel
from mpsp_gui.editor.grids.painting import draw_fitted, scaled
from mpsp_gui.editor.theme import colours

_Align = Qt.AlignmentFlag
_TAG_SIZE = 0.85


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
        self._painted: list[tuple[str, str, str]] = []

    def follow_table(self) -> None:
        """Few edits change a name, and text is slow to draw."""
        if self._words() != self._painted:
            self.viewport().update()

    def _words(self) -> list[tuple[str, str, str]]:
        table, rows = self._model.table, self.sections_between(0, self.height())
        return [(table.row_name(row), table.row_tag(row), table.section(row)) for row in rows]

    def sizeHint(self) -> QSize:
        return QSize(self.minimumWidth(), 0)

    def paintEvent(self, event: QPaintEvent) -> None:
        rows, self._painted = self.sections_between(0, self.height()), self._words()
        with QPainter(self.viewport()) as painter:
            painter.fillRect(event.rect(), self.palette().base())
            painter.setPen(colours("header")[1])
            if rows:
                self._paint_names(painter, rows, self._paint_sections(painter, rows))

    def _box(self, first: int, count: int) -> QRect:
        return QRect(0, self.sectionViewportPosition(first), self.width(), count * self.sectionSize(first))

    def band_width(self) -> int:
        """Of the strip in which the groups are named, if they are."""
        table = self._model.table
        return self._view.fontMetrics().height() + 4 if table.row_count() and table.section(0) else 0

    def tags_width(self) -> int:
        table, metrics = self._model.table, QFontMetrics(scaled(self._view.font(), _TAG_SIZE))
        tags = map(table.row_tag, range(min(table.depth, table.row_count())))
        return min(max(map(metrics.horizontalAdvance, tags), default=0), 6 * metrics.horizontalAdvance("n"))

    def _paint_sections(self, painter: QPainter, rows: range) -> int:
        """Each group's name runs up beside its physicians. Returns the width taken."""
        width, bold = self.band_width(), scaled(self._view.font(), 0.95, bold=True)
        for name, run in groupby(rows, self._model.table.section) if width else ():
            members = list(run)
            box = self._box(members[0], len(members)) & self.viewport().rect()
            painter.fillRect(0, box.top(), width, box.height(), self.palette().dark())
            painter.fillRect(0, box.top(), width, box.height() - 1, self.palette().mid())
            painter.save()
            painter.translate(box.bottomLeft())
            painter.rotate(-90)
            draw_fitted(painter, QRect(2, 0, box.height() - 4, width), name, bold, _Align.AlignHCenter)
            painter.restore()
        return width

    def _paint_names(self, painter: QPainter, rows: range, left: int) -> None:
        table, fill, rule = self._model.table, colours("header")[0], self.palette().mid()
        depth, current, tags, font = table.depth, self._current().row(), self.tags_width(), self._view.font()
        for first in range(rows.start - rows.start % depth, rows.stop, depth):
            box = self._box(first, depth).adjusted(left, 0, 0, 0)
            painter.fillRect(box, rule)
            painter.fillRect(box.adjusted(0, 0, -1, -1), rule if first <= current < first + depth else fill)
            draw_fitted(
                painter, box.adjusted(8, 0, -6 - tags, 0), table.row_name(first), font, _Align.AlignLeft
            )
            for row in range(first, first + depth) if tags else ():
                line = self._box(row, 1).adjusted(self.width() - tags - 4, 0, -3, 0)
                draw_fitted(painter, line, table.row_tag(row), scaled(font, _TAG_SIZE), _Align.AlignRight)


class ColumnHeader(_Header):
    def __init__(self, view: QTableView, model: TableModel) -> None:
        super().__init__(Qt.Orientation.Horizontal, view, model)

    def sizeHint(self) -> QSize:
        levels = 2 if any(column.group for column in self._model.columns[:8]) else 1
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
                        own = colours(tint)[0] if (tint := columns[section].tint) else fill
                        painter.fillRect(box, palette.mid() if section == current else own)
                        painter.fillRect(box.right(), box.top(), 1, box.height(), palette.mid())
                        label = label if box.width() > box.height() else label[0]
                        draw_fitted(painter, box, label, font if group else bold, _Align.AlignHCenter)
                painter.fillRect(
                    upper.right(), 0, 1, self.height(), palette.dark() if group else palette.mid()
                )
                heading, _, below = group.partition("\n")
                draw_fitted(painter, upper.adjusted(2, split, -2, 0), below, font, _Align.AlignHCenter)
                if below or columns[sections[0]].label:
                    upper.setHeight(split + 2)
                draw_fitted(painter, upper.adjusted(2, 0, -2, 0), heading, bold, _Align.AlignHCenter)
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
