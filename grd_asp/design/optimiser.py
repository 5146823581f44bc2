"""Optimising `design.lp`, with a design to show at every moment.

Core-guided search proves the optimum, but finds few designs on the way. If it does not finish at
once, a second solver improves the best design so far by large neighbourhood search: it keeps most
of the changes and optimises the rest. The work ends when the proven bound meets that design.
"""

import itertools
import math
import random
import threading
import time
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from grd_asp.asp.facts import name_in
from grd_asp.asp.solver import Answer, Program
from grd_asp.runtime.context import Context

_PROVING = ("--opt-strategy=usc", "--opt-usc-shrink=min")
_SPARING = (  # makes no change that it can do without
    "--opt-strategy=bb",
    "--heuristic=Domain",
    "--dom-mod=false,opt",
    "--forget-on-step=varScores,signs,lemmas",
)
_DESCENDING = ("--opt-strategy=bb",)
_HEAD_START = 0.5  # seconds. Most proofs end sooner, and then the answer is the same on every run.
_PRESETS = ("trendy", "tweety", "jumpy", "crafty")
_PATIENCE = 3.0  # seconds without a better design
_CONFLICTS = 300  # for one neighbourhood


class Standing(NamedTuple):
    best: Answer | None
    lower: tuple[int, ...]  # proven bounds on the cost at the highest priorities
    settled: bool  # `best` is optimal, or there is no answer set


