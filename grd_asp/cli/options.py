"""Declaring the groups of options that commands share."""

import argparse
from collections.abc import Callable
from typing import Any

from grd_asp.cli import values
from grd_asp.cli.unused import MergeFiles

MODEL = ("deviation", "poi", "hidden", "tokens", "plans")
DESIGN = (
    "max_removals", "max_sensors", "protect", "blocks", "barriers", "removable", "changes",
    "budget", "target", "slack", "objective", "priors",
)  # fmt: skip
PRIORS = "a weight for each goal, in order or by name as in A=3,B=1 (default: equal weights)"


def add_problem(parser: argparse.ArgumentParser, *, many: bool = False) -> None:
    add = parser.add_argument_group("the problem").add_argument
    if many:
        add(
            "roots",
            metavar="ROOT",
            nargs="+",
            help="a problem, an archive of problems, or a folder to search for problems",
        )
    else:
        add(
            "path",
            metavar="PROBLEM",
            nargs="?",
            help="a folder or archive with domain.pddl, template.pddl and hyps.dat; a floor plan "
            "(.grid); a Moving AI map (.map); ASP facts (.lp); or the name of an example, such "
            "as airport (see `grd-asp instances`)",
        )
        add(
            "--domain",
            metavar="FILE",
            help="a PDDL domain; give it with --problem, in place of PROBLEM",
        )
        add("--problem", metavar="FILE", help="a PDDL problem or template; give it with --domain")
    add(
        "--goal",
        metavar="TEXT",
        action="append",
        default=[],
        help="a goal that the agent might have, such as '(at a)', or X,Y on a map; the goals "
        "that you give replace the problem's own; repeatable",
    )
    add(
        "--goals",
        metavar="FILE",
        action=MergeFiles,
        help="like --goal, but from a file with one goal on each line; repeatable",
    )
    add("--start", metavar="X,Y", help="the cell where the agent starts on a map")
    add(
        "--moves",
        type=int,
        choices=(4, 8),
        metavar="N",
        help="the number of directions in which the agent moves on a floor plan or map: 4, or 8 "
        "to add diagonal moves of cost 1.41421 (default: 4, or what the floor plan says)",
    )
    add(
        "--select",
        metavar="N,N,...",
        type=values.list_of(values.goal, "goal numbers or letters"),
        help="keep only these goals, given by number (from 0) or letter; they are then numbered "
        "again from 0",
    )
    add(
        "--without",
        metavar="PATTERN",
        action="append",
        default=[],
        help="remove the actions that match PATTERN before anything else is done; * stands for "
        "any one argument, as in '(move * c3_4)'; repeatable",
    )
    add(
        "--design",
        metavar="FILE",
        action="append",
        default=[],
        help="first apply a stored design, which is the output of `reduce --json`; repeatable",
    )


def add_model(parser: argparse.ArgumentParser, *, but: tuple[str, ...] = ()) -> None:
    group = parser.add_argument_group("the agent and the observer")
    for name, metavar, meaning in (
        (
            "deviation",
            "N[,N,...]",
            "let the agent's plan cost up to N more than an optimal plan, or a percentage more, "
            "such as 10%%; give one value for all goals, or one for each (default: 0)",
        ),
        (
            "poi",
            "GOAL",
            "the point of interest, for a deceptive agent: only the agent with this goal may "
            "deviate; give the goal's number, text or letter",
        ),
        (
            "hidden",
            "FILE",
            "a file that lists the actions that the observer cannot see (default: every action "
            "is seen); repeatable",
        ),
        (
            "tokens",
            "FILE",
            "a file that gives the tokens that the observer may see in place of each action; "
            "repeatable",
        ),
        (
            "plans",
            "PATH",
            "a plan library, as a file or a folder: the agent follows only these plans; repeatable",
        ),
    ):
        if name not in but:
            kind: Any = values.deviation if name == "deviation" else str
            action = (
                {"action": MergeFiles} if name not in ("deviation", "poi") else dict[str, Any]()
            )
            group.add_argument(f"--{name}", metavar=metavar, type=kind, help=meaning, **action)


