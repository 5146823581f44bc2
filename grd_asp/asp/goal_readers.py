"""Refusing a user's encoding that would not see a goal's alternatives."""

from grd_asp.asp.syntax import mentioned
from grd_asp.model.errors import UnsupportedError
from grd_asp.model.problem import Problem, goal_name
from grd_asp.runtime.context import Context

_PLAIN = {("goal", 2), ("goal_not", 2)}
_ALTERNATIVES = {("goal_alternative", 3), ("goal_alternative_not", 3)}


def refuse_blind_encodings(context: Context, problem: Problem) -> None:
    """Rules that read only `goal/2` would find that a goal with alternatives asks nothing."""
    number = next((n for n, goal in enumerate(problem.goals) if goal.alternatives), None)
    if number is None:
        return
    replaced = (text for name, text in context.encodings.items() if name != "wcd")
    for text in filter(None, (*replaced, *context.extra, context.objective)):
        found = mentioned([text], (name for name, _ in _PLAIN | _ALTERNATIVES))
        if found & _PLAIN and not found & _ALTERNATIVES:
            raise UnsupportedError(
                f"{text.name} does not support a goal with alternatives, such as goal "
                f"{goal_name(problem, number)}: it reads goal/2, but not goal_alternative/3"
            )
