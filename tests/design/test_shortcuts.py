"""Flows, cuts and pruning, each forced on small tasks and compared with the reference."""

from itertools import islice, product

import numpy as np
from hypothesis import assume, given
from hypothesis import strategies as st

import grd_asp as grd
from grd_asp.design.bounds import Bounds
from grd_asp.design.improver import Improver
from grd_asp.design.mincut.bases import forcing_detours
from grd_asp.design.mincut.expansion import Cuts
from grd_asp.design.mincut.layouts import LayoutSearch
from grd_asp.design.mincut.max_flow import least_wcd, plans_apart
from grd_asp.design.mincut.negotiation import plans_negotiated
from grd_asp.design.mincut.rerouting import Rerouting
from grd_asp.model.changes import Changes
from grd_asp.model.results.outcomes import changes_of
from grd_asp.model.text import Text
from tests import strategies
from tests.design.jobs import assert_irredundant, job_of, judge_of, removals
from tests.design.offers import jobs
from tests.support import hall, walk, write


@given(strategies.anything(), st.data())
def test_no_design_has_a_wcd_below_that_of_the_flow(problem, data):
    options = data.draw(strategies.models(problem)) | {"max_sensors": 2}
    assert (
        job_of(problem, **options).flows.least_wcd
        <= grd.reduce(
            problem,
            method="asp" * all(action.cost for action in problem.actions) or "pruned",
            **options,
        ).wcd
    )


@given(strategies.floors(4), st.integers(0, 1))
def test_on_a_floor_the_flow_gives_the_least_wcd_and_a_design_for_it(problem, deviation):
    job = job_of(problem, deviation=deviation)
    least = grd.reduce(problem, deviation=deviation, method="pruned").wcd
    assert job.flows.least_wcd == least
    if least < job.wcd_before:
        assert next(LayoutSearch(job).steps()).wcd == least


def test_the_flow_sees_that_three_goals_cannot_part_in_two_doors():
    links = ["s a", "s b", "s c", "a m", "b m", "b n", "c n"]
    links += [f"{door} {goal}" for door in "mn" for goal in "xyz"]
    assert job_of(walk(links, "xyz")).flows.least_wcd == 2
    assert job_of(walk(links, "xy")).flows.least_wcd == 0
    assert job_of(walk(links, "xyz"), poi=0).flows.least_wcd == 0


@given(jobs(slack=0, blocks=0))
def test_every_layout_is_a_valid_design_within_its_wcd(given):
    problem, options = given
    unlimited = {
        key: options.get(key) for key in ("deviation", "poi", "plans", "barriers", "changes")
    }
    job = job_of(problem, protect=options.get("protect", ()), **unlimited)
    assume(job.flows.joint and job.wcd_before)
    cuts, judge = Cuts(job.flows.barriers), judge_of(job)
    search, layout = Rerouting(cuts), None
    for wcd in range(job.wcd_before, job.flows.least_wcd - 1, -1):
        layout = search.layout(wcd, layout)
        for _ in range(3 if layout else 0):
            if not layout.faults:
                changes = job.flows.barriers.design(layout.barriers)
                assert (len(changes.made), changes.price) == (layout.size, layout.price)
                assert judge.measure(changes).wcd <= wcd
            layout = search.step(layout)


def test_a_layout_that_needs_a_protected_barrier_gives_no_design():
    """The plans can part at the start, but only the step from a to m can be taken away."""
    links = ["s a", "a m", "m x", "m y", "a p", "p x", "a q", "q y", "s b", "b r", "r y"]
    problem = walk(links, "xy")
    job = job_of(problem, protect=sorted(set(strategies.names_of(problem)) - {"(go a m)"}))
    assert (job.flows.least_wcd, job.wcd_before) == (0, 2)
    designs = {
        (found.wcd, found.changes) for found in islice(LayoutSearch(job).steps(), 30) if found
    }
    assert designs - {(2, Changes())} == {(1, removals("(go a m)"))}


@strategies.cases(0.6)
@given(strategies.floors(4), st.data())
def test_an_expansion_move_is_the_best_of_all_sets_of_nodes(problem, data):
    job = job_of(problem)
    assume(job.flows.joint and job.flows.least_wcd < job.wcd_before and job.flows.joint.size <= 13)
    cuts, joint, wcd = Cuts(job.flows.barriers), job.flows.joint, job.flows.least_wcd
    random, routes = data.draw(strategies.randoms), plans_apart(joint, wcd)
    choices = [*cuts.parties, cuts.dead, cuts.unreached]
    layout = cuts.pinned(wcd, routes, np.array(random.choices(choices, k=joint.size)))
    label = random.choice(choices)
    prices = (
        cuts.pinned(wcd, routes, np.where(taking, label, layout.labels)).price
        for taking in product([False, True], repeat=joint.size)
    )
    assert cuts.expanded(layout, [label], range(joint.size)).price == min(prices)


@strategies.cases(0.4)
@given(strategies.floors(4), st.sampled_from([None, 1, 2]))
def test_on_a_small_floor_the_layouts_alone_reach_the_optimum(problem, most):
    job = job_of(problem, max_removals=most)
    assume(job.flows.least_wcd < job.wcd_before)
    best = grd.reduce(problem, max_removals=most, method="pruned")
    costs = (found.cost for found in islice(LayoutSearch(job).steps(), 200) if found)
    assert not best.price or (best.wcd, 0, best.price) in costs


