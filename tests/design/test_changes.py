"""Changes with prices, targets and slack, against plain enumeration."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

import grd_asp as grd
from grd_asp.formats.designs import apply_design
from grd_asp.model.problem import has_free_actions
from grd_asp.model.results.outcomes import changes_of
from grd_asp.model.text import Text
from tests.design.enumeration import MODEL, above, costs_of, every_design
from tests.design.forcing import FORCED
from tests.design.jobs import assert_irredundant, job_of, judge_of
from tests.design.offers import jobs
from tests.strategies import cases


def able(problem, method):
    return "pruned" if method == "asp" and has_free_actions(problem) else method


def has_few_designs(problem, options):
    """To find the options that bind, `pruned` may try every set of removals and sensors."""
    actions = judge_of(job_of(problem, **options)).actions
    unclear = {*options.get("tokens", ()), *options.get("hidden", ())}.intersection(actions)
    return len(actions) + len(unclear) <= 16


def score(design, target):
    return (design.wcd if target is None else 0), design.block_cost or 0, design.price


def assert_best(problem, options, tried, design):
    target = options.get("target")
    meeting = [each for each in tried if target is None or each.wcd <= target]
    if not meeting:
        assert (design.status, design.wcd) == ("infeasible", None)
        return
    best = min((*score(each, target), each.count) for each in meeting)
    assert design.status == "optimal"
    assert (*score(design, target), len(design.changes)) == best
    assert design.price_lower_bound == design.price
    assert design.lower_bound <= min(each.wcd for each in tried)
    assert design.wcd_proven or target is not None
    stored = apply_design(Text("design.json", json.dumps(design.to_dict())), problem)
    after = grd.wcd(stored, **{key: options[key] for key in MODEL if key in options})
    assert after.wcd == design.wcd <= (design.wcd if target is None else target)
    assert design.costs_after == (costs_of(after) if "slack" in options else None)
    assert_irredundant(job_of(problem, **options), changes_of(design), design.wcd)


FEWER = cases(0.4)  # each tries every design
SOLVERS = st.sampled_from(sorted(FORCED))


@FEWER
@pytest.mark.parametrize("kind", ["one-way", "two-way", "cells", "changes"])
@given(data=st.data())
def test_every_method_finds_the_best_of_all_designs(kind, data):
    problem, options = data.draw(jobs([kind]))
    tried = list(every_design(problem, options))
    other = able(problem, data.draw(st.sampled_from(["asp", "asp", "pruned", "exhaustive"])))
    for method in ("auto", other):
        assert_best(problem, options, tried, grd.reduce(problem, method=method, **options))


@FEWER
@given(jobs(blocks=0))
def test_all_methods_list_the_same_optimal_designs(job):
    problem, options = job
    ours, theirs = (grd.reduce(problem, all=True, method=m, **options) for m in ("auto", "pruned"))
    assert ours.designs == theirs.designs


@FEWER
@given(jobs(), st.sampled_from(["auto", "auto", "asp", "pruned"]), SOLVERS)
def test_an_obstacle_is_a_minimal_set_of_goals(job, method, solver):
    problem, options = job
    if method == "pruned" and not has_few_designs(problem, options):
        method = "auto"
    with FORCED[solver]():
        method = able(problem, method)
        design = grd.reduce(problem, explain=True, method=method, verify=True, **options)
    assert design.verification.differences == ()
    free = {key: value for key, value in options.items() if key != "target"}
    least, obstacle = grd.reduce(problem, **free).wcd, design.obstacle
    assert obstacle.wcd == least
    assert least != 0 or obstacle.goals == ()
    assert obstacle.goals or least in (0, None)
    if "plans" not in options and (obstacle.cells or obstacle.actions):
        ways = [a.name for a in problem.actions if a.name[:-1].split()[-1] in obstacle.cells]
        before, after = (
            costs_of(grd.wcd(p)) for p in (problem, problem.without(*ways, *obstacle.actions))
        )
        for goal in obstacle.goals:
            assert after[goal] is None or after[goal] > before[goal] + above(
                options.get("slack", 0), before[goal]
            )


@FEWER
@given(jobs(blocks=0), st.data())
def test_more_freedom_never_raises_the_least_wcd(job, data):
    problem, options = job
    options.pop("target", None)
    least = grd.reduce(problem, **options).wcd
    freer = [{"budget": None}, {"removable": ()}, {"max_removals": 3}]
    freer += [{"budget": options["budget"] + 1}] if "budget" in options else []
    if isinstance(options.get("slack", 0), int) and "plans" not in options:
        freer += [{"slack": options.get("slack", 0) + more} for more in (1, 2)]
    if "changes" in options:
        freer[2] = {"changes": [*options["changes"], grd.Change("more", problem.actions[0].name)]}
    assert grd.reduce(problem, **options | data.draw(st.sampled_from(freer))).wcd <= least


@FEWER
@given(jobs(), SOLVERS)
def test_a_sweep_has_the_least_wcd_for_each_number_of_changes(job, solver):
    problem, options = job
    if not (tried := list(every_design(problem, options))):
        with pytest.raises(grd.InputError, match="no valid design"):
            grd.sweep_changes(problem, **options)
        return
    with FORCED[solver]():
        sweep, target = grd.sweep_changes(problem, **options), options.get("target", -1)
    for point in sweep.points:
        fitting = (each[:3] for each in tried if each.count <= point.budget)
        assert (point.wcd, point.price) == min(fitting)[::2]
        assert len(point.changes) <= point.budget
    *earlier, last = (point.wcd for point in sweep.points)
    assert all(wcd > max(last, target) for wcd in earlier)
    assert last <= max(min(each.wcd for each in tried), target)
    assert sweep.status == ("infeasible" if 0 <= target < last else "optimal")


@FEWER
@given(jobs(slack=0, blocks=0), SOLVERS)
def test_a_sweep_has_the_least_wcd_for_each_slack(job, solver):
    problem, options = job
    options = {key: value for key, value in options.items() if key not in ("plans", "target")}
    with FORCED[solver]():
        found = [(p.wcd, p.price) for p in grd.sweep_slack(problem, 2, **options).points]
    designs = [grd.reduce(problem, slack=slack, **options) for slack in range(3)]
    assert found == [(design.wcd, design.price) for design in designs]
