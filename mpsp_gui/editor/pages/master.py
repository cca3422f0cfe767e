"""The first tab: the master schedule with its side panel, or what to do first in an empty roster."""

from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QSplitter, QStackedLayout, QWidget

from mpsp_gui.editor.context import Context
from mpsp_gui.editor.grids.duty_tables import has_schedule
from mpsp_gui.editor.pages.master_sheet import MasterSheet
from mpsp_gui.editor.pages.side_panel import SidePanel
from mpsp_gui.editor.pages.welcome import Welcome
from mpsp_gui.editor.widgets import Banner, button, lay_down


class MasterPage(QWidget):
    def __init__(self, context: Context, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self._document = context.document
        self.sheet, self.side, self.welcome = MasterSheet(context), SidePanel(context), Welcome(actions)
        self.grid = self.sheet.grid
        self.unsolved = Banner(
            "No schedule yet. In grey are the wishes, which Solve fits to the rooms and rules.",
            button("Solve (F5)", actions["solve"].trigger, primary=True),
            button("Fill in by hand", actions["as_wished"].trigger),
        )
        left = QWidget()
        lay_down(left, self.unsolved, self.sheet).setStretch(1, 1)
        self.splitter = QSplitter(Qt.Orientation.Horizontal, childrenCollapsible=False, handleWidth=1)
        self.splitter.addWidget(left)
        self.splitter.addWidget(self.side)
        self.splitter.setStretchFactor(0, 1)
        self.splitter.setSizes([1000, 35 * self.fontMetrics().horizontalAdvance("n")])
        self._stack = QStackedLayout(self)
        self._stack.addWidget(self.welcome)
        self._stack.addWidget(self.splitter)
        context.document.changed.connect(self._follow_document)
        self._follow_document()

    def _follow_document(self) -> None:
        roster = self._document.roster
        self._stack.setCurrentIndex(1 if roster.physicians else 0)
        self.unsolved.setVisible(not has_schedule(self._document.report))
