"""The results of redesigning, and of sweeping a budget."""

from dataclasses import dataclass, field
from typing import Any, Literal

from grd_asp.model import prose
from grd_asp.model.errors import InputError
from grd_asp.model.problem import Problem, redesigned
from grd_asp.model.results import OPTIONAL, Result, Witness, witness_lines


@dataclass(frozen=True, slots=True, kw_only=True)
class Alternative:
    """One of several designs that are equally good."""

    removed: tuple[str, ...]
    sensors: tuple[str, ...]
    blocks: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class Design(Result):
    """A valid design and its wcd. `wcd` is None if there is none, or if it is not known yet.

    `removed` is every action that the design takes out, by a block or alone.
    `lower_bound` is a wcd that no valid design beats.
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
    witness: Witness | None = None
    designs: tuple[Alternative, ...] | None = field(default=None, metadata=OPTIONAL)
    message: str | None = field(default=None, metadata=OPTIONAL)
    _tree: tuple[str, ...] = field(default=(), compare=False, repr=False)
    _blueprint: Any = field(default=None, compare=False, repr=False)  # for --write
    _kept: str = field(default="", compare=False, repr=False)

    def apply(self, problem: Problem) -> Problem:
        """The problem with this design's removals and sensors."""
        if self.status == "infeasible":
            raise InputError("there is no design to apply: the problem is infeasible")
        removed, sensors = (problem.matching(x, "the design") for x in (self.removed, self.sensors))
        return redesigned(problem, removed, sensors)

    def _lines(self) -> list[str]:
        if self.status == "infeasible":
            return [f"No valid design (infeasible): {self.message}", *self._goal_lines()]
        if self.wcd is None:
            before = "" if self.wcd_before is None else f"; the wcd is {self.wcd_before}"
            return [f"No design yet{before} ({self._verdict()})", *self._goal_lines()]
        loose = self.removed if self.loose_removals is None else self.loose_removals
        how = prose.changes(len(self.blocks), len(loose), len(self.sensors))
        if how:
            lines = [f"wcd {self.wcd_before} → {self.wcd} by {how} ({self._verdict()})"]
        else:
            lines = [f"wcd {self.wcd} with no change ({self._verdict()})"]
        lines += [*self._tree, *prose.change_list((), loose, self.sensors)]
        if self.status in ("limit", "feasible"):
            lines.append(prose.proven(self.wcd_proven, self.lower_bound))
        elif not how and self.wcd and self.wcd_proven:
            lines.append("No allowed design lowers it.")
        lines.append(self._kept)
        if self.designs:
            lines.append(f"{prose.count(len(self.designs), 'optimal design')}:")
            for number, design in enumerate(self.designs, 1):
                changes = prose.change_list(design.blocks, design.removed, design.sensors)
                lines.append(f"  {number}. {' '.join(map(str.strip, changes)) or 'no change'}")
        lines += witness_lines(self.witness, "now " if how else "", self._free_actions)
        return list(filter(None, lines))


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

    over: Literal["deviation", "changes"]
    points: tuple[Point, ...] = ()

    def _lines(self) -> list[str]:
        title = "wcd by deviation" if self.over == "deviation" else "least wcd by number of changes"
        rows = [(str(self.over), "wcd", "design" if self.over == "changes" else "")]
        for point in self.points:
            changes = prose.change_list((), point.removed or (), point.sensors or ())
            rows.append((str(point.budget), str(point.wcd), " ".join(map(str.strip, changes))))
        return [f"{title} ({self._verdict()})", *prose.table(rows)]
