"""Two schedules of one roster, scrolling together, with the cells that differ marked as changed."""

from PySide6.QtWidgets import QGridLayout, QWidget

from mpsp_gui.editor.grids.preview import SchedulePreview
from mpsp_gui.editor.settings import stored_number
from mpsp_gui.editor.widgets import styled_label
from mpsp_gui.palette import style
from mpsp_gui.roster.edit_cells import forget_changes, with_schedule
from mpsp_gui.roster.model import Roster

_SHRINK = 0.85
"""Two usual weeks then fit across a laptop's screen."""


class SideBySide(QWidget):
    def __init__(self, before: Roster, after: Roster, names: tuple[str, str]) -> None:
        super().__init__()
        marked = with_schedule(with_schedule(after, before.schedule), after.schedule, replanned=True)
        layout = QGridLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        self.previews = SchedulePreview(), SchedulePreview()
        for column, roster in enumerate((forget_changes(before), marked)):
            preview = self.previews[column]
            preview.show_roster(roster)
            preview.grid.set_zoom(round(_SHRINK * stored_number("zoom", 100)))
            preview.grid.setAccessibleName(names[column])
            totals = preview.grid.table.report.totals
            layout.addWidget(styled_label(f"{names[column]}: {totals}", "heading"), 0, column)
            layout.addWidget(preview, 1, column)
            layout.setColumnStretch(column, 1)
        layout.addWidget(styled_label(f"{style('changed').mark} marks a shift that differs.", "quiet"), 2, 1)
        layout.setRowStretch(1, 1)
        left, right = (preview.grid for preview in self.previews)
        for one, other in ((left, right), (right, left)):
            one.verticalScrollBar().valueChanged.connect(other.verticalScrollBar().setValue)
            one.horizontalScrollBar().valueChanged.connect(other.horizontalScrollBar().setValue)
