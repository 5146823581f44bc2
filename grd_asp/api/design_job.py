"""From the options of a design to a job, for `reduce` and the sweeps."""

from dataclasses import replace

from grd_asp.api.run import AnyProblem, setting_for
from grd_asp.api.user_rules import refuse_encodings, warn_of_stray_terms
from grd_asp.api.wcd import Options
from grd_asp.design.job import Job
from grd_asp.measure.pairwise import measure
from grd_asp.model.allowance import Allowance
from grd_asp.model.errors import InputError, UnsupportedError
from grd_asp.model.results import outcomes
from grd_asp.model.setting import Setting
from grd_asp.options.design import DesignRequest
from grd_asp.plans.graph import PlanGraph
from grd_asp.plans.per_goal import plan_graphs
from grd_asp.runtime.context import Context


def job_for(context: Context, setting: Setting, allowance: Allowance, *, offering: bool) -> Job:
    refuse_encodings(
        context, "a plan library", "wcd", "design", *(["plans"] if setting.library is None else [])
    )
    if "wcd" in context.encodings and "design" not in context.encodings:
        raise InputError(
            "the wcd encoding cannot be replaced alone, because the design encoding computes the "
            "wcd for itself; replace the design encoding too"
        )
    refuse_unread_options(context, allowance)
    warn_of_stray_terms(context, setting, allowance)
    graphs: dict[int, PlanGraph | None] = {}
    found = (
        (goal, graphs.setdefault(goal, graph)) for goal, graph in plan_graphs(context, setting)
    )
    before = measure(
        context,
        setting,
        found,
        offer=lambda so_far: (
            context.offer(outcomes.no_design(so_far, allowance)) if offering else None
        ),
    )
    reachable = {goal: graph for goal, graph in graphs.items() if graph}
    return Job(context, setting, reachable, before, allowance)


def prepared(
    request: DesignRequest, options: Options, problem: AnyProblem, context: Context
) -> tuple[Setting, Allowance]:
    setting = setting_for(context, problem, options)
    allowance = request.allowance(setting)
    for warning in request.warnings(setting, allowance):
        context.warn(warning)
    if rules := allowance.objective.rules:
        from grd_asp.asp.user_rules import missed_features, objectives, own_objective

        if request.priors is not None and objectives.unread([rules], ["goal_weight"]):
            raise InputError(f"{rules.name} does not support --priors: it never reads goal_weight")
        context.objective = rules
        missed_features.refuse_blind_encodings(context, setting.problem)
        greatest = own_objective.top_of_objective(rules).maximised
        objective = replace(allowance.objective, greatest=greatest)
        allowance = replace(allowance, objective=objective)
    return setting, allowance


def refuse_unread_options(context: Context, allowance: Allowance) -> None:
    """An encoding that passes over the facts of an option would answer another question."""
    if (encoding := context.encodings.get("design")) is None:
        return
    from grd_asp.asp.user_rules.objectives import unread

    given = {
        "change_price": allowance.offer.option,
        "max_total_price": allowance.budget is not None and "--budget",
        "tolerated_wcd": allowance.target is not None and "--target or --explain",
        "own_objective": not allowance.objective.is_wcd and "--objective",
        "cost_may_rise": allowance.slack and "--slack",
    }
    for name in unread([encoding, *context.extra], filter(given.get, given)):
        cause = f"it never reads {name}"
        raise UnsupportedError(f"{encoding.name} does not support {given[name]}: {cause}")
