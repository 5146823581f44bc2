"""The cells of a floor that designs have made into walls."""

from grd_asp.model.floor import Cell, Floor, move_name
from grd_asp.model.problem import Problem


def built_walls(problem: Problem, floor: Floor) -> set[Cell]:
    """A stored design may have been edited, so a cell counts only if no move enters or leaves it.

    The cell of the start, the observer or a goal stays a cell, however shut in it is.
    """
    lists = (design.get("walls") for design in problem.designs)
    cells = {floor.cell_in(f"(at {name})") for x in lists if isinstance(x, list) for name in x}
    taken = {floor.start, floor.observer, *(c for g in problem.goals for c in floor.cells_of(g))}
    return {
        cell
        for cell in cells - taken
        if cell
        and all(
            {move_name(cell, near), move_name(near, cell)} <= problem.taken_out
            for near in floor.neighbours(cell)
        )
    }
