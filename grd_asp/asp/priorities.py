"""A user's objective comes before the blocks and the price, whatever priorities it is given."""

from collections.abc import Callable
from typing import NamedTuple

import clingo

RAISE, HIGHEST = 100, 1_000_000


class Top(NamedTuple):
    """The highest priority of some rules, once it is raised."""

    priority: int
    maximised: bool


def add_raised(control: clingo.Control, code: str, log: Callable[[str], None]) -> None:
    from clingo import ast

    def add(statement: ast.AST) -> None:
        if statement.ast_type == ast.ASTType.Minimize:
            more = ast.SymbolicTerm(statement.location, clingo.Number(RAISE))
            plus = ast.BinaryOperator.Plus
            priority = ast.BinaryOperation(statement.location, plus, statement.priority, more)
            statement = statement.update(priority=priority)
        builder.add(statement)

    with ast.ProgramBuilder(control) as builder:
        ast.parse_string(code, add, logger=lambda _, message: log(message))


def top_of(code: str) -> Top | None:
    """None if nothing is optimised, or if a priority is not a plain number from 0 to `HIGHEST`.

    Raises RuntimeError if the code has a syntax error.
    """
    from clingo import ast

    statements: list[ast.AST] = []
    ast.parse_string(code, statements.append, logger=lambda *_: None)
    signs: dict[int, list[bool]] = {}
    for statement in statements:
        if statement.ast_type == ast.ASTType.Minimize:
            if not (priority := str(statement.priority)).isdigit() or int(priority) > HIGHEST:
                return None
            signs.setdefault(int(priority), []).append(str(statement.weight).startswith("-"))
    return Top(max(signs) + RAISE, all(signs[max(signs)])) if signs else None
