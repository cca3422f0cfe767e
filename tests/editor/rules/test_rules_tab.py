from dataclasses import replace

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from mpsp_gui.editor.rules.form import RuleForm
from mpsp_gui.editor.rules.table import BROKEN
from mpsp_gui.editor.studies.mending_dialog import MendingDialog
from mpsp_gui.editor.text_list import TextList
from mpsp_gui.roster.edit_rules import add_rules
from mpsp_gui.roster.rule import NOTHING, Importance, Per, Rule, Selector
from mpsp_gui.rules.kind import Field
from mpsp_gui.rules.ready_made import READY_MADE
from mpsp_gui.rules.registry import WRITTEN
from mpsp_gui.rules.weekday_duties import weekday_rule
from mpsp_gui.solve.engine import solve
from tests.advice.departments import NIGHT, REST_AFTER, ward
from tests.editor.driving import press

WISHES = {"Ann": "- - - ADMIN - -", "Bo": "- - - - - -"}
TIRED = ward(WISHES, {"Ann": "- - NIGHT ADMIN - -", "Bo": "- - - - - NIGHT"}, [REST_AFTER])


@pytest.fixture
def page(window):
    window.file.adopt(TIRED, None)
    window.pages.show_page("rules")
    return window.pages.rules


def in_forms(start, *fills):
    """Lets each of `fills` set the next form that opens, and confirms it."""
    waiting, errors = list(fills), []

    def answer():
        form = QApplication.activeModalWidget()
        try:
            waiting.pop(0)(form)
            form.accept()
        except BaseException as error:
            errors.append(error)
        if form.isVisible():
            form.reject()
        elif waiting:
            QTimer.singleShot(0, answer)

    QTimer.singleShot(0, answer)
    start()
    if errors:
        raise errors[0]


def tick(picker, label):
    picker.showPopup()
    (item,) = picker.list.findItems(label, Qt.MatchFlag.MatchExactly)
    picker.list.scrollToItem(item)
    QTest.mouseClick(
        picker.list.viewport(), Qt.MouseButton.LeftButton, pos=picker.list.visualItemRect(item).center()
    )
    picker.hidePopup()


def test_a_rule_reads_as_a_sentence_and_its_count_leads_to_the_cells(window, page):
    assert page.table.line(0).texts[:3] == ("Everyone: nothing on the day after NIGHT", "Must", "! once")
    box = page.list.visualRect(page.table.index(0, BROKEN))
    QTest.mouseClick(page.list.viewport(), Qt.MouseButton.LeftButton, pos=box.center())
    assert window.pages.master.isVisible() and window.context.cell == (0, 2)


def test_a_rule_is_switched_off_and_removed_by_the_keyboard_and_comes_back_by_undo(window, page):
    press("Space")
    assert not window.document.report.breach_count and page.table.line(0).texts[BROKEN] == "switched off"
    press("Del")
    assert not window.document.roster.rules and "No rules yet" in page.sentence.text()
    press("Ctrl+Z", "Ctrl+Z")
    assert window.document.roster is TIRED


def test_a_ready_made_rule_is_filled_in_with_pickers(window, page):
    def fill(form):
        tick(form.widgets[Field.WHO], "Bo")
        tick(form.widgets[Field.WHO], "Ann")
        tick(form.widgets[Field.DAYS], "Tuesdays")
        assert form.outcome.text() == "Bo: no NIGHT on Mondays or Tuesdays (should)"
        assert form.remark.text() == "The present schedule breaks it once."

    row = [each.key for each in READY_MADE].index("dates")
    in_forms(window.commands["add_rule"].trigger, lambda form: form.list.setCurrentRow(row), fill)
    assert window.document.roster.rules[1].cells == Selector(("Bo",), ("NIGHT",), ("Mon", "Tue"))
    assert page.selected == [1]


