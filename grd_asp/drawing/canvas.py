"""Panels on a figure, or on a caller's axes. matplotlib's global state is left as it was."""

import io
import textwrap
import warnings
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol, TypeAlias

from grd_asp.model.errors import InputError

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Point: TypeAlias = tuple[float, float]
Legend: TypeAlias = dict[str, Any]  # a handle for each label

# Colours from Okabe and Ito and from Tol, which were chosen for readers with colour blindness.
# Whatever has a colour also has a shape, a line style or a label of its own.
SHARED, REMOVED, SENSOR, OBSTACLE = "#E69F00", "#D55E00", "#CC79A7", "#332288"
GOALS = "#0072B2", "#009E73", "#AA4499", "#56B4E9", "#999933", "#882255", "#44AA99", "#8C6D46"
INK, FAINT, WALL = "#222222", "#BBBBBB", "#707070"
SMALL = 8  # points, for legends, notes and ticks

_LITERAL = {"text.parse_math": False, "text.usetex": False}
_FILE = {"font.size": 10, "svg.hashsalt": "grd-asp", "svg.fonttype": "none"}
_BETWEEN, _TITLE = 0.45, 0.4  # inches between panels side by side, and above a panel
_WIDEST_ROW, _LEAST_FOOTER = 11.0, 5.0


class Panel(Protocol):
    """What fills one axes. It is plain data, so it can come from another process."""

    @property
    def title(self) -> str: ...

    def size(self) -> Point:
        """The width and height that suit it, in inches."""

    def paint(self, axes: "Axes") -> Legend: ...


class Scene(NamedTuple):
    panels: Sequence[Panel]  # one, or before and after
    notes: Sequence[str] = ()


def short(text: str, width: int = 60) -> str:
    return (
        textwrap.shorten(text, width, placeholder=" ...") if " " in text[:width] else text[:width]
    )


def text_width(text: str, points: float) -> float:
    """About how many inches a line takes."""
    return 0.55 * len(text) * points / 72


def inches(axes: "Axes") -> Point:
    box = axes.get_position(original=True).transformed(axes.figure.transSubfigure)
    return box.width / axes.figure.dpi, box.height / axes.figure.dpi


def key(marker: Any = "", colour: str = INK, **style: Any) -> Any:
    """A legend's handle: a marker or, with none, a line."""
    from matplotlib.lines import Line2D

    style.setdefault("linestyle", "" if marker else "-")
    return Line2D([], [], marker=marker, color=colour, **style)


def require_matplotlib() -> None:
    from importlib.util import find_spec

    if find_spec("matplotlib") is None:
        raise InputError(
            "pictures need matplotlib: install the [plot] extra, with "
            "`pip install '.[plot]'` in the checkout or `pip install matplotlib`"
        )


def axes_of(given: object) -> list["Axes"]:
    """The caller's `ax`, which is one axes or several."""
    require_matplotlib()
    import numpy
    from matplotlib.axes import Axes

    listed = list(numpy.array(given, dtype=object).flat)
    if not (1 <= len(listed) <= 2 and all(isinstance(axes, Axes) for axes in listed)):
        raise InputError("ax must be a matplotlib Axes, or two of them for before and after")
    return listed


def paint_on(scene: Scene, places: Sequence["Axes"]) -> None:
    """With one axes for two panels, the last is painted."""
    import matplotlib

    if len(places) > len(scene.panels):
        raise InputError("ax has two axes, but with no before and after this picture needs one")
    with matplotlib.rc_context(_LITERAL):  # type: ignore[arg-type]
        legend = _paint(scene.panels[-len(places) :], places)
        _footer(places[-1], inches(places[-1])[0], legend, scene.notes)
    _make_room(places)


