"""The options that say what a design may do, checked and read into an `Allowance`."""

import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, fields
from typing import Any

from grd_asp.formats.blocks import given_blocks, read_blocks
from grd_asp.formats.changes import read_changes
from grd_asp.formats.shipped import toml_text
from grd_asp.formats.text import Path, several
from grd_asp.model.allowance import Allowance
from grd_asp.model.blocks import Block, Hierarchy
from grd_asp.model.changes import Change
from grd_asp.model.costs import Given
from grd_asp.model.errors import InputError, one_of, whole_number
from grd_asp.model.floor import Floor
from grd_asp.model.margins import margin_of, stated
from grd_asp.model.offers import Listed, Offer, TwoWayBarriers, Walls
from grd_asp.model.problem import Problem
from grd_asp.model.setting import Setting
from grd_asp.model.text import Text
from grd_asp.options.objective import objective_of
from grd_asp.options.priors import Priors

BARRIERS = ("one-way", "two-way", "cells")


@dataclass(frozen=True, slots=True, kw_only=True)
class DesignRequest:
    """The options as the caller gave them."""

    max_removals: int | None = None
    max_sensors: int | None = None
    protect: str | Iterable[str] = ()
    blocks: Path | Text | Iterable[Block] | None = None
    barriers: str | None = None
    removable: str | Iterable[str] | None = ()
    changes: Path | Text | Iterable[Path | Text | Change] | None = None
    budget: int | None = None
    target: Given | None = None
    slack: Given | str | None = None
    objective: Path | Text | None = None
    priors: Priors | None = None

    @classmethod
    def among(cls, keywords: Mapping[str, Any]) -> "DesignRequest":
        return cls(**{name: keywords[name] for name in OPTIONS if name in keywords})

    def allowance(self, setting: Setting) -> Allowance:
        problem = setting.problem
        slack = None if self.slack is None else margin_of(self.slack, "--slack", setting.scale)
        if slack and setting.library is not None:
            raise InputError(
                "--slack does not go with --plans: agents that follow a plan library cannot "
                "switch to longer plans"
            )
        objective = objective_of(self.objective, self.priors, setting)
        if self.target is not None and not objective.is_wcd:
            raise InputError(
                f"--target is a wcd, so it does not go with the objective {objective.name}"
            )
        removals = _number(self.max_removals, "--max-removals")
        sensors = _number(self.max_sensors, "--max-sensors")
        if isinstance(offer := self._offer(problem), Listed):
            removals = removals if any(change.removes for change in offer.changes) else 0
            sensors = sensors if any(change.senses for change in offer.changes) else 0
        else:
            removals, sensors = removals if self.blocks is None else removals or 0, sensors or 0
        patterns = several(self.removable or ())
        return Allowance(
            removals,
            sensors,
            problem.matching(self.protect, "--protect"),
            self._hierarchy(problem),
            offer,
            problem.matching(patterns, "--removable") if patterns else None,
            _number(self.budget, "--budget"),
            None if self.target is None else stated(self.target, "--target", setting.scale),
            slack,
            objective,
        )

    def warnings(self, setting: Setting, allowance: Allowance) -> Iterator[str]:
        """About options that can have no effect."""
        if allowance.sensors != 0 and setting.observer.perfect:
            yield "sensors change nothing here: without --hidden or --tokens, every action is seen"
        idle = self.blocks is not None and self.max_removals is None and self.changes is None
        if idle and (self.barriers or self.removable or (self.budget and not allowance.sensors)):
            yield (
                "with --blocks, only the chosen blocks remove actions; set --max-removals to "
                "allow other removals too"
            )
        elif allowance.removals != 0 and allowance.removable is not None:
            offered = (
                c for action in allowance.removable for c in allowance.offer.removing(action)
            )
            if not any(allowance.removable.issuperset(change.removes) for change in offered):
                yield (
                    "--removable leaves nothing to remove: every action of a change must match, "
                    "so a two-way barrier or a wall needs patterns for both directions; "
                    "the pattern 'wall at c1_2' has all the moves of that wall"
                )

    def _offer(self, problem: Problem) -> Offer:
        kind = one_of("one-way" if self.barriers is None else self.barriers, BARRIERS, "barrier")
        if self.changes is not None:
            if kind != "one-way":
                raise InputError(
                    f"--barriers {kind} does not go with --changes, which lists all the changes"
                )
            return read_changes(self.changes, problem)
        if kind == "one-way":
            return Offer()
        if not isinstance(floor := problem.origin, Floor):
            raise InputError(
                f"--barriers {kind} is only for a floor plan or a map, and {problem.name} is "
                "neither; to remove several actions as one change, list them with --changes"
            )
        if kind == "two-way":
            return TwoWayBarriers(problem.taken_out)
        spared = {floor.start}.union(*map(floor.cells_of, problem.goals + problem.unselected))
        return Walls(floor, problem.taken_out, spared)

    def _hierarchy(self, problem: Problem) -> Hierarchy | None:
        if self.blocks is None:
            return None
        if isinstance(self.blocks, str | os.PathLike | Text):
            return read_blocks(toml_text(self.blocks), problem)
        return given_blocks(self.blocks, problem)


OPTIONS = tuple(field.name for field in fields(DesignRequest))


def _number(given: int | None, option: str) -> int | None:
    return None if given is None else whole_number(given, option)
