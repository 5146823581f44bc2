"""Goals, from a line of `hyps.dat`, an option or a problem's own `(:goal ...)`."""

from collections.abc import Iterator, Sequence

from grd_asp.formats.declarations import Declarations
from grd_asp.formats.formulas import FormulaReader, outside_strips
from grd_asp.formats.pddl import PLACEHOLDER, has_placeholder
from grd_asp.formats.sexpr import Group, parse
from grd_asp.model.lifted import Literal, conjuncts, is_variable
from grd_asp.model.problem import Goal
from grd_asp.model.text import Text


def read_goals(
    lines: Sequence[Text], declared: Declarations, template: Group | None = None
) -> list[Goal]:
    """A goal for each line. With a placeholder in `template`, the atoms beside it join each."""
    reader = FormulaReader(declared)
    shared = list(_literals(template, 1, reader)) if template and has_placeholder(template) else []
    return [_goal([*_literals(parse(line), 0, reader), *shared]) for line in lines]


def own_goal(section: Group, declared: Declarations) -> Goal:
    return _goal(list(_literals(section, 1, FormulaReader(declared))))


def _goal(found: list[Literal]) -> Goal:
    return Goal([x.atom for x in found if x.positive], [x.atom for x in found if not x.positive])


def _literals(group: Group, start: int, reader: FormulaReader) -> Iterator[Literal]:
    """The literals of a conjunction. Variables stay, whether or not `exists` declares them."""
    for index in range(start, len(group)):
        if group[index] in (PLACEHOLDER, [PLACEHOLDER]) and start:
            continue
        part = group.group(index, "an atom in parentheses")
        if not part:
            raise part.error("expected an atom, but found ()")
        if part.head in ("and", "exists"):
            yield from _literals(part, 1 if part.head == "and" else 2, reader)
            continue
        if has_placeholder(part):
            raise part.error("<HYPOTHESIS> must stand directly in the goal or in an (and ...)")
        scope = {variable: variable for variable in _variables(part)}
        for conjunct in conjuncts(reader.condition(part, scope)):
            if not isinstance(conjunct, Literal):
                raise outside_strips(part, "disjunctive goals")
            if conjunct.predicate == "=":
                raise outside_strips(part, "goals about equality")
            yield conjunct


def _variables(group: Group) -> Iterator[str]:
    for item in group:
        if isinstance(item, Group):
            yield from _variables(item)
        elif is_variable(item):
            yield item
