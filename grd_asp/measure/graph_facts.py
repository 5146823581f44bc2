"""Plan graphs and the observer as facts, for `wcd.lp` and `design.lp`."""

from collections.abc import Collection, Iterable, Mapping
from itertools import pairwise
from typing import NamedTuple

from grd_asp.asp.facts import Facts
from grd_asp.asp.vocabulary import graphs
from grd_asp.model.setting import Observer
from grd_asp.plans.graph import PlanGraph


class Part(NamedTuple):
    """Some nodes of a graph, with the edges among them that leave the `inner` ones."""

    graph: PlanGraph
    nodes: Collection[int]
    inner: Collection[int]

    @classmethod
    def whole(cls, graph: PlanGraph) -> "Part":
        return cls(graph, graph.nodes(), graph.nodes())

    def edges(self) -> list[tuple[int, str, int]]:
        edges = ((node, *edge) for node in sorted(self.inner) for edge in self.graph.edges(node))
        return [edge for edge in edges if edge[2] in self.nodes]


def graph_facts(
    parts: Mapping[int, Part], rivals: Iterable[tuple[int, int]], observer: Observer
) -> Facts:
    facts = Facts()
    facts.comment("The goals to tell apart")
    facts.extend(graphs.Rivals, rivals)
    costs, actions = {0}, set()
    for goal, part in parts.items():
        nodes = [(goal, node, part.graph.costs[node]) for node in sorted(part.nodes)]
        edges = part.edges()
        facts.comment(f"The legal plans for goal {goal}")
        facts.extend(graphs.Node, nodes)
        facts.extend(graphs.Edge, ((goal, *edge) for edge in edges))
        costs.update(cost for _, _, cost in nodes)
        actions.update(action for _, action, _ in edges)
    facts.comment("The costs of the nodes, in order")
    facts.extend(graphs.Level, pairwise(sorted(costs)))
    if unclear := sorted(actions.intersection(observer.tokens)):
        facts.comment("What the observer sees of the actions that do not emit their own name")
        for action in unclear:
            tokens = observer.tokens[action]
            facts.extend(graphs.Emits, ((action, token) for token in sorted(filter(None, tokens))))
            facts.each(graphs.Silent, [action] if None in tokens else [])
    return facts
