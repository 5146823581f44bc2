"""A task before grounding: types, objects, action schemas and the rules of derived predicates."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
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


class Variable(NamedTuple):
    """A quantifier's variable. Its name is its own within a schema."""

    name: str
    kind: str | None  # None if no one type of a tree has just these objects
    objects: tuple[str, ...]


class Quantified(NamedTuple):
    """A `forall` if `conjunctive`, else an `exists`."""

    conjunctive: bool
    variables: tuple[Variable, ...]
    body: "Condition"


Condition: TypeAlias = Literal | Junction | Quantified
Number: TypeAlias = int | Decimal
TRUE = Junction(True, ())


class Effect(NamedTuple):
    """A literal that an action makes true, for all values of `variables` that meet a condition."""

    literal: Literal
    condition: Condition = TRUE
    variables: tuple[Variable, ...] = ()


class Charge(NamedTuple):
    """An increase of the total cost, by a number or by the value of a function."""

    amount: Number | Literal
    condition: Condition = TRUE
    variables: tuple[Variable, ...] = ()


class Schema(NamedTuple):
    """An action or, with no effects, a rule that derives `(name parameters...)`."""

    name: str
    parameters: dict[str, str]  # variable: type
    precondition: Condition
    effects: tuple[Effect, ...]
    charges: tuple[Charge, ...] = ()
    where: str = ""
    unnamed: int = 0  # how many of the last parameters are `:vars`, which its name leaves out

    @property
    def arity(self) -> int:
        return len(self.parameters) - self.unnamed

    @property
    def outcomes(self) -> tuple[Effect | Charge, ...]:
        return (*self.effects, *self.charges)


@dataclass(frozen=True)
class Lifted:
    name: str
    parents: dict[str, str]  # each type's supertype; `object` is the root and has no entry
    objects: dict[str, str]  # each object's type
    predicates: dict[str, tuple[str, ...]]  # predicate: the types of its arguments
    schemas: tuple[Schema, ...]
    init: frozenset[str]
    functions: dict[str, int]  # function: its arity
    values: dict[str, Number]  # ground function term: its value
    metric: bool
    rules: tuple[Schema, ...] = ()

    @cached_property
    def derived(self) -> frozenset[str]:
        return frozenset(rule.name for rule in self.rules)

    @cached_property
    def changing(self) -> frozenset[str]:
        """The predicates that some action changes or some rule derives. The others are static."""
        return self.derived.union(e.literal.predicate for s in self.schemas for e in s.effects)

    def reads_state(self, condition: Condition) -> bool:
        return any(literal.predicate in self.changing for literal in literals(condition))

    @cached_property
    def conditional(self) -> list[Schema]:
        """The schemas whose effects or costs depend on the state."""
        return [s for s in self.schemas if any(self.reads_state(x.condition) for x in s.outcomes)]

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
        for part in condition.parts if isinstance(condition, Junction) else (condition.body,):
            yield from literals(part)


def negation(condition: Condition) -> Condition:
    if isinstance(condition, Literal):
        return condition.negated
    if isinstance(condition, Junction):
        return Junction(not condition.conjunctive, tuple(map(negation, condition.parts)))
    return Quantified(not condition.conjunctive, condition.variables, negation(condition.body))


def conjuncts(condition: Condition) -> Iterator[Condition]:
    """The parts of a condition that must all hold."""
    if isinstance(condition, Junction) and (condition.conjunctive or len(condition.parts) == 1):
        for part in condition.parts:
            yield from conjuncts(part)
    else:
        yield condition


def is_variable(term: str) -> bool:
    return term.startswith("?")
