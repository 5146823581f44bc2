"""A job in a process of its own, which sends messages back and can be killed at any moment.

The process leads a new process group, so that Ctrl-C reaches only its parent and so that whatever
it starts dies with it. It also holds one end of a pipe, its lifeline, and kills the group when the
parent's end closes: nothing is left behind even if the parent is killed outright.
"""

import contextlib
import gc
import os
import pickle
import select
import signal
import struct
import sys
import threading
import time
import warnings
from collections.abc import Callable
from typing import IO, Any, NoReturn, TypeAlias

from grd_asp.model.errors import GrdError
from grd_asp.runtime.context import Report

Job: TypeAlias = Callable[[Report], Any]
Message: TypeAlias = tuple[str, Any]

_LENGTH = struct.Struct("!Q")
_FORKING = threading.Lock()  # a sibling must not inherit a pipe that is being set up


def serve(job: Job, lifeline: int, output: IO[bytes]) -> NoReturn:
    """The life of the child."""
    gc.set_threshold(200_000, 20, 100)  # searches make millions of objects, and hardly any cycles
    sending = threading.Lock()

    def send(kind: str, message: Any) -> None:
        data = pickle.dumps((kind, message), pickle.HIGHEST_PROTOCOL)
        with sending:
            output.write(_LENGTH.pack(len(data)) + data)
            output.flush()

    def follow_parent() -> None:
        os.read(lifeline, 1)
        if hasattr(os, "killpg"):
            os.killpg(os.getpid(), signal.SIGKILL)
        os._exit(1)

    try:
        threading.Thread(target=follow_parent, daemon=True).start()
        send("done", job(send))
    except MemoryError:
        send("memory", None)
    except GrdError as error:
        send("error", error)
    except BaseException:
        import traceback

        send("crash", traceback.format_exc())
    finally:
        os._exit(0)


class Forked:
    """A copy of this process. It needs no `__main__` guard, and the job need not be picklable."""

    def __init__(self, job: Job) -> None:
        self._pending = bytearray()
        with _FORKING, warnings.catch_warnings():
            # The child takes no lock that another thread may hold, and leaves by `os._exit`.
            warnings.simplefilter("ignore", DeprecationWarning)
            self._messages, output = os.pipe()
            lifeline, self._lifeline = os.pipe()
            self.pid = os.fork()
            if self.pid:
                os.close(output)
                os.close(lifeline)
        if not self.pid:
            signal.signal(signal.SIGINT, signal.SIG_IGN)
            signal.signal(signal.SIGTERM, signal.SIG_DFL)
            os.setsid()
            os.close(self._messages)
            os.close(self._lifeline)
            serve(job, lifeline, os.fdopen(output, "wb"))

    def receive(self, timeout: float) -> Message | None:
        """The next message, or None if none came in time. "died" comes last of all."""
        deadline = time.monotonic() + timeout
        poller = select.poll()
        poller.register(self._messages, select.POLLIN)
        while True:
            if len(self._pending) >= _LENGTH.size:
                end = _LENGTH.size + _LENGTH.unpack_from(self._pending)[0]
                if len(self._pending) >= end:
                    message: Message = pickle.loads(self._pending[_LENGTH.size : end])
                    del self._pending[:end]
                    return message
            if not poller.poll(max(0.0, deadline - time.monotonic()) * 1000):
                return None
            if not (data := os.read(self._messages, 2**20)):
                return "died", None
            self._pending += data

    def kill(self) -> int:
        """End the process and all that it started. Gives its exit code."""
        for send in (os.kill, os.killpg):  # it may not have made its group yet
            with contextlib.suppress(OSError):
                send(self.pid, signal.SIGKILL)
        os.close(self._messages)
        os.close(self._lifeline)
        try:
            return os.waitstatus_to_exitcode(os.waitpid(self.pid, 0)[1])
        except ChildProcessError:  # the host program reaps children itself
            return 0


class Spawned:
    """A fresh interpreter, for systems that cannot fork. The job is pickled."""

    def __init__(self, job: Job) -> None:
        import queue
        import subprocess

        start = "import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); "
        start += "from grd_asp.runtime.process import main; main()"
        self._process = subprocess.Popen(
            [sys.executable, "-c", start], stdin=subprocess.PIPE, stdout=subprocess.PIPE
        )
        self.pid = self._process.pid
        self._queue: queue.Queue[Message] = queue.Queue()
        assert self._process.stdin and self._process.stdout
        self._process.stdin.write(pickle.dumps(sys.path) + pickle.dumps(job))
        self._process.stdin.flush()
        self._reader = threading.Thread(target=self._read, args=[self._process.stdout], daemon=True)
        self._reader.start()

    def _read(self, stream: IO[bytes]) -> None:
        with contextlib.suppress(struct.error, EOFError, pickle.UnpicklingError):
            while True:
                (size,) = _LENGTH.unpack(stream.read(_LENGTH.size))
                self._queue.put(pickle.loads(stream.read(size)))
        self._queue.put(("died", None))

    def receive(self, timeout: float) -> Message | None:
        import queue

        with contextlib.suppress(queue.Empty):
            return self._queue.get(timeout=timeout)
        return None

    def kill(self) -> int:
        with contextlib.suppress(OSError):
            if hasattr(os, "killpg"):
                os.killpg(self.pid, signal.SIGKILL)
            else:
                import psutil

                with contextlib.suppress(psutil.Error):
                    for child in psutil.Process(self.pid).children(recursive=True):
                        child.kill()
        self._process.kill()
        self._reader.join()
        self._process.communicate()
        return self._process.returncode


def main() -> NoReturn:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if hasattr(os, "setsid"):
        os.setsid()
    output = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    serve(pickle.load(sys.stdin.buffer), 0, output)


def start(job: Job) -> Forked | Spawned:
    return Forked(job) if hasattr(os, "fork") else Spawned(job)


def resident_bytes(pid: int) -> int:
    """The memory in use by a process and by its descendants."""
    if sys.platform != "linux":
        import psutil

        with contextlib.suppress(psutil.Error):
            process = psutil.Process(pid)
            return sum(p.memory_info().rss for p in (process, *process.children(recursive=True)))
        return 0
    total = 0
    with contextlib.suppress(OSError):
        with open(f"/proc/{pid}/statm") as statm:
            total = int(statm.read().split()[1]) * os.sysconf("SC_PAGE_SIZE")
        for thread in os.listdir(f"/proc/{pid}/task"):
            with open(f"/proc/{pid}/task/{thread}/children") as children:
                total += sum(resident_bytes(int(child)) for child in children.read().split())
    return total
