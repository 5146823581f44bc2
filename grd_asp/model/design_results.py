"""The results of redesigning, and of sweeping a budget."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from grd_asp.model import prose
from grd_asp.model.errors import InputError
from grd_asp.model.problem import Problem
from grd_asp.model.records import applied
from grd_asp.model.results import OPTIONAL, Result, Witness

_SCREEN = 22  # lines. After more, the verdict is given again.


@dataclass(frozen=True, slots=True, kw_only=True)
class Alternative:
    """One of several designs that are equally good."""

    removed: tuple[str, ...]
    sensors: tuple[str, ...]
    blocks: tuple[str, ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class Obstacle:
    """Why no design does better: `goals` alone fare no better, and none of them can be spared.

    Each plan for them passes one of `cells`, or takes one of `actions`, where those are known.
    `binding` has the options without which a design would do better.
    """

    goals: tuple[int, ...]
    cells: tuple[str, ...] = ()
    actions: tuple[str, ...] = ()
    binding: tuple[str, ...] = ()
    reason: str = ""


@dataclass(frozen=True, kw_only=True)
class Design(Result):
    """A valid design and its wcd. `wcd` is None if there is none, or if it is not known yet.

    `removed` is every action that the design takes out, by a block or alone.
    `lower_bound` is a wcd that no valid design beats.
    `price` is the number of `changes`: the removals and sensors that were chosen one by one.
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
    _noun: str = field(default="change", compare=False, repr=False)  # for one of its changes

    def apply(self, problem: Problem) -> Problem:
        """The problem with this design's removals and sensors."""
        if self.status == "infeasible":
            raise InputError("there is no design to apply: the problem is infeasible")
        return applied(problem, self.to_dict(), "the design")

    def _lines(self) -> list[str]:
        if self.status == "infeasible":
            return [f"No valid design (infeasible): {self.message}", *self._goal_lines()]
        if self.wcd is None:
            before = "" if self.wcd_before is None else f"; the wcd is {self.wcd_before}"
            return [f"No design yet{before} ({self._verdict()})", *self._goal_lines()]
        loose = self.removed if self.loose_removals is None else self.loose_removals
        how = prose.changes(len(self.blocks), len(loose), len(self.sensors))
        change = f"{self.wcd_before} → {self.wcd} by {how}" if how else f"{self.wcd} with no change"
        verdict = [f"wcd {change} ({self._verdict()})", *self._caveats(changed=bool(how))]
        lines = [*self._tree, *prose.column(prose.change_list((), loose, self.sensors)), self._kept]
        if self.designs:
            partly = " so far; there may be more" if self.status == "limit" else ""
            lines.append(f"{prose.count(len(self.designs), 'optimal design')}{partly}:")
            for number, design in enumerate(self.designs, 1):
                changes = prose.change_list(design.blocks, design.removed, design.sensors)
                lines += prose.listed([f"{number}.", *(changes or ["no change"])])
        lines += self._witness_lines(self.witness, "now " if how else "")
        lines = [*verdict, *filter(None, lines)]
        # A design may have taken long to find, so none of it is left out.
        return lines + (verdict if len(lines) > _SCREEN else [])

    def _caveats(self, *, changed: bool) -> list[str]:
        if self.message:
            return [f"MISMATCH: {self.message}."]
        if self.status not in ("limit", "feasible"):
            if self.status == "optimal" and not self.wcd_proven:
                return [f"Note: {prose.OWN_MEASURE}."]
            settled = not changed and self.wcd and self.wcd_proven
            return ["No allowed design lowers it."] if settled else []
        if self.wcd_proven:
            lines = ["It is proven that no valid design has a lower wcd."]
        else:
            lines = [f"A valid design may have a lower wcd, but none is below {self.lower_bound}."]
        if self.block_cost and not self.designs:
            lines.append("Cheaper blocks may give the same wcd.")
        if self.price:
            lines.append(
                f"The design has {prose.gap(self.price, self.price_lower_bound, self._noun)}."
            )
        return lines


@dataclass(frozen=True, slots=True, kw_only=True)
class Point:
    """The wcd at one `budget`: a deviation, or a number of changes with a best design for it."""

    budget: int
    wcd: int
    removed: tuple[str, ...] | None = field(default=None, metadata=OPTIONAL)
    sensors: tuple[str, ...] | None = field(default=None, metadata=OPTIONAL)


@dataclass(frozen=True, kw_only=True)
class Sweep(Result):
    """The wcd against a growing budget. At a limit, the points so far, each of them exact."""

    over: Literal["deviation", "changes", "slack"]
    points: tuple[Point, ...] = ()
    message: str | None = field(default=None, metadata=OPTIONAL)  # about a user's rules

    def _lines(self) -> list[str]:
        title = "wcd by deviation" if self.over == "deviation" else "least wcd by number of changes"
        rows = [(str(self.over), "wcd", "design" if self.over == "changes" else "")]
        for point in self.points:
            changes = prose.change_list((), point.removed or (), point.sensors or ())
            rows.append((str(point.budget), str(point.wcd), prose.first_few(changes)))
        label = "MISMATCH" if self.status == "mismatch" else "Note"
        note = [f"{label}: {self.message}."] if self.message else []
        return [f"{title} ({self._verdict()})", *prose.table(rows), *note]
