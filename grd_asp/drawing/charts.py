"""The table of pairs as a heat map, and a sweep as a curve."""

import math
from typing import TYPE_CHECKING

from grd_asp.drawing import canvas
from grd_asp.model.design_results import Sweep
from grd_asp.model.results import Measurement

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_LABELLED = 30  # goals


def paint_pairs(figure: "Figure", result: Measurement) -> None:
    from matplotlib.ticker import MaxNLocator

    count = len(result.goals)
    table = [[math.nan] * count for _ in range(count)]
    for pair in result.pairs or ():
        one, other = pair.goals
        table[one][other] = table[other][one] = pair.wcd
    top = max([1, *(pair.wcd for pair in result.pairs or ())])
    side = min(9.0, max(3.0, 1.5 + 0.33 * count))
    figure.set_size_inches(side + 3.5, side)
    axes = figure.subplots()
    image = axes.imshow(table, cmap="cividis", vmin=0, vmax=top, interpolation="nearest")
    figure.colorbar(image, ax=axes, label="wcd", ticks=MaxNLocator(integer=True), shrink=0.8)
    axes.set(title="wcd of each pair of goals", xlabel="goal")
    if count > _MOST_LABELLED:
        return
    axes.set_xticks(range(count))
    axes.set_yticks(
        range(count),
        [f"{canvas.short(g.goal, 40)}  {n}" for n, g in enumerate(result.goals)],
        fontsize=8,
    )
    for y, row in enumerate(table):
        for x, wcd in enumerate(row):
            if not math.isnan(wcd):
                colour = "white" if wcd < 0.55 * top else "black"
                axes.text(x, y, str(wcd), ha="center", va="center", color=colour, fontsize=9)


def paint_sweep(figure: "Figure", sweep: Sweep) -> None:
    from matplotlib.ticker import MaxNLocator

    figure.set_size_inches(5.5, 3.6)
    axes = figure.subplots()
    budgets, values = [p.budget for p in sweep.points], [p.wcd for p in sweep.points]
    axes.plot(budgets, values, "o-", color=canvas.FIRST, clip_on=False)
    if sweep.over == "deviation":
        axes.set(title="wcd by deviation", xlabel="deviation from the optimal cost", ylabel="wcd")
    else:
        axes.set(
            title="What each further change buys", xlabel="changes allowed", ylabel="least wcd"
        )
    axes.set_ylim(0, 1.08 * max([1, *values]))
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.grid(color="#E5E5E5")
    axes.spines[["top", "right"]].set_visible(False)
