"""Undoing the changes that a design can do without."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import TypeAlias

from grd_asp.measure.overlap import ORIGIN, Place, moves
from grd_asp.model.blocks import Allowance, Changes
from grd_asp.model.setting import Observer
from grd_asp.plans.graph import PlanGraph

Node: TypeAlias = tuple[int, int]  # a goal, and a node of its graph
Meeting: TypeAlias = tuple[tuple[int, int], Place]  # two rival goals, and a node of each


def irredundant(
    graphs: Mapping[int, PlanGraph],
    rivals: Iterable[tuple[int, int]],
    observer: Observer,
    allowance: Allowance,
    changes: Changes,
) -> tuple[Changes, int]:
    """A part of a valid design that has the same wcd and no change to spare, and that wcd.

    To undo a change only brings plans back. So the design stays valid, and a change that was needed
    once is needed from then on: one pass is enough.
    """
    fixed = allowance.closed_by(replace(changes, removed=frozenset()))
    ambiguity = _Ambiguity(graphs, rivals, observer, fixed | changes.removed, changes.sensors)
    removed = [a for a in sorted(changes.removed - fixed) if not ambiguity.reopen(a)]
    sensors = [a for a in sorted(changes.sensors) if not ambiguity.unsense(a)]
    return replace(changes, removed=frozenset(removed), sensors=frozenset(sensors)), ambiguity.wcd


class _Ambiguity:
    """`alive` and `alike` of `design.lp` for one design, kept up to date as changes are undone.

    Whatever a change holds back is filed under it, so undoing one costs only what it lets through.
    """

    def __init__(
        self,
        graphs: Mapping[int, PlanGraph],
        rivals: Iterable[tuple[int, int]],
        observer: Observer,
        closed: Iterable[str],
        sensors: Iterable[str],
    ) -> None:
        self._graphs, self._closed, self._sensors = graphs, set(closed), set(sensors)
        self._unsensed = observer.tokens
        self._tokens = dict(observer.with_sensors(self._sensors).tokens)
        self._observer = Observer(self._tokens)
        self._alive: dict[int, set[int]] = {goal: set() for goal in graphs}
        self._alike: set[Meeting] = set()
        self._cut_off: dict[str, list[tuple[Node, int]]] = defaultdict(list)  # with the next node
        self._held: dict[str | Node, set[Meeting]] = defaultdict(set)
        self.wcd = 0
        self._spread([(goal, end) for goal, graph in graphs.items() for end in graph.ends], [])
        self._alike.update((pair, ORIGIN) for pair in rivals)
        self._spread([], list(self._alike), raising=True)

    def reopen(self, action: str) -> bool:
        """Put an action back, unless that raises the wcd."""
        self._closed.remove(action)
        nodes = [node for node, after in self._cut_off[action] if after in self._alive[node[0]]]
        if not (harmless := self._spread(nodes, list(self._held[action]))):
            self._closed.add(action)
        return harmless

    def unsense(self, action: str) -> bool:
        """Take a sensor away, unless that raises the wcd."""
        if action not in self._unsensed:
            return True
        self._tokens[action] = self._unsensed[action]
        if not (harmless := self._spread([], list(self._held[action]))):
            del self._tokens[action]
        return harmless

    def _spread(self, nodes: list[Node], meetings: list[Meeting], *, raising: bool = False) -> bool:
        """Bring nodes to life and go on from meetings. If that passes the wcd, take it all back."""
        revived: list[Node] = []
        reached: list[Meeting] = []
        while nodes or meetings:
            if not meetings:
                goal, node = nodes.pop()
                if node not in self._alive[goal]:
                    revived.append((goal, node))
                    nodes += self._revive(goal, node)
                    meetings += self._held.get((goal, node), ())
            elif (meeting := meetings.pop()) in self._alike:
                for fresh, cost in self._after(meeting):
                    if cost > self.wcd and not raising:
                        self._alike.difference_update(reached)
                        for goal, node in revived:
                            self._alive[goal].remove(node)
                        return False
                    self.wcd = max(self.wcd, cost)
                    self._alike.add(fresh)
                    reached.append(fresh)
                    meetings.append(fresh)
        return True

    def _revive(self, goal: int, node: int) -> list[Node]:
        """Mark a node as alive, and give those that lead to it."""
        self._alive[goal].add(node)
        before = []
        for action, parent in self._graphs[goal].parents[node]:
            if action in self._closed:
                self._cut_off[action].append(((goal, parent), node))
            else:
                before.append((goal, parent))
        return before

    def _after(self, meeting: Meeting) -> list[tuple[Meeting, int]]:
        """The new meetings that are one move on, each with its cost."""
        pair, place = meeting
        first, second = self._graphs[pair[0]], self._graphs[pair[1]]
        if self._sensors:
            for name, _ in (*first.edges(place[0]), *second.edges(place[1])):
                if name in self._sensors:
                    self._held[name].add(meeting)
        found = []
        for action, other, target in moves(first, second, self._observer, place):
            if action and action in self._closed:
                self._held[action].add(meeting)
            elif other and other in self._closed:
                self._held[other].add(meeting)
            elif target[0] not in self._alive[pair[0]]:
                self._held[pair[0], target[0]].add(meeting)
            elif target[1] not in self._alive[pair[1]]:
                self._held[pair[1], target[1]].add(meeting)
            elif (pair, target) not in self._alike:
                found.append(((pair, target), max(first.costs[target[0]], second.costs[target[1]])))
        return found
