"""Calling the API while progress is shown."""

import argparse
import math
from collections.abc import Callable
from typing import Any, TypeVar, cast

from grd_asp.api.run import obtain
from grd_asp.api.run_options import RunOptions
from grd_asp.cli import console
from grd_asp.cli.arguments import keywords
from grd_asp.model.results.base import Interrupted, Result
from grd_asp.runtime.context import Context

T = TypeVar("T")
R = TypeVar("R", bound=Result)


def with_progress(
    args: argparse.Namespace, call: Callable[..., T], *given: Any, **options: Any
) -> T:
    """A limit, even an infinite one, puts the work in another process, so Ctrl-C acts at once."""
    if options.get("time_limit") is None:
        options["time_limit"] = math.inf
    with console.progress(args) as progress:
        return call(*given, progress=progress, **options)


def best_result(args: argparse.Namespace, call: Callable[..., R], *given: Any, **options: Any) -> R:
    """The result, or after Ctrl-C the best so far."""
    try:
        return with_progress(args, call, *given, **options)
    except Interrupted as stop:
        return stop.result  # type: ignore[return-value]


def job_value(args: argparse.Namespace, work: Callable[[Context], T]) -> T:
    """The value of work that has no partial result."""

    def call(**options: Any) -> T:
        return obtain(work, cast("RunOptions", options))

    return with_progress(args, call, **keywords(args))
