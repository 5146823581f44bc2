"""Decimal costs are exact, and every number that comes out is in the user's units."""

import json
import re
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import grd_asp as grd
from grd_asp.model.text import Text
from tests import strategies
from tests.support import answer, plain_clingo, walk, write

# Two ways to the fork at c, of 0.1 + 0.2 and of 0.3. Only y has another way, 0.25 dearer.
LINKS = ["s b 0.1", "b c 0.2", "s c 0.3", "c x 0.7", "c y 0.45", "s y 1", "x y 0.05"]
FORK = walk(LINKS, "xy")
COSTS = {
    "cost", "costs", "costs_after", "wcd", "wcd_before", "lower_bound", "upper_bound", "value",
    "value_before", "value_bound", "target", "slack", "deviation",
}  # fmt: skip
DIVISORS = st.sampled_from([10, 100, 100_000])
few = strategies.cases(0.25)


def divided(data, by, keys=COSTS, is_cost=False):
    """Options, or the JSON of a result."""
    if isinstance(data, dict):
        return {key: divided(value, by, keys, key in keys) for key, value in data.items()}
    if isinstance(data, list):
        return [divided(item, by, keys, is_cost) for item in data]
    if not is_cost or not isinstance(data, int | float):
        return data
    exact = Fraction(data).limit_denominator(1000) / by  # a mean may be a third
    return int(exact) if exact.denominator == 1 else float(exact)


def divided_problem(problem, by):
    """An action that never applies has the least cost, so that the unit is 1 / by."""
    actions = [*problem.actions, grd.Action("(idle)", "(nothing)")]
    cheaper = [replace(action, cost=Fraction(action.cost, by)) for action in actions]
    return grd.Problem(cheaper, problem.init, problem.goals)


def check_the_law(call, problem, by, keys=COSTS, **options):
    """To divide all that is given divides every cost that comes out, and changes nothing else."""
    whole = call(divided_problem(problem, 1), **options)
    small = call(divided_problem(problem, by), **divided(options, by, COSTS | {"up_to"}))
    assert whole.status != "mismatch"

    def in_words(found):
        return f"{found[1]}{Decimal(found[2]) / by:f}"

    expected = json.dumps(divided(whole.to_dict(), by, keys))
    expected = re.sub(r"(wcd below |wcd of |target of |reach is )([0-9]+)", in_words, expected)
    assert json.dumps(small.to_dict()) == expected
    assert not re.search("[0-9]e-", str(small))


@few
@given(strategies.problems(), DIVISORS, st.data())
def test_dividing_the_costs_divides_the_wcd(problem, by, data):
    free = not all(action.cost for action in problem.actions)
    method = data.draw(st.sampled_from(["auto", "bfs", *["asp"] * (not free)]))
    model = data.draw(strategies.models(problem))
    check_the_law(grd.wcd, problem, by, method=method, pairs=True, verify=True, **model)


@strategies.cases(0.5)
@given(strategies.problems(strategies.POSITIVE_COSTS, False), DIVISORS, st.data())
def test_dividing_the_costs_divides_those_of_a_design(problem, by, data):
    random = data.draw(strategies.randoms)
    options = data.draw(strategies.agents(problem)) | {
        "method": random.choice(["auto", "asp", "pruned", "exhaustive"]),
        "slack": random.choice([None, 1, "50%"]),
        "max_removals": random.choice([1, 2]),
    }
    options |= random.choice(
        [
            {"explain": True, "target": random.choice([None, 0, 1, 2])},
            {"objective": random.choice(["mean-wcd", "plan-wcd", "privacy", "plan-privacy"])},
        ]
    )
    check_the_law(grd.reduce, problem, by, verify=True, **options)


@few
@given(strategies.problems(strategies.POSITIVE_COSTS), DIVISORS, st.data())
def test_dividing_the_costs_divides_the_points_of_a_sweep(problem, by, data):
    check_the_law(grd.sweep_deviation, problem, by, COSTS | {"budget"}, up_to=2)
    check_the_law(grd.sweep_slack, problem, by, COSTS | {"budget"}, up_to=1, target=0)
    check_the_law(grd.sweep_changes, problem, by, **data.draw(strategies.agents(problem)))


@few
@given(strategies.problems(st.just(strategies.UNIT), False), DIVISORS, st.data())
def test_dividing_the_costs_changes_no_candidate_and_no_policy(problem, by, data):
    seen = [action.name for action in problem.actions if action.applies(problem.init)][:1]
    agent = data.draw(strategies.agents(problem))
    check_the_law(grd.recognize, problem, by, observations=seen, verify=True, **agent)
    if any(goal.reachable for goal in grd.wcd(problem).goals):
        check_the_law(grd.active, problem, by, {"cost"})


