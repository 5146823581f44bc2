"""A goal: a conjunction of literals, or several of which any one will do."""

import copy
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from grd_asp.model.derived import Rule
from grd_asp.model.errors import InputError
from grd_asp.model.names import canonical, canonical_set

_put = object.__setattr__
_LITERAL = re.compile(r"\(\s*not\s*(\([^()]*\))\s*\)|(\([^()]*\))", re.IGNORECASE)
_OR = re.compile(r"\s*\(\s*or\s*(\(.*\))[\s,]*\)\s*", re.IGNORECASE | re.DOTALL).fullmatch


class Formula(NamedTuple):
    """What is kept of a formula, beside its cases."""

    rules: tuple[Rule, ...] = ()  # of the atoms that stand for its longer parts
    open_form: "Goal | None" = None
    refusal: str | None = None  # why it has only its open form
    where: str = ""  # its file and line, if it has free variables


@dataclass(frozen=True, slots=True, init=False)
class Goal:
    """Atoms that must be true, and atoms that must be false.

    A goal with `alternatives` holds if any of them does. Its own literals are those they all share.
    """

    atoms: tuple[str, ...]
    negated: tuple[str, ...]
    text: str = field(compare=False)
    alternatives: tuple["Goal", ...] = field(repr=False)
    letter: str | None = field(compare=False, repr=False)  # on a floor plan
    _formula: Formula | None = field(compare=False, repr=False)

    def __init__(self, atoms: Iterable[str] = (), negated: Iterable[str] = ()) -> None:
        atoms = [atoms] if isinstance(atoms, str) else list(atoms)
        _put(self, "atoms", canonical_set(atoms))
        _put(self, "negated", canonical_set(negated))
        parts = [*dict.fromkeys(map(canonical, atoms)), *(f"(not {a})" for a in self.negated)]
        _put(self, "text", parts[0] if len(parts) == 1 else f"({' '.join(['and', *parts])})")
        _put(self, "alternatives", ())
        _put(self, "letter", None)
        _put(self, "_formula", None)

    def holds(self, state: frozenset[str]) -> bool:
        if self.alternatives:
            return any(case.holds(state) for case in self.alternatives)
        return state.issuperset(self.atoms) and state.isdisjoint(self.negated)

    @property
    def cases(self) -> tuple["Goal", ...]:
        """The conjunctions of which one must hold."""
        return self.alternatives or (self,)

    @property
    def literals(self) -> tuple[str, ...]:
        return (*self.atoms, *(f"(not {atom})" for atom in self.negated))

    @property
    def fluents(self) -> set[str]:
        """Every atom that it mentions."""
        return {atom for case in self.cases for atom in (*case.atoms, *case.negated)}

    @property
    def has_variables(self) -> bool:
        return any(" ?" in atom for atom in self.fluents)

    def __str__(self) -> str:
        return self.text


def any_of(goals: Iterable[Goal]) -> Goal:
    """The goal that holds if any of these does. A case that asks more than another is left out."""
    cases = {frozenset(case.literals): case for goal in goals for case in goal.cases}
    if not cases:
        raise InputError("a goal needs at least one alternative")
    least: list[frozenset[str]] = []
    for _, alike in groupby(sorted(cases, key=len), len):
        least += [case for case in alike if not any(map(case.issuperset, least))]
    kept = sorted((cases[case] for case in least), key=lambda case: (case.atoms, case.negated))
    if len(kept) == 1:
        return kept[0]
    goal = Goal(_shared([c.atoms for c in kept]), _shared([c.negated for c in kept]))
    _put(goal, "alternatives", tuple(kept))
    _put(goal, "text", f"(or {' '.join(case.text for case in kept)})")
    return goal


def _shared(lists: Sequence[tuple[str, ...]]) -> list[str]:
    return sorted(set(lists[0]).intersection(*lists[1:]))


def lettered(goal: Goal, letter: str | None) -> Goal:
    twin = copy.copy(goal)
    _put(twin, "letter", letter)
    return twin


def needing(case: Goal, atoms: Sequence[str]) -> Goal:
    """A conjunction with more atoms, which are taken as they are."""
    twin = copy.copy(case)
    _put(twin, "atoms", (*case.atoms, *atoms))
    return twin


def from_formula(goal: Goal, text: str, formula: Formula) -> Goal:
    """The goal, shown as the formula whose cases it has."""
    twin = copy.copy(goal)
    _put(twin, "text", text)
    _put(twin, "_formula", formula)
    return twin


def rules_for(goals: Iterable[Goal]) -> list[Rule]:
    return list(dict.fromkeys(r for goal in goals if goal._formula for r in goal._formula.rules))


def opened(goal: Goal) -> Goal:
    """The goal with variables in place of an `exists`, for reasoning without grounding."""
    return (goal._formula and goal._formula.open_form) or goal


def refuse_variables(goal: Goal, number: int) -> None:
    if goal._formula and goal._formula.refusal:
        raise InputError(goal._formula.refusal)
    if goal.has_variables:
        where = f"{goal._formula.where}: " if goal._formula and goal._formula.where else ""
        raise InputError(
            f"{where}goal {number}, {goal}, has variables, which only recognition by --method "
            "consistency supports. If the goal is to hold for some objects, write "
            "(exists (?x - type) ...) around it"
        )


def ground_text(goal: Goal) -> str:
    """The goal's cases as a formula."""
    if goal.alternatives:
        return f"(or {' '.join(case.text for case in goal.alternatives)})"
    return Goal(goal.atoms, goal.negated).text if goal._formula else goal.text


def as_goal(goal: Goal | Iterable[str]) -> Goal:
    """A goal from its text, or from a list of literals."""
    if isinstance(goal, Goal):
        return goal
    texts = [goal] if isinstance(goal, str) else list(goal)
    if len(texts) == 1 and isinstance(texts[0], str) and (either := _OR(texts[0])):
        return any_of(map(as_goal, _operands(either[1])))
    found: list[tuple[str, str]] = []
    for text in texts:
        rest = _LITERAL.sub("", text) if isinstance(text, str) else "?"
        if rest != text and re.fullmatch(r"[\s,]*(\(\s*and[\s,]*\)\s*)?", rest, re.IGNORECASE):
            found += _LITERAL.findall(text)
        else:
            found.append(("", canonical(text)))
    true = [atom for _, atom in found if atom and canonical(atom) != "(and)"]
    return Goal(true, [atom for atom, _ in found if atom])


def _operands(text: str) -> list[str]:
    """The text, cut after each outermost pair of parentheses."""
    parts, depth, start = [], 0, 0
    for found in re.finditer(r"[()]", text):
        depth += 1 if found[0] == "(" else -1
        if not depth:
            parts.append(text[start : found.end()].lstrip(", \t\n"))
            start = found.end()
    if depth:
        raise InputError(f"the parentheses do not match in the goal (or {text})")
    return parts
