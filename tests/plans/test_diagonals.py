"""The wcd of floors with eight moves."""

from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

import grd_asp as grd
from grd_asp.measure import overlap
from grd_asp.model.text import Text
from tests import octile, strategies
from tests.octile import ONE, in_units
from tests.plans.test_engines import assert_same_plans
from tests.support import answer, hall

FEWER = strategies.cases(0.25)


def test_the_airport_by_hand():
    """Each gate is two straight and two diagonal moves away, and only the straight are shared."""
    airport = grd.load("airport", moves=8)
    assert answer(airport) == (2, [4.82842, 4.82842])
    assert answer(airport, deviation=0.58579) == (3, [4.82842, 4.82842])
    assert answer(airport, deviation=0.58578) == (2, [4.82842, 4.82842])
    assert "144 actions" in repr(airport)


def test_a_diagonal_move_needs_both_cells_beside_it():
    assert answer(grd.load(Text("a.grid", "A.B\n#@.\n"), moves=8)) == (0, [2, 1.41421])
    assert answer(grd.load(Text("a.grid", "A#B\n#@.\n"), moves=8)) == (0, [None, 2])
    assert answer(grd.load(Text("a.grid", "A\n@\n.\nB\n"), moves=8)) == (0, [1, 2])


@given(octile.plans(7, 6), st.sampled_from([0, 0.6, 1, 1.5, 2, 3.3, 5, "40%"]))
def test_the_longest_walk_gives_the_wcd_of_a_plain_search(plan, deviation):
    extras = [
        (cost or 0) * 2 // 5 if deviation == "40%" else round(deviation * ONE)
        for cost in plan.measured()[1]
    ]
    with patch.object(overlap, "MOST_PLACES", 1):
        assert in_units(grd.wcd(plan.problem(), deviation=deviation)) == plan.measured(extras)


@FEWER
@given(octile.plans(4, 4), st.sampled_from([0, 0.9, 2]))
def test_the_search_over_cells_finds_the_legal_plans(plan, deviation):
    assert_same_plans(plan.problem(), deviation, "auto")


@FEWER
@given(octile.plans(4, 3), st.sampled_from(["auto", "asp"]), st.data())
def test_any_agent_and_observer_agree_with_the_reference(plan, method, data):
    model = data.draw(strategies.models(problem := plan.problem()))
    assert grd.wcd(problem, method=method, verify=True, **model).verification.differences == ()


def test_a_large_deviation_needs_no_walk_over_the_plan_graphs():
    problem = grd.load(Text("hall.grid", hall(40)), moves=8, select="A,B")
    with patch.object(overlap, "moves", side_effect=overlap.moves) as walked:
        assert grd.wcd(problem, deviation=30).status == "optimal"
    assert walked.call_count < 2 * overlap.MOST_PLACES


def test_a_deviation_beyond_every_distance_reaches_no_cell_behind_a_one_way_barrier():
    problem = grd.load(Text("a.grid", "..A@B\nbarrier from c2_0 to c1_0\nmoves 8"))
    with patch.object(overlap, "MOST_PLACES", 1):
        assert answer(problem, deviation=60) == (60, [1, 1])


def test_following_an_agent():
    airport = grd.load("airport", moves=8)
    assert grd.recognize(airport, ["(move c2_4 c2_3)"], verify=True).candidates == (0, 1)
    assert grd.recognize(airport, ["(move c2_4 c3_3)"], verify=True).candidates == (1,)


def test_the_active_observer_refuses_eight_moves_by_name():
    with pytest.raises(grd.InputError, match="does not go with eight moves"):
        grd.active(grd.load("overlooked", moves=8))


def test_a_plan_that_is_too_long_for_the_solver_is_refused_by_name():
    with pytest.raises(grd.InputError, match=r"21,474\.83647.* with four moves, all costs are"):
        grd.wcd(grd.load("airport", moves=8), deviation=30_000)
