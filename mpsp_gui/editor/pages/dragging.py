"""Dragging a duty to another cell of the master schedule, from the grid or from the unscheduled list."""

from PySide6.QtCore import QEvent, QObject, QPoint, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QApplication, QLabel

from mpsp_gui.advice.moves import moves_of, places_for
from mpsp_gui.editor.context import Context
from mpsp_gui.editor.grids.duty_tables import MasterTable, UnscheduledTable
from mpsp_gui.editor.grids.table import Place
from mpsp_gui.editor.grids.view import GridView
from mpsp_gui.editor.hand_edits import drag_duty, drop_targets, write_schedule
from mpsp_gui.rules.findings import Unscheduled

_Type = QEvent.Type


def _lost_at(grid: GridView, place: Place) -> Unscheduled | None:
    return grid.table.lost(*place) if isinstance(grid.table, UnscheduledTable) else None


class DutyDragger(QObject):
    """Follows the mouse itself, since nothing leaves the window. With Shift held, a drag selects instead."""

    def __init__(self, context: Context, master: GridView, unscheduled: GridView) -> None:
        super().__init__(master)
        self._context, self._master = context, master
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
        if place and plain and grid.table.look(*place).mark:
            self._held = (grid, place, event.globalPosition().toPoint())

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

    def _legal_targets(self, grid: GridView, source: Place) -> list[Place]:
        report, lost = self._context.document.report, _lost_at(grid, source)
        moves = places_for(report, source[0], lost) if lost else moves_of(report, source)
        return drop_targets(moves, unscheduled=lost is not None)

    def _drop(self, grid: GridView, source: Place, target: Place) -> None:
        context, lost = self._context, _lost_at(grid, source)
        duty, before = lost.duty if lost else grid.table.text(*source), context.document.roster
        if lost:
            context.edit(f"Place {duty}", lambda roster: write_schedule(roster, {target: duty}))
        else:
            context.edit(f"Move {duty}", lambda roster: drag_duty(roster, source, target))
        context.reveal(target)
        if context.document.roster is not before:
            # Someone who meant to select a range must see that a duty has moved.
            report = context.document.report
            broken = [breach.message for breach in report.breaches_at(*target)]
            moved = f"Moved {duty} to {MasterTable(report).place_in_words(*target)}."
            remark = broken[0] if broken else "" if lost else "To select a range instead, hold Shift."
            context.offer_undo(f"{moved} {remark}".strip())

    def _let_go(self) -> None:
        if self._ghost:
            self._ghost.hide()
            self._ghost.deleteLater()
            self._master.viewport().update()
        self._held = self._ghost = self._master.drop_target = None
