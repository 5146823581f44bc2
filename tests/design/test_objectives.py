"""Every objective, against plain enumeration and the reference."""

import json

import clingo
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import grd_asp as grd
from grd_asp.asp.user_rules.syntax import derived, statements
from grd_asp.design.encoded import CORE_GUIDED, EncodedJob
from grd_asp.design.facts import DesignFacts
from grd_asp.formats.shipped import encoding_text
from grd_asp.model.problem import names_tell_costs
from grd_asp.model.text import Text
from tests import strategies
from tests.design.enumeration import every_design
from tests.design.jobs import job_of, judge_of
from tests.design.offers import jobs
from tests.support import BARRIER, BENCHMARKS, ROOT, edited, write

OTHERS = ("mean-wcd", "plan-wcd", "privacy", "plan-privacy")
each_objective = pytest.mark.parametrize("objective", OTHERS)
FEWER = strategies.cases(0.25)


@st.composite
def jobs_for(draw, objective, **shares):
    problem, options = draw(jobs(**shares))
    options = {key: value for key, value in options.items() if key != "target"}
    if objective == "mean-wcd":
        weights = st.lists(
            st.sampled_from([0.1, 1, 2.5]), min_size=len(problem.goals), max_size=len(problem.goals)
        )
        options["priors"] = draw(st.none() | weights)
    else:
        assume(names_tell_costs(problem))
        options = {key: value for key, value in options.items() if key not in ("hidden", "tokens")}
    return problem, options | {"objective": objective}


@each_objective
@FEWER
@given(data=st.data())
def test_every_method_finds_the_best_of_all_designs(objective, data):
    problem, options = data.draw(jobs_for(objective, costs=strategies.POSITIVE_COSTS))
    assume(options.get("deviation") != "50%" or not options.get("slack"))
    sign = -1 if objective.endswith("privacy") else 1
    tried = [
        (sign * t.value, t.block_cost, t.price, t.count) for t in every_design(problem, options)
    ]
    for method in ("auto", data.draw(st.sampled_from(["asp", "pruned"]))):
        design = grd.reduce(problem, method=method, **options)
        assert design.status == ("optimal" if tried else "infeasible")
        if tried:
            assert sign * design.value == float(min(tried)[0])
            assert (design.block_cost or 0, design.price, len(design.changes)) == min(tried)[1:]
            assert (design.value_proven, design.value_bound) == (True, design.value)


@each_objective
@FEWER
@given(data=st.data())
def test_the_reference_agrees_and_replays_the_witnesses_with_free_actions_too(objective, data):
    problem, options = data.draw(jobs_for(objective))
    assert grd.reduce(problem, verify=True, **options).verification.differences == ()


@each_objective
@FEWER
@given(data=st.data())
def test_a_pruned_design_is_no_worse_and_needs_every_change(objective, data):
    problem, options = data.draw(jobs_for(objective, blocks=0))
    job = job_of(problem, **options | {"max_removals": None, "budget": None})
    judge, changes = judge_of(job), job.unchanged.changes
    offered = sorted(job.allowance.removing(strategies.names_of(problem)))
    for change in strategies.some(data.draw(strategies.randoms), offered, 0.5):
        changes = changes.plus([change]) if judge.is_valid(changes.plus([change])) else changes
    pruned = job.pruned(changes)
    assert pruned.score == judge.valued(pruned.changes).score <= judge.valued(changes).score
    assert all(
        judge.valued(pruned.changes.less([c])).score > pruned.score for c in pruned.changes.made
    )


@each_objective
def test_no_bound_on_the_way_to_the_proof_passes_the_optimum(objective):
    encoded = EncodedJob(job_of(grd.load("terminal"), objective=objective))
    program, bounds = encoded.program(CORE_GUIDED), []
    best = program.solve(on_bound=bounds.append).last
    assert bounds and all(tuple(bound) <= best.cost for bound in bounds)


