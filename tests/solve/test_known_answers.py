from dataclasses import replace

import pytest

from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.model import Model
from mpsp_gui.solve.engine import solve
from mpsp_gui.solve.options import Engine, Options
from tests import cases


@pytest.mark.parametrize("model", Model)
def test_every_random_case_is_proven_at_its_totals(model):
    solutions = {name: solve(cases.roster(name), Options(model)) for name in cases.RANDOM}
    assert len(solutions) == 64
    assert [
        n for n, s in solutions.items() if not cases.is_proven_at(s, cases.expected_totals(n, model))
    ] == []


def test_sets_1_and_2_lose_what_the_paper_reports():
    names = [name for name in cases.RANDOM if name[6] in "12"]
    lost = [solve(cases.roster(name), Options(Model.REST)).totals.unscheduled for name in names]
    assert lost == [int(cases.EXPECTED[name]["paper_table_5"]) for name in names]


@pytest.mark.parametrize("name", cases.RULES)
def test_each_workbook_of_rules_gives_its_totals(name):
    assert cases.is_proven_at(
        solve(cases.roster(name), cases.rule_options(name)), cases.RULES[name]["totals"]
    )


def test_two_hundred_physicians_are_proven():
    solution = solve(cases.roster("large200"), Options(fair=True))
    assert cases.is_proven_at(solution, cases.expected_totals("large200", Model.FULL))


@pytest.mark.parametrize("name", ["random1d", "random2f"])
@pytest.mark.parametrize("model", [Model.BASIC, Model.REST, Model.FULL])
def test_the_papers_equations_agree(name, model):
    solution = solve(cases.roster(name), Options(model, engine=Engine.PAPER))
    assert cases.is_proven_at(solution, cases.expected_totals(name, model))


@pytest.mark.parametrize(("name", "proven"), [("random1a", True), ("random1g", False)])
def test_the_papers_two_stage_model_is_proven_only_if_nothing_is_lost(name, proven):
    solution = solve(cases.roster(name), Options(Model.PREFERENCES, engine=Engine.PAPER))
    best = cases.expected_totals(name, Model.PREFERENCES)
    assert solution.totals.unscheduled == best["unscheduled"]
    assert solution.totals.non_ideal >= best["non_ideal"]
    assert solution.proven is proven


def test_the_papers_equations_refuse_rules_that_they_lack():
    with pytest.raises(UserError, match="no pins, minimum cover"):
        solve(cases.roster("every_rule"), Options(engine=Engine.PAPER))


@pytest.mark.parametrize("name", ["random6n", "every_rule"])
def test_the_same_roster_gives_the_same_schedule_whatever_the_clock(name):
    options = Options(fair=True)
    watched = solve(cases.roster(name), replace(options, time_limit=600), lambda _: None)
    assert watched.schedule == solve(cases.roster(name), options).schedule
