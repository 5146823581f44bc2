"""A problem together with what is assumed about the agent and the observer."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TypeAlias

from grd_asp.model.errors import InputError
from grd_asp.model.problem import Problem

Plan: TypeAlias = tuple[str, ...]
Token: TypeAlias = str | None  # None is "nothing"


@dataclass(frozen=True, slots=True)
class Observer:
    """The tokens that actions may emit. An action that is not listed emits its own name.

    A listed token is a bare word, so it is never the name of an action.
    """

    tokens: Mapping[str, frozenset[Token]] = field(default_factory=dict)

    def emits(self, action: str) -> frozenset[Token]:
        return self.tokens.get(action) or frozenset((action,))

    def with_sensors(self, actions: Iterable[str]) -> "Observer":
        sensed = set(actions)
        return Observer({a: tokens for a, tokens in self.tokens.items() if a not in sensed})

    @property
    def perfect(self) -> bool:
        return not self.tokens


@dataclass(frozen=True)
class Setting:
    problem: Problem
    deviations: tuple[int, ...]  # one a goal
    poi: int | None = None
    observer: Observer = field(default_factory=Observer)
    library: tuple[Plan, ...] | None = None
    warnings: tuple[str, ...] = ()

    @cached_property
    def first_copies(self) -> tuple[int, ...]:
        """For each goal, the number of the first goal that equals it."""
        first: dict[object, int] = {}
        return tuple(first.setdefault(goal, n) for n, goal in enumerate(self.problem.goals))

    @property
    def distinct(self) -> list[int]:
        return [n for n, first in enumerate(self.first_copies) if n == first]

    def compares(self, one: int, other: int) -> bool:
        """Whether this pair of distinct, reachable goals counts towards the wcd."""
        return self.poi is None or self.poi in (one, other)

    def deviating(self, deviation: int) -> "Setting":
        numbers = range(len(self.problem.goals))
        budgets = tuple(deviation if self.poi in (None, n) else 0 for n in numbers)
        return replace(self, deviations=budgets)

    def invalid_design(self, goal: int) -> InputError:
        lost = "plan of its optimal cost" if self.library is None else "listed plan"
        return InputError(
            f"the design is not valid for this problem: it leaves goal {goal}, "
            f"{self.problem.goals[goal]}, no {lost} (--without takes actions out regardless)"
        )
