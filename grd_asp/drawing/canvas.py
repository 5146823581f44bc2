"""Figures and their colours. Nothing here touches matplotlib's global state for good."""

import io
import textwrap
import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING

from grd_asp.model.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Okabe and Ito's colours, which readers with any common colour blindness can tell apart. Whatever
# has a colour also has a shape or a line style of its own.
SHARED, REMOVED, SENSOR = "#E69F00", "#D55E00", "#CC79A7"
FIRST, SECOND, GOAL = "#0072B2", "#009E73", "#56B4E9"
INK, FAINT, WALL = "#222222", "#BBBBBB", "#555555"

_STYLE = {
    "text.parse_math": False,
    "text.usetex": False,
    "font.size": 10,
    "svg.hashsalt": "grd-asp",
    "svg.fonttype": "none",
}


def short(text: str, width: int = 60) -> str:
    return (
        textwrap.shorten(text, width, placeholder=" ...") if " " in text[:width] else text[:width]
    )


def require_matplotlib() -> None:
    from importlib.util import find_spec

    if find_spec("matplotlib") is None:
        raise InputError(
            "pictures need matplotlib: install the [plot] extra, with "
            "`pip install '.[plot]'` in the checkout or `pip install matplotlib`"
        )


def render(paint: Callable[["Figure"], None], kind: str) -> bytes:
    """A picture as SVG, PNG or PDF. The same picture gives the same bytes."""
    require_matplotlib()
    import matplotlib
    from matplotlib.figure import Figure

    undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}, "png": {}}[kind]
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure(layout="constrained")
        paint(figure)
        figure.savefig(
            buffer := io.BytesIO(), format=kind, dpi=130, metadata=undated, bbox_inches="tight"
        )
    return buffer.getvalue()
