"""From a solver's design to a result, measured again on the graphs."""

import math
from collections.abc import Mapping
from dataclasses import replace

from grd_asp.design.job import Job
from grd_asp.design.standing import Candidate
from grd_asp.measure.pairwise import measure
from grd_asp.model import outcomes
from grd_asp.model.allowance import Cost
from grd_asp.model.changes import Changes
from grd_asp.model.design_results import Design
from grd_asp.model.problem import goal_title
from grd_asp.plans.graph import PlanGraph, optimal_costs


def measured(job: Job, candidate: Candidate, *, final: bool) -> Design:
    """The status is `mismatch` if the design is not what the user's rules say that it is.

    An answer set that is not `final` may overstate its wcd.
    """
    changes, wcd, after = candidate.changes, candidate.wcd, job.before
    lost: list[int] = []
    graphs: Mapping[int, PlanGraph | None] = job.legal
    if changes != Changes():
        closed = job.allowance.closed_by(changes)
        graphs = {goal: graph.without(closed) for goal, graph in job.legal.items()}
        if job.allowance.slack and not all(graphs.values()):
            graphs = {goal: graph.without(closed) for goal, graph in job.graphs.items()}
        lost = [goal for goal, graph in graphs.items() if not graph]
        setting = replace(job.setting, observer=job.setting.observer.with_sensors(changes.sensors))
        after = after if lost else measure(job.quiet, setting, graphs.items())
    if not (lost or final):
        wcd = min(wcd, after.lower_bound)
    design = outcomes.design_of(
        job.setting, job.allowance, job.before, changes, wcd, after.witness, optimal_costs(graphs)
    )
    if lost:
        goal, graph = goal_title(job.setting.problem, lost[0]) + ",", job.graphs[lost[0]]
        kept = job.setting.lost_plan(graph.optimal + graph.slack if graph.slack else None)
        fault, value = f"the design is not valid: it leaves {goal} no {kept}", None
    elif (value := after.wcd) != wcd:
        fault = f"the design is said to have wcd {wcd}, but is measured at {value}"
    elif not job.allowance.admits(changes):
        fault = "the design makes a change that the options do not allow"
    elif job.allowance.rank(wcd) == math.inf:
        fault = "the design misses the target"
    else:
        return design
    if not job.users_rules:
        raise AssertionError(fault)
    return outcomes.mismatched(design, fault, value)


def bounded(job: Job, design: Design, lower: Cost, *, optimal: bool) -> Design:
    """The design with what is proven about it, given that none costs less than `lower`."""
    if design.status == "mismatch":
        return design
    assert design.wcd is not None
    allowance, wcd, price = job.allowance, 0, 0
    if job.plain_objective:
        wcd = min(int(lower[0]), design.wcd) if lower else 0
        if lower[2:] and lower[:2] == (allowance.rank(design.wcd), design.block_cost or 0):
            price = min(int(lower[2]), design.price or 0)
    elif not job.aims.least_wcd:
        pass
    elif "design" in job.context.encodings:
        wcd = design.wcd if optimal else 0
        price = (design.price or 0) if optimal and job.aims.least_price else 0
    elif lower:
        wcd = max(0, min(int(lower[0]), design.wcd))
    if allowance.target is not None:  # the wcd was not minimised
        wcd = 0
    gains = allowance.rank(design.wcd) < allowance.rank(job.wcd_before)
    if gains and allowance.offer.unit_prices and not (job.users_rules or allowance.hierarchy):
        price = max(price, 1)
    return replace(design, lower_bound=wcd, wcd_proven=wcd == design.wcd, price_lower_bound=price)
