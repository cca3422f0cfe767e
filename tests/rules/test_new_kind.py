"""The example in docs/architecture.md works with no other change."""

import re

from mpsp_gui.assets import DOCS
from mpsp_gui.files.blank_template import write_template
from mpsp_gui.files.opening import open_roster
from mpsp_gui.roster.rule import Per
from mpsp_gui.rules import registry
from mpsp_gui.rules.check import Report
from mpsp_gui.solve.engine import solve
from mpsp_gui.solve.options import Options
from tests.rosters import rule
from tests.rules.department import department


def test_a_new_kind_is_saved_checked_and_solved(monkeypatch, tmp_path):
    example = {}
    exec(
        re.search(r"```python\n(.*?)```", (DOCS / "architecture.md").read_text("utf-8"), re.DOTALL)[1],
        example,
    )
    monkeypatch.setitem(registry.WRITTEN, "days at most", example["DaysAtMost"])
    wishes = {"C1": "ADMIN - ADMIN - ADMIN -"}
    two_days = rule("days at most", duty="ADMIN", number=2, per=Per.WEEK)
    roster = department(wishes, two_days, shifts=("AM", "PM"), ideal=wishes, cover={"NIGHT": (0,) * 5 + (1,)})
    write_template(roster, tmp_path / "new.xlsx")
    roster = open_roster(tmp_path / "new.xlsx").roster

    (breach,) = Report(roster).breaches
    assert "ADMIN on at most 2 days a week" in breach.message
    totals = solve(roster, Options()).totals
    assert (totals.ideal, totals.non_ideal, totals.unscheduled) == (2, 1, 0)
