"""Sketches of plan graphs, laid out by cost and painted."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING

from grd_asp.drawing import canvas
from grd_asp.drawing.graphs import LINKS, Sketch

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Point = tuple[float, float]

_MOST_LABELS = 14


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
    tall = [(0.8 if labelled else 0.3) * (max(h) - min(h) + 1.4) + 0.6 for h in heights]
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
    panels[-1].set(
        xlabel="cost spent" + " (a .dot file names the actions)" * (not labelled),
        xlim=(-0.5, len(costs) - 0.5),
    )
    used = {kind for sketch in drawn for _, _, kind in sketch.links}
    legend = [
        Line2D([], [], color=c, linewidth=w, linestyle=s, label=text)
        for k, (c, w, s, text) in LINKS.items()
        if k in used
    ]
    legend.append(
        Line2D([], [], marker="s", color="white", markeredgecolor=canvas.INK, label="a plan ends")
    )
    figure.legend(handles=legend, loc="outside lower center", ncols=5, frameon=False)
    figure.suptitle(title)


def _curve(origin: Point, target: Point, bend: float) -> list[Point]:
    """Eleven points from one node to another, on an arc that bulges to the left by `bend`."""
    (x, y), (dx, dy) = origin, (target[0] - origin[0], target[1] - origin[1])
    out_x, out_y = (0.0, bend) if dx else (math.copysign(0.3 * bend, -dy), 0.0)
    shares = [n / 10 for n in range(11)]
    return [
        (x + t * dx + 4 * t * (1 - t) * out_x, y + t * dy + 4 * t * (1 - t) * out_y) for t in shares
    ]


def _paint_links(axes: "Axes", sketch: Sketch, places: list[Point], labelled: bool) -> None:
    """A link is bent if it would run through a node or over another link. Loops are left out."""
    from matplotlib.collections import LineCollection

    curves: dict[str, list[list[Point]]] = {kind: [] for kind in LINKS}
    parallel: Counter[tuple[int, int]] = Counter()
    taken: list[Point] = []  # by labels
    box = {"facecolor": "white", "edgecolor": "none", "pad": 0.6, "alpha": 0.85}
    for (origin, target, kind), actions in sketch.links.items():
        if origin == target:
            continue
        columns = places[target][0] - places[origin][0]
        away = 1 if places[origin][1] + places[target][1] > 0 or not columns else -1
        bend = away * (
            (0.4 if not columns else min(0.22 * (columns - 1), 0.65))
            + 0.3 * parallel[origin, target]
        )
        parallel[origin, target] += 1
        curves[kind].append(points := _curve(places[origin], places[target], bend))
        if not columns:  # a free action, which may go either way
            axes.annotate(
                "", points[7], points[6], arrowprops={"arrowstyle": "-|>", "color": canvas.INK}
            )
        if labelled:
            free = (
                (x, y)
                for x, y in (points[n] for n in (5, 3, 7))
                if not columns or all(abs(x - u) > 0.7 or abs(y - v) > 0.15 for u, v in taken)
            )
            taken.append(point := next(free, points[5]))
            side = "center" if columns else "left" if point[0] > places[origin][0] else "right"
            label = canvas.short(actions[0], 28) + f" +{len(actions) - 1}" * (len(actions) > 1)
            offset = {"center": (0, 5), "left": (4, -2), "right": (-4, -2)}[side]
            axes.annotate(
                label, point, offset, textcoords="offset points", ha=side, fontsize=7, bbox=box
            )
    for order, (kind, (colour, width, style, _)) in enumerate(LINKS.items()):
        lines = LineCollection(
            curves[kind], colors=colour, linewidths=width, linestyles=style, zorder=1 + order / 10
        )
        axes.add_collection(lines)


def _paint(axes: "Axes", sketch: Sketch, places: list[Point], labelled: bool) -> None:
    _paint_links(axes, sketch, places, labelled)
    axes.plot(
        places[0][0] - (0.5 if sketch.folded else 0.1 if labelled else 0.3),
        places[0][1],
        ">",
        color=canvas.INK,
        markersize=5,
        clip_on=False,
    )
    marked = (
        actions for (_, _, kind), actions in sketch.links.items() if kind in ("removed", "sensor")
    )
    changed = {action for actions in marked for action in actions}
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