def test_an_objective_that_reads_goals_but_not_their_alternatives_is_refused():
    rules = Text("o.lp", "#minimize { 1, F : goal(_, F) }.")
    with pytest.raises(grd.InputError, match=r"o\.lp"):
        grd.reduce(grd.load(Text("two.grid", "A.B\n.@A")), objective=rules)


@each_objective
def test_a_copy_of_a_shipped_objective_serves_as_ones_own(objective):
    shipped = grd.reduce("words", objective=objective)
    text = (ROOT / f"encodings/{objective}.lp").read_text()
    own = grd.reduce("words", objective=Text("mine.lp", text))
    times = len(own.goals) if objective == "mean-wcd" else 1
    assert (own.objective, own.value_proven, own.price) == ("mine.lp", True, shipped.price)
    assert (own.value_before, own.value) == pytest.approx(
        (shipped.value_before * times, shipped.value * times)
    )


def test_a_repeated_goal_counts_once_in_the_mean_with_the_sum_of_its_priors():
    problem = grd.load("words").select(0, 1, 2, 0)
    assert grd.reduce(problem, objective="mean-wcd").value_before == 8 / 3
    assert grd.reduce(problem, objective="mean-wcd", priors=[1, 0, 2, 1]).value_before == 2


def test_an_own_objective_comes_before_the_price_whatever_its_priority():
    rules = Text("few.lp", "#minimize { 1, N : alike(0, N, 1, M), alive(0, N), alive(1, M) }.")
    design = grd.reduce("airport", objective=rules, verify=True)
    assert (design.status, design.value_before, design.value, design.price) == ("optimal", 5, 1, 1)
    assert (design.priorities, design.optimization) == ((100, 1), (1, 1))
    assert str(design).startswith("few.lp 5 → 1 by removing 1 action (optimal)")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"objective": "privcy"}, "neither a file nor one of .* did you mean 'privacy'"),
        ({"objective": "privacy", "hidden": ["(move * *)"]}, 'privacy" does not support hidden'),
        ({"objective": "privacy", "target": 1}, "`target` is a wcd"),
        ({"objective": "mean-wcd", "explain": True}, "`explain` is for the wcd"),
        ({"priors": [1, 2]}, "`priors` has no effect on the objective wcd"),
        ({"objective": "mean-wcd", "priors": [0, 0]}, "no reachable goal has a prior above 0"),
        ({"objective": Text("o.lp", ":- removed(_).")}, "o.lp: an objective needs a #minimize"),
        ({"objective": Text("o.lp", "#minimize { 1@2147483600 }.")}, "from 0 to 1,000,000"),
        ({"objective": Text("o.lp", "\n#minimize { X }.")}, "o.lp:2: unsafe"),
        ({"objective": Text("o.lp", "\n#minimize {")}, "o.lp:2: syntax error"),
        (
            {"objective": "privacy", "encodings": {"design": "saturation"}},
            "not support `objective`",
        ),
    ],
)
def test_what_makes_no_sense_is_refused(options, message):
    with pytest.raises(grd.InputError, match=message):
        grd.reduce("airport", **options)


def test_what_rules_show_is_in_the_result_with_whose_measure_it_is():
    rules = "n(N) :- N = #count { A : closed(A), edge(_, 0, A, _) }. #show n/1. :~ closed(_). [1@4]"
    design = grd.reduce("airport", extra=Text("calm.lp", rules))
    assert (design.shown, design.optimization, design.priorities) == (
        ("n(0)",),
        (0, 4, 0),
        (4, 3, 1),
    )
    assert "(optimal by the measure of calm.lp)" in str(design)
    assert "n(0)" in str(design)


@pytest.mark.parametrize("term", ["wcd(7)", 'removed(("move","c2_3","c2_2"))', 'chosen("x")', "3"])
def test_a_shown_term_is_no_part_of_the_design(term):
    design = grd.reduce("airport", extra=Text("r.lp", f"#show {term}."))
    assert (design.status, design.wcd, design.removed, design.shown) == (
        "optimal",
        0,
        (BARRIER,),
        (term,),
    )


