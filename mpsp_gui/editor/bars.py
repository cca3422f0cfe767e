"""The strips above and below the tabs: totals and progress, and the message line."""

from collections.abc import Callable

from PySide6.QtCore import QElapsedTimer, Qt, QTimer
from PySide6.QtGui import QAccessible, QAccessibleAnnouncementEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QLabel, QProgressBar, QSizePolicy, QToolButton, QWidget

from mpsp_gui.editor.context import Context
from mpsp_gui.editor.grids.duty_tables import has_schedule
from mpsp_gui.editor.menus import Actions
from mpsp_gui.editor.pages.view_bar import MEANINGS
from mpsp_gui.editor.prompts import menu_text, show_problems, tooltip
from mpsp_gui.editor.theme import is_dark
from mpsp_gui.editor.widgets import (
    Banner,
    Chip,
    button,
    lay_across,
    named,
    styled,
    styled_label,
    tool_button,
)
from mpsp_gui.palette import style
from mpsp_gui.roster.words import counted
from mpsp_gui.rules.check import Report

_MOST_MESSAGE_LINES = 3
_CHIP_COMMANDS = {
    "non_ideal": "next_moved",
    "unscheduled": "next_lost",
    "short": "problems",
    "broken": "problems",
    "should": "problems",
    "wish": "problems",
}


def _texts(report: Report) -> dict[str, str | int]:
    """By chip; 0 for one that has nothing to say."""
    totals = report.totals
    return {
        "ideal": f"{totals.ideal:,} ideal",
        "non_ideal": f"{totals.non_ideal:,} non-ideal",
        "no_preference": totals.no_preference and f"{totals.no_preference:,} no preference",
        "assigned": totals.assigned and f"{totals.assigned:,} assigned",
        "unscheduled": f"{totals.unscheduled:,} unscheduled",
        "short": totals.uncovered and f"{totals.uncovered:,} short of cover",
        "broken": report.breach_count and counted(report.breach_count, "broken rule"),
        "should": totals.should and f"{counted(totals.should, 'should')} not kept",
        "wish": totals.wish and f"{counted(totals.wish, 'wish', 'wishes')} not met",
    }


class _TwoLines(QLabel):
    """Words that overflow lose their end, and not half of their first line too."""

    def paintEvent(self, event: QPaintEvent) -> None:
        box, wrap = self.contentsRect(), Qt.TextFlag.TextWordWrap
        fits = self.fontMetrics().boundingRect(box, wrap, self.text()).height() <= box.height()
        with QPainter(self) as painter:
            side = Qt.AlignmentFlag.AlignVCenter if fits else Qt.AlignmentFlag.AlignTop
            painter.drawText(box, wrap | side, self.text())


class SummaryBar(QWidget):
    """The totals, and either what is known of the schedule or what is being worked out."""

    def __init__(self, context: Context, verdict: Callable[[], str], actions: Actions) -> None:
        super().__init__()
        self._context, self._verdict, self._progress = context, verdict, ""
        self.chips = {key: Chip(key) for key in _texts(context.document.report)}
        for key, chip in self.chips.items():
            chip.setToolTip(MEANINGS[key])
        for key, command in _CHIP_COMMANDS.items():
            self.chips[key].clicked.connect(actions[command].trigger)
            self.chips[key].setToolTip(f"{MEANINGS[key]}\nClick: {actions[command].toolTip()}")
            self.chips[key].setCursor(Qt.CursorShape.PointingHandCursor)
        self.status = styled(_TwoLines(textFormat=Qt.TextFormat.PlainText, wordWrap=True), "heading")
        self.status.setMaximumHeight(2 * self.fontMetrics().lineSpacing() + 1)
        self._busy = named(QProgressBar(maximum=0, textVisible=False), "Working")
        self._busy.setFixedSize(90, 10)
        self._stop = tool_button(actions["stop"])
        self.elapsed, self._clock = styled_label("", "quiet", wrap=False), QElapsedTimer()
        self._ticker = QTimer(self, interval=250)
        self._ticker.timeout.connect(self._tick)
        row = lay_across(
            self, *self.chips.values(), self.status, self.elapsed, self._busy, self._stop, margin=4
        )
        row.setStretchFactor(self.status, 1)
        self.status.setContentsMargins(6, 0, 0, 0)
        # Room for two lines, so that the grid keeps still as the words change.
        self.setMinimumHeight(max(self._stop.sizeHint().height(), 2 * self.fontMetrics().height()) + 10)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Maximum)
        context.document.changed.connect(self.refresh)
        context.background.busy_changed.connect(self._time_job)
        context.background.progressed.connect(self._show_progress)
        self.refresh()

    def _time_job(self, busy: bool) -> None:
        self._clock.start()
        self._tick()
        self._ticker.start() if busy else self._ticker.stop()
        self.refresh()

    def _tick(self) -> None:
        seconds = self._clock.elapsed() // 1000
        self.elapsed.setText(f"{seconds // 60}:{seconds % 60:02}")

    def _show_progress(self, text: str) -> None:
        self._progress = text
        self.refresh()

    def refresh(self) -> None:
        report, busy = self._context.document.report, self._context.background.busy
        for key, text in _texts(report).items():
            self.chips[key].say(str(text))
            self.chips[key].setVisible(bool(text) and has_schedule(report))
        if (words := self._progress if busy else self._verdict()) != self.status.text():
            self.status.setText(words)
            self.status.setToolTip(tooltip(words))
        for part in (self.elapsed, self._busy, self._stop):
            part.setVisible(busy)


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
        sheet = f"#message {{ background: {look.fill}; border-color: {look.ink} }}" if look else ""
        if sheet != self.styleSheet():
            self.setStyleSheet(sheet)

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