@strategies.cases(2.5)
@given(jobs(blocks=0), strategies.randoms)
def test_a_pruned_design_is_no_worse_and_needs_every_change(given, random):
    problem, options = given
    job = job_of(problem, **options | {"max_removals": None, "max_sensors": 99, "budget": None})
    judge, changes, names = judge_of(job), Changes(), strategies.names_of(problem)
    offered = sorted(job.allowance.removing(names) | job.allowance.sensing(names))
    random.shuffle(offered)
    for change in strategies.some(random, offered, random.choice([0.2, 0.9])):
        if judge.is_valid(more := changes.plus([change])):
            changes = more
    pruned, before = job.pruned(changes), judge.measure(changes).wcd
    assert pruned.changes.made <= changes.made
    assert pruned.wcd <= max(before, options.get("target", 0))
    assert_irredundant(job, pruned.changes, pruned.wcd)


@given(jobs(slack=1, blocks=0))
def test_the_flow_bounds_the_wcd_under_slack(given):
    problem, options = given
    options = {key: options[key] for key in ("deviation", "poi", "slack") if key in options}
    least = grd.reduce(problem, method="pruned", max_removals=3, **options).wcd
    assert job_of(problem, **options).flows.least_wcd <= least


@given(jobs(slack=1), strategies.randoms)
def test_narrowing_keeps_every_plan_that_a_valid_design_makes_legal(given, random):
    problem, options = given
    job = job_of(problem, **options)
    offered = [
        *sorted(job.allowance.removing(strategies.names_of(problem))),
        *options.get("blocks", ()),
    ]
    for chance in (0.1, 0.2, 0.4):
        closed = {a for made in strategies.some(random, offered, chance) for a in made.removes}
        wide = [graph.without(closed) for graph in job.wide.values()]
        narrow = [graph.without(closed) for graph in job.graphs.values()]
        assert all(wide) == all(narrow)
        assert not all(wide) or list(map(shape, wide)) == list(map(shape, narrow))


def test_narrowing_keeps_a_dear_plan_that_is_legal_once_another_is_the_cheapest():
    ways = [
        grd.Action(f"(way{cost})", pre_not="(x)", add="(x)", cost=cost) for cost in (1, 2, 3, 4)
    ]
    job = job_of(grd.Problem(ways, [], ["(x)"]), slack=1, deviation=1)
    assert job.graphs[0].without(["(way1)"]).actions() == {"(way2)", "(way3)"}


def shape(graph):
    """The actions at each cost."""
    return {(graph.costs[n], action) for n in graph.nodes() for action, _ in graph.edges(n)}


@given(jobs(slack=0.8, blocks=0.4))
def test_every_design_upon_a_base_is_valid_and_irredundant(given):
    problem, options = given
    job = job_of(problem, **options | {"max_removals": 6})
    assume(job.flows.joint and job.may_gain and (job.allowance.slack or job.allowance.hierarchy))
    for seed in range(2):
        for found in filter(None, islice(Improver(job, Bounds())._upon_a_base(seed), 6)):
            assert_irredundant(job, found.changes, found.wcd)


def test_a_base_forces_the_detour_that_parts_two_goals():
    problem = grd.load(Text("bypass.grid", ".A.B\n.#.#\n.#.#\n..@#"))
    assert job_of(problem).flows.least_wcd == 3
    job = job_of(problem, slack=2)
    base = forcing_detours(job, job.wcd_before, 0)
    assert job.flows.least_wcd == 0
    assert (base.removed, job.pruned(base).wcd) == ({"(move c2_0 c1_0)"}, 0)


def test_under_slack_the_flow_sees_that_one_door_cannot_serve_two_goals_in_turn():
    job = job_of(grd.load(Text("door.grid", "A.B\n#.#\n...\n.@.")), slack=2)
    assert (least_wcd(job.flows.joint, job.wcd_before), job.flows.least_wcd) == (0, 3)


def test_plans_between_walls_are_not_next_to_each_other(tmp_path):
    job = job_of(grd.load(write(tmp_path / "hall.grid", hall(12))), barriers="cells")
    joint = job.flows.barriers.joint
    assert plans_negotiated(joint, 0, None, aloof=True) is None
    routes = plans_negotiated(joint, 1, None, aloof=True)
    assert judge_of(job).measure(job.flows.barriers.all_but(np.concatenate(routes))).wcd == 1


def test_pruning_leaves_the_blocks_and_drops_a_removal_that_a_block_makes():
    rope = grd.Block("rope", "hall", ["(move c2_4 c2_3)"])
    job = job_of(grd.load("airport"), blocks=[rope], max_removals=2)
    wasteful = removals(*rope.removes, "(move c2_3 c2_2)", blocks=frozenset(["rope"]))
    assert job.pruned(wasteful).changes == changes_of(grd.reduce("airport", blocks=[rope]))


def test_the_search_takes_the_same_course_every_time(tmp_path):
    problem = grd.load(write(tmp_path / "hall.grid", hall(20)))
    first, second = (list(islice(LayoutSearch(job_of(problem)).steps(), 80)) for _ in range(2))
    assert first == second
    assert [found.cost for found in first if found][-1] <= (0, 0, 33)
