"""The rules and cover that the roster keeps to, offered to be ticked."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialogButtonBox, QListWidgetItem, QWidget

from mpsp_gui.editor.context import Context
from mpsp_gui.editor.dialogs.form import EditForm
from mpsp_gui.editor.importing.choice_tables import Ticks
from mpsp_gui.editor.widgets import STRETCH, button, lay_across, wrapping_list
from mpsp_gui.importer.habits import Habit, adopt
from mpsp_gui.roster.model import Roster

_State = Qt.CheckState


class HabitsForm(EditForm):
    def __init__(self, context: Context, habits: Sequence[Habit]) -> None:
        introduction = (
            "The rota keeps to all of these. Tick those that are your department’s rules, and every solve "
            "will keep to them too. You can change them later, under Rules, Duties and Cover."
        )
        super().__init__(context, "Add the rota’s rules", "Add those ticked", introduction)
        self._habits = habits
        self.list = wrapping_list("Rules that the rota keeps to")
        self.list.setItemDelegate(Ticks(self.list))
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setVerticalScrollMode(self.list.ScrollMode.ScrollPerPixel)
        self.list.setSpacing(4)
        self.list.setAlternatingRowColors(True)
        line = self.fontMetrics().height()
        self.list.setMinimumSize(40 * line, min(3 * len(habits) + 1, 26) * line)
        for habit in habits:
            QListWidgetItem(f"{habit.sentence}\n{habit.evidence}.", self.list)
        self.list.itemChanged.connect(self._enable)
        self._tick_all(_State.Unchecked)
        self.tick_all = button("Tick &all", lambda: self._tick_all(_State.Checked))
        lay_across(
            buttons := QWidget(),
            self.tick_all,
            button("Tick &none", lambda: self._tick_all(_State.Unchecked)),
            STRETCH,
        )
        self.fields.addRow(self.list)
        self.fields.addRow(buttons)
        self.list.setFocus()

    @property
    def ticked(self) -> list[Habit]:
        return [
            each for at, each in enumerate(self._habits) if self.list.item(at).checkState() == _State.Checked
        ]

    def changed(self, roster: Roster) -> Roster:
        return adopt(roster, self.ticked)

    def _tick_all(self, state: Qt.CheckState) -> None:
        for at in range(self.list.count()):
            self.list.item(at).setCheckState(state)

    def _enable(self) -> None:
        self.buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(bool(self.ticked))
