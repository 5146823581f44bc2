"""The options of a design, as a user meets them."""

import json

import pytest

import grd_asp as grd
from grd_asp.model.text import Text
from tests.support import ROOT, write

BYPASS = ".A.B\n.#.#\n.#.#\n..@#"  # A has a way of its own, two steps longer
RELEASED = ROOT / "tests/compatibility/releases/1.0.0/encodings/design.lp"


@pytest.fixture
def bypass(tmp_path):
    return str(write(tmp_path / "bypass.grid", BYPASS))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no changes"),
        ("[change.a]", r"unknown key 'change'; each change is a table \[changes.NAME\]"),
        ("[changes.a]\nprice = 2", r":1: change 'a' does nothing"),
        ('[changes.a]\nremove = ["(move * *)"]', "unknown key 'remove'; did you mean 'removes'"),
        (
            '[changes.a]\nremoves = "(move * *)"\nsenses = "(move * *)"',
            "both 'removes' and 'senses'",
        ),
        ('\n[changes.a]\nremoves = ["(fly * *)"]', r":2: change 'a': no action matches"),
        ("[changes.a]\nremoves = [1]", "removes must be a list of strings"),
        ('[changes.a]\nremoves = "(move * *)"\nprice = 1.5', "its price must be a whole number"),
        ('[changes.a]\nremoves = "(move * *)"\nprice = -1', "its price must be a whole number"),
        ('[changes.a]\nremoves = "(move * *)"\nprice = 3000000000', "prices add up to more"),
        ("[changes.a]\n[changes.a]", ":2: not valid TOML"),
    ],
)
def test_a_wrong_change_file_is_refused_with_its_cause(text, message):
    with pytest.raises(grd.InputError, match=message):
        grd.reduce("airport", changes=Text("doors.toml", text))


@pytest.mark.parametrize(
    ("problem", "options", "message"),
    [
        ("keys", {"barriers": "cells"}, "only for a floor plan or a map"),
        ("office", {"barriers": "two-way", "changes": "office"}, "does not go with `changes`"),
        ("airport", {"slack": 1, "plans": []}, "`slack` does not go with `plans`"),
        ("airport", {"slack": "ten%"}, "`slack` must be a number or a percentage"),
        ("airport", {"budget": -1}, "`budget` must be a whole number"),
        ("terminal", {"blocks": "terminal", "method": "local", "target": 1}, "proves nothing"),
    ],
)
def test_a_combination_that_makes_no_sense_is_refused(problem, options, message):
    with pytest.raises(grd.InputError, match=message):
        grd.reduce(problem, **options)


@pytest.mark.parametrize("encoding", [RELEASED, "saturation"])
@pytest.mark.parametrize(
    "option", [{"barriers": "cells"}, {"budget": 1}, {"target": 1}, {"slack": 1}, {"explain": True}]
)
def test_an_encoding_that_does_not_read_an_option_is_refused_with_it(encoding, option):
    with pytest.raises(grd.InputError, match=f"does not support .*`{next(iter(option))}`"):
        grd.reduce("airport", encodings={"design": encoding}, **option)


def test_an_option_with_no_effect_draws_a_warning():
    one_way = grd.reduce("airport", barriers="two-way", removable="(move * c2_3)")
    assert "needs patterns for both directions" in one_way.warnings[0]
    idle = grd.reduce("terminal", blocks="terminal", barriers="cells")
    assert "set --max-removals to allow" in idle.warnings[0]


def test_a_percentage_is_an_exact_share_of_each_optimal_cost():
    steps = [grd.Action("(far)", add="(a)", cost=25), grd.Action("(near)", add="(b)", cost=20)]
    problem = grd.Problem([*steps, grd.Action("(idle)")], [], ["(a)", "(b)"])
    shares = "9.99%", "10%", ["12%", "15%"], ["11.9%", "15%"]
    assert [grd.wcd(problem, deviation=share).wcd for share in shares] == [1, 2, 3, 2]


