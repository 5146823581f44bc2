"""The options of each kind of batch, and the combinations that are refused."""

import argparse
import os
import sys
from contextlib import suppress
from typing import NamedTuple

from grd_asp.batch import tables
from grd_asp.batch.comparing import compares_designs
from grd_asp.batch.store import holds_results
from grd_asp.cli import check, options, recognize, reduce, unused, values, wcd
from grd_asp.formats.text import refuse_overwriting
from grd_asp.model.errors import InputError
from grd_asp.model.objectives import NAMES


class Kind(NamedTuple):
    summary: str
    example: str
    options: tuple[str, ...]  # those that are passed to each problem's task


KINDS = {
    "wcd": Kind(
        "measure the wcd of each problem", "benchmarks/ --output results.csv", wcd.KEYWORDS
    ),
    "reduce": Kind(
        "find the best design for each problem",
        "airport keys words --output results.csv --time-limit 60",
        reduce.KEYWORDS,
    ),
    "recognize": Kind(
        "recognise the goal of each problem, and score the answer against the real goal",
        "dataset/ --method cost --gaps --output results.csv",
        (*options.MODEL, *recognize.KEYWORDS, "observations", "verify"),
    ),
    "compare": Kind(
        "solve each problem with and without your encoding or rules; compare answers and times",
        "airport keys --encoding wcd=mine.lp",
        (*options.MODEL, *options.DESIGN, "against", "same_as"),
    ),
}
_NOTE = (
    "Each problem has its own process and its own limits, and gives one row of results. If the "
    "file of an option such as --hidden does not exist, it is looked for in each problem's folder."
)


def add_kinds(parser: argparse.ArgumentParser) -> None:
    kinds = parser.add_subparsers(
        dest="kind", metavar="COMMAND", title="what to run", required=True
    )
    for name, (what, example, _) in KINDS.items():
        own = kinds.add_parser(name, help=what)
        own.description = f"{what.capitalize()}.\n\n{_NOTE}"
        own.epilog = f"example:\n  grd-asp batch {name} {example}"
        options.add_problem(own, many=True)
        add = own.add_argument_group("the batch").add_argument
        add(
            "--output",
            metavar="FILE",
            help="write the rows to this .jsonl or .csv file; if it exists, the batch resumes "
            "where it stopped (default: JSON Lines on standard output)",
        )
        add(
            "--summary",
            metavar="FILE",
            help="also write the summary, which has a line for each folder of problems, to this "
            ".csv, .md or .tex file",
        )
        add(
            "--retry",
            action="store_true",
            help="when resuming, also rerun the problems that ended in an error or at a limit",
        )
        add(
            "--scheduler",
            metavar="ADDRESS",
            help="run on the Dask cluster at this address; it can run code on your machine, so use "
            "only one that you trust",
        )
        if name == "compare":
            add(
                "--against",
                metavar="NAME=FILE",
                type=values.replacement,
                action="append",
                default=[],
                help="compare --encoding with this file for the encoding NAME (default: the "
                "shipped encoding); repeatable",
            )
            check.add_same_as(add)
            options.add_design(own)
            options.add_model(own)
        elif name == "recognize":
            recognize.add_options(own)
            options.add_model(own)
        elif name == "reduce":
            reduce.add_options(own, batch=True)
        else:
            wcd.add_options(own)
        more = ["extra"] if name in ("reduce", "compare") else []
        more += [] if name == "compare" else ["verify", "stats"]
        jobs = "solve N problems at once (default: one for each core)"
        options.add_running(own, "json", "encodings", *more, jobs=jobs)


def check_comparison(args: argparse.Namespace) -> None:
    if not (args.encoding or args.extra or args.objective not in (None, "wcd")):
        raise InputError(
            "there is nothing to compare; give --encoding NAME=FILE, --extra or --objective"
        )
    if args.against and not args.encoding:
        raise InputError("--against needs --encoding; to compare with an objective, use --same-as")
    if args.same_as and not (args.extra or args.objective not in (None, *NAMES)):
        raise InputError("--same-as needs rules of your own: give --extra FILE or --objective FILE")
    if not compares_designs(vars(args), dict(args.encoding + args.against)):
        unused.warn_of_options(
            args,
            options.DESIGN,
            "it is an option of a design, and this comparison only measures the wcd",
        )


def check_summary_path(args: argparse.Namespace, inputs: list[str]) -> None:
    path = args.summary
    tables.style_of(path)
    if os.path.exists(path) and not os.path.isfile(path):
        raise InputError(f"{path}: cannot be written: it is not an ordinary file")
    refuse_overwriting([path], inputs)
    # Letter case is ignored, as it is by many file systems.
    taken = args.output and os.path.realpath(path).lower() == os.path.realpath(args.output).lower()
    with suppress(OSError, AttributeError):
        taken = taken or os.path.samestat(os.stat(path), os.fstat(sys.stdout.fileno()))
    if taken or holds_results(path):
        raise InputError(f"{path}: this is the output of a batch; name another --summary")
