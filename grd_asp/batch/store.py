"""The file of a batch's results: a row for each problem, as JSON Lines or CSV."""

import csv
import io
import json
import os
import re
from collections.abc import Callable
from contextlib import suppress
from itertools import compress
from typing import Any

from grd_asp.batch.tasks import STATUSES, Row
from grd_asp.formats.text import decode, reason, write_files
from grd_asp.model.errors import InputError

FORMAT = 1

_OWN = {
    "wcd": ("wcd", "lower_bound", "upper_bound", "pairs"),
    "reduce": (
        "wcd_before", "wcd", "wcd_proven", "lower_bound", "removed", "sensors", "blocks",
        "block_cost", "loose_removals", "designs",
    ),
    "compare": ("encoding_seconds", "against_seconds", "encoding", "against"),
}  # fmt: skip
_LAST = (
    "goals",
    "witness",
    "warnings",
    "message",
    "limit",
    "verification",
    "stats",
    "source",
    "limits",
    "options",
    "format",
)
_TEXT = ("problem", "status", "message", "limit")
# What a spreadsheet would take for a formula, a number or a date is marked with an apostrophe.
_ACTIVE = re.compile(r"[=+\-@'\s]|[0-9.,:/eE% -]+$").match


class Store:
    def __init__(self, path: str, command: str) -> None:
        if not path.lower().endswith((".jsonl", ".csv")):
            raise InputError(f"{path}: the output of a batch must end in .jsonl or .csv")
        self.path, self._csv = path, path.lower().endswith(".csv")
        self._columns = ("problem", "status", "seconds", *_OWN[command], *_LAST)
        self._header = self._csv_line(self._columns) if self._csv else ""
        self._file: io.BufferedRandom | None = None

    def open(self, keep: Callable[[list[Row]], list[bool]]) -> list[Row]:
        """The rows of an earlier run that are to be kept. The others, and half a last line, go."""
        try:
            file = self._lock()
            file.seek(0)
            data = file.read()
            earlier = self._earlier(data)
            kept = list(compress(earlier, keep([row for row, _ in earlier])))
            if (text := self._header + "".join(line + "\n" for _, line in kept)).encode() != data:
                self.close()
                write_files({self.path: text})
                self._lock()
        except OSError as error:
            raise InputError(f"{self.path}: cannot be written: {reason(error)}") from None
        return [row for row, _ in kept]

    def _lock(self) -> io.BufferedRandom:
        os.makedirs(os.path.dirname(self.path) or ".", exist_ok=True)
        self._file = open(self.path, "a+b")  # noqa: SIM115
        with suppress(ImportError):
            import fcntl

            try:  # a lock of this kind is not passed on to the processes that solve
                fcntl.lockf(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except (BlockingIOError, PermissionError):
                raise InputError(f"{self.path}: another batch is writing to it") from None
        return self._file

    def _earlier(self, data: bytes) -> list[tuple[Row, str]]:
        lines = list(enumerate(decode(self.path, data).content.split("\n"), 1))
        has_header = self._csv and (lines[1:] or not self._header.startswith(lines[0][1]))
        if has_header and lines.pop(0)[1] + "\n" != self._header:
            raise self._foreign(1)
        rows = []
        for number, line in lines:
            if row := self._parsed(line):
                if row["format"] > FORMAT:
                    raise InputError(f"{self.path}:{number}: written by a later version of grd-asp")
                rows.append((row, line))
            elif line.strip() and not (number == lines[-1][0] and self._may_be_cut_short(line)):
                raise self._foreign(number)
        return rows

    def _may_be_cut_short(self, line: str) -> bool:
        return self._csv or '{"problem": '.startswith(line[:12])

    def _foreign(self, line: int) -> InputError:
        return InputError(
            f"{self.path}:{line}: not a result of this batch command; name another --output"
        )

    def _parsed(self, line: str) -> Row | None:
        try:
            if self._csv:
                csv.field_size_limit(max(len(line), csv.field_size_limit()))
                cells = zip(self._columns, next(csv.reader([line], strict=True)), strict=True)
                row = {
                    k: c.removeprefix("'") if k in _TEXT else json.loads(c) for k, c in cells if c
                }
            else:
                row = json.loads(line)
        except (ValueError, csv.Error, StopIteration, RecursionError):
            return None
        shape = {
            "problem": str,
            "status": str,
            "seconds": int | float,
            "source": dict,
            "options": dict,
            "limits": dict,
            "format": int,
        }
        fits = isinstance(row, dict) and all(isinstance(row.get(k), t) for k, t in shape.items())
        return row if fits and row["status"] in STATUSES else None

    def append(self, row: Row) -> None:
        assert self._file is not None
        line = (
            self._csv_line([_cell(row.get(key)) for key in self._columns])
            if self._csv
            else json.dumps(row) + "\n"
        )
        try:
            self._file.write(line.encode(errors="backslashreplace"))
            self._file.flush()
        except OSError as error:
            raise InputError(f"{self.path}: cannot be written: {reason(error)}") from None

    def close(self) -> None:
        if self._file:
            with suppress(OSError):
                self._file.close()

    @staticmethod
    def _csv_line(cells: Any) -> str:
        line = io.StringIO()
        csv.writer(line, lineterminator="\n").writerow(cells)
        return line.getvalue()


def _cell(value: Any) -> str:
    if not isinstance(value, str):
        return "" if value is None else json.dumps(value)
    return "'" * bool(_ACTIVE(value)) + re.sub(r"[\r\n]", " ", value)
