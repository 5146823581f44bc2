"""Under slack, the detours that a design can make legal.

Most plans within the slack are a cheaper plan with idle steps added. A design that leaves such a
plan also leaves the cheaper one, so it is never legal. They are told by their sets of actions.
"""

from collections import defaultdict
from collections.abc import Set

from grd_asp.plans.graph import PlanGraph

# On an open floor, every path has a set of its own.
_MOST_ACTIONS, _SETS_A_NODE, _MOST_SETS = 1000, 40, 1_000_000
_MOST_COMPARISONS = 20_000_000


def narrowed(graph: PlanGraph, at_risk: Set[str]) -> PlanGraph:
    """The graph without the edges that no design makes legal, if those can be found with ease.

    `at_risk` has every action that a valid design may remove.
    """
    if not graph.slack or len(told := sorted(graph.actions() & at_risk)) > _MOST_ACTIONS:
        return graph
    bits = defaultdict(int, ((action, 1 << n) for n, action in enumerate(told)))
    if (taken := _sets_taken(graph, bits)) is None or (legal := _legal(graph, taken)) is None:
        return graph
    pending = [(end, s) for end in graph.ends for s in taken[end] & legal[graph.costs[end]]]
    seen, used = set(pending), set()
    while pending:
        node, actions = pending.pop()
        for action, parent in graph.parents[node]:
            if not (bit := bits[action]) & ~actions:
                ways = {(parent, s) for s in (actions, actions & ~bit) if s in taken[parent]}
                used.update([(parent, action, node)] if ways else [])
                pending += ways - seen
                seen |= ways
    return graph.along(used)


def _legal(graph: PlanGraph, taken: list[set[int]]) -> dict[int, set[int]] | None:
    """For each cost, the sets of actions that hold no plan so cheap as to rule that cost out."""
    by_cost: dict[int, set[int]] = defaultdict(set)
    for end in graph.ends:
        by_cost[graph.costs[end]] |= taken[end]
    least: list[tuple[int, int]] = []  # the sets that hold no other of the same or a lower cost
    legal: dict[int, set[int]] = defaultdict(set)
    count = sum(map(len, by_cost.values()))
    for cost, sets in sorted(by_cost.items()):
        for actions in sorted(sets, key=int.bit_count):
            cheapest = next((c for c, other in least if not other & ~actions), None)
            if cheapest is None:
                least.append((cheapest := cost, actions))
                if len(least) * count > _MOST_COMPARISONS:
                    return None
            if cost - graph.deviation <= cheapest:
                legal[cost].add(actions)
    return legal


def _sets_taken(graph: PlanGraph, bits: dict[str, int]) -> list[set[int]] | None:
    """For each node, the actions of each way to it. None if they are too many."""
    taken: list[set[int]] = [set() for _ in graph.nodes()]
    room = min(1000 + _SETS_A_NODE * len(taken), _MOST_SETS)
    order = sorted(graph.nodes(), key=graph.costs.__getitem__)
    taken[0].add(0)
    again = True
    while again:
        again = False
        for node in order:
            for action, target in graph.edges(node):
                count, bit = len(taken[target]), bits[action]
                taken[target] |= {actions | bit for actions in taken[node]}
                if (room := room - (more := len(taken[target]) - count)) < 0:
                    return None
                again |= more > 0 and graph.costs[target] == graph.costs[node]
    return taken
