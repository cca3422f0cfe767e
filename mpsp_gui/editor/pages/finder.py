"""The box that finds a physician's row as their name is typed."""

import unicodedata

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit

from mpsp_gui.editor.context import Context
from mpsp_gui.editor.settings import small_screen
from mpsp_gui.roster.words import folded


def _plain(text: str) -> str:
    """So that “muller” finds Müller."""
    return "".join(c for c in unicodedata.normalize("NFKD", folded(text)) if not unicodedata.combining(c))


class Finder(QLineEdit):
    found = Signal(int)
    done = Signal()

    def __init__(self, context: Context) -> None:
        super().__init__(placeholderText="Find a physician", clearButtonEnabled=True)
        self.setAccessibleName("Find a physician")
        self._context, self._last = context, -1
        self.textEdited.connect(lambda: self._search(0))
        self.returnPressed.connect(self.done)
        context.document.changed.connect(lambda: self.setEnabled(bool(context.document.roster.physicians)))
        if small_screen():
            self.hide()
            self.done.connect(self.hide)

    def start(self) -> None:
        self.show()
        self.setFocus()
        self.selectAll()

    def next(self) -> None:
        if self.text().strip():
            self._search(self._last + 1)
        else:
            self.start()

    def _search(self, first: int) -> None:
        wanted, physicians = _plain(self.text()), self._context.document.roster.physicians
        rows = ((first + step) % len(physicians) for step in range(len(physicians)))
        row = next((row for row in rows if wanted in _plain(physicians[row].name)), None)
        self._context.say(f"No physician’s name has “{self.text().strip()}” in it." if row is None else "")
        if wanted and row is not None:
            self._last = row
            self.found.emit(row)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.done.emit()
        else:
            super().keyPressEvent(event)
