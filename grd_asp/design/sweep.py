"""The least wcd for each number of changes."""

import math
from collections.abc import Callable
from dataclasses import replace

from grd_asp.design import proofs
from grd_asp.design.designer import infeasible, nothing_helps
from grd_asp.design.encoded import ANY_WCD, EncodedJob
from grd_asp.design.job import Job
from grd_asp.design.optimiser import optimise
from grd_asp.design.reporting import measured
from grd_asp.design.standing import Candidate, Standing
from grd_asp.model import prose
from grd_asp.model.blocks import Changes
from grd_asp.model.design_results import Point, Sweep
from grd_asp.model.errors import InputError

_FLOW_NODES = 500  # with more, loading SciPy takes less time than refuting a wcd without it


def sweep_changes(job: Job, up_to: int | None, offer: Callable[[Sweep], None]) -> Sweep:
    """The best design for each number of changes, to `up_to` or until no more would help."""
    curve = _Curve(job, up_to, offer)
    if not job.users_rules and nothing_helps(job):
        curve.take(job.candidate(Changes(), job.wcd_before), 0)
    elif job.plain_objective:
        _by_targets(job, curve)
    else:
        _by_budgets(job, curve)
    return curve.finished()


class _Curve:
    """The points so far. The design in hand serves each budget until a better one is due."""

    def __init__(self, job: Job, up_to: int | None, offer: Callable[[Sweep], None]) -> None:
        self._job, self._up_to, self._offer = job, up_to, offer
        before = job.before
        self._sweep = Sweep(
            status="limit",
            over="changes",
            goals=before.goals,
            warnings=before.warnings,
            message=None if job.aims.least_wcd else prose.OWN_MEASURE,
        )
        self._point: Point | None = None
        offer(self._sweep)

    @property
    def is_over(self) -> bool:
        points, end = self._sweep.points, math.inf if self._up_to is None else self._up_to
        return self._sweep.status == "mismatch" or bool(points and points[-1].budget >= end)

    def take(self, candidate: Candidate, budget: int) -> None:
        """A design that no smaller budget can match."""
        self.stay(budget)
        if self.is_over:
            return
        design = measured(self._job, candidate, final=True)
        if design.status == "mismatch":
            message = f"with a budget of {budget}, {design.message}"
            self._sweep = replace(self._sweep, status="mismatch", message=message)
        self._point = Point(
            budget=budget, wcd=candidate.wcd, removed=design.removed, sensors=design.sensors
        )

    def stay(self, price: int) -> None:
        """It is proven that a lower wcd takes at least so many changes."""
        if self._point is None or self.is_over:
            return
        points = self._sweep.points
        first = points[-1].budget + 1 if points else self._point.budget
        end = price if self._up_to is None else min(price, self._up_to + 1)
        if more := tuple(replace(self._point, budget=budget) for budget in range(first, end)):
            self._sweep = replace(self._sweep, points=points + more)
            self._offer(self._sweep)

    def finished(self) -> Sweep:
        if self._sweep.status == "mismatch":
            return self._sweep
        if self._point is None:
            raise InputError(f"no valid design: {infeasible(self._job).message}")
        self.stay(1 + (self._point.budget if self._up_to is None else self._up_to))
        end = self._point.budget if self._up_to is None else self._up_to
        points = tuple(point for point in self._sweep.points if point.budget <= end)
        return replace(self._sweep, status="optimal", points=points)


def _by_targets(job: Job, curve: _Curve) -> None:
    """Ask one ground program for the cheapest design below the last one's wcd, again and again."""
    least = job.least_wcd if job.shortcuts and job.nodes > _FLOW_NODES else 0
    job.context.progress("grounding the design")
    targets, wcd = proofs.Targets(EncodedJob(job)), ANY_WCD
    while wcd >= least and not curve.is_over:
        found: list[Candidate] = []
        if not (targets.cheapest(wcd, found.append, curve.stay, lambda: curve.is_over) and found):
            return
        curve.take(found[-1], int(found[-1].cost[-1]))
        wcd = found[-1].wcd - 1
        job.context.progress(f"finding the fewest changes for a wcd below {found[-1].wcd}")


def _by_budgets(job: Job, curve: _Curve) -> None:
    """Under a user's objective, each budget is a problem of its own."""

    def best(budget: int | None) -> Candidate | None:
        optimise(job, standing := Standing(), lambda: None, budget)
        return standing.best

    if (unlimited := best(None)) is None:
        return
    for budget in range(unlimited.changes.count + 1):
        job.context.progress(f"designing with {budget} changes")
        if found := best(budget):
            curve.take(found, budget)
            curve.stay(budget + 1)
        if curve.is_over or (found and found.wcd <= unlimited.wcd):
            return
