"""How floor plans, maps, designs and batches tell their moves, and the terrain costs of maps."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

import grd_asp as grd
from grd_asp.model.text import Text
from tests import octile
from tests.strategies import cases
from tests.support import answer, write

YARD = "type octile\nheight 3\nwidth 3\n{}map\n...\n.{}.\n...\n"
PLACES = "--start", "1,2", "--goal", "0,0", "--goal", "2,0"
HALL = "A...B\n.....\n.....\n.....\n..@..\n"


def yard(header="", middle=".", **options):
    text = Text("yard.map", YARD.format(header, middle))
    return grd.load(text, start=(1, 2), goals=[(0, 0), (2, 0)], **options)


@cases(0.2)
@given(octile.plans(5, 4), st.sampled_from(["one-way", "two-way", "cells"]))
def test_what_is_written_is_the_redesigned_problem(tmp_path_factory, plan, kind):
    problem, home = plan.problem(), tmp_path_factory.mktemp("written")
    design = grd.reduce(problem, barriers=kind, slack=0.6, max_removals=2)
    after = design.apply(problem)
    grd.save(after, home / "a.grid")
    assert set(grd.load(home / "a.grid").actions) == set(after.actions)
    grd.save(after, home / "pddl")
    assert set(grd.load(home / "pddl").actions) <= set(after.actions)
    assert answer(home / "pddl") == (design.wcd, list(design.costs_after))


def test_a_written_floor_plan_has_its_moves_and_no_lines_for_its_walls(cli, tmp_path):
    options = "--barriers", "cells", "--slack", "0.6", "--removable", "wall at c2_3"
    assert cli("reduce", "airport", "--moves", 8, *options, "--write", "a.grid").code == 0
    assert (tmp_path / "a.grid").read_text() == "A...B\n.....\n.....\n..#..\n..@..\n\nmoves 8\n"
    assert cli("wcd", "a.grid", "--moves", 8).out == cli("wcd", "a.grid").out
    assert (
        "a.grid:7: 'moves 8' does not go with --moves 4" in cli("wcd", "a.grid", "--moves", 4).err
    )


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ("moves 6", ":3: 'moves' must be 4 or 8, not 6"),
        ("moves 8\nmoves 4", ":4: 'moves 4' does not go with line 3"),
        ("barrier from 1,1 to 2,0", ":3: .* add the line 'moves 8'"),
        ("sensor from 1,1 to 0,0\nMoves: 8", ":3: .* it would pass the wall at c0_1"),
    ],
)
def test_a_line_that_does_not_fit_the_moves_is_refused(lines, cause):
    with pytest.raises(grd.InputError, match=cause):
        grd.load(Text("a.grid", f"A.B\n#@.\n{lines}\n"))


def test_only_a_floor_takes_moves_and_only_four_or_eight():
    with pytest.raises(grd.InputError, match="`moves` is only for a map or a floor plan"):
        grd.load("keys", moves=8)
    with pytest.raises(grd.InputError, match="`moves` must be 4 or 8, not 6"):
        grd.load("airport", moves=6)


def test_a_design_for_eight_moves_is_refused_with_four():
    design = grd.reduce(grd.load("airport", moves=8))
    assert design.to_dict()["moves"] == 8
    assert grd.wcd(grd.load("airport", moves=8, design=design)).warnings == ()
    with pytest.raises(grd.InputError, match="eight moves; give moves=8"):
        grd.load("airport", design=design)


def test_the_walls_of_a_design_for_four_moves_close_the_diagonals_past_them():
    design = grd.reduce("airport", barriers="cells")
    assert (design.walls, "moves" in design.to_dict()) == (("c2_3",), False)
    after = grd.load("airport", moves=8, design=design)
    walled = grd.load(Text("a.grid", HALL[:20] + "#" + HALL[21:]), moves=8)
    assert set(after.actions) == set(walled.actions)
    assert "not made with --moves 8" in after.warnings[0]
    with pytest.raises(grd.InputError, match="the design is not valid"):
        grd.wcd(after)


def test_an_octile_map_draws_a_note_unless_its_moves_are_given():
    assert "--moves 8" in grd.wcd(yard()).warnings[0]
    assert grd.wcd(yard(moves=4)).warnings == grd.wcd(yard(moves=8)).warnings == ()
    assert (answer(yard(moves=4)), answer(yard(moves=8))) == ((2, [3, 3]), (1, [2.41421] * 2))


def test_a_batch_goes_on_with_four_moves_spelt_out_but_not_with_eight(cli, tmp_path):
    write(tmp_path / "maps/yard.map", YARD.format("", "."))
    command = "batch", "reduce", "maps", *PLACES, "--output"
    assert cli(*command, "four.csv").code == 0
    assert cli(*command, "four.csv", "--moves", 4).err == ""
    assert "other options (--moves)" in cli(*command, "four.csv", "--moves", 8).err
    assert cli(*command, "eight.jsonl", "--moves", 8).code == 0
    row = json.loads((tmp_path / "eight.jsonl").read_text())
    assert (row["wcd_before"], row["moves"], row["options"]["moves"]) == (1, 8, 8)


@pytest.mark.parametrize(
    ("header", "middle", "wcd"),
    [
        ("ground 1\ntree +inf\n", ".", 2),
        ("ground 1.0\ntree +inf\nswamp 10\n", "T", 0),  # there is no swamp
        ("water 1\n", "W", 2),
        ("Swamp +INF\n", "S", 0),
    ],
)
def test_a_terrain_that_costs_one_is_free_and_one_that_costs_infinity_is_a_wall(
    header, middle, wcd
):
    assert grd.wcd(yard(header, middle)).wcd == wcd


@pytest.mark.parametrize(
    ("header", "cause"),
    [
        ("swamp 5\n", "yard.map:4: terrain costs are not supported, and swamp costs 5"),
        ("ground 2\n", "terrain costs are not supported, and ground costs 2"),
        ("tree high\n", "a terrain cost must be a number"),
        ("swamp 5\nswamp 1\n", "yard.map:5: .* two terrain costs for 'swamp'"),
        ("lava 3\n", "or a terrain cost for 'ground'"),
    ],
)
def test_other_terrain_costs_are_refused_by_name(header, cause):
    with pytest.raises(grd.InputError, match=cause):
        yard(header, "S")
