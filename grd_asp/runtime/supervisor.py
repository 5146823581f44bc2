"""Limits on time and memory.

clingo cannot be stopped while it grounds, and neither it nor the other libraries can be held to an
amount of memory. So a job with limits runs in another process, and is watched from this one. So
does every job under `ulimit -v` or `-d`, since a library may abort when it is refused memory.
"""

import math
import sys
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from grd_asp.model.errors import GrdError, InputError
from grd_asp.model.results import Limit
from grd_asp.runtime import child, memory, process
from grd_asp.runtime.child import Job
from grd_asp.runtime.context import Report
from grd_asp.runtime.messages import Message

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


def run(job: Job, limits: Limits, progress: Progress | None = None) -> Outcome:
    """Run a job, in this process if neither the caller nor the system sets it a limit.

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

    earlier = sys.exception()
    try:
        if limits == Limits() and (child.running or not memory.capped()):
            outcome.value = job(hear)
        else:
            _watch(job, limits, hear, outcome)
    except KeyboardInterrupt:
        outcome.limit = "interrupt"
    except BaseException as error:
        if not memory.ran_out(error, earlier):
            raise
        outcome.limit = "memory"
    finally:
        for folder in scratch:
            import shutil

            shutil.rmtree(folder, ignore_errors=True)
    return outcome


class _Call(threading.Thread):
    """A function that the child asked for. The limits still hold while it runs."""

    def __init__(self, function: Callable[..., Any], arguments: tuple[Any, ...]) -> None:
        super().__init__(daemon=True)
        self._function, self._arguments = function, arguments
        self._value: Any = None
        self._failure: BaseException | None = None
        self.start()

    def run(self) -> None:
        try:
            self._value = self._function(*self._arguments)
        except BaseException as error:
            self._failure = error

    def answer(self, worker: process.Process) -> bool:
        """Wait a moment, and reply if the value has come."""
        self.join(_TICK)
        if self.is_alive():
            return False
        if self._failure:
            raise self._failure
        worker.reply(self._value)
        return True


def _watch(job: Job, limits: Limits, hear: Report, outcome: Outcome) -> None:
    try:
        worker = process.start(job)
    except BlockingIOError:  # the system has no room for another process
        raise MemoryError from None
    try:
        deadline = time.monotonic() + (limits.seconds or math.inf)
        next_look = 0.0
        call: _Call | None = None
        # A fork starts with its parent's memory. Only what a lean interpreter needs counts of that.
        copied = limits.megabytes and isinstance(worker, process.Forked)
        inherited = max(0, memory.resident_bytes(worker.pid) - 2**25) if copied else 0
        while True:
            if call and call.answer(worker):
                call = None
            heard: Message = worker.receive(0 if call else _TICK) or ("quiet", None)
            kind, message = heard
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
            if kind == "call":
                call = _Call(worker.functions[message[0]], message[1])
            hear(kind, message)
            if (now := time.monotonic()) > deadline:
                outcome.limit = "time"
                return
            if limits.megabytes and now > next_look:
                next_look = now + _TICK
                if memory.resident_bytes(worker.pid) - inherited > limits.megabytes * 2**20:
                    raise MemoryError
    finally:
        code = worker.kill()
    if memory.died_of_it(code):
        raise MemoryError
    raise GrdError(f"the solver's process ended unexpectedly with code {code}")
