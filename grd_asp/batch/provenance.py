"""What a row was made from, and so whether it is still valid in a later run."""

import hashlib
import math
import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from grd_asp.api.source import fetch, locate
from grd_asp.batch.store import FORMAT
from grd_asp.batch.tasks import Row, Task
from grd_asp.formats.bundles import Bundle, archive_around
from grd_asp.formats.plan_files import read_plan_files
from grd_asp.formats.shipped import encoding_text
from grd_asp.formats.text import read_bytes, read_text, several
from grd_asp.model.errors import InputError

# A shipped encoding keeps the hash of its first edition, which gives the same answers, so that a
# batch can go on across releases. After an edit to one, its new hash goes on the left.
_FIRST_EDITIONS = {
    "sha256:09f24ef2c0805018": "sha256:c508507e1e217c54",  # design.lp
    "sha256:326c7896d929b65d": "sha256:2909e3557752855b",  # plans.lp
    "sha256:9935a92d9d6694d9": "sha256:e319d93b769bbe61",  # saturation.lp
}


def digest(contents: Iterable[bytes]) -> str:
    whole = hashlib.sha256()
    for content in contents:
        whole.update(hashlib.sha256(content).digest())
    return f"sha256:{whole.hexdigest()[:16]}"


def encoding_digest(given: str) -> str:
    own = digest([encoding_text(given).content.encode()])
    return _FIRST_EDITIONS.get(own, own)


def _contents(task: Task) -> Iterable[bytes]:
    """The problem's files, and those of its options, which may be its own too."""
    path = locate(task.problem)
    if os.path.isdir(path) or archive_around(path) or isinstance(task.source.path, Bundle):
        bundle = fetch(task.source.path or path)
        assert isinstance(bundle, Bundle)
        yield from (data for _, (_, data) in sorted(bundle.files.items()))
    else:
        yield read_bytes(path)
    names = "hidden", "tokens", "plans", "blocks", "changes", "observations"
    named = map(task.keywords.get, names)
    for file in (file for files in (task.source.goals_file, *named) for file in several(files)):
        if os.path.isdir(file):
            yield from (read_bytes(text.name) for text in read_plan_files(file).texts)
        elif os.path.isfile(file):
            yield read_bytes(file)


def _included(task: Task) -> list[bytes]:
    """The rules of the user's files that include others, with what they include."""
    given = task.keywords
    files = [*given.get("extra", ()), given.get("objective"), *given.get("encodings", {}).values()]
    texts = (read_text(file) for file in files if isinstance(file, str) and os.path.isfile(file))
    if not (including := [text for text in texts if "#include" in text.content]):
        return []
    from grd_asp.asp.user_rules.syntax import statements  # clingo is slow to import

    return [each.code.encode() for each in statements(including)]


@dataclass(frozen=True, slots=True)
class Run:
    """One call of `batch`. A problem's place is its path from the folder of the output."""

    output: str | None
    limits: Mapping[str, float | None]
    options: Mapping[str, Any]
    retry: bool

    def provenance(self, task: Task) -> Row:
        """The keys that say what the row of this task is made from."""
        place = task.problem
        if os.path.exists(place) or archive_around(place):
            home = os.path.realpath(os.path.dirname(self.output or "") or ".")
            place = os.path.relpath(os.path.realpath(place), home)
        try:
            contents = digest(_contents(task))
        except InputError:  # its row will say why
            contents = None
        source = {"place": place, "contents": contents}
        if task.truth:
            source["truth"] = digest(
                f"{kind} {getattr(text, 'content', None)!a}".encode()
                for kind, text in task.truth.items()
            )
        with suppress(InputError):
            source |= {"included": digest(rules)} if (rules := _included(task)) else {}
        return {"source": source, "limits": self.limits, "options": self.options, "format": FORMAT}

    def rows_to_keep(self, rows: Iterable[Row], tasks: dict[str, tuple[Task, Row]]) -> list[bool]:
        """Whether each earlier row is kept. The tasks of the kept rows are removed from `tasks`."""
        places = {provenance["source"]["place"]: name for name, (_, provenance) in tasks.items()}
        everything, kept = dict(tasks), []
        # An archive that had a row of its own, and whose problems now have theirs.
        opened = {archive_around(name) for name in tasks} - everything.keys()
        for row in rows:
            self._refuse_other_options(row["options"])
            name: str = places.get(row["source"].get("place")) or row["problem"]
            valid = name not in everything or (
                name in tasks and self._is_up_to_date(row, *tasks[name])
            )
            valid = valid and name not in opened
            kept.append(valid)
            if valid:
                tasks.pop(name, None)
        return kept

    def _is_up_to_date(self, row: Row, task: Task, provenance: Row) -> bool:
        if any(
            row["source"].get(key) != provenance["source"].get(key) for key in ("contents", "truth")
        ):
            return False
        included = provenance["source"].get("included")  # the first release did not record it
        if row["source"].get("included", included) != included:
            return False
        unwritten = task.write and not os.path.exists(os.path.join(task.write, "design.json"))
        if unwritten and row.get("wcd") is not None:
            return False
        if row["status"] not in ("limit", "error"):
            return True
        kinds = [row["limit"]] if row.get("limit") in self.limits else list(self.limits)
        raised = any(
            (self.limits[k] or math.inf) > (row["limits"].get(k) or math.inf) for k in kinds
        )
        return not (self.retry or (row["status"] == "limit" and raised))

    def _refuse_other_options(self, theirs: Mapping[str, Any]) -> None:
        keys = sorted(k for k in {*theirs, *self.options} if theirs.get(k) != self.options.get(k))
        if "command" in keys:
            raise InputError(
                f"{self.output}: its results were made by `batch {theirs.get('command')}`; "
                "name another --output"
            )
        if names := [f"--{key.replace('_', '-')}" for key in keys]:
            raise InputError(
                f"{self.output}: its results were made with other options ({', '.join(names)}); "
                "name another --output"
            )
