"""The spreadsheet as it is, coloured by what each cell was taken for."""

from collections.abc import Sequence

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QHeaderView, QTabBar, QTableView, QWidget

from mpsp_gui.editor.prompts import menu_text, tooltip
from mpsp_gui.editor.theme import colours
from mpsp_gui.editor.widgets import STRETCH, Chip, lay_across, lay_down, styled_label
from mpsp_gui.files.layouts.choices import EDGE
from mpsp_gui.files.layouts.findings import Findings, Place, Role
from mpsp_gui.files.layouts.grid import is_hidden
from mpsp_gui.files.sheet import Area, Sheet, address

_Index = QModelIndex | QPersistentModelIndex
_Item = Qt.ItemDataRole
_COLOURS = {Role.NAME: "no_preference", Role.DAY: "non_ideal", Role.DUTY: "ideal", Role.UNUSED: "unscheduled"}
_MOST_SPANS = 5000


class _SheetModel(QAbstractTableModel):
    def __init__(self, sheet: Sheet, findings: Findings | None, parent: QWidget) -> None:
        super().__init__(parent)
        self.sheet, self.findings = sheet, findings

    def rowCount(self, parent: _Index | None = None) -> int:
        return self.sheet.height

    def columnCount(self, parent: _Index | None = None) -> int:
        return self.sheet.width

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Item.DisplayRole) -> object:
        if role != _Item.DisplayRole:
            return None
        return address(0, section)[:-1] if orientation == Qt.Orientation.Horizontal else str(section + 1)

    def data(self, index: _Index, role: int = _Item.DisplayRole) -> object:
        place = Place(self.sheet.name, index.row(), index.column())
        taken = self.findings.roles.get(place) if self.findings else None
        if role == _Item.DisplayRole:
            return self.sheet.text(place.row, place.column)
        if role in (_Item.BackgroundRole, _Item.ForegroundRole) and taken and taken in _COLOURS:
            return colours(_COLOURS[taken])[role == _Item.ForegroundRole]
        if role == _Item.FontRole and taken:
            font = QFont()
            font.setBold(taken is Role.NAME)
            font.setStrikeOut(taken is Role.UNUSED)
            font.setItalic(is_hidden(self.sheet, place.row, place.column))
            return font
        if role in (_Item.ToolTipRole, _Item.AccessibleDescriptionRole) and taken and self.findings:
            use = f"Not used: {self.findings.reasons[place]}" if taken is Role.UNUSED else taken.value
            return (
                tooltip(f"{self.sheet.text(place.row, place.column)}\n{use}")
                if role == _Item.ToolTipRole
                else use
            )
        return None


class SheetView(QWidget):
    def __init__(self, sheets: Sequence[Sheet]) -> None:
        super().__init__()
        self._sheets = [sheet for sheet in sheets if sheet.rows] or list(sheets[:1])
        self.table = QTableView(wordWrap=False)
        self.table.setAccessibleName("Your spreadsheet")
        self.table.setTabKeyNavigation(False)
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.table.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self._model = _SheetModel(self._sheets[0], None, self)
        self.table.setModel(self._model)
        self.tabs = QTabBar(shape=QTabBar.Shape.RoundedSouth, expanding=False, drawBase=False)
        self.tabs.setAccessibleName("Sheets")
        for sheet in self._sheets:
            self.tabs.addTab(menu_text(sheet.name))
        self.tabs.setVisible(len(self._sheets) > 1)
        self.tabs.currentChanged.connect(self._show_sheet)
        legend = QWidget()
        chips = [Chip(key) for key in _COLOURS.values()]
        for chip, role in zip(chips, _COLOURS, strict=True):
            chip.setText(role.value)
        lay_across(legend, styled_label("Your spreadsheet", "heading", wrap=False), STRETCH, *chips)
        lay_down(self, legend, self.table, self.tabs, spacing=3)
        self._show_sheet(0)

    def show_findings(self, findings: Findings | None) -> None:
        self._model.findings = findings
        if findings and self._model.sheet.name not in findings.sheets:
            self._turn_to(findings.sheets[0])
        self.table.viewport().update()

    def reveal(self, place: Place) -> None:
        self._turn_to(place.sheet)
        self.table.setCurrentIndex(self._model.index(place.row, place.column))

    def selection(self) -> Area | None:
        """What is selected. If it reaches the sheet's end it stays open, since next month may be longer."""
        parts = self.table.selectionModel().selection().toList()
        if not parts:
            return None
        area = Area(
            min(part.top() for part in parts),
            min(part.left() for part in parts),
            max(part.bottom() for part in parts),
            max(part.right() for part in parts),
        )
        sheet = self._model.sheet
        if area.bottom == sheet.height - 1 > area.top:
            return area._replace(bottom=EDGE)
        return area._replace(right=EDGE) if area.right == sheet.width - 1 > area.left else area

    def _turn_to(self, name: str) -> None:
        self.tabs.setCurrentIndex([sheet.name for sheet in self._sheets].index(name))

    def _show_sheet(self, index: int) -> None:
        sheet = self._sheets[index]
        self._model.beginResetModel()
        self._model.sheet = sheet
        self._model.endResetModel()
        self.table.clearSpans()
        for top, left, bottom, right in sheet.merged[:_MOST_SPANS]:
            if (top, left) != (bottom, right):
                self.table.setSpan(top, left, bottom - top + 1, right - left + 1)
        letter = self.fontMetrics().horizontalAdvance("N")
        for column in range(min(sheet.width, 800)):
            lengths = sorted(filter(None, (len(sheet.text(row, column)) for row in range(40)))) or [0]
            self.table.setColumnWidth(
                column, letter * (2 + min(14, lengths[-1 if sheet.width < 8 else len(lengths) * 3 // 4]))
            )
