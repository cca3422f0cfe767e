"""The form for a rule, drawn from its kind's fields, and the list of ready-made rules that leads to it."""

from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QButtonGroup, QComboBox, QLineEdit, QRadioButton, QSpinBox, QWidget

from mpsp_gui.editor.context import Context
from mpsp_gui.editor.dialogs.form import EditForm, Form
from mpsp_gui.editor.hand_edits import schedule_as_wished
from mpsp_gui.editor.prompts import plain_label
from mpsp_gui.editor.rules.fields import widget_for, with_value
from mpsp_gui.editor.rules.picker import Picker
from mpsp_gui.editor.text_list import TextList
from mpsp_gui.editor.widgets import STRETCH, lay_across, named, styled_label
from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.model import Roster
from mpsp_gui.roster.rule import NOTHING, Importance, Per, Rule
from mpsp_gui.roster.words import times
from mpsp_gui.rules.check import Report
from mpsp_gui.rules.kind import Field
from mpsp_gui.rules.ready_made import READY_MADE
from mpsp_gui.rules.registry import WRITTEN, sentence, written
from mpsp_gui.rules.validate import MOST_WEIGHT, problems

MEANINGS = {
    Importance.MUST: "Solve never breaks it, even if a shift is then left short. Rules for safety are musts.",
    Importance.SHOULD: "Solve moves or drops other duties to keep it. It gives way to cover and to musts.",
    Importance.WISH: "Solve grants it where that moves or drops no other duty.",
}
_AS_COVER = "It counts as cover: Solve meets it first, and shows you wherever it could not."

_FROM_SCRATCH = Rule("at most", number=1, per=Per.WEEK)
_MOST_CELLS_CHECKED_LIVE = 15_000


def meaning(rule: Rule) -> str:
    as_cover = rule.importance is Importance.MUST and WRITTEN[rule.kind].counts_as_cover
    return _AS_COVER if as_cover else MEANINGS[rule.importance]


class ReadyMadeForm(Form):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(
            parent, "Add a rule", "Next", "Pick the nearest. You can change every part of it next."
        )
        self.list = TextList("Ready-made rules")
        other = ("Something else", "At most, at least, so many in a clinic, or any other kind of rule")
        self.list.show_entries([*((each.title, each.example) for each in READY_MADE), other])
        self.list.setMinimumHeight(
            min(
                self.list.sizeHintForRow(0) * self.list.count() + 6,
                self.screen().availableSize().height() - 150,
            )
        )
        self.list.itemActivated.connect(self.accept)
        self.fields.addRow(self.list)
        self.list.setFocus()
        self.outcome.hide()

    def rule(self, roster: Roster) -> Rule:
        row = self.list.currentRow()
        return READY_MADE[row].make(roster) if row < len(READY_MADE) else _FROM_SCRATCH


