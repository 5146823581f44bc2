from unittest.mock import patch

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import grd_asp as grd
from grd_asp.design import designer, optimiser
from grd_asp.model.text import Text
from tests import strategies
from tests.support import BARRIER, hall, walk, write


@st.composite
def allowances(draw, problem):
    random = draw(strategies.randoms)
    return {
        "max_removals": random.choice([None, None, 0, 1, 2]),
        "max_sensors": random.choice([0, 1, 2]),
        "protect": strategies.some(random, strategies.names_of(problem), random.choice([0, 0.3])),
    }


def score(design):
    return design.wcd, len(design.removed) + len(design.sensors)


@pytest.mark.parametrize("method", ["auto", "asp", "pruned", "exhaustive"])
def test_one_barrier_reveals_the_gate_at_the_first_step(method):
    design = grd.reduce("airport", method=method)
    assert (design.status, design.wcd_before, design.wcd, design.removed) == (
        "optimal",
        4,
        0,
        (BARRIER,),
    )
    assert design.wcd_proven


def test_the_best_removal_can_come_after_the_shared_prefix():
    design = grd.reduce("keys")
    assert (design.wcd_before, design.wcd, design.removed) == (
        3,
        0,
        ("(unlock archive master far)",),
    )


@given(strategies.problems(), st.data())
def test_auto_is_valid_and_no_smaller_design_does_as_well(problem, data):
    model, allowance = data.draw(strategies.models(problem)), data.draw(allowances(problem))
    design = grd.reduce(problem, verify=True, **model, **allowance)
    assert (design.status, design.verification.differences) == ("optimal", ())
    after = grd.wcd(design.apply(problem), verify=True, **model)
    assert after.verification.differences == ()
    assert after.wcd == design.wcd <= design.wcd_before


@given(strategies.problems(strategies.POSITIVE_COSTS), st.data())
def test_asp_is_valid_and_no_smaller_design_does_as_well(problem, data):
    model, allowance = data.draw(strategies.models(problem)), data.draw(allowances(problem))
    design = grd.reduce(problem, method="asp", verify=True, **model, **allowance)
    assert (design.status, design.verification.differences) == ("optimal", ())


@given(strategies.problems(), st.data())
def test_every_method_lists_the_same_optimal_designs(problem, data):
    assume(len(problem.actions) <= 8)
    options = data.draw(strategies.models(problem)) | {"max_sensors": 1, "all": True}
    auto, *others = (
        grd.reduce(problem, method=m, **options) for m in ("auto", "pruned", "exhaustive")
    )
    assert all((auto.wcd, auto.designs) == (other.wcd, other.designs) for other in others)


@given(strategies.problems(), st.data())
def test_any_valid_design_keeps_the_costs_and_never_raises_the_wcd(problem, data):
    model = data.draw(strategies.agents(problem)) | data.draw(strategies.observers(problem))
    random, names = data.draw(strategies.randoms), strategies.names_of(problem)
    removed, sensors = (tuple(strategies.some(random, names, 0.15)) for _ in range(2))
    design = grd.Design(status="feasible", removed=removed, sensors=sensors)
    before = grd.wcd(problem, **model)
    if grd.wcd(problem.without(*removed), method="bfs").goals == before.goals:
        assert grd.wcd(design.apply(problem), verify=True, **model).wcd <= before.wcd
    else:
        with pytest.raises(grd.InputError, match="not valid"):
            grd.wcd(design.apply(problem), **model)


@settings(max_examples=40)
@given(strategies.problems(), st.data())
def test_each_point_of_the_sweep_is_the_best_for_its_budget(problem, data):
    model = data.draw(strategies.models(problem))
    points = grd.sweep_changes(problem, **model).points
    for point in points:
        assert (
            point.wcd
            == grd.reduce(problem, max_removals=point.budget, method="pruned", **model).wcd
        )
    assert (points[-1].wcd, points[-1].budget) == score(grd.reduce(problem, **model))


