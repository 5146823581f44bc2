"""Running clingo on an encoding and its facts."""

import os
import re
import threading
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

import clingo

from grd_asp.asp.options import control_with, make_sound
from grd_asp.asp.priorities import add_raised
from grd_asp.asp.weights import Objective, WeightError, is_overflow
from grd_asp.formats import shipped
from grd_asp.formats.text import read_text
from grd_asp.model.errors import InputError, UnsupportedError
from grd_asp.model.text import Text
from grd_asp.runtime.context import Context

if TYPE_CHECKING:
    from clorm import Predicate

P = TypeVar("P", bound="Predicate")

_PLACE = re.compile(r"<(?:block|string)>:(\d+):[\d:-]+ (?:error: |info: |warning: )?")
_COUNTING = threading.Lock()


class Answer(NamedTuple):
    """The shown atoms of an answer set, and its cost at each priority."""

    symbols: Sequence[clingo.Symbol]
    cost: tuple[int, ...]
    priorities: tuple[int, ...]

    def arguments(self, name: str, arity: int) -> list[Sequence[clingo.Symbol]]:
        """The untyped way to `read`, which does without clorm."""
        return [symbol.arguments for symbol in self.symbols if symbol.match(name, arity)]

    def numbers(self, name: str) -> list[int]:
        """The values of a predicate whose one argument is a number."""
        shown = self.arguments(name, 1)
        return [value.number for (value,) in shown if value.type == clingo.SymbolType.Number]

    def read(self, predicate: type[P]) -> list[P]:
        meta: Any = predicate.meta
        found = (meta.unify(s) for s in self.symbols if s.match(meta.name, meta.arity))
        return [fact for fact in found if fact is not None]


class Outcome(NamedTuple):
    last: Answer | None
    complete: bool  # the search was exhausted: `last` is optimal, or there is no answer set


@dataclass
class _Listener:
    """clingo keeps it after the search. It must not lead back to the program, or that would stay
    in memory until the garbage collector next runs."""

    objective: Objective
    on_answer: Callable[[Answer], None] | None
    on_bound: Callable[[Sequence[int]], None] | None
    last: Answer | None = None
    failure: InputError | None = None  # clingo would turn it into a RuntimeError

    def model(self, model: clingo.Model) -> bool:
        cost = self.objective.cost(model)
        self.last = Answer(model.symbols(shown=True), cost, tuple(model.priority))
        try:
            if self.on_answer:
                self.on_answer(self.last)
        except InputError as error:
            self.failure = error
        return self.failure is None

    def bound(self, lower: Sequence[int]) -> None:
        if self.on_bound:
            self.on_bound(lower)


class Program:
    """A ground program: the encoding called `name`, or the user's in its place, with facts."""

    def __init__(
        self,
        context: Context,
        name: str,
        facts: object,
        options: Iterable[str] = (),
        extra: Iterable[Text] = (),
        outranking: Text | None = None,
    ) -> None:
        """The priorities of the rules of `outranking` are raised by `RAISE`."""
        self._context = context
        self.encoding = context.encodings.get(name) or read_text(shipped.encodings()[name])
        self._texts = [self.encoding, *extra, *filter(None, [outranking])]
        self._messages: list[str] = []
        self.control = control_with(options, context.clingo, self._messages.append)
        self._objective = Objective()
        if name in context.encodings or self._texts[1:]:  # the shipped costs that are read all fit
            self.control.register_observer(self._objective)
        try:
            # clingo calls all text "<block>", so each file is given line numbers of its own.
            skipped = 0
            for text in self._texts:
                code = "\n" * skipped + with_absolute_includes(text)
                if text is outranking:
                    add_raised(self.control, code, self._messages.append)
                else:
                    self.control.add("base", [], code)
                skipped += text.content.count("\n") + 1
            self.control.add("base", [], "\n" * skipped + str(facts))
            if context.scale.factor > 1 or any("cost_scale" in t.content for t in self._texts):
                self.control.add("base", [], f"cost_scale({context.scale.factor}).")
            self.control.ground([("base", [])])
        except RuntimeError as error:
            if is_overflow(error):
                raise WeightError.of(self._names, self._context.scale.advice) from None
            errors = [m for m in self._messages if "error" in m.partition("\n")[0]] or [str(error)]
            raise InputError(self._cite(errors[0])) from None
        for message in self._messages:
            context.warn(self._cite(message))
        for atom in self.control.symbolic_atoms.by_signature("unsupported", 1):
            if atom.is_fact:
                what = str(atom.symbol.arguments[0]).strip('"')
                raise UnsupportedError(f"{self.encoding.name} does not support {what}")

    @property
    def _names(self) -> str:
        return " with ".join(text.name for text in self._texts)

    def _cite(self, message: str) -> str:
        def place(found: re.Match[str]) -> str:
            line = int(found[1])
            for text in self._texts:
                if line <= (length := text.content.count("\n") + 1):
                    return f"{text.at(line)}: "
                line -= length
            return f"{self._texts[-1].at(length)}: "  # past the end: something was left open

        return " ".join(_PLACE.sub(place, message).split())

    def solve(
        self,
        *,
        on_answer: Callable[[Answer], None] | None = None,
        on_bound: Callable[[Sequence[int]], None] | None = None,
        assumptions: Sequence[int] = (),
        conflicts: int | None = None,
        stop: Callable[[], bool] = lambda: False,
    ) -> Outcome:
        """Search to the end, or until `conflicts` have passed or `stop` says so.

        `on_bound` hears each lower bound on the cost that is proven.
        """
        listener = _Listener(self._objective, on_answer, on_bound)
        self.configure(solve_limit=f"{conflicts or 'umax'},umax")
        make_sound(self.control)
        try:
            with self.control.solve(
                assumptions, listener.model, listener.bound, async_=True
            ) as handle:
                while not handle.wait(0.05):  # so that Ctrl-C is noticed
                    if stop():
                        handle.cancel()
                result = handle.get()
        except RuntimeError as error:
            if is_overflow(error):
                raise WeightError.of(self._names, self._context.scale.advice) from None
            raise
        finally:
            listener.on_answer = listener.on_bound = None
        if listener.failure:
            raise listener.failure
        self._count()
        return Outcome(listener.last, result.exhausted and not result.interrupted)

    def configure(self, **settings: str) -> None:
        for key, value in settings.items():
            setattr(self.control.configuration.solve, key, value)

    def _count(self) -> None:
        if not self._context.counting:
            return
        with _COUNTING, suppress(KeyError):
            counts, stats = self._context.counts, self.control.statistics
            counts["solver_calls"] += 1
            for key in ("atoms", "rules"):
                counts[f"ground_{key}"] += int(stats["problem"]["lpStep"][key])
            for key in ("choices", "conflicts"):
                counts[key] += int(stats["solving"]["solvers"][key])


def with_absolute_includes(text: Text) -> str:
    """An `#include` is relative to the file that has it, as under plain clingo."""
    folder = os.path.dirname(os.path.abspath(text.name))

    def absolute(found: re.Match[str]) -> str:
        return f"{found[1]}{clingo.String(os.path.join(folder, found[2]))}"

    return re.sub(r'(?m)^(\s*#include\s*)"([^"\\\n]*)"', absolute, text.content)
