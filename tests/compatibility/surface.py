"""What the importable grd_asp offers to programs, as plain data."""

import argparse
import dataclasses
import inspect
import typing
from importlib import import_module

import grd_asp as grd
from grd_asp.cli.main import COMMANDS

BUILT_BY_USERS = {"Action", "ActiveObserver", "Block", "Goal", "Problem", "Recognizer"}
# Of what a problem is made of, the manual offers the arguments of the constructors and these.
PARTS = {"Action": (), "Goal": (), "Problem": ("select", "without")}


def surface():
    return {"python": python(), "command line": command_line()}


def python():
    found = {}
    for name in grd.__all__:
        thing = getattr(grd, name)
        if not isinstance(thing, type):
            found[name] = call(thing)
            continue
        fields = dataclasses.fields(thing) if dataclasses.is_dataclass(thing) else ()
        own = [base for base in thing.__mro__ if base.__module__.startswith("grd_asp")]
        members = {*(field.name for field in fields), *(n for base in own for n in vars(base))}
        if name in PARTS:
            members = {m for m in (*call(thing)["keywords"], *PARTS[name]) if m in members}
        bases = (base.__name__ for base in thing.__mro__[1:])
        found[name] = {
            "bases": [
                b for b in bases if b in grd.__all__ or b in ("KeyboardInterrupt", "Exception")
            ],
            "members": sorted(member for member in members if member[0] != "_"),
            **(call(thing) if name in BUILT_BY_USERS else {}),
        }
        for member in found[name]["members"]:
            if inspect.isfunction(method := getattr(thing, member, None)):
                found[f"{name}.{member}"] = call(method)
    return found


def call(function):
    """The arguments by position, by keyword, and with no default; and the defaults."""
    found = {"positions": [], "keywords": [], "required": [], "defaults": {}}
    for name, parameter in inspect.signature(function).parameters.items():
        if parameter.kind is parameter.VAR_KEYWORD:
            (options,) = typing.get_args(parameter.annotation)
            found["keywords"] += sorted(options.__annotations__)
        elif parameter.kind is parameter.VAR_POSITIONAL:
            found["positions"].append("*")
        elif name[0] != "_":
            found["keywords"].append(name)
            found["positions"] += [name] * (parameter.kind is not parameter.KEYWORD_ONLY)
            if parameter.default is parameter.empty:
                found["required"].append(name)
            else:
                found["defaults"][name] = repr(parameter.default)
    return found


def command_line():
    found = {}

    def add(command, parser):
        own = found[command] = {"flags": [], "required": []}
        for action in parser._actions:
            if isinstance(action, argparse._SubParsersAction):
                for name, inner in action.choices.items():
                    add(f"{command} {name}", inner)
                continue
            repeats = "..." * isinstance(action, argparse._AppendAction)
            for flag in action.option_strings:
                values = [""] if action.nargs == 0 else [f"={c}" for c in action.choices or [""]]
                own["flags"] += [f"{flag}{value}{repeats}" for value in values]
            own["required"] += action.option_strings * action.required

    for command in COMMANDS:
        parser = argparse.ArgumentParser()
        import_module(f"grd_asp.cli.{command}").configure(parser)
        add(command, parser)
    return found
