"""Stored designs: the JSON that `reduce` prints."""

import json
import os

from grd_asp.formats.text import Path, read_text
from grd_asp.model.errors import InputError
from grd_asp.model.problem import Problem, redesigned
from grd_asp.model.text import Text


def apply_design(given: Path | Text, problem: Problem) -> Problem:
    """`given` may also be a folder that `reduce --write` made."""
    is_folder = not isinstance(given, Text) and os.path.isdir(given)
    text = read_text(os.path.join(str(given), "design.json") if is_folder else given)
    try:
        design = json.loads(text.content)
    except (ValueError, RecursionError) as error:
        line = getattr(error, "lineno", 1)
        raise text.error(line, f"not valid JSON: {getattr(error, 'msg', 'too large')}") from None
    if not isinstance(design, dict) or not design.keys() & {"removed", "sensors"}:
        raise InputError(f"{text.name}: not a design; expected what `reduce --json` prints")
    if design.get("status") == "infeasible":
        raise InputError(f"{text.name}: it holds no design: its status is 'infeasible'")
    changes = []
    for key in ("removed", "sensors"):
        names = design.get(key, [])
        if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
            raise InputError(f"{text.name}: '{key}' must be a list of actions")
        changes.append(problem.matching(names, text.name))
    return redesigned(problem, *changes)
