"""Goals, from a line of `hyps.dat`, an option or a problem's own `(:goal ...)`."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from typing import NamedTuple

from grd_asp.model.errors import InputError, TooLargeError, with_flags
from grd_asp.model.goal import Formula, Goal, any_of, from_formula
from grd_asp.model.lifted import Condition, Junction, Lifted, Literal, is_variable, literals
from grd_asp.model.text import Text
from grd_asp.pddl.conditions import Case, Compiler, KnownAtoms
from grd_asp.pddl.declarations import Declarations
from grd_asp.pddl.formulas import FormulaReader
from grd_asp.pddl.reader import PLACEHOLDER, has_placeholder
from grd_asp.pddl.sexpr import Group, Item, parse

# A formula with more cases than this has derived atoms in their place. A plain list keeps them.
_MOST_ALTERNATIVES = 64
_QUANTIFIERS = ("exists", "forall")


class GoalReader(NamedTuple):
    """`lifted` tells which atoms are static. With `closing` off, an `exists` that stands around a
    goal is not expanded: its variables stay."""

    declared: Declarations
    lifted: Lifted | None = None
    closing: bool = True

    def lines(self, lines: Sequence[Text], template: Group | None = None) -> list[Goal]:
        """A goal for each line. With a placeholder in `template`, what is beside it joins each."""
        shared = list(_conjuncts(template, 1)) if template and has_placeholder(template) else []
        return [self._goal([*_conjuncts(_parsed(line), 0), *shared], line.where) for line in lines]

    def section(self, section: Group) -> Goal:
        return self._goal(list(_conjuncts(section, 1)), section.where)

    def _goal(self, parts: list[Group], where: str) -> Goal:
        free = {name for part in parts for name in _free_variables(part)}
        inner = list(_inside_exists(parts, set(free)))
        if free:
            goal = self._expanded(inner, where)
            return from_formula(goal, goal.text, (goal._formula or Formula())._replace(where=where))
        if inner == parts or any(_has(part, "=") for part in inner):  # '=' needs objects
            return self._expanded(parts, where)
        open_form = self._expanded(inner, where)
        if not self.closing:
            return open_form
        try:
            return self._expanded(parts, where, open_form)
        except TooLargeError as error:
            return from_formula(open_form, open_form.text, Formula(refusal=with_flags(error)))

    def _expanded(self, parts: list[Group], where: str, open_form: Goal | None = None) -> Goal:
        free = tuple(dict.fromkeys(name for part in parts for name in _free_variables(part)))
        if free and any(_has(part, "=") for part in parts):
            raise InputError(f"{where}: a goal with free variables cannot compare them with '='")
        reader, scope = FormulaReader(self.declared), dict(zip(free, free, strict=True))
        conditions = [reader.condition(part, scope) for part in parts]
        if Junction(False, ()) in conditions:
            raise InputError(
                f"{where}: the goal can never hold: it has an 'or' with no alternatives"
            )
        known_atoms, plain = KnownAtoms(None if free else self.lifted), KnownAtoms(None)
        plain.rules = known_atoms.rules

        def cases_of(part: Group, condition: Condition) -> list[Case]:
            # Static atoms are decided only where they choose among the cases of a quantifier.
            deciding = _has(part, *_QUANTIFIERS) and not _is_conjunction(condition)
            compiler = Compiler(known_atoms if deciding else plain, where, _MOST_ALTERNATIVES)
            return compiler.compile(condition, free)(free)

        whole = Compiler(known_atoms, where, _MOST_ALTERNATIVES)
        cases = whole.all_of(map(cases_of, parts, conditions))
        listed = sum(1 for condition in conditions for _ in literals(condition))
        if not cases or len(cases) > max(_MOST_ALTERNATIVES, listed):
            cases = [((known_atoms.named(cases, where), True),)]
        goal = any_of(map(_goal_of, cases))
        decided = any(_has(part, "=", *_QUANTIFIERS) for part in parts)
        if all(map(_is_conjunction, conditions)) or not (decided or known_atoms.rules):
            return goal
        text = _text_of(parts[0]) if len(parts) == 1 else f"(and {' '.join(map(_text_of, parts))})"
        return from_formula(goal, text, Formula(tuple(known_atoms.rules), open_form))


def _parsed(line: Text) -> Group:
    try:
        return parse(line)
    except InputError as error:
        if line.first_line and line.content.count("(") > line.content.count(")"):
            raise InputError(f"{with_flags(error)}; a goal must be all on one line") from None
        raise


def _goal_of(case: Case) -> Goal:
    return Goal([atom for atom, true in case if true], [atom for atom, true in case if not true])


def _is_conjunction(condition: Condition) -> bool:
    if isinstance(condition, Literal):
        return condition.predicate != "="
    if isinstance(condition, Junction):
        single = len(condition.parts) == 1
        return (condition.conjunctive or single) and all(map(_is_conjunction, condition.parts))
    return condition.conjunctive and _is_conjunction(condition.body)


def _conjuncts(group: Group, start: int) -> Iterator[Group]:
    for index in range(start, len(group)):
        if group[index] in (PLACEHOLDER, [PLACEHOLDER]) and start:
            continue
        part = group.group(index, "an atom in parentheses")
        if not part:
            raise part.error("expected an atom, but found ()")
        if part.head == "and":
            yield from _conjuncts(part, 1)
        elif has_placeholder(part) and part.head == "exists":
            yield from _conjuncts(part, 2)
        elif has_placeholder(part):
            raise part.error("<HYPOTHESIS> must be the whole goal or a part of an (and ...) in it")
        else:
            yield part


def _inside_exists(parts: Iterable[Group], taken: set[str]) -> Iterator[Group]:
    """The parts without an `exists` around them. A variable whose name is taken gets another."""
    for part in parts:
        if part.head != "exists":
            yield part
            continue
        opened = part
        for name in (w for w in part.group(1, "variables") if isinstance(w, str)):
            if is_variable(name) and name in taken:
                used = taken.union(_words(opened))
                fresh = next(new for n in count(2) if (new := f"{name}-{n}") not in used)
                opened = _renamed(opened, name, fresh)
        taken.update(_words(opened[1]))
        yield from _inside_exists(_conjuncts(opened, 2), taken)


def _renamed(group: Group, old: str, new: str) -> Group:
    twin = Group(group.text, group.line)
    twin.lines = group.lines
    for item in group:
        twin.append(_renamed(item, old, new) if isinstance(item, Group) else item)
    twin[:] = [new if item == old else item for item in twin]
    return twin


def _words(item: Item) -> Iterator[str]:
    yield from [item] if isinstance(item, str) else (w for inner in item for w in _words(inner))


def _has(item: Item, *heads: str) -> bool:
    return isinstance(item, Group) and (item.head in heads or any(_has(x, *heads) for x in item))


def _free_variables(item: Item, bound: Sequence[Item] = ()) -> Iterator[str]:
    if isinstance(item, str):
        yield from [item] if is_variable(item) and item not in bound else []
        return
    if item.head in _QUANTIFIERS:
        bound = [*bound, *item.group(1, "variables")]
    yield from (name for inner in item for name in _free_variables(inner, bound))


def _text_of(item: Item) -> str:
    return item if isinstance(item, str) else f"({' '.join(map(_text_of, item))})"
