"""How results and floors show themselves in a notebook."""

from collections.abc import Iterable
from html import escape
from importlib.util import find_spec

from grd_asp.drawing import canvas, captions
from grd_asp.drawing.charts import chart_of
from grd_asp.drawing.floor import cheapest_plans, floor_panel, floor_scene
from grd_asp.drawing.record import stored
from grd_asp.drawing.scene import Scene
from grd_asp.drawing.timeline import is_stepwise, timeline_of
from grd_asp.model.errors import as_keywords
from grd_asp.model.floor import Floor
from grd_asp.model.problem import Problem
from grd_asp.model.results.base import Result
from grd_asp.model.results.design import Design
from grd_asp.model.results.goal_costs import unsolved_goals
from grd_asp.model.results.measurement import Measurement
from grd_asp.model.results.recognition import Recognition
from grd_asp.model.results.sweep import Sweep
from grd_asp.options.setting import ModelOptions, setting_of
from grd_asp.runtime.context import Context


def html_of_result(result: Result) -> str:
    return _html(str(result), result.warnings, _scene_of(result))


def html_of_problem(problem: Problem) -> str | None:
    """A floor with its start, goals and barriers. No plan is sought, so a map shows at once."""
    if not isinstance(problem.origin, Floor):
        return None
    panel = floor_panel("", setting_of(problem, {}), unsolved_goals(problem), {}, None)
    return _html(repr(problem), problem.warnings, floor_scene([panel], ()))


def _html(summary: str, warnings: Iterable[str], scene: Scene | None) -> str:
    """Without matplotlib there is only the text."""
    text = "\n".join([summary, *(f"warning: {as_keywords(warning)}" for warning in warnings)])
    svg = canvas.render(scene, "svg").decode() if scene and find_spec("matplotlib") else ""
    return f"<pre>{escape(text)}</pre>{svg[svg.find('<svg') :]}"


def _scene_of(result: Result) -> Scene | None:
    if isinstance(result, Sweep) or (isinstance(result, Measurement) and result.pairs):
        return chart_of(result)
    if isinstance(result, Recognition):
        return timeline_of(result) if result.steps and is_stepwise(result) else None
    if not (result._problem and result._problem.floor):
        return None
    if isinstance(result, Measurement | Design) and result.wcd is not None:
        return _of_floor(result, result._problem)
    return None


def _of_floor(result: Measurement | Design, problem: Problem) -> Scene:
    title, obstacle, options = captions.title(result.wcd), None, ModelOptions()
    if isinstance(result, Design):
        problem, obstacle = result.apply(problem), result.obstacle
        value = None if result.status == "mismatch" else result.value
        title = captions.title(result.wcd, result.objective, value)
        title += captions.verdict(stored(result.to_dict()))
        options["tokens"] = (result.made_for or {}).get("tokens")
    setting = setting_of(problem, options)
    unknown = result._library or result.status == "mismatch"  # a shortest way may not be legal
    plans = {} if unknown else cheapest_plans(Context(), setting)
    panel = floor_panel(title, setting, result.goals, plans, result.witness, obstacle)
    return floor_scene([panel], ())
