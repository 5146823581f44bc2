"""Ways to make one of a design's solvers do the work, though the task is small."""

from contextlib import ExitStack
from types import SimpleNamespace
from unittest.mock import patch

from grd_asp.design import improver, optimiser
from grd_asp.design import job as jobs


def second_solver_alone(**patience):
    """The first solver never answers, and the second is quick to go from one way to the next.

    It fails after a few turns, since it might otherwise go on for ever.
    """
    stack, race = ExitStack(), optimiser._race
    patience = {"_LAYOUT_STEPS": 3, "_NEIGHBOURHOODS": 3} | patience

    def without_the_first(bounds, watch, prove, improve):
        def improve_to_the_end():
            improve()
            assert bounds.over.is_set(), "the second solver has not settled the job"

        race(bounds, watch, bounds.over.wait, improve_to_the_end)

    stack.enter_context(patch.multiple(optimiser, _HEAD_START=0, _race=without_the_first))
    few_turns = SimpleNamespace(count=lambda: range(8))
    stack.enter_context(patch.multiple(improver, itertools=few_turns, **patience))
    return stack


FORCED = {
    "first": lambda: patch.object(optimiser, "_HEAD_START", 60),
    "targets": lambda: patch.multiple(optimiser, _HEAD_START=60, _TIGHT=-1),
    "second": second_solver_alone,
    "large": lambda: patch.multiple(jobs, _LARGE_WALK=0, _LARGE=0),
}
