"""CSV in which a row is one line, and text stays text when a spreadsheet opens it."""

import csv
import io
import json
import re
from collections.abc import Iterable
from typing import Any

# What a spreadsheet would take for a formula, a number or a date is marked with an apostrophe.
_ACTIVE = re.compile(r"[=+\-@'\s]|(?=.*[0-9])[0-9.,:/eE% -]+$").match


def cell_of(value: Any) -> str:
    if not isinstance(value, str):
        return "" if value is None else json.dumps(value)
    return "'" * bool(_ACTIVE(value)) + re.sub(r"[\r\n]", " ", value)


def value_of(cell: str, *, text: bool) -> Any:
    return cell.removeprefix("'") if text else json.loads(cell)


def line_of(cells: Iterable[str]) -> str:
    line = io.StringIO()
    csv.writer(line, lineterminator="\n").writerow(cells)
    return line.getvalue()


def cells_of(line: str) -> list[str]:
    """No cells if the line is not CSV."""
    csv.field_size_limit(max(len(line), csv.field_size_limit()))
    try:
        return next(csv.reader([line], strict=True), [])
    except csv.Error:
        return []
