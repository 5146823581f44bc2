"""`load`."""

import json
import os
from collections.abc import Iterable
from functools import partial
from typing import TYPE_CHECKING, Any

from grd_asp.api.run import is_foreign, obtain, problem_of
from grd_asp.api.source import Source
from grd_asp.formats.text import Path, is_file
from grd_asp.model.errors import InputError
from grd_asp.model.floor import Cell
from grd_asp.model.goal import Goal
from grd_asp.model.problem import Problem
from grd_asp.model.results.base import Result
from grd_asp.model.text import Text

if TYPE_CHECKING:
    from grd_asp.model.results.design import Design


def load(
    source: Path | Any = None,
    *,
    domain: Path | None = None,
    problem: Path | None = None,
    goals: Path | Iterable[str | Cell | Any] | None = None,
    start: str | Cell | None = None,
    moves: int | None = None,
    select: str | Iterable[int | str] | None = None,
    without: str | Iterable[str] = (),
    design: "Path | Design | None" = None,
    time_limit: float | None = None,
    memory_limit: float | None = None,
) -> Problem:
    """Read and ground a problem: a folder, an archive, a `.grid`, `.map` or `.lp` file, the name of
    a shipped instance, `domain` and `problem` files, or a `Problem` of `unified_planning`.

    goals: a file of goals, or a list of them as text or as `Goal`; on a map, cells (x, y); on a
        floor plan, letters too; for `unified_planning`, its expressions too.
    start: the agent's cell on a map.
    moves: 8 gives a floor plan or map diagonal moves. The default is 4, or what a floor plan says.
    select: the numbers or letters of the goals to keep.
    without: patterns of actions to take out of the problem itself.
    design: a design to apply, or a file with its JSON.

    Raises `LimitError` at a limit.
    """
    files: list[Path | Text | None] = [domain, problem]
    if is_foreign(source) or is_foreign(problem):
        from grd_asp.formats.unified_planning.problems import as_pddl

        if domain or (source is not None and problem is not None):
            raise InputError("a problem of unified_planning does not go with PDDL files")
        # Here and not in the job, so that a child process gets only text.
        *files, goals = as_pddl(problem if source is None else source, goals)
        source = None
    goals_file, listed = None, tuple[str | Cell, ...]()
    if isinstance(goals, str | os.PathLike):
        is_letter = isinstance(goals, str) and len(goals) == 1 and not os.path.isfile(goals)
        in_file = is_file(goals) and not is_letter
        goals_file, listed = (goals, ()) if in_file else (None, (str(goals),))
    elif goals is not None:
        listed = tuple(str(goal) if isinstance(goal, Goal) else goal for goal in goals)
        if not listed:
            raise InputError("the list of goals is empty")
    what = Source(
        source,
        files[0],
        files[1],
        listed,
        goals_file,
        start,
        None if select is None else tuple(select.split(",") if isinstance(select, str) else select),
        (without,) if isinstance(without, str) else tuple(without),
        ()
        if design is None
        else (
            Text("design", json.dumps(design.to_dict())) if isinstance(design, Result) else design,
        ),
        moves=moves,
    )
    return obtain(
        partial(problem_of, what), {"time_limit": time_limit, "memory_limit": memory_limit}
    )
