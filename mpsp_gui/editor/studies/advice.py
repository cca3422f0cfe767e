"""The side panel's advice on the selected duty or cover cell."""

from PySide6.QtCore import QTimer
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QPushButton, QVBoxLayout, QWidget

from mpsp_gui.advice.selected import Advice, advise_on_cell, advise_on_cover, advise_on_lost
from mpsp_gui.editor.context import Context
from mpsp_gui.editor.hand_edits import drop_targets
from mpsp_gui.editor.prompts import plain_label
from mpsp_gui.editor.studies.two_line_list import TwoLineList
from mpsp_gui.editor.widgets import styled_label

_MOST_MOVES = 30
_SETTLE_MS = 120
"""Travelling through the grid or typing in it asks for no advice until it pauses."""


class AdvicePanel(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        self._advice = Advice()
        self._why_heading, self.why = styled_label("Why", "heading"), plain_label()
        self.cost_button = QPushButton("What would granting it cost?")
        self._moves_heading, self.no_moves = styled_label("", "heading"), styled_label("", "quiet")
        self.moves = TwoLineList("Moves that break no must, best first")
        self.move_button = QPushButton("Make this move")
        self._outlines = styled_label("Or drag it to a dotted outline.", "quiet")
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for widget in (self._why_heading, self.why, self.cost_button, self._moves_heading, self.no_moves):
            layout.addWidget(widget)
        layout.addWidget(self.moves, 100)
        layout.addWidget(self.move_button)
        layout.addWidget(self._outlines)
        layout.addStretch(1)
        self._timer = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self._timer.timeout.connect(self.refresh)
        context.focus_changed.connect(self._outdated)
        context.document.changed.connect(self._outdated)
        self.cost_button.clicked.connect(self._ask_cost)
        self.move_button.clicked.connect(self._make_move)
        self.moves.itemActivated.connect(self._make_move)
        self._display(Advice())

    def showEvent(self, event: QShowEvent) -> None:
        self._timer.start()
        super().showEvent(event)

    def hideEvent(self, event: QHideEvent) -> None:
        self._context.hint([])
        super().hideEvent(event)

    def refresh(self) -> None:
        self._timer.stop()
        context, report = self._context, self._context.document.report
        if not report.roster.has_schedule:
            self._display(Advice())
        elif context.lost:
            self._display(advise_on_lost(report, *context.lost))
        elif context.cover:
            self._display(advise_on_cover(report, *context.cover))
        else:
            self._display(advise_on_cell(report, context.cell) if context.cell else Advice())

    def _outdated(self) -> None:
        # The old words stay for a moment, which avoids flicker, but can no longer be acted on.
        self._advice = Advice()
        self._context.hint([])
        if self.isVisible():
            self._timer.start()

    def _display(self, advice: Advice) -> None:
        self._advice = advice
        report, moves = self._context.document.report, advice.moves
        self.why.setText(advice.why)
        more = f" (best {_MOST_MOVES} of {len(moves)})" if len(moves) > _MOST_MOVES else ", best first"
        self._moves_heading.setText(advice.heading + (more if len(moves) > 1 else ""))
        self.no_moves.setText(advice.no_moves)
        self.moves.show_entries((advice.move_text(report, m), f"→ {m.effect}") for m in moves[:_MOST_MOVES])
        if self._context.cover:
            outlined = [(move.index, move.slot) for move in moves]
        else:
            outlined = drop_targets(moves, unscheduled=self._context.lost is not None)
        shown: dict[QWidget, object] = {
            self._why_heading: advice.why,
            self.why: advice.why,
            self.cost_button: advice.wish,
            self._moves_heading: advice.heading,
            self.no_moves: advice.heading and not moves,
            self.moves: moves,
            self.move_button: moves,
            self._outlines: outlined and not self._context.cover,
        }
        for widget, reason in shown.items():
            widget.setVisible(bool(reason))
        self._context.hint(outlined)

    def _ask_cost(self) -> None:
        if self._advice.wish:
            # Loaded only now, to keep the window's start quick.
            from mpsp_gui.editor.studies.leave_cost import show_wish_cost

            show_wish_cost(self._context, self._advice.wish)

    def _make_move(self) -> None:
        if 0 <= self.moves.currentRow() < len(self._advice.moves):
            move = self._advice.moves[self.moves.currentRow()]
            self._context.edit(move.text, move.apply)
            self._context.reveal((move.index, move.slot))
            self._context.say(f"{move.text}: {move.effect}.")
