"""The picture that goes with a result in a notebook."""

from collections.abc import Callable
from functools import partial
from importlib.util import find_spec
from typing import Any

from grd_asp.drawing import canvas
from grd_asp.drawing.charts import paint_pairs, paint_sweep
from grd_asp.drawing.floor import Panel, paint_floor
from grd_asp.model.design_results import Design, Sweep
from grd_asp.model.floor import Floor
from grd_asp.model.results import Measurement, Result


def picture_of(result: Result, floor: Floor | None) -> str | None:
    """SVG, or None if there is nothing to draw or no matplotlib to draw it with."""
    paint: Callable[[Any], None] | None = None
    if isinstance(result, Sweep):
        paint = partial(paint_sweep, sweep=result)
    elif isinstance(result, Measurement) and result.pairs:
        paint = partial(paint_pairs, result=result)
    elif floor and isinstance(result, Measurement | Design) and result.wcd is not None:
        changes = (result.removed, result.sensors) if isinstance(result, Design) else ()
        panel = Panel(f"wcd {result.wcd}", result.witness, *changes)
        paint = partial(paint_floor, floor=floor, goals=result.goals, panels=[panel])
    if paint is None or find_spec("matplotlib") is None:
        return None
    svg = canvas.render(paint, "svg").decode()
    return svg[svg.index("<svg") :]
