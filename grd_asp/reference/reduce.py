"""exhaustive-reduce and pruned-reduce (Keren, Gal and Karpas 2014), for any changes."""

import heapq
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import count
from typing import TypeAlias

from grd_asp.model.allowance import NO_DESIGN, Allowance, Cost
from grd_asp.model.changes import Changes
from grd_asp.model.setting import Setting
from grd_asp.reference.bfs import AllPlans, Longest, by_pair, greatest
from grd_asp.reference.legal import LegalPlans

Measure: TypeAlias = Callable[[Changes], Longest | None]  # None for a design that is not valid


@dataclass(frozen=True)
class Judge:
    """Measures designs by wcd-bfs."""

    setting: Setting
    plans: AllPlans
    allowance: Allowance

    def remaining(self, closed: frozenset[str]) -> dict[int, LegalPlans] | None:
        left = {}
        for goal, plans in self.plans.items():
            if (fewer := plans.without(closed)) is None:
                return None
            left[goal] = fewer
        return left

    def is_valid(self, changes: Changes) -> bool:
        closed = self.allowance.closed_by(changes)
        return self.allowance.admits(changes) and self.remaining(closed) is not None

    def measure(self, changes: Changes) -> Longest | None:
        if not self.allowance.admits(changes):
            return None
        if (left := self.remaining(self.allowance.closed_by(changes))) is None:
            return None
        return greatest(
            by_pair(self.setting, left, self.setting.observer.with_sensors(changes.sensors))
        )

    def costs(self, changes: Changes) -> dict[int, int]:
        """The optimal costs under a valid design."""
        left = self.remaining(self.allowance.closed_by(changes)) or {}
        return {goal: plans.cost for goal, plans in left.items()}

    @property
    def actions(self) -> list[str]:
        """Those on a legal plan. To change any other changes nothing."""
        return sorted(set().union(*(plans.actions for plans in self.plans.values())))


@dataclass
class Best:
    """The best designs so far: the least wcd, and then the least price."""

    allowance: Allowance
    on_better: Callable[[Changes, Longest], None] = lambda changes, longest: None
    designs: list[tuple[Changes, Longest]] = field(default_factory=list)
    score: Cost = NO_DESIGN

    def consider(self, changes: Changes, longest: Longest) -> None:
        score = self.allowance.cost(changes, longest.wcd)
        if score < self.score:
            self.score, self.designs = score, []
            self.on_better(changes, longest)
        if score == self.score != NO_DESIGN:
            self.designs.append((changes, longest))


def exhaustive_reduce(judge: Judge, best: Best, root: Changes, *, every: bool) -> None:
    """Try every further change on every valid design."""
    actions = judge.actions
    search(judge.measure, best, root, lambda _: (actions, actions), every=every)


def pruned_reduce(measure: Measure, best: Best, root: Changes, *, every: bool) -> None:
    """Try only changes to the two plans that give the wcd. Others leave it as it is (Theorem 5).

    That holds under slack too: a plan that is left stays legal when the optimal cost rises.
    """

    def on_witness(longest: Longest) -> tuple[Iterable[str], Iterable[str]]:
        if (witness := longest.witness) is None:
            return (), ()
        return witness.plans[0] + witness.plans[1], witness.prefix + witness.other_prefix

    search(measure, best, root, on_witness, every=every)


def search(
    measure: Measure,
    best: Best,
    root: Changes,
    candidates: Callable[[Longest], tuple[Iterable[str], Iterable[str]]],
    *,
    every: bool,
) -> None:
    """Cheaper designs come first, and then smaller ones. At unit prices that is breadth-first."""
    allowance, ties = best.allowance, count()
    queue, closed = [((root.price, len(root.made)), next(ties), root)], {root}
    perfect: tuple[int, int] | None = None  # of the first design whose wcd cannot be bettered
    while queue:
        size, _, changes = heapq.heappop(queue)
        if perfect is not None and (size > perfect or not every):
            return
        if (longest := measure(changes)) is None:
            continue
        best.consider(changes, longest)
        if allowance.rank(longest.wcd) == 0:
            perfect = size
        removable, sensable = candidates(longest)
        for change in (
            *sorted(allowance.removing(removable)),
            *sorted(allowance.sensing(sensable)),
        ):
            if (child := changes.plus([change])) not in closed and allowance.admits(child):
                closed.add(child)
                heapq.heappush(queue, ((child.price, len(child.made)), next(ties), child))
