"""The plan graph of a goal, by whichever engine suits it."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import TYPE_CHECKING

from grd_asp.model import ceilings
from grd_asp.model.errors import AnswerError, InputError
from grd_asp.model.problem import Action, Goal
from grd_asp.plans.graph import PlanGraph
from grd_asp.plans.relevance import Cut, Relevance
from grd_asp.plans.search import OverBudget, Search
from grd_asp.plans.space import START, Distances, Space, State
from grd_asp.runtime.context import Context

if TYPE_CHECKING:
    from grd_asp.plans.encoded import EncodedGoal
    from grd_asp.plans.mutexes import Mutexes
    from grd_asp.plans.symbolic import Store, SymbolicSearch
    from grd_asp.plans.variables import Variables

# The states that the plain search may see before another engine is started. They take about as long
# as the others take to set up, which is quadratic in the fluents, so large tasks get more.
SEARCH_BUDGET = 2000
# The nodes in a layer of the diagrams at which the encoding gets a turn, and its conflicts in that
# turn. It wins where objects are many, plans are short, and landmarks nearly tell their cost.
DIAGRAM_BUDGET = 30_000
ENCODING_BUDGET = 10_000
# With more bits than this in a state, the encoding has its turn first.
MOST_BITS = 70
# Threads save a quarter of the time on large diagrams, and cost a third on small ones.
_PARALLEL_BITS = 45


class Planner:
    """Goals that need the same part of the task share the work on it."""

    def __init__(
        self, context: Context, actions: Sequence[Action], init: frozenset[str], method: str
    ) -> None:
        self._context, self._actions, self._init, self._method = context, actions, init, method
        self._relevance = Relevance(actions)
        self._space = cache(self._make_space)
        self._search = cache(lambda cut: Search(self._space(cut)))
        self._mutexes = cache(self._make_mutexes)
        self._variables = cache(self._make_variables)
        self._symbolic = cache(self._make_symbolic)
        self._store: Store | None = None
        self._encoding_won = self._encoding_lost = False

    def graph(
        self, goal: Goal, deviation: int, number: int = 0, sharers: int = 1
    ) -> PlanGraph | None:
        """None if the goal is unreachable."""
        if "plans" in self._context.encodings:
            return self._users_graph(goal, deviation, number)
        deciding, walking = self._relevance.cuts(goal, deviation)
        if (found := self._distances(deciding, goal, deviation, number, sharers)) is None:
            return None
        optimal, within = found
        if (bound := optimal + deviation) > ceilings.COST:
            raise InputError(
                f"plans for goal {number} cost more than the limit of {ceilings.COST:,}"
            )
        space = self._space(walking)
        fluents = None if deciding.fluents == walking.fluents else deciding.fluents

        def expand(state: State, spent: int) -> Iterator[tuple[str, State, int]]:
            for index, successor in space.successors(state):
                action = space.actions[index]
                spare = bound - spent - action.cost
                if spare >= 0 and within(
                    successor if fluents is None else successor & fluents, spare
                ):
                    yield action.name, successor, bound - spare

        return PlanGraph(START, expand, space.test(goal), optimal, bound, optimal)

    def encoded(self, goal: Goal, deviation: int, number: int) -> "EncodedGoal":
        """The goal under `plans.lp`, with every action that a legal plan may take."""
        from grd_asp.plans.encoded import EncodedGoal
        from grd_asp.plans.mutexes import Mutexes

        return EncodedGoal(
            self._context, Mutexes(self._actions, self._init), goal, deviation, number
        )

    def _distances(
        self, cut: Cut, goal: Goal, deviation: int, number: int, sharers: int
    ) -> Distances | None:
        """Try the engines in turn, each within its budget. The last has none."""

        def progress(cost: int) -> None:
            self._context.progress(f"goal {number}: plans of cost {cost}")

        def search() -> Distances | None:
            fluents = len(cut.fluents)
            budget = SEARCH_BUDGET and SEARCH_BUDGET + 2 * fluents + fluents**2 // 50
            return self._search(cut).distances(goal, deviation, budget)

        def diagrams(budget: float = math.inf) -> Distances | None:
            return self._symbolic(cut).distances(goal, deviation, sharers, budget, progress)

        def encoding(budget: float = math.inf) -> Distances | None:
            from grd_asp.plans.encoded import EncodedGoal, refuse_free_actions

            refuse_free_actions(self._mutexes(cut).actions, "--method asp")
            encoded = EncodedGoal(self._context, self._mutexes(cut), goal, deviation, number)
            return encoded.distances(budget)

        def turns() -> Iterator[tuple[str, Callable[[], Distances | None]]]:
            if self._method == "asp":
                yield "encoding", encoding
            yield "search", search
            if self._space(cut).cheapest and not self._encoding_lost:
                if not self._encoding_won and self._variables(cut).bits <= MOST_BITS:
                    yield "diagrams", lambda: diagrams(DIAGRAM_BUDGET)
                yield "encoding", lambda: encoding(ENCODING_BUDGET)
            yield "diagrams", diagrams

        self._context.progress(f"goal {number}: searching")
        for engine, attempt in turns():
            try:
                found = attempt()
            except OverBudget:
                self._encoding_lost |= engine == "encoding"
                continue
            self._encoding_won |= engine == "encoding"
            self._context.counts[f"goals_by_{engine}"] += 1
            return found
        raise AssertionError("the last engine has no budget")

    def _users_graph(self, goal: Goal, deviation: int, number: int) -> PlanGraph | None:
        """The legal plans are exactly the answer sets of the user's encoding."""
        from grd_asp.plans.encoded import refuse_free_actions
        from grd_asp.plans.library import Library

        encoded = self.encoded(goal, deviation, number)
        refuse_free_actions(encoded.actions, "a replaced plans encoding")
        plans = encoded.plans()
        graph = Library(plans, self._actions, self._init).graph(goal, keep_any=False)
        if plans and graph is None:
            name = self._context.encodings["plans"].name
            raise AnswerError(f"{name}: none of its answer sets is a plan for goal {number}")
        return graph

    def _make_space(self, cut: Cut) -> Space:
        return Space(self._relevance.project(cut), self._init & cut.fluents)

    def _make_mutexes(self, cut: Cut) -> "Mutexes":
        from grd_asp.plans.mutexes import Mutexes

        return Mutexes(self._space(cut).actions, self._space(cut).init)

    def _make_variables(self, cut: Cut) -> "Variables":
        from grd_asp.plans.variables import variables_of

        return variables_of(self._mutexes(cut))

    def _make_symbolic(self, cut: Cut) -> "SymbolicSearch":
        from grd_asp.plans.symbolic import Store, SymbolicSearch

        variables = self._variables(cut)
        if self._store is None:
            self._store = Store(self._context.jobs if variables.bits > _PARALLEL_BITS else 1)
        return SymbolicSearch(self._store, self._mutexes(cut), variables)