def test_a_sweep_goes_on_to_the_budget_that_was_asked_for():
    assert [point.wcd for point in grd.sweep_changes("airport", 3).points] == [4, 0, 0, 0]


@settings(max_examples=30)
@given(strategies.problems(), st.data())
def test_the_second_solver_alone_also_reaches_the_optimum(problem, data):
    model = data.draw(strategies.models(problem))
    with (
        patch.object(optimiser, "_HEAD_START", 0),
        patch.object(optimiser.Optimiser, "_lead", lambda self: self._stop.wait()),
    ):
        design = grd.reduce(problem, **model)
    assert score(design) == score(grd.reduce(problem, method="pruned", **model))


def test_a_protected_action_stays_and_two_others_go():
    design = grd.reduce("airport", protect=BARRIER)
    assert score(design) == (0, 2)
    assert BARRIER not in design.removed


def test_a_sensor_does_what_no_removal_can():
    problem = walk(["s a", "a x", "s b", "b y"], "xy")
    tokens = {"(go s a)": "door", "(go s b)": "door"}
    assert score(grd.reduce(problem, tokens=tokens)) == (1, 0)
    design = grd.reduce(problem, tokens=tokens, max_sensors=2, all=True)
    assert [d.sensors for d in design.designs] == [("(go s a)",), ("(go s b)",)]
    assert grd.wcd(design.apply(problem), tokens=tokens).wcd == 0


def test_removing_a_name_removes_every_action_that_has_it():
    ways = [grd.Action("(cook)", "(gas)", "(meal)"), grd.Action("(cook)", "(coal)", "(meal)")]
    problem = grd.Problem(ways, ["(gas)", "(coal)"], ["(meal)"])
    assert problem.without("(cook)").actions == ()


def test_a_hall_needs_a_wall_along_the_shared_way(tmp_path):
    design = grd.reduce(write(tmp_path / "hall.grid", hall(6)), max_removals=2, verify=True)
    assert design.verification.differences == ()
    assert design.wcd < design.wcd_before


@given(strategies.problems(strategies.POSITIVE_COSTS), st.data())
def test_a_quick_design_is_valid_and_never_changes_the_optimum(problem, data):
    options = data.draw(strategies.models(problem)) | data.draw(allowances(problem))
    with patch.object(designer, "_LARGE", 0), patch.object(optimiser, "_HEAD_START", 0):
        assert grd.reduce(problem, verify=True, **options).verification.differences == ()


@pytest.mark.parametrize("most", [None, 3])
def test_a_large_grid_has_a_better_design_before_the_encoding_is_ground(tmp_path, most):
    def interrupt(message):
        if message == "grounding the design":
            raise KeyboardInterrupt

    problem = grd.load(write(tmp_path / "hall.grid", hall(40)))
    with pytest.raises(grd.Interrupted) as stop:
        grd.reduce(problem, max_removals=most, progress=interrupt)
    design = stop.value.result
    assert grd.wcd(design.apply(problem)).wcd == design.wcd < design.wcd_before


@given(strategies.problems(), st.booleans(), st.data())
def test_no_bound_that_the_solver_reports_is_above_the_optimum(problem, rewarding, data):
    """A bound that met the best design would end the search early, and prove a false optimum."""
    options = data.draw(strategies.models(problem)) | data.draw(allowances(problem))
    options |= data.draw(
        st.one_of(st.just({}), st.fixed_dictionaries({"blocks": strategies.block_models(problem)}))
    )
    options |= {"extra": Text("reward.lp", ":~ removed(A). [-2@1, reward, A]")} if rewarding else {}
    bounds, costs = [], []

    def listen(self, answer=None, lower=()):
        bounds.append(tuple(lower))
        costs.extend([answer.cost] if answer else [])

    with (
        patch.object(optimiser.Optimiser, "_note", listen),
        patch.object(optimiser, "_HEAD_START", 60),
    ):
        grd.reduce(problem, **options)
    assert all(bound <= min(costs) for bound in bounds if bound)
