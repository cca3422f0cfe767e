"""Entering leave, and the list in which all of it is seen, changed and removed."""

from dataclasses import replace

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QHeaderView, QTreeWidget, QTreeWidgetItem

from mpsp_gui.editor.context import Context
from mpsp_gui.editor.dialogs.form import DayField, EditForm, leave_kind_field
from mpsp_gui.editor.prompts import menu_text
from mpsp_gui.editor.widgets import button, check_box, lay_down, name_list, named, styled, styled_label
from mpsp_gui.roster.edit_leave import add_leave, remove_leave
from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.model import Leave, Roster
from mpsp_gui.roster.timetable import Day, Timetable
from mpsp_gui.roster.words import counted

_Role = QDialogButtonBox.ButtonRole


class LeaveForm(EditForm):
    def __init__(self, context: Context, index: int, leave: Leave, position: int | None = None) -> None:
        """With a `position`, it changes that one of the physician's spells."""
        words = ("Enter leave", "Grant leave") if position is None else ("Change leave", "Change")
        super().__init__(
            context, *words, "The wishes beneath are kept, and come back if the leave is removed."
        )
        self._changing = None if position is None else (index, position)
        roster = context.document.roster
        timetable = roster.timetable
        self.physician = name_list("Physician")
        self.physician.addItems([physician.name for physician in roster.physicians])
        self.physician.setCurrentIndex(index)
        self.first, self.last = DayField(timetable, leave.first), DayField(timetable, leave.last)
        self.kind = leave_kind_field(roster, leave.kind)
        names = (shift.name for shift in timetable.shifts)
        self.shifts = [check_box(menu_text(name), not leave.shifts or name in leave.shifts) for name in names]
        self.add("&Physician", self.physician)
        self.add("&First day", self.first)
        self.add("&Last day", self.last)
        self.add("&Kind", self.kind)
        self.add("Shifts", *self.shifts)
        if roster.has_schedule and position is None:
            self.buttons.addButton(button("See the &cost first…", self._weigh), _Role.ResetRole)
        self.last.stay_after(self.first)
        boxes = (box.toggled for box in self.shifts)
        for edited in (self.physician.currentIndexChanged, self.first.edited, self.last.edited, *boxes):
            edited.connect(self.show_preview)
        self.show_preview()

    def _leave(self) -> Leave:
        shifts = self.context.document.roster.timetable.shifts
        names = tuple(shift.name for shift, box in zip(shifts, self.shifts, strict=True) if box.isChecked())
        if not names:
            raise UserError("Tick at least one shift.")
        if self.last.day < self.first.day:
            raise UserError("The leave ends before it starts.")
        kind = " ".join(self.kind.currentText().split())
        return Leave(self.first.day, self.last.day, names if len(names) < len(shifts) else (), kind)

    def _slots(self) -> list[int]:
        roster = self.context.document.roster
        return list(roster.on_leave(replace(roster.physicians[0], leave=(self._leave(),))))

    def preview(self) -> str:
        roster, slots = self.context.document.roster, self._slots()
        if not slots:
            later = " It is kept for the period that it falls in." * (
                self.last.day > roster.timetable.days[-1]
            )
            return f"None of it falls in this roster ({roster.timetable.period_label()}).{later}"
        physician = roster.physicians[self.physician.currentIndex()]
        row, how = (physician.schedule, "scheduled") if roster.has_schedule else (physician.ideal, "wished")
        duties = sum(row[slot] in roster.duty for slot in slots)
        return f"{counted(len(slots), 'shift')} away, with {counted(duties, 'duty')} {how} in that time."

    def changed(self, roster: Roster) -> Roster:
        roster = remove_leave(roster, *self._changing) if self._changing else roster
        return add_leave(roster, self.physician.currentIndex(), self._leave())

    def _weigh(self) -> None:
        from mpsp_gui.editor.studies.leave_cost import show_leave_cost

        try:
            index, leave, slots = self.physician.currentIndex(), self._leave(), self._slots()
        except UserError:
            return  # The form already says what is wrong.
        cells = [(index, slot) for slot in slots]
        if cells and show_leave_cost(self.context, cells, lambda roster: add_leave(roster, index, leave)):
            self.reject()


class LeaveList(QDialog):
    """Each change is an undo step of its own, made at once."""

    def __init__(self, context: Context) -> None:
        super().__init__(context.window)
        self.setWindowTitle("All leave")
        self._context, self._spells = context, list[tuple[int, int]]()
        self.list = styled(named(QTreeWidget(), "Leave"), "airy")
        self.list.setHeaderLabels(["Physician", "First day", "Last day", "Shifts", "Kind"])
        self.list.setRootIsDecorated(False)
        self.list.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.list.itemActivated.connect(self._change)
        self.count = styled_label("", "quiet")
        self.add = button("&Add…", self._add)
        self.change, self.remove = button("C&hange…", self._change), button("&Remove", self._remove)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        for each in (self.add, self.change, self.remove):
            buttons.addButton(each, _Role.ResetRole)
        buttons.rejected.connect(self.reject)
        lay_down(self, self.count, self.list, buttons, margin=14, spacing=10)
        self.resize(92 * self.fontMetrics().horizontalAdvance("n"), 26 * self.fontMetrics().height())
        context.document.changed.connect(self._fill)
        self.finished.connect(self.deleteLater)
        self._fill()

    def _fill(self) -> None:
        roster, at = self._context.document.roster, max(self.list.currentIndex().row(), 0)
        people = roster.physicians
        spells = (
            (index, position) for index, each in enumerate(people) for position in range(len(each.leave))
        )
        self._spells = sorted(spells, key=lambda spell: people[spell[0]].leave[spell[1]].first)
        self.list.clear()
        for index, position in self._spells:
            leave = people[index].leave[position]
            days = (_in_full(roster.timetable, day) for day in (leave.first, leave.last))
            QTreeWidgetItem(
                self.list, [people[index].name, *days, ", ".join(leave.shifts) or "All", leave.kind]
            )
        if item := self.list.topLevelItem(min(at, len(self._spells) - 1)):
            self.list.setCurrentItem(item)
        self.count.setText("Double-click a line to change it." if self._spells else "Nobody has leave yet.")
        for each in (self.change, self.remove):
            each.setEnabled(bool(self._spells))

    def _add(self) -> None:
        first = self._context.document.roster.timetable.days[0]
        LeaveForm(self._context, 0, Leave(first, first, kind="Annual")).run()

    def _change(self) -> None:
        index, position = self._spells[self.list.currentIndex().row()]
        leave = self._context.document.roster.physicians[index].leave[position]
        LeaveForm(self._context, index, leave, position).run()

    def _remove(self) -> None:
        spell = self._spells[self.list.currentIndex().row()]
        self._context.edit("Remove leave", lambda roster: remove_leave(roster, *spell))


def _in_full(timetable: Timetable, day: Day) -> str:
    return timetable.day_label(day) + (f" {day.date.year}" if day.date else "")
