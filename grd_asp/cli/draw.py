import argparse
import json
from typing import Any

from grd_asp.api.designing import reduce
from grd_asp.api.picturing import PICTURES, format_of, picture_of
from grd_asp.api.sweeping import sweep_changes, sweep_deviation
from grd_asp.cli import console, options
from grd_asp.formats.text import refuse_overwriting, write_files
from grd_asp.model.errors import InputError
from grd_asp.model.results import Result


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_problem(parser)
    add = parser.add_argument_group("the picture").add_argument
    add(
        "--output",
        metavar="FILE",
        required=True,
        help="ending in .svg, .png, .pdf or, for plan graphs, .dot",
    )
    add(
        "--picture",
        choices=(*PICTURES, "deviation", "changes"),
        metavar="KIND",
        help="floor (default for a floor plan); graphs (default otherwise); pairs, a heat map; or"
        " deviation or changes, a sweep",
    )
    add(
        "--reduce",
        action="store_true",
        help="find the best design, and show before and after; --design shows a stored one",
    )
    add("--up-to", metavar="N", type=options.count, help="the end of a sweep")
    options.add_allowance(parser)
    options.add_model(parser)
    options.add_running(parser, "json", "encodings", "extra")


def run(args: argparse.Namespace) -> int:
    kind, source = format_of(args.output, args.picture), options.source_of(args)
    refuse_overwriting([args.output], options.inputs_of(args))
    model, allowance = (
        options.keywords(args, *options.MODEL),
        options.keywords(args, *options.MODEL, *options.ALLOWANCE),
    )
    sweeping = args.picture in ("deviation", "changes")
    limited = (
        args.max_removals is not None
        or args.max_sensors
        or args.protect
        or args.blocks
        or args.extra
    )
    if limited and not (args.reduce or args.picture == "changes"):
        raise InputError("the options of a design need --reduce, or --picture changes")
    if sweeping and (args.reduce or args.blocks):
        raise InputError(f"--picture {args.picture} takes neither --reduce nor --blocks")
    subject: Any = source
    design = None
    first: Result | None = None
    if args.picture == "deviation":
        first = subject = options.answered(
            args, sweep_deviation, source, 4 if args.up_to is None else args.up_to, **model
        )
    elif args.picture == "changes":
        del allowance["blocks"]
        first = subject = options.answered(args, sweep_changes, source, args.up_to, **allowance)
    elif args.reduce:
        first = design = options.answered(args, reduce, source, **allowance)
        if design.wcd is None:
            return console.show(args, design)
    made = options.watched(args, picture_of, subject, kind, args.picture, design, **model)
    write_files({args.output: made.data}, options.inputs_of(args))
    console.written(args, args.output)
    if first:
        return console.show(args, first, files=[args.output])
    console.warn(args, made.warnings)
    if args.json:
        console.say(json.dumps({"status": "optimal", "files": [args.output]}))
    return 0
