"""Designs for floors with eight moves."""

from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

import grd_asp as grd
from grd_asp.design import job
from grd_asp.model.text import Text
from tests import octile, strategies
from tests.octile import ONE, in_units

FEWER = strategies.cases(0.12)


@FEWER
@pytest.mark.parametrize("kind", ["one-way", "two-way", "cells"])
@given(octile.plans(4, 4), st.sampled_from([0, 0, 0.9]), st.sampled_from([0, 0, 0.6, 1.5]))
def test_the_design_is_the_best_of_all(kind, plan, deviation, slack):
    most, extras = 3 if kind == "cells" else 1, [round(deviation * ONE)] * 3
    before = plan.measured()[1]
    tried = [
        (wcd, count)
        for count, left in plan.designs(kind, most)
        for wcd, costs in [left.measured(extras)]
        if all(
            old is None or (new is not None and new <= old + round(slack * ONE))
            for old, new in zip(before, costs, strict=True)
        )
    ]
    options = {"barriers": kind, "max_removals": most, "deviation": deviation, "slack": slack}
    for method in ("auto", "asp"):
        design = grd.reduce(plan.problem(), method=method, **options)
        assert (design.status, in_units(design)[0], design.price) == ("optimal", *min(tried))


@FEWER
@given(
    octile.plans(5, 5),
    st.sampled_from(["one-way", "two-way", "cells", "cells"]),
    st.sampled_from([{}, {}, {"deviation": 0.6}, {"slack": 0.6}]),
)
def test_flows_and_cuts_agree_with_the_encoding_alone(plan, kind, options):
    problem = plan.problem()
    with patch.object(job, "_LARGE_WALK", 0):
        ours = grd.reduce(problem, barriers=kind, **options)
    plain = grd.reduce(problem, barriers=kind, method="asp", **options)
    assert (ours.status, ours.wcd, ours.price) == ("optimal", plain.wcd, plain.price)


@FEWER
@given(octile.plans(4, 3), st.sampled_from(["one-way", "two-way", "cells"]), st.data())
def test_sensors_and_explanations_agree_with_the_reference(plan, kind, data):
    observer = data.draw(st.one_of(st.just({}), strategies.observers(problem := plan.problem())))
    options = {"barriers": kind, "max_removals": 2, "max_sensors": 1, **observer}
    assert grd.reduce(problem, explain=True, verify=True, **options).verification.differences == ()


def test_a_wall_closes_the_diagonal_moves_past_it():
    problem = grd.load(Text("a.grid", "#.B\nA..\n.C+\n@..\n"), moves=8)
    gone = problem.without("wall at c2_2").taken_out
    assert {"(move c1_2 c2_1)", "(move c2_1 c1_2)", "(move c1_2 c2_3)"} <= gone
    assert "(move c1_2 c1_1)" not in gone


def test_blocks_and_listed_changes_can_be_walls():
    airport = grd.load("airport", moves=8)
    walled = grd.load(Text("a.grid", "A...B\n.....\n.....\n..#..\n..@..\n"), moves=8)
    blocks = [grd.Block("open", "hall", cost=0), grd.Block("kiosk", "hall", ["wall at c2_3"])]
    changes = [grd.Change("kiosk", ["Wall at c2_3"])]
    for offer in ({"blocks": blocks}, {"changes": changes}):
        assert grd.reduce(airport, **offer).wcd == 2  # both gates would be further away
        design = grd.reduce(airport, slack=0.6, verify=True, **offer)
        assert (design.wcd, design.costs_after) == (0, (5.41421, 5.41421))
        assert set(design.apply(airport).actions) == set(walled.actions)
    only = grd.reduce(airport, slack=0.6, barriers="cells", removable="wall at c2_3")
    assert only.walls == ("c2_3",)
    with pytest.raises(grd.InputError, match="no action matches"):
        walled.without("wall at c2_3")


def test_sweeps():
    airport = grd.load("airport", moves=8)
    assert [point.wcd for point in grd.sweep_changes(airport).points] == [2, 0]