def add_design(parser: argparse.ArgumentParser, *, sweeping: str | None = None) -> Any:
    group = parser.add_argument_group("the design")
    add = group.add_argument
    add(
        "--barriers",
        choices=("one-way", "two-way", "cells"),
        metavar="KIND",
        help="what one change does: one-way (default) removes one action; on a floor plan or "
        "map, two-way removes the moves in both directions between two cells, and cells "
        "turns a cell into a wall",
    )
    for name, metavar, meaning in (
        (
            "removable",
            "PATTERN",
            "remove only actions that match PATTERN, in which * stands for any one argument "
            "(default: any action); repeatable",
        ),
        ("protect", "PATTERN", "never remove actions that match PATTERN; repeatable"),
    ):
        add(f"--{name}", metavar=metavar, action="append", default=[], help=meaning)
    add(
        "--changes",
        metavar="FILE",
        action=MergeFiles,
        help="allow only the changes that this TOML file lists, at its prices; repeatable",
    )
    add(
        "--blocks",
        metavar="FILE",
        help="choose a layout (a block) for each region that this TOML file describes",
    )
    with_blocks = "" if sweeping == "changes" else ", or 0 with --blocks and no --changes"
    add(
        "--max-removals",
        metavar="K",
        type=values.count,
        help=f"allow at most K changes that remove actions (default: no limit{with_blocks})",
    )
    add(
        "--max-sensors",
        metavar="K",
        type=values.count,
        help="allow at most K changes that add sensors, which let the observer see an action "
        "exactly (default: 0, or no limit with --changes)",
    )
    add(
        "--budget",
        metavar="P",
        type=values.count,
        help="allow changes with a total price of at most P; each costs 1 unless --changes gives "
        "it a price (default: no limit)",
    )
    add(
        "--target",
        metavar="K",
        type=values.cost,
        help="end the sweep as soon as the wcd is at most K"
        if sweeping
        else "find the cheapest design whose wcd is at most K (default: find the least wcd)",
    )
    if sweeping != "slack":
        add(
            "--slack",
            metavar="N",
            type=values.margin,
            help="let the design raise each goal's optimal cost by up to N, or by a "
            "percentage such as 10%% (default: 0)",
        )
    add_objective(add)
    return group


def add_objective(add: Callable[..., object], *, own: bool = True) -> None:
    """Without `own`, the objective is only measured, and cannot be a file of rules."""
    shipped = (
        "wcd (default); mean-wcd, the mean of each goal's own wcd; plan-wcd, the cost of "
        "the longest prefix that two different plans share; privacy, the cost up to which "
        "no goal can be ruled out; plan-privacy, the cost of the prefix that all plans "
        "share"
    )
    if own:
        meaning = (
            "what the design minimises or, for privacy and plan-privacy, maximises: "
            f"{shipped}; or a file of your own ASP rules"
        )
    else:
        meaning = f"what to measure: {shipped}"
    add("--objective", metavar="NAME", help=meaning)
    users = "mean-wcd or an objective of your own" if own else "mean-wcd"
    add("--priors", metavar="P,P,...", type=values.priors, help=f"for {users}: {PRIORS}")


def add_running(
    parser: argparse.ArgumentParser,
    *more: str,
    jobs: str = "use about N cores in the search for plans (default: 2)",
) -> None:
    """`more` names the options that only some commands have."""
    add = parser.add_argument_group("running").add_argument
    add(
        "--time-limit",
        metavar="SECONDS",
        type=float,
        help="stop after this many seconds, and give the best answer so far (default: no limit)",
    )
    add(
        "--memory-limit",
        metavar="MB",
        type=float,
        help="stop when the solver uses this many megabytes, and give the best answer so far "
        "(default: no limit)",
    )
    add("--jobs", metavar="N", type=int, help=jobs)
    if "json" in more:
        add("--json", action="store_true", help="print the result as JSON")
    if "verify" in more:
        add(
            "--verify",
            action="store_true",
            help="check the answer against the reference search, a simple and slow independent "
            "implementation",
        )
    if "encodings" in more:
        add(
            "--encoding",
            metavar="NAME=FILE",
            type=values.replacement,
            action="append",
            default=[],
            help="use FILE in place of the ASP encoding NAME, which is plans, wcd or design (see "
            "`grd-asp encodings`); repeatable",
        )
        add("--clingo", metavar='"OPTIONS"', help="pass these command-line options to clingo")
    if "extra" in more:
        add(
            "--extra",
            metavar="FILE",
            action="append",
            default=[],
            help="add the ASP rules in FILE to the design encoding; repeatable",
        )
    if "stats" in more:
        add(
            "--stats",
            action="store_true",
            help="report the time of each phase, and clingo's ground size, choices and conflicts",
        )
    add("-v", "--verbose", action="store_true", help="log each step to standard error")
    add("-q", "--quiet", action="store_true", help="hide warnings and progress")
