"""Actions and atoms are known by names of one form: `(move a b)`, in lower case."""

import re
import unicodedata
from collections.abc import Collection, Iterable

from grd_asp.model.errors import InputError, suggestion

_PLAIN = re.compile(r"\([a-z0-9_-]+(?: [a-z0-9_-]+)*\)").fullmatch
_RESERVED = re.compile(r"[();\x00-\x1f\ud800-\udfff]").search


def name_of(parts: Iterable[str]) -> str:
    return "(" + " ".join(parts) + ")"


def words(name: str) -> list[str]:
    return name[1:-1].split(" ")


def canonical(text: str) -> str:
    """The name that `text` spells, whatever its case and spacing, with or without parentheses."""
    if not isinstance(text, str):
        raise InputError(f"expected a name such as '(move a b)', not {text!r}")
    if _PLAIN(text):
        return text
    inner = unicodedata.normalize("NFC", text).strip().lower()
    if inner.startswith("(") and inner.endswith(")"):
        inner = inner[1:-1]
    parts = inner.split()
    if not parts or any(map(_RESERVED, parts)):
        raise InputError(f"expected a name such as '(move a b)', not {text!r}")
    return name_of(parts)


def canonical_set(texts: str | Iterable[str]) -> tuple[str, ...]:
    """Names in order, each once. A lone string is one name."""
    if isinstance(texts, str):
        return (canonical(texts),)
    return tuple(sorted(set(map(canonical, texts)))) if texts else ()


def matching(pattern: str, names: Collection[str], where: str) -> set[str]:
    """The names that fit a pattern, in which `*` stands for any one argument."""
    try:
        pattern = canonical(pattern)
    except InputError as error:
        raise InputError(f"{where}: {error}") from None
    if pattern in names:
        return {pattern}
    parts = ("[^ ]+" if word == "*" else re.escape(word) for word in words(pattern))
    found = set(filter(re.compile(r"\(" + " ".join(parts) + r"\)").fullmatch, names))
    if not found:
        # Near names are offered in the pattern's own shape, and a bare name gets stars.
        given = words(pattern)
        stars = {n for n, word in enumerate(given) if word == "*"}
        shapes = {
            name_of(
                "*" if n in stars or (n and not given[1:]) else w for n, w in enumerate(words(name))
            )
            for name in names
        }
        raise InputError(f"{where}: no action matches {pattern}{suggestion(pattern, shapes)}")
    return found
