"""Limits on time and memory.

clingo cannot be stopped while it grounds, and neither it nor the other libraries can be held to an
amount of memory. So a job with limits runs in another process, and is watched from this one.
"""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from grd_asp.model.errors import GrdError, InputError
from grd_asp.model.results import Limit
from grd_asp.runtime import process
from grd_asp.runtime.context import Report

Progress: TypeAlias = Callable[[str | None], None]

_TICK = 0.02


@dataclass(frozen=True, slots=True)
class Limits:
    seconds: float | None = None
    megabytes: float | None = None

    def __post_init__(self) -> None:
        for option, value in (("--time-limit", self.seconds), ("--memory-limit", self.megabytes)):
            if value is not None and not (isinstance(value, int | float) and value > 0):
                raise InputError(f"{option} must be a number above 0, not {value!r}")


@dataclass(slots=True)
class Outcome:
    """`value` is the job's result or, if `limit` stopped it, the last partial one, if any."""

    value: Any = None
    limit: Limit | None = None
    attached: dict[str, Any] = field(default_factory=dict)


def run(job: process.Job, limits: Limits, progress: Progress | None = None) -> Outcome:
    """Run a job, in this process if it has no limits.

    `progress` hears each message, and None whenever there was none for a moment. It may raise
    `KeyboardInterrupt` to stop the job.
    """
    outcome = Outcome()
    scratch: list[str] = []

    def hear(kind: str, message: Any) -> None:
        if kind == "partial":
            outcome.value = message
        elif kind == "attach":
            outcome.attached |= message
        elif kind == "scratch":
            scratch.append(message)
        elif kind in ("progress", "quiet") and progress:
            progress(message)

    try:
        if limits == Limits():
            outcome.value = job(hear)
        else:
            _watch(job, limits, hear, outcome)
    except KeyboardInterrupt:
        outcome.limit = "interrupt"
    except MemoryError:
        outcome.limit = "memory"
    finally:
        for folder in scratch:
            import shutil

            shutil.rmtree(folder, ignore_errors=True)
    return outcome


def _watch(job: process.Job, limits: Limits, hear: Report, outcome: Outcome) -> None:
    deadline = time.monotonic() + (limits.seconds or math.inf)
    next_look = 0.0
    child = process.start(job)
    # A fork starts with its parent's memory. Only what a lean interpreter needs counts of that.
    inherited = max(0, process.resident_bytes(child.pid) - 2**25) if limits.megabytes else 0
    try:
        while True:
            kind, message = child.receive(_TICK) or ("quiet", None)
            if kind == "done":
                outcome.value = message
                return
            if isinstance(message, GrdError):
                raise message
            if kind == "crash":
                raise RuntimeError(f"the solver failed:\n{message}")
            if kind == "memory":
                raise MemoryError
            if kind == "died":
                break
            hear(kind, message)
            if (now := time.monotonic()) > deadline:
                outcome.limit = "time"
                return
            if limits.megabytes and now > next_look:
                next_look = now + _TICK
                if process.resident_bytes(child.pid) - inherited > limits.megabytes * 2**20:
                    raise MemoryError
    finally:
        code = child.kill()
    if code == -9:  # what the system does to a process when memory runs out
        raise MemoryError
    raise GrdError(f"the solver's process ended unexpectedly with code {code}")
