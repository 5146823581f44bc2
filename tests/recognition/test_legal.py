import pytest
from hypothesis import given
from hypothesis import strategies as st

import grd_asp as grd
from tests import strategies
from tests.support import BARRIER, walk

UP = [BARRIER, "(move c2_3 c2_2)"]


def random_walk(problem, random):
    state, actions = problem.init, []
    while len(actions) < 5 and (options := [a for a in problem.actions if a.applies(state)]):
        actions.append(random.choice(options))
        state = actions[-1].result(state)
    return actions


@given(strategies.problems(), st.booleans(), st.data())
def test_legal_equals_the_reference(problem, gaps, data):
    model, random = data.draw(strategies.models(problem)), data.draw(strategies.randoms)
    names = [action.name for action in random_walk(problem, random)]
    names = [
        name
        for name in strategies.some(random, names, 0.7 if gaps else 1)
        if name not in model.get("hidden", ())
    ]
    seen = [random.choice(model.get("tokens", {}).get(name, [name])) for name in names]
    result = grd.recognize(problem, filter(None, seen), gaps=gaps, verify=True, **model)
    assert result.verification.differences == ()


@given(strategies.problems(shared_names=False), st.integers(0, 2), strategies.randoms)
def test_the_goal_is_clear_once_the_cost_passes_the_wcd(problem, deviation, random):
    design = grd.reduce(problem, deviation=deviation)
    for world, wcd in ((problem, design.wcd_before), (design.apply(problem), design.wcd)):
        recognizer, cost = grd.Recognizer(world, deviation=deviation), 0
        for action in random_walk(world, random):
            cost += action.cost
            distinct = {world.goals[n] for n in recognizer.observe(action.name)}
            assert cost <= wcd or len(distinct) <= 1


def test_candidates_narrow_step_by_step():
    result = grd.recognize("airport", [*UP, "(move c2_2 c3_2)"])
    assert [step.candidates for step in result.steps] == [(0, 1), (0, 1), (1,)]
    assert [(r.goal, r.step) for r in result.rejections] == [(0, 3)]
    assert result.common == ("(at c4_0)",)


def test_when_no_goal_fits_it_says_at_which_step_and_what_to_try():
    back = [BARRIER, "(move c2_3 c2_4)"]
    result = grd.recognize("airport", back)
    assert result.candidates == ()
    assert all(words in result.message for words in ("step 2", "--deviation", "--gaps"))
    assert grd.recognize("airport", back, deviation=2).candidates == (0, 1)


def test_with_gaps_the_observations_are_a_subsequence():
    assert grd.recognize("airport", ["(move c1_2 c1_1)"], gaps=True).candidates == (0,)
    with pytest.raises(grd.InputError, match=r"needs \(at c1_2\).*--gaps"):
        grd.recognize("airport", ["(move c1_2 c1_1)"])


def test_a_repeated_goal_is_a_candidate_with_its_first_copy():
    assert grd.recognize(walk(["s x", "s y"], "xyx"), ["(go s x)"]).candidates == (0, 2)


def test_an_observation_may_be_a_bare_token():
    problem, tokens = (
        walk(["s a", "a x", "s b", "b y"], "xy"),
        {"(go s a)": "door", "(go s b)": "door"},
    )
    recognizer = grd.Recognizer(problem, tokens=tokens)
    with pytest.raises(grd.InputError, match="did you mean 'door'"):
        recognizer.observe("dor")
    assert [recognizer.observe("DOOR"), recognizer.observe("(go b y)")] == [(0, 1), (1,)]


@pytest.mark.parametrize("method", ["legal", "consistency"])
@pytest.mark.parametrize(
    "bad", ["(fly c2_3)", "(move c2_3)", "(move c0_0 c1_0)", "(move c2_3 c0_0)", ""]
)
def test_an_unknown_or_inapplicable_action_leaves_the_recognizer_as_it_was(method, bad):
    recognizer = grd.Recognizer("airport", method=method)
    recognizer.observe(UP[0])
    before = recognizer.result()
    with pytest.raises(grd.InputError):
        recognizer.observe(bad)
    assert recognizer.result() == before
    assert recognizer.observe(UP[1]) == (0, 1)
