"""The plan graph of each goal, under the agent model and the design that a setting has."""

from collections.abc import Iterator

from grd_asp.model.setting import Setting
from grd_asp.plans.graph import PlanGraph
from grd_asp.plans.planner import Planner
from grd_asp.runtime.context import Context


def plan_graphs(
    context: Context, setting: Setting, method: str = "auto"
) -> Iterator[tuple[int, PlanGraph | None]]:
    """Each distinct goal's number with its graph, or with None if it has no legal plan."""
    problem = setting.problem
    as_given = (*problem.actions, *problem.closed)
    closed = {action.name for action in problem.closed}
    if setting.library is None:
        planner = Planner(context, problem.actions, problem.init, method)
        original = Planner(context, as_given, problem.init, method) if closed else planner
    else:
        from grd_asp.plans.library import Library

        library = Library(setting.library, as_given, problem.init)
    for done, number in enumerate(distinct := setting.distinct):
        goal, sharers = problem.goals[number], len(distinct) - done
        with context.phase("plans"):
            if setting.library is None:
                before = graph = planner.graph(goal, setting.deviations[number], number, sharers)
                if closed:
                    before = original.graph(goal, 0, number, sharers)
            else:
                before = library.graph(goal, keep_any=True)
                graph = before and before.without(closed)
        if before and (graph is None or graph.optimal > before.optimal):
            raise setting.invalid_design(number)
        yield number, graph