def test_a_stored_design_carries_its_slack(cli, bypass, tmp_path):
    assert cli("reduce", bypass, "--slack", "49%", "--json").json["wcd"] == 3
    design = cli("reduce", bypass, "--slack", "50%", "--json").json
    assert (design["wcd"], design["costs_after"], design["slack"]) == (0, [6, 4], "50%")
    assert [goal["cost"] for goal in design["goals"]] == [4, 4]
    stored = write(tmp_path / "design.json", json.dumps(design))
    assert cli("wcd", bypass, "--design", stored, "--verify", "--json").json["wcd"] == 0
    write(stored, json.dumps(design | {"slack": 1}))
    assert "leaves goal A, (at c1_0), with no plan that costs 5 or less" in (
        cli("wcd", bypass, "--design", stored).err
    )


def test_a_missed_target_is_explained(cli, bypass):
    ran = cli("reduce", bypass, "--target", 2, "--explain", "--json")
    assert (ran.code, ran.json["status"], ran.json["lower_bound"]) == (1, "infeasible", 3)
    assert (ran.json["obstacle"]["goals"], ran.json["obstacle"]["cells"]) == ([0, 1], ["c2_0"])
    assert ran.json["obstacle"]["wcd"] == 3


def test_slack_and_deviation_together_on_the_airport():
    design = grd.reduce("airport", slack=1, deviation=2)
    assert (design.wcd_before, design.wcd, design.price) == (6, 0, 5)


def test_a_vast_slack_is_not_unfolded_where_one_change_is_enough():
    assert grd.reduce("airport", slack=1_000_000).status == "optimal"


def test_a_removal_that_rules_make_is_not_called_a_wall():
    design = grd.reduce(
        "airport", barriers="cells", extra=Text("r.lp", 'removed(("move","c2_4","c2_3")).')
    )
    assert str(design).startswith("wcd 4 → 0 by removing 1 action (optimal)\n  (move c2_4 c2_3)")


def test_the_active_observer_cannot_stand_in_a_wall_that_a_design_built():
    problem = grd.load("airport")
    design = grd.reduce(problem, barriers="cells")
    assert design.walls == ("c2_3",)
    with pytest.raises(grd.InputError, match="2,3 is a wall"):
        grd.active(design.apply(problem), observer_at=(2, 3), blockable=[(1, 1)])


def test_the_obstacle_of_the_office_is_its_lobby_and_not_its_witness():
    design = grd.reduce("office", target=6, explain=True)
    assert (design.obstacle.goals, len(design.obstacle.cells)) == ((0, 1, 2, 3, 4), 4)
    tight = grd.reduce("office", changes="office", budget=1, explain=True)
    assert (tight.wcd, tight.obstacle.binding) == (25, ("--budget",))


def test_an_infeasible_choice_of_blocks_is_explained():
    def shut(name, cell):
        return grd.Block(name, "hall", [f"(move * {cell})"])

    design = grd.reduce("terminal", blocks=[shut("a", "c0_0"), shut("c", "c6_0")], explain=True)
    assert (design.status, design.obstacle.goals) == ("infeasible", (0, 2))


def test_a_design_that_is_stopped_before_its_explanation_says_so(monkeypatch):
    def refuse(*_):
        raise MemoryError

    monkeypatch.setattr("grd_asp.design.explaining.has_design", refuse)
    design = grd.reduce("words", explain=True)
    assert (design.status, design.wcd_proven, design.obstacle) == ("limit", True, None)
    assert "the explanation did not finish" in design.warnings


def test_a_batch_tells_a_limit_on_sensors_from_none_where_changes_are_listed(cli):
    batch = "batch", "reduce", "office", "--changes", "office", "--output", "rows.csv"
    assert cli(*batch, "--budget", 2, "--explain").code == 0
    assert cli(*batch, "--budget", 2, "--explain").code == 0
    assert "(--max-sensors)" in cli(*batch, "--budget", 2, "--explain", "--max-sensors", 0).err


def test_facts_that_have_no_use_for_a_design_option_say_so(cli):
    assert (
        "--slack 2 is not used: it has an effect only with --for design"
        in cli("facts", "airport", "--slack", 2).err
    )


@pytest.mark.parametrize("method", ["auto", "asp", "pruned"])
def test_a_removable_pattern_without_moves_lets_nothing_be_removed(tmp_path, method):
    floor = write(tmp_path / "nook.grid", ".#A...B\n##.....\n....@..")
    design = grd.reduce(floor, removable="wall at c0_0", explain=True, method=method)
    assert (design.wcd, design.removed, design.obstacle.binding) == (2, (), ("--removable",))
    assert "leaves nothing to remove" in design.warnings[0]
