"""The commands that act on what is selected in the grid in view: cells, rows and days."""

from collections.abc import Callable
from functools import partial

from mpsp_gui.editor.commands import Handlers
from mpsp_gui.editor.context import Context
from mpsp_gui.editor.dialogs.form import NameForm
from mpsp_gui.editor.grids.duty_tables import IdealTable, has_schedule
from mpsp_gui.editor.grids.editable import EditableGrid
from mpsp_gui.editor.grids.row_lists import DUTIES, PHYSICIANS, RESOURCES, RowList
from mpsp_gui.editor.hand_edits import toggle_pins, unpin_all, wishes_before_leave
from mpsp_gui.editor.pages.tabs import Pages
from mpsp_gui.roster.edit_cells import mark_off, set_cells
from mpsp_gui.roster.model import OFF, Cell
from mpsp_gui.roster.words import counted, listed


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
            self._context.warn("First select cells in the master schedule or the ideal schedules.")
        return cells

    def pin(self) -> None:
        grid = self._pages.active_grid()
        if (cells := self._needed_cells()) and grid:
            wishes = isinstance(grid.table, IdealTable) or not has_schedule(grid.table.report)
            self._context.edit("Pin or unpin", lambda roster: toggle_pins(roster, cells, wishes=wishes))

    def off(self, whole_days: bool = False) -> None:
        """Give time off; take it back if all these cells are off already."""
        cells, roster = self._needed_cells(), self._context.document.roster
        if whole_days:
            days = {(row, slot // len(roster.timetable.shifts)) for row, slot in cells}
            cells = [(row, slot) for row, day in days for slot in roster.timetable.slots_of(day)]
        if any(roster.physicians[row].ideal[slot] != OFF for row, slot in cells):
            self._context.document.apply("Time off", mark_off(roster, cells))
        elif cells:
            self._take_back_off(cells)

    def _take_back_off(self, cells: list[Cell]) -> None:
        document = self._context.document
        wishes = wishes_before_leave(document.roster, cells, reversed(document.past))
        back = set_cells(document.roster, "ideal", dict.fromkeys(cells) | wishes)
        document.apply("Take back time off", back)
        if blank := len(cells) - len(wishes):
            text = (
                f"No wish is known for {counted(blank, 'shift')} taken back. Type any under Ideal schedules."
            )
            self._context.say(text)

    def leave_cost(self) -> None:
        from mpsp_gui.editor.studies.leave_cost import show_leave_cost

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
        self._context.warn("First select the row of a physician, a duty or a resource.")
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
            self._context.offer_undo(f"Removed {listed(names[row] for row in rows)} from the whole roster.")
