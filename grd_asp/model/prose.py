"""Phrases and tables for the text of results."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any


def count(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def table(rows: Iterable[Sequence[str]]) -> list[str]:
    rows = list(rows)
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [("  " + "  ".join(map(str.ljust, row, widths))).rstrip() for row in rows]


def listed(items: Sequence[str], otherwise: str = "") -> list[str]:
    """Items on indented lines, several to a line."""
    lines = [" "]
    for item in items or [otherwise]:
        if len(lines[-1]) > 1 and len(lines[-1]) + len(item) >= 96:
            lines.append(" ")
        lines[-1] += f" {item}"
    return lines


def between(lower: int, upper: int | None) -> str:
    return f"at least {lower}" if upper is None else f"between {lower} and {upper}"


def changes(blocks: int, removals: int, sensors: int) -> str:
    parts = (
        blocks and f"choosing {count(blocks, 'block')}",
        removals and f"removing {count(removals, 'action')}",
        sensors and f"placing {count(sensors, 'sensor')}",
    )
    return " and ".join(part for part in parts if isinstance(part, str))


def change_list(blocks: Sequence[str], removed: Sequence[str], sensors: Sequence[str]) -> list[str]:
    return [f"  {name}" for name in (*blocks, *removed)] + [
        f"  sensor on {name}" for name in sensors
    ]


def proven(wcd_proven: bool, lower_bound: int) -> str:
    if wcd_proven:
        return "Proven: no valid design has a lower wcd. Not proven: that none needs less change."
    return f"Not proven: a valid design may have a lower wcd, though none below {lower_bound}."


def verification(reference: Mapping[str, Any], differences: Sequence[str]) -> list[str]:
    if not differences:
        return ["Verified: the reference search agrees."]
    answer = table((key, str(value)) for key, value in reference.items())
    return ["MISMATCH:", *(f"  {d}" for d in differences), "The reference search answers:", *answer]


def goals(numbers: Sequence[int]) -> str:
    """Goal numbers in order, with long runs as ranges."""
    runs: list[list[int]] = []
    for number in numbers:
        if runs and runs[-1][-1] == number - 1:
            runs[-1].append(number)
        else:
            runs.append([number])
    parts = [f"{r[0]}-{r[-1]}" if len(r) > 3 else ", ".join(map(str, r)) for r in runs]
    return f"goal{'s' * (len(numbers) > 1)} {', '.join(parts)}" if numbers else "no goal"
