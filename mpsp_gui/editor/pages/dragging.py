"""Dragging a duty to another cell of the master schedule, from the grid or from the unscheduled list."""

from PySide6.QtCore import QEvent, QObject, QPoint, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QApplication, QLabel

from mpsp_gui.advice.moves import moves_of, places_for
from mpsp_gui.editor.context import Context
from mpsp_gui.editor.grids.duty_tables import MasterTable
from mpsp_gui.editor.grids.table import Place
from mpsp_gui.editor.grids.unscheduled_table import UnscheduledTable
from mpsp_gui.editor.grids.view import GridView
from mpsp_gui.editor.hand_edits import drag_duty, drop_targets, write_schedule
from mpsp_gui.editor.pages.remarks import remark_on_edit
from mpsp_gui.roster.model import Cell
from mpsp_gui.rules.findings import Unscheduled

_Type = QEvent.Type


def _lost_at(grid: GridView, place: Place) -> Unscheduled | None:
    return grid.table.lost(*place) if isinstance(grid.table, UnscheduledTable) else None


class DutyDragger(QObject):
    """Follows the mouse itself, since nothing leaves the window.

    Only the one selected cell of the schedule is picked up. A drag from any other selects, as in Excel.
    """

    def __init__(self, context: Context, master: GridView, unscheduled: GridView) -> None:
        super().__init__(master)
        assert isinstance(master.table, MasterTable)
        self._context, self._master, self._table = context, master, master.table
        self._held: tuple[GridView, Place, QPoint] | None = None
        self._ghost: QLabel | None = None
        for grid in (master, unscheduled):
            grid.viewport().installEventFilter(self)
            grid.installEventFilter(self)
        context.document.changed.connect(self._let_go)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and self._ghost and event.key() == Qt.Key.Key_Escape:
            self._let_go()
            return True
        if not isinstance(event, QMouseEvent) or not isinstance(grid := watched.parent(), GridView):
            return False
        if event.type() == _Type.MouseButtonPress:
            self._press(grid, event)
        elif self._held and event.type() == _Type.MouseMove:
            self._move(event.globalPosition().toPoint(), *self._held)
            return True
        elif self._held and event.type() == _Type.MouseButtonRelease:
            (grid, source, _), target = self._held, self._master.drop_target
            self._let_go()
            if target:
                self._drop(grid, source, target)
                return True
        return False

    def _press(self, grid: GridView, event: QMouseEvent) -> None:
        self._let_go()
        place = grid.place_at(event.position().toPoint())
        plain = event.button() == Qt.MouseButton.LeftButton and not event.modifiers()
        if place and plain and self._may_lift(grid, place):
            self._held = (grid, place, event.globalPosition().toPoint())

    def _may_lift(self, grid: GridView, place: Place) -> bool:
        if grid is not self._master:
            return _lost_at(grid, place) is not None
        index, slot = self._table.cell(*place)
        alone = [(len(rows), len(columns)) for rows, columns in grid.blocks()] == [(1, 1)]
        return (
            alone and grid.place == place and self._table.roster.physicians[index].schedule[slot] is not None
        )

    def _move(self, point: QPoint, grid: GridView, source: Place, start: QPoint) -> None:
        if self._ghost is None:
            if (point - start).manhattanLength() < QApplication.startDragDistance():
                return
            self._ghost = QLabel(grid.window(), pixmap=grid.cell_picture(source))
            self._ghost.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
            self._ghost.show()
            self._context.hint(self._legal_targets(grid, source))
        self._ghost.move(grid.window().mapFromGlobal(point) + QPoint(8, 8))
        viewport = self._master.viewport()
        inside = viewport.mapFromGlobal(point)
        self._master.drop_target = self._master.place_at(inside) if viewport.rect().contains(inside) else None
        if self._master.drop_target:
            self._master.scrollTo(self._master.table_model.index(*self._master.drop_target))
        viewport.update()

    def _legal_targets(self, grid: GridView, source: Place) -> list[Cell]:
        report, lost = self._context.document.report, _lost_at(grid, source)
        index = grid.table.item(source[0])
        moves = places_for(report, index, lost) if lost else moves_of(report, self._table.cell(*source))
        return drop_targets(moves, unscheduled=lost is not None)

    def _drop(self, grid: GridView, source: Place, target: Place) -> None:
        context, lost = self._context, _lost_at(grid, source)
        duty, before = lost.duty if lost else grid.table.text(*source), context.document.report
        cell = self._table.cell(*target)
        if lost:
            context.edit(f"Place {duty}", lambda roster: write_schedule(roster, {cell: duty}))
        else:
            context.edit(f"Move {duty}", lambda roster: drag_duty(roster, self._table.cell(*source), cell))
        context.reveal(cell)
        remark_on_edit(context, before, f"Moved {duty} to {self._table.place_in_words(*cell)}.")

    def _let_go(self) -> None:
        if self._ghost:
            self._ghost.hide()
            self._ghost.deleteLater()
            self._master.viewport().update()
        self._held = self._ghost = self._master.drop_target = None
