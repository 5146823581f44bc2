"""A design as a result, whichever method found it."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

from grd_asp.model.allowance import Allowance
from grd_asp.model.changes import Changes
from grd_asp.model.costs import Number
from grd_asp.model.floor import WALL
from grd_asp.model.margins import as_given, as_text, number_given
from grd_asp.model.objectives import Objective, Valued
from grd_asp.model.offers import Walls
from grd_asp.model.problem import goal_title
from grd_asp.model.results.base import Witness
from grd_asp.model.results.design import Alternative, Design, Makeup
from grd_asp.model.results.measurement import Measurement
from grd_asp.model.setting import Setting


def no_design(before: Measurement, allowance: Allowance) -> Design:
    """What there is to say until a valid design is known."""
    return Design(
        status="limit",
        goals=before.goals,
        warnings=before.warnings,
        wcd_before=before.wcd,
        objective=allowance.objective.name,
        target=None if allowance.target is None else number_given(allowance.target),
        slack=None if allowance.slack is None else as_given(allowance.slack),
    )


def design_of(
    setting: Setting,
    allowance: Allowance,
    before: Measurement,
    changes: Changes,
    wcd: int,
    witness: Witness | None,
    costs: Mapping[int, int | None],
) -> Design:
    """A design about which nothing is proven yet. `costs` are the optimal costs that it leaves."""
    listed, after = alternative(allowance, changes), tuple(map(costs.get, setting.first_copies))
    walls = tuple(name.removeprefix(WALL) for name in listed.changes if name.startswith(WALL))
    floor, hierarchy = setting.problem.floor, allowance.hierarchy
    makeup = Makeup(
        changes,
        tuple(hierarchy.walk(changes.blocks)) if hierarchy else (),
        allowance.offer.kind,
        allowance.offer.unit_prices,
        may_sense=allowance.sensors != 0,
        on_floor=bool(floor),
    )
    design = replace(
        no_design(before, allowance),
        wcd=wcd,
        wcd_proven=wcd == 0,
        removed=listed.removed,
        sensors=listed.sensors,
        blocks=listed.blocks,
        changes=listed.changes,
        price=changes.price,
        price_lower_bound=0,
        walls=walls if isinstance(allowance.offer, Walls) else None,
        moves=8 if floor and floor.moves == 8 else None,
        costs_after=None if allowance.slack is None else after,
        witness=witness,
        _makeup=makeup,
    )
    if hierarchy is None:
        return design
    cost = hierarchy.cost_of(changes.blocks)
    loose = tuple(sorted(changes.removed | changes.ruled_out))
    return replace(design, block_cost=cost, loose_removals=loose)


def with_value(design: Design, objective: Objective, before: int | None, after: Valued) -> Design:
    """`before` is a score."""
    goals = [n for n, goal in enumerate(design.goals) if goal.cost is not None]
    return replace(
        design,
        value_before=None if before is None else objective.value(before, goals),
        value=objective.value(after.score, goals),
        value_witnesses=None if objective.rules else after.witnesses,
    )


def changes_of(design: Design) -> Changes:
    return design._makeup.changes if design._makeup else Changes()


def alternative(allowance: Allowance, changes: Changes) -> Alternative:
    return Alternative(
        removed=tuple(sorted(allowance.closed_by(changes))),
        sensors=tuple(sorted(changes.sensors)),
        blocks=tuple(sorted(changes.blocks)),
        changes=tuple(change.name for change in changes.in_order),
    )


def alternatives(allowance: Allowance, designs: Iterable[Changes]) -> tuple[Alternative, ...]:
    listed = {alternative(allowance, changes) for changes in designs}
    return tuple(sorted(listed, key=lambda a: (a.blocks, a.removed, a.sensors, a.changes)))


def proven(design: Design) -> Design:
    design = replace(design, status="optimal", price_lower_bound=design.price)
    if design.objective != "wcd":
        return replace(design, value_bound=design.value, value_proven=True)
    if design.target is not None:  # the wcd was not minimised
        return design
    return replace(design, lower_bound=design.wcd or 0, wcd_proven=True)


def mismatched(design: Design, fault: str, measured_wcd: Number | None) -> Design:
    """A design that is not what its encoding says. Nothing is proven about it."""
    design = replace(design, status="mismatch", message=fault, measured_wcd=measured_wcd)
    warnings = (*design.warnings, fault)
    return replace(design, wcd_proven=False, value_proven=False, witness=None, warnings=warnings)


def infeasible(
    setting: Setting,
    allowance: Allowance,
    before: Measurement,
    can_keep: Callable[[list[int]], bool],
) -> Design:
    """Find the cause. `can_keep` says whether some choice of blocks keeps the given goals."""
    goals = [n for n in setting.distinct if before.goals[n].cost is not None]
    design = replace(no_design(before, allowance), status="infeasible")
    if allowance.hierarchy is None or can_keep(goals):
        message = "no design meets the given rules"
        if allowance.target is not None:
            design = replace(design, lower_bound=allowance.target + 1)
            message = f"no allowed design has a wcd of {as_text(allowance.target)} or less"
    elif not can_keep([]):
        message = "every choice of blocks removes a protected action"
    elif lost := [goal_title(setting.problem, n) for n in goals if not can_keep([n])]:
        message = f"no choice of blocks keeps {', nor '.join(lost)}"
    else:
        message = "each goal can be kept, but no choice of blocks keeps them all"
    return replace(design, message=message)
