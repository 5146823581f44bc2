import shlex
import tempfile
from pathlib import Path

import clingo
import pytest
from hypothesis import given
from hypothesis import strategies as st

import grd_asp as grd
from grd_asp.asp.solver import Answer
from grd_asp.asp.task_writer import task_facts
from grd_asp.asp.vocabulary import graphs
from tests import strategies
from tests.support import BARRIER, answer, edited, plain_clingo, write

REMOVAL = 'removed(("move","c2_4","c2_3"))'


def test_design_lp_under_plain_clingo_ends_with_wcd_0_and_the_one_removal(cli):
    facts = cli("facts", "airport", "--for", "design").out
    for encoding in ("design", "saturation"):
        answers, messages = plain_clingo(encoding, facts)
        assert (answers[-1], messages) == ({"wcd(0)", REMOVAL}, [])


def test_plans_lp_has_an_answer_set_for_each_legal_plan(cli):
    answers, messages = plain_clingo("plans", cli("facts", "airport", "--for", "plans").out, "0")
    assert (len(answers), messages) == (15, [])  # two steps left among six


@pytest.mark.parametrize("instance", ["airport", "commute", "words"])
@pytest.mark.parametrize("model", [{}, {"deviation": 2}])
def test_each_encoding_runs_on_its_facts_with_no_warning(cli, instance, model):
    options = [word for key, value in model.items() for word in (f"--{key}", value)]
    runs = {
        e: plain_clingo(e, cli("facts", instance, "--for", e, *options).out)
        for e in ("plans", "wcd", "design")
    }
    assert all(answers and not messages for answers, messages in runs.values())
    assert f"wcd({grd.wcd(grd.load(instance, select=[0, 1]), **model).wcd})" in runs["wcd"][0][-1]
    assert f"wcd({grd.reduce(instance, **model).wcd})" in runs["design"][0][-1]


def test_the_facts_and_answers_of_wcd_lp_are_those_of_the_vocabulary(cli, tmp_path):
    tokens = write(tmp_path / "tokens", "(move AT_x c2_4 c2_3)\n(move AT_nil c2_4 c2_3)")
    facts = cli("facts", "airport", "--for", "wcd", "--tokens", tokens).out
    atoms = [line[:-1] for line in facts.splitlines() if line.endswith(".")]
    atoms += plain_clingo("wcd", facts)[0][-1]
    everything = Answer(list(map(clingo.parse_term, atoms)), (), ())
    kinds = (
        graphs.Rivals,
        graphs.Node,
        graphs.Edge,
        graphs.Level,
        graphs.Emits,
        graphs.Silent,
        graphs.Wcd,
        graphs.Step,
    )
    read = [everything.read(kind) for kind in kinds]
    assert all(read)
    assert sum(map(len, read)) == len(atoms)
    assert graphs.Emits(BARRIER, "at_x") in read[4]


@given(strategies.problems())
def test_printed_task_facts_are_the_same_problem(problem):
    with tempfile.TemporaryDirectory() as folder:
        facts = task_facts(problem.actions, problem.init, dict(enumerate(problem.goals)))
        again = grd.load(write(Path(folder) / "task.lp", str(facts)))
    assert (set(again.actions), again.init, again.goals) == (
        set(problem.actions),
        problem.init,
        problem.goals,
    )


def test_task_facts_may_be_typed_with_rules_and_plain_terms(tmp_path):
    text = """%* A line of cells. #include is only mentioned here. *%
        cell(1..4).  init(at(1)).
        action(step(X)) :- cell(X), cell(X + 1).
        pre(step(X), at(X)) :- action(step(X)).  delete(A, F) :- pre(A, F).
        add(step(X), at(X + 1)) :- action(step(X)).
        goal(0, at(3)).  goal(1, ("at", "4")).  cost(step(1), 5)."""
    assert answer(write(tmp_path / "line.lp", text)) == (6, [6, 7])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('\n#include "other.lp".', "lp:2: #include is not allowed"),
        ("init(a). #script (python)\nprint(1)\n#end.", "lp:1: #script is not allowed"),
        ('%* " *% #include "other.lp". % "', "#include is not allowed"),
        ("action(a).\nprecondition(a, f).", "lp:2: unknown predicate precondition/2"),
        ("action(go). add(og, f). goal(0, f).", "unknown action og"),
        (
            "action(go). add(go, there).\ngoal(0, thera).",
            r"lp:2: unknown fluent \(thera\).*\(there\)",
        ),
        ("{ init(a) }. goal(0, a).", "not a plain fact"),
        ("action(a). cost(a, -1).", "one cost"),
        ("action(a). cost(a, 1). cost(a, 99999999999).", "unexpected '99999999999'"),
        ("init(a).\ninit(b) init(c).", "lp:2: syntax error"),
        ("init(a).", "no goals"),
    ],
)
def test_a_problem_file_is_data_and_its_faults_are_named(tmp_path, text, message):
    with pytest.raises(grd.InputError, match=message):
        grd.load(write(tmp_path / "task.lp", text))


