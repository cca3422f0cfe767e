"""Two schedules of one roster, scrolling together, with the cells that differ marked as changed."""

from PySide6.QtWidgets import QGridLayout, QWidget

from mpsp_gui.editor.grids.preview import SchedulePreview
from mpsp_gui.editor.planning.writeup_view import heading, remark
from mpsp_gui.palette import style
from mpsp_gui.roster.check import Report
from mpsp_gui.roster.edit_cells import forget_changes, with_schedule
from mpsp_gui.roster.model import Roster


class SideBySide(QWidget):
    def __init__(self, before: Roster, after: Roster) -> None:
        super().__init__()
        marked = with_schedule(with_schedule(after, before.schedule), after.schedule, replanned=True)
        layout = QGridLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        self.previews = SchedulePreview(), SchedulePreview()
        sides = {"Current": forget_changes(before), "Solver's": marked}
        for column, (preview, (name, roster)) in enumerate(zip(self.previews, sides.items(), strict=True)):
            preview.show_roster(roster)
            preview.grid.setAccessibleName(f"{name} schedule")
            layout.addWidget(heading(f"{name}: {Report(roster).totals}"), 0, column)
            layout.addWidget(preview, 1, column)
            layout.setColumnStretch(column, 1)
        layout.addWidget(remark(f"{style('changed').mark} marks a shift that differs."), 2, 1)
        layout.setRowStretch(1, 1)
        left, right = (preview.grid for preview in self.previews)
        for one, other in ((left, right), (right, left)):
            one.verticalScrollBar().valueChanged.connect(other.verticalScrollBar().setValue)
            one.horizontalScrollBar().valueChanged.connect(other.horizontalScrollBar().setValue)
