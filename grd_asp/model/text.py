"""Decoded text that knows where it came from."""

import re
from collections.abc import Callable
from typing import NamedTuple

from grd_asp.model.errors import InputError

_LISTED = re.compile(r"[^;]*\); *[^\s(;]*\(.*\)[ ;,.]*$").match  # `(a);(b)`, or `a(x); b(y)`


class Text(NamedTuple):
    name: str
    content: str
    first_line: int = 1  # 0 for text from an option, which has no line to cite

    def at(self, line: int) -> str:
        return f"{self.name}:{line}" if self.first_line else self.name

    def error(self, line: int, cause: str) -> InputError:
        return InputError(f"{self.at(line)}: {cause}")

    def lines(self) -> list["Text"]:
        """The lines that say something. A `;` that looks like a separator is an error."""
        if ");" in self.content:
            self.refuse_semicolons(_LISTED, "write ',' in its place")
        return self.uncommented()

    def refuse_semicolons(self, separates: Callable[[str], object], remedy: str) -> None:
        """`separates` says whether a line uses `;` as a separator."""
        for number, line in enumerate(self.content.split("\n"), self.first_line):
            if separates(line):
                raise self.error(
                    number,
                    f"';' starts a comment, so what follows it would be lost; {remedy}, or put a "
                    "space before the ';' if a comment is meant",
                )

    def uncommented(self) -> list["Text"]:
        """The lines that say something, without their `;` comments."""
        lines = enumerate(self.content.split("\n"), self.first_line)
        return [
            Text(self.name, said, number if self.first_line else 0)
            for number, line in lines
            if (said := line.partition(";")[0].strip(" \t,"))
        ]

    @property
    def where(self) -> str:
        return self.at(self.first_line)
