"""Proving a design optimal, by core-guided search on `design.lp`."""

import math
from collections.abc import Callable, Sequence

from grd_asp.asp.solver import Answer, Program
from grd_asp.design.encoded import EncodedJob
from grd_asp.design.standing import NO_DESIGN, Candidate, Standing


def optimise(
    encoded: EncodedJob, program: Program, standing: Standing, conflicts: int | None = None
) -> Candidate | None:
    """Optimise the priorities in their order. Gives the last design that this search found."""
    solver = object()
    found: Candidate | None = None
    priorities: Sequence[int] | None = None

    def on_answer(answer: Answer) -> None:
        nonlocal found, priorities
        priorities = answer.priorities
        standing.offer(found := encoded.candidate(answer))

    def on_bound(lower: Sequence[int]) -> None:
        # A bound takes its higher priorities from this solver's last answer. Before there is one,
        # it cannot be told which priority the bound is for.
        if priorities is not None:
            standing.claim(solver, encoded.bound(lower, priorities))

    outcome = program.solve(
        on_answer=on_answer, on_bound=on_bound, conflicts=conflicts, stop=standing.over.is_set
    )
    if outcome.complete or (outcome.last and not outcome.last.cost):  # nothing to minimise
        standing.claim(solver, found.cost if found else NO_DESIGN)
    return found


class Targets:
    """The cheapest design for one target after another, on one ground program, without blocks.

    Under a budget this is far quicker than asking for the least wcd: each core raises the price
    that a target needs, until that is beyond the budget.
    """

    def __init__(self, encoded: EncodedJob) -> None:
        self._encoded = encoded
        self._program = encoded.for_targets()
        allowance = encoded.job.allowance
        self._budget = allowance.sensors + (
            math.inf if allowance.removals is None else allowance.removals
        )

    def cheapest(
        self,
        wcd: int,
        on_design: Callable[[Candidate], None],
        on_bound: Callable[[int], None],
        stop: Callable[[], bool],
    ) -> bool:
        """Whether the search came to its end. Then the last design, if any, is the cheapest."""
        beyond_budget = False

        def hear_answer(answer: Answer) -> None:
            if sum(answer.cost) <= self._budget:
                on_design(self._encoded.candidate(answer))

        def hear_bound(lower: Sequence[int]) -> None:
            nonlocal beyond_budget
            beyond_budget = lower[-1] > self._budget
            on_bound(lower[-1])

        outcome = self._program.solve(
            on_answer=hear_answer,
            on_bound=hear_bound,
            assumptions=self._encoded.within(self._program, wcd),
            stop=lambda: beyond_budget or stop(),
        )
        # With nothing to minimise, the search ends at its first answer.
        return outcome.complete or beyond_budget or bool(outcome.last and not outcome.last.cost)

    def bisect(self, standing: Standing, low: int, high: int) -> None:
        """Settle a standing, given that its least wcd is from `low` to `high`."""
        graphs = self._encoded.job.graphs.values()
        costs = {cost for graph in graphs for cost in graph.costs if low <= cost <= high}
        levels, cheapest = sorted({*costs, high}), None
        while levels[1:] or not cheapest:
            found: list[Candidate] = []
            middle = (len(levels) - 1) // 2

            def on_design(candidate: Candidate, found: list[Candidate] = found) -> None:
                found.append(candidate)
                standing.offer(candidate)

            def on_bound(price: int, wcd: int = levels[0]) -> None:
                standing.claim(self, (wcd, 0, price))  # a lower target would cost no less

            if not self.cheapest(levels[middle], on_design, on_bound, standing.over.is_set):
                return
            if found:
                cheapest = found[-1]
                levels = [level for level in levels if level <= cheapest.wcd]
            else:
                levels = levels[middle + 1 :]
            standing.claim(self, (levels[0],) if levels else NO_DESIGN)
            if not levels:
                return
        standing.claim(self, cheapest.cost)
