"""`draw`."""

import os
from dataclasses import dataclass
from functools import partial
from typing import Any, Unpack

from grd_asp.api.measuring import Options
from grd_asp.api.running import (
    AnyProblem,
    check_keywords,
    obtain,
    problem_of,
    refuse_encodings,
    sendable,
)
from grd_asp.drawing import canvas, graphs
from grd_asp.drawing.charts import paint_pairs, paint_sweep
from grd_asp.drawing.floor import Panel, paint_floor
from grd_asp.drawing.graph_painting import paint_graphs
from grd_asp.formats.settings import setting_of
from grd_asp.formats.text import Path, write_files
from grd_asp.measure.pairwise import measure
from grd_asp.model import prose
from grd_asp.model.design_results import Design, Sweep
from grd_asp.model.errors import InputError, one_of
from grd_asp.model.floor import Floor
from grd_asp.model.problem import undesigned
from grd_asp.model.results import Measurement
from grd_asp.plans.per_goal import plan_graphs
from grd_asp.runtime.context import Context

PICTURES = ("floor", "graphs", "pairs")
FORMATS = ("svg", "png", "pdf", "dot")


@dataclass(frozen=True, slots=True)
class Picture:
    """The bytes of a picture. An SVG or a PNG shows itself in a notebook."""

    format: str
    data: bytes
    warnings: tuple[str, ...] = ()

    def _repr_svg_(self) -> str | None:
        return self.data.decode() if self.format == "svg" else None

    def _repr_png_(self) -> bytes | None:
        return self.data if self.format == "png" else None

    def __repr__(self) -> str:
        return f"<Picture: {len(self.data):,} bytes of {self.format.upper()}>"


def draw(
    subject: AnyProblem | Sweep | Measurement,
    output: Path | None = None,
    *,
    picture: str | None = None,
    design: Design | None = None,
    **options: Unpack[Options],
) -> Picture:
    """A picture of a problem, of a sweep, or of the pairs of a measurement.

    output: a file to write, ending in .svg, .png, .pdf or, for plan graphs, .dot.
    picture: of a problem, "floor" (the default for a floor plan), "graphs" or "pairs".
    design: show the problem before and after it. So is a problem that has a design applied.

    The other options are those of `wcd`. Raises `LimitError` at a limit.
    """
    check_keywords(options, Options)
    kind = format_of(output, "chart" if isinstance(subject, Sweep | Measurement) else picture)
    made = picture_of(subject, kind, picture, design, **options)
    if output is not None:
        read = [
            subject,
            options.get("hidden"),
            options.get("tokens"),
            *getattr(subject, "inputs", ()),
        ]
        write_files(
            {os.fspath(output): made.data}, [p for p in read if isinstance(p, str | os.PathLike)]
        )
    return made


def format_of(output: Path | None, picture: str | None) -> str:
    kind = "svg" if output is None else os.path.splitext(output)[1][1:].lower()
    if kind not in FORMATS:
        raise InputError(f"{output}: the name of a picture must end in .svg, .png, .pdf or .dot")
    if kind != "dot":
        canvas.require_matplotlib()
    elif picture not in (None, "graphs"):
        raise InputError(f"{output}: only plan graphs can be written as .dot")
    return kind


def picture_of(
    subject: AnyProblem | Sweep | Measurement,
    kind: str,
    picture: str | None,
    design: Design | None,
    **options: Unpack[Options],
) -> Picture:
    if isinstance(subject, Sweep):
        return Picture(kind, canvas.render(partial(paint_sweep, sweep=subject), kind))
    if isinstance(subject, Measurement):
        if subject.pairs is None:
            raise InputError("to draw a measurement, make it with pairs=True")
        return Picture(kind, canvas.render(partial(paint_pairs, result=subject), kind))
    if picture is not None:
        one_of(picture, PICTURES, "picture")
    return obtain(partial(_of_problem, subject, kind, picture, design, sendable(options)), options)


def _of_problem(
    given: AnyProblem,
    kind: str,
    picture: str | None,
    design: Design | None,
    options: Options,
    context: Context,
) -> Picture:
    refuse_encodings(context, "draw", "plans", "wcd", "design")
    problem = problem_of(given, context)
    problem = design.apply(problem) if design else problem
    floor = problem.origin if isinstance(problem.origin, Floor) else None
    picture = picture or ("floor" if floor and kind != "dot" else "graphs")
    if picture == "floor" and not floor:
        raise InputError(f"{problem.name}: not a floor plan; try --picture graphs")
    setting = setting_of(problem, options)
    found = dict(plan_graphs(context, setting))
    after = before = measure(context, setting, found.items(), every_pair=picture == "pairs")
    if picture == "pairs":
        return Picture(
            kind, canvas.render(partial(paint_pairs, result=after), kind), after.warnings
        )

    removed, sensors = sorted({action.name for action in problem.closed}), sorted(problem.sensors)
    if how := prose.changes(0, len(removed), len(sensors)):
        setting = setting_of(undesigned(problem), options)
        found = dict(plan_graphs(context, setting))
        before = measure(context, setting, found.items())
    context.progress("drawing")
    paint: Any
    if floor and picture == "floor":
        walls = sorted(problem.dropped)
        unclear = sorted(filter(problem.known_names.__contains__, setting.observer.tokens))
        caveat = " (not proven best)" if design and design.status != "optimal" else ""
        panels = [
            Panel(f"{'Before: ' * bool(how)}wcd {before.wcd}", before.witness, walls, (), unclear)
        ]
        panels += [
            Panel(
                f"After: wcd {after.wcd}{caveat}", after.witness, walls + removed, sensors, unclear
            )
        ] * bool(how)
        paint = partial(paint_floor, floor=floor, goals=after.goals, panels=panels)
        return Picture(kind, canvas.render(paint, kind), after.warnings)

    reachable = {goal: graph for goal, graph in found.items() if graph}
    if not reachable:
        raise InputError(f"{problem.name}: no goal has a legal plan, so there is no graph to draw")
    worst = before.witness.goals if before.witness else ()
    goals = sorted(sorted(reachable, key=lambda goal: goal not in worst)[: graphs.MOST_GOALS])
    title = f"wcd {before.wcd}" + f" → {after.wcd} by {how}" * bool(how)
    title += f" ({len(goals)} of {len(reachable)} goals shown)" * (len(goals) < len(reachable))
    drawn = graphs.sketches(setting, reachable, goals, removed, sensors)
    paint = partial(paint_graphs, drawn=drawn, title=title)
    return Picture(
        kind,
        graphs.dot(drawn, title).encode() if kind == "dot" else canvas.render(paint, kind),
        after.warnings,
    )
