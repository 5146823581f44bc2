"""The shortcuts around `plans.lp` lose no plan, also those that only large tasks take."""

from itertools import permutations
from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

import grd_asp as grd
from grd_asp.analysis.mutexes import Mutexes
from grd_asp.analysis.state_space import StateSpace
from grd_asp.engines.asp import equal_costs
from grd_asp.engines.asp.distances import EncodedGoal
from grd_asp.engines.asp.queries import Queries
from grd_asp.engines.astar import AStar, OverBudget
from grd_asp.runtime.context import Context
from tests import strategies
from tests.plans.test_engines import assert_same_plans
from tests.support import answer, plain_clingo

WAYS = {
    "easy": {"EASY": 1000},
    "one length at a time": {"STRIDE": 1},
    "screened": {"EASY": 0, "MOST_SPARE": 99},
    "screened by single fluents": {"EASY": 0, "MOST_SPARE": 99, "MOST_PAIRED": 0},
    "pairs fail": {"EASY": 0, "MOST_SPARE": 99, "SCREENING": (6000, 0)},
    "screening fails": {"EASY": 0, "SCREENING": (0, 0)},
    "screening is given up": {"EASY": 0, "FIRST_ANSWER": 0},
    "not screened": {"EASY": 0, "MOST_SPARE": -1},
}


@st.composite
def ferries(draw):
    """Plans repeat actions and have steps that commute, and the landmarks fall short of them."""
    random, price = draw(strategies.randoms), draw(st.sampled_from([1, 3]))
    places, loads = "abc", "xyz"[: random.randint(2, 3)]
    room = strategies.some(random, ["(room)"], 0.6)
    actions = [
        grd.Action(f"(go {a} {b})", f"(at {a})", f"(at {b})", f"(at {a})", cost=price)
        for a, b in strategies.some(random, list(permutations(places, 2)), 0.8)
    ]
    for load in loads:
        for place in places:
            here, ashore, aboard = f"(at {place})", [f"(in {load} {place})", *room], f"(on {load})"
            shy = strategies.some(random, [f"(in x {random.choice(places)})"], 0.1)
            actions += [
                grd.Action(f"(get {load} {place})", [here, *ashore], aboard, ashore, cost=price),
                grd.Action(f"(put {load} {place})", [here, aboard], ashore, aboard, shy, price),
            ]

    def somewhere(count):
        return [f"(in {load} {random.choice(places)})" for load in random.sample(loads, count)]

    goals = [grd.Goal(somewhere(2), strategies.some(random, somewhere(1), 0.2)) for _ in "AB"]
    return grd.Problem(actions, ["(at a)", *room, *somewhere(len(loads))], goals)


problems = strategies.problems(strategies.POSITIVE_COSTS) | ferries()


@strategies.cases(0.6)
@pytest.mark.parametrize("way", WAYS)
@given(problems, st.sampled_from([0, 0, 1, 2]))
def test_each_way_finds_the_legal_plans(way, problem, deviation):
    solve = Queries.solve

    def strictly(*given, most=1e9, **others):
        """A small task needs no conflicts, so it would keep to any limit."""
        if not most:
            raise OverBudget
        return solve(*given, most=most, **others)

    with patch.multiple(equal_costs, **WAYS[way]), patch.object(Queries, "solve", strictly):
        assert_same_plans(problem, deviation, "asp")


@given(problems, st.integers(0, 3), strategies.randoms)
def test_states_may_be_asked_about_in_any_order(problem, deviation, random):
    goal, mutexes = problem.goals[0], Mutexes(problem.actions, problem.init)
    search = AStar(StateSpace(mutexes.actions, problem.init))
    wanted = search.distances(goal, deviation, 1e9)
    found = EncodedGoal(Context(), mutexes, goal, deviation).distances()
    assert (found and found.optimal) == (wanted and wanted.optimal)
    bound = wanted.optimal + deviation if wanted else -1
    asked = [(s, n) for s, cost in search.costs.items() for n in range(bound - cost + 1)]
    random.shuffle(asked)
    assert [found.within(*each) for each in asked] == [wanted.within(*each) for each in asked]


def test_independent_steps_are_not_listed_in_every_order():
    """Each goal's graph has 2^30 nodes, and the two share only three steps."""
    actions = [grd.Action(f"(do t{n})", add=f"(done t{n})") for n in range(57)]
    goals = [[f"(done t{n})" for n in range(first, first + 30)] for first in (0, 27)]
    problem = grd.Problem(actions, [], goals)
    assert answer(problem, method="asp", time_limit=60) == (3, [30, 30])


@pytest.mark.parametrize("more", ["", "in_pairs."])
def test_actions_lp_keeps_the_actions_of_the_cheapest_plans_under_plain_clingo(cli, more):
    facts = cli("facts", "airport", "--for", "plans").out
    plans, _ = plain_clingo("plans", facts, "0")
    counts, messages = plain_clingo("actions", facts + more, "0")
    assert not messages
    occurring = {atom.removeprefix("occurs(").rpartition(",")[0] for atom in set().union(*plans)}
    assert set().union(*counts) == {f"used({action})" for action in occurring}
