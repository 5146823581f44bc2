"""A design as a result, whichever method found it."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from grd_asp.model import prose
from grd_asp.model.blocks import Allowance, Changes
from grd_asp.model.design_results import Alternative, Design
from grd_asp.model.results import Measurement, Witness
from grd_asp.model.setting import Setting


def no_design(before: Measurement) -> Design:
    """What there is to say until a valid design is known."""
    return Design(
        status="limit", goals=before.goals, warnings=before.warnings, wcd_before=before.wcd
    )


def design_of(
    setting: Setting,
    allowance: Allowance,
    before: Measurement,
    changes: Changes,
    wcd: int,
    witness: Witness | None,
) -> Design:
    """A design about which nothing is proven yet."""
    costs = ", ".join(str(goal.cost) for goal in before.goals if goal.cost is not None)
    kept = f"its optimal cost: {costs}" if setting.library is None else "a plan of the library"
    listed = alternative(allowance, changes)
    design = replace(
        no_design(before),
        wcd=wcd,
        wcd_proven=wcd == 0,
        removed=listed.removed,
        sensors=listed.sensors,
        blocks=listed.blocks,
        changes=(*sorted(changes.removed), *(prose.SENSOR + name for name in listed.sensors)),
        price=changes.count,
        price_lower_bound=0,
        witness=witness,
        _noun="change" if allowance.sensors else "barrier" if setting.problem.floor else "removal",
        _kept=f"Every goal keeps {kept}." if costs and changes != Changes() else "",
    )
    if (hierarchy := allowance.hierarchy) is None:
        return design
    tree = [
        f"{'  ' * (min(depth, 30) + 1)}{block.region}: {block.name} (cost {block.cost})"
        + (f" removes {' '.join(block.removes)}" if block.removes else "")
        for depth, block in hierarchy.walk(changes.blocks)
    ]
    cost = hierarchy.cost_of(changes.blocks)
    loose = tuple(sorted(changes.removed | changes.ruled_out))
    return replace(design, block_cost=cost, loose_removals=loose, _tree=tuple(tree))


def changes_of(design: Design) -> Changes:
    loose = design.removed if design.loose_removals is None else design.loose_removals
    chosen = frozenset(loose).intersection(design.changes)
    return Changes(
        chosen, frozenset(design.sensors), frozenset(design.blocks), frozenset(loose) - chosen
    )


def alternative(allowance: Allowance, changes: Changes) -> Alternative:
    removed, sensors = allowance.closed_by(changes), changes.sensors
    return Alternative(
        removed=tuple(sorted(removed)),
        sensors=tuple(sorted(sensors)),
        blocks=tuple(sorted(changes.blocks)),
    )


def alternatives(allowance: Allowance, designs: Iterable[Changes]) -> tuple[Alternative, ...]:
    listed = {alternative(allowance, changes) for changes in designs}
    return tuple(sorted(listed, key=lambda a: (a.blocks, a.removed, a.sensors)))


def proven(design: Design) -> Design:
    bounds = replace(design, lower_bound=design.wcd or 0, price_lower_bound=design.price)
    return replace(bounds, status="optimal", wcd_proven=True)


def mismatched(design: Design, fault: str, measured_wcd: int | None) -> Design:
    """A design that is not what its encoding says. Nothing is proven about it."""
    design = replace(design, status="mismatch", message=fault, measured_wcd=measured_wcd)
    warnings = (*design.warnings, fault)
    return replace(design, wcd_proven=False, witness=None, warnings=warnings, _kept="")


def infeasible(
    setting: Setting, before: Measurement, can_keep: Callable[[list[int]], bool]
) -> Design:
    """Find the cause. `can_keep` says whether some choice of blocks keeps the given goals."""
    goals = [n for n in setting.distinct if before.goals[n].cost is not None]
    if can_keep(goals):
        message = "no design meets the given rules"
    elif not can_keep([]):
        message = "every choice of blocks removes a protected action"
    elif lost := [f"goal {n}, {before.goals[n].goal}" for n in goals if not can_keep([n])]:
        message = f"no choice of blocks keeps {', nor '.join(lost)}"
    else:
        message = "each goal can be kept, but no choice of blocks keeps them all"
    return replace(no_design(before), status="infeasible", message=message)
