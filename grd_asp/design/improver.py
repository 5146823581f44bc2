"""The search for better designs, which goes on beside the proof.

Its effort is counted in steps and conflicts, never in seconds, and it builds only on its own
designs. So a busy machine makes it slower, but does not change its course.
"""

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property

from grd_asp.design.bounds import Bounds, Candidate
from grd_asp.design.encoded import CORE_GUIDED, DESCENDING, EncodedJob, cheapest_blocks
from grd_asp.design.job import Job
from grd_asp.design.neighbourhood_search import neighbourhood_search
from grd_asp.design.proofs import optimise
from grd_asp.model.allowance import NO_DESIGN
from grd_asp.model.changes import Changes

_SPARING = (  # makes no change that it can do without
    "--opt-strategy=bb",
    "--heuristic=Domain",
    "--dom-mod=false,opt",
    "--forget-on-step=varScores,signs,lemmas",
)
_PRESETS = ("trendy", "tweety", "jumpy", "crafty")
# How long each way is tried without a gain in the first turn. Later turns are more patient.
_LAYOUT_STEPS = 300
_NEIGHBOURHOODS = 200
_CONFLICTS = 40_000
_GROWTH = 1.3


class Improver:
    def __init__(self, job: Job, bounds: Bounds, most_changes: int | None = None) -> None:
        self._job, self._bounds = job, bounds
        self._most_changes = math.inf if most_changes is None else most_changes
        self.best: Candidate | None = None

    def open(self, after_step: Callable[[], None]) -> None:
        """Search layouts until they stall. The fewer the barriers, the sooner a proof is tried."""

        def patience() -> float:
            count = len(self.best.changes.made) if self.best else 10
            return min(self._layout_steps, 4 * count)

        self._follow(self._layouts, patience, after_step)

    def run(self, encoded: EncodedJob) -> None:
        """Try one way after another, each until it stalls, turn after turn."""
        for turn in itertools.count():
            for way in self._ways(encoded, turn):
                if self._bounds.over.is_set():
                    return
                way()

    def _ways(self, encoded: EncodedJob, turn: int) -> Iterator[Callable[[], object]]:
        job, bounds, growth = self._job, self._bounds, _GROWTH**turn

        def prove(*options: str) -> None:
            program = encoded.program([*options, f"--seed={turn}"])
            optimise(encoded, program, bounds, int(_CONFLICTS * growth))

        def improve(options: Sequence[str], start: Candidate | None, slack: int) -> None:
            program = encoded.program([*options, f"--seed={turn}"])
            search = neighbourhood_search(encoded, program, bounds, start, slack=slack, seed=turn)
            self._follow(search, lambda: _NEIGHBOURHOODS * growth)

        if turn or not job.allowance.hierarchy or self._has_layouts:
            yield lambda: self._follow(self._layouts, lambda: self._layout_steps * growth)
        if self._has_layouts and self._needs_a_base:
            self._rebase(turn + 1)
        by_layouts = self._has_layouts and job.is_walk
        if (
            by_layouts
            and job.is_large
            and job.setting.observer.perfect
            and not job.allowance.hierarchy
        ):
            return  # a second ground program would take much memory, and gain little
        if encoded.budget < math.inf:
            yield lambda: prove(*DESCENDING)  # plain descent does well under a budget
        if not (by_layouts and self._layouts_say_all):
            yield lambda: improve(_SPARING, None if turn % 2 else self.best, 0)
            yield lambda: improve(CORE_GUIDED, self.best, 1)
        # The time to a proof varies tenfold with the settings and the seed.
        preset = _PRESETS[turn % len(_PRESETS)]
        yield lambda: prove(*CORE_GUIDED, f"--configuration={preset}", "--rand-freq=0.001")

    @property
    def _has_layouts(self) -> bool:
        job = self._job
        if job.allowance.removals == 0 or not (job.shortcuts and job.flows.joint):
            return False
        return job.may_gain and (job.is_walk or not self._needs_a_base)

    @property
    def _needs_a_base(self) -> bool:
        return bool(self._job.allowance.hierarchy or self._job.allowance.slack)

    @property
    def _layout_steps(self) -> int:
        return _LAYOUT_STEPS if self._job.shortcuts and self._job.is_walk else 3

    @property
    def _layouts_say_all(self) -> bool:
        """Whether every design is a layout of its price: each action is a barrier, and seen."""
        job, barriers = self._job, self._job.flows.barriers
        if self._needs_a_base:
            return False
        one_each = len(barriers.joint.names) == len(barriers.joint.heads) and not barriers.splits
        return (
            one_each and job.allowance.offer.option != "--changes" and job.setting.observer.perfect
        )

    @cached_property
    def _layouts(self) -> Iterator[Candidate | None]:
        """Bounds the wcd by flows, and gives the steps of the search by cuts."""
        job = self._job
        if job.shortcuts:
            self._bounds.claim("flows", job.least_cost)
        if not self._has_layouts:
            return iter(())
        from grd_asp.design.mincut.layouts import LayoutSearch

        return self._upon_a_base(0) if self._needs_a_base else LayoutSearch(job).steps()

    def _rebase(self, seed: int) -> None:
        self._layouts = self._upon_a_base(seed)

    def _upon_a_base(self, seed: int) -> Iterator[Candidate | None]:
        from grd_asp.design.mincut.bases import forcing_detours, layouts_upon

        job, best = self._job, self.best
        if job.allowance.hierarchy:
            base = Changes(blocks=best.changes.blocks) if best else cheapest_blocks(job, job.legal)
        elif seed % 2:  # a design that raises no cost may be the cheapest, or the only one in reach
            base = Changes()
        else:
            base = forcing_detours(
                job, min(best.wcd + 1, job.wcd_before) if best else job.wcd_before, seed
            )
        if base is not None:
            yield from layouts_upon(job, base)

    def _follow(
        self,
        search: Iterator[Candidate | None],
        patience: Callable[[], float],
        after_step: Callable[[], None] = lambda: None,
    ) -> None:
        """Take a search's designs until so many steps in a row have given none."""
        idle = 0
        for found in search:
            if found and self._job.shortcuts and not found.irredundant:
                found = self._job.pruned(found.changes)
            if found and len(found.changes.made) > self._most_changes:
                found = None  # layouts keep to the allowance, and know of no further budget
            idle = 0 if found else idle + 1
            if found and found.cost < (self.best.cost if self.best else NO_DESIGN):
                self.best = found
                self._bounds.offer(found)
            after_step()
            if idle >= patience() or self._bounds.over.is_set():
                return
