"""A user's objective comes before the blocks and the price, whatever priorities it is given."""

from collections.abc import Callable

import clingo

RAISE = 100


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
