"""The strip below the schedules: the legend, and the choices of whom to show and how."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QComboBox, QFrame, QSizePolicy

from mpsp_gui.editor.document import Document
from mpsp_gui.editor.grids.table import Display
from mpsp_gui.editor.menus import Actions
from mpsp_gui.editor.settings import settings, stored_number
from mpsp_gui.editor.widgets import STRETCH, Chip, LazyPanel, lay_across, named, styled, tool_button
from mpsp_gui.rules.findings import Status

MEANINGS = {
    "ideal": "In the shift that was wished.",
    "non_ideal": "Moved to another shift of its week.",
    "unscheduled": "Wished, or in the workload, but with no place in the schedule.",
    "assigned": "Given from the rota or as a stand-in, without having been wished.",
    "broken": "The Problems panel says which rule.",
    "short": "Fewer physicians on a duty than its minimum.",
    "should": "Goes against a rule that should be kept. The cell’s tip says which.",
    "wish": "Goes against a rule that is only a wish. The cell’s tip says which.",
    "changed": "Changed since the roster was last issued, or else by the last re-plan.",
    "leave": "Away. The wish beneath is kept, and comes back if the leave is taken back.",
    "holiday": "A public holiday: only rota duties are done.",
    "no_preference": "In the workload, with no wish for when.",
    "extra": "More often than the physician’s week calls for, and the duty allows no stand-in.",
    "off": "A regular shift off.",
    "pinned": "Solve leaves it where it is.",
    "noted": "The cell has a note, which its tip shows.",
}
"""In the legend's order."""

_COLOURS_OF_DUTIES = ("ideal", "non_ideal", "assigned", "no_preference", "extra")
_REMEMBERED = ("grouped", "month", "by_duty")
_EVERYONE = ("Everyone", "Everyone, by group")


class Legend(LazyPanel):
    """Names only what the schedule holds."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.setAccessibleName("Legend")
        self._document, self._used = document, set[str]()
        self.chips = {key: Chip(key) for key in MEANINGS}
        for key, chip in self.chips.items():
            chip.setContentsMargins(7, 1, 7, 1)
            chip.setToolTip(MEANINGS[key])
        lay_across(self, *self.chips.values(), STRETCH, spacing=4)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def refresh(self) -> None:
        report = self._document.report
        totals, people = report.totals, report.roster.physicians
        found = {
            "short": totals.uncovered,
            "broken": report.breach_count,
            "should": totals.should,
            "wish": totals.wish,
            "changed": any(each.baseline and each.baseline != each.schedule for each in people),
            "pinned": any(any(each.pins) for each in people),
            "noted": any(each.notes for each in people),
        }
        self._used = {"ideal", "non_ideal", "unscheduled", *filter(found.get, found)}
        statuses: set[Status] = set()
        self._used |= statuses.union(*(each.statuses for each in report.physicians))
        self._fit()

    def show_by_duty(self, by_duty: bool) -> None:
        """The colours are then the duties', and only the marks tell the status."""
        for key in _COLOURS_OF_DUTIES:
            self.chips[key].paint_as("header" if by_duty else key)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def _fit(self) -> None:
        """A narrow window loses the rarer entries whole."""
        room = self.width()
        for key, chip in self.chips.items():
            room -= chip.sizeHint().width() + 4 if key in self._used else 0
            chip.setVisible(key in self._used and room >= 0)


class ViewBar(QFrame):
    changed = Signal()

    def __init__(self, document: Document, actions: Actions) -> None:
        super().__init__()
        styled(self, "foot")
        self._document = document
        self._toggles = {key: actions[key] for key in _REMEMBERED}
        self._groups: list[str] | None = None
        remembered: dict[str, Any] = {key: bool(stored_number(key, 0)) for key in _REMEMBERED}
        self.display = Display(**remembered)
        self.legend = Legend(document)
        self.who = named(QComboBox(), "Physicians shown", "Show everyone, or one group")
        self.who.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.who.setMaximumWidth(26 * self.fontMetrics().horizontalAdvance("n"))
        self.who.activated.connect(self._choose_who)
        buttons = [styled(tool_button(actions[key]), "toggle") for key in ("by_duty", "month")]
        row = lay_across(self, self.legend, STRETCH, self.who, *buttons, margin=2)
        row.setStretchFactor(self.legend, 1000)
        for action in self._toggles.values():
            action.setCheckable(True)
        document.changed.connect(self._follow_document)
        self._follow_document()

    def choose(self, **choices: Any) -> None:
        """Takes fields of `Display`."""
        old, self.display = self.display, replace(self.display, **choices)
        self._show_display()
        if self.display != old:
            for key in _REMEMBERED:
                settings().setValue(key, int(getattr(self.display, key)))
            self.changed.emit()

    def toggle(self, key: str) -> None:
        others = {"group": ""} if key == "grouped" else {}
        self.choose(**{key: not getattr(self.display, key)}, **others)

    def _choose_who(self, at: int) -> None:
        if at < len(_EVERYONE):
            self.choose(group="", grouped=bool(at))
        else:
            self.choose(group=self.who.itemText(at))

    def _show_display(self) -> None:
        display, groups = self.display, self._groups or []
        for key, action in self._toggles.items():
            action.setChecked(getattr(display, key))
        filtered = display.group in groups
        self.who.setCurrentIndex(
            len(_EVERYONE) + groups.index(display.group) if filtered else display.grouped
        )
        self.legend.show_by_duty(display.by_duty)

    def _follow_document(self) -> None:
        groups = list(self._document.roster.groups)
        if groups != self._groups:
            self._groups = groups
            self.who.clear()
            self.who.addItems([*_EVERYONE, *groups])
            self.who.setVisible(bool(groups))
            self.choose(group=self.display.group if self.display.group in groups else "")
