from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

import grd_asp as grd
from grd_asp.model.action import When, extended
from grd_asp.model.derived import Rule, Rules
from grd_asp.plans.graph import PlanGraph
from grd_asp.recognition import plan_search, stubborn_sets
from tests import strategies
from tests.adl.tasks import tasks
from tests.support import BARRIER, walk

UP = [BARRIER, "(move c2_3 c2_2)"]
# Stubborn sets from the start, after a restart, and never.
PLAIN_STEPS = st.sampled_from([-1, 1, plan_search.PLAIN_STEPS])


def random_walk(problem, random):
    state, actions = problem.init, []
    while len(actions) < 5 and (options := [a for a in problem.actions if a.applies(state)]):
        actions.append(random.choice(options))
        state = actions[-1].result(state)
    return actions


@given(strategies.problems(), st.booleans(), PLAIN_STEPS, st.data())
def test_legal_equals_the_reference(problem, gaps, plain, data):
    model, random = data.draw(strategies.models(problem)), data.draw(strategies.randoms)
    names = [action.name for action in random_walk(problem, random)]
    names = [
        name
        for name in strategies.some(random, names, 0.7 if gaps else 1)
        if name not in model.get("hidden", ())
    ]
    seen = [random.choice(model.get("tokens", {}).get(name, [name])) for name in names]
    assert_as_the_reference(problem, filter(None, seen), plain, gaps=gaps, **model)


def assert_as_the_reference(problem, seen, plain, **options):
    with (
        patch.object(plan_search, "PLAIN_STEPS", plain),
        patch.object(stubborn_sets, "PATIENCE", 99),
    ):
        result = grd.recognize(problem, seen, verify=True, **options)
    assert result.verification.differences == ()


def chores(random):
    """Many actions that mostly commute. Some undo others, or depend on them through conditions."""
    basic = [f"(p{n})" for n in range(6)]
    rules = Rules([Rule("(d)", (a,), (b,)) for a, b in (random.sample(basic, 2) for _ in "12")])
    adl, prices = random.random() < 0.5, random.choice([strategies.UNIT, strategies.FREE])

    def few(chance):
        return tuple(strategies.some(random, basic, chance))

    actions = []
    for n, atom in enumerate([*basic, *few(0.3)]):
        derived = tuple(strategies.some(random, ["(d)"], 0.2 * adl))
        pre, pre_not = random.sample([derived, ()], 2)
        parts = pre + few(0.06), [atom], few(0.06), pre_not + few(0.04), random.choice(prices)
        action = grd.Action(f"(a{n})", *parts)
        effects = [When(pre=few(0.15), add=few(0.15), delete=few(0.15), pre_not=few(0.1))]
        when = tuple(strategies.some(random, effects, 0.4))
        actions.append(extended(action, when, rules) if adl else action)
    return grd.Problem(actions, [], [random.sample(basic, size) for size in (3, 4, 5)])


@given(strategies.randoms, st.integers(0, 1), st.booleans())
def test_stubborn_sets_lose_no_order_of_the_observations(random, deviation, gaps):
    problem = chores(random)
    names = strategies.names_of(problem)
    for _ in range(6):
        hidden = strategies.some(random, names[3:], 0.2 if gaps else 0.8)
        tokens = {name: ["x", *strategies.some(random, [None], 0.3)] for name in names[:2]}
        seen = random.choices(["x", *sorted({*names[2:]} - {*hidden})], k=3)
        model = {"deviation": deviation, "hidden": hidden, "tokens": tokens}
        assert_as_the_reference(problem, seen, random.choice([-1, -1, 3]), gaps=gaps, **model)


@strategies.cases(0.25)
@given(tasks(), st.integers(0, 2), strategies.randoms)
def test_stubborn_sets_hold_for_adl_tasks(task, deviation, random):
    problem = task.load()
    seen = strategies.some(random, [action.name for action in random_walk(problem, random)], 0.5)
    assert_as_the_reference(problem, seen, -1, gaps=True, deviation=deviation)


def test_an_observed_action_waits_for_an_effect_that_it_would_prevent():
    dry = When(pre=(), add=("(dry)",), delete=(), pre_not=("(shut)",))
    air = extended(grd.Action("(air)"), (dry,), Rules(()))
    actions = [air, grd.Action("(shut)", add="(shut)"), grd.Action("(sweep)", add="(clean)")]
    problem = grd.Problem(actions, [], [["(dry)", "(shut)", "(clean)"]])
    assert_as_the_reference(problem, ["(shut)"], -1, gaps=True)


@pytest.mark.parametrize(
    ("seen", "fits"),
    [
        (["(finish 7)", "(start 2)", "(finish 0)"], True),
        (["(finish 7)", "(start 7)"], False),
        (["(start 3)", "(buy 3)"], False),
        (["(start 3)", "(rest)"], False),
    ],
)
def test_the_orders_of_independent_steps_are_not_all_tried(seen, fits, monkeypatch):
    """The graph has 3^10 nodes."""
    actions = [grd.Action("(rest)", add="(rested)")]
    for n in range(10):
        actions += [
            grd.Action(f"(start {n})", add=f"(begun {n})"),
            grd.Action(f"(finish {n})", f"(begun {n})", f"(done {n})"),
            grd.Action(f"(buy {n})", add=f"(done {n})", cost=3),
        ]
    problem = grd.Problem(actions, [], [[f"(done {n})" for n in range(10)]])
    read, edges = set(), PlanGraph.edges
    monkeypatch.setattr(PlanGraph, "edges", lambda graph, n: read.add(n) or edges(graph, n))
    assert grd.recognize(problem, seen, gaps=True).candidates == (0,) * fits
    assert len(read) < 300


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
    with pytest.raises(grd.InputError, match=r"needs \(at c1_2\).*`gaps`"):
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