def test_with_the_barrier_forbidden_two_others_give_wcd_0(tmp_path):
    design = grd.reduce("airport", extra=write(tmp_path / "rule.lp", f":- {REMOVAL}."), verify=True)
    assert (design.status, design.wcd, len(design.removed), design.wcd_proven) == (
        "optimal",
        0,
        2,
        True,
    )
    assert BARRIER not in design.removed


def test_no_shortcut_bypasses_extra_rules(tmp_path):
    forced = write(tmp_path / "rule.lp", ':- not removed(("move","c0_0","c0_1")).')
    clear = grd.load("airport", without=BARRIER)
    assert grd.reduce(clear, extra=forced).removed == ("(move c0_0 c0_1)",)
    assert grd.reduce("airport", extra=forced, max_removals=0).status == "infeasible"
    with pytest.raises(grd.InputError, match="`extra` does not apply"):
        grd.reduce("airport", extra=forced, method="pruned")


@pytest.mark.parametrize(
    ("priority", "wcd", "proven"), [(9, 4, False), (3, 4, False), (2, 0, True)]
)
def test_a_rule_that_rivals_the_wcd_leaves_it_unproven(tmp_path, priority, wcd, proven):
    design = grd.reduce(
        "airport", extra=write(tmp_path / "rule.lp", f":~ removed(A). [10@{priority}, A]")
    )
    assert (design.status, design.wcd, design.wcd_proven) == ("optimal", wcd, proven)
    assert "No allowed design" not in str(design)


def test_extra_rules_cannot_remove_a_protected_action(tmp_path):
    rule = write(tmp_path / "rule.lp", f"{REMOVAL}.")
    assert grd.reduce("airport", extra=rule, protect=BARRIER).status == "infeasible"


def test_no_shortcut_bypasses_a_users_encodings(tmp_path):
    constant = write(tmp_path / "seven.lp", "wcd(7). #show wcd/1.")
    assert grd.wcd("airport", encodings={"wcd": constant}).wcd == 7
    assert grd.wcd("airport", encodings={"wcd": constant}, verify=True).status == "mismatch"
    assert grd.reduce(grd.load("airport", without=BARRIER), encodings={"design": constant}).wcd == 7
    rule = ':- occurs(("move","c2_2","c2_1"), _).\n#show occurs/2.'
    assert (
        grd.wcd(
            "airport", encodings={"plans": edited(tmp_path, "plans", "#show occurs/2.", rule)}
        ).wcd
        == 2
    )


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        ("a :- b c.", "rule.lp:3: syntax error"),
        ("a(X) :- not b(X).", "rule.lp:3: unsafe variables"),
        ("a :- b", "rule.lp:3: "),
        (":- removed(\u201cmove\u201d).", "rule.lp:3: unexpected"),
    ],
)
def test_an_error_in_a_users_rules_has_its_file_and_line(tmp_path, rule, message):
    with pytest.raises(grd.InputError, match=message):
        grd.reduce("airport", extra=write(tmp_path / "rule.lp", f"% one\n% two\n{rule}"))


def test_a_misspelt_predicate_in_a_users_rule_draws_clingos_warning(tmp_path):
    design = grd.reduce("airport", extra=write(tmp_path / "rule.lp", ":- remove(A)."))
    assert "rule.lp:1: atom does not occur in any rule head: remove(A)" in design.warnings[0]


def test_stats_and_clingo_options(cli):
    stats = cli(
        "reduce", "airport", "--stats", "--clingo", "--opt-strategy=bb -t 2", "--json"
    ).json["stats"]
    assert {"load", "plans", "wcd", "design"} <= stats["seconds"].keys()
    assert stats["ground_rules"] > 0
    assert {"choices", "conflicts"} <= stats.keys()


