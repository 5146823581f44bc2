"""Running tasks in local processes or on a Dask cluster. Rows come as they are finished."""

import logging
import threading
from collections.abc import Generator, Sequence
from concurrent.futures import FIRST_COMPLETED, CancelledError, ThreadPoolExecutor, wait
from contextlib import suppress
from importlib import import_module
from typing import Any

from grd_asp.batch.tasks import Done, Task
from grd_asp.model.errors import GrdError, InputError

_PAUSE = 0.1  # seconds; None is yielded this often while nothing finishes
_CONNECT_SECONDS = 10


def _warm_up() -> None:
    """Import the solver once, so that the process for each problem starts with it."""
    for module in (
        "formats.grounding",
        "measure.pair",
        "design.designer",
        "plans.symbolic",
        "plans.encoded",
    ):
        import_module(f"grd_asp.{module}")


def locally(tasks: Sequence[Task], jobs: int) -> Generator[Done | None, None, None]:
    """A thread for each job watches that job's process."""
    _warm_up()
    ending = threading.Event()

    def check(_: str | None) -> None:
        if ending.is_set():
            raise KeyboardInterrupt

    pool = ThreadPoolExecutor(jobs)
    try:
        pending = {pool.submit(task.run, check) for task in tasks}
        while pending:
            finished, pending = wait(pending, _PAUSE, FIRST_COMPLETED)
            yield from (future.result() for future in finished)
            yield None
    finally:
        ending.set()
        pool.shutdown(cancel_futures=True)


def _on_worker(task: Task) -> Done:
    from distributed import get_worker
    from distributed.worker import thread_state  # type: ignore[attr-defined]

    _warm_up()
    tasks, key = get_worker().state.tasks, thread_state.key

    def check(_: str | None) -> None:
        if key not in tasks or tasks[key].state == "cancelled":  # the batch was interrupted
            raise KeyboardInterrupt

    try:
        return task.run(check)
    except KeyboardInterrupt:
        return task.failed(GrdError("cancelled"))


def on_cluster(tasks: Sequence[Task], address: str) -> Generator[Done | None, None, None]:
    """Dask runs a task again if its worker dies. Only a few tasks are sent ahead of the workers."""
    try:
        import distributed
    except ImportError:
        raise InputError(
            "--scheduler needs Dask: install the [cluster] extra, with "
            "`pip install '.[cluster]'` in the checkout or `pip install distributed`"
        ) from None
    logging.getLogger("distributed").setLevel(logging.ERROR)
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS)
    except (OSError, ValueError, KeyError) as error:
        raise InputError(f"--scheduler {address}: cannot connect: {error}") from None
    waiting = list(reversed(tasks))
    running: dict[Any, Task] = {}
    with client:
        while waiting or running:
            if client.status != "running":
                raise GrdError(
                    f"--scheduler {address}: the connection was lost; run again to go on"
                )
            ahead = 2 * sum(client.nthreads().values()) + 2 if waiting else 0
            while waiting and len(running) < ahead:
                task = waiting.pop()
                try:
                    running[client.submit(_on_worker, task.portable(), pure=False)] = task
                except GrdError as error:
                    yield task.failed(error)
            with suppress(TimeoutError, CancelledError):
                distributed.wait(list(running), timeout=_PAUSE, return_when="FIRST_COMPLETED")
            for future in [future for future in running if future.done()]:
                if future.cancelled():
                    raise GrdError(
                        f"--scheduler {address}: the work was cancelled; run again to go on"
                    )
                task = running.pop(future)
                try:
                    done = future.result()
                except (
                    Exception
                ) as error:  # it killed worker after worker, or they lack the package
                    done = task.failed(error)
                yield done
            yield None
