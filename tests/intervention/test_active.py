import copy
import math
import tempfile
from pathlib import Path
from unittest.mock import patch

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import grd_asp as grd
from grd_asp.intervention import expectimin
from grd_asp.intervention.beliefs import Belief, Position
from grd_asp.intervention.tree import Node
from tests import strategies
from tests.support import answer, walk, write

objectives = st.sampled_from(["fraction", "distinctiveness"])


@st.composite
def floors(draw):
    random = draw(strategies.randoms)
    width, height = random.randint(3, 4), random.randint(3, 4)
    cells = [random.choice("...++#") for _ in range(width * height)]
    spots = random.sample(range(width + 1), random.randint(2, 3))
    for letter, spot in zip("ABC", spots, strict=False):
        cells[spot] = letter
    cells[-random.randint(1, width)] = "@"
    cells[random.choice([n for n, cell in enumerate(cells) if cell in ".+#"])] = "o"
    rows = ["".join(cells[y * width : (y + 1) * width]) for y in range(height)]
    with tempfile.TemporaryDirectory() as path:
        return grd.load(write(Path(path) / "floor.grid", "\n".join(rows))), {}


@st.composite
def tasks(draw):
    """Doors that the observer shuts and, in some tasks, opens, perhaps after fetching a key."""
    random = draw(strategies.randoms)
    actions, init, goals = strategies.paths(random, strategies.UNIT)
    opens = random.random() < 0.5
    for number, action in enumerate(list(actions)):
        if random.random() < 0.4:
            door, key = f"(door d{number})", strategies.some(random, ["(key)"], 0.3)
            actions[number] = grd.Action(
                action.name, [*action.pre, door], action.add, action.delete, action.pre_not
            )
            actions.append(grd.Action(f"(tend shut d{number})", [door, *key], delete=door))
            actions += [grd.Action(f"(tend open d{number})", key, door, pre_not=door)] * opens
            init += strategies.some(random, [door], 0.7 if opens else 1)
    actions.append(grd.Action("(tend fetch key)", add="(key)", pre_not="(key)", cost=7))
    actions += strategies.some(random, [grd.Action("(tend light lamp)", add="(lit)")], 0.15)
    return grd.Problem(actions, init, goals + strategies.some(random, goals, 0.1)), {
        "observer": "tend"
    }


@st.composite
def games(draw):
    problem, options = draw(st.one_of(floors(), tasks()))
    subject = [action for action in problem.actions if not action.name.startswith("(tend")]
    costs = answer(grd.Problem(subject, problem.init, problem.goals))[1]
    assume(any(cost is not None for cost in costs) and max(cost or 0 for cost in costs) <= 5)
    random = draw(strategies.randoms)
    priors = random.choice([None, [random.randint(1, 5) for _ in problem.goals]])
    return problem, options | {"priors": priors, "objective": draw(objectives)}


@strategies.cases(1.5)
@given(games())
def test_the_default_equals_the_reference_and_never_loses_to_waiting(game):
    problem, options = game
    policy = grd.active(problem, verify=True, **options)
    assert policy.verification.differences == ()
    assert policy.value <= policy.passive_value
    assert (policy.first_action == "wait") == (
        policy.verification.reference["first_action"] == "wait"
    )


@pytest.mark.parametrize(
    ("posterior", "bound"), [((0.5, 0.5), 2 + 4), ((0.75, 0.25), 1.5 + 2), ((1.0, 0.0), 1 + 0)]
)
def test_a_solved_posterior_lifts_the_bound_by_the_share_of_it_that_another_contains(
    posterior, bound
):
    position = Position((None, None), 0, False)
    node = Node(position, frozenset(), (0, 0))
    node.bound, node.sample = (1.0, 3.0), ((0.5, 0.5), 4.0)
    assert expectimin._lower_bound(Belief(position, posterior), node) == bound


@given(games(), strategies.randoms)
def test_no_bound_on_a_turn_is_above_its_value_under_another_posterior(game, random):
    problem, options = game
    solver, lower_bound = (
        grd.ActiveObserver(problem, **options)._play._solver,
        expectimin._lower_bound,
    )
    with patch.object(expectimin, "_lower_bound", lambda belief, node: -math.inf):
        solver.decide(solver.start)
        for node in [node for node in solver._tree._nodes.values() if node.sample]:
            weights = [chance * random.randint(1, 9) for chance in node.sample[0]]
            belief = Belief(node.position, tuple(weight / sum(weights) for weight in weights))
            assert lower_bound(belief, node) <= solver._expectation(belief, node) + 1e-9


def mean_score(observer):
    """Play every episode, checking each turn on the way."""
    assert sum(observer.posterior) == pytest.approx(1)
    if observer.done:
        return observer.score
    before = observer.candidates, observer.posterior
    observer.intervene()
    assert observer.candidates == before[0]
    assert observer.posterior == pytest.approx(before[1])
    assert sum(observer.moves.values()) == pytest.approx(1)
    total = 0
    for move, chance in observer.moves.items():
        branch = copy.copy(observer)
        branch.observe(move)
        total += chance * mean_score(branch)
    return total


