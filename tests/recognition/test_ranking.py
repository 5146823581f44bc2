"""`--method cost` against the reference search, and the laws that it obeys."""

import math
from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

import grd_asp as grd
from grd_asp.recognition.floor_trace import FloorTrace
from tests import strategies
from tests.adl.tasks import tasks
from tests.plans.forcing import ENGINES, only
from tests.recognition.traces import observed

fewer = strategies.cases(0.5)
noises = st.sampled_from([0, 0, 1, 2, "30%"])


def observers(problem):
    return st.one_of(st.just({}), strategies.observers(problem))


def excesses(result):
    return [rank.excess for rank in sorted(result.ranking, key=lambda rank: rank.goal)]


def assert_verified(problem, gaps, noise, data, cells=0, model=None):
    model = data.draw(observers(problem)) if model is None else model
    random = data.draw(strategies.randoms)
    seen = observed(problem, random, model, gaps, random.randint(0, 2) if noise else 0, cells)
    result = grd.recognize(
        problem, seen, method="cost", gaps=gaps, noise=noise, verify=True, **model
    )
    assert result.verification.differences == ()


@fewer
@pytest.mark.parametrize("engine", ENGINES)
@given(strategies.problems(), st.booleans(), noises, st.data())
def test_each_engine_finds_the_costs_of_the_reference(engine, problem, gaps, noise, data):
    with only(engine):
        assert_verified(problem, gaps, noise, data)


@strategies.cases(0.25)
@pytest.mark.parametrize("engine", ["search", "guided diagrams"])
@given(tasks(), st.booleans(), noises, st.data())
def test_conditional_effects_and_derived_atoms(engine, task, gaps, noise, data):
    with only(engine):
        assert_verified(task.load(), gaps, noise, data)


@pytest.mark.parametrize("by_trail", [True, False])
@given(strategies.floors(moves=st.sampled_from([4, 8])), st.booleans(), noises, st.data())
def test_cells_and_moves_on_a_floor(by_trail, problem, gaps, noise, data):
    random = data.draw(strategies.randoms)
    hidden = {"hidden": strategies.some(random, strategies.names_of(problem), 0.5)}
    model = random.choice([{}, hidden, None])
    with patch.object(FloorTrace, "serves", FloorTrace.serves if by_trail else lambda *_: False):
        assert_verified(problem, gaps, noise, data, random.choice([0, 0.5, 1]), model)


@given(strategies.floors(moves=st.sampled_from([4, 8])), st.booleans(), st.data())
def test_legal_takes_cells_too(problem, gaps, data):
    model, random = data.draw(strategies.models(problem)), data.draw(strategies.randoms)
    seen = observed(problem, random, model, gaps, cells=random.choice([0.5, 1]))
    result = grd.recognize(problem, seen, gaps=gaps, verify=True, **model)
    assert result.verification.differences == ()


@fewer
@given(strategies.anything(), st.booleans(), noises, st.data())
def test_under_a_design(problem, gaps, noise, data):
    model = data.draw(observers(problem))
    design = grd.reduce(problem, max_removals=1, max_sensors=1, **model)
    seen_as = {
        "hidden": [name for name in model.get("hidden", ()) if name not in design.sensors],
        "tokens": {a: t for a, t in model.get("tokens", {}).items() if a not in design.sensors},
    }
    world = design.apply(problem)
    seen = observed(world, data.draw(strategies.randoms), seen_as, gaps)
    result = grd.recognize(world, seen, method="cost", gaps=gaps, noise=noise, verify=True, **model)
    assert result.verification.differences == ()


@given(strategies.anything(), st.booleans(), st.data())
def test_the_excess_is_the_least_deviation_at_which_legal_keeps_the_goal(problem, gaps, data):
    model = data.draw(observers(problem))
    cells = 0.5 if problem.floor else 0
    seen = observed(problem, data.draw(strategies.randoms), model, gaps, cells=cells)
    found = excesses(grd.recognize(problem, seen, method="cost", gaps=gaps, **model))
    for deviation in {0, 1, 2, *(e - less for e in found if e for less in (0, 1))}:
        legal = grd.recognize(problem, seen, gaps=gaps, deviation=deviation, **model)
        kept = [n for n, excess in enumerate(found) if excess is not None and excess <= deviation]
        assert list(legal.candidates) == kept


@given(strategies.anything(), st.booleans(), noises, st.data())
def test_following_an_agent_gives_the_ranking_of_each_prefix(problem, gaps, noise, data):
    model, cells = data.draw(observers(problem)), 0.5 if problem.floor else 0
    seen = observed(problem, data.draw(strategies.randoms), model, gaps, 2 if noise else 0, cells)
    options = {"method": "cost", "gaps": gaps, "noise": noise, **model}
    recognizer = grd.Recognizer(problem, **options)
    for step in range(len(seen) + 1):
        whole = grd.recognize(problem, seen[:step], **options)
        assert (recognizer.ranking, recognizer.candidates) == (whole.ranking, whole.candidates)
        for observation in seen[step : step + 1]:
            recognizer.observe(observation)
    steps = recognizer.result().explanation.steps if recognizer.candidates else None
    assert steps is None or sum(bool(step.observation) for step in steps) == len(seen)


@given(strategies.problems(), st.sampled_from([0, 0.5, 1, 3]), strategies.randoms)
def test_the_probabilities_follow_from_the_excesses(problem, beta, random):
    problem = problem.select(n for n, g in enumerate(problem.goals) if problem.goals.index(g) == n)
    priors = [random.choice([1, 1, 2, 0.5]) for _ in problem.goals]
    seen = observed(problem, random, {}, True)
    result = grd.recognize(problem, seen, method="cost", gaps=True, priors=priors, beta=beta)
    weights = [
        0 if excess is None else prior / (1 + math.exp(beta * excess))
        for prior, excess in zip(priors, excesses(result), strict=True)
    ]
    wanted = [weights[rank.goal] / (sum(weights) or 1) for rank in result.ranking]
    assert [rank.probability for rank in result.ranking] == pytest.approx(wanted)
    assert wanted == pytest.approx(sorted(wanted, reverse=True))
    best = [n for n, weight in enumerate(weights) if weight and math.isclose(weight, max(weights))]
    assert list(result.candidates) == best
