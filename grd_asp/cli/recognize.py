"""`grd-asp recognize`."""

import argparse
import json
import sys
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from grd_asp.api.recognize import METHODS, RecognitionRequest, recognize
from grd_asp.api.run import obtain
from grd_asp.cli import arguments, console, options, running, values
from grd_asp.formats.text import stream_lines
from grd_asp.model.errors import InputError, with_flags
from grd_asp.model.results.base import unscaled
from grd_asp.model.results.recognition import Recognition
from grd_asp.model.text import Text
from grd_asp.runtime.context import Context
from grd_asp.runtime.pickling import RunInParent
from grd_asp.wording.recognition import last_step

KEYWORDS = ("method", "gaps", "interleaved", "beliefs", "noise", "priors", "beta")

_DESCRIPTION = """\
Find the goals that fit what an agent was seen to do or, with --method cost, rank the goals by
their probability."""
_EXAMPLES = """\
examples:
  grd-asp recognize airport --observations seen.txt
  grd-asp recognize airport --observations seen.txt --method cost --gaps --noise 1
"""


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description, parser.epilog = _DESCRIPTION, _EXAMPLES
    options.add_problem(parser)
    add_options(parser, streaming=True)
    options.add_model(parser)
    options.add_running(parser, "json", "verify", "encodings", "stats")


def add_options(
    parser: argparse.ArgumentParser, *, streaming: bool = False, drawing: bool = False
) -> None:
    """`draw` has another default method, and shares `--priors` with its designs."""
    about = (
        "These options are for --picture recognition, which also takes --priors."
        if drawing
        else None
    )
    add = parser.add_argument_group("recognition", about).add_argument
    add(
        "--observations",
        metavar="FILE",
        help="a file with one observed action, token or cell on each line (default: the "
        "problem's obs.dat)"
        + "; with -, each line of standard input is answered as it comes"
        * streaming,
    )
    add(
        "--gaps",
        action="store_true",
        help="assume that some of the agent's actions may be missing from the observations",
    )
    add(
        "--method",
        choices=METHODS,
        default=None if drawing else "legal",
        metavar="METHOD",
        help="how to recognise: legal keeps the goals that have a legal plan (an optimal one, "
        "unless --deviation or --plans is given) that fits the observations; cost ranks the "
        "goals by how much the observations add to their cost; consistency keeps the goals "
        "that have a fitting plan of any cost without irrelevant actions, and needs no "
        "grounding "
        f"(default: {'cost' if drawing else 'legal'})",
    )
    add(
        "--noise",
        metavar="N|N%",
        type=values.noise,
        help="with --method cost, ignore up to N wrong observations, or this percentage of them "
        "(default: 0)",
    )
    if not drawing:
        add(
            "--priors",
            metavar="P,P,...",
            type=values.priors,
            help=f"with --method cost, {options.PRIORS}",
        )
    add(
        "--beta",
        metavar="B",
        type=values.cost,
        help="with --method cost, how sharply extra cost lowers a goal's probability; the higher "
        "B, the more sharply (default: 1)",
    )
    add(
        "--interleaved",
        metavar="N",
        type=int,
        default=1,
        help="with --method consistency, let the agent pursue up to N goals at once (default: 1)",
    )
    add(
        "--beliefs",
        metavar="init|none|FILE",
        help="with --method consistency, what the agent knows at the start: init (default) for "
        "the whole initial state, none for nothing, or a file of literals",
    )


def _request(args: argparse.Namespace) -> RecognitionRequest:
    return RecognitionRequest(**{name: getattr(args, name) for name in KEYWORDS})


def request_of(args: argparse.Namespace, what: str) -> RecognitionRequest:
    """The checked recognition options of `draw` or `batch`, which cannot read standard input."""
    if args.observations == "-":
        raise InputError(f"{what} needs the observations in a file, not on standard input")
    request = _request(args)
    model: Any = arguments.keywords(args, *options.MODEL)
    request.check(model, verify=vars(args).get("verify", False))
    return request


def run(args: argparse.Namespace) -> int:
    if args.observations != "-":
        keywords = arguments.keywords(args, *options.MODEL, *KEYWORDS, "observations", "verify")
        return console.show(
            args, running.best_result(args, recognize, arguments.source_of(args), **keywords)
        )
    if args.verify:
        raise InputError("--verify needs the observations in a file, not on standard input")
    run_options: Any = arguments.keywords(args, *options.MODEL)
    lines = stream_lines(sys.stdin.buffer, "standard input")
    listen, say = RunInParent(partial(next, lines, None)), RunInParent(console.say)
    return obtain(partial(_stream, args, run_options, listen, say), run_options)


def _stream(
    args: argparse.Namespace,
    keywords: Any,
    listen: Callable[[], Callable[[], Text] | None],
    say: Callable[[str], bool],
    context: Context,
) -> int:
    """Answer each line as it comes. A bad line is reported and skipped."""
    request = _request(args)
    _, follower = request.follower(arguments.source_of(args), keywords, context)
    follower.prepare()
    console.warn(args, follower.warnings)
    code = 0
    while read := listen():
        try:
            for seen in follower.observations(read()):
                follower.observe(*seen)
                if not say(_answer(unscaled(follower.result(), context.scale), as_json=args.json)):
                    return code
        except InputError as error:
            console.note(f"error: {with_flags(error)}")
            code = console.BAD_INPUT
    return code


def _answer(result: Recognition, *, as_json: bool) -> str:
    if not as_json:
        return last_step(result)
    step, last = len(result.steps), result.steps[-1]
    whole = replace(result, steps=(last,)).to_dict()
    return json.dumps({"step": step, "action": last.action, **whole})
