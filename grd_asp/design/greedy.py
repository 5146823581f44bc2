"""A valid design at once, to show while a large problem is being grounded. It proves nothing."""

import time
from collections import Counter
from collections.abc import Callable, Mapping

from grd_asp.model.blocks import Allowance, Changes
from grd_asp.model.design_results import Design
from grd_asp.plans.graph import PlanGraph

_NIBBLE_SECONDS = 1.0


def nibbled(
    graphs: Mapping[int, PlanGraph],
    allowance: Allowance,
    measured: Callable[[Changes], Design],
    offer: Callable[[Design], None],
) -> Design:
    """Within a budget: remove, again and again, an action at which the witness's plans part."""
    best = current = measured(Changes())
    deadline = time.monotonic() + _NIBBLE_SECONDS
    while (witness := current.witness) and time.monotonic() < deadline:
        ends = zip(witness.plans, (len(witness.prefix), len(witness.other_prefix)), strict=True)
        near = dict.fromkeys(a for plan, n in ends for a in plan[max(n - 1, 0) : n + 1])
        designs = [
            measured(changes)
            for action in near
            if allowance.admits(changes := Changes(frozenset([*current.removed, action])))
            and all(graph.without(changes.removed) for graph in graphs.values())
        ]
        if not designs:
            break
        current = min(designs, key=lambda design: design.wcd or 0)
        if (current.wcd or 0) < (best.wcd or 0):
            offer(best := current)
    return best


def corridors(graphs: Mapping[int, PlanGraph]) -> frozenset[str]:
    """Give each goal one plan, apart from the others, and remove every way off it.

    Every action must have a positive cost.
    """
    sharing = Counter(action for graph in graphs.values() for action in graph.actions())
    routes: dict[int, list[str]] = {}
    widest_first = sorted(graphs, key=lambda goal: -len(graphs[goal].nodes()))
    for goal in widest_first * 2:  # the second time, each knows where all the others go
        routes.pop(goal, None)
        taken = {action for route in routes.values() for action in route}
        routes[goal] = _loneliest(graphs[goal], sharing, taken)
    taken = {action for route in routes.values() for action in route}
    return frozenset().union(*(_exits(graph, taken) for graph in graphs.values()))


def _exits(graph: PlanGraph, taken: set[str]) -> set[str]:
    """Where this goal's agent could leave any goal's plan."""
    exits, reached, pending = set(), {0}, [0]
    while pending:
        for action, target in graph.edges(pending.pop()):
            if action not in taken:
                exits.add(action)
            elif target not in reached:
                reached.add(target)
                pending.append(target)
    return exits


def _loneliest(graph: PlanGraph, sharing: Counter[str], taken: set[str]) -> list[str]:
    """The kept plan that least often meets another goal's, then uses least what others may use."""
    best: dict[int, tuple[int, int, str, int]] = {}
    for node in sorted(graph.nodes(), key=graph.costs.__getitem__, reverse=True):
        edges = graph.edges(node)
        meets = any(action in taken for action, _ in edges)
        options = [
            (
                best[target][0] + meets + (action in taken),
                best[target][1] + sharing[action],
                action,
                target,
            )
            for action, target in edges
            if target in best
        ]
        if graph.is_kept(node):
            best[node] = 0, 0, "", node
        elif options:
            best[node] = min(options)
    route, node = [], 0
    while (step := best[node])[2]:
        route.append(step[2])
        node = step[3]
    return route
