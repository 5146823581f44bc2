"""Undoing the changes that a design can do without."""

from collections.abc import Callable, Mapping, Sequence

from grd_asp.design.ambiguity import Ambiguity, Undoing
from grd_asp.model.allowance import Allowance
from grd_asp.model.changes import Change, Changes
from grd_asp.model.setting import Observer
from grd_asp.plans.graph import PlanGraph


def irredundant(
    graphs: Mapping[int, PlanGraph],
    rivals: Sequence[tuple[int, int]],
    observer: Observer,
    allowance: Allowance,
    changes: Changes,
) -> tuple[Changes, int]:
    """A part of a valid design that is no worse and has no change to spare, and its wcd.

    To undo a change keeps a design valid. While the optimal costs stay as they are, it only brings
    plans back, so a change that was needed once is needed from then on, and one pass is enough.
    """

    def ambiguity_of(design: Changes) -> Ambiguity:
        return Ambiguity(graphs, rivals, observer, allowance, design)

    ambiguity = ambiguity_of(changes)
    while True:
        undoings: dict[Undoing, list[Change]] = {kind: [] for kind in Undoing}
        for change in sorted(changes.in_order, key=lambda change: -change.price):
            undoings[ambiguity.undo(change)].append(change)
        before, changes = changes, changes.less(undoings[Undoing.DONE])
        if not ambiguity.costs_have_risen:
            return changes, ambiguity.wcd
        for change in undoings[Undoing.LOWERS_A_COST]:
            if (other := ambiguity_of(changes.less([change]))).wcd <= ambiguity.tolerated:
                changes, ambiguity = changes.less([change]), other
        if changes == before:
            return changes, ambiguity.wcd


def irredundant_by(score_of: Callable[[Changes], int], changes: Changes) -> tuple[Changes, int]:
    """The same for any score, by measuring the design anew without each change."""
    score, before = score_of(changes), None
    while changes != before:
        before = changes
        for change in sorted(changes.in_order, key=lambda change: -change.price):
            if (other := score_of(fewer := changes.less([change]))) <= score:
                changes, score = fewer, other
    return changes, score
