import dataclasses
import json
import pickle
import subprocess
import sys

import pytest

import grd_asp as grd
from tests.support import BARRIER, ENVIRONMENT, answer, write


def test_every_public_name_can_be_had():
    assert all(getattr(grd, name).__name__ == name for name in grd.__all__)
    assert not hasattr(grd, "nothing")


def test_a_problem_can_be_built_from_actions_in_any_spelling():
    actions = [
        grd.Action("Go  A", pre="at s", add=["(AT a)"], delete=["(at s)"]),
        grd.Action("(go b)", ["(at a)"], ["(at b)"], cost=3),
    ]
    problem = grd.Problem(
        actions, ["(at s)"], ["(at a), (not (at s))", ["(at b)"], grd.Goal(["at c"])]
    )
    assert problem.actions[0].name == "(go a)"
    assert problem.goals[0] == grd.Goal(["(at a)"], ["(at s)"])
    assert answer(problem) == (1, [1, 4, None])


@pytest.mark.parametrize(
    "build",
    [
        lambda: grd.Action("(a)", cost=-1),
        lambda: grd.Action("(a (b))"),
        lambda: grd.Problem([], [], []),
        lambda: grd.Problem(["(a)"], [], ["(g)"]),
        lambda: grd.wcd(42),
        lambda: grd.load(),
    ],
)
def test_misuse_is_a_grd_error(build):
    with pytest.raises(grd.GrdError):
        build()


def test_a_misspelt_keyword_is_not_passed_over():
    with pytest.raises(TypeError, match="devation"):
        grd.wcd("airport", devation=2)


def test_results_are_frozen_and_can_be_stored():
    design = grd.reduce(grd.load("airport"))
    with pytest.raises(dataclasses.FrozenInstanceError):
        design.wcd = 1
    assert pickle.loads(pickle.dumps(design)) == design
    assert json.loads(json.dumps(design.to_dict())) == design.to_dict()
    assert design.removed == (BARRIER,)


def test_the_library_prints_nothing_and_needs_no_main_guard(tmp_path):
    script = write(
        tmp_path / "script.py",
        "import gc, sys, threading, grd_asp as grd\n"
        "before = sys.getrecursionlimit(), gc.get_threshold()\n"
        "problem = grd.load('keys', time_limit=60)\n"
        "grd.active('too-late'), grd.reduce(problem)\n"
        "assert before == (sys.getrecursionlimit(), gc.get_threshold())\n"
        "assert threading.active_count() == 1\n"
        "print(grd.reduce(problem, time_limit=60, memory_limit=2000).wcd)\n",
    )
    ran = subprocess.run([sys.executable, script], capture_output=True, text=True, env=ENVIRONMENT)
    assert (ran.stdout, ran.stderr) == ("0\n", "")


def test_one_action_or_goal_may_stand_where_a_file_or_a_list_can():
    problem = grd.load("airport", goals="(at c0_0)")
    assert len(problem.goals) == 1
    assert grd.recognize("airport", "(move c2_3 c3_3)", hidden=BARRIER).candidates == (1,)


def test_goals_and_designs_may_be_given_as_a_user_thinks_of_them():
    problem = grd.load("terminal")
    assert (
        problem.select([2, 0]) == problem.select("C", "0,0") == grd.load("terminal", select="2,0")
    )
    assert grd.wcd(grd.load("airport", design=grd.reduce("airport"))).wcd == 0


def test_wcd_0_does_not_claim_that_free_steps_tell_the_goal():
    start = grd.Action("(wake)", add="(awake)", cost=0)
    problem = grd.Problem(
        [start, *(grd.Action(f"(do {x})", "(awake)", x) for x in "ab")], [], ["a", "b"]
    )
    assert "Only steps that cost nothing can be ambiguous." in str(grd.wcd(problem))


def test_save_takes_a_name_and_apply_says_that_it_does_not(tmp_path):
    grd.save("airport", tmp_path / "out")
    assert grd.wcd(tmp_path / "out").wcd == 4
    with pytest.raises(grd.InputError, match="`apply` needs a Problem"):
        grd.reduce("airport").apply("airport")


@pytest.mark.parametrize("deviation", [{0: 4, 1: 4}, {4, 2}], ids=["mapping", "set"])
def test_deviations_that_are_in_no_order_of_the_goals_are_refused(deviation):
    with pytest.raises(grd.InputError, match="one value for each goal in their order"):
        grd.wcd("airport", deviation=deviation)


@pytest.mark.parametrize("name", ["airport", "words"])
def test_the_goals_of_a_problem_can_be_given_to_load(name):
    goals = grd.load(name).goals[::-1]
    assert grd.load(name, goals=goals).goals == goals