class RuleForm(EditForm):
    """`put` gives the roster with the finished rule in it."""

    def __init__(
        self, context: Context, title: str, rule: Rule, put: Callable[[Roster, Rule], Roster]
    ) -> None:
        super().__init__(context, title)
        self.setMinimumWidth(84 * self.fontMetrics().horizontalAdvance("n"))
        self._first, self._put = rule, put
        self._draft = rule
        """Keeps the fields that the present kind lacks, so that trying another kind loses nothing."""
        self.widgets: dict[Field, QWidget] = {}
        self.kind = QComboBox(maxVisibleItems=len(WRITTEN))
        self.kind.addItems([kind.title for kind in WRITTEN.values()])
        self.kind.setCurrentIndex(list(WRITTEN).index(rule.kind))
        self.add("&Kind", self.kind)

        self.importances = {each: QRadioButton(f"&{each.capitalize()}") for each in Importance}
        self.importances[rule.importance].setChecked(True)
        self.weight = QSpinBox(maximum=MOST_WEIGHT, prefix="counts × ")
        self.weight.setValue(rule.weight)
        named(
            self.weight, "Weight", "Between rules of equal importance, one that counts × 2 outweighs another"
        )
        self._importance_row, group = QWidget(), QButtonGroup(self)
        lay_across(self._importance_row, *self.importances.values(), self.weight, STRETCH, spacing=14)
        for choice in self.importances.values():
            group.addButton(choice)
        self.add("Importance", self._importance_row)
        self.meaning = styled_label("", "quiet")
        self.fields.addRow("", self.meaning)
        self.note = QLineEdit(rule.note, placeholderText="Why the department has this rule, if you like")
        self.add("&Note", self.note)
        self.remark = plain_label()
        self.remark.setMinimumHeight(2 * self.fontMetrics().height())
        self.remark.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.column.insertWidget(self.column.indexOf(self.outcome) + 1, self.remark)

        self._draw_fields()
        self.kind.currentIndexChanged.connect(self._draw_fields)
        group.buttonToggled.connect(self._edited)
        self.weight.valueChanged.connect(self._edited)

    @property
    def rule(self) -> Rule:
        first = self._first
        importance = next(each for each, choice in self.importances.items() if choice.isChecked())
        rule = Rule(
            self._draft.kind,
            importance=importance,
            weight=self.weight.value(),
            note=self.note.text().strip(),
            enabled=first.enabled,
            balances=first.balances if first.kind == self._draft.kind else {},
            row=first.row,
        )
        return self._filled(rule)

    def changed(self, roster: Roster) -> Roster:
        self._check(roster)
        return self._put(roster, self.rule)

    def preview(self) -> str:
        roster = self.context.document.roster
        self._check(roster)
        return sentence(roster, self.rule)

    def _check(self, roster: Roster) -> None:
        for field, widget in self.widgets.items():
            if isinstance(widget, Picker) and widget.chosen == (NOTHING,):
                raise UserError(f"Choose something for “{WRITTEN[self._draft.kind].fields[field]}”.")
        for _, problem in problems(roster, self.rule):
            raise UserError(problem)

    def _filled(self, rule: Rule) -> Rule:
        for field, widget in self.widgets.items():
            rule = with_value(rule, field, widget)
        return rule

    def _draw_fields(self) -> None:
        name = list(WRITTEN)[self.kind.currentIndex()]
        kind, self._draft = WRITTEN[name], replace(self._filled(self._draft), kind=name)
        for widget in self.widgets.values():
            self.fields.removeRow(widget)
        roster = self.context.document.roster
        self.widgets = {field: widget_for(roster, self._draft, field, self._edited) for field in kind.fields}
        for row, (field, widget) in enumerate(self.widgets.items(), 1):
            self.fields.insertRow(row, kind.fields[field], named(widget, kind.fields[field]))
        in_order = [self.kind, *self.widgets.values(), *self.importances.values(), self.weight, self.note]
        for one, following in pairwise(in_order):
            QWidget.setTabOrder(one, following)
        for importance, choice in self.importances.items():
            choice.setEnabled(importance in kind.importances)
        if not any(self.importances[each].isChecked() for each in kind.importances):
            self.importances[kind.importances[0]].setChecked(True)
        self._edited()

    def _edited(self) -> None:
        rule, roster = self.rule, self.context.document.roster
        self.weight.setVisible(rule.importance is not Importance.MUST)
        self.meaning.setText(meaning(rule))
        self.show_preview()
        try:
            self._check(roster)
        except UserError:
            self.remark.setText("")
        else:
            self.remark.setText(self._remark(roster, rule))

    def _remark(self, roster: Roster, rule: Rule) -> str:
        if idle := written(roster, rule).idle():
            return f"Take care. {idle}"
        others = (each for each in roster.rules if each is not self._first and each.enabled)
        if any(_gist(each) == _gist(rule) for each in others):
            return "Take care. The roster has this rule already."
        cells = len(roster.physicians) * roster.timetable.slot_count
        if cells > _MOST_CELLS_CHECKED_LIVE:
            return ""
        alone = replace(roster, rules=(replace(rule, enabled=True),))
        broken = Report(alone if roster.has_schedule else schedule_as_wished(alone)).breaches_by_rule[0]
        if not roster.has_schedule:
            return f"The ideal schedules, as they stand, break it {times(broken)}." if broken else ""
        return (
            f"The present schedule breaks it {times(broken)}." if broken else "The present schedule keeps it."
        )


def _gist(rule: Rule) -> tuple[object, ...]:
    return rule.kind, rule.cells, rule.other, rule.number, rule.per
