"""Choosing the kind of process for a job.

The command line nearly always forks, so the other kinds, which are slow to import, are loaded on
demand.
"""

import os
import sys
import threading
from collections.abc import Iterable

from grd_asp.runtime.messages import Job
from grd_asp.runtime.process import Forked, Process


def start(job: Job) -> Process:
    """Fork if no other thread can hold a lock, or if there is no interpreter to start.

    On macOS, the system's own threads may always hold one.
    """
    alone = threading.current_thread() is threading.main_thread() and threading.active_count() == 1
    if hasattr(os, "fork"):
        if (alone and sys.platform != "darwin") or not _has_interpreter():
            return Forked(job)
        if sys.platform == "linux":
            from grd_asp.runtime.served import Served

            return Served(job)
    from grd_asp.runtime.spawned import Spawned

    return Spawned(job)


def warm_up(modules: Iterable[str]) -> None:
    """Have the fork server import these now, so that the time is not counted against a job."""
    if sys.platform == "linux" and _has_interpreter():
        from grd_asp.runtime.served import preload

        preload(modules)


def _has_interpreter() -> bool:
    """A program that embeds Python, or is frozen with it, has no interpreter to start."""
    name = os.path.basename(sys.executable or "").lower()
    return name.startswith(("python", "pypy")) and not hasattr(sys, "frozen")
