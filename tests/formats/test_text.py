"""Files as people save them, and files that are damaged."""

import contextlib
import tempfile
import unicodedata
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import grd_asp as grd
from grd_asp.model import ceilings
from tests import strategies
from tests.support import BARRIER, HOUSE, ROOT, answer, archive, folder, write

SAVED = {
    "UTF-8 with a mark": lambda t: t.encode("utf-8-sig"),
    "UTF-16": lambda t: t.encode("utf-16"),
    "UTF-16, big-endian with no mark": lambda t: t.encode("utf-16-be"),
    "Latin-1": lambda t: t.encode("latin-1"),
    "Windows-1252": lambda t: (t + "; \u201cquoted\u201d \u20ac\n").encode("cp1252"),
    "CRLF": lambda t: t.replace("\n", "\r\n"),
    "CR": lambda t: t.replace("\n", "\r"),
    "upper case": str.upper,
    "tabs": lambda t: t.replace(" ", "\t"),
    "no-break spaces": lambda t: t.replace(" ", "\xa0"),
    "blank lines and comments": lambda t: "\n" + t.replace("\n", " ; a note (\n\n"),
    "trailing commas": lambda t: t.replace("\n", ",\n"),
    "no last newline": str.rstrip,
    "decomposed accents": lambda t: unicodedata.normalize("NFD", t),
}
GRID = "A...B\n.....\n..@..\n"
MAP = "type octile\nheight 3\nwidth 5\nmap\nG.T.S\n.@...\n.....\n"


@pytest.mark.parametrize("form", SAVED)
def test_each_way_to_save_gives_the_same_as_the_clean_file(tmp_path, form):
    save = SAVED[form]
    assert grd.load(folder(tmp_path / "à b", *map(save, HOUSE.values()))) == grd.load(
        folder(tmp_path / "clean")
    )
    assert answer(write(tmp_path / "a.grid", save(GRID))) == (2, [4, 4])
    on_map = grd.load(write(tmp_path / "a.map", save(MAP)), start=(2, 2), goals=[(0, 0), "4,0"])
    assert answer(on_map) == (0, [4, 4])
    hidden = write(tmp_path / "non-obs.dat", save("(move c2_4 c1_4)\n(move c1_4 c0_4)\n"))
    tokens = write(tmp_path / "toks.dat", save("(move AT_up c0_4 c0_3)\n(move AT_up c2_4 c2_3)\n"))
    assert (
        grd.wcd(grd.load("airport", without="(move c2_3 c2_2)"), hidden=hidden, tokens=tokens).wcd
        == 3
    )
    seen = write(tmp_path / "obs.dat", save(f"{BARRIER}\n(move c2_3 c3_3)\n"))
    assert grd.recognize("airport", seen).candidates == (1,)


def test_goals_may_be_separated_by_commas_or_spaces_or_stand_in_an_and(tmp_path):
    lines = (
        "(at café),(door hall side),\n(door hall side) (at café)\n(and (at café) (door hall side))"
    )
    assert len(set(grd.load(folder(tmp_path, hyps=lines)).goals)) == 1


@pytest.mark.parametrize("kind", ["zip", "tar.gz", "tar.bz2"])
@pytest.mark.parametrize("prefix", ["", "./", "top/", "../"])
def test_an_archive_is_read_in_memory_whatever_its_layout(tmp_path, kind, prefix):
    files = {prefix + name: text for name, text in HOUSE.items()}
    files |= {f"{prefix}._domain.pddl": "\0\5", "__MACOSX/top/domain.pddl": "\0"}
    path = write(tmp_path / "in" / f"house.{kind}", archive(kind, files))
    assert answer(path) == (1, [2, 2])
    assert [file for file in tmp_path.rglob("*") if file.is_file()] == [path]


@pytest.mark.parametrize("kind", ["zip", "tar.bz2"])
def test_an_archive_that_is_too_large_or_holds_two_problems_is_refused(tmp_path, kind, monkeypatch):
    twice = {f"{top}/{name}": text for top in "ab" for name, text in HOUSE.items()}
    with pytest.raises(grd.InputError, match="holds 2 problems"):
        grd.load(write(tmp_path / f"a.{kind}", archive(kind, twice)))
    monkeypatch.setattr(ceilings, "UNPACKED_BYTES", 2**20)
    with pytest.raises(grd.InputError, match="too large when unpacked"):
        grd.load(write(tmp_path / f"b.{kind}", archive(kind, {**HOUSE, "pad": " " * 2**21})))


@pytest.mark.parametrize(
    ("name", "text", "options", "message"),
    [
        ("a.grid", "A..\n.@\n..B", {}, "a.grid:2: ragged grid"),
        ("a.grid", "A@\n\n@B", {}, "a.grid:3: the floor plan has two starts"),
        ("a.grid", "A.B", {}, "no start"),
        ("a.grid", ".@.", {}, "no goals"),
        ("a.grid", "Ao@o", {}, "two observers"),
        ("a.grid", "A@xB", {}, "a.grid:1: unknown character 'x' in column 3"),
        ("a.grid", GRID, {"goals": ["(at c9_9)"]}, "unknown object 'c9_9'"),
        ("a.map", MAP, {"goals": ["0,0"]}, "needs a start"),
        ("a.map", MAP, {"start": "2,0", "goals": ["0,0"]}, "2,0 is a wall"),
        ("a.map", MAP, {"start": "0,0", "goals": ["7,0"]}, "outside the 5 × 3 map"),
        ("a.map", MAP.replace("height 3", "height 4"), {}, "a.map:2: the height is given as 4"),
        ("a.txt", GRID, {}, "not a problem"),
    ],
)
def test_a_fault_in_a_floor_plan_is_named(tmp_path, name, text, options, message):
    with pytest.raises(grd.InputError, match=message):
        grd.load(write(tmp_path / name, text), **options)


