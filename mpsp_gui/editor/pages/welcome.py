"""What an empty roster shows in place of a grid."""

from collections.abc import Mapping

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFormLayout, QLabel, QWidget

from mpsp_gui.assets import DEFAULT_SAMPLE
from mpsp_gui.editor.theme import application_icon
from mpsp_gui.editor.widgets import STRETCH, button, lay_across, lay_down, scrolling, styled_label

_FROM_A_FILE = (
    ("import", "Import a spreadsheet…", "The rota that your department already keeps."),
    ("open", "Open a roster…", "Or drop a file anywhere on this window."),
    ("sample", "Try the sample", "A fictional department, with on-call and rules."),
)
_FROM_NOTHING = (
    ("days", "1. Days and dates…", "Monday to Friday, AM and PM, unless you change it."),
    ("page_duties", "2. Duties", "Which need a room, and which are on-call."),
    ("page_physicians", "3. Physicians", "Type the names, or paste them from Excel."),
    ("page_ideal", "4. Ideal schedules", "What each would like to do in a week."),
    ("page_rules", "5. Rules", "Rest after nights, fair shares and the like. Then press Solve."),
)


class Welcome(QWidget):
    sample_wanted = Signal(object)

    def __init__(self, actions: Mapping[str, QAction]) -> None:
        super().__init__(accessibleName="Getting started")
        acts = {key: action.trigger for key, action in actions.items()}
        acts["sample"] = lambda: self.sample_wanted.emit(DEFAULT_SAMPLE)
        card, top = QWidget(), QWidget()
        logo = QLabel(pixmap=application_icon().pixmap(44, 44))
        lay_across(
            top,
            logo,
            styled_label("This roster has no physicians yet", "title", wrap=False),
            STRETCH,
            spacing=12,
        )
        form = QFormLayout(card, horizontalSpacing=14, verticalSpacing=8)
        form.addRow(top)
        for heading, steps in (("Start from a file", _FROM_A_FILE), ("Or build it here", _FROM_NOTHING)):
            title = styled_label(heading, "heading")
            title.setContentsMargins(0, 12, 0, 0)
            form.addRow(title)
            for key, text, hint in steps:
                step = button(text, acts[key], primary=key == "import")
                step.setFixedWidth(27 * self.fontMetrics().horizontalAdvance("n"))
                form.addRow(step, styled_label(hint, "quiet", wrap=False))
        page = QWidget()
        layout = lay_down(page, STRETCH, card, STRETCH, STRETCH)
        layout.setAlignment(card, Qt.AlignmentFlag.AlignHCenter)
        lay_down(self, scrolling(page))
