"""Applying a design, given as the JSON that `reduce` prints."""

from grd_asp.model.errors import InputError
from grd_asp.model.margins import margin_of
from grd_asp.model.problem import Problem, Record, altered, redesigned


def applied(problem: Problem, record: Record, where: str) -> Problem:
    changes = []
    for key in ("removed", "sensors"):
        names = record.get(key, [])
        if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
            raise InputError(f"{where}: '{key}' must be a list of actions")
        changes.append(problem.matching(names, where))
    slack = margin_of(record.get("slack") or 0, f"{where}: 'slack'")
    after = redesigned(problem, changes[0], changes[1], slack)
    return altered(after, designs=(*problem.designs, record))
