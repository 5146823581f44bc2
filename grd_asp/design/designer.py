"""From plan graphs to the best design."""

from collections.abc import Callable
from dataclasses import replace

from grd_asp.design.bounds import Bounds
from grd_asp.design.job import Job
from grd_asp.design.reporting import measured
from grd_asp.design.unchanged import is_settled_by_graphs
from grd_asp.model.changes import Changes
from grd_asp.model.results import outcomes
from grd_asp.model.results.design import Design


def best_design(
    job: Job,
    offer: Callable[[Design], None],
    *,
    every: bool = False,
    enough: Callable[[Design], bool] = lambda _: False,
) -> Design:
    """`offer` is given each design that stands if the work is stopped.

    The search also ends once `enough` says so of a design. Its status is then `feasible`.
    """
    bounds = Bounds()
    offer(outcomes.no_design(job.before, job.allowance))
    settled_by_graphs = False
    if job.may_change_nothing:
        bounds.offer(job.unchanged)
        if bounds.best:
            offer(measured(job, bounds.best, final=True))
        # The graphs with slack take long to make, so a design without it is sought first.
        if job.allowance.slack and job.shortcuts:
            from grd_asp.design.search import start_without_slack

            start_without_slack(job, bounds, offer)
        settled_by_graphs = not bounds.settled and is_settled_by_graphs(job)
    if settled_by_graphs and bounds.best:
        return _unchanged(job, every=every)
    from grd_asp.design.search import infeasible, searched

    if settled_by_graphs:  # the unchanged problem misses the target, and nothing does better
        return infeasible(job)
    return searched(job, bounds, offer, enough, every=every)


def _unchanged(job: Job, *, every: bool) -> Design:
    designs = outcomes.alternatives(job.allowance, [Changes()]) if every else None
    return replace(outcomes.proven(measured(job, job.unchanged, final=True)), designs=designs)
