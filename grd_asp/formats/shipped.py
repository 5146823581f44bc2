"""The encodings and instances that come with the package."""

import os

from grd_asp.formats.text import listing

_PACKAGE = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))


def _shipped(kind: str) -> dict[str, str]:
    """A wheel carries the files inside the package. A checkout has them beside it."""
    folder = os.path.join(_PACKAGE, "_data", kind)
    if not os.path.isdir(folder):
        folder = os.path.join(os.path.dirname(_PACKAGE), kind)
    return {name.partition(".")[0]: os.path.join(folder, name) for name in listing(folder)}


def instances() -> dict[str, str]:
    """The path of each shipped instance, by its name."""
    return _shipped("instances")


def encodings() -> dict[str, str]:
    """The path of each shipped encoding, by its name."""
    return _shipped("encodings")
