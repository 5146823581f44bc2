"""`alive` and `alike` of `design.lp` for one design, kept up to date as its changes are undone."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from enum import Enum, auto
from typing import TypeAlias

from grd_asp.measure.overlap import ORIGIN, Place, moves
from grd_asp.model.allowance import Allowance
from grd_asp.model.changes import Change, Changes
from grd_asp.model.setting import Observer
from grd_asp.plans.graph import PlanGraph

Node: TypeAlias = tuple[int, int]  # a goal, and a node of its graph
Meeting: TypeAlias = tuple[tuple[int, int], Place]  # two rival goals, and a node of each


class Undoing(Enum):
    DONE = auto()
    RAISES_THE_WCD = auto()
    LOWERS_A_COST = auto()  # other plans are then legal, so the design has to be measured anew


class Ambiguity:
    """Whatever a change holds back is filed under it, so undoing one costs only what it lets
    through.

    Where the design has raised the cost of goal `g`, the cheaper plans are followed as goal `~g`.
    """

    def __init__(
        self,
        graphs: Mapping[int, PlanGraph],
        rivals: Iterable[tuple[int, int]],
        observer: Observer,
        allowance: Allowance,
        changes: Changes,
    ) -> None:
        # For each action, how many parts of the design close it, and how many sense it.
        self._closed = Counter(allowance.closed_by(replace(changes, made=frozenset())))
        self._closed.update(action for change in changes.made for action in change.removes)
        self._sensors = Counter(action for change in changes.made for action in change.senses)
        self._unsensed = observer.tokens
        self._tokens = dict(observer.with_sensors(self._sensors).tokens)
        self._observer = Observer(self._tokens)
        self._graphs, self._target = dict(graphs), allowance.target or 0
        ends = [node for goal, graph in graphs.items() for node in self._ends(goal, graph)]
        self.costs_have_risen = len(self._graphs) > len(graphs)
        self._alive: dict[int, set[int]] = {goal: set() for goal in self._graphs}
        self._alike: set[Meeting] = set()
        self._cut_off: dict[str, list[tuple[Node, int]]] = defaultdict(list)  # with the next node
        self._held: dict[str | Node, set[Meeting]] = defaultdict(set)
        self.wcd = 0
        self._spread(ends, [])
        self._alike.update((pair, ORIGIN) for pair in rivals)
        self._spread([], list(self._alike), raising=True)

    @property
    def tolerated(self) -> int:
        return max(self.wcd, self._target)

    def _ends(self, goal: int, graph: PlanGraph) -> list[Node]:
        if not graph.slack:
            return [(goal, end) for end in graph.ends]
        least = graph.optimal_without(self._closed)
        assert least is not None
        if least > graph.optimal:
            self._graphs[~goal] = graph
        costs = ((end, graph.costs[end] - least) for end in graph.ends)
        return [(~goal if by < 0 else goal, end) for end, by in costs if by <= graph.deviation]

    def undo(self, change: Change) -> Undoing:
        """Undo a change if that does no harm."""
        opened = _release(self._closed, change.removes)
        unseen = [a for a in _release(self._sensors, change.senses) if a in self._unsensed]
        self._tokens.update((action, self._unsensed[action]) for action in unseen)
        ways = (way for action in opened for way in self._cut_off[action])
        nodes = [node for node, after in ways if after in self._alive[node[0]]]
        meetings = [meeting for action in (*opened, *unseen) for meeting in self._held[action]]
        if (outcome := self._spread(nodes, meetings)) != Undoing.DONE:
            self._closed.update(change.removes)
            self._sensors.update(change.senses)
            for action in unseen:
                del self._tokens[action]
        return outcome

    def _spread(
        self, nodes: list[Node], meetings: list[Meeting], *, raising: bool = False
    ) -> Undoing:
        """Bring nodes to life and go on from meetings. If that does harm, take it all back."""
        cheaper = [node for node in nodes if node[0] < 0]  # these come first
        nodes = [node for node in nodes if node[0] >= 0]
        revived: list[Node] = []
        reached: list[Meeting] = []
        wcd, outcome = self.wcd, Undoing.DONE
        while outcome == Undoing.DONE and (cheaper or nodes or meetings):
            if cheaper or not meetings:
                goal, node = (pending := cheaper or nodes).pop()
                if node not in self._alive[goal]:
                    revived.append((goal, node))
                    pending += self._revive(goal, node)
                    meetings += self._held.get((goal, node), ())
                    outcome = Undoing.LOWERS_A_COST if goal < 0 and node == 0 else outcome
            elif (meeting := meetings.pop()) in self._alike:
                for fresh, cost in self._after(meeting):
                    wcd = max(wcd, cost)
                    self._alike.add(fresh)
                    reached.append(fresh)
                    meetings.append(fresh)
                outcome = outcome if raising or wcd <= self.tolerated else Undoing.RAISES_THE_WCD
        if outcome == Undoing.DONE:
            self.wcd = wcd
        else:
            self._alike.difference_update(reached)
            for goal, node in revived:
                self._alive[goal].remove(node)
        return outcome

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


def _release(counts: Counter[str], actions: Iterable[str]) -> list[str]:
    """Count these actions once less, and give those that no longer count."""
    counts.subtract(actions)
    freed = [action for action in actions if not counts[action]]
    for action in freed:
        del counts[action]
    return freed
