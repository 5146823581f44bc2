from unittest.mock import patch

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import grd_asp as grd
from grd_asp.design import encoded, sweep
from grd_asp.model.text import Text
from tests import strategies
from tests.support import BARRIER, hall, walk, write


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
    model, allowance = (
        data.draw(strategies.models(problem)),
        data.draw(strategies.allowances(problem)),
    )
    design = grd.reduce(problem, verify=True, **model, **allowance)
    assert (design.status, design.verification.differences) == ("optimal", ())
    after = grd.wcd(design.apply(problem), verify=True, **model)
    assert after.verification.differences == ()
    assert after.wcd == design.wcd <= design.wcd_before


@given(strategies.problems(strategies.POSITIVE_COSTS), st.data())
def test_asp_is_valid_and_no_smaller_design_does_as_well(problem, data):
    model, allowance = (
        data.draw(strategies.models(problem)),
        data.draw(strategies.allowances(problem)),
    )
    design = grd.reduce(problem, method="asp", verify=True, **model, **allowance)
    assert (design.status, design.verification.differences) == ("optimal", ())


@strategies.cases(0.6)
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


@strategies.cases(0.6)
@given(strategies.anything(), st.sampled_from(["flows", "asp", "rules", "encoding"]), st.data())
def test_each_point_of_the_sweep_is_the_best_for_its_budget(problem, way, data):
    assume(way != "asp" or all(action.cost for action in problem.actions))
    options = data.draw(strategies.models(problem))
    options["protect"] = data.draw(strategies.allowances(problem))["protect"]
    most, up_to = (data.draw(st.sampled_from([None, None, 0, 1, 3])) for _ in range(2))
    own = {
        "asp": {"method": "asp"},
        "rules": {"extra": Text("nothing.lp", "unused.")},
        "encoding": {"encodings": {"design": "design"}},
    }.get(way, {})
    with patch.object(sweep, "_FLOW_NODES", 0):
        result = grd.sweep_changes(problem, up_to, max_removals=most, **options, **own)
    end = len(grd.reduce(problem, max_removals=most, **options).removed) if up_to is None else up_to
    assert (result.status, [point.budget for point in result.points]) == (
        "optimal",
        [*range(end + 1)],
    )
    for point in result.points:
        budget = point.budget if most is None else min(most, point.budget)
        best = grd.reduce(problem, max_removals=budget, method="pruned", **options)
        assert (point.wcd, len(point.removed)) == score(best)


@given(strategies.problems(), st.data())
def test_a_sweep_counts_removals_and_sensors_together(problem, data):
    model = data.draw(strategies.observers(problem))
    for point in grd.sweep_changes(problem, max_sensors=2, max_removals=1, **model).points:
        splits = [(r, s) for r in (0, 1) for s in (0, 1, 2) if r + s <= point.budget]
        designs = (
            grd.reduce(problem, max_removals=r, max_sensors=s, method="pruned", **model)
            for r, s in splits
        )
        assert point.wcd == min(design.wcd for design in designs)


def test_a_sweep_grounds_its_encoding_once(tmp_path):
    with patch.object(encoded, "Program", wraps=encoded.Program) as programs:
        points = grd.sweep_changes(write(tmp_path / "hall.grid", hall(7))).points
    assert programs.call_count == 1
    assert (points[-1].wcd, points[-1].budget) == score(grd.reduce(tmp_path / "hall.grid"))


def test_a_sweep_goes_on_to_the_budget_that_was_asked_for():
    assert [point.wcd for point in grd.sweep_changes("airport", 3).points] == [4, 0, 0, 0]


def test_a_protected_action_stays_and_two_others_go():
    design = grd.reduce("airport", protect=BARRIER)
    assert score(design) == (0, 2)
    assert BARRIER not in design.removed


def test_an_optimal_plan_counts_though_it_lies_beyond_the_start_of_a_protected_detour():
    problem = walk(["s a", "a x", "a y", "s b", "b y", "b c", "c y"], "xy")
    design = grd.reduce(problem, deviation=1, protect=["(go b c)", "(go c y)"], verify=True)
    assert (design.wcd, design.removed) == (0, ("(go a y)",))
    assert design.verification.differences == ()


def test_a_protected_detour_does_not_stand_in_for_an_optimal_plan():
    """Only the loss of both short ways to y would keep an agent for x from passing it."""
    safe = ["s a", "s b", "b c", "c y", "y x", "s d", "d x"]
    problem, protect = walk([*safe, "a y", "b y"], "xy"), [f"(go {link})" for link in safe]
    design = grd.reduce(problem, deviation=1, protect=protect, verify=True)
    assert (design.wcd, design.removed, design.verification.differences) == (2, (), ())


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
