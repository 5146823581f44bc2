"""The observer's optimal policy, by expectimin with shared subproblems and bounds."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from grd_asp.intervention.beliefs import Belief, Board, Position
from grd_asp.intervention.options import Option, Options
from grd_asp.intervention.prospects import Gates, Shapes
from grd_asp.model.game import STOP, TOLERANCE, WAIT, Game, recursion_room, unclear_move
from grd_asp.plans.graph import PlanGraph
from grd_asp.plans.space import START, Space, State
from grd_asp.runtime.context import Context

_ROUNDING = 1e-13


class Situation(NamedTuple):
    belief: Belief
    world: State


class Solver:
    def __init__(
        self, context: Context, game: Game, graphs: Mapping[int, PlanGraph | None]
    ) -> None:
        problem = game.subject.problem
        self._context, self._init = context, problem.init
        self._gates = Gates(game)
        self._board = Board(Shapes(game, self._gates, context), game.score)
        self._options = Options(game.interventions, problem.init, self._gates)
        self._subject = Space(problem.actions, problem.init)
        self._named: dict[str, list[int]] = defaultdict(list)
        for number, action in enumerate(problem.actions):
            self._named[action.name].append(number)
        self._values: dict[tuple[Belief, State], float] = {}
        self._expectations: dict[tuple[Belief, State], float] = {}

        weights = game.weights([goal for goal, graph in graphs.items() if graph])
        possible = [graphs[n] if n in weights else None for n in range(len(problem.goals))]
        prospects = tuple(graph and self._board.shapes.of_graph(graph) for graph in possible)
        self._depth = 8 * max(p.length for p in prospects if p) + len(self._gates.bits)
        with recursion_room(self._depth):
            position = self._board.position(prospects, 0)
        prior = tuple(weights.get(n, 0.0) for n in range(len(prospects)))
        self.start = Situation(self._board.belief(position, prior), START)

    def decide(self, now: Situation) -> tuple[float, str, Situation]:
        """The value, the best action and the situation after it. Ties go to waiting."""
        if now.belief.position.over:
            return now.belief.passive, WAIT, now
        with recursion_room(self._depth):
            best = self._expectation(*now), WAIT, now
            for option in self._options.at(now.world):
                after = self._after(now.belief, now.world, option)
                if after and self._floor(*after) < best[0] - TOLERANCE:
                    if (value := self._expectation(*after)) < best[0] - TOLERANCE:
                        best = value, option.name, Situation(*after)
        return best

    def moves(self, now: Situation) -> dict[str, tuple[float, Situation]]:
        """What the subject may do, each with its probability and the situation after it."""
        return {
            name: (chance, Situation(belief, self._moved(now.world, name)))
            for name, chance, belief in now.belief.moves(self._board)
        }

    def _value(self, belief: Belief, world: State) -> float:
        """Equation 1: the observer's turn."""
        if (value := self._values.get((belief, world))) is None:
            if belief.position.over or not self._in_reach(belief.position, world, 0):
                return belief.passive
            value = self._expectation(belief, world)
            for option in self._options.at(world):
                after = self._after(belief, world, option)
                if after and self._floor(*after) < value - _ROUNDING:
                    value = min(value, self._expectation(*after))
            self._values[belief, world] = value
            if not len(self._values) % 20_000:
                self._context.progress(f"{len(self._values):,} situations solved")
        return value

    def _expectation(self, belief: Belief, world: State) -> float:
        """Equation 2: the subject's turn."""
        if (value := self._expectations.get((belief, world))) is None:
            if not self._in_reach(belief.position, world, 1):
                return belief.passive
            value = 0.0
            for name, chance, after in belief.moves(self._board):
                if after.position.over:
                    value += chance * after.passive
                else:
                    value += chance * self._value(after, self._moved(world, name))
            self._expectations[belief, world] = value
        return value

    def _in_reach(self, position: Position, world: State, delay: int) -> int:
        """The gates that the observer can touch while it still matters, if its turn is `delay` off."""
        gates, windows = 0, position.windows
        for turns, reached in self._options.reach(world):
            if not self._gates.only_closes:  # any may matter until one goal is left to act
                lengths = sorted(p.length for p in position.prospects if p)
                gates |= reached if turns + delay <= lengths[-2] else 0
            elif turns + delay < len(windows):
                gates |= reached & windows[turns + delay]
        return gates

    def _floor(self, belief: Belief, world: State) -> float:
        """A value that the subject's turn cannot be below."""
        if not (gates := self._in_reach(belief.position, world, 1)):
            return belief.passive
        if not self._gates.only_closes or gates.bit_count() > 10:  # it takes 2^gates to compute
            return float("-inf")
        return belief.mean(self._board.floor(belief.position, gates))

    def _after(self, belief: Belief, world: State, option: Option) -> tuple[Belief, State] | None:
        """None if the option is not allowed, or can do no more than waiting."""
        board, position = self._board, belief.position
        world = self._options.space.result(world, option.number)
        if not option.gates:
            return (belief, world) if option.prepares else None
        if not self._gates.only_closes:
            state = self._init ^ world
            planned = [
                p and board.shapes.planned(state, n) for n, p in enumerate(position.prospects)
            ]
            changed = board.changed(position, tuple(planned))
            return (board.belief(changed, belief.posterior), world) if changed else None
        if option.gates not in belief.closed:
            changed = board.closing(position, option.gates)
            belief.closed[option.gates] = changed and board.belief(changed, belief.posterior)
        after = belief.closed[option.gates]
        return (after, world) if after and (option.prepares or after is not belief) else None

    def _moved(self, world: State, name: str) -> State:
        if name == STOP:
            return world
        if len(numbers := self._named[name]) == 1:
            return self._subject.result(world, numbers[0])
        results = {state for n, state in self._subject.successors(world) if n in numbers}
        if len(results) > 1:
            raise unclear_move(name)
        return results.pop()
