"""The encodings and instances that come with the package."""

import os
from collections.abc import Callable

from grd_asp.formats.text import Path, listing, read_text
from grd_asp.model.text import Text

_PACKAGE = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))


def _shipped(kind: str, endings: tuple[str, ...]) -> dict[str, str]:
    """Paths by name.

    A wheel carries the files inside the package; a checkout has them beside it.
    """
    folder = os.path.join(_PACKAGE, "_data", kind)
    if not os.path.isdir(folder):
        folder = os.path.join(os.path.dirname(_PACKAGE), kind)
    names = map(os.path.splitext, listing(folder))
    return {name: os.path.join(folder, name + end) for name, end in names if end in endings}


def instances() -> dict[str, str]:
    return _shipped("instances", ("", ".grid"))


def toml_files() -> dict[str, str]:
    return _shipped("instances", (".toml",))


def encodings() -> dict[str, str]:
    return _shipped("encodings", (".lp",))


def toml_text(given: Path | Text) -> Text:
    return _text(given, toml_files)


def encoding_text(given: Path | Text) -> Text:
    return _text(given, encodings)


def _text(given: Path | Text, paths: Callable[[], dict[str, str]]) -> Text:
    """A user's file or, if there is none, the shipped one whose bare name this is."""
    if isinstance(given, str) and not os.path.exists(given):
        given = paths().get(given, given)
    return read_text(given)
