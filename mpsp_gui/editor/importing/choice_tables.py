"""The tables in which the user says who each name is, what each code means and what each room holds."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import QAbstractItemModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import (
    QComboBox,
    QHeaderView,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from mpsp_gui.editor.theme import is_dark
from mpsp_gui.files.layouts.assemble import Assembled
from mpsp_gui.files.layouts.choices import Choices, CodeChoice, Meaning
from mpsp_gui.roster.model import Roster
from mpsp_gui.roster.validate import MOST_UNITS
from mpsp_gui.roster.words import folded

NOBODY = "(nobody)"

_Index = QModelIndex | QPersistentModelIndex
_Flag = Qt.ItemFlag
_Change = Callable[[Choices], Choices]


class _Cell(NamedTuple):
    text: str = ""
    editable: bool = False
    tick: bool | None = None


class _Options(QStyledItemDelegate):
    """Edits a cell in a drop-down list, which takes effect as soon as something is picked."""

    def __init__(self, table: QWidget, free_text: bool) -> None:
        super().__init__(table)
        self.options: Sequence[str] = ()
        self._free_text = free_text

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: _Index) -> QWidget:
        combo = QComboBox(parent, editable=self._free_text)
        combo.addItems(self.options)
        combo.activated.connect(lambda: self.commitData.emit(combo))
        return combo

    def setEditorData(self, editor: QWidget, index: _Index) -> None:
        assert isinstance(editor, QComboBox)
        editor.setCurrentText(index.data() or "")

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: _Index) -> None:
        assert isinstance(editor, QComboBox)
        model.setData(index, " ".join(editor.currentText().split()))

    def initStyleOption(self, option: QStyleOptionViewItem, index: _Index) -> None:
        super().initStyleOption(option, index)
        if index.flags() & _Flag.ItemIsEditable:
            option.text = f"{option.text}  ▾".strip()


class _Ticks(QStyledItemDelegate):
    """Qt outlines a box in a shade of the window's colour, which cannot be seen in a dark theme."""

    def initStyleOption(self, option: QStyleOptionViewItem, index: _Index) -> None:
        super().initStyleOption(option, index)
        if is_dark():
            option.palette.setColor(QPalette.ColorRole.Window, option.palette.text().color())


class _ChoiceTable(QTableWidget):
    chosen = Signal(object)
    """A function from the choices as they were to those as they are now."""

    def __init__(self, name: str, headings: Sequence[str]) -> None:
        super().__init__(0, len(headings))
        self.setAccessibleName(name)
        self.setHorizontalHeaderLabels(headings)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.setItemDelegate(_Ticks(self))
        self.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self._keys: list[str] = []
        self._filling = False
        self.itemChanged.connect(self._edited)
        self.itemClicked.connect(self._clicked)

    def _change(self, key: str, item: QTableWidgetItem) -> _Change:
        raise NotImplementedError

    def _clicked(self, item: QTableWidgetItem) -> None:
        if item.flags() & _Flag.ItemIsEditable:
            self.editItem(item)
            combo = self.indexWidget(self.indexFromItem(item))
            if isinstance(combo, QComboBox) and not combo.isEditable():
                combo.showPopup()

    def _edited(self, item: QTableWidgetItem) -> None:
        if not self._filling:
            self.chosen.emit(self._change(self._keys[item.row()], item))

    def _options(self, column: int, free_text: bool = True) -> _Options:
        self.setItemDelegateForColumn(column, delegate := _Options(self, free_text))
        return delegate

    def _fill(self, rows: dict[str, list[_Cell]]) -> None:
        self._filling, self._keys = True, list(rows)
        self.setRowCount(len(rows))
        for row, cells in enumerate(rows.values()):
            for column, (text, editable, tick) in enumerate(cells):
                if (item := self.item(row, column)) is None:
                    self.setItem(row, column, item := QTableWidgetItem())
                ticked = Qt.CheckState.Checked if tick else Qt.CheckState.Unchecked
                item.setData(Qt.ItemDataRole.CheckStateRole, None if tick is None else ticked)
                item.setText(text)
                change = _Flag.ItemIsEditable if tick is None else _Flag.ItemIsUserCheckable
                item.setFlags(
                    _Flag.ItemIsEnabled | _Flag.ItemIsSelectable | (change if editable else _Flag.NoItemFlags)
                )
        self._filling = False


