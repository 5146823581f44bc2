import json
import os
import tempfile

import pytest
from hypothesis import given

import grd_asp as grd
from grd_asp.compilations.downward import optimal_plan
from grd_asp.formats.text import write_files
from grd_asp.runtime.context import Context
from tests import strategies
from tests.support import DOMAIN, HYPS, TEMPLATE, answer, folder, write

ODD = "o\"dd\\n'%{0}*&<b>é"


@strategies.cases(0.4)
@given(strategies.problems())
def test_a_saved_problem_reads_back_with_the_same_answers(problem):
    with tempfile.TemporaryDirectory() as path:
        design = grd.reduce(problem)
        grd.save(design.apply(problem), path)
        assert answer(path) == (design.wcd, [goal.cost for goal in design.goals])


@pytest.mark.parametrize("instance", ["airport", "keys", "commute", "words"])
def test_a_written_design_is_read_by_this_program(cli, tmp_path, instance):
    design = cli("reduce", instance, "--write", "out", "--json").json
    assert answer(tmp_path / "out") == (design["wcd"], [goal["cost"] for goal in design["goals"]])
    assert json.loads((tmp_path / "out" / "design.json").read_text()) == design


@pytest.mark.planner
@pytest.mark.parametrize("instance", ["airport", "keys", "commute", "words"])
def test_a_written_design_is_read_by_fast_downward(cli, tmp_path, instance):
    cli("reduce", instance, "--write", "out")
    texts = ((tmp_path / "out" / name).read_text() for name in ("domain.pddl", "goal-1.pddl"))
    plan = optimal_plan(Context(), *texts)
    assert (
        1
        in grd.recognize(
            grd.load(instance, design=tmp_path / "out" / "design.json"), plan
        ).candidates
    )


def test_write_gives_the_observer_files_as_the_sensors_leave_them(cli, tmp_path):
    house = folder(tmp_path / "house")
    write(house / "non-obs.dat", "(go hall side)\n(go side study)\n(go hall lobby)\n")
    options = "--hidden", "non-obs.dat", "--max-sensors", 2, "--max-removals", 0
    design = cli("reduce", house, *options, "--write", "out", "--json").json
    assert (design["wcd_before"], design["wcd"], len(design["sensors"])) == (2, 1, 1)
    assert cli("wcd", "out", "--hidden", "out/non-obs.dat", "--json").json["wcd"] == 1
    assert cli("wcd", "out", "--tokens", "out/act-toks.dat", "--json").json["wcd"] == 1
    assert cli("wcd", house, *options[:2], "--design", "out/design.json", "--json").json["wcd"] == 1


def test_odd_names_pass_through_asp_and_pddl_unharmed(cli, tmp_path):
    house = folder(
        tmp_path / "house", DOMAIN, TEMPLATE.replace("study", ODD), HYPS.replace("study", ODD)
    )
    for method in ("auto", "asp"):
        assert grd.reduce(house, method=method).removed == (f"(go lobby {ODD})",)
    grd.save(grd.load(house), tmp_path / "again")
    assert grd.load(tmp_path / "again") == grd.load(house)
    assert grd.load(write(tmp_path / "a.lp", cli("facts", house).out)) == grd.load(house)


def test_output_never_goes_over_an_input(cli, tmp_path):
    house = folder(tmp_path / "house")
    (tmp_path / "link").symlink_to(house)
    for ran in (cli("reduce", house, "--write", "link"), cli("compile", house, "--output", house)):
        assert ran.code == 2
        assert "is an input" in ran.err
    with pytest.raises(grd.InputError, match="is an input"):
        grd.save(grd.load(house), house)
    assert (house / "domain.pddl").read_text() == DOMAIN


def test_files_are_written_whole_or_not_at_all(tmp_path):
    old = write(tmp_path / "first", "old")
    with pytest.raises(grd.InputError, match="cannot be written"):
        write_files({str(old): "new", str(old / "inside-a-file"): "new"})
    assert (old.read_text(), os.listdir(tmp_path)) == ("old", ["first"])
