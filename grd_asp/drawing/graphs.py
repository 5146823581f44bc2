"""Plan graphs, with their shared part and a design's changes marked.

A graph too large to read is folded: for each cost, one node stands for all that are shared and one
for all that are not, each with their number.
"""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from itertools import combinations
from typing import Any, NamedTuple

from grd_asp.drawing import canvas
from grd_asp.measure.overlap import Overlap, moves
from grd_asp.model.setting import Setting
from grd_asp.plans.graph import PlanGraph

MOST_GOALS = 8
_MOST_NODES, _MOST_ACROSS = 250, 14
# Colour, width, line style and legend, with what matters most last.
LINKS: dict[str, tuple[str, float, Any, str]] = {
    "plain": (canvas.FAINT, 1.0, "solid", "step of a legal plan"),
    "shared": (canvas.SHARED, 3.0, "solid", "shared with another goal"),
    "sensor": (canvas.SENSOR, 2.5, "dotted", "sensor"),
    "removed": (canvas.REMOVED, 2.5, "dashed", "removed"),
}


class Spot(NamedTuple):
    cost: int
    shared: bool
    end: bool
    nodes: int


class Sketch(NamedTuple):
    title: str
    spots: list[Spot]
    links: dict[tuple[int, int, str], list[str]]  # from, to and kind: the actions
    folded: bool


def sketches(
    setting: Setting,
    graphs: Mapping[int, PlanGraph],
    goals: Sequence[int],
    removed: Collection[str],
    sensors: Collection[str],
) -> list[Sketch]:
    shared: dict[int, set[tuple[int, str, int]]] = {goal: set() for goal in graphs}
    for pair in combinations(graphs, 2):
        if setting.compares(*pair) and not set(pair).isdisjoint(goals):
            overlap = Overlap(graphs[pair[0]], graphs[pair[1]], setting.observer).explore()
            for place in overlap.places:
                for *actions, target in moves(*overlap.graphs, setting.observer, place):
                    for side, action in enumerate(actions):
                        if action:
                            shared[pair[side]].add((place[side], action, target[side]))
    titles = {n: f"goal {n}: {canvas.short(str(setting.problem.goals[n]), 80)}" for n in goals}
    return [_sketch(titles[n], graphs[n], shared[n], removed, sensors) for n in goals]


def _sketch(
    title: str,
    graph: PlanGraph,
    shared: set[tuple[int, str, int]],
    removed: Collection[str],
    sensors: Collection[str],
) -> Sketch:
    nodes, ambiguous = graph.nodes(), {0, *(target for _, _, target in shared)}
    folded = len(nodes) > _MOST_NODES or max(Counter(graph.costs).values()) > _MOST_ACROSS
    keys = [(graph.costs[n], n not in ambiguous, 0 if folded else n) for n in nodes]
    sizes, ends = Counter(keys), {keys[n] for n in nodes if graph.is_end(n)}
    numbers = {key: number for number, key in enumerate(sorted(sizes))}
    links: dict[tuple[int, int, str], list[str]] = {}
    for node in nodes:
        for action, target in graph.edges(node):
            kind = "shared" if (node, action, target) in shared else "plain"
            kind = "removed" if action in removed else "sensor" if action in sensors else kind
            links.setdefault((numbers[keys[node]], numbers[keys[target]], kind), []).append(action)
    spots = [Spot(key[0], not key[1], key in ends, sizes[key]) for key in numbers]
    title += f" ({len(nodes):,} nodes, folded by cost)" * folded
    return Sketch(
        title, spots, {key: sorted(set(actions)) for key, actions in links.items()}, folded
    )


def dot(drawn: Sequence[Sketch], title: str) -> str:
    """The same graphs for Graphviz, with every action named."""

    def quoted(text: str) -> str:
        escaped = text.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
        return '"' + escaped.replace("\n", "\\n") + '"'

    lines = ["digraph plans {", f"  rankdir=LR; labelloc=t; label={quoted(title)};"]
    for number, sketch in enumerate(drawn):
        lines += [f"  subgraph cluster_{number} {{", f"    label={quoted(sketch.title)};"]
        for n, spot in enumerate(sketch.spots):
            label = f"cost {spot.cost}\n{spot.nodes} nodes" if sketch.folded else str(spot.cost)
            shape, fill = (
                "box" if spot.end else "ellipse",
                canvas.SHARED if spot.shared else "white",
            )
            look = f'shape={shape}, style=filled, fillcolor="{fill}"'
            lines.append(f"    n{number}_{n} [label={quoted(label)}, {look}];")
        for (origin, target, kind), actions in sketch.links.items():
            colour, width, style, _ = LINKS[kind]
            label = "\n".join(actions[:3] + [f"and {len(actions) - 3} more"] * (len(actions) > 3))
            look = f'color="{colour}", penwidth={width}, style={style}'
            lines.append(
                f"    n{number}_{origin} -> n{number}_{target} [label={quoted(label)}, {look}];"
            )
        lines.append("  }")
    return "\n".join([*lines, "}", ""])
