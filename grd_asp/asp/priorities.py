"""The priorities at which a user's rules optimise."""

import math
from contextlib import suppress

from clingo import SymbolType, ast, parse_term

from grd_asp.asp.solver import with_absolute_includes
from grd_asp.model.text import Text


def priorities_of(text: Text) -> set[float]:
    """Included files count too. A priority that is not a plain number counts as infinite."""
    found: set[float] = set()

    def note(statement: ast.AST) -> None:
        if statement.ast_type == ast.ASTType.Minimize:
            found.add(_value(str(statement.priority)))

    with suppress(RuntimeError):  # grounding reports a syntax error, with its line
        ast.parse_string(with_absolute_includes(text), note, logger=lambda *_: None)
    return found


def _value(term: str) -> float:
    with suppress(RuntimeError):
        if (symbol := parse_term(term, logger=lambda *_: None)).type == SymbolType.Number:
            return symbol.number
    return math.inf
