"""The keywords that say how a job is run, and the context that they give it."""

import os
import shlex
from collections.abc import Iterable, Mapping
from typing import Any, TypedDict, TypeVar, cast

from grd_asp.asp.lexing import check_rules, rules_text
from grd_asp.formats import shipped
from grd_asp.formats.text import Path
from grd_asp.model.errors import InputError, one_of, whole_number
from grd_asp.model.text import Text
from grd_asp.runtime import supervisor
from grd_asp.runtime.context import Context, Report, unheard

O = TypeVar("O", bound="LimitOptions")  # noqa: E741


REPLACEABLE = ("plans", "wcd", "design")


class LimitOptions(TypedDict, total=False):
    """time_limit, memory_limit: in seconds and MB. With either, the work runs in another process.
    progress: a function that is given a line of text now and then, and None while nothing is new.
    """

    time_limit: float | None
    memory_limit: float | None
    progress: supervisor.Progress | None


class RunOptions(LimitOptions, total=False):
    """jobs: the cores that the engines may use.
    encodings: files to use in place of the shipped "plans", "wcd" or "design".
    extra: rules to add to the design encoding: a file, the text itself, or several of those.
    clingo: options for clingo.
    stats: whether to record time by phase and the solver's counts.
    """

    jobs: int | None
    encodings: Mapping[str, Path | Text] | None
    extra: Path | Text | Iterable[Path | Text] | None
    clingo: str | Iterable[str] | None
    stats: bool


def check_keywords(options: Mapping[str, Any], known: type) -> None:
    for name in options:
        if name not in known.__annotations__:
            raise TypeError(f"unexpected keyword argument '{name}'")


def context_of(options: RunOptions, report: Report = unheard) -> Context:
    clingo = options.get("clingo") or ()
    if isinstance(clingo, str):
        try:
            clingo = shlex.split(clingo)
        except ValueError as error:
            raise InputError(f"--clingo: {error}") from None
    jobs = options.get("jobs")
    context = Context(
        report,
        jobs=min(2, cores()) if jobs is None else whole_number(jobs, "--jobs", 1),
        encodings={
            one_of(name.removesuffix(".lp"), REPLACEABLE, "encoding"): shipped.encoding_text(file)
            for name, file in (options.get("encodings") or {}).items()
        },
        extra=extra_texts(options.get("extra")),
        clingo=tuple(clingo),
        counting=options.get("stats", False),
    )
    for text in (*context.encodings.values(), *context.extra):
        check_rules(text)
    return context


def extra_texts(given: Path | Text | Iterable[Path | Text] | None) -> tuple[Text, ...]:
    given = given or ()
    several = [given] if isinstance(given, str | os.PathLike | Text) else list(given)
    names = [f"<extra {n}>" for n in range(1, len(several) + 1)] if several[1:] else ["<extra>"]
    return tuple(map(rules_text, several, names))


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def sendable(options: O) -> O:
    """The options that the work itself needs, which may be in another process."""
    return cast("O", {**options, "progress": None})
