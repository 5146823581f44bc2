"""Distances to a goal by `plans.lp`."""

import math
from collections.abc import Sequence
from contextlib import suppress

from grd_asp.analysis.mutexes import Mutexes
from grd_asp.analysis.state_space import Distances, StateSpace
from grd_asp.asp.facts import Facts
from grd_asp.asp.solver import Program
from grd_asp.asp.weights import WeightError
from grd_asp.engines.asp import equal_costs
from grd_asp.engines.asp.hints import Hints
from grd_asp.engines.asp.legal_steps import LegalSteps
from grd_asp.engines.asp.queries import Found, Queries
from grd_asp.engines.astar import AStar, OverBudget
from grd_asp.engines.race import UNPACED, GiveUp, Pace
from grd_asp.model.action import Action
from grd_asp.model.errors import AnswerError, UnsupportedError
from grd_asp.model.goal import Goal
from grd_asp.runtime.context import Context

_NEVER = Goal(["(never)"], negated=["(never)"])  # a search for it sees every state


def refuse_free_actions(actions: Sequence[Action], what: str) -> None:
    for action in actions:
        if not action.cost:
            raise UnsupportedError(
                f"{what} cannot take free actions, such as {action.name}, because an optimal plan "
                "may then have any length. The default method and encoding support them"
            )


class EncodedGoal:
    """One goal under `plans.lp`."""

    def __init__(
        self, context: Context, mutexes: Mutexes, goal: Goal, deviation: int, number: int = 0
    ) -> None:
        self._context, self._deviation, self._name = context, deviation, goal.letter or number
        self._hints, self._queries = Hints(mutexes, goal, number), Queries(context)
        self.actions = self._hints.actions
        self._space = StateSpace(self.actions, mutexes.init)
        self._serving = self._queries.own and not deviation and self._hints.cheapest > 0
        self._uniform = self._hints.cheapest == self._hints.costliest
        self._most_steps: float = math.inf

    def facts(self, horizon: int, bound: int | None) -> Facts:
        return self._hints.facts(horizon, bound, serving=self._serving, among=None)

    def horizon_for(self, bound: int) -> int:
        """The most steps in a plan that costs no more than `bound`."""
        steps = self._hints.horizon_for(bound)
        return int(min(steps, self._most_steps)) if self._serving else steps

    def distances(self, pace: Pace = UNPACED) -> Distances | None:
        """The optimal cost, and distances along the steps that occur in some legal plan.

        It gives up if the costs are too large for clingo.
        """
        self._queries.pace = pace
        try:
            optimal, brave = self._optimal()
            if optimal is None:
                return None
            bound = optimal + self._deviation
            steps = LegalSteps(self._space, brave or self._brave(bound), optimal, bound)
        except WeightError:
            raise GiveUp from None
        return Distances(optimal, steps.within)

    def plans(self) -> list[tuple[str, ...]]:
        """Every answer set as a plan. Nothing is assumed about the encoding."""
        if (optimal := self._optimal()[0]) is None:
            return []
        program = self._legal(optimal + self._deviation)
        program.configure(models="0", project="show", opt_mode="ignore")
        plans: list[list[Action]] = []
        program.solve(on_answer=lambda answer: plans.append(Found(self._hints, answer).plan()))
        if not plans:
            raise AnswerError(
                f"{program.encoding.name}: it gave a plan for goal {self._name}, but has no answer "
                "set when bound/1 allows the cost of that plan. It must show every step as "
                "occurs(Action, Step)"
            )
        return sorted(tuple(action.name for action in plan) for plan in plans)

    def _legal(self, bound: int, *, untimed: bool = False) -> Program:
        return self._queries.plans(
            self._hints, self.horizon_for(bound), bound, serving=self._serving, untimed=untimed
        )

    def _brave(self, bound: int) -> Found:
        """The steps of the legal plans or, where those are hard to tell, their actions."""
        hints, solve = self._hints, self._queries.solve
        try:
            found = solve(hints, self._legal(bound), "brave", most=10 * equal_costs.EASY)
        except OverBudget:
            found = solve(hints, self._legal(bound, untimed=True), "brave")
        assert found is not None
        return found

    def _optimal(self) -> tuple[int | None, Found | None]:
        """Raise the horizon until there is a plan, and then until no cheaper one can be longer.

        With equal costs and no deviation, the brave consequences are found on the way.
        """
        hints, best = self._hints, None
        if not hints.possible:
            return None, None
        search = AStar(self._space)
        shortest = equal_costs.LengthSearch(
            self._queries, hints, "one" if self._deviation else "brave"
        )
        first = horizon = -(-hints.estimate // hints.costliest)
        while best is None or (best > hints.estimate and horizon <= self.horizon_for(best - 1)):
            self._context.progress(f"goal {self._name}: searching plans of {horizon} steps")
            if self._uniform and self._queries.own:
                if found := shortest.plans(horizon):
                    return horizon * hints.costliest, None if self._deviation else found
            elif (cost := self._cheaper(horizon, best)) is not None:
                best = cost
                continue
            horizon += 1
            # No horizon shows that there is no plan at all. Listing the states does.
            with suppress(OverBudget):
                extra = horizon - first
                search.distances(_NEVER, 0, min(4 * extra**3, 200 * extra**2))
                self._most_steps = len(search.costs) - 1
                if not any(map(self._space.test(hints.goal), search.costs)):
                    break
            if horizon > self._most_steps:
                break
        return best, None

    def _cheaper(self, horizon: int, best: int | None) -> int | None:
        """The cost of a plan within the horizon that beats the best."""
        hints, queries = self._hints, self._queries
        first_bound = horizon * hints.costliest if self._uniform else None
        bound = first_bound if best is None else best - 1
        try:
            program = queries.plans(hints, horizon, bound, serving=True)
        except WeightError:  # what is minimised may add up to far more than a bounded sum
            program = queries.plans(hints, horizon, bound := None, serving=True)
        if (found := queries.solve(hints, program, "best" if bound is None else "one")) is None:
            return None
        cost: int = sum(action.cost for action in found.plan())
        if bound is not None and cost > bound:
            raise AnswerError(f"{program.encoding.name}: a plan costs more than bound/1")
        return cost if best is None or cost < best else None