def test_an_encoding_that_shows_two_wcds_is_an_error(tmp_path):
    twice = edited(tmp_path, "design", "#show wcd/1.", "#show wcd/1. #show wcd(7).")
    with pytest.raises(grd.InputError, match="must show one wcd/1, not 2"):
        grd.reduce("airport", encodings={"design": twice})


@each_objective
def test_a_shipped_objective_derives_nothing_that_a_user_would_call_so(objective):
    trees = (each.tree for each in statements([encoding_text(objective)]))
    names = {atom.name for tree in trees for atom in derived(tree)}
    assert {name for name in names if name[0] != "_"} <= {"own_objective", "unsupported"}


def test_rules_that_share_a_priority_with_an_own_objective_leave_its_value_unproven():
    own, extra = (
        Text("o.lp", "#minimize { W : wcd(W) }."),
        Text("x.lp", ":~ removed(A). [5@100, A]"),
    )
    design = grd.reduce("airport", objective=own, extra=extra)
    assert (design.status, design.value_proven) == ("optimal", False)


def test_a_sweep_goes_on_while_a_lower_priority_gains():
    own = Text("o.lp", "#minimize { 0@1 : wcd(_) }. #minimize { W@0 : wcd(W) }.")
    assert [point.wcd for point in grd.sweep_changes("airport", objective=own).points] == [4, 0]


@pytest.mark.parametrize(("entry", "warnings"), [("c2_4", 1), ('"c9_9"', 1), ('"c2_4"', 0)])
def test_a_table_of_cells_is_checked(entry, warnings):
    rules = Text("r.lp", f'bad({entry}). :- removed(("move", X, _)), bad(X).')
    found = grd.reduce("airport", extra=rules).warnings
    assert [f'("move",{entry},_) matches no action' in text for text in found] == [True] * warnings


def test_a_batch_does_a_row_again_when_an_included_file_has_changed(cli, tmp_path):
    outer = write(tmp_path / "outer.lp", '#include "inner.lp".')
    for aim, value in (("minimize", 0), ("maximize", 4)):
        write(tmp_path / "inner.lp", f"#{aim} {{ W : wcd(W) }}.")
        cli("batch", "reduce", "airport", "--objective", outer, "--output", tmp_path / "r.jsonl")
        assert json.loads((tmp_path / "r.jsonl").read_text())["value"] == value


def test_rules_get_every_predicate_of_the_task_that_they_name():
    job = job_of(grd.load(Text("two.grid", "A.B\n.@A")))
    task = str(DesignFacts(job.setting, job.graphs, job.allowance, whole=True).task())
    for name, arity in {(fact.name, len(fact.arguments)) for fact in facts_in(task)}:
        assert grd.reduce(job.setting.problem, extra=f"#show {name}/{arity}.").shown


def facts_in(text):
    return (clingo.parse_term(line[:-1]) for line in text.splitlines() if line.endswith(")."))


def test_a_sweep_gives_the_value_beside_the_wcd():
    sweep = grd.sweep_changes("words", objective="mean-wcd")
    best = [grd.reduce("words", objective="mean-wcd", max_removals=p.budget) for p in sweep.points]
    assert [point.value for point in sweep.points] == [design.value for design in best]
    assert best[-1].value == grd.reduce("words", objective="mean-wcd").value < best[0].value
    deviating = grd.sweep_deviation("airport", 2, objective="plan-wcd")
    assert [(point.wcd, point.value) for point in deviating.points] == [(4, 4), (4, 4), (6, 6)]
    assert grd.sweep_slack("airport", 0, objective="privacy").points[0].value == 4


@pytest.mark.skipif(not BENCHMARKS.is_dir(), reason="the public benchmarks are not here")
def test_the_published_values():
    for name, objectives in json.loads((BENCHMARKS / "objectives.json").read_text()).items():
        problem = grd.load(BENCHMARKS / name)
        for objective, known in objectives.items():
            design = grd.reduce(problem, objective=objective).to_dict()
            assert {key: design[key] for key in known} == known
