import json

import pytest

import grd_asp as grd
from grd_asp.formats.archives import problems_in
from grd_asp.model import ceilings
from tests.support import DOMAIN, HOUSE, answer, archive, write

ONE = archive("tar.bz2", HOUSE)
APART = archive("tar.bz2", {**HOUSE, "hyps.dat": "(at café)\n(at side)"})
SET = {
    "rooms/p1.tar.bz2": ONE,
    "rooms/._p1.tar.bz2": "\0",
    "rooms/cut.tar.bz2": ONE[:99],
    "../more.zip": archive("zip", {"p2.tbz2": APART, "p3.tbz2": ONE}),
    **{f"plain/{name}": text for name, text in HOUSE.items()},
}


def rows(path):
    return {row["problem"]: row for row in map(json.loads, path.read_text().splitlines())}


def test_a_batch_has_a_row_for_each_problem_of_an_archive_of_archives(cli, tmp_path):
    command = "batch", "reduce", "set.zip", "--output", "r.jsonl", "--write", "out"
    write(tmp_path / "set.zip", "not yet")
    cli(*command)
    write(tmp_path / "set.zip", archive("zip", SET))
    cli(*command)
    found = rows(tmp_path / "r.jsonl")
    assert "not a readable archive" in found.pop("set.zip/rooms/cut.tar.bz2")["message"]
    assert {name: row["wcd_before"] for name, row in found.items()} == {
        "set.zip/_/more.zip/p2.tbz2": 0,
        "set.zip/_/more.zip/p3.tbz2": 1,
        "set.zip/plain": 1,
        "set.zip/rooms/p1.tar.bz2": 1,
    }
    assert all(grd.wcd(name).wcd == row["wcd_before"] for name, row in found.items())
    assert answer("out/rooms/p1.tar.bz2") == (0, [2, 2])
    write(tmp_path / "set.zip", archive("zip", {**SET, "rooms/p1.tar.bz2": APART}))
    assert [line.split()[1] for line in cli(*command).err.splitlines()] == [
        "set.zip/rooms/p1.tar.bz2:"
    ]


def test_other_commands_say_how_to_name_one_problem(tmp_path):
    path = write(tmp_path / "set.tar.gz", archive("tar.gz", {"a.tbz2": ONE, "b.tbz2": APART}))
    with pytest.raises(grd.InputError, match=r"2 archives; run `batch` .* in .*set.tar.gz/a.tbz2"):
        grd.load(path)
    with pytest.raises(grd.InputError, match="no such problem in the archive; did you mean"):
        grd.load(path / "c.tbz2")
    assert answer(write(path, archive("zip", {"a.tbz2": ONE}))) == (1, [2, 2])


def test_the_limits_cover_the_inner_archives_too(tmp_path, monkeypatch):
    deep = ONE
    for _ in range(4):
        deep = archive("zip", {"a.zip": deep})
    with pytest.raises(grd.InputError, match="the limit of 4"):
        grd.load(write(tmp_path / "deep.zip", deep))
    monkeypatch.setattr(ceilings, "UNPACKED_BYTES", 2**20)
    padded = archive("tar.gz", {**HOUSE, "pad": " " * 2**19})
    both = write(tmp_path / "set.zip", archive("zip", {"a.tgz": padded, "b.tgz": padded}))
    with pytest.raises(grd.InputError, match=r"set\.zip: .*too large"):
        problems_in(str(both))


def test_a_domain_above_the_folders_of_problems_is_no_problem(tmp_path):
    files = {f"{folder}/{name}": text for folder in "ab" for name, text in HOUSE.items()}
    path = write(tmp_path / "set.zip", archive("zip", files | {"domain.pddl": DOMAIN}))
    assert [bundle.name for bundle in problems_in(str(path))] == [f"{path}/a", f"{path}/b"]
