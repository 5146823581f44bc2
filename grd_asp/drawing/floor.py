"""A floor plan with its goals, the ambiguous path and the barriers."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from grd_asp.drawing import canvas
from grd_asp.model.floor import Cell, Floor, cell_of, ends_of
from grd_asp.model.names import words
from grd_asp.model.results import GoalCost, Witness

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


class Panel(NamedTuple):
    title: str
    witness: Witness | None
    removed: Sequence[str] = ()
    sensors: Sequence[str] = ()
    unclear: Sequence[str] = ()  # the moves that are hidden or emit a token


def paint_floor(
    figure: "Figure", floor: Floor, goals: Sequence[GoalCost], panels: Sequence[Panel]
) -> None:
    cell = min(0.6, max(8 / max(floor.width, floor.height), 0.004), 14 / floor.width)  # inches
    stacked = floor.width > 2 * floor.height
    rows, columns = (len(panels), 1) if stacked else (1, len(panels))
    figure.set_size_inches(
        max(5.5, columns * (cell * floor.width + 0.6)), rows * (cell * floor.height + 0.7) + 0.6
    )
    legend: dict[str, Any] = {}
    for axes, panel in zip(figure.subplots(rows, columns, squeeze=False).flat, panels, strict=True):
        _ground(axes, floor)
        _paths(axes, floor.start, panel.witness, cell)
        _changes(axes, panel, cell)
        _marks(axes, floor, goals, cell)
        axes.set_title(panel.title)
        handles, labels = axes.get_legend_handles_labels()
        legend |= dict(zip(labels, handles, strict=True))
    figure.legend(
        legend.values(),
        legend,
        loc="outside lower center",
        ncols=3,
        frameon=False,
        markerscale=min(1.0, 0.25 / cell),
    )


def _ground(axes: "Axes", floor: Floor) -> None:
    from matplotlib.colors import ListedColormap
    from matplotlib.ticker import MaxNLocator

    walls = [[(x, y) not in floor.free for x in range(floor.width)] for y in range(floor.height)]
    axes.imshow(
        walls, cmap=ListedColormap(["white", canvas.WALL]), vmin=0, vmax=1, interpolation="nearest"
    )
    if max(floor.width, floor.height) <= 60:
        style: dict[str, Any] = {"color": "#DDDDDD", "linewidth": 0.6, "zorder": 1}
        axes.vlines([x - 0.5 for x in range(floor.width)], -0.5, floor.height - 0.5, **style)
        axes.hlines([y - 0.5 for y in range(floor.height)], -0.5, floor.width - 0.5, **style)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.tick_params(length=0, labelsize=8)
    axes.set(xlim=(-0.5, floor.width - 0.5), ylim=(floor.height - 0.5, -0.5))


def _paths(axes: "Axes", start: Cell, witness: Witness | None, cell: float) -> None:
    if witness is None:
        return
    width = max(1.2, 4 * cell)

    def line(moves: Iterable[str], shift: float, **style: Any) -> None:
        cells = [start, *(ends_of(move)[1] for move in moves)]
        if len(cells) > 1:
            axes.plot([x + shift for x, _ in cells], [y + shift for _, y in cells], **style)

    for prefix in dict.fromkeys([witness.prefix, witness.other_prefix]):
        line(
            prefix,
            0,
            color=canvas.SHARED,
            linewidth=5 * width,
            solid_capstyle="round",
            label="ambiguous path",
            zorder=2,
        )
    line(
        witness.plans[0], -0.06, color=canvas.FIRST, linewidth=width, label="a legal plan", zorder=3
    )
    line(
        witness.plans[1],
        0.06,
        color=canvas.SECOND,
        linewidth=width,
        linestyle=(0, (2, 1)),
        label="a rival plan",
        zorder=3,
    )


def _changes(axes: "Axes", panel: Panel, cell: float) -> None:
    """A barrier is one-way, so a spur shows the side that it stops."""
    if unclear := list(map(ends_of, panel.unclear)):
        xs, ys = ([a[n] + 0.4 * (b[n] - a[n]) for a, b in unclear] for n in (0, 1))
        axes.plot(
            xs,
            ys,
            "x",
            color=canvas.WALL,
            markersize=max(2, 9 * cell),
            label="move not seen as it is",
            zorder=4,
        )
    for (x, y), (to_x, to_y) in map(ends_of, panel.removed):
        dx, dy, mid_x, mid_y = to_x - x, to_y - y, (x + to_x) / 2, (y + to_y) / 2
        xs = [mid_x - 0.45 * dy, mid_x + 0.45 * dy, mid_x, mid_x - 0.2 * dx]
        ys = [mid_y - 0.45 * dx, mid_y + 0.45 * dx, mid_y, mid_y - 0.2 * dy]
        axes.plot(
            xs, ys, color=canvas.REMOVED, linewidth=max(1.5, 7 * cell), label="barrier", zorder=4
        )
    for (x, y), (to_x, to_y) in map(ends_of, panel.sensors):
        place = x + 0.4 * (to_x - x), y + 0.4 * (to_y - y)
        axes.plot(
            *place,
            "D",
            color=canvas.SENSOR,
            markeredgecolor=canvas.INK,
            markersize=max(5, 18 * cell),
            label="sensor",
            zorder=5,
        )


def _marks(axes: "Axes", floor: Floor, goals: Sequence[GoalCost], cell: float) -> None:
    size = max(12, 42 * cell)
    style: dict[str, Any] = {"markeredgecolor": canvas.INK, "zorder": 6}
    axes.plot(*floor.start, "o", color=canvas.INK, label="start", markersize=0.7 * size, **style)
    if floor.observer:
        axes.plot(
            *floor.observer,
            "^",
            color=canvas.SENSOR,
            label="observer",
            markersize=0.7 * size,
            **style,
        )
    for place in sorted(floor.blockable):
        axes.plot(*place, "+", label="blockable", markersize=0.6 * size, **style)
    numbers: dict[Cell, list[str]] = {}
    for number, goal in enumerate(goals):
        if goal.goal.startswith("(at "):
            numbers.setdefault(cell_of(words(goal.goal)[1]), []).append(str(number))
    for place, names in numbers.items():
        axes.plot(*place, "s", color=canvas.GOAL, label="goal", markersize=size, **style)
        axes.text(
            *place,
            ",".join(names),
            ha="center",
            va="center_baseline",
            fontsize=max(8, 20 * cell),
            zorder=7,
        )
