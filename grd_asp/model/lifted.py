"""A task before grounding: types, objects and action schemas, with quantifiers expanded."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeAlias

from grd_asp.model.names import name_of


class Literal(NamedTuple):
    predicate: str
    args: tuple[str, ...]
    positive: bool = True

    @property
    def atom(self) -> str:
        return name_of((self.predicate, *self.args))

    @property
    def negated(self) -> "Literal":
        return Literal(self.predicate, self.args, not self.positive)

    def __str__(self) -> str:
        return self.atom if self.positive else f"(not {self.atom})"

    def bound(self, binding: Mapping[str, str]) -> "Literal":
        return self._replace(args=tuple(binding.get(arg, arg) for arg in self.args))


class Junction(NamedTuple):
    """An `and` if `conjunctive`, else an `or`."""

    conjunctive: bool
    parts: tuple["Condition", ...]


Condition: TypeAlias = Literal | Junction
TRUE = Junction(True, ())


class Effect(NamedTuple):
    """A literal that an action makes true if a condition on static atoms holds."""

    literal: Literal
    condition: Condition = TRUE


class Charge(NamedTuple):
    """An increase of the total cost, by a number or by the value of a function."""

    amount: int | Literal
    condition: Condition = TRUE


class Schema(NamedTuple):
    name: str
    parameters: dict[str, str]  # variable: type
    precondition: Condition
    effects: tuple[Effect, ...]
    charges: tuple[Charge, ...] = ()
    where: str = ""


@dataclass(frozen=True)
class Lifted:
    name: str
    parents: dict[str, str]  # type: its supertype; `object` is the root and has no entry
    objects: dict[str, str]  # object: its type
    predicates: dict[str, tuple[str, ...]]  # predicate: the types of its arguments
    schemas: tuple[Schema, ...]
    init: frozenset[str]
    functions: dict[str, int]  # function: its arity
    values: dict[str, int]  # ground function term: its value
    metric: bool

    @cached_property
    def changing(self) -> frozenset[str]:
        """The predicates that some action changes. The others are static."""
        return frozenset(e.literal.predicate for s in self.schemas for e in s.effects)

    @cached_property
    def members(self) -> dict[str, set[str]]:
        """The objects of each type, those of its subtypes included."""
        members: dict[str, set[str]] = {kind: set() for kind in ("object", *self.parents)}
        for name, kind in self.objects.items():
            members["object"].add(name)
            while kind != "object":
                members[kind].add(name)
                kind = self.parents[kind]
        return members


def literals(condition: Condition) -> Iterator[Literal]:
    """Every literal that a condition mentions."""
    if isinstance(condition, Literal):
        yield condition
    else:
        for part in condition.parts:
            yield from literals(part)


def conjuncts(condition: Condition) -> Iterator[Condition]:
    """The parts of a condition that must all hold."""
    if isinstance(condition, Junction) and (condition.conjunctive or len(condition.parts) == 1):
        for part in condition.parts:
            yield from conjuncts(part)
    else:
        yield condition


def is_variable(term: str) -> bool:
    return term.startswith("?")