def test_a_copy_is_noticed_and_an_edit_replaces_the_rule(window, page):
    remarks = []
    in_forms(page.duplicate, lambda form: remarks.append(form.remark.text()))
    in_forms(page.edit, lambda form: form.widgets[Field.NUMBER].setValue(2))
    assert "has this rule already" in remarks[0]
    assert window.document.roster.rules == (REST_AFTER, replace(REST_AFTER, number=2))


@pytest.mark.parametrize("name", WRITTEN)
def test_the_form_of_every_kind_gives_back_the_rule_that_it_was_given(window, page, name):
    fields = WRITTEN[name].fields
    rule = Rule(
        name,
        Selector(("Ann",), ("OT", "NIGHT"), ("weekday",), ("AM",)),
        2 if Field.NUMBER in fields else None,
        Per.WEEK if Field.PER in fields else Per.PERIOD,
        Selector(duties=("ADMIN",) * (Field.OTHER_DUTY in fields)),
        Importance.WISH,
        3,
        "<b>why</b>",
        False,
        {"Ann": 0.5},
    )
    form = RuleForm(window.context, "Edit", rule, add_rules)
    for kind in (0, len(WRITTEN) - 1, list(WRITTEN).index(name)):
        form.kind.setCurrentIndex(kind)
    assert form.rule == rule


def test_the_form_warns_of_an_idle_rule_and_refuses_an_unfinished_one(window, page):
    idle = RuleForm(window.context, "Add", Rule("at least", Selector(duties=("OT",)), 1), add_rules)
    assert "allow a stand-in" in idle.remark.text()
    unfinished = RuleForm(window.context, "Add", Rule("only", Selector((NOTHING,), ("OT",))), add_rules)
    unfinished.accept()
    assert unfinished.outcome.text() == "Choose something for “Only”." and window.document.roster is TIRED


def test_a_broken_should_is_a_problem_that_a_move_or_a_change_mends(window, qtbot, settle, monkeypatch):
    monkeypatch.setattr(window.context.background.solver, "solve", solve)
    only = Rule("only", Selector(("Ann",), ("NIGHT",)))
    spare = Rule("at most", replace(NIGHT, who=("Ann",)), 0, importance=Importance.SHOULD)
    window.file.adopt(ward({"Ann": "- - -", "Bo": "- - -"}, {"Ann": "- - NIGHT"}, [only, spare]), None)
    window.commands["problems"].trigger()
    problems = window.pages.master.side.problems
    problems.list.setCurrentRow(0)
    qtbot.waitUntil(problems.advice.mend_button.isVisible)
    assert "Only Ann may do NIGHT" in problems.advice.why.text()
    problems.advice.mend_button.click()
    settle()
    window.findChild(MendingDialog).page.take_button.click()
    settle()
    assert not window.document.report.totals.should and not window.document.roster.rules[0].enabled
    assert window.document.undo_stack.count() == 1


def test_a_problem_is_listed_in_full_however_narrow_the_list(qtbot):
    qtbot.addWidget(view := TextList("Problems"))
    view.addItem("Ann has NIGHT on Monday and CLINIC on Tuesday, against the rule of a day off after nights")
    view.show()
    for width in range(120, 320, 7):
        view.resize(width, 300)
        view.doItemsLayout()
        box = view.visualItemRect(view.item(0)).adjusted(6, 0, -6, 0)
        needed = view.fontMetrics().boundingRect(box, Qt.TextFlag.TextWordWrap, view.item(0).text())
        assert needed.height() <= box.height()


def test_before_a_solve_the_form_checks_the_wishes(window):
    window.file.adopt(ward({"Ann": "- - NIGHT - - NIGHT"}), None)
    form = RuleForm(window.context, "Add a rule", REST_AFTER, add_rules)
    assert form.remark.text() == "The ideal schedules, as they stand, break it once."


def test_the_weekday_rule_with_no_duties_yet_raises_no_alarm(window, page):
    window.file.adopt(replace(TIRED, rules=(weekday_rule(replace(TIRED, duties=())),)), None)
    window.pages.show_page("rules")
    page.select(0)
    assert page.sentence.text().startswith("Weekday duties stay off weekends")
    assert "Take care" not in page.about.text()
