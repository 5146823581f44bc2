"""What every call has in common: reading its problem, and running its work within its limits."""

import os
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, TypeAlias, TypeVar

from grd_asp.api.run_options import RunOptions, context_of, sendable
from grd_asp.api.source import Source, read_problem
from grd_asp.formats.text import Path
from grd_asp.model.errors import InputError
from grd_asp.model.problem import Problem, altered, has_free_actions
from grd_asp.model.results.base import Interrupted, Result, Status
from grd_asp.model.results.goal_costs import unsolved_goals
from grd_asp.model.setting import Setting
from grd_asp.options.setting import ModelOptions, setting_of
from grd_asp.runtime import supervisor
from grd_asp.runtime.context import Context, Report
from grd_asp.runtime.notebook import notebook_progress

R = TypeVar("R", bound=Result)
T = TypeVar("T")
AnyProblem: TypeAlias = Problem | Path | Source


def problem_of(
    given: AnyProblem, context: Context | None = None, *, ground: bool = True
) -> Problem:
    context, by_name = context or Context(), isinstance(given, str | os.PathLike)

    def announce(problem: Problem) -> None:
        context.attach(goals=unsolved_goals(problem))

    if isinstance(given, Source | str | os.PathLike):
        context.progress("reading the problem")
        with context.phase("load"):
            source = given if isinstance(given, Source) else Source(given)
            announce(given := read_problem(source, ground=ground, on_goals=announce))
        if given.floor and by_name:  # for the result's picture; it is sent without its actions
            context.attach(_problem=altered(given, floor=given.floor))
    if is_foreign(given):
        raise InputError("give a problem of unified_planning to `load` first, with its goals")
    if not isinstance(given, Problem):
        raise InputError(
            f"expected a Problem, a path or an instance's name, not a {type(given).__name__}"
        )
    if context.encodings or context.extra:
        from grd_asp.asp.user_rules.missed_features import refuse_blind_encodings

        refuse_blind_encodings(context, given)
    context.attach(_free_actions=has_free_actions(given))
    return given


def setting_for(context: Context, given: AnyProblem, options: ModelOptions) -> Setting:
    """The setting of a job, whose results are then read in its units."""
    setting = setting_of(problem_of(given, context), options)
    context.scale = setting.scale
    return setting


def _job(work: Callable[[Context], T], options: RunOptions, report: Report) -> T:
    context = context_of(options, report)
    value = work(context)
    return context.finished(value) if isinstance(value, Result) else value


def _supervised(work: Callable[[Context], Any], options: RunOptions) -> supervisor.Outcome:
    limits = supervisor.Limits(options.get("time_limit"), options.get("memory_limit"))
    job = partial(_job, work, sendable(options))
    if progress := options.get("progress"):
        return supervisor.run(job, limits, progress)
    with notebook_progress() as progress:
        return supervisor.run(job, limits, progress)


def solve(
    problem: AnyProblem,
    work: Callable[[AnyProblem, Context], R],
    nothing_yet: R,
    options: RunOptions,
) -> R:
    """The result of `work` or, at a limit, the last that it offered."""
    outcome = _supervised(partial(work, problem), options)
    result: R = outcome.value or nothing_yet
    if isinstance(problem, Problem):
        outcome.attached["goals"] = unsolved_goals(problem)
        outcome.attached["_problem"] = problem if problem.floor else None
    outcome.attached["_library"] = options.get("plans") is not None
    goals = result.goals or outcome.attached.get("goals", ())  # every goal, solved or not
    result = replace(replace(result, **outcome.attached), goals=goals)
    if outcome.limit:
        status: Status = "mismatch" if result.status == "mismatch" else "limit"
        result = replace(result, status=status, limit=outcome.limit)
    if outcome.limit == "interrupt":
        raise Interrupted(result)
    return result


def obtain(work: Callable[[Context], T], options: RunOptions) -> T:
    """The value of `work`, which is all or nothing."""
    outcome = _supervised(work, options)
    if outcome.limit:
        raise supervisor.limit_error(outcome.limit)
    value: T = outcome.value
    return value


def is_foreign(given: object) -> bool:
    return any(kind.__module__.startswith("unified_planning.") for kind in type(given).__mro__)
