"""The life of the process that runs a job.

It leads a new process group, so that Ctrl-C reaches only its parent and so that whatever it starts
dies with it. It also holds one end of a pipe, its lifeline, and kills the group when the parent's
end closes: nothing is left behind even if the parent is killed outright.
"""

import contextlib
import gc
import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable
from typing import IO, Any, NoReturn, TypeAlias

from grd_asp.model.errors import GrdError
from grd_asp.runtime import memory, messages
from grd_asp.runtime.context import Report

Job: TypeAlias = Callable[[Report], Any]

running = False  # whether this process is such a child


class _Parent:
    def __init__(self, lifeline: IO[bytes], output: IO[bytes]) -> None:
        self._lifeline, self._output = lifeline, output
        self._sending, self._asking = threading.Lock(), threading.Lock()
        self._replied, self._reply = threading.Semaphore(0), b""

    def send(self, kind: str, message: Any) -> None:
        data = pickle.dumps((kind, message), pickle.HIGHEST_PROTOCOL)
        with self._sending:
            messages.write(self._output, data)

    def call(self, number: int, *arguments: Any) -> Any:
        """Call a function that stayed behind."""
        with self._asking:
            self.send("call", (number, arguments))
            self._replied.acquire()
            return pickle.loads(self._reply)

    def follow(self) -> NoReturn:
        try:
            while reply := messages.read(self._lifeline):
                self._reply = reply
                self._replied.release()
        finally:
            if hasattr(os, "killpg"):
                os.killpg(os.getpid(), signal.SIGKILL)
            os._exit(1)


def live(job: Job | None, lifeline: int, output: int) -> NoReturn:
    """Run a job and end. With none given, it is the first thing to come down the lifeline."""
    global running
    try:
        running = True
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        if hasattr(os, "setsid"):
            with contextlib.suppress(PermissionError):  # it was started in a session of its own
                os.setsid()
        gc.set_threshold(200_000, 20, 100)  # searches make millions of objects, but few cycles
        with open(lifeline, "rb") as source, open(output, "wb") as sink:
            _run(job, source, _Parent(source, sink))
    finally:
        os._exit(0)


def _run(job: Job | None, lifeline: IO[bytes], parent: _Parent) -> NoReturn:
    earlier = sys.exception()
    try:
        if job is None:
            from grd_asp.runtime.parcel import unpack

            job = unpack(messages.read(lifeline) or b"", parent.call)
        memory.economise()
        threading.Thread(target=parent.follow, daemon=True).start()
        parent.send("done", job(parent.send))
    except BaseException as error:
        if memory.ran_out(error, earlier):
            parent.send("memory", None)
        elif isinstance(error, GrdError):
            parent.send("error", error)
        else:
            import traceback

            parent.send("crash", traceback.format_exc())
    finally:
        os._exit(0)


def main() -> NoReturn:
    """The start of a fresh interpreter, whose pipes are its standard input and output.

    They are moved out of the way. On Windows, a library such as NumPy hangs as it loads if another
    thread is reading standard input.
    """
    lifeline, output = os.dup(0), os.dup(1)
    with open(os.devnull, "r+b") as nothing:
        os.dup2(nothing.fileno(), 0)
        os.dup2(nothing.fileno(), 1)
    live(None, lifeline, output)
