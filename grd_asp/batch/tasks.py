"""One problem of a batch, and its row."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, TypeAlias

from grd_asp.api.designing import reduce
from grd_asp.api.loading import Source, fetch
from grd_asp.api.measuring import wcd
from grd_asp.api.running import extra_texts
from grd_asp.api.saving import design_files
from grd_asp.formats.actions import read_plan_folder
from grd_asp.formats.allowances import OPTIONS
from grd_asp.formats.shipped import encoding_text, toml_text
from grd_asp.formats.text import read_text
from grd_asp.model.design_results import Design
from grd_asp.model.errors import GrdError
from grd_asp.model.results import Result
from grd_asp.runtime.supervisor import Progress

Row: TypeAlias = dict[str, Any]
STATUSES = ("optimal", "feasible", "infeasible", "limit", "mismatch", "error")

_READERS: dict[str, Callable[[str], object]] = {
    "hidden": read_text,
    "tokens": read_text,
    "blocks": toml_text,
    "changes": toml_text,
    "plans": read_plan_folder,
}


class Done(NamedTuple):
    row: Row
    files: dict[str, str]  # to be written where the batch was started


@dataclass(frozen=True, slots=True)
class Task:
    problem: str
    command: str  # wcd, reduce or compare
    source: Source
    keywords: dict[str, Any]
    write: str | None = None

    def portable(self) -> "Task":
        """The task with the contents of its files, for a machine that does not have them."""
        source, keywords = self.source, dict(self.keywords)
        assert source.path is not None
        for name, read in _READERS.items():
            if keywords.get(name) is not None:
                keywords[name] = read(keywords[name])
        for name in keywords.keys() & {"encodings", "against"}:
            keywords[name] = {which: encoding_text(file) for which, file in keywords[name].items()}
        keywords["extra"] = extra_texts(keywords.get("extra"))
        goals = source.goals_file and read_text(source.goals_file)
        designs = list(map(read_text, source.designs))
        source = replace(source, path=fetch(source.path), goals_file=goals, designs=designs)
        return replace(self, source=source, keywords=keywords)

    def failed(self, error: BaseException, seconds: float = 0.0) -> Done:
        cause = str(error) if isinstance(error, GrdError) else f"{type(error).__name__}: {error}"
        return self._done({"status": "error", "message": " ".join(cause.split())}, seconds, {})

    def _done(self, answer: Row, seconds: float, files: dict[str, str]) -> Done:
        return Done({"problem": self.problem, "seconds": round(seconds, 3), **answer}, files)

    def run(self, progress: Progress | None = None) -> Done:
        """Solve the problem in a process of its own. Whatever goes wrong is a row."""
        start = time.monotonic()
        keywords = {**self.keywords, "progress": progress, "jobs": 1}
        keywords["time_limit"] = keywords.get("time_limit") or math.inf
        try:
            if self.command == "compare":
                return self._done(self._compare(keywords), time.monotonic() - start, {})
            result = (wcd if self.command == "wcd" else reduce)(self.source, **keywords)
            seconds, files = time.monotonic() - start, {}
            if self.write and isinstance(result, Design) and result.wcd is not None:
                files = design_files(result, self.write)
            return self._done(result.to_dict(), seconds, files)
        except Exception as error:
            return self.failed(error, time.monotonic() - start)

    def _compare(self, keywords: dict[str, Any]) -> Row:
        """Both sides take the same way through the encodings, so that their times compare."""
        ours, theirs = keywords.pop("encodings"), keywords.pop("against")
        theirs = {name: name.removesuffix(".lp") for name in ours} | theirs
        designing = any(name.startswith("design") for name in theirs)
        if not designing:
            keywords = {name: value for name, value in keywords.items() if name not in OPTIONS}
        row: Row = {}
        for side, encodings in (("encoding", ours), ("against", theirs)):
            start = time.monotonic()
            result = (reduce if designing else wcd)(self.source, encodings=encodings, **keywords)
            row[f"{side}_seconds"] = round(time.monotonic() - start, 3)
            row[side] = _gist(result)
        statuses = row["encoding"]["status"], row["against"]["status"]
        if "mismatch" in statuses:  # two answers that are wrong alike do not make a right one
            status = "mismatch"
        elif "limit" in statuses:
            status = "limit"
        else:
            status = "optimal" if row["encoding"] == row["against"] else "mismatch"
        return {"status": status, **row}


def _gist(result: Result) -> Row:
    """What all right answers to a problem have in common."""
    whole = result.to_dict()
    gist = {
        "status": result.status,
        "wcd": whole["wcd"],
        "costs": [goal.cost for goal in result.goals],
    }
    if isinstance(result, Design):
        gist |= {"changes": len(result.changes), "block_cost": result.block_cost}
        if result.price not in (None, len(result.changes)):
            gist["price"] = result.price
        if result.target is not None:  # any wcd that meets it will do
            del gist["wcd"]
    return gist
