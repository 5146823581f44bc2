"""`reduce`."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import Unpack

from grd_asp.api.design_job import job_for, prepared, refuse_unread_options
from grd_asp.api.run import AnyProblem, solve
from grd_asp.api.run_options import check_keywords, sendable
from grd_asp.api.source import Source
from grd_asp.api.user_rules import refuse_encodings
from grd_asp.api.wcd import Options
from grd_asp.design.designer import best_design
from grd_asp.design.obstacles import Explainer
from grd_asp.formats.text import Path
from grd_asp.model.allowance import Allowance
from grd_asp.model.blocks import Block
from grd_asp.model.changes import Change
from grd_asp.model.costs import Given, number_of
from grd_asp.model.errors import InputError, one_of
from grd_asp.model.results.design import Design
from grd_asp.model.setting import Setting
from grd_asp.model.text import Text
from grd_asp.model.units import unscaled
from grd_asp.options.design import DesignRequest
from grd_asp.options.objective import objective_name
from grd_asp.options.priors import Priors
from grd_asp.runtime.context import Context

METHODS = ("auto", "asp", "pruned", "exhaustive", "local")
PRUNING_RULES = ("pruned-reduce", "subtrees")


@dataclass(frozen=True, slots=True)
class _Course:
    """How `reduce` is to go about it."""

    method: str
    every: bool
    explain: bool
    unpruned: frozenset[str]
    seed: int
    verify: bool


def reduce(
    problem: AnyProblem,
    *,
    max_removals: int | None = None,
    max_sensors: int | None = None,
    protect: str | Iterable[str] = (),
    blocks: Path | Text | Iterable[Block] | None = None,
    barriers: str | None = None,
    removable: str | Iterable[str] = (),
    changes: Path | Text | Iterable[Path | Change] | None = None,
    budget: int | None = None,
    target: Given | None = None,
    slack: Given | str | None = None,
    objective: Path | Text = "wcd",
    priors: Priors | None = None,
    explain: bool = False,
    all: bool = False,
    method: str = "auto",
    no_pruning: Iterable[str] = (),
    seed: int = 0,
    verify: bool = False,
    **options: Unpack[Options],
) -> Design:
    """The valid design with the least wcd and, among those, the least price.

    max_removals: of the changes that remove. No limit by default, or 0 with `blocks`.
    max_sensors: of the changes that sense. 0 by default, or no limit with `changes`.
    protect: patterns of actions that must not be removed.
    blocks: a block file, or `Block` objects.
    barriers: "one-way" (the default), or on a floor "two-way" or "cells".
    removable: patterns. A change may remove only actions that match one.
    changes: a change file, or `Change` objects. Only these are on offer, by default with no limit.
    budget: the greatest total price.
    target: give the cheapest design whose wcd is at most this.
    slack: how much a design may add to each goal's optimal cost: a number, or such as "10%".
    objective: "wcd", "mean-wcd", "plan-wcd", "privacy", "plan-privacy", or a file of rules.
    priors: for "mean-wcd", a weight for each goal.
    explain: also say why no design does better, in `obstacle`.
    all: also list every optimal design, in `designs`.
    method: "auto", "asp", or a paper's search: "pruned", "exhaustive" or "local".
    no_pruning: the rules that "pruned" goes without: "pruned-reduce", "subtrees".
    seed: for "local".
    verify: compare with the reference search, and replay the witness.

    The other options are those of `wcd`, and `extra`.
    """
    check_keywords(options, Options)
    one_of(method, METHODS, "method")
    rules = [no_pruning] if isinstance(no_pruning, str) else no_pruning
    off = frozenset(one_of(rule, PRUNING_RULES, "pruning rule") for rule in rules)
    if off and method != "pruned":
        raise InputError("--no-pruning is only for --method pruned")
    if method == "local" and blocks is None:
        raise InputError("--method local needs --blocks")
    if method == "local" and all:
        raise InputError("--method local proves nothing, so it does not go with --all")
    if method == "local" and (explain or target is not None):
        raise InputError(
            "--method local proves nothing, so it takes neither --target nor --explain"
        )
    if objective not in ("wcd", None) and (explain or method == "local"):
        option = "--explain" if explain else "--method local"
        raise InputError(f"{option} is for the wcd, so it does not go with another --objective")
    request = DesignRequest.among(locals())
    course = _Course(method, all, explain, off, seed, verify)
    work = partial(_reduce, request, course, sendable(options))
    target = None if target is None else number_of(target, "--target")
    nothing_yet = Design(status="limit", objective=objective_name(objective), target=target)
    return solve(problem, work, nothing_yet, options)


def _reduce(
    request: DesignRequest, course: _Course, options: Options, problem: AnyProblem, context: Context
) -> Design:
    context.method = course.method
    setting, allowance = prepared(request, options, problem, context)
    context.attach(made_for=setting.assumptions())
    if isinstance(problem, Source) and problem.to_write:
        from grd_asp.api.save import writable

        context.attach(_problem=writable(unscaled(setting.problem)))
    with context.phase("design"):
        by = _by_encodings if course.method in ("auto", "asp") else _by_search
        design = by(context, setting, allowance, course)
    if not course.verify:
        return design
    from grd_asp.reference.verify import verify_design

    if own := "--extra" if context.extra else context.objective and context.objective.name:
        context.warn(
            f"the reference search cannot read {own}, so it checks that the design is valid, "
            "but not that it is the best"
        )
    with context.verifying(design):
        other = "exhaustive" if course.method == "pruned" else "pruned"
        best = course.method != "local" and not own
        return verify_design(setting, allowance, design, other, best=best)


def _by_encodings(
    context: Context, setting: Setting, allowance: Allowance, course: _Course
) -> Design:
    if course.explain:
        refuse_unread_options(context, replace(allowance, target=0))
    job = job_for(context, setting, allowance, offering=True)
    if not course.explain:
        return best_design(job, context.offer, every=course.every)
    from grd_asp.design.explaining import explainer_for

    explainer = explainer_for(job, context.offer)
    return explainer.explained(best_design(job, explainer.hear, every=course.every))


def _by_search(context: Context, setting: Setting, allowance: Allowance, course: _Course) -> Design:
    from grd_asp.reference import designer, legal

    refuse_encodings(context, f"--method {course.method}")
    if context.objective:
        raise InputError(f"--method {course.method} cannot read an objective of your own")
    context.progress("searching")
    off = course.unpruned
    tuning = designer.Tuning("pruned-reduce" not in off, "subtrees" not in off, course.seed)
    found = dict(legal.all_legal_plans(setting, allowance.slack or 0))
    given = setting, found, allowance, course.method
    design = designer.best_design(*given, every=course.every, tuning=tuning, offer=context.offer)
    is_possible = partial(designer.has_design, setting, found)
    explainer = Explainer(setting, allowance, is_possible, context.offer)
    return explainer.explained(design) if course.explain else design
