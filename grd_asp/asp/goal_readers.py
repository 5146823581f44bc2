"""Refusing a user's encoding that would not see a goal's alternatives."""

from contextlib import suppress

from clingo import ast

from grd_asp.asp.solver import with_absolute_includes
from grd_asp.model.errors import UnsupportedError
from grd_asp.model.problem import Problem, goal_name
from grd_asp.model.text import Text
from grd_asp.runtime.context import Context

_PLAIN = {("goal", 2), ("goal_not", 2)}
_ALTERNATIVES = {("goal_alternative", 3), ("goal_alternative_not", 3)}


class _Predicates(ast.Transformer):
    def __init__(self) -> None:
        self.found: set[tuple[str, int]] = set()

    def visit_SymbolicAtom(self, atom: ast.AST) -> ast.AST:
        for term in (each.symbol for each in atom.unpool()):
            if term.ast_type == ast.ASTType.Function:
                self.found.add((term.name, len(term.arguments)))
        return atom


def _predicates(text: Text) -> set[tuple[str, int]] | None:
    """None if the text cannot be parsed, which the solver will report."""
    predicates = _Predicates()

    def visit(statement: ast.AST) -> None:
        predicates(statement)

    with suppress(RuntimeError):
        ast.parse_string(with_absolute_includes(text), visit, logger=lambda *_: None)
        return predicates.found
    return None


def refuse_blind_encodings(context: Context, problem: Problem) -> None:
    """Rules that read only `goal/2` would find that a goal with alternatives asks nothing."""
    number = next(n for n, goal in enumerate(problem.goals) if goal.alternatives)
    replaced = (text for name, text in context.encodings.items() if name != "wcd")
    for text in (*replaced, *context.extra):
        if (found := _predicates(text)) and found & _PLAIN and not found & _ALTERNATIVES:
            raise UnsupportedError(
                f"{text.name} does not support a goal with alternatives, such as goal "
                f"{goal_name(problem, number)}: it reads goal/2, but not goal_alternative/3"
            )
