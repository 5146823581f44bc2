"""The best design by trying every one, straight from the definitions."""

from fractions import Fraction
from itertools import combinations, product
from typing import NamedTuple

import grd_asp as grd
from tests.design.listing import by_listing

MODEL = ("deviation", "poi", "hidden", "tokens", "plans")


class Tried(NamedTuple):
    wcd: int
    block_cost: int
    price: int
    count: int
    costs: tuple
    value: object


def offered(problem, options):
    """Each change as what it removes, what it senses, and its price."""
    names = sorted({action.name for action in problem.actions})
    ends = {name: frozenset(name[1:-1].split()[1:]) for name in names}
    if options.get("changes"):
        changes = [(set(c.removes), set(c.senses), c.price) for c in options["changes"]]
    else:
        groups = [{name} for name in names]
        if options.get("barriers") == "two-way":
            groups = [{n for n in names if ends[n] == pair} for pair in set(ends.values())]
        if options.get("barriers") == "cells":
            atoms = [*problem.init, *(a for g in problem.goals for a in g.fluents)]
            cells = set().union(*ends.values()) - {atom[4:-1] for atom in atoms}
            if marked := problem.origin.blockable:
                cells &= {f"c{x}_{y}" for x, y in marked}
            groups = [{n for n in names if cell in ends[n]} for cell in cells]
        unclear = [
            n for n in names if n in (*options.get("hidden", ()), *options.get("tokens", ()))
        ]
        changes = [(g, set(), 1) for g in groups] + [(set(), {name}, 1) for name in unclear]
    removable = set(options.get("removable") or problem.known_names)
    return [c for c in changes if c[0] <= removable - set(options.get("protect", ()))]


def trees(blocks, regions=None):
    if regions is None:
        regions = {b.region for b in blocks} - {r for b in blocks for r in b.regions}
    fillings = [
        [(b, *inner) for b in blocks if b.region == region for inner in trees(blocks, b.regions)]
        for region in regions
    ]
    return [sum(choice, ()) for choice in product(*fillings)]


def above(margin, cost):
    return int(Fraction(margin[:-1]) * cost / 100) if isinstance(margin, str) else margin


def costs_of(result):
    return tuple(goal.cost for goal in result.goals)


def every_design(problem, options):
    """Every valid design that the options allow, whatever the target."""
    model = {key: options[key] for key in MODEL if key in options}
    before = costs_of(grd.wcd(problem, method="bfs", **model))
    deviation, slack = model.get("deviation", 0), options.get("slack", 0)
    each = deviation if isinstance(deviation, list) else [deviation] * len(before)
    model["deviation"] = [above(d, cost or 0) for d, cost in zip(each, before, strict=True)]

    def is_kept(old, new):
        return old is None or (
            new is not None and ("plans" in model or new <= old + above(slack, old))
        )

    def measured(removed, sensed):
        tokens = {a: t for a, t in model.get("tokens", {}).items() if a not in sensed}
        hidden = [a for a in model.get("hidden", ()) if a not in sensed]
        now = model | {"tokens": tokens, "hidden": hidden}
        result = grd.wcd(left := problem.without(*removed), method="bfs", **now)
        if (objective := options.get("objective", "wcd")) == "wcd":
            return result, result.wcd
        return result, by_listing(objective, left, costs_of(result), now, options.get("priors"))

    for tree in trees(options.get("blocks") or []):
        for chosen in affordable(offered(problem, options), options):
            removed = set().union(*(c[0] for c in chosen), *(block.removes for block in tree))
            if removed.isdisjoint(options.get("protect", ())):
                after, value = measured(removed, set().union(*(c[1] for c in chosen)))
                if all(map(is_kept, before, costs_of(after))):
                    blocks, price = sum(b.cost for b in tree), sum(c[2] for c in chosen)
                    yield Tried(after.wcd, blocks, price, len(chosen), costs_of(after), value)


def affordable(changes, options):
    listed, kinds = bool(options.get("changes")), []
    defaults = 0 if options.get("blocks") and not listed else None, None if listed else 0
    for part, key in enumerate(("max_removals", "max_sensors")):
        some = [change for change in changes if change[part]]
        most = defaults[part] if options.get(key) is None else options[key]
        sizes = range(1 + (len(some) if most is None else most))
        kinds.append([chosen for size in sizes for chosen in combinations(some, size)])
    for removals, sensors in product(*kinds):
        if (
            options.get("budget") is None
            or sum(c[2] for c in removals + sensors) <= options["budget"]
        ):
            yield removals + sensors
