import importlib.util

import pytest
from hypothesis import given
from hypothesis import strategies as st

import grd_asp as grd
from grd_asp.compilations.downward import optimal_plan
from grd_asp.runtime.context import Context
from tests import strategies
from tests.support import answer, folder

TIMED = ["timed-latest-split", "sync-latest-split"]


@pytest.mark.planner
@strategies.cases(0.1)
@given(strategies.problems(shared_names=False))
def test_latest_split_agrees_with_the_reference(problem):
    assert (
        grd.wcd(problem, method="latest-split", pairs=True, verify=True).verification.differences
        == ()
    )


@pytest.mark.planner
@pytest.mark.parametrize("method", TIMED)
@strategies.cases(0.1)
@given(strategies.problems(st.just(strategies.UNIT)), st.data())
def test_the_timed_forms_agree_with_the_reference(method, problem, data):
    result = grd.wcd(
        problem, method=method, pairs=True, verify=True, **data.draw(strategies.agents(problem))
    )
    assert result.verification.differences == ()


@pytest.mark.planner
@pytest.mark.parametrize("method", TIMED)
@pytest.mark.parametrize("agent", [{"deviation": [2, 0]}, {"deviation": 2, "poi": 1}])
def test_goals_of_different_costs_and_budgets(method, agent):
    problem = grd.load("words", select=[0, 2])
    assert grd.wcd(problem, method=method, verify=True, **agent).verification.differences == ()


@pytest.mark.planner
def test_costs_from_functions_and_names_beyond_ascii(tmp_path):
    assert answer("commute", method="latest-split") == (10, [13, 15])
    assert (
        grd.wcd(folder(tmp_path), method="latest-split").witness.plans[0][-1] == "(go lobby café)"
    )


@pytest.mark.planner
def test_compile_writes_lifted_pddl_that_a_planner_solves(cli, tmp_path):
    assert cli("compile", "airport", "--method", "latest-split", "--output", "out").code == 0
    domain, problem = (
        (tmp_path / "out" / name).read_text() for name in ("domain.pddl", "problem-0-1.pddl")
    )
    assert domain.count("(:action") == 5
    assert (
        sum(step.startswith("(together") for step in optimal_plan(Context(), domain, problem)) == 4
    )


@pytest.mark.parametrize(
    ("problem", "options", "message"),
    [
        ("commute", {"method": "sync-latest-split"}, "unit costs"),
        ("airport", {"method": "latest-split", "deviation": 1}, "for optimal agents"),
        ("airport", {"method": "latest-split", "hidden": ["(move c2_4 c2_3)"]}, "hidden actions"),
    ],
)
def test_what_a_compilation_cannot_do_is_refused_by_name(problem, options, message):
    with pytest.raises(grd.InputError, match=message):
        grd.wcd(problem, **options)


def test_without_the_planner_the_message_says_what_to_install(monkeypatch):
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: None)
    with pytest.raises(grd.InputError, match=r"\[planner\]"):
        grd.wcd("airport", method="latest-split")
