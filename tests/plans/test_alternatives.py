"""A goal with alternatives is reached when any of them holds, in every engine and command."""

import tempfile
from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

import grd_asp as grd
from grd_asp.asp.task_reader import read_task
from grd_asp.asp.task_writer import task_facts
from grd_asp.measure import overlap
from grd_asp.model.goal import any_of
from grd_asp.model.text import Text
from tests import strategies
from tests.plans.forcing import ENGINES, only
from tests.plans.test_engines import assert_same_plans
from tests.recognition.test_consistency import has_no_irrelevant_action
from tests.recognition.test_legal import random_walk
from tests.support import ROOT, answer, folder, write

RELEASED = ROOT / "tests/compatibility/releases/1.0.0/encodings"
EXITS = "A.#.B\n.....\nA.@.B\n"
fewer = strategies.cases(0.25)


@st.composite
def problems(draw, costs=strategies.ANY_COSTS, shared_names=True):
    problem, random = draw(strategies.problems(costs, shared_names)), draw(strategies.randoms)
    atoms = sorted({atom for action in problem.actions for atom in action.add} | {"(never)"})

    def case():
        return grd.Goal(random.sample(atoms, 1), strategies.some(random, atoms, 0.12))

    goals = [
        any_of([goal, *(case() for _ in range(random.randint(0, 2)))]) for goal in problem.goals
    ]
    return grd.Problem(problem.actions, problem.init, goals)


@st.composite
def floors(draw, most=5):
    """Floor plans with letters on several cells, and one-way doors."""
    random = draw(strategies.randoms)
    width, height = random.randint(3, most), random.randint(2, most)
    marks = [random.choice("#..........ABC") for _ in range(width * height)]
    for mark, place in zip("@AAB", random.sample(range(len(marks)), 4), strict=True):
        marks[place] = mark
    rows = ["".join(marks[y * width : (y + 1) * width]) for y in range(height)]
    problem = grd.load(Text("floor.grid", "\n".join(rows)))
    names = strategies.names_of(problem)
    return problem.without(*strategies.some(random, names, random.choice([0, 0.2])))


@fewer
@pytest.mark.parametrize("engine", ENGINES)
@given(problems(), st.integers(0, 2))
def test_each_engine_of_auto_finds_the_legal_plans(engine, problem, deviation):
    with only(engine):
        assert_same_plans(problem, deviation, "auto")


@fewer
@given(problems(strategies.POSITIVE_COSTS), st.integers(0, 2))
def test_the_encoding_finds_the_legal_plans(problem, deviation):
    assert_same_plans(problem, deviation, "asp")


@given(floors(), st.integers(0, 3), st.integers(1, 4))
def test_the_search_over_cells_finds_the_legal_plans_and_the_wcd(problem, deviation, most):
    assert_same_plans(problem, deviation, "auto")
    with patch.object(overlap, "MOST_PLACES", most):
        assert grd.wcd(problem, deviation=deviation, verify=True).verification.differences == ()


@fewer
@given(st.one_of(problems(), floors(3)), st.data())
def test_designs_agree_with_the_reference_for_any_agent_and_observer(problem, data):
    model = data.draw(strategies.models(problem))
    design = grd.reduce(problem, max_removals=2, verify=True, **model)
    assert design.verification.differences == ()


@fewer
@given(floors(4))
def test_designs_with_no_budget_agree_with_the_encoding(problem):
    ours, theirs = grd.reduce(problem), grd.reduce(problem, method="asp")
    assert (ours.wcd, ours.price) == (theirs.wcd, theirs.price)


@fewer
@given(problems(st.just(strategies.UNIT)))
def test_saturation_agrees_with_the_reference(problem):
    design = grd.reduce(problem, encodings={"design": "saturation"}, verify=True)
    assert design.verification.differences == ()


@fewer
@given(problems(), strategies.randoms, st.integers(0, 2))
def test_recognition_agrees_with_the_reference(problem, random, deviation):
    seen = [action.name for action in random_walk(problem, random)]
    result = grd.recognize(problem, seen, deviation=deviation, verify=True)
    assert result.verification.differences == ()


@fewer
@given(problems(shared_names=False), strategies.randoms)
def test_the_consistency_graph_keeps_a_goal_if_a_plan_serves_any_alternative(problem, random):
    state, plan = problem.init, []
    for action in list(random_walk(problem, random))[:3]:
        state, plan = action.result(state), [*plan, action]
        result = grd.recognize(problem, [a.name for a in plan], method="consistency")
        for number, goal in enumerate(problem.goals):
            if any(c.holds(state) and has_no_irrelevant_action(plan, c) for c in goal.cases):
                assert number in result.candidates


