"""All the tabs, and which grid the commands act on."""

from collections.abc import Mapping
from itertools import starmap
from typing import TYPE_CHECKING

from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QWidget

from mpsp_gui.editor.context import Context
from mpsp_gui.editor.grids.duty_tables import DutyCells, IdealTable, has_schedule
from mpsp_gui.editor.grids.editable import EditableGrid
from mpsp_gui.editor.grids.list_tables import DutyList, PhysicianList
from mpsp_gui.editor.grids.row_lists import PHYSICIANS
from mpsp_gui.editor.menus import PAGES
from mpsp_gui.editor.pages.finder import Finder
from mpsp_gui.editor.pages.inputs import CapacityPage, InputSheet
from mpsp_gui.editor.pages.master import MasterPage
from mpsp_gui.editor.pages.publish import PublishPage
from mpsp_gui.editor.pages.view_bar import ViewBar
from mpsp_gui.editor.pages.weeks import WeekChooser
from mpsp_gui.editor.rules.page import RulesPage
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
        self.rules = RulesPage(context, actions)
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
        self.view_bar = ViewBar(context.document, actions)
        lay_down(self, self.tabs, self.view_bar).setStretch(0, 1)
        self.grids = self.findChildren(EditableGrid)
        self._slot_grids = (self.master.grid, self.ideal.grid, self.capacity.grid, self.capacity.cover)
        for grid in self._slot_grids:
            grid.horizontalScrollBar().valueChanged.connect(self._follow_scrolling)
        self.weeks.chosen.connect(self._show_week)
        self.tabs.currentChanged.connect(self._follow_scrolling)
        self.tabs.tabBarClicked.connect(lambda index: self.show_page(list(PAGES)[index]))
        self.tabs.currentChanged.connect(self._fit_view_bar)
        context.document.changed.connect(self._fit_view_bar)
        self.view_bar.changed.connect(self._show_display)
        self._show_display()
        self._fit_view_bar()
        context.reveal_requested.connect(self._reveal)
        context.cover_requested.connect(self._reveal_cover)

    def show_page(self, key: str) -> None:
        self.finish_typing()
        self.tabs.setCurrentIndex(list(PAGES).index(key))
        self._focus_grid()

    def _focus_grid(self) -> None:
        if grid := self._main_grid():
            grid.setFocus()
        elif self.tabs.currentWidget() is self.rules:
            self.rules.setFocus()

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
        if grid and isinstance(grid.table, DutyCells):
            return sorted(starmap(grid.table.cell, grid.selected()))
        return []

    def selected_days(self) -> list[int]:
        grid, shifts = self.active_grid(), len(self._context.document.roster.timetable.shifts)
        if not grid or not grid.table.by_slot:
            return []
        return sorted({at * grid.table.depth // shifts for _, columns in grid.blocks() for at in columns})

    def _fit_view_bar(self) -> None:
        page, report = self.tabs.currentWidget(), self._context.document.report
        self.view_bar.setVisible(page in (self.master, self.ideal) and bool(report.physicians))
        self.view_bar.legend.setVisible(page is self.master and has_schedule(report))

    def _show_display(self) -> None:
        """The current cells stay current, wherever they now stand."""
        self.finish_typing()
        for grid, show in ((self.master.grid, self.master.sheet), (self.ideal.grid, self.ideal.grid)):
            assert isinstance(grid.table, DutyCells)
            cell = grid.place and grid.table.cell(*grid.place)
            grid.selectionModel().clear()
            show.show_display(self.view_bar.display)
            if cell and (place := grid.table.place(*cell)):
                timetable = grid.table.roster.timetable
                grid.show_from(timetable.weeks[timetable.week_of[cell[1]]].start // grid.table.depth)
                grid.go_to(*place)

    def bring_into_view(self, index: int) -> None:
        """Lift the filter, if it hides this physician."""
        if self.master.sheet.table.row_of(index) is None:
            self.view_bar.choose(group="")

    def panes(self) -> list[QWidget]:
        """The stops on the keyboard's round of the window, in view or not."""
        sheet, publish = self.master.sheet, self.publish
        grids = [grid for grid in self.grids if not self.master.isAncestorOf(grid)]
        side = self.master.side.tabs.tabBar()
        master = (sheet.grid, sheet.unscheduled, sheet.footer, side)
        return [self.tabs.tabBar(), *master, self.rules.list, publish.views, *grids, self.view_bar.who]

    def _show_week(self, slot: int) -> None:
        """In every grid, so that changing tabs stays in the week."""
        for grid in self._slot_grids:
            grid.show_from(slot // grid.table.depth)

    def _follow_scrolling(self) -> None:
        if (grid := self._main_grid()) and grid in self._slot_grids:
            self.weeks.show_slot(grid.first_column_in_view() * grid.table.depth)

    def _show_physician(self, index: int) -> None:
        grid = self._main_grid()
        if grid is None or grid.table.rows is not PHYSICIANS:
            self.tabs.setCurrentWidget(self.master)
            grid = self.master.grid
        if grid.table.row_of(index) is None:
            self.bring_into_view(index)
        grid.go_to(grid.table.row_of(index) or 0, (grid.place or (0, 0))[1])

    def finish_typing(self) -> None:
        for grid in self.grids:
            grid.finish_typing()

    def start_afresh(self) -> None:
        self.view_bar.choose(group="")
        for grid in self.grids:
            grid.selectionModel().clear()
            grid.scrollToTop()
            grid.horizontalScrollBar().setValue(0)
        self.show_page("master")

    def _reveal(self, index: int, slot: int) -> None:
        self.show_page("master")
        self.bring_into_view(index)
        if place := self.master.sheet.table.place(index, slot):
            self.master.grid.go_to(*place)

    def _reveal_cover(self, duty: str, slot: int) -> None:
        self.show_page("master")
        footer, covered = self.master.sheet.footer, list(self._context.document.roster.cover)
        if duty in covered:
            self.view_bar.choose(month=False)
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
