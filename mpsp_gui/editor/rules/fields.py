"""The widget for each field of a rule."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtWidgets import QComboBox, QSpinBox, QWidget

from mpsp_gui.editor.rules.picker import Picker
from mpsp_gui.roster.model import Roster
from mpsp_gui.roster.rule import LEAVE, NOTHING, Per, Rule
from mpsp_gui.rules import phrases
from mpsp_gui.rules.kind import SELECTORS, Field
from mpsp_gui.rules.registry import WRITTEN
from mpsp_gui.rules.validate import MOST_NUMBER, choices, items, with_items

_EVERYTHING = {"who": "Everyone", "duties": "Any duty", "days": "Every day", "shifts": "Every shift"}
_PER = {Per.DAY: "Day", Per.WEEK: "Week", Per.PERIOD: "Whole roster"}


def widget_for(roster: Roster, rule: Rule, field: Field, edited: Callable[[], None]) -> QWidget:
    when_empty = WRITTEN[rule.kind].when_empty.get(field, "")
    if field is Field.NUMBER:
        number = QSpinBox(maximum=MOST_NUMBER)
        number.setSpecialValueText(when_empty)
        number.setValue(1 if rule.number is None else rule.number)
        number.valueChanged.connect(edited)
        return number
    if field is Field.PER:
        per = QComboBox()
        per.addItems(list(_PER.values()))
        per.setCurrentIndex(list(_PER).index(rule.per))
        per.currentIndexChanged.connect(edited)
        return per
    chosen = items(rule, field)
    picker = Picker(_labels(roster, field, chosen), when_empty or _EVERYTHING[SELECTORS[field][1]], chosen)
    picker.edited.connect(edited)
    return picker


def with_value(rule: Rule, field: Field, widget: QWidget) -> Rule:
    if isinstance(widget, Picker):
        return with_items(rule, field, widget.chosen)
    if isinstance(widget, QSpinBox):
        return replace(rule, number=widget.value())
    assert isinstance(widget, QComboBox)
    return replace(rule, per=list(_PER)[widget.currentIndex()])


def _labels(roster: Roster, field: Field, chosen: tuple[str, ...]) -> dict[str, str]:
    labels = {value: value for value in (*choices(roster, field), *chosen) if value != NOTHING}
    match SELECTORS[field][1]:
        case "who":
            labels |= {group: f"{group} (group of {len(people)})" for group, people in roster.groups.items()}
        case "duties":
            labels |= {duty.code: f"{duty.code} ({duty.name})" for duty in roster.duties if duty.name}
            labels |= {LEAVE: "Leave"} if LEAVE in labels else {}
        case "days":
            timetable = roster.timetable
            dates = {day.key: timetable.day_label(day) for day in timetable.days if day.date}
            words = {value: phrases.day(value) for value in labels if value not in dates}
            labels = {value: word[0].upper() + word[1:] for value, word in words.items()} | dates
    return labels