def test_goals_go_by_their_letters_and_cells_from_the_top_left(tmp_path):
    problem = grd.load(write(tmp_path / "a.grid", "#b+\n@oa\n"))
    assert list(map(str, problem.goals)) == ["(at c2_1)", "(at c1_0)"]


def test_a_plan_thousands_of_steps_deep_needs_no_recursion(tmp_path):
    problem = grd.load(write(tmp_path / "a.grid", "@" + "." * 2999 + "AB"))
    assert grd.wcd(problem, verify=True).wcd == grd.reduce(problem).wcd == 3000
    assert grd.active(problem, objective="distinctiveness").value == 3000


def test_plans_are_read_as_planners_write_them(tmp_path):
    house = folder(tmp_path / "house")
    write(
        tmp_path / "plans" / "sas_plan.1",
        "(go hall lobby )\n(go lobby café )\n; cost = 2 (unit cost)\n",
    )
    write(tmp_path / "plans" / "second", "0: (GO HALL SIDE) [1]\n1: (GO SIDE STUDY) [1]\n")
    write(tmp_path / "plans" / ".DS_Store", b"\0\0")
    assert answer(house, plans=tmp_path / "plans") == (0, [2, 2])
    write(tmp_path / "plans" / "third", "go hall lobby (1)\ngo lobby study (1)\n")
    assert answer(house, plans=tmp_path / "plans") == (1, [2, 2])


@pytest.mark.parametrize(
    ("plan", "message"),
    [
        (
            "(go hall side)\n\n(go lobby study)",
            r"bad:3: step 2, \(go lobby study\), does not apply: it needs \(at lobby\)",
        ),
        ("(go hall side)", "bad: the plan reaches no goal; it ends after step 1"),
        ("(og hall side)", "bad:1: unknown action 'og'"),
    ],
)
def test_a_bad_plan_is_named_with_its_file_and_step(tmp_path, plan, message):
    with pytest.raises(grd.InputError, match=message):
        grd.wcd(folder(tmp_path / "house"), plans=write(tmp_path / "plans" / "bad", plan).parent)


def test_an_observer_file_may_list_actions_that_never_apply(tmp_path):
    tokens = write(
        tmp_path / "toks", "(go AT_x study hall)\n(go AT_nil hall side)\n(go AT_x hall side)"
    )
    assert grd.wcd(folder(tmp_path / "house"), tokens=tokens).wcd == 1
    with pytest.raises(grd.InputError, match="toks:1: expected a token"):
        grd.wcd(tmp_path / "house", tokens=write(tokens, "(go hall side)"))


def damaged(data, random):
    pieces = [
        b"(",
        b")",
        b"-",
        b"?x",
        b" ",
        b"\n",
        b"\0",
        b"\xff",
        b'"',
        b"not",
        b"()",
        b"9" * 12,
        b"[",
        b".",
        b"*",
        b"(and)",
    ]
    for _ in range(random.randint(1, 3)):
        start = random.randrange(len(data) + 1)
        end = start + random.choice([0, 0, 1, 1, 4, 12, len(data)])
        data = (
            data[:start]
            + random.choice([b"", b"", data[start - 9 : start], random.choice(pieces)])
            + data[end:]
        )
    return data


def shipped(path):
    return (ROOT / "instances" / path).read_bytes()


FACTS = (
    b'init(("at","a")). action(go). pre(go,("at","a")). add(go,at(b)). cost(go,2). goal(0,at(b)).\n'
)
READERS = {
    "commute/domain.pddl": (shipped("commute/domain.pddl"), lambda p: grd.wcd(p.parent)),
    "commute/template.pddl": (shipped("commute/template.pddl"), lambda p: grd.wcd(p.parent)),
    "commute/hyps.dat": (shipped("commute/hyps.dat"), lambda p: grd.wcd(p.parent)),
    "a.grid": (shipped("too-late.grid"), grd.active),
    "a.map": (MAP.encode(), lambda p: grd.wcd(grd.load(p, start="2,2", goals=["0,0", "4,0"]))),
    "a.lp": (FACTS, grd.wcd),
    "a.zip": (archive("zip", HOUSE), grd.wcd),
    "a.tar.gz": (archive("tar.gz", HOUSE), grd.wcd),
    "blocks": (shipped("terminal.toml"), lambda p: grd.reduce("terminal", blocks=p)),
    "tokens": (
        b"(move AT_a c2_4 c2_3)\n(move AT_nil c2_4 c1_4)\n",
        lambda p: grd.wcd("airport", tokens=p),
    ),
    "hidden": (b"(move c2_4 c2_3)\n(move * c1_4)\n", lambda p: grd.wcd("airport", hidden=p)),
    "obs": (shipped("unix/obs.dat"), lambda p: grd.recognize("unix", p, method="consistency")),
    "design": (
        b'{"removed": ["(move c2_4 c2_3)"], "sensors": []}',
        lambda p: grd.wcd(grd.load("airport", design=p)),
    ),
    "plans/one": (
        b"(walk home park)\n(walk park library)\n",
        lambda p: grd.wcd("commute", plans=p.parent),
    ),
}


@pytest.mark.parametrize("name", READERS)
@strategies.cases(0.5)
@given(st.data())
def test_a_damaged_file_gives_a_result_or_a_grd_error(name, data):
    content, read = READERS[name]
    with tempfile.TemporaryDirectory() as scratch, contextlib.suppress(grd.GrdError):
        for other in HOUSE:
            write(Path(scratch) / "commute" / other, shipped(f"commute/{other}"))
        result = read(write(Path(scratch) / name, damaged(content, data.draw(strategies.randoms))))
        assert result.status in ("optimal", "infeasible")
