"""A floor plan that is written is read again as the same problem."""

import tempfile
from pathlib import Path

import pytest
from hypothesis import given

import grd_asp as grd
from grd_asp.model.text import Text
from tests import strategies
from tests.plans.test_alternatives import floors
from tests.support import BARRIER, answer, write

ROOM = "A.#.B\n.+.+.\no.@..\n"
OPEN_MAP = "type octile\nheight 6\nwidth 6\nmap\n" + "......\n" * 5 + ".....T\n"


def walling(problem, *cells):
    moves = [name for name in problem.known_names if set(name[1:-1].split()) & set(cells)]
    return grd.Design(status="feasible", removed=tuple(sorted(moves)), walls=cells)


def saved(problem, tmp_path):
    grd.save(problem, path := tmp_path / "saved.grid")
    back = grd.load(path)
    assert (set(back.actions), back.init) == (set(problem.actions), problem.init)
    assert back.goals == problem.goals
    return path.read_text()


@strategies.cases(0.33)
@given(floors(4).flatmap(lambda p: strategies.observers(p).map(lambda o: (p, o))))
def test_a_design_reads_back_with_the_wcd_that_was_reported(case):
    problem, observer = case
    design = grd.reduce(problem, max_removals=2, max_sensors=1, **observer)
    with tempfile.TemporaryDirectory() as folder:
        grid, tokens = grd.save(design.apply(problem), Path(folder, "out.grid"), **observer)
        wanted = design.wcd, [goal.cost for goal in design.goals]
        assert answer(grid, tokens=tokens) == answer(grid, **observer) == wanted


@given(strategies.randoms)
def test_any_start_goals_walls_and_barriers_read_back(random):
    cells = [(x, y) for x in range(5) for y in range(3) if (x, y) != (2, 0)]
    names = [f"c{x}_{y}" for x, y in cells]
    places = [random.sample(names[1:], random.randint(1, 3)) for _ in range(random.randint(1, 30))]
    goals = ["(or " + " ".join(f"(at {name})" for name in place) + ")" for place in places]
    goals = [goal for goal in goals if goal != "(or (at c4_0))"] or ["A"]
    problem = grd.load(Text("room.grid", ROOM), goals=goals, start=random.choice(cells))
    problem = problem.without(*strategies.some(random, strategies.names_of(problem), 0.2))
    problem = walling(problem, *random.sample(names, 2)).apply(problem)
    with tempfile.TemporaryDirectory() as folder:
        saved(problem, Path(folder))


def test_an_unchanged_floor_plan_is_written_as_it_was(tmp_path):
    assert saved(grd.load(Text("room.grid", ROOM)), tmp_path) == ROOM


def test_walls_are_drawn_and_other_barriers_are_listed(tmp_path):
    problem = grd.load(Text("room.grid", ROOM), without=["(move c4_2 *)", "(move c3_2 c4_2)"])
    assert saved(walling(problem, "c1_1").apply(problem), tmp_path) == (
        "A.#.B\n.#.+.\no.@..\n\nbarrier between c3_2 and c4_2\nbarrier from c4_2 to c4_1\n"
    )


def test_a_wall_whose_moves_a_design_leaves_is_not_built(tmp_path):
    problem = grd.load(Text("room.grid", ROOM))
    design = grd.Design(status="feasible", walls=("c1_1", "nowhere"))
    assert saved(design.apply(problem), tmp_path) == ROOM


def test_marks_that_share_a_cell_go_below_the_picture(tmp_path):
    problem = grd.load(Text("room.grid", ROOM), goals=["B", "4,0", "0,2"], start="1,1")
    assert saved(problem, tmp_path) == (
        "..#.B\n.+.+.\no....\n\nstart at c1_1\ngoal C at c4_0\ngoal D at c0_2\n"
    )


def test_a_map_with_more_goals_than_letters_keeps_them_all_in_order(tmp_path):
    cells = [(x, y) for y in range(5) for x in range(6)]
    text = saved(grd.load(Text("open.map", OPEN_MAP), start="0,5", goals=cells), tmp_path)
    assert "YZ....\n@....#\n\ngoal at c2_4\n" in text


def test_the_observer_does_not_walk_through_a_new_wall(tmp_path):
    problem = grd.load("too-late")
    walled = walling(problem, "c2_0", "c1_1").apply(problem)
    saved(walled, tmp_path)
    ours, theirs = grd.active(walled), grd.active(tmp_path / "saved.grid")
    assert (ours.value, ours.first_action) == (theirs.value, theirs.first_action)


