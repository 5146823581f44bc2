"""Floor plans (`.grid`) and Moving AI maps (`.map`)."""

import re
from collections.abc import Sequence

from grd_asp.formats.floor_notes import Notes, is_note, read_notes
from grd_asp.model import ceilings
from grd_asp.model.errors import InputError
from grd_asp.model.floor import Cell, Cells, Floor
from grd_asp.model.text import Text

_COORDINATES = re.compile(r"\s*\(?\s*(-?[0-9]{1,9})\s*,\s*(-?[0-9]{1,9})\s*\)?\s*").fullmatch


def read_grid(text: Text) -> tuple[Floor, Notes, list[str]]:
    """The floor, what the lines below its picture say, and warnings."""
    said = text.lines()
    lines = [line for line in said if not is_note(line.content)]
    rows = _rows(text, lines)
    # A file all in lower case means the same as in upper case, but `o` is always the observer.
    lower = not any(row.lower() != row for row in rows)
    marks: dict[str, Cell] = {}
    letters = []
    for y, row in enumerate(rows):
        for found in re.finditer(r"[^#.+]", row):
            mark = found.group().upper() if lower and found.group() != "o" else found.group()
            if mark not in ("@", "o") and not (len(mark) == 1 and "A" <= mark <= "Z"):
                raise InputError(
                    f"{lines[y].where}: unknown character {found.group()!r} in column "
                    f"{found.start() + 1}; a floor plan has only # . @ + o and A to Z"
                )
            if mark in marks:
                what = "starts" if mark == "@" else "observers"
                earlier = lines[marks[mark][1]].first_line
                raise InputError(f"{lines[y].where}: two {what} '{mark}'; one is on line {earlier}")
            if mark in ("@", "o"):
                marks[mark] = found.start(), y
            else:
                letters.append((mark, (found.start(), y)))
    free = _free(text, [re.sub("[^#.]", ".", row) for row in rows], ".")
    notes = read_notes((x for x in said if is_note(x.content)), free, has_start="@" in marks)
    letters += [(letter, cell) for letter, cells in notes.goals if letter for cell in cells]
    if not (start := marks.get("@", notes.start)):
        raise InputError(f"{text.name}: no start; mark one cell with '@'")
    warnings = []
    if "O" in dict(letters) and "N" not in dict(letters):
        warnings.append(f"{text.name}: 'O' is read as a goal; the observer is a lower-case 'o'")
    floor = Floor(
        len(rows[0]),
        len(rows),
        free,
        start,
        marks.get("o"),
        frozenset((m.start(), y) for y, row in enumerate(rows) for m in re.finditer(r"\+", row)),
        tuple(sorted(set(letters))),
    )
    return floor, notes, warnings


def read_map(text: Text, start: str | Cell | None) -> Floor:
    lines = text.lines()
    header: dict[str, tuple[str, Text]] = {}
    for count, line in enumerate(lines, 1):
        key, *value = line.content.lower().split()
        if key == "map":
            lines = lines[count:]
            break
        if key not in ("type", "height", "width"):
            raise InputError(f"{line.where}: expected 'type', 'height', 'width' or 'map'")
        header[key] = "".join(value), line
    else:
        raise InputError(f"{text.name}: not a Moving AI map: there is no line 'map'")
    rows = [row.upper() for row in _rows(text, lines)]
    for key, size in (("height", len(rows)), ("width", len(rows[0]))):
        if key in header and header[key][0] != str(size):
            stated, line = header[key]
            raise InputError(f"{line.where}: the {key} is given as {stated}, but it is {size}")
    for line, row in zip(lines, rows, strict=True):
        if found := re.search("[^.GS@OTW#]", row):
            raise InputError(f"{line.where}: unknown terrain {found.group()!r}")
    if start is None:
        raise InputError(f"{text.name}: a map needs a start: --start X,Y")
    floor = Floor(len(rows[0]), len(rows), _free(text, rows, ".GS"), (0, 0))
    return Floor(floor.width, floor.height, floor.free, free_cell(floor, start, "--start"))


def _rows(text: Text, lines: Sequence[Text]) -> list[str]:
    if not lines:
        raise InputError(f"{text.name}: no cells")
    rows = [line.content for line in lines]
    if all(len(cell) == 1 for row in rows for cell in row.split()):  # cells set apart by spaces
        rows = ["".join(row.split()) for row in rows]
    for line, row in zip(lines, rows, strict=True):
        if len(row) != len(rows[0]):
            raise InputError(
                f"{line.where}: ragged grid: this row has {len(row)} cells, "
                f"but the first has {len(rows[0])}"
            )
    return rows


def _free(text: Text, rows: Sequence[str], characters: str) -> Cells:
    cells = Cells(rows, characters)
    ceilings.check_ground_size(4 * len(cells), text.name)
    return cells


def is_cell(text: str) -> bool:
    return _COORDINATES(text) is not None


def free_cell(floor: Floor, given: str | Cell, where: str) -> Cell:
    """The cell that `X,Y` names."""
    found = _COORDINATES(given if isinstance(given, str) else ",".join(map(str, given)))
    if not found:
        raise InputError(f"{where}: expected a cell as X,Y, not {given!r}")
    x, y = int(found[1]), int(found[2])
    if not (0 <= x < floor.width and 0 <= y < floor.height):
        raise InputError(f"{where}: {x},{y} is outside the {floor.width} × {floor.height} map")
    if (x, y) not in floor.free:
        raise InputError(f"{where}: {x},{y} is a wall, not a free cell")
    return x, y
