"""The options that describe the agent and the observer, checked and read into a `Setting`."""

from collections.abc import Iterable, Mapping, Sequence, Set
from typing import TYPE_CHECKING, TypeAlias, TypedDict

from grd_asp.model.costs import Given, Scale
from grd_asp.model.errors import InputError, with_flags
from grd_asp.model.goal import refuse_variables
from grd_asp.model.margins import Margin, as_given, margin_of
from grd_asp.model.problem import Problem, goal_number
from grd_asp.model.setting import Observer, Setting
from grd_asp.model.units import scaled

if TYPE_CHECKING:
    from grd_asp.formats.libraries import Plans
    from grd_asp.formats.observers import Hidden, Tokens

Deviation: TypeAlias = Given | str | Sequence[Given | str] | None


class ModelOptions(TypedDict, total=False):
    """deviation: the cost that an agent may spend above the optimum; one number, or one a goal.
        A percentage such as "10%" is that share of the goal's optimal cost.
    poi: the point of interest, a goal by its number or text. Only its agent deviates.
    hidden: a file of the actions that emit nothing, or a list of actions, patterns and files.
    tokens: a tokens file, a list of them, or a mapping from action to token or tokens; None is
        "nothing".
    plans: a file or folder of plans, or a list of those and of plans. They are then the only
        legal plans.
    """

    deviation: Deviation
    poi: int | str | None
    hidden: "Hidden | None"
    tokens: "Tokens | None"
    plans: "Plans | None"


def setting_of(problem: Problem, options: ModelOptions) -> Setting:
    for number, goal in enumerate(problem.goals):
        refuse_variables(goal, number)
    problem, given = scaled(problem), options.get("poi")
    try:
        poi = None if given is None else goal_number(problem, given)
    except InputError as error:
        raise InputError(f"--poi: {with_flags(error)}") from None
    deviations = _deviations(options.get("deviation"), poi, len(problem.goals), problem.scale)
    library, warnings = None, problem.warnings
    if (plans := options.get("plans")) is not None:
        if any(map(as_given, deviations)):
            raise InputError(
                "--deviation does not go with --plans: the library lists the legal plans"
            )
        from grd_asp.formats.libraries import read_library

        library, left_out = read_library(plans, problem)
        warnings += left_out
    observer, tokens, hidden = Observer({}), options.get("tokens"), options.get("hidden")
    if tokens is not None or hidden is not None:
        from grd_asp.formats.observers import read_observer

        observer = read_observer(problem, tokens, hidden)
    observer = observer.with_sensors(problem.sensors)
    return Setting(problem, deviations, poi, observer, library, warnings)


def _deviations(given: Deviation, poi: int | None, goals: int, scale: Scale) -> tuple[Margin, ...]:
    if isinstance(given, Mapping | Set):
        raise InputError(
            "--deviation takes one value, or a list with one value for each goal in their order"
        )
    listed = (
        list(given)
        if isinstance(given, Iterable) and not isinstance(given, str)
        else [given or 0] * goals
    )
    if len(listed) != goals:
        raise InputError(f"--deviation lists {len(listed)} values, but there are {goals} goals")
    budgets = [margin_of(value, "--deviation", scale) for value in listed]
    return tuple(budget if poi in (None, n) else 0 for n, budget in enumerate(budgets))
