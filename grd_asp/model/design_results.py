"""The result of redesigning."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from textwrap import wrap
from typing import Any

from grd_asp.model import prose
from grd_asp.model.changes import Changes
from grd_asp.model.errors import InputError
from grd_asp.model.problem import Problem
from grd_asp.model.records import applied
from grd_asp.model.results import OPTIONAL, Result, Witness
from grd_asp.model.wording import Wording, plain_wording

_SCREEN = 22  # lines. After more, the verdict is given again.


@dataclass(frozen=True, slots=True, kw_only=True)
class Alternative:
    """One of several designs that are equally good."""

    removed: tuple[str, ...]
    sensors: tuple[str, ...]
    blocks: tuple[str, ...]
    changes: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class Obstacle:
    """Why no design does better: `goals` alone fare no better, and none of them can be spared.

    Each plan for them passes one of `cells`, or takes one of `actions`, where those are known.
    `wcd` is the least that any allowed design has, and None if the result is infeasible.
    `binding` has options that, if all of them were lifted, would let a design do better.
    """

    goals: tuple[int, ...]
    wcd: int | None = None
    cells: tuple[str, ...] = ()
    actions: tuple[str, ...] = ()
    binding: tuple[str, ...] = ()
    reason: str = ""


@dataclass(frozen=True, kw_only=True)
class Design(Result):
    """A valid design and its wcd. `wcd` is None if there is none, or if it is not known yet.

    `removed` is every action that the design takes out, by a block or alone.
    `lower_bound` is a wcd that no valid design beats.
    `price` is the total price of the `changes`, which are given by name. Blocks are not among them.
    `price_lower_bound` is a price that no design is below, if its wcd and blocks are as good.
    `walls` has the cells that become walls, and `costs_after` each goal's optimal cost under slack.
    `made_for` has the agent and the observer that were assumed, as keywords of `wcd`.
    `measured_wcd` is given if it is not the wcd that a user's rules claim for the design.
    """

    wcd_before: int | None = None
    wcd: int | None = None
    wcd_proven: bool = False
    lower_bound: int = 0
    removed: tuple[str, ...] = ()
    sensors: tuple[str, ...] = ()
    blocks: tuple[str, ...] = ()
    block_cost: int | None = field(default=None, metadata=OPTIONAL)
    loose_removals: tuple[str, ...] | None = field(default=None, metadata=OPTIONAL)
    changes: tuple[str, ...] = ()
    price: int | None = None
    price_lower_bound: int | None = None
    walls: tuple[str, ...] | None = field(default=None, metadata=OPTIONAL)
    target: int | None = field(default=None, metadata=OPTIONAL)
    slack: int | str | None = field(default=None, metadata=OPTIONAL)
    costs_after: tuple[int | None, ...] | None = field(default=None, metadata=OPTIONAL)
    obstacle: Obstacle | None = field(default=None, metadata=OPTIONAL)
    made_for: Mapping[str, Any] | None = field(default=None, metadata=OPTIONAL, compare=False)
    measured_wcd: int | None = field(default=None, metadata=OPTIONAL)
    witness: Witness | None = None
    designs: tuple[Alternative, ...] | None = field(default=None, metadata=OPTIONAL)
    message: str | None = field(default=None, metadata=OPTIONAL)
    _tree: tuple[str, ...] = field(default=(), compare=False, repr=False)
    _blueprint: Any = field(default=None, compare=False, repr=False)  # for --write
    _kept: str = field(default="", compare=False, repr=False)
    _changes: Changes = field(default=Changes(), compare=False, repr=False)
    _wording: Wording | None = field(default=None, compare=False, repr=False)

    def apply(self, problem: Problem) -> Problem:
        """The problem with this design's removals and sensors, and its slack."""
        if self.status == "infeasible":
            raise InputError("there is no design to apply: the problem is infeasible")
        if self.wcd is None and self.target is not None:
            raise InputError("there is no design to apply: none had met the target at the limit")
        return applied(problem, self.to_dict(), "the design")

    @property
    def _words(self) -> Wording:
        loose = self.removed if self.loose_removals is None else self.loose_removals
        return self._wording or plain_wording(len(self.blocks), loose, self.sensors)

    @property
    def _gap(self) -> str:
        return prose.gap(self.price or 0, self.price_lower_bound, self._words.noun)

    def _lines(self) -> list[str]:
        if self.status == "infeasible":
            verdict = [f"No valid design (infeasible): {self.message}", *self._why("Why")]
            return verdict + self._goal_lines()
        if self.wcd is None:
            before = "" if self.wcd_before is None else f"; the wcd is {self.wcd_before}"
            return [f"No design yet{before} ({self._verdict()})", *self._goal_lines()]
        how = self._words.how
        change = f"{self.wcd_before} → {self.wcd} by {how}" if how else f"{self.wcd} with no change"
        verdict = [f"wcd {change} ({self._verdict()})", *self._caveats(changed=bool(how))]
        lines = [*self._tree, *self._words.lines, self._kept, *self._alternatives()]
        if self.obstacle and self.obstacle.goals:  # the witness is not the reason, and may mislead
            lines += self._why("Why no lower" if self.obstacle.wcd == self.wcd else "How low")
        else:
            lines += self._witness_lines(self.witness, "now " if how else "")
            lines += self._why("How low") if self.wcd else []
        lines = [*verdict, *filter(None, lines)]
        # A design may have taken long to find, so none of it is left out.
        return lines + (verdict if len(lines) > _SCREEN else [])

    def _why(self, question: str) -> list[str]:
        return wrap(f"{question}: {self.obstacle.reason}.", 96) if self.obstacle else []

    def _alternatives(self) -> list[str]:
        if not self.designs:
            return []
        partly = " so far; there may be more" if self.status == "limit" else ""
        lines = [f"{prose.count(len(self.designs), 'optimal design')}{partly}:"]
        for number, design in enumerate(self.designs, 1):
            items = prose.change_list(design.blocks, design.removed, design.sensors)
            if not set(design.changes) <= set(items):
                *first, last = *design.blocks, *design.changes
                items = [*(f"{name}," for name in first), last]
            lines += prose.listed([f"{number}.", *(items or ["no change"])])
        return lines

    def _caveats(self, *, changed: bool) -> list[str]:
        if self.message:
            return [f"MISMATCH: {self.message}."]
        finished = self.status not in ("limit", "feasible")
        if self.target is not None:
            lines = [f"It meets the target of {self.target}."]
        elif finished:
            if self.status == "optimal" and not self.wcd_proven:
                return [f"Note: {prose.OWN_MEASURE}."]
            settled = not changed and self.wcd and self.wcd_proven
            return ["No allowed design lowers it."] if settled else []
        elif self.wcd_proven:
            lines = ["It is proven that no valid design has a lower wcd."]
        else:
            lines = [f"A valid design may have a lower wcd, but none is below {self.lower_bound}."]
        if self.block_cost and not (self.designs or finished):
            lines.append("Cheaper blocks may give the same wcd.")
        if self.price and not finished:
            lines.append(f"The design has {self._gap}.")
        return lines
