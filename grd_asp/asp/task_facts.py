"""A task as ASP facts, both ways."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import clingo

from grd_asp.asp.facts import Facts, name_term
from grd_asp.asp.lexing import checked_code, error_at, without_comments
from grd_asp.asp.vocabulary import task
from grd_asp.model import ceilings
from grd_asp.model.errors import InputError, suggestion
from grd_asp.model.goal import Goal
from grd_asp.model.names import canonical, name_of
from grd_asp.model.problem import Action, Problem, fluents_of
from grd_asp.model.text import Text

_PARTS = {"pre": task.Pre, "pre_not": task.PreNot, "add": task.Add, "delete": task.Delete}
_READ = (task.Fluent, task.Init, task.IsAction, task.Cost, *_PARTS.values())
_READ_GOALS = (task.IsGoal, task.GoalTrue, task.GoalNot)


def action_terms(actions: Sequence[Action]) -> list[str]:
    """The term that stands for each action."""
    totals = Counter(action.name for action in actions)
    seen: Counter[str] = Counter()
    terms = []
    for action in actions:
        seen[action.name] += 1
        term = name_term(action.name)
        terms.append(f"variant({term},{seen[action.name]})" if totals[action.name] > 1 else term)
    return terms


def task_facts(actions: Sequence[Action], init: Iterable[str], goals: Mapping[int, Goal]) -> Facts:
    facts, init = Facts(), set(init)
    facts.comment("The initial state")
    facts.each(task.Init, init)
    facts.comment("The goals")
    for number, goal in goals.items():
        facts.add(task.IsGoal, number)
        facts.extend(task.GoalTrue, ((number, atom) for atom in goal.atoms))
        facts.extend(task.GoalNot, ((number, atom) for atom in goal.negated))
    wanted = {atom for goal in goals.values() for atom in (*goal.atoms, *goal.negated)}
    facts.each(task.Fluent, wanted - init - fluents_of(actions))
    facts.comment("The actions")
    for term, action in zip(action_terms(actions), actions, strict=True):
        if action.cost > ceilings.COST:
            raise InputError(f"{action.name} costs more than the limit of {ceilings.COST:,}")
        facts.add(task.IsAction, term)
        facts.add(task.Cost, term, action.cost)
        for part, predicate in _PARTS.items():
            facts.extend(predicate, ((term, atom) for atom in getattr(action, part)))
    return facts


def read_task(text: Text, *, goals_needed: bool = True) -> Problem:
    """Read task facts. They may be written with intervals, pools and plain rules."""
    rows = _Rows(text)
    names = {term: _name(text, _without_variant(term)) for (term,) in rows.of(task.IsAction)}
    parts: dict[clingo.Symbol, dict[str, Any]] = {term: defaultdict(list) for term in names}
    for predicate in (task.Cost, *_PARTS.values()):
        part = predicate.meta.name
        for term, value in rows.of(predicate):
            if term not in names:
                near = suggestion(str(term), map(str, names))
                raise rows.error(term, f"unknown action {term} in {part}({term},{value}){near}")
            if predicate is not task.Cost:
                parts[term][part].append(_name(text, value))
            elif value.type != clingo.SymbolType.Number or value.number < 0 or part in parts[term]:
                raise rows.error(term, f"{term} needs one cost, a whole number, 0 or more")
            else:
                parts[term][part] = value.number
    actions = [Action(name, **parts[term]) for term, name in names.items()]
    init = [_name(text, term) for (term,) in rows.of(task.Init)]
    known = fluents_of(actions).union(init, (_name(text, t) for (t,) in rows.of(task.Fluent)))

    goals: dict[clingo.Symbol, tuple[list[str], list[str]]] = defaultdict(lambda: ([], []))
    goals.update({number: ([], []) for (number,) in rows.of(task.IsGoal)})
    for side, predicate in enumerate((task.GoalTrue, task.GoalNot)):
        for number, term in rows.of(predicate):
            if (atom := _name(text, term)) not in known:
                raise rows.error(term, f"unknown fluent {atom} in a goal{suggestion(atom, known)}")
            goals[number][side].append(atom)
    for number in goals:
        if (
            number.type == clingo.SymbolType.Function
            and number.arguments
            and goals[number] == ([], [])
        ):
            raise rows.error(number, f"goal({number}) needs a number, as in goal(0,{number})")
    if goals_needed and not goals:
        raise InputError(f'{text.name}: no goals; expected facts such as goal(0,("at","a"))')
    return Problem(actions, init, [Goal(*goals[n]) for n in sorted(goals)] or [Goal()], text.name)


class _Rows:
    """The arguments of the facts in a file, by predicate."""

    def __init__(self, text: Text) -> None:
        self._text = text
        code = checked_code(text)
        if found := re.search(r"#\s*(script|include|program(?!\s+base\b))", code):
            raise error_at(text, code, found, f"#{found[1]} is not allowed: a problem file is data")
        self._rows: dict[tuple[str, int], list[tuple[clingo.Symbol, ...]]] = defaultdict(list)
        known = {(p.meta.name, p.meta.arity) for p in (*_READ, *_READ_GOALS)}
        helpers = set(re.findall(r"\w+", " ".join(re.findall(r":-?((?:[^.]|\.\.)*)", code))))
        helpers -= {name for name, _ in known}
        control = self._ground()  # its atoms last only as long as it does
        for atom in control.symbolic_atoms:
            symbol = atom.symbol
            key = symbol.name, len(symbol.arguments)
            if not atom.is_fact or symbol.negative:
                raise self.error(symbol.name, f"{symbol} is not a plain fact")
            if key not in known and symbol.name not in helpers:
                near = suggestion("{}/{}".format(*key), ("{}/{}".format(*k) for k in known))
                raise self.error(symbol.name, "unknown predicate {}/{}{}".format(*key, near))
            self._rows[key].append(tuple(symbol.arguments))

    def _ground(self) -> clingo.Control:
        messages: list[str] = []

        def hear(code: clingo.MessageCode, message: str) -> None:
            if code != clingo.MessageCode.AtomUndefined:
                messages.append(message)

        control = clingo.Control(logger=hear)
        try:
            # Without its comments, so that clingo reads nothing that was not checked.
            control.add("base", [], without_comments(self._text.content))
            control.ground([("base", [])])
        except RuntimeError as error:
            messages.append(str(error))
        if messages:
            found = re.match(r"(?s)<block>:(\d+):\S* \w+: (.*)", messages[0])
            line, cause = (int(found[1]), found[2]) if found else (1, messages[0])
            last = self._text.content.rstrip().count("\n") + 1
            raise self._text.error(min(line, last), " ".join(cause.partition("<block>")[0].split()))
        if control.is_conflicting:
            raise InputError(f"{self._text.name}: a constraint in the file is violated")
        return control

    def of(self, predicate: Any) -> list[tuple[clingo.Symbol, ...]]:
        return sorted(self._rows[predicate.meta.name, predicate.meta.arity])

    def error(self, term: object, cause: str) -> InputError:
        """An error at the first line that mentions `term`."""
        for number, line in enumerate(self._text.content.split("\n"), 1):
            if str(term) in line.replace(" ", "") and not line.lstrip().startswith("%"):
                return self._text.error(number, cause)
        return InputError(f"{self._text.name}: {cause}")


def _without_variant(term: clingo.Symbol) -> clingo.Symbol:
    is_variant = term.match("variant", 2) and term.arguments[1].type == clingo.SymbolType.Number
    return term.arguments[0] if is_variant else term


def _name(text: Text, term: clingo.Symbol) -> str:
    """A tuple of strings as a name. `at(c1)` is read as `("at","c1")`."""
    is_function = term.type == clingo.SymbolType.Function
    parts = [term.name] if is_function and term.name else []
    for part in term.arguments if is_function else [term]:
        parts.append(part.string if part.type == clingo.SymbolType.String else str(part))
    if not parts or not all(re.fullmatch(r"[^\s();]+", part) for part in parts):
        raise InputError(f"{text.name}: {term}: a name has no spaces, parentheses or semicolons")
    return canonical(name_of(parts))
