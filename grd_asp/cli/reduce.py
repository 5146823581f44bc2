import argparse
import os
import re

from grd_asp.api.designing import METHODS, PRUNING_RULES, reduce
from grd_asp.cli import console, options
from grd_asp.formats.text import listing, refuse_overwriting, write_files

OWN = (
    *options.MODEL,
    *options.ALLOWANCE,
    "method",
    "all",
    "explain",
    "no_pruning",
    "seed",
    "verify",
)
_OURS = re.compile(r"goal-[0-9]+\.pddl|act-toks\.dat|non-obs\.dat").fullmatch


def add_own(parser: argparse.ArgumentParser) -> None:
    add = options.add_allowance(parser).add_argument
    add("--explain", action="store_true", help="say why no design does better")
    add("--all", action="store_true", help="list every optimal design")
    add("--write", metavar="DIR", help="write the redesigned problem there, as a PDDL folder")
    add(
        "--method",
        choices=METHODS,
        default="auto",
        metavar="METHOD",
        help="auto (default); asp, all in the encodings; or a paper's search: pruned, exhaustive "
        "or, with --blocks, local",
    )
    add(
        "--no-pruning",
        choices=PRUNING_RULES,
        action="append",
        default=[],
        metavar="RULE",
        help="turn off pruned-reduce or subtrees in --method pruned; repeatable",
    )
    add("--seed", metavar="N", type=int, default=0, help="for --method local (default: 0)")
    options.add_model(parser)


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_problem(parser)
    add_own(parser)
    options.add_running(parser, "json", "verify", "encodings", "extra", "stats")


def run(args: argparse.Namespace) -> int:
    source, keywords = options.source_of(args), options.keywords(args, *OWN)
    if args.write:  # before the work, so that none is lost
        names = "domain.pddl", "template.pddl", "hyps.dat", "design.json"
        refuse_overwriting(
            (os.path.join(args.write, name) for name in names), options.inputs_of(args)
        )
    design = options.answered(args, reduce, source, **keywords)
    code = console.show(args, design)
    if args.write and design.wcd is not None:
        from grd_asp.api.saving import design_files

        write_files(files := design_files(design, args.write), options.inputs_of(args))
        observed = os.path.join(args.write, "act-toks.dat") in files
        console.written(args, args.write + "; its observer is --tokens act-toks.dat" * observed)
        paths = (os.path.join(args.write, name) for name in listing(args.write) if _OURS(name))
        console.warn(args, tuple(f"{p} is left from before" for p in paths if p not in files))
    return code
