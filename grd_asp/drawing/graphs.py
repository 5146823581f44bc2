"""Plan graphs, with their shared part and a design's changes marked.

A graph too large to read is folded: for each cost, one node stands for all that are shared and one
for all that are not, each with their number.
"""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from itertools import combinations
from typing import TYPE_CHECKING, Any, NamedTuple

from grd_asp.drawing import canvas
from grd_asp.measure.overlap import Overlap
from grd_asp.model.setting import Setting
from grd_asp.plans.graph import PlanGraph

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

MOST_GOALS = 8
_MOST_NODES, _MOST_ACROSS, _MOST_LABELS = 250, 14, 14
# Colour, width, line style and legend, with what matters most last.
_LINKS: dict[str, tuple[str, float, Any, str]] = {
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
                for *actions, target in overlap.moves(place):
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


def _heights(sketch: Sketch) -> list[float]:
    """Order each column by where its nodes' parents are, which uncrosses most links."""
    if sketch.folded:
        return [0.8 if spot.shared else -0.8 for spot in sketch.spots]
    parents: list[list[int]] = [[] for _ in sketch.spots]
    for origin, target, _ in sketch.links:
        parents[target].append(origin)
    heights = [0.0] * len(sketch.spots)
    for cost in sorted({spot.cost for spot in sketch.spots}):
        column = [n for n, spot in enumerate(sketch.spots) if spot.cost == cost]
        column.sort(
            key=lambda n: (
                sum(heights[p] for p in parents[n]) / (len(parents[n]) or 1),
                sketch.spots[n].shared,
            )
        )
        for rank, number in enumerate(column):
            heights[number] = rank - (len(column) - 1) / 2
    return heights


def paint_graphs(figure: "Figure", drawn: Sequence[Sketch], title: str) -> None:
    from matplotlib.lines import Line2D

    costs = sorted({spot.cost for sketch in drawn for spot in sketch.spots})
    labelled = all(len(s.links) <= _MOST_LABELS and not s.folded for s in drawn) and len(costs) <= 9
    heights = list(map(_heights, drawn))
    tall = [(0.6 if labelled else 0.3) * (max(h) - min(h)) + 1.0 for h in heights]
    figure.set_size_inches(
        min(18, max(7, len(costs) * (1.8 if labelled else 0.55))), sum(tall) + 1.2
    )
    panels = figure.subplots(len(drawn), sharex=True, squeeze=False, height_ratios=tall)[:, 0]
    for axes, sketch, ys in zip(panels, drawn, heights, strict=True):
        columns = {cost: column for column, cost in enumerate(costs)}
        _paint(
            axes,
            sketch,
            [(columns[s.cost], y) for s, y in zip(sketch.spots, ys, strict=True)],
            labelled,
        )
        axes.set(ylim=(min(ys) - 0.7, max(ys) + 0.7), yticks=[])
        axes.set_title(sketch.title, loc="left", fontsize=10)
        axes.spines[["top", "right", "left"]].set_visible(False)
    every = len(costs) // 30 + 1
    panels[-1].set_xticks(range(0, len(costs), every), list(map(str, costs[::every])))
    panels[-1].set(xlabel="cost spent", xlim=(-0.5, len(costs) - 0.5))
    used = {kind for sketch in drawn for _, _, kind in sketch.links}
    legend = [
        Line2D([], [], color=c, linewidth=w, linestyle=s, label=text)
        for k, (c, w, s, text) in _LINKS.items()
        if k in used
    ]
    legend.append(
        Line2D([], [], marker="s", color="white", markeredgecolor=canvas.INK, label="a plan ends")
    )
    figure.legend(handles=legend, loc="outside lower center", ncols=5, frameon=False)
    figure.suptitle(title)


def _paint(axes: "Axes", sketch: Sketch, places: list[tuple[float, float]], labelled: bool) -> None:
    from matplotlib.collections import LineCollection

    for order, (kind, (colour, width, style, _)) in enumerate(_LINKS.items()):
        lines = [(places[a], places[b]) for a, b, k in sketch.links if k == kind]
        axes.add_collection(
            LineCollection(
                lines, colors=colour, linewidths=width, linestyles=style, zorder=1 + order / 10
            )
        )
    names: dict[tuple[int, int], list[str]] = {}
    changed = {
        a
        for (_, _, kind), actions in sketch.links.items()
        if kind in ("removed", "sensor")
        for a in actions
    }
    for (origin, target, _), actions in sketch.links.items():
        names.setdefault((origin, target), []).extend(actions if labelled else ())
    box: dict[str, Any] = {"facecolor": "white", "edgecolor": "none", "pad": 0.8, "alpha": 0.85}
    for (origin, target), actions in names.items():
        if actions:
            (x, y), (to_x, to_y) = places[origin], places[target]
            label = canvas.short(actions[0], 28) + f" +{len(actions) - 1}" * (len(actions) > 1)
            axes.annotate(
                label,
                ((x + to_x) / 2, (y + to_y) / 2),
                (0, 7),
                textcoords="offset points",
                ha="center",
                fontsize=7,
                bbox=box,
                zorder=3,
            )
    if changed and not labelled:
        label = canvas.short("changed: " + " ".join(sorted(changed)), 95)
        axes.text(0, 0.02, label, transform=axes.transAxes, fontsize=7, color=canvas.INK)
    for spot, place in zip(sketch.spots, places, strict=True):
        colour = canvas.SHARED if spot.shared else "white"
        axes.plot(
            *place,
            "s" if spot.end else "o",
            color=colour,
            markeredgecolor=canvas.INK,
            markersize=21 if sketch.folded else 8,
            zorder=4,
        )
        if sketch.folded:
            count = str(spot.nodes) if spot.nodes < 10_000 else f"{spot.nodes // 1000}k"
            axes.text(*place, count, ha="center", va="center_baseline", fontsize=6.5, zorder=5)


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
            colour, width, style, _ = _LINKS[kind]
            label = "\n".join(actions[:3] + [f"and {len(actions) - 3} more"] * (len(actions) > 3))
            look = f'color="{colour}", penwidth={width}, style={style}'
            lines.append(
                f"    n{number}_{origin} -> n{number}_{target} [label={quoted(label)}, {look}];"
            )
        lines.append("  }")
    return "\n".join([*lines, "}", ""])
