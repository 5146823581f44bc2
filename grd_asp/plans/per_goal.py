"""The plan graph of each goal, under the agent model and the design that a setting has."""

from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING

from grd_asp.model import ceilings
from grd_asp.model.problem import Problem, actions_named, undesigned
from grd_asp.model.setting import Setting
from grd_asp.plans.graph import PlanGraph
from grd_asp.plans.walking import FloorSearch
from grd_asp.runtime.context import Context

if TYPE_CHECKING:
    from grd_asp.plans.planner import Planner


def plan_graphs(
    context: Context, setting: Setting, method: str = "auto"
) -> Iterator[tuple[int, PlanGraph | None]]:
    """Each distinct goal's number with its graph, or with None if it has no legal plan."""
    problem = setting.problem
    closed = {action.name for action in problem.closed}
    original = undesigned(problem) if closed else problem
    if setting.library is None:
        now, as_given = (_Engines(context, task, method) for task in (problem, original))
    else:
        from grd_asp.plans.library import Library

        names = dict.fromkeys(name for plan in setting.library for name in plan)
        used = [action for name in names for action in actions_named(original, name)]
        library = Library(setting.library, used, problem.init)
    for done, number in enumerate(distinct := setting.distinct):
        sharers = len(distinct) - done
        with context.phase("plans"):
            if setting.library is None:
                before = graph = now.graph(number, setting.deviations[number], sharers)
                if closed:
                    before = as_given.graph(number, 0, sharers)
            else:
                before = library.graph(problem.goals[number], keep_any=True)
                graph = before and before.without(closed)
        if before and (graph is None or graph.optimal > before.optimal):
            raise setting.invalid_design(number)
        yield number, graph


class _Engines:
    """A cell of a floor is found by a search over cells, and any other goal by the planner."""

    def __init__(self, context: Context, problem: Problem, method: str) -> None:
        self._context, self._problem, self._method = context, problem, method
        self._floor = None if method == "asp" or "plans" in context.encodings else problem.floor

    def graph(self, number: int, deviation: int, sharers: int) -> PlanGraph | None:
        goal = self._problem.goals[number]
        cell = self._floor and len(goal.literals) == 1 and self._floor.cell_in(goal.literals[0])
        if not cell:
            return self._planner.graph(goal, deviation, number, sharers)
        self._context.counts["goals_by_search"] += 1
        graph = self._floor_search.graph(cell, deviation)
        ceilings.check_plan_cost(graph.bound if graph else 0, number)
        return graph

    @cached_property
    def _floor_search(self) -> FloorSearch:
        assert self._floor is not None
        return FloorSearch(self._floor, self._problem.taken_out)

    @cached_property
    def _planner(self) -> "Planner":
        from grd_asp.plans.planner import Planner

        return Planner(self._context, self._problem.actions, self._problem.init, self._method)
