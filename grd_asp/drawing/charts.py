"""The table of pairs as a heat map, and a sweep as a curve."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from grd_asp.drawing import canvas, captions
from grd_asp.drawing.canvas import Legend, Point, Scene
from grd_asp.model.results import GoalCost, Measurement, Pair
from grd_asp.model.sweep_results import Sweep

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_LABELLED = 30  # goals
_SWEEPS = {  # the title, and the labels of the axes
    "deviation": ("wcd by deviation", "deviation from the optimal cost", "wcd"),
    "changes": ("What each further change buys", "changes allowed", "least wcd"),
    "slack": ("What each further step of detour buys", "slack on the optimal costs", "least wcd"),
}


def chart_of(result: Sweep | Measurement, notes: Sequence[str] = ()) -> Scene:
    sweep = isinstance(result, Sweep)
    title = _SWEEPS[result.over][0] if isinstance(result, Sweep) else "wcd of each pair of goals"
    if result.status == "limit":
        missing = "later points are missing" if sweep else "blank pairs may not have been measured"
        notes = [*notes, f"The work was {captions.cut_short(result.limit)}: {missing}."]
    if isinstance(result, Sweep):
        points = [(point.budget, point.wcd) for point in result.points]
        notes = [*notes, f"Note: {result.message}."] if result.message else notes
        return Scene([Curve(title, result.over, points)], notes)
    return Scene([HeatMap(title, result.goals, result.pairs or ())], notes)


class HeatMap(NamedTuple):
    title: str
    goals: Sequence[GoalCost]
    pairs: Sequence[Pair]

    def size(self) -> Point:
        side = min(8.0, max(2.4, 0.8 + 0.33 * len(self.goals)))
        return side, side

    def paint(self, axes: "Axes") -> Legend:
        from matplotlib.ticker import MaxNLocator

        count = max(len(self.goals), 1)
        table = [[math.nan] * count for _ in range(count)]
        for pair in self.pairs:
            one, other = pair.goals
            table[one][other] = table[other][one] = pair.wcd
        top = max([1, *(pair.wcd for pair in self.pairs)])
        image = axes.imshow(table, cmap="cividis", vmin=0, vmax=top, interpolation="nearest")
        scale = axes.inset_axes((1.04, 0, 0.04, 1))
        axes.figure.colorbar(image, cax=scale, label="wcd", ticks=MaxNLocator(integer=True))
        scale.tick_params(labelsize=canvas.SMALL)
        axes.set_xlabel("goal")
        if count > _MOST_LABELLED:
            return {}
        names = captions.goal_names(self.goals)
        rows = [f"{canvas.short(g.goal, 40)}  {n}" for n, g in zip(names, self.goals, strict=True)]
        axes.set_xticks(range(len(names)), names)
        axes.set_yticks(range(len(names)), rows)
        for y, row in enumerate(table):
            for x, wcd in enumerate(row):
                if not math.isnan(wcd):
                    colour = "white" if wcd < 0.55 * top else "black"
                    axes.text(x, y, str(wcd), ha="center", va="center", color=colour, fontsize=8)
        return {}


class Curve(NamedTuple):
    title: str
    over: str
    points: Sequence[tuple[int, int]]

    def size(self) -> Point:
        return 5.0, 2.8

    def paint(self, axes: "Axes") -> Legend:
        from matplotlib.ticker import MaxNLocator

        budgets, values = [x for x, _ in self.points], [y for _, y in self.points]
        axes.plot(budgets, values, "o-", color=canvas.GOALS[0], clip_on=not values, zorder=3)
        _, across, up = _SWEEPS[self.over]
        axes.set(xlabel=across, ylabel=up, ylim=(0, 1.08 * max([1, *values])))
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
        axes.grid(color="#E5E5E5")
        axes.spines[["top", "right"]].set_visible(False)
        return {}
