"""Optimal plans from Fast Downward's A* with LM-cut, run as a subprocess."""

import importlib.util
import os
import re
import subprocess
import sys

from grd_asp.model.errors import GrdError, InputError
from grd_asp.runtime.context import Context

_UNSOLVABLE, _OUT_OF_MEMORY, _UNSUPPORTED = (10, 11, 12), (20, 22, 24), 34


def binary() -> str:
    # Importing the package would need unified-planning. Only its binary is used.
    spec = importlib.util.find_spec("up_fast_downward")
    for folder in (spec and spec.submodule_search_locations) or ():
        for name in ("downward", "downward.exe"):
            if os.path.isfile(
                path := os.path.join(folder, "downward", "builds", "release", "bin", name)
            ):
                return path
    raise InputError(
        "this method needs Fast Downward: install the [planner] extra, with "
        "`pip install '.[planner]'` in the checkout or `pip install up-fast-downward`"
    )


def optimal_plan(context: Context, domain: str, problem: str) -> list[str] | None:
    """The actions of a cheapest plan, or None if there is no plan."""
    search = [binary(), "--search", "astar(lmcut())", "--internal-plan-file", "plan"]
    translate = [sys.executable, "-m", "fast_downward.translate", "domain.pddl", "problem.pddl"]
    with context.scratch() as folder:
        for name, text in (("domain.pddl", domain), ("problem.pddl", problem)):
            with open(os.path.join(folder, name), "w", encoding="ascii") as file:
                file.write(re.sub(r"[^\0-\x7f]", lambda c: f"_u{ord(c[0]):06x}_", text))
        # Mutex groups can bring in conditional effects, which LM-cut does not take.
        for options in ([], ["--invariant-generation-max-candidates", "0"]):
            run = subprocess.run(
                translate + options, cwd=folder, capture_output=True, stdin=subprocess.DEVNULL
            )
            if not run.returncode:
                with open(os.path.join(folder, "output.sas"), "rb") as task:
                    run = subprocess.run(search, cwd=folder, capture_output=True, stdin=task)
            if run.returncode != _UNSUPPORTED:
                break
        context.counts["planner_calls"] += 1
        if run.returncode in _UNSOLVABLE:
            return None
        if run.returncode in _OUT_OF_MEMORY:
            raise MemoryError
        if run.returncode:
            said = (run.stderr or run.stdout).decode(errors="replace").strip().splitlines()
            raise GrdError(
                f"Fast Downward failed with code {run.returncode}: {' '.join(said[-2:])}"
            )
        with open(os.path.join(folder, "plan"), encoding="ascii") as file:
            text = re.sub(r"_u([0-9a-f]{6})_", lambda c: chr(int(c[1], 16)), file.read())
    return [line.replace(" )", ")") for line in text.splitlines() if line.startswith("(")]
