"""clingo's options: which a user may give, how they join ours, and which must not meet."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

import clingo

from grd_asp.model.errors import InputError

# These decide which answer sets there are, or which of them are found. They are looked for in the
# configuration that results, where no abbreviation, alias or portfolio file can hide them.
_OURS_TO_SET = {
    "solve": ("models", "opt_mode", "opt_stop", "enum_mode", "project", "solve_limit"),
    "asp": ("supp_models", "no_ufs_check"),
}
# The grounder's options leave no trace in the configuration.
_GROUNDER = {
    "rewrite-minimize": "would change what is computed",
    "show-preds": "would change which atoms are read from an answer set",
    "single-shot": "would prevent solving a program more than once",
}
_CONSTANTS = ("none", "removal", "sensor")  # the terms that the shipped encodings have by name
_ABOVE_EVERY_COST = f",{2**62}" * 64  # a bound for each priority


def control_with(
    ours: Iterable[str], theirs: Sequence[str], log: Callable[[str], None]
) -> clingo.Control:
    """A solver with the user's options, and with each of ours that can go with them."""
    if theirs:
        _check(theirs)
        ours = _compatible(ours, theirs)
    control = clingo.Control([*ours, *theirs], logger=lambda _, text: log(text))
    make_sound(control)
    return control


def make_sound(control: clingo.Control) -> None:
    """Keep core-guided optimisation apart from SAT preprocessing, and from lookahead.

    With either, clasp can miss every answer set, spin or crash. Preprocessing is for all threads,
    so it is turned off. Lookahead is per thread, so that thread uses branch and bound instead.

    It also needs a finite upper bound. Without one, clasp's arithmetic overflows if it reaches a
    lower priority before its first answer set, and it then spins or misses every answer set.
    """
    configuration: Any = control.configuration
    for number in range(len(configuration.solver)):
        solver = configuration.solver[number]
        if not solver.opt_strategy.startswith("usc"):
            continue
        if (mode := configuration.solve.opt_mode) in ("opt", "optN"):
            configuration.solve.opt_mode = mode + _ABOVE_EVERY_COST
        if solver.lookahead != "no" or solver.heuristic.startswith("unit"):
            solver.opt_strategy = "bb"
        elif configuration.sat_prepro != "no":
            configuration.sat_prepro = "no"


def _trial(options: Sequence[str]) -> clingo.Control:
    return clingo.Control(options, message_limit=0)


def _refusal(option: str, reason: str = "would change what is computed") -> InputError:
    return InputError(f"--clingo: {option} {reason}, so it cannot be set")


def _check(theirs: Sequence[str]) -> None:
    constants_in(theirs)
    try:
        given, usual = _trial(theirs), _trial([])
    except RuntimeError as error:
        cause = re.sub(r"In context '<\w+>': ", "", str(error))
        raise InputError(f"--clingo: {' '.join(cause.split())}") from None
    for option in theirs:
        for name, reason in _GROUNDER.items():
            if _abbreviates(option, name):
                raise _refusal(name, reason)
    for group, keys in _OURS_TO_SET.items():
        one, other = getattr(given.configuration, group), getattr(usual.configuration, group)
        for key in keys:
            if key in other.keys and getattr(one, key) != getattr(other, key):
                raise _refusal(key.replace("_", "-"))


def _abbreviates(option: str, name: str) -> bool:
    """clingo takes any start of a name that no other option has."""
    given = option.partition("=")[0]
    return len(given) > 2 and f"--{name}".startswith(given)


def constants_in(options: Sequence[str]) -> list[str]:
    """Each as NAME=TERM, once it is known to be that."""
    for definition in (definitions := list(_definitions(options))):
        _check_constant(definition)
    return definitions


def _definitions(options: Sequence[str]) -> Iterator[str]:
    """The value of each `--const`, in any abbreviation."""
    for option, following in zip(options, [*options[1:], ""], strict=False):
        if short := re.fullmatch(r"-V*c(.*)", option, re.DOTALL):
            yield short[1] or following
        elif option.startswith("--cons") and _abbreviates(option, "const"):
            yield option.partition("=")[2] or following


def _check_constant(definition: str) -> None:
    """clingo ends the whole process when it cannot parse one of these."""
    from clingo import ast

    name, equals, value = definition.partition("=")
    statements: list[ast.AST] = []
    try:
        if equals and re.sub(r'"(\\.|[^"\\])*"', "", definition).isascii():
            ast.parse_string(f"#const {name}={value}.", statements.append, message_limit=0)
    except RuntimeError:
        statements.clear()
    if len(statements) != 2:  # the first is `#program base.`
        raise InputError(f"--clingo: const needs NAME=TERM, not '{definition}'")
    if name.strip() in _CONSTANTS:
        raise _refusal(f"const {name.strip()}", "would redefine a constant that the encodings use")


def _compatible(ours: Iterable[str], theirs: Sequence[str]) -> list[str]:
    """clingo refuses an option that is given twice, or that contradicts another."""
    kept: list[str] = []
    for option in ours:
        if option.startswith("--dom-mod") and not _has_domain_heuristic([*kept, *theirs]):
            continue  # clasp would take it, but complain on standard error
        try:
            _trial([*kept, option, *theirs])
        except RuntimeError:
            name = option.partition("=")[0].removeprefix("--")
            if name.replace("-", "_") in _OURS_TO_SET["solve"]:
                raise _refusal(name) from None
        else:
            kept.append(option)
    return kept


def _has_domain_heuristic(options: Sequence[str]) -> bool:
    control = _trial(options)  # its configuration lasts only as long as it does
    configuration: Any = control.configuration
    return bool(configuration.solver.heuristic.startswith("domain"))
