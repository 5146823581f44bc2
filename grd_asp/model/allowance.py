"""What a design may do, and which of two designs is the better."""

import math
from collections.abc import Iterable, Set
from dataclasses import dataclass
from typing import TypeAlias

from grd_asp.model.blocks import Hierarchy
from grd_asp.model.changes import Change, Changes
from grd_asp.model.margins import Margin
from grd_asp.model.objectives import Objective
from grd_asp.model.offers import Offer

Cost: TypeAlias = tuple[float, ...]  # by priority, the highest first; a bound may stop short
NO_DESIGN: Cost = (math.inf,)


@dataclass(frozen=True, slots=True)
class Allowance:
    """None is no limit."""

    removals: int | None = None  # changes that remove
    sensors: int | None = 0  # changes that sense
    protected: frozenset[str] = frozenset()
    hierarchy: Hierarchy | None = None
    offer: Offer = Offer()  # noqa: RUF009 (it has no state)
    removable: frozenset[str] | None = None
    budget: int | None = None  # for the total price
    target: int | None = None  # a wcd that a design must reach, and need not pass
    slack: Margin | None = None
    objective: Objective = Objective()  # noqa: RUF009 (it is frozen)

    def removing(self, actions: Iterable[str], spared: Set[str] = frozenset()) -> set[Change]:
        """The allowed changes that remove any of these actions, and none that is `spared`."""
        offered = (c for a in actions if self.removals != 0 for c in self.offer.removing(a))
        return {c for c in offered if self.allows(c) and spared.isdisjoint(c.removes)}

    def at_risk(self, changes: Iterable[Change]) -> frozenset[str]:
        """The actions that these changes or any block remove."""
        blocks = frozenset(self.hierarchy.blocks if self.hierarchy else ())
        return self.closed_by(Changes(frozenset(changes), blocks))

    def sensing(self, actions: Iterable[str]) -> set[Change]:
        offered = (change for action in actions for change in self.offer.sensing(action))
        return set(filter(self.allows, offered)) if self.sensors != 0 else set()

    def allows(self, change: Change) -> bool:
        return (
            self.protected.isdisjoint(change.removes)
            and (self.removable is None or self.removable.issuperset(change.removes))
            and _within(change.price, self.budget)
        )

    def affords(self, removals: int, sensors: int, price: int) -> bool:
        limits = self.removals, self.sensors, self.budget
        return all(map(_within, (removals, sensors, price), limits))

    def admits(self, changes: Changes) -> bool:
        """Whether a design keeps to the limits, and removes nothing that is protected."""
        removals = sum(bool(change.removes) for change in changes.made)
        affordable = self.affords(removals, len(changes.made) - removals, changes.price)
        return affordable and self.protected.isdisjoint(self.closed_by(changes))

    def closed_by(self, changes: Changes) -> frozenset[str]:
        blocked = self.hierarchy.removed_by(changes.blocks) if self.hierarchy else ()
        return changes.removed.union(changes.ruled_out, blocked)

    def rank(self, wcd: int) -> float:
        """What a wcd counts for. All that meet a target are equally good."""
        if self.target is None:
            return wcd
        return 0 if wcd <= self.target else math.inf

    def cost(self, changes: Changes, score: int) -> Cost:
        """The score, the cost of the blocks, the price and, unless that tells it, the count."""
        if (rank := self.rank(score)) == math.inf:
            return NO_DESIGN
        blocks = self.hierarchy.cost_of(changes.blocks) if self.hierarchy else 0
        count = () if self.offer.unit_prices else (len(changes.made),)
        return rank, blocks, changes.price, *count


def _within(value: int, most: int | None) -> bool:
    return most is None or value <= most
