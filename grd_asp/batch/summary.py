"""A batch's results by domain, which is the folder that a problem is in."""

import math
import os
import statistics
from collections import Counter
from collections.abc import Sequence

from grd_asp.batch.tasks import STATUSES, Row
from grd_asp.model import prose


def by_domain(rows: Sequence[Row]) -> list[Row]:
    domains: dict[str, list[Row]] = {}
    for row in sorted(rows, key=lambda row: row["problem"]):
        domains.setdefault(os.path.dirname(row["problem"]) or ".", []).append(row)
    folders = list(map(os.path.abspath, domains))
    common = os.path.commonpath(folders) if folders[1:] else None
    lines = [
        _line(os.path.relpath(name, common) if common else name, group)
        for name, group in domains.items()
    ]
    return lines + ([_line("all", rows)] if len(lines) > 1 else [])


def _line(domain: str, rows: Sequence[Row]) -> Row:
    counts = Counter(row["status"] for row in rows)
    line: Row = {"domain": domain, "problems": len(rows), **{s: counts[s] for s in STATUSES}}
    solved = [row for row in rows if row["status"] in ("optimal", "feasible")]
    for key in ("wcd_before", "wcd"):
        if values := [row[key] for row in solved if row.get(key) is not None]:
            line[f"mean_{key}"] = round(statistics.fmean(values), 2)
    if ratios := [
        r["against_seconds"] / max(r["encoding_seconds"], 1e-3)
        for r in solved
        if r.get("against_seconds")
    ]:
        line["speedup"] = round(math.exp(statistics.fmean(map(math.log, ratios))), 2)
    seconds = [row["seconds"] for row in rows]
    return line | {
        "median_seconds": round(statistics.median(seconds), 2),
        "max_seconds": round(max(seconds), 2),
    }


def as_text(lines: Sequence[Row]) -> str:
    """A table without the statuses that no problem has."""
    keys = dict.fromkeys(key for line in sorted(lines, key=len, reverse=True) for key in line)
    shown = [key for key in keys if key not in STATUSES or any(line[key] for line in lines)]
    cells = ([str(line.get(key, "-")) for key in shown] for line in lines)
    return "\n".join(prose.table([[key.replace("_", " ") for key in shown], *cells]))
