"""All the tabs, and which grid the commands act on."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QWidget

from mpsp_gui.editor.context import Context
from mpsp_gui.editor.grids.duty_tables import DutyCells, IdealTable
from mpsp_gui.editor.grids.editable import EditableGrid
from mpsp_gui.editor.grids.list_tables import DutyList, PhysicianList
from mpsp_gui.editor.grids.row_lists import PHYSICIANS
from mpsp_gui.editor.menus import PAGES
from mpsp_gui.editor.pages.finder import Finder
from mpsp_gui.editor.pages.inputs import CapacityPage, InputSheet
from mpsp_gui.editor.pages.master import MasterPage
from mpsp_gui.editor.pages.publish import PublishPage
from mpsp_gui.editor.pages.weeks import WeekChooser
from mpsp_gui.editor.widgets import flat_tabs, lay_across, lay_down
from mpsp_gui.roster.model import Cell

if TYPE_CHECKING:
    from mpsp_gui.editor.studies.view import PlanningView


class Pages(QWidget):
    def __init__(self, context: Context, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self._context = context
        self.master = MasterPage(context, actions)
        self.ideal = InputSheet(context, actions, IdealTable)
        self.capacity = CapacityPage(context, actions)
        self.duties = InputSheet(context, actions, DutyList)
        self.physicians = InputSheet(context, actions, PhysicianList)
        self.weeks = WeekChooser(context.document)
        self.publish = PublishPage(context, actions, self.weeks)
        self.planning = _PlanningPage(context)
        self.tabs = flat_tabs("pages", "Pages")
        for key, title in PAGES.items():
            self.tabs.addTab(getattr(self, key), title)
        self.finder, corner = Finder(context), QWidget()
        lay_across(corner, self.weeks, self.finder).setContentsMargins(0, 2, 6, 4)
        self.tabs.setCornerWidget(corner)
        self.finder.found.connect(self._show_physician)
        self.finder.done.connect(self._focus_grid)
        lay_down(self, self.tabs)
        self.grids = self.findChildren(EditableGrid)
        self._slot_grids = (self.master.grid, self.ideal.grid, self.capacity.grid, self.capacity.cover)
        for grid in self._slot_grids:
            grid.horizontalScrollBar().valueChanged.connect(self._follow_scrolling)
        self.weeks.chosen.connect(self._show_week)
        self.tabs.currentChanged.connect(self._follow_scrolling)
        self.tabs.tabBarClicked.connect(lambda index: self.show_page(list(PAGES)[index]))
        context.reveal_requested.connect(self._reveal)
        context.cover_requested.connect(self._reveal_cover)

    def show_page(self, key: str) -> None:
        self.finish_typing()
        self.tabs.setCurrentIndex(list(PAGES).index(key))
        self._focus_grid()

    def _focus_grid(self) -> None:
        if grid := self._main_grid():
            grid.setFocus()

    def _main_grid(self) -> EditableGrid | None:
        grid: EditableGrid | None = getattr(self.tabs.currentWidget(), "grid", None)
        return grid

    def active_grid(self) -> EditableGrid | None:
        """The grid that has the keyboard, or else the main one of the tab in view."""
        focus = self.window().focusWidget()
        return focus if isinstance(focus, EditableGrid) and focus.isVisible() else self._main_grid()

    def duty_cells(self) -> list[Cell]:
        """The selection, if it is in the master schedule or the ideal schedules."""
        grid = self.active_grid()
        return grid.selected() if grid and isinstance(grid.table, DutyCells) else []

    def panes(self) -> list[QWidget]:
        """The stops on the keyboard's round of the window, in view or not."""
        sheet, publish = self.master.sheet, self.publish
        grids = [grid for grid in self.grids if not self.master.isAncestorOf(grid)]
        side = self.master.side.tabs.tabBar()
        return [self.tabs.tabBar(), sheet.grid, sheet.unscheduled, sheet.footer, side, publish.views, *grids]

    def _show_week(self, slot: int) -> None:
        """In every grid, so that changing tabs stays in the week."""
        for grid in self._slot_grids:
            grid.show_from(slot)

    def _follow_scrolling(self) -> None:
        if (grid := self._main_grid()) and grid in self._slot_grids:
            self.weeks.show_slot(grid.first_column_in_view())

    def _show_physician(self, row: int) -> None:
        grid = self._main_grid()
        if grid is None or grid.table.rows is not PHYSICIANS:
            self.tabs.setCurrentWidget(self.master)
            grid = self.master.grid
        grid.go_to(row, (grid.place or (0, 0))[1])

    def finish_typing(self) -> None:
        for grid in self.grids:
            grid.finish_typing()

    def start_afresh(self) -> None:
        for grid in self.grids:
            grid.selectionModel().clear()
            grid.scrollToTop()
            grid.horizontalScrollBar().setValue(0)
        self.show_page("master")

    def _reveal(self, row: int, slot: int) -> None:
        self.show_page("master")
        self.master.grid.go_to(row, slot)

    def _reveal_cover(self, duty: str, slot: int) -> None:
        self.show_page("master")
        footer, covered = self.master.sheet.footer, list(self._context.document.roster.cover)
        if duty in covered:
            footer.setFocus()
            footer.go_to(covered.index(duty), slot)
            self.master.side.tabs.setCurrentWidget(self.master.side.selected)


class _PlanningPage(QWidget):
    """Built on first sight, to keep the start quick."""

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        self._view: PlanningView | None = None

    def view(self) -> "PlanningView":
        if self._view is None:
            from mpsp_gui.editor.studies.view import PlanningView

            self._view = PlanningView(self._context)
            lay_down(self, self._view)
        return self._view

    def showEvent(self, event: QShowEvent) -> None:
        self.view()
