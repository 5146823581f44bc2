"""PDDL conditions and effects, checked against the declarations."""

import re
from collections.abc import Collection, Iterator, Mapping
from decimal import Decimal

from grd_asp.model.errors import suggestion
from grd_asp.model.lifted import (
    TRUE,
    Charge,
    Condition,
    Effect,
    Junction,
    Literal,
    Number,
    Quantified,
    Variable,
    is_variable,
)
from grd_asp.pddl.declarations import Declarations
from grd_asp.pddl.sexpr import Group
from grd_asp.pddl.unsupported import misplaced, unsupported

_NUMERIC = {"<", ">", "<=", ">=", "increase", "decrease", "assign", "scale-up", "scale-down"}
_NUMBER = re.compile(r"\+?([0-9]{1,30}(\.[0-9]{0,30})?|\.[0-9]{1,30})(e[-+]?[0-9]{1,2})?").fullmatch


def check_arguments(
    group: Group,
    kind: str,
    arities: Mapping[str, Collection[int]],
    objects: Collection[str],
    scope: Mapping[str, str] | None = None,
) -> tuple[str, ...]:
    """The arguments of a predicate, function or action, once each of its words is known."""
    if not group:
        raise group.error(f"expected {'an' if kind == 'action' else 'a'} {kind}, but found ()")
    name, *args = group.words()
    if name not in arities:
        raise group.error(f"unknown {kind} '{name}' in {group}{suggestion(name, arities)}")
    if len(args) not in arities[name]:
        wanted = " or ".join(map(str, sorted(arities[name])))
        raise group.error(
            f"wrong number of arguments in {group}: '{name}' takes {wanted}, not {len(args)}"
        )
    scope = scope or {}
    for index, arg in enumerate(args, 1):
        if arg not in objects and arg not in scope:
            what, known = ("variable", scope) if is_variable(arg) else ("object", objects)
            raise group.error(f"unknown {what} '{arg}' in {group}{suggestion(arg, known)}", index)
    return tuple(scope.get(arg, arg) for arg in args)


def cost_number(group: Group, index: int) -> Number:
    if not _NUMBER(word := group.word(index, "a number")):
        raise group.error(f"a cost must be a number, 0 or more, not '{word}' in {group}")
    number = Decimal(word)
    return int(number) if number == int(number) else number


class FormulaReader:
    """Reads one schema or goal. A scope maps each variable to a name that no other has there."""

    def __init__(self, declared: Declarations) -> None:
        self._declared = declared
        self._arities = {name: (len(kinds),) for name, kinds in declared.predicates.items()}
        self._arities["="] = (2,)
        self._functions = {name: (arity,) for name, arity in declared.functions.items()}
        self._taken: set[str] = set()

    def atom(self, group: Group, scope: Mapping[str, str], positive: bool = True) -> Literal:
        numeric = group.head in _NUMERIC and group.head not in self._arities
        if numeric or (group.head == "=" and _is_compound(group)):
            raise unsupported(group, "numeric conditions and effects")
        if group.head == "preference" and group.head not in self._arities:
            raise unsupported(group, "preferences")
        if group.head and group.head not in self._arities and _is_compound(group):
            raise misplaced(group)
        args = check_arguments(group, "predicate", self._arities, self._declared.objects, scope)
        return Literal(group.head, args, positive)

    def function(self, group: Group, scope: Mapping[str, str]) -> Literal:
        if group.head in ("+", "-", "*", "/"):
            raise unsupported(group, "numeric expressions")
        args = check_arguments(group, "function", self._functions, self._declared.objects, scope)
        return Literal(group.head, args)

    def condition(self, group: Group, scope: Mapping[str, str], positive: bool = True) -> Condition:
        """The condition, or its negation, with every `not` pushed down to an atom."""
        if not group:
            return Junction(positive, ())
        if group.head in ("and", "or"):
            parts = [self.condition(p, scope, positive) for p in group.groups(1, "a condition")]
            return Junction((group.head == "and") == positive, tuple(parts))
        if group.head == "not":
            return self.condition(_operands(group, 1)[0], scope, not positive)
        if group.head == "imply":
            premise, result = _operands(group, 2)
            parts = [self.condition(premise, scope, not positive)]
            return Junction(not positive, (*parts, self.condition(result, scope, positive)))
        if group.head in ("forall", "exists"):
            variables, inner = self._bound(group, scope)
            body = self.condition(_operands(group, 2)[1], inner, positive)
            universal = (group.head == "forall") == positive
            if isinstance(body, Quantified) and body.conjunctive == universal:
                return Quantified(universal, variables + body.variables, body.body)
            return Quantified(universal, variables, body)
        return self.atom(group, scope, positive)

    def effects(
        self,
        group: Group,
        scope: Mapping[str, str],
        condition: Condition = TRUE,
        variables: tuple[Variable, ...] = (),
    ) -> Iterator[Effect | Charge]:
        if not group or group.head == "and":
            for part in group.groups(1, "an effect"):
                yield from self.effects(part, scope, condition, variables)
        elif group.head == "forall":
            more, inner = self._bound(group, scope)
            yield from self.effects(_operands(group, 2)[1], inner, condition, variables + more)
        elif group.head == "when":
            premise, result = _operands(group, 2)
            both = Junction(True, (condition, self.condition(premise, scope)))
            yield from self.effects(result, scope, both, variables)
        elif group.head == "increase" and len(group) == 3 and is_total_cost(group[1]):
            yield Charge(self._amount(group, scope), condition, variables)
        elif group.head in ("oneof", "probabilistic", "or") and group.head not in self._arities:
            random = group.head == "probabilistic"
            raise unsupported(group, f"{'probabilistic' if random else 'nondeterministic'} effects")
        else:
            positive = group.head != "not"
            literal = self.atom(group if positive else _operands(group, 1)[0], scope, positive)
            if literal.predicate == "=":
                raise group.error(f"an effect cannot change equality: {group}")
            if literal.predicate in self._declared.derived:
                cause = f"an effect cannot change the derived predicate '{literal.predicate}'"
                raise group.error(f"{cause}: {group}")
            yield Effect(literal, condition, variables)

    def _amount(self, increase: Group, scope: Mapping[str, str]) -> Number | Literal:
        if not isinstance(amount := increase[2], Group):
            return cost_number(increase, 2)
        if is_total_cost(amount):
            raise unsupported(increase, "numeric expressions")
        return self.function(amount, scope)

    def _bound(
        self, group: Group, scope: Mapping[str, str]
    ) -> tuple[tuple[Variable, ...], dict[str, str]]:
        """A quantifier's variables, and the scope inside it."""
        declared, variables, inner = self._declared, [], dict(scope)
        self._taken.update(scope.values())
        for given, kinds in declared.variables(group.group(1, "variables")).items():
            name, copy = given, 1
            while name in self._taken:
                name = f"{given}-{(copy := copy + 1)}"
            self._taken.add(name)
            inner[given] = name
            kind = kinds[0] if len(kinds) == 1 and declared.is_tree else None
            variables.append(Variable(name, kind, tuple(declared.members(kinds))))
        return tuple(variables), inner


def is_total_cost(item: str | Group) -> bool:
    return item in ("total-cost", ["total-cost"])


def _is_compound(group: Group) -> bool:
    return any(isinstance(item, Group) for item in group)


def _operands(group: Group, count: int) -> list[Group]:
    if len(group) != count + 1:
        raise group.error(
            f"wrong number of operands in {group}: '{group.head}' takes {count}, not "
            f"{len(group) - 1}"
        )
    return list(group.groups(1, "something in parentheses"))
