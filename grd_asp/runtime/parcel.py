"""A job, packed for a process that is not a copy of this one.

Data goes over as the plain types that it stands for. The caller's functions stay here and are
called from there, so they need not be importable, and they see the caller's state.
"""

import contextlib
import dataclasses
import io
import os
import pickle
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cache, partial
from typing import Any, Generic, ParamSpec, TypeAlias, TypeVar

from grd_asp.model.errors import InputError
from grd_asp.runtime.child import Job

A = ParamSpec("A")
T = TypeVar("T")
Functions: TypeAlias = list[Callable[..., Any]]

_KEPT = ("array", "collections", "numpy")  # their containers go over as they are
_BASES: tuple[Any, ...] = (int, float, tuple, set, frozenset)


class Hosted(Generic[A, T]):
    """A function of ours that needs this process, for its standard streams."""

    def __init__(self, function: Callable[A, T]) -> None:
        self.function = function

    def __call__(self, *arguments: A.args, **keywords: A.kwargs) -> T:
        return self.function(*arguments, **keywords)


@dataclasses.dataclass(frozen=True)
class _Callback:
    """A function of the caller's. It is asked only once for each value."""

    function: Callable[..., Any]


def _ours(thing: object) -> bool:
    return str(getattr(thing, "__module__", "")).partition(".")[0] == "grd_asp"


def _marked(value: Any) -> Any:
    """An argument of a job, with the caller's functions picked out."""
    if type(value) is dict:
        return {key: _marked(item) for key, item in value.items()}
    if callable(value) and not _ours(value.func if isinstance(value, partial) else value):
        return _Callback(value)
    return value


def _stand_in(number: int, remember: bool) -> Callable[..., Any]:
    raise NotImplementedError("`unpack` puts another function in the place of this one")


class _Packer(pickle.Pickler):
    def __init__(self, file: io.BytesIO, functions: Functions) -> None:
        super().__init__(file, pickle.HIGHEST_PROTOCOL)
        self._functions = functions

    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, Hosted | _Callback):
            self._functions.append(value.function)
            return _stand_in, (len(self._functions) - 1, isinstance(value, _Callback))
        if isinstance(value, partial):
            state = value.func, tuple(map(_marked, value.args)), _marked(value.keywords), None
            return partial, (value.func,), state
        if _ours(type(value)) or callable(value):
            return NotImplemented
        return _plain(value)


def _plain(value: Any) -> Any:
    """How to make what a value stands for, without its class."""
    for base in type(value).__mro__:
        if _ours(base):
            return object.__new__, (base,), value.__getstate__()
    library = type(value).__module__.partition(".")[0]
    if library in _KEPT and isinstance(getattr(value, "default_factory", dict), type):
        return NotImplemented
    if isinstance(value, str):
        return str, (str.__str__(value),)
    if isinstance(value, os.PathLike):
        from pathlib import Path

        return Path, (os.fspath(value),)
    if isinstance(value, Mapping):
        return dict, (), None, None, iter(value.items())
    if isinstance(value, Iterator):
        return iter, (list(value),)
    for kind in _BASES:
        if isinstance(value, kind):
            return kind, (kind(value),)
    if isinstance(value, Iterable):
        return list, (), None, iter(value)
    return NotImplemented


def packed(value: object, functions: Functions) -> bytes:
    """The functions that stay behind are added to `functions`."""
    file = io.BytesIO()
    try:
        _Packer(file, functions).dump(value)
    except (pickle.PicklingError, AttributeError, TypeError) as error:
        raise InputError(f"an argument cannot be sent to the solver's process: {error}") from None
    return file.getvalue()


@dataclasses.dataclass(frozen=True)
class _Surroundings:
    """What a copy of this process would have inherited, and may have changed since the last job."""

    folder: str | None
    environment: dict[str, str]
    scratch: str | None
    cores: set[int]
    limits: dict[int, tuple[int, int]]

    @classmethod
    def here(cls) -> "_Surroundings":
        folder, cores, limits = None, set[int](), {}
        with contextlib.suppress(OSError):  # it may have been deleted
            folder = os.getcwd()
        if sys.platform == "linux":
            import resource

            cores = os.sched_getaffinity(0)
            kinds = resource.RLIMIT_AS, resource.RLIMIT_DATA
            limits = {kind: resource.getrlimit(kind) for kind in kinds}
        scratch = getattr(sys.modules.get("tempfile"), "tempdir", None)
        return cls(folder, os.environ.copy(), scratch, cores, limits)

    def enter(self) -> None:
        if self.folder:
            os.chdir(self.folder)
        if os.environ != self.environment:
            os.environ.clear()
            os.environ.update(self.environment)
        if self.scratch:
            import tempfile

            tempfile.tempdir = self.scratch
        if sys.platform == "linux":
            import resource

            os.sched_setaffinity(0, self.cores)
            for kind, limit in self.limits.items():
                resource.setrlimit(kind, limit)


def pack(job: Job, functions: Functions) -> bytes:
    return packed((_Surroundings.here(), job), functions)


def unpack(parcel: bytes, call: Callable[..., Any]) -> Job:
    """`call` takes the number of a function that stayed behind, and then its arguments."""

    def stand_in(number: int, remember: bool) -> Callable[..., Any]:
        return cache(partial(call, number)) if remember else partial(call, number)

    class Unpacker(pickle.Unpickler):
        def find_class(self, module: str, name: str) -> Any:
            found = super().find_class(module, name)
            return stand_in if found is _stand_in else found

    surroundings, job = Unpacker(io.BytesIO(parcel)).load()
    surroundings.enter()
    return job  # type: ignore[no-any-return]
