"""`sweep_deviation` and `sweep_changes`."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import Unpack

from grd_asp.api import measuring
from grd_asp.api.designing import Request, job_for, prepared
from grd_asp.api.measuring import Options
from grd_asp.api.running import AnyProblem, check_keywords, problem_of, sendable, solve
from grd_asp.formats.settings import setting_of
from grd_asp.model.design_results import Point, Sweep
from grd_asp.model.errors import InputError, one_of, whole_number
from grd_asp.runtime.context import Context


def sweep_deviation(
    problem: AnyProblem, up_to: int = 4, *, method: str = "auto", **options: Unpack[Options]
) -> Sweep:
    """The wcd for each deviation from 0 to `up_to`. The other options are those of `wcd`."""
    check_keywords(options, Options)
    if options.get("deviation") is not None or options.get("plans") is not None:
        raise InputError("a sweep of the deviation takes neither --deviation nor --plans")
    work = partial(
        _by_deviation,
        whole_number(up_to, "--up-to"),
        one_of(method, measuring.METHODS, "method"),
        sendable(options),
    )
    return solve(problem, work, Sweep(status="limit", over="deviation"), options)


def sweep_changes(
    problem: AnyProblem,
    up_to: int | None = None,
    *,
    max_removals: int | None = None,
    max_sensors: int = 0,
    protect: str | Iterable[str] = (),
    method: str = "auto",
    **options: Unpack[Options],
) -> Sweep:
    """The least wcd for each number of changes, from 0 to `up_to` or until more would not help.

    The options are those of `reduce`. The method is "auto" or "asp".
    """
    check_keywords(options, Options)
    up_to = None if up_to is None else whole_number(up_to, "--up-to")
    request = Request(max_removals, max_sensors, protect)
    work = partial(
        _by_changes, request, one_of(method, ("auto", "asp"), "method"), up_to, sendable(options)
    )
    return solve(problem, work, Sweep(status="limit", over="changes"), options)


def _by_deviation(
    up_to: int, method: str, options: Options, problem: AnyProblem, context: Context
) -> Sweep:
    setting = setting_of(problem_of(problem, context), options)
    sweep = Sweep(status="limit", over="deviation")
    for deviation in range(up_to + 1):
        found = measuring.measured(
            context, setting.deviating(deviation), method, False, lambda _: None
        )
        assert found.wcd is not None
        points = (*sweep.points, Point(budget=deviation, wcd=found.wcd))
        context.offer(
            sweep := replace(sweep, goals=found.goals, warnings=found.warnings, points=points)
        )
    return replace(sweep, status="optimal")


def _by_changes(
    request: Request,
    method: str,
    up_to: int | None,
    options: Options,
    problem: AnyProblem,
    context: Context,
) -> Sweep:
    setting, allowance = prepared(request, options, problem, context)
    with context.phase("design"):
        from grd_asp.design import sweep

        job = job_for(context, setting, allowance, method, offering=False)
        return sweep.sweep_changes(job, up_to, context.offer)
