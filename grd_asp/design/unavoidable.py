"""The actions that no valid design removes."""

from grd_asp.plans.graph import PlanGraph


def unavoidable(graph: PlanGraph) -> set[str]:
    """The actions that every kept plan takes."""
    candidates = {action: 1 << n for n, action in enumerate(dict.fromkeys(graph.completion(0)))}
    order = sorted(graph.nodes(), key=lambda node: (-graph.costs[node], -node))
    taken = [0 if graph.is_kept(node) else -1 for node in graph.nodes()]  # a bit for each candidate
    changed = True
    while changed:
        changed = False
        for node in order:
            before = taken[node]
            for action, target in graph.edges(node):
                taken[node] &= taken[target] | candidates.get(action, 0)
            changed |= taken[node] != before
    return {action for action, bit in candidates.items() if taken[0] & bit}
