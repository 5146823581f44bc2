"""An active design problem (Gall, Ruml and Keren 2021): a subject and an observer take turns."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeAlias

from grd_asp.model.action import Action
from grd_asp.model.errors import InputError
from grd_asp.model.setting import Setting

WAIT, STOP = "wait", "stop"  # no action is named so, since those have parentheses
TOLERANCE = 1e-9  # values that are closer than this are a tie

# From the goal, the subject's steps when it is revealed, the length of its plan, and whether it was
# revealed by stopping.
Score: TypeAlias = Callable[[int, int, int, bool], float]


def fraction(goal: int, steps: int, length: int, stopped: bool) -> float:
    return steps / length if length else 0.0


def distinctiveness(goal: int, steps: int, length: int, stopped: bool) -> float:
    return steps if stopped else max(steps - 1, 0)


OBJECTIVES: dict[str, Score] = {"fraction": fraction, "distinctiveness": distinctiveness}


@dataclass(frozen=True, slots=True)
class Game:
    subject: Setting  # a problem with the subject's actions alone
    interventions: tuple[Action, ...]
    priors: tuple[float, ...] | None  # None is uniform over the distinct, reachable goals
    score: Score

    def weights(self, reachable: list[int]) -> dict[int, float]:
        """The probability of each goal that is possible at the start.

        The prior of a repeated goal goes to its first copy.
        """
        weights = dict.fromkeys(reachable, 1.0 if self.priors is None else 0.0)
        for first, prior in zip(self.subject.first_copies, self.priors or (), strict=False):
            if first in weights:
                weights[first] += prior
        if not (total := sum(weights.values())):
            raise InputError("no reachable goal has a prior above 0")
        return {goal: weight / total for goal, weight in weights.items() if weight}


def unclear_move(name: str) -> InputError:
    return InputError(
        f"`active` needs to see what each move does, but several actions named {name} "
        "apply in one state and differ in their effects"
    )


@contextmanager
def recursion_room(frames: int) -> Iterator[None]:
    """A game tree is as deep as its plans are long.

    Plain Python calls take no room on the C stack.
    """
    before = sys.getrecursionlimit()
    sys.setrecursionlimit(before + frames)
    try:
        yield
    finally:
        sys.setrecursionlimit(before)
