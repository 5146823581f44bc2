"""The changes that a designer can order, and a design as a set of them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

_SENSOR = "sensor on "


class Change(NamedTuple):
    """One thing to order. It `removes` actions or `senses` them, given as patterns."""

    name: str
    removes: Sequence[str] = ()
    senses: Sequence[str] = ()
    price: int = 1


def removal(action: str) -> Change:
    return Change(action, (action,))


def sensor(action: str) -> Change:
    return Change(_SENSOR + action, (), (action,))


def is_single(change: Change) -> bool:
    """Whether it is the removal of one action, or a sensor on one, with no name of its own."""
    return change == (removal(change.removes[0]) if change.removes else sensor(change.senses[0]))


@dataclass(frozen=True)
class Changes:
    """A design. Here a change holds the names of actions, not patterns."""

    made: frozenset[Change] = frozenset()
    blocks: frozenset[str] = frozenset()
    ruled_out: frozenset[str] = frozenset()  # what a user's rules close besides, at no price

    @cached_property
    def removed(self) -> frozenset[str]:
        """The loose removals, not those that come with a block."""
        return frozenset(action for change in self.made for action in change.removes)

    @cached_property
    def sensors(self) -> frozenset[str]:
        return frozenset(action for change in self.made for action in change.senses)

    @property
    def price(self) -> int:
        return sum(change.price for change in self.made)

    @property
    def in_order(self) -> list[Change]:
        return sorted(self.made, key=lambda change: (not change.removes, change.name))

    def plus(self, more: Iterable[Change]) -> "Changes":
        return replace(self, made=self.made.union(more))

    def less(self, undone: Iterable[Change]) -> "Changes":
        return replace(self, made=self.made.difference(undone))
