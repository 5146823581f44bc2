"""`grd-asp sweep`."""

import argparse
from collections.abc import Callable
from typing import NamedTuple

from grd_asp.api.sweep import sweep_changes, sweep_deviation, sweep_slack
from grd_asp.api.wcd import METHODS
from grd_asp.cli import arguments, console, options, running, values
from grd_asp.model.results.sweep import Sweep


class _Kind(NamedTuple):
    sweep: Callable[..., Sweep]
    summary: str
    explanation: str
    omitted: tuple[str, ...]  # the options of the agent that it does not take


_SWEEPS = {
    "deviation": _Kind(
        sweep_deviation,
        "the wcd for each deviation from 0 to --up-to",
        "The deviation is how much more than an optimal plan the agent's plan may cost.",
        ("deviation", "plans"),
    ),
    "changes": _Kind(
        sweep_changes,
        "the least wcd for each number of changes",
        "Each point has the best design with at most that many changes.",
        (),
    ),
    "slack": _Kind(
        sweep_slack,
        "the least wcd for each slack from 0 to --up-to",
        "The slack is how much a design may raise each goal's optimal cost.",
        ("plans",),
    ),
}

_DESCRIPTION = """\
Show how the worst case distinctiveness (wcd) depends on one quantity, as a table with a line for
each of its values. `grd-asp sweep OVER --help` lists the options."""
_EXAMPLES = """\
examples:
  grd-asp sweep deviation airport --up-to 2
  grd-asp sweep changes airport
"""


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description, parser.epilog = _DESCRIPTION, _EXAMPLES
    kinds = parser.add_subparsers(dest="over", metavar="OVER", title="what to vary", required=True)
    for name, kind in _SWEEPS.items():
        own = kinds.add_parser(name, help=kind.summary)
        own.description = f"Compute {kind.summary}. {kind.explanation}"
        own.epilog = f"example:\n  grd-asp sweep {name} airport --up-to 2"
        options.add_problem(own)
        add = own.add_argument_group("the sweep").add_argument
        if name == "changes":
            meaning = "the greatest number of changes to try (default: until more would not help)"
            add("--up-to", metavar="N", type=int, help=meaning)
        else:
            meaning = f"the greatest {name} to try (default: 4)"
            add("--up-to", metavar="N", type=values.cost, default=4, help=meaning)
            meaning = (
                "the distance between the points (default: 1 if all costs are whole, and otherwise "
                "a step chosen from the costs)"
            )
            add("--step", metavar="S", type=values.cost, help=meaning)
        if name == "deviation":
            add(
                "--method",
                choices=METHODS,
                default="auto",
                metavar="METHOD",
                help="how to compute each wcd; see `grd-asp wcd --help` (default: auto)",
            )
            options.add_objective(add, own=False)
        else:
            add(
                "--method",
                choices=("auto", "asp"),
                default="auto",
                help="how to search for each design: auto (default) chooses for you; asp "
                "uses only the ASP encodings",
            )
            options.add_design(own, sweeping=name)
        options.add_model(own, but=kind.omitted)
        options.add_running(own, "json", "encodings", "stats", *["extra"] * (name != "deviation"))


def run(args: argparse.Namespace) -> int:
    sweep = _SWEEPS[args.over].sweep
    own = "up_to", "step", "method"
    keywords = arguments.keywords(args, *options.MODEL, *options.DESIGN, *own)
    return console.show(
        args, running.best_result(args, sweep, arguments.source_of(args), **keywords)
    )
