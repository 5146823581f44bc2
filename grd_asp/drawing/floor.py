"""What a picture of a floor shows: its goals and their routes, the changes and the obstacle."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeAlias

from grd_asp.drawing import captions
from grd_asp.drawing.lanes import Lanes
from grd_asp.drawing.record import malformed, stored
from grd_asp.drawing.scene import Point, Scene
from grd_asp.model.floor import Cell, Floor, MoveNames, cell_of, cells_needed, ends_of, move_name
from grd_asp.model.problem import Problem, goal_name
from grd_asp.model.results.base import GoalCost, Witness
from grd_asp.model.results.design import Obstacle
from grd_asp.model.setting import Setting
from grd_asp.model.walls import closed_like_walls
from grd_asp.plans.per_goal import plan_graphs
from grd_asp.runtime.context import Context

Step: TypeAlias = tuple[Cell, Cell]

_MOST_UNCROPPED = 48  # cells along a side


class GoalMark(NamedTuple):
    name: str
    cells: Sequence[Cell]
    in_obstacle: bool
    unreachable: bool


@dataclass(frozen=True, slots=True)
class FloorPanel:
    title: str
    floor: Floor
    columns: range  # those that are shown
    rows: range
    goals: Sequence[GoalMark]
    routes: Mapping[int, Sequence[Cell]]
    ambiguous: Sequence[Sequence[Cell]]
    existing_barriers: Collection[Step]  # the barriers of the problem itself
    barriers: Collection[Step]
    walls: Collection[Cell]
    sensors: Collection[Step]
    hidden: Collection[Step]
    blurred: Collection[Step]  # seen only as a token
    unavoidable_cells: Collection[Cell]
    unavoidable_steps: Collection[Step]
    lanes: int = 1  # the most routes side by side, in any panel

    def size(self) -> Point:
        across, down = len(self.columns), len(self.rows)
        longest = 10 if across > 2.5 * down else 6.5
        cell = min(0.5, longest / across, 6.5 / down)
        return cell * across, cell * down


def cheapest_plans(context: Context, setting: Setting) -> dict[int, Sequence[str]]:
    graphs = plan_graphs(context, setting.deviating(0))
    return {goal: graph.completion(0) for goal, graph in graphs if graph}


def floor_panel(
    title: str,
    setting: Setting,
    goals: Sequence[GoalCost],
    plans: Mapping[int, Sequence[str]],
    witness: Witness | None,
    obstacle: Obstacle | None = None,
) -> FloorPanel:
    """The goals of a witness take its plans, and the others take theirs from `plans`."""
    problem, floor = setting.problem, setting.problem.origin
    assert isinstance(floor, Floor)

    def cells(plan: Sequence[str]) -> list[Cell]:
        return [floor.start, *(ends_of(move)[1] for move in plan)]

    def steps(moves: Iterable[str]) -> list[Step]:
        return sorted(map(ends_of, filter(MoveNames(floor).__contains__, moves)))

    prefixes = list(filter(None, (witness.prefix, witness.other_prefix))) if witness else []
    if witness and (prefixes or not plans):
        plans = {**plans, **dict(zip(witness.goals, witness.plans, strict=True))}
    obstacle, walls = obstacle or Obstacle(goals=()), _walls(problem, floor)
    marks = [
        GoalMark(
            goal_name(problem, n),
            floor.cells_of(goal),
            n in obstacle.goals,
            goals[n].reachable is False,
        )
        for n, goal in enumerate(problem.goals)
    ]
    tokens = {a: t for a, t in setting.observer.tokens.items() if a not in problem.taken_out}

    def barriers(moves: Iterable[str]) -> list[Step]:
        return steps(move for move in moves if walls.isdisjoint(cells_needed(move)))

    return FloorPanel(
        title,
        floor,
        range(floor.width),
        range(floor.height),
        marks,
        routes={goal: cells(plan) for goal, plan in sorted(plans.items())},
        ambiguous=list(map(cells, dict.fromkeys(prefixes))),
        existing_barriers=barriers(problem.dropped),
        barriers=barriers(action.name for action in problem.closed),
        walls=sorted(walls),
        sensors=steps(problem.sensors),
        hidden=steps(move for move in tokens if tokens[move] == {None}),
        blurred=steps(move for move in tokens if tokens[move] != {None}),
        unavoidable_cells=_cells(floor, obstacle.cells, "obstacle.cells"),
        unavoidable_steps=steps(obstacle.actions),
    )


def _cells(floor: Floor, names: Iterable[str], where: str) -> list[Cell]:
    for name in (name for name in names if not floor.cell_in(f"(at {name})")):
        raise malformed(where, f"free cells of the floor, which '{name}' is not")
    return list(map(cell_of, names))


def _walls(problem: Problem, floor: Floor) -> set[Cell]:
    designs = list(map(stored, problem.designs))
    names = [name for design in designs for name in design.walls]
    for name, cell in zip(names, walls := _cells(floor, names, "walls"), strict=True):
        if not problem.taken_out.issuperset(move_name(n, cell) for n in floor.neighbours(cell)):
            raise malformed("walls", f"cells that 'removed' shuts, which '{name}' is not")
    # A block or a listed change is known only by its moves. If they are a wall's, it is drawn so.
    if any(design.blocks or captions.named_changes(design) for design in designs):
        return set(walls) | closed_like_walls(problem, floor)
    return set(walls)


def floor_scene(panels: Sequence[FloorPanel], notes: Sequence[str]) -> Scene:
    """A large floor is cropped to where things happen, alike in every panel."""
    floor, lanes = panels[0].floor, max(Lanes(panel.routes).most for panel in panels)
    panels = [replace(panel, lanes=lanes) for panel in panels]
    if max(floor.width, floor.height) <= _MOST_UNCROPPED:
        return Scene(panels, notes)
    busy = [floor.start, *([floor.observer] if floor.observer else [])]
    for panel in panels:
        steps = *panel.barriers, *panel.sensors, *panel.unavoidable_steps
        parts = *panel.routes.values(), *(goal.cells for goal in panel.goals), *steps
        busy += [cell for part in (*parts, panel.walls, panel.unavoidable_cells) for cell in part]
    xs, ys = zip(*busy, strict=True)
    margin = 3 + max(max(xs) - min(xs), max(ys) - min(ys)) // 16
    columns = range(max(min(xs) - margin, 0), min(max(xs) + margin + 1, floor.width))
    rows = range(max(min(ys) - margin, 0), min(max(ys) + margin + 1, floor.height))
    if (len(columns), len(rows)) != (floor.width, floor.height):
        notes = [*notes, f"This is part of a floor of {floor.width} × {floor.height} cells."]
    return Scene([replace(panel, columns=columns, rows=rows) for panel in panels], notes)
