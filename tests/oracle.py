"""The definitions, by listing every plan. It checks the reference search, which checks the rest."""

from itertools import permutations, product


def plans_within(problem, goal, bound):
    """Each plan, as its actions, that costs at most `bound`. Costs must be positive."""
    pending = [(problem.init, (), 0)]
    while pending:
        state, plan, cost = pending.pop()
        if goal.holds(state):
            yield plan, cost
        for action in problem.actions:
            if action.applies(state) and cost + action.cost <= bound:
                pending.append((action.result(state), (*plan, action), cost + action.cost))


def wcd_by_listing(problem, costs, deviation, emits):
    """`costs` gives each goal's optimal cost, which is checked here too."""
    looks = {}
    for goal, optimal in zip(problem.goals, costs, strict=True):
        if optimal is None or goal in looks:
            continue
        plans = list(plans_within(problem, goal, optimal + deviation))
        assert min(cost for _, cost in plans) == optimal
        looks[goal] = {
            (tuple(filter(None, tokens)), sum(action.cost for action in prefix))
            for prefix in {plan[:n] for plan, _ in plans for n in range(len(plan) + 1)}
            for tokens in product(*(emits(action.name) for action in prefix))
        }
    wcd = 0
    for ours, theirs in permutations(looks.values(), 2):
        seen = {tokens for tokens, _ in theirs}
        wcd = max(wcd, *(cost for tokens, cost in ours if tokens in seen))
    return wcd
