"""`reduce`."""

import os
from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Unpack

from grd_asp.api.loading import Source
from grd_asp.api.measuring import Options
from grd_asp.api.running import (
    AnyProblem,
    check_keywords,
    problem_of,
    refuse_encodings,
    sendable,
    solve,
)
from grd_asp.formats.settings import setting_of
from grd_asp.formats.shipped import block_text
from grd_asp.formats.text import Path
from grd_asp.measure.pairwise import measure
from grd_asp.model import outcomes
from grd_asp.model.blocks import Allowance, Block
from grd_asp.model.design_results import Design
from grd_asp.model.errors import InputError, one_of, whole_number
from grd_asp.model.problem import Problem
from grd_asp.model.setting import Setting
from grd_asp.model.text import Text
from grd_asp.plans.graph import PlanGraph
from grd_asp.plans.per_goal import plan_graphs
from grd_asp.runtime.context import Context

if TYPE_CHECKING:
    from grd_asp.design.job import Job

METHODS = ("auto", "asp", "pruned", "exhaustive", "local")
PRUNING_RULES = ("pruned-reduce", "subtrees")


@dataclass(frozen=True, slots=True)
class Request:
    """What a design may do, as the caller gave it."""

    max_removals: int | None = None
    max_sensors: int = 0
    protect: str | Iterable[str] = ()
    blocks: Path | Text | Iterable[Block] | None = None

    def allowance(self, problem: Problem) -> Allowance:
        removals = (
            None if self.max_removals is None else whole_number(self.max_removals, "--max-removals")
        )
        sensors = whole_number(self.max_sensors, "--max-sensors")
        protected = problem.matching(self.protect, "--protect")
        if self.blocks is None:
            return Allowance(removals, sensors, protected)
        from grd_asp.formats.blocks import given_blocks, read_blocks

        if isinstance(self.blocks, str | os.PathLike | Text):
            hierarchy = read_blocks(block_text(self.blocks), problem)
        else:
            hierarchy = given_blocks(self.blocks, problem)
        return Allowance(removals or 0, sensors, protected, hierarchy)


def reduce(
    problem: AnyProblem,
    *,
    max_removals: int | None = None,
    max_sensors: int = 0,
    protect: str | Iterable[str] = (),
    blocks: Path | Text | Iterable[Block] | None = None,
    all: bool = False,
    method: str = "auto",
    no_pruning: Iterable[str] = (),
    seed: int = 0,
    verify: bool = False,
    **options: Unpack[Options],
) -> Design:
    """The valid design with the least wcd and, among those, the fewest changes.

    max_removals: no limit by default, or 0 with `blocks`.
    protect: patterns of actions that must not be removed.
    blocks: a block file, or `Block` objects.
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
    if method == "local" and (blocks is None or all):
        raise InputError("--method local needs --blocks, and cannot list --all optimal designs")
    request = Request(max_removals, max_sensors, protect, blocks)
    work = partial(_reduce, request, method, all, off, seed, verify, sendable(options))
    return solve(problem, work, Design(status="limit"), options)


def job_for(
    context: Context, setting: Setting, allowance: Allowance, method: str, *, offering: bool
) -> "Job":
    from grd_asp.design.job import Job

    refuse_encodings(
        context, "a plan library", "wcd", "design", *(["plans"] if setting.library is None else [])
    )
    if "wcd" in context.encodings and "design" not in context.encodings:
        raise InputError(
            "a design is chosen by the wcd of the design encoding, so the wcd encoding cannot be "
            "replaced alone; replace the design encoding too"
        )
    graphs: dict[int, PlanGraph | None] = {}
    found = (
        (goal, graphs.setdefault(goal, graph))
        for goal, graph in plan_graphs(context, setting, method)
    )
    before = measure(
        context,
        setting,
        found,
        whole=method == "asp",
        offer=lambda so_far: context.offer(outcomes.no_design(so_far)) if offering else None,
    )
    reachable = {goal: graph for goal, graph in graphs.items() if graph}
    return Job(context, setting, reachable, before, allowance, method)


def prepared(
    request: Request, options: Options, problem: AnyProblem, context: Context
) -> tuple[Setting, Allowance]:
    setting = setting_of(problem_of(problem, context), options)
    allowance = request.allowance(setting.problem)
    if allowance.sensors and setting.observer.perfect:
        context.warn(
            "sensors change nothing here: without --hidden or --tokens, every action is seen"
        )
    return setting, allowance


def _reduce(
    request: Request,
    method: str,
    every: bool,
    off: frozenset[str],
    seed: int,
    verify: bool,
    options: Options,
    problem: AnyProblem,
    context: Context,
) -> Design:
    setting, allowance = prepared(request, options, problem, context)
    context.attach(made_for=setting.assumptions())
    if isinstance(problem, Source) and problem.to_write:
        from grd_asp.api.saving import Blueprint

        observed = options.get("hidden") is not None or options.get("tokens") is not None
        context.attach(
            _blueprint=Blueprint.of(setting.problem, setting.observer if observed else None)
        )
    with context.phase("design"):
        if method in ("auto", "asp"):
            from grd_asp.design import designer

            job = job_for(context, setting, allowance, method, offering=True)
            design = designer.best_design(job, context.offer, every=every)
        else:
            from grd_asp.reference.designer import Tuning, best_design
            from grd_asp.reference.legal import all_legal_plans

            refuse_encodings(context, f"--method {method}")
            context.progress("searching")
            tuning = Tuning("pruned-reduce" not in off, "subtrees" not in off, seed)
            found = dict(all_legal_plans(setting))
            design = best_design(
                setting, found, allowance, method, every=every, tuning=tuning, offer=context.offer
            )
    if not verify:
        return design
    from grd_asp.reference.verify import verify_design

    if context.extra:
        context.warn(
            "the reference cannot read --extra, so it checks the design but not that it is the best"
        )
    with context.verifying(design):
        other = "exhaustive" if method == "pruned" else "pruned"
        return verify_design(
            setting, allowance, design, other, best=method != "local" and not context.extra
        )
