"""From plan graphs to the best design."""

import time
from collections.abc import Callable
from dataclasses import replace
from typing import TypeAlias

from grd_asp.asp.solver import Answer, Program
from grd_asp.design.job import Job
from grd_asp.design.optimiser import optimise
from grd_asp.design.reporting import bounded, measured
from grd_asp.design.standing import Candidate, Standing
from grd_asp.model import outcomes, prose
from grd_asp.model.blocks import Changes
from grd_asp.model.design_results import Design
from grd_asp.model.results import Status
from grd_asp.runtime.context import Context

Offer: TypeAlias = Callable[[Design], None]


def best_design(job: Job, offer: Offer, *, every: bool) -> Design:
    """`offer` is given each design that stands if the work is stopped."""
    standing = Standing()
    if job.users_rules or job.allowance.hierarchy:
        offer(outcomes.no_design(job.before))
    else:
        standing.offer(nothing := job.candidate(Changes(), job.wcd_before, irredundant=True))
        offer(design := measured(job, nothing, final=True))
        if nothing_helps(job):
            designs = outcomes.alternatives(job.allowance, [Changes()]) if every else None
            return replace(outcomes.proven(design), designs=designs)
    optimise(job, standing, _Display(job, standing, offer).update)
    if standing.best is None:  # no design was in hand to weigh that claim against
        if (found := _any_design(job)) is None:
            return infeasible(job)
        (standing := Standing()).offer(found)
        optimise(job, standing, _Display(job, standing, offer).update)
    assert standing.best is not None
    design = measured(job, standing.best, final=True)
    design = bounded(job, design, standing.lower, optimal=standing.settled)
    if every and design.status != "mismatch":
        design = _with_all(job, standing.best, design, offer)
    # A design that arrives at the last moment may yet refute the proof.
    status: Status = "optimal" if standing.settled else "feasible"
    return design if design.status == "mismatch" else replace(design, status=status)


def _any_design(job: Job) -> Candidate | None:
    """A second opinion, by plain search with no cores."""
    from grd_asp.design.encoded import DESCENDING, EncodedJob

    encoded = EncodedJob(job)
    program = encoded.program(DESCENDING)
    program.configure(models="1")
    answer = program.solve().last
    return answer and encoded.candidate(answer)


def nothing_helps(job: Job) -> bool:
    """Whether the witness outlasts every design that is allowed (Keren et al., Theorem 5)."""
    allowance, witness = job.allowance, job.before.witness
    if not job.wcd_before:
        return True
    if witness is None or allowance.sensors:
        return False
    if allowance.removals == 0:
        return True
    job.context.progress("unfolding the plan graphs")
    return {action for plan in witness.plans for action in plan} - allowance.protected <= job.needed


class _Display:
    """Offers the best design so far. Measuring one takes no more than a quarter of the time."""

    def __init__(self, job: Job, standing: Standing, offer: Offer) -> None:
        self._job, self._standing, self._offer = job, standing, offer
        self._candidate: Candidate | None = None
        self._design: Design | None = None
        self._due = self._said = 0.0

    def update(self) -> None:
        job, best, design = self._job, self._standing.best, self._design
        start = time.monotonic()
        if best and best != self._candidate and start >= self._due:
            if job.shortcuts and not best.irredundant:
                self._standing.offer(best := job.pruned(best.changes))
            self._candidate, design = best, measured(job, best, final=False)
            self._due = start + 4 * (time.monotonic() - start)
        design = design and bounded(job, design, self._standing.lower, optimal=False)
        if design and (design != self._design or start > self._said + 1):
            self._design, self._said = design, start
            self._offer(design)
            job.context.progress(_progress_line(design))


def _progress_line(design: Design) -> str:
    proof = "proven least" if design.wcd_proven else f"at least {design.lower_bound}"
    if not (design.price or design.blocks):
        return f"wcd {design.wcd} ({proof}); looking for a design"
    gap = design.price and prose.gap(design.price, design.price_lower_bound, design._noun)
    return f"wcd {design.wcd} ({proof}){f' with {gap}' if gap else ''}. Ctrl-C keeps the design."


def _with_all(job: Job, best: Candidate, design: Design, offer: Offer) -> Design:
    """Every design that is as good as `best`."""
    from grd_asp.design.encoded import CORE_GUIDED, EncodedJob

    found = {best.changes: best}
    due = 0.0

    def so_far() -> Design:
        return replace(design, designs=outcomes.alternatives(job.allowance, found))

    def hear(answer: Answer) -> None:
        nonlocal due
        if (candidate := encoded.candidate(answer)).cost == best.cost:
            found[candidate.changes] = candidate
        if (now := time.monotonic()) > due:
            offer(so_far())
            job.context.progress(f"{prose.count(len(found), 'optimal design')} so far")
            due = now + 0.1 + 5 * (time.monotonic() - now)

    offer(so_far())
    encoded = EncodedJob(job)
    program = encoded.program(CORE_GUIDED)
    program.configure(opt_mode="optN", models="0", project="show")
    program.solve(on_answer=hear)
    checked = (measured(job, other, final=True) for other in found.values() if job.users_rules)
    return next((other for other in checked if other.status == "mismatch"), so_far())


def infeasible(job: Job) -> Design:
    from grd_asp.design.instance import Instance

    def can_keep(goals: list[int]) -> bool:
        graphs = {goal: job.graphs[goal] for goal in goals}
        instance = Instance(job.setting, graphs, job.allowance, whole=False)
        facts = f"{instance.facts()}{instance.budgets()}"
        return Program(Context(), "design", facts, ["--opt-mode=ignore"]).solve().last is not None

    return outcomes.infeasible(job.setting, job.before, can_keep)
