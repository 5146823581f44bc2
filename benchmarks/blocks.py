"""Block-level design with plan libraries, as in Au (2024)."""

import statistics
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

import grd_asp as grd
from benchmarks import generators
from benchmarks.harness import Collection, Run, table
from grd_asp.formats.blocks import blocks_text

TASKS = {
    "grid": "recognition/easy-ipc-grid/easy-ipc-grid_p05",
    "logistics": "recognition/logistics/logistics-aaai_p01",
    "depots": "recognition/depots/depots_p01",
}
METHODS = {
    "encoding": "--method auto",
    "exhaustive": "--method exhaustive",
    "pruned-reduce only": "--method pruned --no-pruning subtrees",
    "subtree pruning only": "--method pruned --no-pruning pruned-reduce",
    "pruned": "--method pruned",
    "local": "--method local",
}
_LIMIT = 10


def _runs(
    public: Collection, task: str, goals: int, blocks: int, methods: Sequence[str]
) -> list[Run]:
    problem = grd.load(public.root / TASKS[task], select=range(goals))
    plans = generators.library(problem, seed=goals)
    with tempfile.TemporaryDirectory() as name:
        folder, model = Path(name) / "plans", Path(name) / "blocks.toml"
        folder.mkdir()
        for number, plan in enumerate(plan for options in plans for plan in options):
            (folder / f"plan.{number}").write_text("\n".join(plan))
        model.write_text(blocks_text(generators.block_model(problem, plans, blocks, seed=goals)))
        given = "--select", ",".join(map(str, range(goals))), "--plans", folder, "--blocks", model
        return [
            public.run("reduce", TASKS[task], *given, *METHODS[m].split(), limit=_LIMIT)
            for m in methods
        ]


def blocks(public: Collection) -> Iterator[str]:
    times, values = [], []
    for task in TASKS:
        columns = list(
            zip(
                *(_runs(public, task, n, 8 + 2 * n, list(METHODS)) for n in (2, 4, 7, 10)),
                strict=True,
            )
        )
        means = [statistics.fmean(run.counted(_LIMIT) for run in runs) for runs in columns]
        marks = ["" if all(run.finished for run in runs) else ">" for runs in columns]
        times.append(
            [task, *(f"{mark}{mean:.2f}" for mark, mean in zip(marks, means, strict=True))]
        )
        values.append(
            [
                task,
                *(
                    f"{statistics.fmean(r.answer['wcd'] or 0 for r in runs):.2f}"
                    if all(r.answer["wcd"] is not None for r in runs)
                    else "none"
                    for runs in columns
                ),
            ]
        )
    yield table(["Mean seconds", *METHODS], times)
    yield table(["Mean wcd", *METHODS], values)

    rows, methods = [], ("encoding", "pruned", "local")
    for task in TASKS:
        for count in (200, 1000):
            runs = _runs(public, task, 10, count, methods)
            cells = [
                f"{run.cell(_LIMIT)} (wcd {run.answer['wcd']})".replace("wcd None", "no tree")
                for run in runs
            ]
            faster = runs[1].counted(_LIMIT) / runs[0].counted(_LIMIT)
            ratio = f"{'' if runs[1].finished else '>'}{faster:.0f}"
            rows.append([task, count, *cells, ratio, f"{runs[0].megabytes:.0f}"])
    yield table(
        [
            "Task, 10 goals",
            "Blocks",
            *(f"{m} s" for m in methods),
            "Times as fast as pruned",
            "Encoding MB",
        ],
        rows,
    )