class Optimiser:
    def __init__(self, context: Context, facts: str) -> None:
        self._context, self._facts = context, facts
        self._prover = self._program(_PROVING)
        self._standing = Standing(None, (), False)
        self._lock, self._stop = threading.Lock(), threading.Event()
        self._start_from: Sequence[str] = ()
        self._failure: BaseException | None = None

    def _program(self, options: Sequence[str]) -> Program:
        return Program(self._context, "design", self._facts, options, self._context.extra)

    def run(self, watch: Callable[[Standing], bool], start: Sequence[str] = ()) -> Standing:
        """Optimise. `watch` hears of progress, and ends the work early by returning True.

        `start` has the removals of a design from which to begin improving.
        """
        self._start_from = start
        threads = [self._start(self._lead)]
        heard = self._standing
        try:
            pause = _HEAD_START
            while not self._stop.wait(pause):
                pause = 0.1
                if len(threads) == 1:
                    threads.append(self._start(self._assist))
                if self._standing is not heard and watch(heard := self._standing):
                    break
        finally:
            self._stop.set()
            for thread in threads:
                thread.join()
        if self._failure:
            raise self._failure
        return self._standing

    def enumerate(self, best: Answer, hear: Callable[[Answer], None]) -> None:
        """Every answer that is as good as `best`, each set of shown atoms once."""
        program = self._program(_PROVING)
        program.configure(opt_mode="optN", models="0", project="show")
        seen = set()

        def note(answer: Answer) -> None:
            if answer.cost == best.cost and (shown := frozenset(answer.symbols)) not in seen:
                seen.add(shown)
                hear(answer)

        program.solve(on_answer=note)

    def _start(self, work: Callable[[], None]) -> threading.Thread:
        def guarded() -> None:
            try:
                work()
            except BaseException as error:
                self._failure = error
            self._stop.set()

        thread = threading.Thread(target=guarded, daemon=True)
        thread.start()
        return thread

    def _note(self, answer: Answer | None = None, lower: Sequence[int] = ()) -> None:
        with self._lock:
            best, known, settled = self._standing
            if answer and (best is None or answer.cost < best.cost):
                best = answer
            known = max(known, tuple(lower))
            if not settled and (best, known) != self._standing[:2]:
                self._standing = Standing(best, known, best is not None and known >= best.cost)
            if self._standing.settled:
                self._stop.set()

    def _settle(self, answer: Answer | None) -> None:
        with self._lock:
            self._standing = Standing(answer, answer.cost if answer else (), True)
        self._stop.set()

    def _lead(self) -> None:
        self._prove(self._prover)

    def _prove(self, program: Program, seconds: float = math.inf) -> None:
        """Optimise the whole program, until it has gone `seconds` without an answer."""
        deadline, answered = time.monotonic() + seconds, False

        def note(answer: Answer) -> None:
            nonlocal deadline, answered
            deadline, answered = time.monotonic() + seconds, True
            self._note(answer)

        # A bound takes its higher priorities from this solver's last answer. Before there is one,
        # it cannot be told which priority the bound is for.
        answer, complete = program.solve(
            on_answer=note,
            on_bound=lambda lower: self._note(lower=lower if answered else ()),
            stop=lambda: self._stop.is_set() or time.monotonic() > deadline,
        )
        if complete:
            self._settle(answer)

    def _assist(self) -> None:
        """Try one way after another, each until it stalls, and round after round for longer.

        No one way is best: the time to a design or a proof varies tenfold with settings and seed.
        """
        for turn in itertools.count():
            seconds, generator = _PATIENCE * 1.2**turn, random.Random(turn)
            best, lower, _ = self._standing
            # While the wcd is open, as under a tight budget, plain descent does best.
            descend = not self._start_from and not (best and lower[:1] == best.cost[:1])
            varied = f"--configuration={_PRESETS[turn % len(_PRESETS)]}", "--rand-freq=0.001"
            ways: tuple[tuple[Sequence[str], Callable[[Program, float], None]], ...] = (
                *([(_DESCENDING, self._prove)] if descend else []),
                (_SPARING, partial(self._improve, generator, 0, turn % 2 == 0)),
                (_PROVING, partial(self._improve, generator, 1, True)),
                ((*_PROVING, *varied), self._prove),
            )
            for options, work in ways:
                if self._stop.is_set():
                    return
                work(self._program([*options, f"--seed={turn}"]), seconds)

    def _begin(self, program: Program) -> None:
        """Let the encoding take up the design that was given to start from."""
        start, self._start_from = set(self._start_from), ()
        removals = program.control.symbolic_atoms.by_signature("removed", 1)
        fixed = [
            a.literal * (1 if name_in(a.symbol.arguments[0]) in start else -1) for a in removals
        ]
        program.solve(
            on_answer=self._note, assumptions=fixed, conflicts=_CONFLICTS, stop=self._stop.is_set
        )

    def _improve(
        self,
        generator: random.Random,
        slack: int,
        from_best: bool,
        program: Program,
        seconds: float,
    ) -> None:
        """Walk among designs that cost at most `slack` more than the best of this walk."""
        rounds = int(bool(slack or self._start_from))
        if self._start_from:
            self._begin(program)
        current = self._standing.best if from_best else None
        least = current.cost if current else ()
        size, conflicts, deadline = 3.0, 0, time.monotonic() + seconds
        while not self._stop.is_set() and time.monotonic() < deadline:
            assumptions: list[int] = []
            if current and least:
                bound = *least[:-1], least[-1] + slack
                program.configure(opt_mode=",".join(["opt", *map(str, bound)]))
                if rounds % 100:  # a round now and then is free to change everything
                    assumptions = _neighbourhood(program, current, round(size), generator)
            conflicts += 0 if assumptions else 3 * _CONFLICTS
            answer, complete = program.solve(
                on_answer=self._note,
                assumptions=assumptions,
                conflicts=_CONFLICTS if assumptions else conflicts,
                stop=self._stop.is_set,
            )
            if complete and not assumptions and (answer or not current):
                self._settle(answer)
            if answer and (current is None or answer.cost < least):
                least, deadline = answer.cost, time.monotonic() + seconds
            current, rounds = answer or current, rounds + 1
            size = min(size * 1.1, 1000) if complete else max(3.0, size / 1.1)


def _neighbourhood(
    program: Program, design: Answer, size: int, generator: random.Random
) -> list[int]:
    """Literals that keep all but `size` of a design's changes, and undo one of those."""
    atoms = (program.control.symbolic_atoms[s] for s in sorted(design.symbols) if s.name != "wcd")
    literals = [atom.literal for atom in atoms if atom]
    if not literals:
        return []
    if generator.random() < 0.5:  # otherwise neighbours by name go together; they are often near
        generator.shuffle(literals)
    first = generator.randrange(len(literals))
    return [-literals[first], *(literals[first:] + literals[:first])[size:]]
