"""Costs near clingo's 32 bits give the right answer, or a refusal that names the limit."""

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

import grd_asp as grd
from grd_asp.asp.solver import Program
from grd_asp.model.text import Text
from grd_asp.runtime.context import Context
from tests import strategies
from tests.plans.forcing import only
from tests.support import answer, edited, plain_clingo, walk, write

G, MOST = 10**9, 2**31 - 1
CHEAP = ["s a", "a b", "b c", "c x", "c y"]
DEAR = walk([*CHEAP, f"s m {G}", f"m x {G}", f"a y {G}", f"b x {G}"], "xy")
NEEDED = walk([f"s a {G}", f"a b {G}", "b x", "b y", "s c", f"c d {G}", f"d b {G - 1}"], "xy")


def test_dear_actions_that_no_legal_plan_takes_do_not_stop_the_encoding(tmp_path):
    result = grd.wcd(DEAR, method="asp", stats=True)
    assert (result.wcd, result.warnings, result.stats["goals_by_encoding"]) == (3, (), 2)
    summing_all = edited(tmp_path, "plans", ", Cost <= Bound }", " }")
    assert answer(DEAR, encodings={"plans": summing_all}) == (3, [4, 4])


def test_the_encoding_needs_no_hints_for_that():
    facts = f"action(a;b). cost(a,1). cost(b,{G}). add((a;b),f). goal(0,f). horizon(3). bound(1)."
    assert plain_clingo("plans", facts, "0") == ([{"occurs(a,1)"}], [])


def test_where_the_sum_cannot_fit_another_engine_answers():
    result = grd.wcd(NEEDED, method="asp")
    assert result.wcd == 2 * G
    assert "without plans.lp" in result.warnings[0]
    with only("encoding"):
        assert answer(NEEDED) == (2 * G, [2 * G + 1] * 2)
        assert answer(walk([*CHEAP, f"s x {5 * G}"], "xy")) == (3, [4, 4])
    with pytest.raises(grd.InputError, match="clingo's limit of 2,147,483,647"):
        grd.wcd(NEEDED, encodings={"plans": "plans"})


@pytest.mark.parametrize("method", ["auto", "asp"])
def test_a_plan_may_cost_the_very_limit(method):
    problem = walk([f"s a {MOST - 1}", "a x", "a y", f"s b {MOST - 1}", "b y"], "xy")
    assert answer(problem, method=method) == (MOST - 1, [MOST, MOST])
    design = grd.reduce(problem, method=method)
    assert (design.status, design.wcd, len(design.removed)) == ("optimal", 0, 1)


@strategies.cases(0.4)
@given(strategies.problems(strategies.POSITIVE_COSTS), st.data())
def test_the_encoding_agrees_with_the_search_at_any_scale(problem, data):
    costs = st.sampled_from([G // 3, G // 2, G, MOST])
    actions = [replace(action, cost=data.draw(costs)) for action in problem.actions]

    def outcome(method):
        try:
            return answer(grd.Problem(actions, problem.init, problem.goals), method=method)
        except grd.InputError as error:
            return str(error)

    assert outcome("asp") == outcome("auto")


def test_the_costs_of_a_users_rules_do_not_wrap_round():
    rules = f"2 {{ p(1..3) }}. #minimize {{ {2 * G} + N @ 5, N : p(N); -1 @ 4 : not p(3) }}."
    best = Program(Context(), "design", "", extra=[Text("mine.lp", rules)]).solve().last
    assert best.cost[:2] == (4 * G + 3, -1)


@pytest.mark.parametrize(
    "rules",
    [
        f":- #sum {{ {G}, A : removed(A) }} > {2 * G}.",
        f"{{ p }}. #minimize {{ {2 * G} @ 5, N : p, N = 1..2 }}.",
    ],
)
def test_a_users_sum_that_cannot_fit_is_refused_by_name(rules, tmp_path):
    with pytest.raises(grd.InputError, match=r"mine\.lp: .* clingo's limit"):
        grd.reduce("airport", extra=write(tmp_path / "mine.lp", rules))


def test_a_library_plan_beyond_the_limit_is_refused():
    problem = walk([f"s a {2 * G}", f"a b {2 * G}", "b x", "b y"], "xy")
    plans = [["(go s a)", "(go a b)", f"(go b {end})"] for end in "xy"]
    with pytest.raises(grd.InputError, match="more than the limit"):
        grd.wcd(problem, plans=plans)


def test_saturation_declines_dear_actions_before_it_grounds_their_steps():
    problem = walk([f"s a {G}", "a x", "a y"], "xy")
    with pytest.raises(grd.InputError, match="does not support action costs"):
        grd.reduce(problem, encodings={"design": "saturation"}, memory_limit=500)
