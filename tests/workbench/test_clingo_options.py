"""No option of clingo's changes an answer: it is refused by name, or it does no harm."""

import re
from pathlib import Path

import clingo
import pytest

import grd_asp as grd
from grd_asp.asp import options
from grd_asp.asp.solver import Program
from grd_asp.model.text import Text
from grd_asp.runtime.context import Context
from tests.support import ROOT, write

HERE = Path(__file__).parent / "false-infeasible"


@pytest.mark.parametrize(
    ("given", "named"),
    [
        ("--supp-models", "supp-models"),
        ("--supp", "supp-models"),
        ("--no-ufs-check", "no-ufs-check"),
        ("--opt-stop=100", "opt-stop"),
        ("--opt-mode=opt,1", "opt-mode"),
        ("-e brave", "enum-mode"),
        ("3", "models"),
        ("--project", "project"),
        ("--solve-limit=1", "solve-limit"),
        ("--single-shot", "single-shot"),
        ("--seed=1 --single", "single-shot"),
        ("--rewrite-min", "rewrite-minimize"),
        ("--show-preds=edge/4", "show-preds"),
        ("-c none=1", "const none"),
        ("-cremoval=sensor", "const removal"),
        ("--cons=sensor=1", "const sensor"),
        ("-c x", "const needs"),
        ("--const x=", "const needs"),
        ("-c x=f(", "const needs"),
        ("-c x=é", "const needs"),
        ("-c x=1.a", "const needs"),
    ],
)
def test_an_option_that_changes_the_answer_or_crashes_is_refused_by_name(given, named):
    with pytest.raises(grd.InputError, match=f"`clingo`: .*{named}"):
        grd.wcd("airport", clingo=given)


def test_a_portfolio_file_cannot_hide_an_option(tmp_path):
    portfolio = write(tmp_path / "portfolio", "[mine]: --supp-models\n")
    with pytest.raises(grd.InputError, match="supp-models"):
        grd.wcd("airport", clingo=[f"--configuration={portfolio}"])


@pytest.mark.parametrize(
    "given",
    [
        *(f"--configuration={name}" for name in ("trendy", "jumpy", "handy", "crafty", "many")),
        "--conf=trendy -t 2",
        "--sat-p=3",
        "--sat-prepro --opt-str=bb",
        "--lookahead=atom",
        "--lookahead=body,5",
        "--heuristic=Unit",
        "--no-lookback",
        "-t 16",
        "-c n=3 --const 'm=f(\"é\")' -W none --stats --eq=0 --preserve-facts=all",
    ],
)
def test_other_options_leave_the_design_as_it_is(given):
    design = grd.reduce(HERE / "problem.lp", blocks=HERE / "blocks.toml", clingo=given)
    assert (design.status, design.wcd, design.blocks) == ("optimal", 1, ("b02",))


def settings(ours=(), theirs=()):
    program = Program(Context(clingo=theirs), "design", "", ours)
    configuration = program.control.configuration
    threads = range(len(configuration.solver))
    strategies = [configuration.solver[n].opt_strategy.partition(",")[0] for n in threads]
    return strategies, configuration.sat_prepro != "no"


def test_cores_never_meet_preprocessing_whoever_asks(tmp_path):
    portfolio = write(tmp_path / "portfolio", "[a]: --sat-prepro=2\n[b]: --opt-strategy=usc\n")
    assert settings(["--opt-strategy=usc", "--configuration=trendy"]) == (["usc"], False)
    assert settings(["--configuration=crafty"], ("--opt-strat=usc",)) == (["usc"], False)
    assert settings([], ("-t2", "--sat-prepro")) == (["bb", "usc"], False)
    assert settings([], ("-t2", f"--configuration={portfolio}")) == (["bb", "usc"], False)
    assert settings(["--opt-strategy=usc"], ("--opt-strat=bb", "--sat-prepro")) == (["bb"], True)


def test_our_tuning_gives_way_but_what_we_compute_does_not():
    assert settings(["--heuristic=Domain"], ("--no-lookback",)) == (["bb"], False)
    assert settings(["--opt-mode=ignore"], ("--seed=3",)) == (["bb"], False)
    with pytest.raises(grd.InputError, match="opt-mode"):
        settings(["--opt-mode=ignore"], ("--opt-mode=opt",))


def test_every_constant_of_the_shipped_encodings_is_guarded():
    text = "".join(file.read_text() for file in (ROOT / "encodings").glob("*.lp"))
    code = re.sub(r'%.*|"[^"]*"|#(defined|show)[^.]*\.|#\w+', "", text)
    bare = set(re.findall(r"\b[a-z]\w*\b(?!\()", code))
    assert bare - {"not", "in_pairs", "own_objective", "prices_differ", "refuted"} <= set(
        options._CONSTANTS
    )


def test_core_guided_search_misses_no_answer_when_assumptions_decide_the_first_priority():
    rules = Text(
        "two-priorities.lp",
        "{ a; b; c }. :- not b, not c. #minimize { 1@2 : not a; 1@1,a : a; 1@1,b : b; 1@1,c : c }.",
    )
    context = Context()
    context.encodings = {"design": rules}
    program = Program(context, "design", "", ["--opt-strategy=usc"])
    a = program.control.symbolic_atoms[clingo.Function("a")].literal
    answer, complete = program.solve(assumptions=[-a])
    assert (answer.cost, complete) == ((1, 1), True)
