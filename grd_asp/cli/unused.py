"""Warnings about options that were given but are not used.

The values of a repeated option are merged, or else the ones that are ignored are named. Options
that have no effect beside the others are named too.
"""

import argparse
from collections.abc import Iterable
from typing import Any

from grd_asp.cli import console

_GIVEN = "values_given"


class KeepLast(argparse.Action):
    """The default action: the last value is used, and the others are kept for a warning."""

    def __call__(self, parser: Any, args: Any, value: Any, flag: str | None = None) -> None:
        setattr(args, self.dest, value)
        if flag:
            vars(args).setdefault(_GIVEN, {}).setdefault(flag, []).append(value)


class MergeFiles(argparse.Action):
    """A repeatable option for files. One file is stored as a string, and several as a list."""

    def __call__(self, parser: Any, args: Any, value: Any, flag: str | None = None) -> None:
        earlier = getattr(args, self.dest)
        files = [earlier] if isinstance(earlier, str) else earlier or []
        if value not in files:
            setattr(args, self.dest, [*files, value] if files else value)


def _warn(args: argparse.Namespace, warning: str) -> None:
    """Warn now, and keep the warning for the JSON."""
    args.unused = (*vars(args).get("unused", ()), warning)
    if not vars(args).get("quiet"):
        console.note(f"warning: {warning}")


def warn_of_options(args: argparse.Namespace, names: Iterable[str], why: str) -> None:
    for name in names:
        if (value := vars(args).get(name)) not in (None, []):
            _warn(args, f"--{name.replace('_', '-')} {_as_text(value)} is not used: {why}")


def warn_of_encoding(args: argparse.Namespace, name: str, why: str) -> None:
    for given, file in args.encoding:
        if given.removesuffix(".lp") == name:
            _warn(args, f"--encoding {given}={file} is not used: {why}")


def warn_of_repeats(args: argparse.Namespace) -> None:
    """Warn of each option whose last value overrides a different, earlier one."""
    given: dict[str, list[Any]] = dict(vars(args).get(_GIVEN, {}))
    for option in ("encoding", "against"):
        for name, file in vars(args).get(option, ()):
            given.setdefault(f"--{option} {name.removesuffix('.lp')}=FILE", []).append(file)
    for flag, (*earlier, last) in given.items():
        if lost := dict.fromkeys(_as_text(value) for value in earlier if value != last):
            others = f"{' and '.join(lost)} {'is' if len(lost) == 1 else 'are'} not"
            _warn(args, f"{flag} takes one value, so {_as_text(last)} is used, and {others}")


def _as_text(value: object) -> str:
    if isinstance(value, dict):
        value = [f"{name}={_as_text(part)}" for name, part in value.items()]
    if isinstance(value, list):
        return ",".join(map(_as_text, value))
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)
