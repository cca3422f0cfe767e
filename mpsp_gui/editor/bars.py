"""The strips above and below the tabs: totals and progress, the message line, and the legend."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QAccessible, QAccessibleAnnouncementEvent, QResizeEvent
from PySide6.QtWidgets import QProgressBar, QSizePolicy, QToolButton, QWidget

from mpsp_gui.editor.context import Context
from mpsp_gui.editor.grids.duty_tables import has_schedule
from mpsp_gui.editor.menus import Actions
from mpsp_gui.editor.prompts import menu_text, show_problems
from mpsp_gui.editor.theme import is_dark
from mpsp_gui.editor.widgets import (
    STRETCH,
    Banner,
    Chip,
    button,
    lay_across,
    named,
    styled_label,
    tool_button,
)
from mpsp_gui.palette import style
from mpsp_gui.roster.words import counted
from mpsp_gui.views.table import LEGEND

_MOST_MESSAGE_LINES = 3
_CHIP_COMMANDS = {
    "non_ideal": "next_moved",
    "unscheduled": "next_lost",
    "short": "problems",
    "broken": "problems",
}
_MEANINGS = {
    "ideal": "In the shift that was wished.",
    "non_ideal": "Moved to another shift of its week.",
    "unscheduled": "Owed, but with no place in the schedule.",
    "no_preference": "Owed by workload, with no wish for when.",
    "extra": "Scheduled more often than the physician’s ideal week and workload ask for.",
    "off": "Leave, a holiday or a regular shift off.",
    "pinned": "Solve leaves it where it is.",
    "changed": "Changed by the last re-plan.",
    "short": "Fewer physicians on a duty than its minimum.",
    "broken": "The Problems panel says which rule.",
}


class SummaryBar(QWidget):
    """The totals, and either what is known of the schedule or what is being worked out."""

    def __init__(self, context: Context, verdict: Callable[[], str], actions: Actions) -> None:
        super().__init__()
        self._context, self._verdict, self._progress = context, verdict, ""
        keys = ("ideal", "non_ideal", "no_preference", "unscheduled", "short", "broken")
        self.chips = {key: Chip(key) for key in keys}
        for key, command in _CHIP_COMMANDS.items():
            self.chips[key].clicked.connect(actions[command].trigger)
            self.chips[key].setToolTip(f"{_MEANINGS[key]}\nClick: {actions[command].toolTip()}")
            self.chips[key].setCursor(Qt.CursorShape.PointingHandCursor)
        self.status = styled_label("", "heading")
        self.status.setAlignment(Qt.AlignmentFlag.AlignVCenter)
        self._busy = named(QProgressBar(maximum=0, textVisible=False), "Working")
        self._busy.setFixedSize(90, 10)
        self._stop = tool_button(actions["stop"])
        row = lay_across(self, *self.chips.values(), self.status, self._busy, self._stop, margin=4)
        row.setStretchFactor(self.status, 1)
        self.status.setIndent(6)
        self.setMinimumHeight(self._stop.sizeHint().height() + 12)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Maximum)
        context.document.changed.connect(self.refresh)
        context.background.busy_changed.connect(self.refresh)
        context.background.progressed.connect(self._show_progress)
        self.refresh()

    def _show_progress(self, text: str) -> None:
        self._progress = text
        self.refresh()

    def refresh(self) -> None:
        report, busy = self._context.document.report, self._context.background.busy
        totals = report.totals
        texts = {
            "ideal": f"{totals.ideal:,} ideal",
            "non_ideal": f"{totals.non_ideal:,} non-ideal",
            "no_preference": totals.no_preference and f"{totals.no_preference:,} no preference",
            "unscheduled": f"{totals.unscheduled:,} unscheduled",
            "short": totals.uncovered and f"{totals.uncovered:,} short of cover",
            "broken": report.breach_count and counted(report.breach_count, "broken rule"),
        }
        for key, text in texts.items():
            self.chips[key].say(str(text))
            self.chips[key].setVisible(bool(text) and has_schedule(report))
        self.status.setText(self._progress if busy else self._verdict())
        self._busy.setVisible(busy)
        self._stop.setVisible(busy)


class MessageLine(Banner):
    """One message at a time, until the next edit. It stands below the grids, which so keep still."""

    def __init__(self, context: Context) -> None:
        self._act: Callable[[], object] | None = None
        self.offer = button("", self._take_offer, primary=True)
        close = named(QToolButton(autoRaise=True), "Dismiss", "Dismiss (Esc)")
        close.setText("✕")
        super().__init__("", self.offer, close)
        self.setObjectName("message")
        self.setAccessibleName("Message")
        self.label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        close.clicked.connect(self.hide)
        context.document.changed.connect(self.hide)
        context.document.notice.connect(self.say)
        context.background.notice.connect(self.say)
        context.offered.connect(self.say)
        context.warned.connect(self._warn)
        self.hide()

    def _warn(self, text: str, offer: str, act: Callable[[], object] | None) -> None:
        self.say(text, offer, act)
        self._tint("unscheduled")

    def _tint(self, key: str) -> None:
        """With a colour of the palette, or with none."""
        look = style(key, is_dark()) if key else None
        self.setStyleSheet(
            f"#message {{ background: {look.fill}; border-color: {look.ink} }}" if look else ""
        )

    def say(self, text: str, offer: str = "", act: Callable[[], object] | None = None) -> None:
        lines = text.splitlines()
        if len(lines) > _MOST_MESSAGE_LINES:
            text = "\n".join(
                [*lines[: _MOST_MESSAGE_LINES - 1], f"… and {len(lines) - _MOST_MESSAGE_LINES + 1} more."]
            )
            if act is None:
                offer, act = "Show all", lambda: show_problems(self, lines[0], lines[1:])
        self._act = act
        self._tint("")
        self.label.setText(text)
        self.offer.setText(menu_text(offer))
        self.offer.setVisible(act is not None)
        self.setVisible(bool(text))
        if text:
            QAccessible.updateAccessibility(QAccessibleAnnouncementEvent(self, text))

    def _take_offer(self) -> None:
        self.hide()
        if self._act:
            self._act()


class Legend(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Legend")
        self._chips = [Chip(key) for key in LEGEND]
        for key, chip in zip(LEGEND, self._chips, strict=True):
            chip.setContentsMargins(7, 1, 7, 1)
            chip.setToolTip(_MEANINGS[key])
        lay_across(self, *self._chips, STRETCH, margin=4, spacing=4)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """A narrow window loses the rarer entries whole."""
        room = self.width() - 12
        for chip in self._chips:
            room -= chip.sizeHint().width() + 4
            chip.setVisible(room >= 0 or chip is self._chips[0])