def test_an_observer_is_written_without_the_moves_of_new_walls(tmp_path):
    problem = grd.load("airport")
    walled, hidden = walling(problem, "c2_3").apply(problem), ["(move * *)"]
    grid, tokens = grd.save(walled, tmp_path / "out.grid", hidden=hidden)
    assert answer(grid, tokens=tokens) == answer(walled, hidden=hidden)


def test_reduce_writes_the_floor_plan_and_its_observer(cli, tmp_path):
    write(tmp_path / "hidden.dat", "(move * *)")
    options = "--hidden", "hidden.dat", "--max-sensors", 2, "--select", "B,A", "--json"
    ran = cli("reduce", write(tmp_path / "row.grid", "A@B"), *options, "--write", "new/out.grid")
    assert "give --tokens new/out.act-toks.dat" in ran.err
    assert "in the order of their letters: A, B" in ran.err
    assert "\nsensor from c1_0 to c0_0" in (tmp_path / "new/out.grid").read_text()
    assert answer("new/out.grid", tokens="new/out.act-toks.dat")[0] == ran.json["wcd"] == 0
    assert "left from before" in cli("reduce", "airport", "--write", "new/out.grid").err


def test_a_folder_named_like_a_floor_plan_gets_pddl(cli, tmp_path):
    (tmp_path / "old.grid").mkdir()
    for name in ("old.grid", "new.grid/"):
        assert cli("reduce", "airport", "--write", name).code == 0
        assert (tmp_path / name / "domain.pddl").exists()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["keys", "--write", "out.grid"], "not a floor plan or a map"),
        (
            ["room.grid", "--goal", "(not (at c0_0))", "--write", "out.grid"],
            "not just a set of cells",
        ),
        (["room.grid", "--write", "./room.grid"], "this is an input"),
        (["room.grid", "--tokens", "out.act-toks.dat", "--write", "out.grid"], "this is an input"),
    ],
)
def test_what_cannot_be_written_is_refused_before_the_work(cli, tmp_path, arguments, cause):
    write(tmp_path / "room.grid", ROOM)
    write(tmp_path / "out.act-toks.dat", "")
    ran = cli("reduce", *arguments)
    assert (ran.code, ran.out, cause in ran.err) == (2, "", True)
    assert not (tmp_path / "out.grid").exists()


def test_save_does_not_write_over_the_floor_plan_that_was_read(tmp_path):
    with pytest.raises(grd.InputError, match="this is an input"):
        grd.save(grd.load(path := write(tmp_path / "room.grid", ROOM)), path)


def test_lines_may_be_typed_freely_and_leave_a_lower_case_picture_as_it_is():
    text = "BARRIER  From 2, 4 to C2_3 ; why\na...b\n" + ".....\n" * 3 + "..@.."
    problem = grd.load(Text("typed.grid", text))
    assert problem.actions == grd.load("airport", without=BARRIER).actions


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("barrier from c0_0 to c1_1", "c0_0 and c1_1 are not next to each other"),
        ("barrier between c1_0 and c2_0", "c2_0 is not a free cell"),
        ("goal C at 9,9", "c9_9 is not a free cell"),
        ("barier from c0_0 to c1_0", "expected a row of cells"),
        ("start at c0_1", "the floor plan has two starts"),
        ("AB.1.", "unknown character '1'"),
    ],
)
def test_a_wrong_line_is_an_error_that_cites_it(line, cause):
    with pytest.raises(grd.InputError, match=f"room.grid:4: {cause}"):
        grd.load(Text("room.grid", ROOM + line))


@pytest.mark.parametrize("barriers", ["one-way", "two-way", "cells"])
def test_each_kind_of_barrier_reads_back_with_the_wcd_of_its_design(cli, tmp_path, barriers):
    plan = write(tmp_path / "hall.grid", "AA..B\n.....\n.....\n..@..\n")
    design = cli("reduce", plan, "--barriers", barriers, "--write", "out.grid", "--json").json
    assert answer(tmp_path / "out.grid") == (design["wcd"], [4, 5])
    assert design["wcd"] < design["wcd_before"]
    mark = {"one-way": "barrier from", "two-way": "barrier between", "cells": "#"}[barriers]
    assert (tmp_path / "out.grid").read_text().count(mark) == len(design["changes"])