class NamesTable(_ChoiceTable):
    def __init__(self) -> None:
        super().__init__("Names", ["In the sheet", "Times", "Physician", "Perhaps the same as"])
        self._people = self._options(2)
        self._perhaps: dict[str, str] = {}

    def show_sheet(self, sheet: Assembled, current: Roster) -> None:
        names = {each.name for each in (*sheet.roster.physicians, *current.physicians)}
        self._people.options = [NOBODY, *sorted(names, key=folded)]
        self._perhaps = {key: each.perhaps for key, each in sheet.spellings.items()}
        rows = {}
        for key, each in sorted(sheet.spellings.items()):
            hint = _Cell(each.perhaps, True, False) if each.perhaps else _Cell()
            rows[key] = [_Cell(each.text), _Cell(str(each.count)), _Cell(each.person or NOBODY, True), hint]
        self._fill(rows)

    def _change(self, key: str, item: QTableWidgetItem) -> _Change:
        person = self._perhaps[key] if item.column() == 3 else item.text().replace(NOBODY, "")
        return lambda choices: replace(choices, spellings={**choices.spellings, key: person})


class CodesTable(_ChoiceTable):
    def __init__(self) -> None:
        super().__init__("Codes", ["In the sheet", "Times", "Means", "Heavy", "Room needed", "Same as"])
        self._options(2, free_text=False).options = [meaning.capitalize() for meaning in Meaning]
        self._rooms, self._codes = self._options(4), self._options(5)
        self._choices: dict[str, CodeChoice] = {}

    def show_sheet(self, sheet: Assembled, current: Roster) -> None:
        self._rooms.options = ["", *dict.fromkeys([*sheet.busiest, *current.capacity])]
        self._codes.options = ["", *dict.fromkeys([*sheet.roster.duty, *current.duty])]
        self._choices = {key: code.choice for key, code in sheet.codes.items()}
        rows = {}
        for key, code in sorted(sheet.codes.items(), key=lambda pair: -pair[1].count):
            choice = code.choice
            own = not choice.same_as
            duty = own and choice.meaning is Meaning.DUTY
            rows[key] = [
                _Cell(code.text),
                _Cell(str(code.count)),
                _Cell(choice.meaning.capitalize(), True) if own else _Cell(),
                _Cell("", True, choice.heavy) if duty else _Cell(),
                _Cell(choice.room, True) if duty else _Cell(),
                _Cell(choice.same_as, True),
            ]
        self._fill(rows)

    def _change(self, key: str, item: QTableWidgetItem) -> _Change:
        choice, text = self._choices[key], item.text()
        if item.column() == 2:
            choice = replace(choice, meaning=Meaning(text.lower()))
        elif item.column() == 3:
            choice = replace(choice, heavy=item.checkState() == Qt.CheckState.Checked)
        else:
            choice = replace(choice, room=text) if item.column() == 4 else replace(choice, same_as=text)
        self._choices[key] = choice
        return lambda choices: replace(choices, codes={**choices.codes, key: choice})


class RoomsTable(_ChoiceTable):
    def __init__(self) -> None:
        super().__init__("Rooms", ["Room", "Busiest slot", "Capacity in each slot"])

    def show_sheet(self, sheet: Assembled, kept: Roster | None) -> None:
        """The rooms of a roster that is merged into keep their capacities."""
        rows = {}
        for room, most in sheet.busiest.items():
            own = not kept or room not in kept.capacity
            capacity = str(sheet.roster.capacity[room][0]) if own else "As in the open roster"
            rows[room] = [_Cell(room), _Cell(str(most)), _Cell(capacity, own)]
        self._fill(rows)

    def _change(self, key: str, item: QTableWidgetItem) -> _Change:
        """Anything but a number goes back to the busiest slot."""
        text = item.text().strip()
        given = {key: min(int(text[:9]), MOST_UNITS)} if text.isdecimal() else {}
        return lambda choices: replace(
            choices, capacities={room: n for room, n in choices.capacities.items() if room != key} | given
        )
