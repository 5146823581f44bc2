"""`draw`."""

import os
from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Unpack

from grd_asp.api.recognizer import Recognizer
from grd_asp.api.run import AnyProblem, obtain, problem_of
from grd_asp.api.run_options import check_keywords, sendable
from grd_asp.api.scenes import Composed, compose
from grd_asp.api.timeline import DrawOptions, RecognitionOptions, composed_from, follow
from grd_asp.api.user_rules import refuse_encodings
from grd_asp.api.wcd import Options
from grd_asp.drawing import canvas
from grd_asp.drawing.charts import chart_of
from grd_asp.drawing.scene import Scene
from grd_asp.formats.text import Path, write_files
from grd_asp.model.errors import InputError, LimitError, one_of
from grd_asp.model.floor import Floor
from grd_asp.model.problem import altered
from grd_asp.model.results.base import Result
from grd_asp.model.results.design import Design
from grd_asp.model.results.measurement import Measurement
from grd_asp.model.results.recognition import Recognition
from grd_asp.model.results.sweep import Sweep
from grd_asp.runtime.context import Context

if TYPE_CHECKING:
    from matplotlib.axes import Axes

PICTURES = ("floor", "graphs", "pairs", "recognition")
FORMATS = ("svg", "png", "pdf", "dot")


@dataclass(frozen=True, slots=True)
class Picture:
    """The bytes of a picture. An SVG or a PNG shows itself in a notebook.

    `shows` says which agent and observer a picture of a problem is for.
    """

    format: str
    data: bytes
    warnings: tuple[str, ...] = ()
    shows: str = ""

    def _repr_svg_(self) -> str | None:
        return self.data.decode() if self.format == "svg" else None

    def _repr_png_(self) -> bytes | None:
        return self.data if self.format == "png" else None

    def __repr__(self) -> str:
        if self.format == "axes":
            return "<Picture: on the given axes>"
        return f"<Picture: {len(self.data):,} bytes of {self.format.upper()}>"


def draw(
    subject: AnyProblem | Sweep | Measurement | Recognition | Recognizer,
    output: Path | None = None,
    *,
    picture: str | None = None,
    design: Design | None = None,
    ax: "Axes | Iterable[Axes] | None" = None,
    **options: Unpack[DrawOptions],
) -> Picture:
    """A picture of a problem, a sweep, the pairs of a measurement or the steps of a recognition.

    output: a file to write, ending in .svg, .png, .pdf or, for plan graphs, .dot.
    picture: of a problem, "floor" (the default for a floor plan), "graphs", "pairs" or
        "recognition". The last takes the options of `recognize`, with "cost" as the default method.
    design: show the problem before and after it. A design that is already applied is shown so too.
    ax: matplotlib axes to paint on. Two show before and after a design, and one shows after.

    The other options are those of `wcd`. For those that are not given, the agent and the observer
    are the ones that the design was made for. Raises `LimitError` at a limit.
    """
    check_keywords(options, DrawOptions)
    subject = subject.result() if isinstance(subject, Recognizer) else subject
    kind = format_of(output, "chart" if isinstance(subject, Result) else picture)
    places = [] if ax is None else canvas.axes_of(ax)
    if places and kind == "dot":
        raise InputError(f"{output}: a .dot file cannot be painted on `ax`")
    composed = composed_of(subject, kind, picture, design, **options)
    if places and not isinstance(composed.scene, str):
        canvas.paint_on(composed.scene, places)
        if output is None:
            return Picture("axes", b"", composed.warnings, composed.shows)
    made = rendered(composed, kind)
    if output is not None:
        read = [
            subject,
            options.get("hidden"),
            options.get("tokens"),
            options.get("observations"),
            options.get("beliefs"),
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


def composed_of(
    subject: AnyProblem | Sweep | Measurement | Recognition,
    kind: str,
    picture: str | None,
    design: Design | None,
    **options: Unpack[DrawOptions],
) -> Composed:
    """All that a picture shows. The limits are on this work, and not on the painting."""
    if picture != "recognition" or isinstance(subject, Result):
        for name in RecognitionOptions.__annotations__:
            if (value := options.get(name)) is not None and value is not False:
                raise InputError(f'`{name}` is only for a problem, with picture="recognition"')
    if isinstance(subject, Recognition):
        return composed_from(subject)
    if isinstance(subject, Measurement) and subject.pairs is None:
        raise InputError("to draw a measurement, make it with pairs=True")
    if isinstance(subject, Sweep | Measurement):
        return Composed(chart_of(subject))
    if picture == "recognition":
        if (result := follow(subject, design, **options)).limit:
            raise LimitError(f"the {result.limit} limit was reached")
        return composed_from(result)
    if picture is not None:
        one_of(picture, PICTURES, "picture")
    return obtain(partial(_of_problem, subject, kind, picture, design, sendable(options)), options)


def rendered(composed: Composed, kind: str) -> Picture:
    scene = composed.scene
    data = scene.encode() if isinstance(scene, str) else obtain(partial(_render, scene, kind), {})
    return Picture(kind, data, composed.warnings, composed.shows)


def _render(scene: Scene, kind: str, _: Context) -> bytes:
    """As a job, so that under a cap on memory the libraries are loaded in another process."""
    return canvas.render(scene, kind)


def _of_problem(
    given: AnyProblem,
    kind: str,
    picture: str | None,
    design: Design | None,
    options: Options,
    context: Context,
) -> Composed:
    refuse_encodings(context, "draw", "plans", "wcd", "design")
    problem = problem_of(given, context)
    if design and design.obstacle and design.wcd is None:  # there is no design, but a reason
        problem = altered(problem, designs=(*problem.designs, design.to_dict()))
    elif design:
        problem = design.apply(problem)
    on_floor = isinstance(problem.origin, Floor)
    picture = picture or ("floor" if on_floor and kind != "dot" else "graphs")
    if picture == "floor" and not on_floor:
        raise InputError(f"{problem.name}: not a floor plan; try --picture graphs")
    return compose(context, problem, picture, options, as_dot=kind == "dot")