@given(games())
def test_the_mean_over_all_episodes_is_the_value_and_posteriors_sum_to_1(game):
    problem, options = game
    assert mean_score(grd.ActiveObserver(problem, **options)) == pytest.approx(
        grd.active(problem, **options).value
    )


@given(tasks(), st.integers(0, 99))
def test_no_intervention_changes_the_cost_of_a_goal_that_is_still_possible(task, seed):
    problem, options = task
    named = {action.name: action for action in problem.actions}
    subject = [action for action in problem.actions if not action.name.startswith("(tend")]

    def costs(state):
        return answer(grd.Problem(subject, state, problem.goals), method="bfs")[1]

    optimal = costs(problem.init)
    assume(optimal[0] is not None)
    state, possible = problem.init, grd.ActiveObserver(problem, **options).candidates
    for steps, turn in enumerate(
        grd.active(problem, simulate=0, seed=seed, **options).episode.turns
    ):
        state = state if turn.intervention == "wait" else named[turn.intervention].result(state)
        assert all(steps + costs(state)[goal] == optimal[goal] for goal in possible)
        state = state if turn.move == "stop" else named[turn.move].result(state)
        possible = [goal for goal, chance in enumerate(turn.posterior) if chance]


def test_an_intervention_that_the_wcd_overlooks():
    assert grd.reduce("overlooked").wcd == grd.wcd("overlooked").wcd == 2
    policy = grd.active("overlooked", objective="distinctiveness")
    assert (policy.passive_value, policy.value) == pytest.approx((2, 4 / 3))
    assert policy.first_action == "(block c1_1)"


def test_only_fraction_tells_two_interventions_apart():
    def value(objective, only):
        other = {"near": "(close east bend)", "far": "(close west near)"}[only]
        return grd.active(
            grd.load("urgent", without=other), observer="close", objective=objective
        ).value

    assert value("distinctiveness", "near") == pytest.approx(value("distinctiveness", "far"))
    assert value("fraction", "near") < value("fraction", "far")
    assert grd.active("urgent", observer="close").first_action == "(close west near)"


def test_the_best_cell_is_out_of_reach_in_time():
    late = grd.active("too-late", simulate=0, seed=3)
    assert [t.intervention for t in late.episode.turns][-1] == "(block c2_2)"
    near = grd.active("too-late", observer_at=(2, 3))
    assert (near.first_action, near.value) == ("(block c2_4)", pytest.approx(1 / 7))
    assert near.value < late.value < late.passive_value


def test_with_no_observer_it_tells_apart_designs_of_equal_wcd():
    narrow = walk(["s a", "a x", "a y"], "xy")
    wide = walk(["s a", "a x", "a y", "s b", "b y"], "xy")
    assert grd.wcd(narrow).wcd == grd.wcd(wide).wcd
    assert [grd.active(p, objective="distinctiveness").value for p in (narrow, wide)] == [1, 0.75]


def test_a_subject_that_is_revealed_by_stopping_scores_all_its_steps():
    policy = grd.active(walk(["s a", "a b"], "ab"), objective="distinctiveness", priors=[1, 3])
    assert policy.value == 1


def test_the_subject_picks_among_plans_not_among_moves():
    observer = grd.ActiveObserver("airport", priors=[1, 0.0001])
    assert observer.moves["(move c2_4 c2_3)"] == pytest.approx(10 / 15)


def test_a_scoring_function_of_the_users_also_works_under_a_limit():
    def steps_left(goal, steps, length, stopped):
        return steps - length

    assert grd.active(
        "overlooked", objective=steps_left, verify=True, time_limit=60
    ).value == pytest.approx(-2 / 3)


def test_a_map_takes_the_observer_and_the_blockable_cells_as_options(tmp_path):
    path = write(
        tmp_path / "a.map", "type octile\nheight 4\nwidth 4\nmap\n@.@@\n...@\n.@.@\n....\n"
    )
    problem = grd.load(path, start=(0, 3), goals=[(0, 1), (2, 1), (3, 3)])
    assert (
        grd.active(problem, observer_at="1,0", blockable=[(1, 1)]).value
        == grd.active("overlooked").value
    )


def test_a_move_that_no_optimal_subject_would_make_is_refused_and_changes_nothing():
    observer = grd.ActiveObserver("too-late")
    first = observer.intervene()
    with pytest.raises(grd.InputError, match="acts optimally would not make the move"):
        observer.observe("(move c2_5 c2_3)")
    assert (observer.intervene(), observer.posterior) == (first, (0.5, 0.5))


@pytest.mark.parametrize(
    ("problem", "options", "message"),
    [
        ("airport", {"priors": [1, -1]}, "negative"),
        ("airport", {"priors": [1]}, "1 values, but there are 2 goals"),
        ("airport", {"priors": [0, 0]}, "prior above 0"),
        ("airport", {"objective": "speed"}, "unknown objective"),
        ("airport", {"simulate": 5}, "no goal 5"),
        ("urgent", {"observer": "clsoe"}, "did you mean 'close'"),
        ("commute", {}, "same positive cost"),
    ],
)
def test_bad_input_is_named(problem, options, message):
    with pytest.raises(grd.InputError, match=message):
        grd.active(problem, **options)
