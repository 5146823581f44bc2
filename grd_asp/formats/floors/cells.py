"""Cells as observations, as people, spreadsheets and NumPy write them."""

import re

from grd_asp.model.floor import Cell
from grd_asp.model.text import Text
from grd_asp.pddl.sexpr import Group

_NUMBER = r'"?(-?[0-9]{1,9}(?:\.[0-9]*)?(?:e[-+]?0?[0-9])?)"?'
_PAIR = re.compile(rf"(?:at )?\[? ?{_NUMBER}(?: ?, ?| ){_NUMBER} ?\]?").fullmatch
_NAME = re.compile(r'"?(?:at )?c(-?[0-9]{1,9})_(-?[0-9]{1,9})"?').fullmatch
_HEADER = re.compile(r'"?x"?(\s*,\s*|\s+)"?y"?', re.I).fullmatch
_SEMICOLON_SEPARATED = re.compile(
    r'(?=[^;]*[0-9)\]"];.*[0-9])[-0-9c_,.;()\[\]"\s]*', re.I
).fullmatch


def cell_named(group: Group) -> Cell | None:
    """The cell of `3,4`, `(3, 4)`, `3.0 4.0`, `c3_4` or `(at c3_4)`. It may be off the floor."""
    written = " ".join(map(str, group))
    if not (found := _PAIR(written) or _NAME(written)):
        return None
    x, y = map(float, found.groups())
    return (int(x), int(y)) if x.is_integer() and y.is_integer() else None


def trace_lines(text: Text) -> list[Text]:
    """The lines of a trace on a floor, without a header. Cells separated by `;` are refused."""
    lines = text.lines()
    text.refuse_semicolons(_SEMICOLON_SEPARATED, "write one cell on each line, as in 3,4")
    return [line for line in lines if not _HEADER(line.content)]


def refuse_broken_cell(group: Group) -> None:
    """Refuse a malformed cell: a group that starts with a number or has a comma is not a move."""
    if "," in group.head or re.match(r'["\[]*[-+.]?\d|\[$', group.head):
        written = " ".join(map(str, group))
        raise group.error(
            f"expected a move, or one cell as two whole numbers X,Y such as 3,4, not '{written}'"
        )
