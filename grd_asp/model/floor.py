"""A floor plan: cells on which an agent moves in four directions."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeAlias

Cell: TypeAlias = tuple[int, int]


@dataclass(frozen=True, slots=True)
class Floor:
    width: int
    height: int
    free: frozenset[Cell]
    start: Cell
    observer: Cell | None = None
    blockable: frozenset[Cell] = frozenset()
    letters: tuple[tuple[str, Cell], ...] = ()

    def place_of(self, text: str) -> str | None:
        """The name of the cell that a goal's letter, or X,Y, stands for."""
        if cell := dict(self.letters).get(text.strip().upper()):
            return cell_name(cell)
        return "c" + "_".join(map(str.strip, text.split(","))) if text[:1].isdigit() else None

    def neighbours(self, cell: Cell) -> Iterator[Cell]:
        x, y = cell
        for near in ((x, y - 1), (x - 1, y), (x + 1, y), (x, y + 1)):
            if near in self.free:
                yield near


def cell_name(cell: Cell) -> str:
    return f"c{cell[0]}_{cell[1]}"


def cell_of(name: str) -> Cell:
    x, y = name[1:].split("_")
    return int(x), int(y)
