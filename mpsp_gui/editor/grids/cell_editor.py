"""The box in which a cell is typed, with a spreadsheet's completion and keys."""

from collections.abc import Sequence

from PySide6.QtCore import QAbstractItemModel, QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCompleter, QLineEdit, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from mpsp_gui.editor.grids.model import Index
from mpsp_gui.editor.grids.table import Table

_Key = Qt.Key
STEPS: dict[int, tuple[int, int]] = {
    _Key.Key_Return: (1, 0),
    _Key.Key_Enter: (1, 0),
    _Key.Key_Down: (1, 0),
    _Key.Key_Up: (-1, 0),
    _Key.Key_Tab: (0, 1),
    _Key.Key_Backtab: (0, -1),
    _Key.Key_Right: (0, 1),
    _Key.Key_Left: (0, -1),
}


class CellEditor(QLineEdit):
    def __init__(self, parent: QWidget, choices: Sequence[str]) -> None:
        super().__init__(parent)
        self.original: str | None = None
        """The text that the cell had; None until the box is filled."""
        self.setAccessibleName("Cell")
        # Sorted, a code comes before the longer ones that start with it, so typing it whole means it.
        completer = QCompleter(sorted(choices, key=str.casefold), self)
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        completer.setCompletionMode(QCompleter.CompletionMode.InlineCompletion)
        self.setCompleter(completer)


class CellDelegate(QStyledItemDelegate):
    typed = Signal(int, int, str)
    typed_for_all = Signal(str)
    stepped = Signal(int, int)

    def __init__(self, table: Table, parent: QObject) -> None:
        super().__init__(parent)
        self._table = table
        self.amending = False
        """Opened with F2 or a double click, so Left and Right move within the text."""

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        return CellEditor(parent, self._table.choices(index.column()))

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        # Qt calls again whenever the table changes, as it does during a solve; what is typed must stay.
        if isinstance(editor, CellEditor) and editor.original is None:
            editor.original = index.data() or ""
            editor.setText(editor.original)

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, CellEditor) and editor.text() != editor.original:
            editor.original = editor.text()
            self.typed.emit(index.row(), index.column(), editor.text())

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.KeyPress and isinstance(event, QKeyEvent):
            assert isinstance(editor, CellEditor)
            within_text = self.amending and event.key() in (_Key.Key_Left, _Key.Key_Right)
            if event.key() in STEPS and not within_text:
                self._finish(editor, event)
                return True
        return super().eventFilter(editor, event)

    def _finish(self, editor: CellEditor, event: QKeyEvent) -> None:
        entered = event.key() in (_Key.Key_Return, _Key.Key_Enter)
        if entered and event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            editor.original = editor.text()
            self.closeEditor.emit(editor)
            self.typed_for_all.emit(editor.text())
            return
        self.commitData.emit(editor)
        self.closeEditor.emit(editor)
        self.stepped.emit(*STEPS[event.key()])
