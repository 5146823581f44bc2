"""Finding the best design, with one to show at every moment.

One thread proves the optimum, but finds few designs on the way. If it does not finish at once, a
second one improves designs. The work ends when a proven bound meets the best design.
"""

import atexit
import math
import threading
import time
from collections.abc import Callable
from functools import partial

from grd_asp.design import proofs
from grd_asp.design.bounds import Bounds
from grd_asp.design.encoded import CORE_GUIDED, DESCENDING, EncodedJob
from grd_asp.design.improver import Improver
from grd_asp.design.job import Job

_HEAD_START = 0.4  # seconds. Most proofs end sooner, and then NumPy and SciPy are never loaded.
_TIGHT = 5  # changes. With no more, plain descent ends sooner than core-guided search.
_GRACE = 0.1  # seconds for a thread to end once the work is over


def optimise(
    job: Job, bounds: Bounds, watch: Callable[[], None], most_changes: int | None = None
) -> None:
    """Bring the bounds together. `watch` is called now and then, in this thread.

    `most_changes` is a further budget, for one point of a sweep.
    """
    improver = Improver(job, bounds, most_changes)
    if job.shortcuts and job.is_large:
        job.context.progress("finding the least wcd")
        improver.open(watch)
        if bounds.settled:
            return
    job.context.progress("grounding the design")
    encoded = EncodedJob(job, most_changes)
    prove: Callable[[], object]
    budget = math.inf if job.allowance.hierarchy else encoded.budget
    if _TIGHT < budget < math.inf and job.suits_targets:
        prove = partial(proofs.Targets(encoded).settle, bounds)
    else:
        program = encoded.program(DESCENDING if budget <= _TIGHT else CORE_GUIDED)
        prove = partial(proofs.optimise, encoded, program, bounds)
    _race(bounds, watch, prove, partial(improver.run, encoded))


def _race(
    bounds: Bounds,
    watch: Callable[[], None],
    prove: Callable[[], object],
    improve: Callable[[], object],
) -> None:
    failures: list[BaseException] = []
    threads: list[threading.Thread] = []

    def start(work: Callable[[], object]) -> None:
        def guarded() -> None:
            try:
                work()
            except BaseException as error:
                failures.append(error)
                bounds.over.set()

        thread = threading.Thread(target=guarded, daemon=True)
        thread.start()
        threads.append(thread)

    try:
        start(prove)
        if not bounds.over.wait(_HEAD_START):
            start(improve)
        while not bounds.over.is_set():
            watch()
            bounds.over.wait(0.05)
    finally:
        bounds.over.set()
        _dismiss(threads)
    if failures and not bounds.settled:
        watch()
        raise failures[0]


def _dismiss(threads: list[threading.Thread]) -> None:
    """clingo cannot be stopped while it grounds, so a thread may be left to end by itself."""
    deadline = time.monotonic() + _GRACE
    for thread in threads:
        thread.join(max(0.0, deadline - time.monotonic()))
        if thread.is_alive():  # clingo's own state is torn down at exit, and must not be in use
            atexit.register(thread.join, 10)
