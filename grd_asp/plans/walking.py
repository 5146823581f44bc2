"""Plan graphs on a floor, by one breadth-first search over its cells that all goals share."""

from collections.abc import Iterable, Iterator, Set

from grd_asp.model.floor import Cell, Floor, ends_of, move_name
from grd_asp.plans.graph import PlanGraph

_UNSEEN, _WALL = -1, -2


class FloorSearch:
    """Cells are known by their index. The search goes only as far as the goals so far needed."""

    def __init__(self, floor: Floor, shut: Iterable[str]) -> None:
        """`shut` has the moves that cannot be taken."""
        self._cells = cells = floor.free
        self._steps = -cells.stride, -1, 1, cells.stride
        self._shut = {(cells.index(a), cells.index(b)) for a, b in map(ends_of, shut)}
        self.start = cells.index(floor.start)
        self.depths = [_UNSEEN if free else _WALL for free in cells.flags]
        self.depths[self.start] = 0
        self._layer = [self.start]

    def graph(self, goal: Iterable[Cell], deviation: int) -> "FloorGraph | None":
        """The plans that end in any of the goal's cells. None if they are all unreachable."""
        ends, depths = set(map(self._cells.index, goal)), self.depths
        if all(depths[end] == _UNSEEN for end in ends):
            while ends.isdisjoint(self._layer):
                if not self._layer:
                    return None
                self._advance()
        optimal = min(depths[end] for end in ends if depths[end] != _UNSEEN)
        bound = optimal + deviation
        while self._layer and depths[self._layer[0]] < bound:
            self._advance()
        return FloorGraph(self, ends, self._latest(ends, bound), optimal, bound)

    def _advance(self) -> None:
        depths, steps, shut = self.depths, self._steps, self._shut
        depth, layer = depths[self._layer[0]] + 1, []
        for cell in self._layer:
            for step in steps:
                near = cell + step
                if depths[near] == _UNSEEN and not (shut and (cell, near) in shut):
                    depths[near] = depth
                    layer.append(near)
        self._layer = layer

    def _latest(self, ends: Set[int], bound: int) -> dict[int, int]:
        """The cells on a plan within the bound, each with the most steps after which it is."""
        depths, steps, shut = self.depths, self._steps, self._shut
        # Two ways between the same cells differ by an even number of steps.
        latest = {
            end: bound - (bound - depths[end]) % 2 for end in ends if 0 <= depths[end] <= bound
        }
        queue = sorted(latest, key=latest.__getitem__, reverse=True)
        for cell in queue:
            time = latest[cell] - 1
            for step in steps:
                near = cell + step
                if 0 <= depths[near] <= time and near not in latest:  # noqa: SIM102
                    if not (shut and (near, cell) in shut):
                        latest[near] = time
                        queue.append(near)
        return latest

    def after(self, cell: int) -> list[int]:
        """The cells that have been seen and are one move on."""
        near = [cell + step for step in self._steps if self.depths[cell + step] >= 0]
        return [other for other in near if (cell, other) not in self._shut]

    def name(self, origin: int, target: int) -> str:
        return move_name(self._cells.cell(origin), self._cells.cell(target))

    def walk_to(self, cell: int, length: int) -> list[str] | None:
        """A shortest way, made up to `length` by going to and fro. None if no move on it allows
        that."""
        way, depths = [cell], self.depths
        while depth := depths[here := way[-1]]:
            before = (here + step for step in self._steps if depths[here + step] == depth - 1)
            way.append(next(near for near in before if (near, here) not in self._shut))
        way.reverse()
        if spare := (length - depths[cell]) // 2:
            turns = ((n, near) for n, here in enumerate(way) for near in self.after(here))
            turn = next(((n, near) for n, near in turns if way[n] in self.after(near)), None)
            if turn is None:
                return None
            way[turn[0] : turn[0]] = [way[turn[0]], turn[1]] * spare
        return list(map(self.name, way, way[1:]))


class FloorGraph(PlanGraph):
    def __init__(
        self, search: FloorSearch, ends: Set[int], latest: dict[int, int], optimal: int, bound: int
    ) -> None:
        def expand(cell: int, spent: int) -> Iterator[tuple[str, int, int]]:
            for near in search.after(cell):
                if latest.get(near, 0) > spent:
                    yield search.name(cell, near), near, spent + 1

        super().__init__(search.start, expand, ends.__contains__, optimal, bound, optimal)
        self._search, self._latest = search, latest

    def common_prefix(self, other: PlanGraph) -> list[str] | None:
        """Any way to a cell begins a plan for both goals if it arrives in time for both."""
        if not (isinstance(other, FloorGraph) and other._search is self._search):
            return None
        fewer, more = sorted((self._latest, other._latest), key=len)
        length, cell = max((min(time, more[c]), c) for c, time in fewer.items() if c in more)
        return self._search.walk_to(cell, length)
