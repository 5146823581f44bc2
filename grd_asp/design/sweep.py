"""The least wcd for each number of changes, or for each slack."""

import math
import time
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Literal

from grd_asp.asp.priorities import RAISE
from grd_asp.design import proofs
from grd_asp.design.bounds import Bounds, Candidate
from grd_asp.design.designer import best_design
from grd_asp.design.encoded import ANY_WCD, EncodedJob
from grd_asp.design.job import Job
from grd_asp.design.optimiser import optimise
from grd_asp.design.reporting import measured
from grd_asp.design.search import infeasible
from grd_asp.design.unchanged import nothing_helps
from grd_asp.model.costs import Number
from grd_asp.model.errors import InputError
from grd_asp.model.margins import as_text, number_given
from grd_asp.model.results.design import Design
from grd_asp.model.results.sweep import Point, Sweep
from grd_asp.wording import prose

_FOR_THE_PRICE = 3.0  # seconds
_FLOW_NODES = 500  # with more, loading SciPy takes less time than refuting a wcd without it


def sweep_changes(job: Job, up_to: int | None, offer: Callable[[Sweep], None]) -> Sweep:
    """The best design for each number of changes, to `up_to` or until no more would help."""
    curve = _Curve(job, up_to, offer)
    job = curve.job
    if job.may_change_nothing and nothing_helps(job):
        curve.take(job.unchanged, 0)
    elif job.suits_targets:
        _by_targets(job, curve)
    else:
        _by_budgets(job, curve)
    return curve.finished()


def sweep_slack(job: Job, slacks: Iterable[int], offer: Callable[[Sweep], None]) -> Sweep:
    """The least wcd for each slack. A price is given little time to be proven."""
    sweep, target = _begun(job, "slack"), job.allowance.target
    for slack in slacks:
        offer(sweep)
        job.context.progress(f"designing with a slack of {as_text(slack)}")
        allowance = replace(job.allowance, slack=slack, target=None)
        each = replace(job, context=job.context.quiet, allowance=allowance)
        design = best_design(each, lambda _: None, enough=_soon_after_the_best_value())
        if design.status == "mismatch":
            message = f"with a slack of {as_text(slack)}, {design.message}"
            return replace(sweep, status="mismatch", message=message)
        if design.wcd is not None:
            point = _point(design, number_given(slack))
            point = replace(point, price_lower_bound=design.price_lower_bound)
            sweep = replace(sweep, points=(*sweep.points, point))
            if target is not None and design.wcd <= target:
                break
    if not sweep.points:
        raise InputError(f"no valid design: {design.message}")
    return _ended(sweep, target)


def _soon_after_the_best_value() -> Callable[[Design], bool]:
    deadline = math.inf

    def enough(design: Design) -> bool:
        nonlocal deadline
        if design.value_proven:
            deadline = min(deadline, time.monotonic() + _FOR_THE_PRICE)
        return design.value_proven and time.monotonic() > deadline

    return enough


def _begun(job: Job, over: Literal["changes", "slack"]) -> Sweep:
    return Sweep(
        status="limit",
        over=over,
        goals=job.before.goals,
        warnings=job.before.warnings,
        objective=(objective := job.allowance.objective).name,
        message=None
        if job.aims.least_wcd or objective.rules
        else prose.own_measure(objective.name),
    )


def _point(design: Design, budget: Number) -> Point:
    assert design.wcd is not None
    return Point(
        budget=budget,
        wcd=design.wcd,
        value=None if design.objective == "wcd" else design.value,
        removed=design.removed,
        sensors=design.sensors,
        blocks=design.blocks or None,
        changes=design.changes,
        price=design.price,
        costs_after=design.costs_after,
    )


def _ended(sweep: Sweep, target: int | None) -> Sweep:
    if target is None or (sweep.points and sweep.points[-1].wcd <= target):
        return replace(sweep, status="optimal")
    message = f"no point meets the target of {as_text(target)}"
    return replace(sweep, status="infeasible", message=message)


class _Curve:
    """The points so far. The design in hand serves each budget until a better one is due."""

    def __init__(self, job: Job, up_to: int | None, offer: Callable[[Sweep], None]) -> None:
        self._up_to, self._offer, self._target = up_to, offer, job.allowance.target
        self.job = replace(job, allowance=replace(job.allowance, target=None))
        self._sweep = _begun(job, "changes")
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
        design = measured(self.job, candidate, final=True)
        if design.status == "mismatch":
            message = f"with a budget of {budget}, {design.message}"
            self._sweep = replace(self._sweep, status="mismatch", message=message)
        self._point = _point(design, budget)
        if self._target is not None and candidate.wcd <= self._target:
            self._up_to = budget
            self.stay(budget + 1)

    def stay(self, price: int) -> None:
        """It is proven that a lower wcd takes at least so many changes."""
        if self._point is None or self.is_over:
            return
        points = self._sweep.points
        first = int(points[-1].budget + 1 if points else self._point.budget)
        end = price if self._up_to is None else min(price, self._up_to + 1)
        if more := tuple(replace(self._point, budget=budget) for budget in range(first, end)):
            self._sweep = replace(self._sweep, points=points + more)
            self._offer(self._sweep)

    def finished(self) -> Sweep:
        if self._sweep.status == "mismatch":
            return self._sweep
        if self._point is None:
            raise InputError(f"no valid design: {infeasible(self.job).message}")
        end = int(self._point.budget) if self._up_to is None else self._up_to
        self.stay(end + 1)
        points = tuple(point for point in self._sweep.points if point.budget <= end)
        return _ended(replace(self._sweep, points=points), self._target)


def _by_targets(job: Job, curve: _Curve) -> None:
    """Ask one ground program for the cheapest design below the last one's wcd, again and again."""
    least = job.flows.least_wcd if job.shortcuts and job.nodes > _FLOW_NODES else 0
    job.context.progress("grounding the design")
    targets, wcd = proofs.Targets(EncodedJob(job)), ANY_WCD
    while wcd >= least and not curve.is_over:
        found: list[Candidate] = []
        if not (targets.cheapest(wcd, found.append, curve.stay, lambda: curve.is_over) and found):
            return
        curve.take(found[-1], int(found[-1].cost[-1]))
        wcd = found[-1].wcd - 1
        last = job.setting.scale.text(found[-1].wcd)
        job.context.progress(f"finding the fewest changes for a wcd below {last}")


def _by_budgets(job: Job, curve: _Curve) -> None:
    """With prices, blocks or another objective, each budget is a problem of its own."""

    def best(budget: int | None) -> Candidate | None:
        bounds = Bounds()

        def watch() -> None:  # with no budget, only the best score is wanted
            found = bounds.best
            if budget is None and job.aims.plain and found and bounds.lower >= found.cost[:1]:
                bounds.over.set()

        optimise(job, bounds, watch, budget)
        return bounds.best

    def scores(found: Candidate) -> list[int]:
        """A user's objective may have several priorities."""
        if found.claims and job.allowance.objective.rules:
            return [cost for place, cost in found.claims.optimization.items() if place >= RAISE]
        return [found.score]

    if (unlimited := best(None)) is None:
        return
    for budget in range(len(unlimited.changes.made) + 1):
        job.context.progress(f"designing with {prose.count(budget, 'change')}")
        if found := best(budget):
            curve.take(found, budget)
            curve.stay(budget + 1)
        if curve.is_over or (found and scores(found) <= scores(unlimited)):
            return