@pytest.mark.planner
def test_the_compilation_takes_decimal_costs():
    assert answer(FORK, method="latest-split") == (0.3, [1, 0.75])
    with pytest.raises(grd.InputError, match=r"unit costs, but .* costs 0\.[04]5"):
        grd.wcd(FORK, method="timed-latest-split")
    with pytest.raises(grd.InputError, match=r"because \(go s y\) costs 1\.41421; round"):
        grd.wcd(walk(["s x 1", "s y 1.41421"], "xy"), method="latest-split")


def test_a_tenth_and_two_tenths_are_three_tenths():
    result = grd.wcd(FORK.without("(go x y)"))
    assert json.dumps([result.wcd, result.goals[0].cost]) == "[0.3, 1]"
    for observed in ("(go s b)", "(go s c)"):
        assert grd.recognize(FORK, [observed]).candidates == (0, 1)
    assert grd.Recognizer(FORK).result().goals[1].cost == 0.75


@pytest.mark.parametrize("kind", [float, Decimal, Fraction])
def test_a_margin_may_have_more_digits_than_the_costs_and_is_recorded_as_given(kind):
    assert grd.Action("(a)", cost=kind("0.1")).cost == 0.1
    assert type(grd.Action("(a)", cost=kind("2.0")).cost) is int
    assert [grd.wcd(FORK, deviation=kind(d)).wcd for d in ("0.2999", "0.3")] == [0.3, 1]
    margins = {"deviation": kind("0.001"), "slack": kind("0.255"), "target": kind("0.299")}
    design = grd.reduce(FORK, **margins)
    assert (design.wcd, design.costs_after) == (0, (1, 1))
    assert (design.slack, design.target) == (0.255, 0.299)
    assert design.made_for == {"deviation": [0.001, 0.001]}
    assert "0.75 → 1" in str(design)
    assert answer(design.apply(FORK)) == (0, [1, 1])
    assert grd.reduce(FORK, **margins | {"slack": kind("0.249")}).status == "infeasible"


def test_digits_beyond_a_float_are_not_rounded_up():
    assert grd.wcd(FORK, deviation=Decimal("0.2" + "9" * 30)).wcd == 0.3
    assert grd.wcd("airport", deviation=1.999).wcd == grd.wcd("airport", deviation=1).wcd


@pytest.mark.parametrize(
    ("cost", "message"),
    [
        (0.1 + 0.2, r"of \(a\), 0.30000000000000004, has too many digits .* say to 0.3$"),
        (Fraction(1, 3), "1/3, has too many digits .* say to 0.33333$"),
        (123456.789012, "say to 123456.8$"),
        (Decimal("1e-999999999"), "too many digits"),
        (Decimal("1e999999999"), "too large"),
        *((odd, "must be a number, 0 or more") for odd in (-0.5, float("inf"), True, "1")),
    ],
)
def test_a_cost_that_the_solver_cannot_hold_is_refused_by_name(cost, message):
    with pytest.raises(grd.InputError, match=message):
        grd.Action("(a)", cost=cost)


def test_costs_that_do_not_fit_together_are_both_named():
    message = r"\(go s x\) costs 30000, .* 21,474.83647.* \(go s y\) costs 0.00001; round"
    with pytest.raises(grd.InputError, match=message):
        grd.wcd(walk(["s x 30000", "s y 0.00001"], "xy"))


def test_a_sweep_steps_by_what_the_costs_have_in_common_unless_that_is_too_fine():
    def budgets(problem, *given, **options):
        sweep = grd.sweep_deviation(problem, *given, **options)
        return [point.budget for point in sweep.points], len(sweep.warnings)

    assert budgets(walk(["s x 1.5", "s y 1"], "xy"), 1.2) == ([0, 0.5, 1, 1.2], 0)
    fine = walk(["s x 1.41421", "s y 1"], "xy")
    assert budgets(fine) == ([0, 0.5, 1, 1.5, 2, 2.5, 3, 3.5, 4], 1)
    assert budgets(fine, 0.3, step=0.1) == ([0, 0.1, 0.2, 0.3], 0)
    with pytest.raises(grd.InputError, match="above 0"):
        budgets(fine, step=0)


