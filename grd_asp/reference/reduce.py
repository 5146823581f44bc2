"""exhaustive-reduce and pruned-reduce (Keren, Gal and Karpas 2014), with sensors as further
changes."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import TypeAlias

from grd_asp.model.blocks import Allowance, Changes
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
    score: tuple[int, int, int] | None = None

    def consider(self, changes: Changes, longest: Longest) -> None:
        score = (longest.wcd, *self.allowance.price(changes))
        if self.score is None or score < self.score:
            self.score, self.designs = score, []
            self.on_better(changes, longest)
        if score == self.score:
            self.designs.append((changes, longest))


def exhaustive_reduce(judge: Judge, best: Best, root: Changes, *, every: bool) -> None:
    """Try every further change on every valid design."""
    actions = judge.actions
    search(judge.measure, best, root, lambda _: (actions, actions), every=every)


def pruned_reduce(measure: Measure, best: Best, root: Changes, *, every: bool) -> None:
    """Try only changes to the two plans that give the wcd. Others leave it as it is (Theorem 5)."""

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
    """Breadth-first over sets of changes, so a smaller design comes before a larger one."""
    queue, closed = deque([root]), {root}
    perfect: int | None = None  # the size of the first design with wcd 0
    while queue:
        changes = queue.popleft()
        if perfect is not None and (changes.count > perfect or not every):
            return
        if (longest := measure(changes)) is None:
            continue
        best.consider(changes, longest)
        if longest.wcd == 0:
            perfect = changes.count
        for child in _children(changes, *candidates(longest)):
            if child not in closed and best.allowance.admits(child):
                closed.add(child)
                queue.append(child)


def _children(
    changes: Changes, removals: Iterable[str], sensors: Iterable[str]
) -> Iterator[Changes]:
    yield from (replace(changes, removed=changes.removed | {action}) for action in removals)
    yield from (replace(changes, sensors=changes.sensors | {action}) for action in sensors)
