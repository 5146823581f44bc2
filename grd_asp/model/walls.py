"""The cells of a floor that designs have made into walls."""

from grd_asp.model.floor import Cell, Floor, beside, ends_of, move_name
from grd_asp.model.problem import Problem


def built_walls(problem: Problem, floor: Floor) -> set[Cell]:
    """A stored design may have been edited, so a cell counts only if no straight move enters or
    leaves it."""
    return _unoccupied(_shut_in(problem, floor), problem, floor)


def closed_like_walls(problem: Problem, floor: Floor) -> set[Cell]:
    """The cells that designs have closed just as a wall would, by whatever kind of change."""
    entered = _unoccupied({ends_of(action.name)[1] for action in problem.closed}, problem, floor)
    # One barrier across a dead end would close all its moves too.
    return {
        cell
        for cell in entered
        if len(moves := floor.closed_by_wall(cell)) > 2 and moves <= problem.taken_out
    }


def open_past_walls(problem: Problem) -> set[str]:
    """The diagonal moves that walls close, but that their designs do not list."""
    if not isinstance(floor := problem.origin, Floor) or floor.moves == 4:
        return set()
    return set().union(*map(floor.closed_by_wall, _shut_in(problem, floor))) - problem.taken_out


def _unoccupied(cells: set[Cell], problem: Problem, floor: Floor) -> set[Cell]:
    """The cell of the start, the observer or a goal stays a cell, however shut in it is."""
    taken = {floor.start, floor.observer, *(c for g in problem.goals for c in floor.cells_of(g))}
    return {cell for cell in cells if cell not in taken}


def _shut_in(problem: Problem, floor: Floor) -> set[Cell]:
    lists = (design.get("walls") for design in problem.designs)
    cells = {floor.cell_in(f"(at {name})") for x in lists if isinstance(x, list) for name in x}
    return {
        cell
        for cell in cells
        if cell
        and all(
            {move_name(cell, near), move_name(near, cell)} <= problem.taken_out
            for near in floor.neighbours(cell)
            if not beside(cell, near)
        )
    }