@fewer
@given(strategies.randoms)
def test_the_active_observer_agrees_with_the_reference(random):
    marks = random.sample("@AABBo+++.......", 16)
    plan = "\n".join("".join(marks[n : n + 4]) for n in range(0, 16, 4))
    assert grd.active(grd.load(Text("a.grid", plan)), verify=True).verification.differences == ()


@fewer
@given(problems())
def test_facts_pddl_and_text_give_the_same_goals_back(problem):
    facts = task_facts(problem.actions, problem.init, dict(enumerate(problem.goals)))
    assert read_task(Text("task.lp", str(facts))).goals == problem.goals
    assert grd.Problem([], [], list(map(str, problem.goals))).goals == problem.goals
    with tempfile.TemporaryDirectory() as path:
        grd.save(problem, path)
        assert grd.load(path).goals == problem.goals
        assert answer(path) == answer(problem)


def test_one_letter_on_several_cells_is_one_goal(tmp_path):
    plan = write(tmp_path / "exits.grid", EXITS)
    assert "goal A  cost 2  (or (at c0_0) (at c0_2))" in str(grd.wcd(plan))
    assert answer(plan) == (0, [2, 2])
    problem = grd.load(plan, goals=["(or (at c4_2) (at c4_0))", "A"])
    assert [goal.letter for goal in problem.goals] == ["B", "A"]
    assert problem.select("0,0").goals == problem.select("A").goals


def test_with_a_deviation_a_plan_may_pass_one_cell_and_end_in_another(tmp_path):
    plan = write(tmp_path / "row.grid", "@A.AB")
    assert [grd.wcd(plan, deviation=n).wcd for n in (0, 1, 2)] == [1, 1, 3]


def test_a_formula_becomes_its_least_alternatives(tmp_path):
    hyps = "(imply (at hall) (at side)), (or (at study) (and (at study) (at café)))\n(at café)"
    assert str(grd.load(folder(tmp_path, hyps=hyps)).goals[0]) == (
        "(or (and (at side) (at study)) (and (at study) (not (at hall))))"
    )


def test_a_goal_with_very_many_cases_has_derived_atoms_in_their_place():
    either = [f"(or (at c0_0) (not (at c{x}_{y})))" for x in range(5) for y in range(5)]
    problem = grd.load("airport", goals=[" ".join(either), "(at c4_0)"])
    assert not problem.goals[0].alternatives
    assert answer(problem) == answer(grd.load("airport", goals=["(at c0_0)", "(at c4_0)"]))


def test_typed_facts_may_give_a_goal_both_literals_and_alternatives():
    facts = "fluent(a;b;c). goal(0,a). goal_alternative(0,1,b). goal_alternative_not(0,2,c)."
    (goal,) = read_task(Text("task.lp", facts)).goals
    assert str(goal) == "(or (and (a) (not (c))) (and (a) (b)))"
    with pytest.raises(grd.InputError, match="an alternative needs a number"):
        read_task(Text("task.lp", "fluent(at(1)). goal_alternative(0,at(1))."))


def test_what_cannot_see_alternatives_refuses_them(tmp_path):
    plan = write(tmp_path / "exits.grid", EXITS)
    write(tmp_path / "inner.lp", ':- removed(("move",_,C)), goal(_,("at",C)).')
    for options in (
        {"encodings": {"plans": RELEASED / "plans.lp"}},
        {"encodings": {"design": RELEASED / "saturation.lp"}},
        {"extra": write(tmp_path / "rules.lp", '#include "inner.lp".')},
    ):
        with pytest.raises(grd.InputError, match="a goal with alternatives, such as goal A"):
            grd.reduce(plan, **options)
    with pytest.raises(grd.InputError, match="latest-split does not take a goal with alternatives"):
        grd.wcd(plan, method="latest-split")
    with pytest.raises(grd.InputError, match="a belief cannot have alternatives"):
        grd.recognize(plan, [], method="consistency", beliefs=["(or (at c0_0) (at c1_1))"])


def test_encodings_that_see_alternatives_or_no_goals_at_all_are_used(tmp_path):
    plan = write(tmp_path / "exits.grid", EXITS)
    encodings = {"plans": "plans", "design": RELEASED / "design.lp", "wcd": RELEASED / "wcd.lp"}
    design = grd.reduce(plan, deviation=2, max_removals=1, encodings=encodings, verify=True)
    assert design.verification.differences == ()
