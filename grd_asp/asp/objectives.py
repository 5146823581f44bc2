"""What a design encoding, with a user's rules, optimises.

An optimal answer set proves the least wcd, or the least price, only if that is what was minimised.
An objective that is not recognised here proves neither.
"""

import math
import os
import re
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple, TypeAlias

from clingo import SymbolType, ast, parse_term

from grd_asp.asp.solver import with_absolute_includes
from grd_asp.formats import shipped
from grd_asp.formats.text import read_text
from grd_asp.model.text import Text

_TARGET = "tolerated_wcd"


class _Term(NamedTuple):
    """One element of a `#minimize`, with its variables numbered in order."""

    weight: str
    rest: tuple[str, ...]
    body: tuple[str, ...]


_Levels: TypeAlias = list[set[_Term]]  # the highest priority first


def aims_of(design: Text | None, extra: Iterable[Text]) -> tuple[bool, bool]:
    """Whether the wcd comes first, and whether the whole objective is that of a shipped encoding.

    `design` is the user's encoding, if they have replaced it.
    """
    ours = [read_text(shipped.encodings()[name]) for name in ("design", "saturation")]
    ours.append(read_text(os.path.join(os.path.dirname(__file__), "first_objective.lp")))
    known = [levels for text in ours if (levels := _levels([text]))]
    if not (levels := _levels([design or ours[0], *extra])):
        return False, False
    directly = len(levels[0]) == 1 and all(t.body == (f"wcd({t.weight})",) for t in levels[0])
    return directly or any(levels[0] == other[0] for other in known), levels in known


def unread(texts: Iterable[Text], predicates: Iterable[str]) -> list[str]:
    """The predicates that no rule mentions."""
    with_bodies = ast.ASTType.Rule, ast.ASTType.Minimize
    rules = (s for s in _statements(texts) if s.ast_type in with_bodies)
    words = set(re.findall(r"\w+", " ".join(map(str, rules))))
    return [name for name in predicates if name not in words]


def _statements(texts: Iterable[Text]) -> list[ast.AST]:
    statements: list[ast.AST] = []
    for text in texts:
        with suppress(RuntimeError):  # grounding reports a syntax error, with its line
            ast.parse_string(
                with_absolute_includes(text), statements.append, logger=lambda *_: None
            )
    return statements


def _levels(texts: Iterable[Text]) -> _Levels | None:
    """None if the rules set a target. A priority that is no plain number counts as the highest."""
    levels: dict[float, set[_Term]] = defaultdict(set)
    for statement in _statements(texts):
        if statement.ast_type == ast.ASTType.Minimize:
            levels[_value(str(statement.priority))].add(_term(statement))
        elif statement.ast_type == ast.ASTType.Rule and _TARGET in str(statement.head):
            return None
    return [levels[priority] for priority in sorted(levels, reverse=True)]


def _term(statement: ast.AST) -> _Term:
    numbers: dict[str, int] = {}

    def spelt(part: ast.AST) -> str:
        def numbered(variable: re.Match[str]) -> str:
            return f"V{numbers.setdefault(variable[0], len(numbers))}"

        return re.sub(r"\b[A-Z]\w*", numbered, str(part))

    body = (literal for literal in statement.body if str(literal) != f"not {_TARGET}(_)")
    return _Term(spelt(statement.weight), (*map(spelt, statement.terms),), (*map(spelt, body),))


def _value(term: str) -> float:
    with suppress(RuntimeError):
        if (symbol := parse_term(term, logger=lambda *_: None)).type == SymbolType.Number:
            return symbol.number
    return math.inf
