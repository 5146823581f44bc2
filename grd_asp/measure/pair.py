"""The wcd of two goals, by `wcd.lp`."""

from typing import NamedTuple

from clingo import Symbol

from grd_asp.asp.solver import Answer, Program
from grd_asp.asp.terms import name_in
from grd_asp.measure.graph_facts import Part, graph_facts
from grd_asp.measure.overlap import MOST_PLACES, ORIGIN, Move, Overlap, Place
from grd_asp.model.errors import AnswerError
from grd_asp.model.problem import goal_name
from grd_asp.model.results.base import Witness
from grd_asp.model.setting import Setting
from grd_asp.runtime.context import Context


class PairResult(NamedTuple):
    wcd: int
    witness: Witness | None


def solve_pair(
    context: Context, goals: tuple[int, int], overlap: Overlap, setting: Setting
) -> PairResult:
    """Run the encoding on the overlap, which has been explored. A user's gets the whole graphs."""
    assumptions = context.assumptions
    if not assumptions.shipped_wcd:
        parts = [Part.whole(graph) for graph in overlap.graphs]
    else:
        if not assumptions.one_path:
            places = list(overlap.explore().places)
        elif len(overlap.places) < MOST_PLACES:
            places = list(overlap.places)
        else:
            places = [ORIGIN, *(move[2] for move in overlap.longest())]
        nodes = [{place[side] for place in places} for side in (0, 1)]
        parts = [Part(graph, kept, kept) for graph, kept in zip(overlap.graphs, nodes, strict=True)]
    facts = graph_facts(dict(zip(goals, parts, strict=True)), [goals], setting.observer)
    program = Program(context, "wcd", facts, ["--opt-strategy=usc"])
    answer, complete = program.solve()
    values = answer.numbers("wcd") if answer else []
    if answer is None or len(values) != 1 or (answer.cost and not complete):
        raise AnswerError(
            f"{program.encoding.name}: expected an optimal answer set that shows one wcd/1 "
            f"for goals {' and '.join(goal_name(setting.problem, goal) for goal in goals)}"
        )
    wcd = values[0]
    path = _path(answer, overlap, wcd, trusted=assumptions.shipped_wcd)
    if path is None:
        said = setting.scale.text(wcd)
        context.warn(
            f"{program.encoding.name} gives wcd {said}, but the costliest non-distinctive path "
            "has another cost, so there is no witness"
        )
    return PairResult(wcd, None if path is None else overlap.witness(goals, path))


def _path(answer: Answer, overlap: Overlap, wcd: int, *, trusted: bool) -> list[Move] | None:
    """The path that the answer shows. A user's encoding need show none, so one is looked for."""
    if not trusted:
        return overlap.longest() if overlap.explore().cost == wcd else None
    steps = {
        _place(pair): (name_in(action), name_in(other), _place(after))
        for pair, action, other, after in answer.arguments("step", 4)
    }
    first, second = overlap.graphs
    path, place = [], ORIGIN
    while max(first.costs[place[0]], second.costs[place[1]]) < wcd:
        if (step := steps.pop(place, None)) is None:
            return None
        path.append(step)
        place = step[2]
    return path


def _place(pair: Symbol) -> Place:
    one, other = pair.arguments
    return one.number, other.number
