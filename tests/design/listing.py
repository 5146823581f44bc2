"""The value of each objective, by listing every legal plan. Costs must be positive."""

from fractions import Fraction
from itertools import combinations, product

from tests.oracle import plans_within


def legal_plans(problem, costs, model):
    """For each distinct goal that has any, its plans. A step is an action's name and its cost."""
    library, found = model.get("plans"), {}
    for number, (goal, cost) in enumerate(zip(problem.goals, costs, strict=True)):
        if cost is not None and goal not in found:
            deviation = model["deviation"][number] if model.get("poi") in (None, number) else 0
            runs = (
                plans_within(problem, goal, cost + deviation)
                if library is None
                else (run for plan in library for run in runs_of(problem, goal, plan))
            )
            found[goal] = {tuple((a.name, a.cost) for a in plan) for plan, _ in runs}
    return found


def runs_of(problem, goal, names):
    runs = [(problem.init, ())]
    for name in names:
        named = [action for action in problem.actions if action.name == name]
        runs = [(a.result(s), (*plan, a)) for s, plan in runs for a in named if a.applies(s)]
    return [(plan, None) for state, plan in runs if goal.holds(state)]


def cost_of(steps):
    return sum(cost for _, cost in steps)


def prefixes(plans):
    return {plan[:n] for plan in plans for n in range(len(plan) + 1)}


def shared(plans):
    return max(map(cost_of, set.intersection(*(prefixes([plan]) for plan in plans))))


def by_listing(objective, problem, costs, model, priors):
    if not (plans := legal_plans(problem, costs, model)):
        return 0
    every = [plan for own in plans.values() for plan in own]
    if objective == "plan-wcd":
        return max(map(shared, combinations(every, 2)), default=0)
    if objective == "plan-privacy":
        return shared(every)
    if objective == "privacy":

        def onwards(own, prefix):
            return frozenset(
                p[len(prefix) : len(prefix) + 1] for p in own if p[: len(prefix)] == prefix
            )

        common = set.intersection(*map(prefixes, plans.values()))
        parting = [p for p in common if len({onwards(own, p) for own in plans.values()}) > 1]
        return min(map(cost_of, parting), default=max(map(cost_of, every)))
    return mean_wcd(problem, plans, model, priors)


def mean_wcd(problem, plans, model, priors):
    def looks(prefix):
        emitted = (
            [None] if name in model["hidden"] else model["tokens"].get(name, [name])
            for name, _ in prefix
        )
        return {tuple(filter(None, tokens)) for tokens in product(*emitted)}

    poi, total, weights = model.get("poi"), 0, 0
    for goal, own in plans.items():
        numbers = {other: problem.goals.index(other) for other in plans}
        rivals = [o for o in plans if o != goal and poi in (None, numbers[goal], numbers[o])]
        seen = {
            look for other in rivals for prefix in prefixes(plans[other]) for look in looks(prefix)
        }
        longest = max((cost_of(p) for p in prefixes(own) if looks(p) & seen), default=0)
        copies = [n for n, other in enumerate(problem.goals) if other == goal]
        weight = sum(Fraction(str(priors[n])) for n in copies) if priors else 1
        total, weights = total + weight * longest, weights + weight
    return Fraction(total) / weights
