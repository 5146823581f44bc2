"""What a user's `--objective FILE` optimises."""

from grd_asp.asp.lexing import check_rules
from grd_asp.asp.priorities import HIGHEST, RAISE, Top, top_of
from grd_asp.asp.solver import with_absolute_includes
from grd_asp.model.errors import InputError
from grd_asp.model.text import Text


def top_of_objective(rules: Text) -> Top:
    check_rules(rules)
    try:
        top = top_of(with_absolute_includes(rules))
    except RuntimeError:  # grounding reports a syntax error, with its line
        return Top(RAISE, maximised=False)
    if top is None:
        raise InputError(
            f"{rules.name}: an objective needs a #minimize or a #maximize, and each priority must "
            f"be a plain number from 0 to {HIGHEST:,}; rules that optimise nothing go in --extra"
        )
    return top
