"""A grid of the open roster with a spreadsheet's habits: typing, filling, deleting, copying and pasting."""

from collections.abc import Mapping
from functools import partial, reduce

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QAbstractItemView, QApplication, QMenu, QWidget

from mpsp_gui.editor.context import Context
from mpsp_gui.editor.grids.cell_editor import STEPS, CellDelegate, CellEditor
from mpsp_gui.editor.grids.clipboard import Block, from_clipboard, to_clipboard
from mpsp_gui.editor.grids.row_lists import DUTIES
from mpsp_gui.editor.grids.table import Place, Table
from mpsp_gui.editor.grids.view import GridView
from mpsp_gui.editor.hand_edits import UnknownDuties
from mpsp_gui.editor.prompts import menu_text
from mpsp_gui.roster.check import Report
from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.model import Roster
from mpsp_gui.roster.words import counted

_Key = Qt.Key


class EditableGrid(GridView):
    def __init__(self, context: Context, table: Table) -> None:
        super().__init__(table)
        self._context = context
        self._delegate = CellDelegate(table, self)
        self._delegate.typed.connect(self._type_in)
        self._delegate.typed_for_all.connect(self.fill_with)
        self._delegate.stepped.connect(self._step)
        self.setItemDelegate(self._delegate)
        self.setEditTriggers(QAbstractItemView.EditTrigger.AnyKeyPressed)
        self.setTabKeyNavigation(table.editable)
        context.document.changed.connect(self._follow_document)

    def _follow_document(self) -> None:
        self.show_report(self._context.document.report)

    def write(self, action: str, texts: Mapping[Place, str]) -> None:
        """Type into these cells as one undo step, or into none of them."""
        try:
            self._context.document.apply(action, self.table.written(texts))
        except UnknownDuties as unknown:
            before, codes = self.table.roster, unknown.codes

            def add_and_write(roster: Roster) -> Roster:
                if roster is not before:
                    raise UserError("The roster has changed since. Please type it again.")
                return type(self.table)(Report(reduce(DUTIES.add, codes, roster))).written(texts)

            offer = "Add as a new duty" if len(codes) == 1 else "Add as new duties"
            self._context.offer(str(unknown), offer, lambda: self._context.edit(action, add_and_write))
        except UserError as error:
            self._context.say(str(error))

    def finish_typing(self) -> None:
        """Take what is half typed, before a command acts on the roster."""
        editor = self.indexWidget(self.currentIndex())
        if isinstance(editor, CellEditor):
            self.commitData(editor)
            self._delegate.closeEditor.emit(editor)

    def fill_with(self, text: str) -> None:
        self.write("Fill", dict.fromkeys(self.selected(), text))

    def delete(self) -> None:
        self.write("Delete", dict.fromkeys(self.selected(), ""))

    def fill(self, down: bool) -> None:
        """Copy each block's first row or column over the rest; a single one takes its neighbour's."""
        texts = {}
        for rows, columns in self.blocks():
            line = rows if down else columns
            source = max(0, line[0] - (len(line) == 1))
            for row, column in ((row, column) for row in rows for column in columns):
                origin = (source, column) if down else (row, source)
                if origin != (row, column):
                    texts[row, column] = self.table.text(*origin)
        self.write("Fill down" if down else "Fill right", texts)

    def copy(self) -> None:
        places = set(self.selected())
        rows, columns = sorted({row for row, _ in places}), sorted({column for _, column in places})
        block = [[self.table.text(r, c) if (r, c) in places else "" for c in columns] for r in rows]
        if block:
            QApplication.clipboard().setMimeData(to_clipboard(block))

    def cut(self) -> None:
        self.copy()
        self.delete()

    def paste(self) -> None:
        try:
            block, places = from_clipboard(QApplication.clipboard().text()), self.selected()
            if not block or not places:
                raise UserError("Copy some cells, then select where they should go.")
            self.write("Paste", self._pasted(block, places))
        except UserError as error:
            self._context.say(str(error))

    def _pasted(self, block: Block, places: list[Place]) -> dict[Place, str]:
        """A block repeats over a selection that it divides evenly, as in Excel."""
        (top, left), (bottom, right), height, width = places[0], places[-1], len(block), len(block[0])
        tall, wide = bottom - top + 1, right - left + 1
        even = len(places) == tall * wide and tall % height == wide % width == 0
        if not even and height * width > 1:
            places = [(top + row, left + column) for row in range(height) for column in range(width)]
        too_tall = places[-1][0] >= self.table.row_count() and not self.table.grows
        if too_tall or places[-1][1] >= len(self.table_model.columns):
            size = f"{counted(height, 'row')} by {counted(width, 'column')}"
            raise UserError(f"The copied block ({size}) does not fit from this cell. Nothing was changed.")
        return {(r, c): block[(r - top) % height][(c - left) % width] for r, c in places}

    def choice_menu(self, parent: QWidget) -> QMenu:
        """What the current cell may hold, to fill the selection with."""
        menu = QMenu("&Set to", parent)
        for choice in self.table.choices(self.place[1]) if self.place else ():
            menu.addAction(menu_text(choice), partial(self.fill_with, choice))
        return menu

    def below_current(self) -> QPoint:
        return self.viewport().mapToGlobal(self.visualRect(self.currentIndex()).bottomLeft())

    def _type_in(self, row: int, column: int, text: str) -> None:
        self.write("Typing", {(row, column): text})

    def _step(self, down: int, right: int) -> None:
        if self.place:
            row, column = self.place[0] + down, self.place[1] + right
            if self.table_model.hasIndex(row, column):
                self.go_to(row, column)

    def _amend(self) -> None:
        if not self._toggle() and self.place and self.table.editable:
            self._delegate.amending = True
            self.edit(self.currentIndex())

    def _toggle(self) -> bool:
        opposite = self.table.toggled(*self.place) if self.place else None
        if opposite:
            self.fill_with(opposite)
        return bool(opposite)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if place := self.place_at(event.position().toPoint()):
            self.go_to(*place)
            self._amend()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, modifiers = event.key(), event.modifiers()
        if self.state() == QAbstractItemView.State.EditingState:
            return
        self._delegate.amending = False
        if key == _Key.Key_F2:
            self._amend()
        elif key in (_Key.Key_Return, _Key.Key_Enter):
            self._step(*STEPS[key])
        elif key == _Key.Key_Backspace:
            self.delete()
        elif key == _Key.Key_Down and modifiers & Qt.KeyboardModifier.AltModifier:
            menu = self.choice_menu(self)
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            menu.popup(self.below_current())
        elif key == _Key.Key_Space:
            self._press_space(modifiers)
        else:
            super().keyPressEvent(event)

    def _press_space(self, modifiers: Qt.KeyboardModifier) -> None:
        if self.place and modifiers & Qt.KeyboardModifier.ShiftModifier:
            self.select((self.place[0], 0), (self.place[0], len(self.table_model.columns) - 1))
        elif self.place and modifiers & Qt.KeyboardModifier.ControlModifier:
            self.select((0, self.place[1]), (self.table.row_count() - 1, self.place[1]))
        else:
            self._toggle()