def _make_room(places: Sequence["Axes"]) -> None:
    """With no layout engine to do it, the axes give up room for the legend, as for a colour bar."""
    figure, legend = places[-1].figure, places[-1].get_legend()
    if legend is None or figure.figure.get_layout_engine():
        return
    last = places[-1].get_position(original=True)
    room = min(legend.get_window_extent().height / figure.bbox.height, last.height / 2)
    for axes in places:
        if (box := axes.get_position(original=True)).y0 == last.y0:
            axes.set_position((box.x0, box.y0 + room, box.width, box.height - room))
            axes.set_in_layout(True)


def render(scene: Scene, kind: str) -> bytes:
    """A picture as SVG, PNG or PDF. The same picture gives the same bytes."""
    require_matplotlib()
    import matplotlib
    from matplotlib.figure import Figure

    sizes = [panel.size() for panel in scene.panels]
    width, height = max(w for w, _ in sizes), max(h for _, h in sizes)
    stacked = 2 * width > _WIDEST_ROW and width > 1.2 * height
    undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}, "png": {}}[kind]
    with matplotlib.rc_context(_LITERAL | _FILE), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure(figsize=(1, 1))  # so its units are inches; saving fits it to what is drawn
        figure.set_layout_engine("none")
        places, legend, left, top = [], Legend(), 0.0, 0.0
        for panel, (w, h) in zip(scene.panels, sizes, strict=True):
            h = h if stacked else height
            places.append(axes := figure.add_axes((left, top - h, w, h)))
            legend |= _paint([panel], [axes])
            if stacked:
                top -= h + _under(axes) + _TITLE
            else:
                left += max(w, text_width(panel.title, 11)) + _BETWEEN
        across = max(width, left - _BETWEEN, _LEAST_FOOTER)
        _footer(places[-1 if stacked else 0], across, legend, scene.notes)
        figure.savefig(
            buffer := io.BytesIO(), format=kind, dpi=150, metadata=undated, bbox_inches="tight"
        )
    return buffer.getvalue()


def _paint(panels: Sequence[Panel], places: Sequence["Axes"]) -> Legend:
    legend: Legend = {}
    for panel, axes in zip(panels, places, strict=True):
        axes.tick_params(labelsize=SMALL)
        axes.set_title(panel.title, fontsize=11)
        legend |= panel.paint(axes)
    return legend


def _under(axes: "Axes") -> float:
    """The inches that the ticks and the label of the x axis take."""
    return 0.45 if axes.get_xlabel() else 0.22


def _footer(axes: "Axes", width: float, legend: Legend, notes: Sequence[str]) -> None:
    """The notes and the legend are one artist, so a caller can move or remove both."""
    from matplotlib.transforms import ScaledTranslation

    if not (legend or notes):
        return
    letters = max(30, int(1.06 * width / text_width("n", SMALL)))
    labels = [textwrap.fill(label, letters - 5) for label in legend]
    columns = max(n for n in range(1, 7) if n == 1 or _letters_across(labels, n) <= letters)
    below = ScaledTranslation(0, -_under(axes), axes.figure.dpi_scale_trans)
    axes.legend(
        list(legend.values()) or [key(colour="none")],
        labels or [""],
        title="\n".join(textwrap.fill(note, letters, break_on_hyphens=False) for note in notes),
        loc="upper left",
        bbox_to_anchor=(0, 0),
        bbox_transform=axes.transAxes + below,
        alignment="left",
        ncols=columns,
        frameon=False,
        fontsize=SMALL,
        title_fontsize=SMALL,
        borderpad=0,
        labelspacing=0.7,
        columnspacing=1.5,
    )


def _letters_across(labels: Sequence[str], columns: int) -> int:
    """matplotlib fills the columns one by one, and the first ones get what is left over."""
    rows, longer = divmod(len(labels), columns)
    starts = [n * rows + min(n, longer) for n in range(columns + 1)]
    parts = (labels[starts[n] : starts[n + 1]] for n in range(columns))
    return sum(max(map(len, part)) + 7 for part in parts if part)
