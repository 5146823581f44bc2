"""From plan graphs to the best design."""

import re
import time
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from grd_asp.asp.lexing import checked_code
from grd_asp.asp.solver import Answer, Program
from grd_asp.design.greedy import corridors, nibbled
from grd_asp.design.optimiser import Optimiser, Standing
from grd_asp.design.unavoidable import unavoidable
from grd_asp.measure.pairwise import measure
from grd_asp.model import outcomes, prose
from grd_asp.model.blocks import Allowance, Changes
from grd_asp.model.design_results import Design, Point
from grd_asp.model.errors import AnswerError, InputError
from grd_asp.model.problem import has_free_actions
from grd_asp.model.results import Measurement
from grd_asp.model.setting import Setting
from grd_asp.plans.graph import PlanGraph
from grd_asp.runtime.context import Context

if TYPE_CHECKING:  # many problems are settled before the vocabulary, and so clorm, is needed
    from grd_asp.design.instance import Instance

_WCD_PRIORITY = 3  # in design.lp
_OUTRANKS = re.compile(r"@(?!\s*(?:[012]|-\s*[0-9]+)\s*[,:;\]}])").search  # or may equal it
_LARGE = 1500  # nodes


class Designer:
    def __init__(
        self,
        context: Context,
        setting: Setting,
        graphs: Mapping[int, PlanGraph | None],
        before: Measurement,
        allowance: Allowance,
        method: str,
    ) -> None:
        self._context, self._setting, self.before = context, setting, before
        self._graphs = {goal: graph for goal, graph in graphs.items() if graph}
        self._allowance = allowance
        self._users = bool(context.extra or "design" in context.encodings)
        self._whole = self._users or method == "asp"

    @cached_property
    def _needed(self) -> set[str]:
        self._context.progress("unfolding the plan graphs")
        return set() if self._whole else set().union(*map(unavoidable, self._graphs.values()))

    @cached_property
    def _instance(self) -> "Instance":
        from grd_asp.design.instance import Instance

        given = self._setting, self._graphs, self._allowance
        return Instance(*given, whole=self._whole, needed=self._needed)

    def _nothing_helps(self) -> bool:
        """Whether the witness outlasts every design that is allowed (Keren et al., Theorem 5)."""
        allowance, witness = self._allowance, self.before.witness
        if not self.before.wcd:
            return True
        if witness is None or allowance.sensors:
            return False
        actions = {action for plan in witness.plans for action in plan} - allowance.protected
        return allowance.removals == 0 or actions <= self._needed

    def _optimiser(self, most_changes: int | None = None) -> Optimiser:
        facts = str(self._instance.facts(most_changes))
        self._context.progress("grounding the design")
        return Optimiser(self._context, facts + (str(self._instance.task()) if self._users else ""))

    def best(self, offer: Callable[[Design], None], *, every: bool) -> Design:
        before, allowance = self.before, self._allowance
        if self._users or allowance.hierarchy:
            offer(outcomes.no_design(before))
        else:
            assert before.wcd is not None
            design = outcomes.design_of(
                self._setting, allowance, before, Changes(), before.wcd, before.witness
            )
            offer(design)
            if self._nothing_helps():
                designs = outcomes.alternatives(allowance, [Changes()]) if every else None
                return replace(outcomes.proven(design), designs=designs)
        quick = self._quick_design(offer)
        if quick:
            offer(quick)
        optimiser = self._optimiser()
        shown: tuple[Answer, Design] | None = None

        def current(standing: Standing, answer: Answer) -> Design:
            nonlocal shown
            changes, wcd = self._read(answer)
            lower = self._least_wcd(standing, answer)
            if quick and (quick.wcd or 0, len(quick.removed)) < (wcd, changes.count):
                design = quick
            else:
                if shown is None or shown[0] is not answer:
                    shown = answer, self._design(changes, wcd)
                design = shown[1]
            return replace(design, lower_bound=lower, wcd_proven=lower == design.wcd)

        def watch(standing: Standing) -> bool:
            if standing.best:
                offer(design := current(standing, standing.best))
                size = prose.count(len(design.removed) + len(design.sensors), "change")
                proof = "proven least" if design.wcd_proven else "best so far"
                self._context.progress(f"wcd {design.wcd} ({proof}) with {size}; improving")
            return False

        standing = optimiser.run(watch, quick.removed if quick else ())
        if standing.best is None:
            return self._infeasible()
        design = current(standing, standing.best)
        if every:
            design = self._with_all(optimiser, standing.best, design, offer)
        # Only a user's options for clingo can end the search before it is settled.
        return replace(design, status="optimal" if standing.settled else "feasible")

    def sweep(self, up_to: int | None) -> Iterator[Point]:
        """The best design for each number of changes, until no more would help."""

        def has_least_wcd(standing: Standing) -> bool:
            best = standing.best
            return best is not None and self._least_wcd(standing, best) == self._read(best)[1]

        if (unlimited := self._optimiser().run(has_least_wcd).best) is None:
            raise InputError(f"no valid design: {self._infeasible().message}")
        least, budget = self._read(unlimited)[1], 0
        while up_to is None or budget <= up_to:
            self._context.progress(f"designing with {budget} changes")
            if answer := self._optimiser(budget).run(lambda _: False).best:
                changes, wcd = self._read(answer)
                listed = outcomes.alternative(self._allowance, changes)
                point = Point(
                    budget=budget, wcd=wcd, removed=listed.removed, sensors=listed.sensors
                )
                yield point
                if wcd <= least:
                    yield from (replace(point, budget=n + 1) for n in range(budget, up_to or 0))
                    return
            budget += 1

    def _least_wcd(self, standing: Standing, answer: Answer) -> int:
        """The wcd that no valid design is below, as far as is proven."""
        if any(_OUTRANKS(checked_code(text)) for text in self._context.extra):
            return 0
        if "design" in self._context.encodings or _WCD_PRIORITY not in answer.priorities:
            return self._read(answer)[1] if standing.settled else 0
        return standing.lower[0] if standing.lower and answer.priorities[0] == _WCD_PRIORITY else 0

    def _read(self, answer: Answer) -> tuple[Changes, int]:
        from grd_asp.asp.vocabulary.design import Chosen, Removed, Sensor
        from grd_asp.asp.vocabulary.graphs import Wcd

        values = answer.read(Wcd)
        if len(values) != 1:
            texts = [self._context.encodings.get("design"), *self._context.extra]
            name = next((text.name for text in texts if text), "design.lp")
            raise AnswerError(f"{name}: an answer set must show one wcd/1, not {len(values)}")
        hierarchy = self._allowance.hierarchy
        changes = Changes(
            frozenset(fact.action for fact in answer.read(Removed)),
            frozenset(fact.action for fact in answer.read(Sensor)),
            frozenset(
                f.block for f in answer.read(Chosen) if hierarchy and f.block in hierarchy.blocks
            ),
        )
        return changes, values[0].cost

    def _quick_design(self, offer: Callable[[Design], None]) -> Design | None:
        """A design to show meanwhile, where the encoding will take seconds."""
        allowance = self._allowance
        if self._whole or allowance.hierarchy or has_free_actions(self._setting.problem):
            return None
        if sum(len(graph.nodes()) for graph in self._graphs.values()) < _LARGE:
            return None
        changes = Changes(corridors(self._graphs) - allowance.protected)
        if allowance.admits(changes):
            design = self._design(changes)
        else:
            design = nibbled(self._graphs, allowance, self._design, offer)
        return design if design.wcd != self.before.wcd else None

    def _design(self, changes: Changes, wcd: int | None = None) -> Design:
        """A design, measured for its witness. `wcd` is what the encoding gives for it."""
        graphs: Mapping[int, PlanGraph | None] = self._graphs
        after = self.before
        if changes != Changes():
            closed = self._allowance.closed_by(changes)
            graphs = {goal: graph.without(closed) for goal, graph in self._graphs.items()}
            observer = self._setting.observer.with_sensors(changes.sensors)
            after = measure(
                self._context, replace(self._setting, observer=observer), graphs.items()
            )
        wcd = after.lower_bound if wcd is None else wcd
        faults = [
            f"leaves goal {goal} no plan to keep" for goal, graph in graphs.items() if not graph
        ]
        if not faults and after.wcd != wcd:
            faults.append(f"is said to have wcd {wcd}, but is measured at {after.wcd}")
        if faults and not (self._users or "wcd" in self._context.encodings):
            raise AssertionError(f"the design {faults[0]}")
        witness = None if faults else after.witness
        design = outcomes.design_of(
            self._setting, self._allowance, self.before, changes, wcd, witness
        )
        if faults:
            return replace(design, warnings=(*design.warnings, f"the design {faults[0]}"), _kept="")
        return design

    def _with_all(
        self, optimiser: Optimiser, best: Answer, design: Design, offer: Callable[[Design], None]
    ) -> Design:
        found = [self._read(best)[0]]
        due = 0.0

        def so_far() -> Design:
            return replace(design, designs=outcomes.alternatives(self._allowance, found))

        def hear(answer: Answer) -> None:
            nonlocal due
            found.append(self._read(answer)[0])
            if (now := time.monotonic()) > due:
                offer(so_far())
                self._context.progress(f"{len(found) - 1} optimal designs so far")
                due = now + 0.1 + 5 * (time.monotonic() - now)

        offer(so_far())
        optimiser.enumerate(best, hear)
        return so_far()

    def _infeasible(self) -> Design:
        from grd_asp.design.instance import Instance

        def can_keep(goals: list[int]) -> bool:
            graphs = {goal: self._graphs[goal] for goal in goals}
            facts = Instance(self._setting, graphs, self._allowance, whole=False).facts()
            return (
                Program(Context(), "design", facts, ["--opt-mode=ignore"]).solve().last is not None
            )

        return outcomes.infeasible(self._setting, self.before, can_keep)
