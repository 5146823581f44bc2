"""Distances to a goal by uniform-cost search, one state at a time."""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import TypeAlias

from grd_asp.model.goal import Goal
from grd_asp.plans.space import START, Distances, Space, State

Parents: TypeAlias = Mapping[State, list[tuple[State, int]]]  # each with the cost of the step


class OverBudget(Exception):
    """The search would have to see more states than it may."""


class Search:
    """One forward search. It serves every goal on the same space, and goes on where it stopped."""

    def __init__(self, space: Space) -> None:
        self._space = space
        self.costs: dict[State, int] = {START: 0}
        self._parents: dict[State, list[tuple[State, int]]] = defaultdict(list)
        self._open: list[tuple[int, int, State]] = [(0, 0, START)]
        self._pushed = 0

    def distances(self, goal: Goal, deviation: int, budget: float) -> Distances | None:
        """None if the goal is unreachable."""
        space, costs, parents, frontier = self._space, self.costs, self._parents, self._open
        is_goal = space.test(goal)
        prices = [action.cost for action in space.actions]
        best = min((cost for state, cost in costs.items() if is_goal(state)), default=math.inf)
        while frontier and frontier[0][0] + space.cheapest <= best + deviation:
            if len(costs) > budget:
                raise OverBudget
            cost, _, state = heapq.heappop(frontier)
            if cost > costs[state]:
                continue
            for number, successor in space.successors(state):
                reached = cost + prices[number]
                parents[successor].append((state, prices[number]))
                if reached < costs.get(successor, math.inf):
                    costs[successor] = reached
                    self._pushed += 1
                    heapq.heappush(frontier, (reached, self._pushed, successor))
                    if reached < best and is_goal(successor):
                        best = reached
        if best == math.inf:
            return None
        return backwards(parents, costs, filter(is_goal, costs), int(best), int(best) + deviation)


def backwards(
    parents: Parents, costs: Mapping[State, int], ends: Iterable[State], optimal: int, bound: int
) -> Distances:
    """Search back from the goal states, through the states that lie on a plan within the bound."""
    remaining: dict[State, int] = {}
    layers: dict[int, list[State]] = defaultdict(list, {0: list(ends)})
    distances = [0]
    while distances:
        distance = heapq.heappop(distances)
        for state in layers[distance]:  # free actions add to it meanwhile
            if state in remaining or costs[state] + distance > bound:
                continue
            remaining[state] = distance
            for parent, price in parents.get(state, ()):
                if distance + price not in layers:
                    heapq.heappush(distances, distance + price)
                layers[distance + price].append(parent)
        del layers[distance]
    return Distances(optimal, lambda state, spare: remaining.get(state, math.inf) <= spare)
