"""From a solver's design to a result, measured again on the graphs."""

from dataclasses import replace

from grd_asp.design.job import Job
from grd_asp.design.standing import Candidate, Cost
from grd_asp.measure.pairwise import measure
from grd_asp.model import outcomes
from grd_asp.model.blocks import Changes
from grd_asp.model.design_results import Design


def measured(job: Job, candidate: Candidate, *, final: bool) -> Design:
    """The status is `mismatch` if the design is not what the user's rules say that it is.

    An answer set that is not `final` may overstate its wcd.
    """
    changes, wcd, after = candidate.changes, candidate.wcd, job.before
    lost: list[int] = []
    if changes != Changes():
        closed = job.allowance.closed_by(changes)
        graphs = {goal: graph.without(closed) for goal, graph in job.graphs.items()}
        lost = [goal for goal, graph in graphs.items() if not graph]
        setting = replace(job.setting, observer=job.setting.observer.with_sensors(changes.sensors))
        quiet = replace(job.context, report=lambda kind, message: None)
        after = after if lost else measure(quiet, setting, graphs.items())
    if not (lost or final):
        wcd = min(wcd, after.lower_bound)
    design = outcomes.design_of(job.setting, job.allowance, job.before, changes, wcd, after.witness)
    if lost:
        goal = f"goal {lost[0]}, {job.before.goals[lost[0]].goal},"
        kept = "plan of its optimal cost" if job.setting.library is None else "listed plan"
        fault, value = f"the design is not valid: it leaves {goal} no {kept}", None
    elif (value := after.wcd) != wcd:
        fault = f"the design is said to have wcd {wcd}, but is measured at {value}"
    elif not job.allowance.admits(changes):
        fault = "the design makes a change that the options do not allow"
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
    wcd = price = 0
    if job.plain_objective:
        wcd = min(int(lower[0]), design.wcd) if lower else 0
        if lower[2:] and lower[:2] == (design.wcd, design.block_cost or 0):
            price = min(int(lower[2]), design.price or 0)
    elif not job.aims.least_wcd:
        pass
    elif "design" in job.context.encodings:
        wcd = design.wcd if optimal else 0
        price = (design.price or 0) if optimal and job.aims.least_price else 0
    elif lower:
        wcd = max(0, min(int(lower[0]), design.wcd))
    if not (job.users_rules or job.allowance.hierarchy) and design.wcd < job.wcd_before:
        price = max(price, 1)
    return replace(design, lower_bound=wcd, wcd_proven=wcd == design.wcd, price_lower_bound=price)
