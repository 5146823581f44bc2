"""Testing a user's encodings against the reference search on small random problems."""

import random
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, TypeAlias, Unpack

from grd_asp.api.designing import reduce
from grd_asp.api.measuring import wcd
from grd_asp.api.running import RunOptions, sendable, solve
from grd_asp.model import prose
from grd_asp.model.errors import AnswerError, InputError, UnsupportedError
from grd_asp.model.results import OPTIONAL, Result
from grd_asp.runtime.context import Context
from grd_asp.workbench.cases import Case, random_case, with_prices

Faults: TypeAlias = tuple[str, ...]

_MOST_FAILURES = 4


@dataclass(frozen=True, kw_only=True)
class Check(Result):
    passed: int = 0
    skipped: int = 0  # problems of a kind that the encoding says it does not support
    faults: tuple[str, ...] = ()
    command: str | None = field(default=None, metadata=OPTIONAL)  # that shows the fault again
    _case: Case | None = None

    def _lines(self) -> list[str]:
        agreed = f"agrees with the reference on {prose.count(self.passed, 'problem')}"
        skipped = f", and skips {self.skipped} that it does not support" if self.skipped else ""
        if self._case is None:
            verdict = "" if self.status == "optimal" else f" ({self._verdict()})"
            return [f"The encoding {agreed}{skipped}{verdict}."]
        actions, goals = len(self._case.actions), len(self._case.goals)
        size = f"{prose.count(actions, 'action')} and {prose.count(goals, 'goal')}"
        lines = [f"MISMATCH on a problem with {size}:", *(f"  {fault}" for fault in self.faults)]
        return [*lines, "To see it again:", f"  {self.command}"] if self.command else lines


def check(trials: int, seed: int, **options: Unpack[RunOptions]) -> Check:
    """Shrink the first few failing problems as far as they go, and keep the smallest."""
    return solve(
        "", partial(_check, trials, seed, sendable(options)), Check(status="limit"), options
    )


def _check(trials: int, seed: int, options: RunOptions, _: object, context: Context) -> Check:
    if not context.encodings:
        raise InputError("say what to check: --encoding NAME=FILE")
    run = partial(_faults, {"encodings": context.encodings, "clingo": context.clingo, "jobs": 1})
    generator, result = random.Random(seed), Check(status="limit")
    pricing, failures = random.Random(f"prices {seed}"), 0
    for trial in range(trials):
        context.progress(f"problem {trial + 1} of {trials}")
        case = with_prices(plain := random_case(generator), pricing)
        if (faults := run(case)) is None and case != plain:  # the encoding may know no prices
            faults = run(case := plain)
        if faults is None:
            result = replace(result, skipped=result.skipped + 1)
        elif not faults:
            result = replace(result, passed=result.passed + 1)
        else:
            # Shrinking takes long, and a limit that comes meanwhile must not hide the fault.
            for failing, found in _shrinking(case, faults, run):
                if result._case is None or failing.size <= result._case.size:
                    result = replace(result, status="mismatch", faults=found, _case=failing)
                    context.offer(result)
            if (failures := failures + 1) == _MOST_FAILURES:
                break
        context.offer(result)
    if not (result.passed or failures):
        raise InputError("the encoding supports none of the problems that were tried")
    return replace(result, status="mismatch" if failures else "optimal")


def _shrinking(
    case: Case, faults: Faults, run: Callable[[Case], Faults | None]
) -> Iterator[tuple[Case, Faults]]:
    """A failing case, and then ever simpler ones."""
    yield case, faults
    while smaller := next(((c, f) for c in case.smaller() if (f := run(c))), None):
        yield smaller
        case = smaller[0]


def _faults(options: dict[str, Any], case: Case) -> Faults | None:
    design = "design" in options["encodings"]
    solver = reduce if design else partial(wcd, pairs=True)
    try:
        result = solver(case.problem, verify=True, **case.options(design=design), **options)
    except UnsupportedError:
        return None
    except AnswerError as error:
        return (str(error),)
    assert result.verification is not None
    return result.verification.differences
