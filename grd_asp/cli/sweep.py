import argparse

from grd_asp.api import measuring
from grd_asp.api.sweeping import sweep_changes, sweep_deviation
from grd_asp.cli import console, options


def configure(parser: argparse.ArgumentParser) -> None:
    kinds = parser.add_subparsers(dest="over", metavar="OVER", title="what grows", required=True)
    for name, summary in (
        ("deviation", "the wcd for each deviation from 0 to N"),
        ("changes", "the least wcd for each number of removals and sensors"),
    ):
        own = kinds.add_parser(name, help=summary, description=f"Give {summary}.")
        options.add_problem(own)
        add = own.add_argument_group("the sweep").add_argument
        if name == "deviation":
            add(
                "--up-to",
                metavar="N",
                type=int,
                default=4,
                help="the greatest deviation (default: 4)",
            )
            add(
                "--method",
                choices=measuring.METHODS,
                default="auto",
                metavar="METHOD",
                help="as for wcd",
            )
        else:
            add(
                "--up-to",
                metavar="N",
                type=int,
                help="the most changes (default: until more would not help)",
            )
            add("--method", choices=("auto", "asp"), default="auto", help="as for reduce")
            options.add_allowance(own, blocks=False)
        options.add_model(own, but=("deviation", "plans") if name == "deviation" else ())
        options.add_running(
            own, "json", "encodings", "stats", *(["extra"] if name == "changes" else [])
        )


def run(args: argparse.Namespace) -> int:
    sweep = sweep_deviation if args.over == "deviation" else sweep_changes
    keywords = options.keywords(args, *options.MODEL, *options.ALLOWANCE, "up_to", "method")
    return console.show(args, options.answered(args, sweep, options.source_of(args), **keywords))
