import argparse
import os
import shlex
from dataclasses import replace

from grd_asp.api.checking import check
from grd_asp.cli import console, options
from grd_asp.formats.text import write_files
from grd_asp.model.errors import whole_number


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Example: grd-asp check --encoding wcd=mine.lp"
    add = parser.add_argument_group("the test").add_argument
    add(
        "--trials",
        metavar="N",
        type=int,
        default=300,
        help="how many random problems (default: 300)",
    )
    add("--seed", metavar="N", type=int, default=0, help="which ones (default: 0)")
    add(
        "--output",
        metavar="DIR",
        default="counterexample",
        help="where to write the smallest failing problem (default: counterexample)",
    )
    options.add_running(parser, "json", "encodings")


def run(args: argparse.Namespace) -> int:
    trials = whole_number(args.trials, "--trials", 1)
    result = options.answered(args, check, trials, args.seed, **options.keywords(args))
    if case := result._case:
        encodings = dict(args.encoding)
        design = any(name.startswith("design") for name in encodings)
        paths = {name.partition(".")[0]: os.path.join(args.output, name) for name in case.files()}
        write_files(
            dict(zip(paths.values(), case.files().values(), strict=True)), encodings.values()
        )
        command = ["grd-asp", "reduce" if design else "wcd", paths["problem"], "--verify"]
        command += [] if design else ["--pairs"]
        for name, value in case.options(design=design).items():
            command += [f"--{name.replace('_', '-')}", paths.get(name) or str(value)]
        command += [
            word for name, path in encodings.items() for word in ("--encoding", f"{name}={path}")
        ]
        result = replace(result, command=shlex.join(command))
    return console.show(args, result)