@pytest.fixture
def fork(tmp_path):
    rows = (link.split() for link in LINKS)
    facts = "".join(
        f"action({go}). cost({go},{Decimal(cost) * 100:.0f}). pre({go},at({a})). "
        f"add({go},at({b})). delete({go},at({a})).\n"
        for a, b, cost in rows
        for go in [f"go({a},{b})"]
    )
    rest = "cost_scale(100). init(at(s)). goal(0,at(x)). goal(1,at(y)).\n"
    return write(tmp_path / "fork.lp", facts + rest)


def test_facts_are_whole_and_are_read_back_as_the_users_numbers(cli, fork, tmp_path):
    again = write(tmp_path / "again.lp", cli("facts", fork).out)
    assert "cost_scale(100)." in again.read_text()
    assert set(grd.load(again).actions) == set(FORK.actions)
    answers, messages = plain_clingo("wcd", cli("facts", fork, "--for", "wcd").out)
    assert ("wcd(30)" in answers[-1], messages) == (True, [])
    assert "cost_scale" not in cli("facts", "airport").out


@pytest.mark.parametrize(
    ("facts", "message"),
    [("cost(a,0.25).", "mine.lp:2: clingo has no decimals"), ("cost_scale(3).", "power of ten")],
)
def test_a_fact_file_is_told_how_to_give_decimals(facts, message):
    with pytest.raises(grd.InputError, match=message):
        grd.load(Text("mine.lp", f"action(a). add(a,f). goal(0,f).\n{facts}"))


def test_a_stored_design_and_its_pictures_are_in_the_users_numbers(cli, fork, tmp_path):
    design = cli("reduce", fork, "--slack", "0.25", "--deviation", "0.005", "--json")
    stored = write(tmp_path / "design.json", design.out)
    assert "cost 1 " in cli("wcd", fork, "--design", stored).out
    assert cli("draw", fork, "--design", stored, "--output", "plans.dot").err.count("warning") == 0
    text = (tmp_path / "plans.dot").read_text()
    for said in ("wcd 0.3 → 0", "deviation 0.005", "up to 0.25", "0.75 → 1", 'label="0.1"'):
        assert said in text
    write(stored, json.dumps(design.json | {"slack": 0.2}))
    assert "costs 0.95 or less" in cli("wcd", fork, "--design", stored).err


def test_a_batch_keeps_small_means(cli, fork):
    write(fork, fork.read_text().replace("cost_scale(100)", "cost_scale(1000000)"))
    ran = cli("batch", "wcd", fork, "--deviation", "0.00001", "--output", "rows.csv", "--jobs", 1)
    assert "0.00003 (n=1)" in ran.out


def test_rules_that_read_a_cost_are_told_its_unit():
    def warnings(problem=FORK, **options):
        return grd.reduce(problem, **options).warnings

    (warning,) = warnings(extra=":- wcd(W), W > 50.")
    assert "<extra>:1: this problem has decimal costs, so rules see a cost of 1 as 100" in warning
    assert warnings(extra=":- node(G, N, _), not edge(G, N, _, _), not end(G, N).") == ()
    assert warnings(encodings={name: name for name in ("plans", "wcd", "design")}) == ()
    own = grd.reduce(FORK, objective=Text("mine.lp", "#minimize { W : wcd(W) }."))
    assert (own.wcd, own.value) == (0.3, 30)
    assert "value is reported in those units" in own.warnings[0]


def test_rules_that_use_the_scale_mean_the_same_for_any_problem():
    rule = ":- wcd(W), cost_scale(S), W < 1 * S."
    assert (grd.reduce("airport", extra=rule).wcd, grd.reduce(FORK, extra=rule).wcd) == (1, None)
    assert grd.reduce(FORK, extra=rule, deviation=0.3).warnings == ()


def test_an_objective_in_units_is_the_same_as_a_shipped_one(cli, fork, tmp_path):
    mine = write(tmp_path / "mine.lp", "#minimize { W : wcd(W) }.")
    options = "--objective", mine, "--same-as", "wcd", "--output", "rows.jsonl", "--jobs", 1
    assert cli("batch", "compare", fork, *options).code == 0


@few
@given(strategies.problems(st.just((0.1, 0.2, 0.3, 1, 1.41421, 5000))), strategies.randoms)
def test_the_reference_agrees_on_uneven_decimals(problem, random):
    margins = {name: random.choice([0, 0.15, "30%"]) for name in ("deviation", "slack")}
    if any(goal.cost and goal.cost > 5 for goal in grd.wcd(problem).goals):
        margins = {}  # a share of it would pay for thousands of cheap steps
    aim = random.choice([{"explain": True}, {"objective": "mean-wcd"}])
    design = grd.reduce(problem, max_removals=2, verify=True, **margins, **aim)
    assert design.verification.differences == ()
