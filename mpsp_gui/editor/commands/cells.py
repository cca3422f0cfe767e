"""The commands that act on what is selected in the grid in view: cells, rows and days."""

from collections.abc import Callable
from functools import partial

from mpsp_gui.editor.commands import Handlers
from mpsp_gui.editor.context import Context
from mpsp_gui.editor.dialogs.form import NameForm
from mpsp_gui.editor.grids.duty_tables import IdealTable, has_schedule
from mpsp_gui.editor.grids.editable import EditableGrid
from mpsp_gui.editor.grids.row_lists import DUTIES, PHYSICIANS, RESOURCES, RowList
from mpsp_gui.editor.hand_edits import toggle_off, toggle_pins, unpin_all
from mpsp_gui.editor.pages.tabs import Pages
from mpsp_gui.roster.model import Cell
from mpsp_gui.roster.words import listed


class CellCommands:
    def __init__(self, context: Context, pages: Pages) -> None:
        self._context, self._pages = context, pages

    def handlers(self) -> Handlers:
        return {
            "cut": partial(self._on_grid, EditableGrid.cut),
            "copy": partial(self._on_grid, EditableGrid.copy),
            "paste": partial(self._on_grid, EditableGrid.paste),
            "delete": partial(self._on_grid, EditableGrid.delete),
            "fill_down": partial(self._on_grid, lambda grid: grid.fill(down=True)),
            "fill_right": partial(self._on_grid, lambda grid: grid.fill(down=False)),
            "pin": self.pin,
            "unpin_all": partial(self._context.edit, "Unpin all", unpin_all),
            "off": self.off,
            "day_off": partial(self.off, whole_days=True),
            "leave_cost": self.leave_cost,
        }

    def _on_grid(self, act: Callable[[EditableGrid], None]) -> None:
        if grid := self._pages.active_grid():
            act(grid)

    def _needed_cells(self) -> list[Cell]:
        cells = self._pages.duty_cells()
        if not cells:
            self._context.say("First select cells in the master schedule or the ideal schedules.")
        return cells

    def pin(self) -> None:
        grid = self._pages.active_grid()
        if (cells := self._needed_cells()) and grid:
            wishes = isinstance(grid.table, IdealTable) or not has_schedule(grid.table.report)
            self._context.edit("Pin or unpin", lambda roster: toggle_pins(roster, cells, wishes=wishes))

    def off(self, whole_days: bool = False) -> None:
        cells, timetable = self._needed_cells(), self._context.document.roster.timetable
        if whole_days:
            shifts = len(timetable.shifts)
            cells = [(row, slot) for row, at in cells for slot in timetable.slots_of(at // shifts)]
        if cells:
            self._context.edit("Time off", lambda roster: toggle_off(roster, cells))

    def leave_cost(self) -> None:
        from mpsp_gui.editor.planning.leave_cost import show_leave_cost

        if cells := self._needed_cells():
            show_leave_cost(self._context, cells)


class RowCommands:
    def __init__(self, context: Context, pages: Pages) -> None:
        self._context, self._pages = context, pages

    def handlers(self) -> Handlers:
        return {
            "add_physician": partial(self.add, PHYSICIANS, "ideal"),
            "add_duty": partial(self.add, DUTIES, "duties"),
            "add_resource": partial(self.add, RESOURCES, "capacity"),
            "row_rename": self.rename,
            "row_up": partial(self.move, -1),
            "row_down": partial(self.move, 1),
            "row_remove": self.remove,
        }

    def add(self, kind: RowList, page: str) -> None:
        """The new row comes into view: in this grid if it has such rows, or else on that page."""
        if not NameForm(self._context, f"Add a {kind.noun}", "", kind.add).run():
            return
        if not (grid := self._pages.active_grid()) or grid.table.rows is not kind:
            self._pages.show_page(page)
        if grid := self._pages.active_grid():
            grid.go_to(len(kind.names(grid.table.roster)) - 1, 0)

    def _selected(self) -> tuple[EditableGrid, RowList, list[int]] | None:
        grid = self._pages.active_grid()
        if grid and (kind := grid.table.rows):
            count = len(kind.names(grid.table.roster))
            if rows := sorted({row for row, _ in grid.selected() if row < count}):
                return grid, kind, rows
        self._context.say("First select the row of a physician, a duty or a resource.")
        return None

    def rename(self) -> None:
        if selected := self._selected():
            grid, kind, (row, *_) = selected
            old = kind.names(grid.table.roster)[row]
            NameForm(
                self._context, f"Rename {kind.noun}", old, lambda r, name: kind.rename(r, row, name)
            ).run()

    def move(self, step: int) -> None:
        if not (selected := self._selected()):
            return
        grid, kind, rows = selected
        # The neighbour jumps over the selected rows, which is one move however many they are.
        neighbour, to = (rows[0] - 1, rows[-1]) if step < 0 else (rows[-1] + 1, rows[0])
        if 0 <= neighbour < len(kind.names(grid.table.roster)):
            column = grid.currentIndex().column()
            self._context.edit(f"Move {kind.noun}", lambda roster: kind.move(roster, neighbour, to))
            grid.go_to(rows[0] + step, column)
            grid.select((rows[0] + step, column), (rows[-1] + step, column))

    def remove(self) -> None:
        if selected := self._selected():
            grid, kind, rows = selected
            names = kind.names(grid.table.roster)
            self._context.edit(f"Remove {kind.noun}", lambda roster: kind.remove(roster, set(rows)))
            text = f"Removed {listed(names[row] for row in rows)} from the whole roster."
            self._context.offer(text, "Undo", self._context.document.undo_stack.undo)
