"""The goals of a floor plan are shown by their letters, and a letter does for a goal."""

import json

import pytest

import grd_asp as grd
from tests.support import write

PLAN = "C.#.F\n.....\nK.@..\n"


@pytest.fixture
def plan(tmp_path):
    return write(tmp_path / "plan.grid", PLAN)


def letters(result):
    return [goal.letter for goal in result.goals]


def test_a_measurement_names_its_goals_pairs_and_witness_by_letter(plan):
    text = str(grd.wcd(plan, pairs=True))
    for words in ("goal F  cost 4", "goals C and K  wcd 2", "Goals C and K share", "for goal K:"):
        assert words in text
    assert "Towards goal C:" in str(grd.wcd(plan, hidden="(move c2_2 *)"))


def test_the_json_keeps_numbers_and_text_and_adds_the_letter(cli, plan):
    result = json.loads(cli("wcd", plan, "--json").out)
    assert result["goals"][1] == {"goal": "(at c4_0)", "cost": 4, "reachable": True, "letter": "F"}
    assert sorted(result["witness"]["goals"]) == [0, 2]
    assert "letter" not in grd.wcd("keys").to_dict()["goals"][0]


def test_letters_outlast_a_selection_and_a_limit(plan):
    problem = grd.load(plan, select="k,C")
    assert letters(grd.wcd(problem)) == letters(grd.wcd(problem, time_limit=1e-6)) == ["K", "C"]


def test_a_goal_may_be_given_by_its_letter_and_keeps_it_however_it_is_given(cli, plan, tmp_path):
    goals = write(tmp_path / "goals.txt", "k\n4,0\n")
    result = cli("wcd", plan, "--goals", goals, "--goal", "C", "--goal", "4,2").out
    assert [line.split()[1] for line in result.splitlines()[1:5]] == ["K", "F", "C", "3"]
    assert letters(grd.wcd(grd.load(plan, goals="F"))) == ["F"]


def test_an_unknown_letter_is_told_the_known_ones(plan):
    with pytest.raises(grd.InputError, match="no goal A; the letters are C, F, K"):
        grd.load(plan, goals=["A"])
    with pytest.raises(grd.InputError, match="no goal F; the goals are K, C, numbered 0 to 1"):
        grd.wcd(grd.load(plan, select="K,C"), poi="F")


def test_warnings_use_letters(tmp_path):
    plan = write(tmp_path / "shut.grid", "A#B@.C")
    assert grd.wcd(plan).warnings == ("goal A, (at c0_0), is unreachable and is left out",)
    assert "goal B has prior 0 and is left out" in grd.active(plan, priors=[1, 0, 1]).warnings
    with pytest.raises(grd.InputError, match="goal A is unreachable"):
        grd.active(plan, simulate="a")


@pytest.mark.parametrize("method", ["legal", "consistency"])
def test_recognition_names_goals_by_letter(plan, method):
    text = str(grd.recognize(plan, ["(move c2_2 c1_2)"], method=method))
    assert "goal K  (at c0_2)" in text
    assert ("goals C, K" if method == "legal" else "goals C, F, K") in text


def test_priors_may_be_given_by_letter(cli):
    by_order = cli("active", "airport", "--priors", "1,3", "--simulate", "1").out
    assert cli("active", "airport", "--priors", "B=3, a=1", "--simulate", "B").out == by_order
    assert "An episode with goal B" in by_order
    with pytest.raises(grd.InputError, match="no value for goal B"):
        grd.active("airport", priors={"A": 1})
    with pytest.raises(grd.InputError, match="gives goal A twice"):
        grd.active("airport", priors={"A": 1, "0": 2, "B": 1})


def test_a_goal_of_many_cells_is_cut_short_in_the_text_but_not_in_the_json(tmp_path):
    result = grd.wcd(write(tmp_path / "long.grid", "B@" + "A" * 99))
    assert str(result).splitlines()[1].endswith(") ...)")
    assert result.goals[0].goal.count("(at ") == 99
