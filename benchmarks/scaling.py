"""How time grows with the size of the problem, on problems generated here."""

import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks import generators
from benchmarks.harness import Collection, Run, grd_asp, table
from grd_asp.formats import shipped

_LIMIT = 20


def _both(*problem: object, asp: bool = True) -> list[str]:
    auto = grd_asp("wcd", *problem, limit=_LIMIT)
    encoded = grd_asp("wcd", *problem, "--method", "asp", limit=_LIMIT).cell(_LIMIT) if asp else ""
    return [auto.cell(_LIMIT), f"{auto.megabytes:.0f}", encoded]


def _design(run: Run) -> str:
    answer = run.answer
    return f"{answer['wcd_before']} → {answer['wcd']} by {len(answer['removed'])} removals"


def growth(_: Collection) -> Iterator[str]:
    header = ["`auto` s", "MB", "`asp` s"]
    with tempfile.TemporaryDirectory() as name:
        grid, goals, towers = (Path(name) / file for file in ("hall.grid", "goals.dat", "towers"))
        rows = []
        for size in (10, 20, 30, 63, 200):
            grid.write_text(generators.hall(size))
            design = _design(grd_asp("reduce", grid, limit=10))
            rows.append([f"{size} × {size}", 2 * size - 3, *_both(grid, asp=size <= 30), design])
        yield table(["Open hall", "Longest plan", *header, "`reduce` after 10 s"], rows)

        grid.write_text(generators.hall(20))
        rows = []
        for count in (2, 5, 20, 200):
            goals.write_text(generators.goal_cells(count, 20))
            rows.append([count, *_both(grid, "--goals", goals, asp=count <= 20)])
        yield table(["Goals in the 20 × 20 hall", *header], rows)

        shutil.copytree(shipped.instances()["words"], towers)
        rows = []
        for count in (8, 14, 20, 30):
            for file, text in zip(
                ("template.pddl", "hyps.dat"), generators.towers(count), strict=True
            ):
                (towers / file).write_text(text)
            stats = grd_asp("wcd", towers, "--stats", limit=_LIMIT).answer.get("stats", {})
            engines = [
                key.removeprefix("goals_by_") for key in stats if key.startswith("goals_by_")
            ]
            rows.append([count, *_both(towers), ", ".join(engines)])
        yield table(["Word blocks, of which few matter", *header, "Engine that `auto` chose"], rows)