def test_encodings_are_copied_out_but_never_over_edits(cli, tmp_path):
    assert cli("encodings", "--copy", "mine").code == 0
    assert grd.wcd("airport", encodings={"wcd": tmp_path / "mine" / "wcd.lp"}).wcd == 4
    write(tmp_path / "mine" / "wcd.lp", "% edited")
    assert cli("encodings", "--copy", "mine").code == 2
    assert (tmp_path / "mine" / "wcd.lp").read_text() == "% edited"


@strategies.cases(0.5)
@given(strategies.problems(st.just(strategies.UNIT)), st.sampled_from([None, 1]))
def test_saturation_agrees_with_the_reference(problem, most):
    design = grd.reduce(problem, encodings={"design": "saturation"}, max_removals=most, verify=True)
    assert design.verification.differences == ()


def test_saturation_refuses_what_it_is_not_for():
    with pytest.raises(grd.InputError, match="does not support a deviation"):
        grd.reduce("airport", encodings={"design": "saturation"}, deviation=1)


@pytest.mark.parametrize("name", ["plans", "wcd", "design"])
def test_the_tester_passes_a_sound_encoding(cli, name):
    ran = cli("check", "--encoding", f"{name}={name}", "--trials", 40, "--json")
    assert (ran.code, ran.json["passed"] + ran.json["skipped"]) == (0, 40)


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("wcd", "spent(Cost)  :- visited((_, M)), rivals(_, H), node(H, M, Cost).", ""),
        ("wcd", "edge(H, M, Action, M2).\nmove", "edge(H, M, _, M2).\nmove"),
        ("design", ":- node(G, 0, _), not kept(G, 0).", ""),
        (
            "design",
            "alive(G, N2), not closed(Action).",
            "alive(G, N2). alive(G, N) :- node(G, N, _).",
        ),
        (
            "plans",
            ":- occurs(Action, Step), pre(Action, Fluent),     not holds(Fluent, Step - 1).",
            ":- occurs(_, 3).",
        ),
    ],
)
def test_the_tester_catches_a_planted_fault_and_writes_a_small_problem(
    cli, tmp_path, name, old, new
):
    ran = cli("check", "--encoding", f"{name}={edited(tmp_path, name, old, new)}", "--json")
    assert (ran.code, ran.json["status"]) == (1, "mismatch")
    assert len(grd.load(tmp_path / "counterexample" / "problem.lp").actions) <= 6
    assert cli(*shlex.split(ran.json["command"])[1:]).code in ((1, 2) if name == "plans" else (1,))


def test_an_action_written_as_a_plain_term_in_a_rule_draws_a_warning(tmp_path):
    design = grd.reduce(
        "airport", extra=write(tmp_path / "rule.lp", ":- removed(move(c2_4, c2_3)).")
    )
    assert "actions are tuples of strings" in design.warnings[0]


@pytest.mark.parametrize(
    "shown", ["#show holds/2.", "#show.", "#show occurs(A, 1) : occurs(A, 1). #show."]
)
def test_a_plans_encoding_that_hides_steps_makes_no_goal_unreachable(tmp_path, shown):
    with pytest.raises(grd.InputError, match="must show every step"):
        grd.wcd("airport", encodings={"plans": edited(tmp_path, "plans", "#show occurs/2.", shown)})


@pytest.mark.parametrize("name", ["plans", "wcd", "design"])
def test_actions_lp_is_refused_in_the_place_of_another_encoding(cli, name):
    ran = cli("reduce" if name == "design" else "wcd", "airport", "--encoding", f"{name}=actions")
    assert ran.code == 2
    assert "actions.lp: " in ran.err


def test_answer_sets_that_are_not_plans_draw_a_warning(tmp_path):
    rule = ":- occurs(Action, Step), pre_not(Action, Fluent),     holds(Fluent, Step - 1)."
    actions = [grd.Action("(a)", add="(p)"), grd.Action("(b)", add="(q)", pre_not="(p)")]
    problem = grd.Problem(actions, [], [["(p)", "(q)"], ["(q)"]])
    result = grd.wcd(problem, encodings={"plans": edited(tmp_path, "plans", rule, "")})
    assert result.wcd == 1
    assert any("not plans for goal 0 are left out, such as (a) (b)" in w for w in result.warnings)
    assert not grd.wcd(problem, encodings={"plans": "plans"}).warnings


def test_actions_lp_says_under_plain_clingo_that_a_task_is_not_for_it():
    facts = "action(a; b). cost(a, 1). cost(b, 2). add(a, p). goal(0, p). spare(1)."
    assert plain_clingo("actions", facts, "0")[0] == [{"used(a)", 'unsupported("unequal costs")'}]
