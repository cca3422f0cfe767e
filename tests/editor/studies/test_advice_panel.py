import pytest

from mpsp_gui.editor.studies.offer_dialog import OfferDialog
from tests.rosters import make_roster, row

MOVED = make_roster({"Ann": "OT -", "Bo": "OT OFF"}, {"Ann": "- OT", "Bo": "OT -"})


@pytest.fixture
def advice(window, qtbot):
    """Selects something in a roster, and gives the panel once it has answered."""

    def ask(roster, select):
        window.file.adopt(roster, None)
        select()
        panel = window.pages.master.side.selected.advice
        qtbot.waitUntil(lambda: panel.moves.isVisible() or panel.no_moves.isVisible())
        panel.refresh()
        return panel

    return ask


def test_a_moved_duty_shows_its_cause_and_the_cost_of_its_wish(window, advice, settle):
    panel = advice(MOVED, lambda: window.context.reveal((0, 1)))
    assert panel.why.text() == "Theatre is full on Mon AM with Bo."
    panel.cost_button.click()
    settle()
    dialog = window.findChild(OfferDialog)
    assert "It costs Bo (1 more unscheduled)." in dialog.offer.answer.findings
    assert window.document.roster is MOVED
    dialog.take_button.click()
    assert window.document.roster.physicians[0].pins == row("OT -")
    window.commands["undo"].trigger()
    assert window.document.roster is MOVED


def test_a_legal_move_is_outlined_and_made_in_one_undo_step(window, advice):
    roster = make_roster({"Ann": "- OFF - OT"}, {"Ann": "OT - - -"})
    panel = advice(roster, lambda: window.context.reveal((0, 0)))
    assert window.context.hints == {(0, 2), (0, 3)}
    assert panel.moves.item(0).text() == "Move OT from Mon AM to Tue PM\n→ 1 fewer non-ideal"
    panel.move_button.click()
    assert window.document.roster.schedule == (row("- - - OT"),) and window.context.cell == (0, 3)
    assert window.document.undo_stack.count() == 1


def test_advice_that_an_edit_has_outdated_cannot_be_taken(window, advice):
    panel = advice(make_roster({"Ann": "- OT"}, {"Ann": "OT -"}), lambda: window.context.reveal((0, 0)))
    edited = make_roster({"Ann": "OT OFF"}, {"Ann": "OT -"})
    window.document.apply("Leave", edited)
    panel.move_button.click()
    assert window.document.roster is edited


def test_a_shift_short_of_cover_ranks_who_could_take_it(window, advice):
    wishes = {"Ann": "ADMIN CALL", "Bo": "- CALL"}
    roster = make_roster(wishes, wishes, cover={"CALL": (1, 0)})
    panel = advice(roster, lambda: window.context.reveal_cover("CALL", 0))
    assert [panel.moves.item(at).text().split(":")[0] for at in range(panel.moves.count())] == ["Bo", "Ann"]
    panel.move_button.click()
    assert window.document.report.totals.uncovered == 0


def test_an_unscheduled_duty_with_nowhere_to_go_says_so(window, advice):
    roster = make_roster({"Ann": "OT ADMIN"}, {"Ann": "- ADMIN"}, capacity={"Theatre": 0})
    context = window.context
    panel = advice(
        roster, lambda: context.focus(lost=(0, window.document.report.physicians[0].unscheduled[0]))
    )
    assert panel.why.text().endswith("Every other shift that week is ruled out by lack of room.")
    assert panel.no_moves.isVisible() and not panel.move_button.isVisible()
