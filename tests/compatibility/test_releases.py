"""The two promises, held against what each release wrote into `releases/`. See `record.py`.

A program written against a release keeps working, and what a release stored opens whole. So when a
test here fails, mend the product and not the stored files.
"""

import csv
import json
import shlex
import shutil
from pathlib import Path

import clingo
import pytest

import grd_asp as grd
from tests.compatibility.surface import surface
from tests.support import ROOT

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("releases/*/surface.json"))
# Equally right answers may differ in these keys, and in all that they hold.
OPEN = {
    "witness", "removed", "sensors", "loose_removals", "episode", "warnings", "message", "reason",
    "stats", "seconds", "encoding_seconds", "against_seconds", "median_seconds", "max_seconds",
    "speedup", "passed", "skipped",
}  # fmt: skip


def stored(release, name):
    return json.loads((release / name).read_bytes())


def each(name):
    return pytest.mark.parametrize(
        ("release", "call"),
        [
            pytest.param(release, call, id=f"{release.name} {call['command']}")
            for release in RELEASES
            for call in stored(release, name)
        ],
    )


each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)


@pytest.fixture
def home(release, tmp_path):
    return shutil.copytree(release, tmp_path, dirs_exist_ok=True)


def lost(then, now, path="", exact=True):
    """Where a program that read `then` would not find its way in `now`. Keys may be added."""
    if type(then) is not type(now):
        yield f"{path}: {then!r} is now {now!r}"
    elif isinstance(then, dict):
        for key, value in then.items():
            if key in now:
                yield from lost(value, now[key], f"{path}.{key}", exact and key not in OPEN)
            elif not path.startswith(".stats"):  # it names only the engines and phases that ran
                yield f"{path}.{key} is gone"
    elif isinstance(then, list):
        if exact and len(then) != len(now):
            yield f"{path}: {then!r} is now {now!r}"
        for number, pair in enumerate(zip(then, now, strict=False)):
            yield from lost(*pair, f"{path}[{number}]", exact)
    elif exact and now != (pytest.approx(then) if isinstance(then, float) else then):
        yield f"{path}: {then!r} is now {now!r}"


def rows_in(path):
    """The rows as a user's program reads them."""
    lines = path.read_text("utf-8").splitlines()
    return list(csv.DictReader(lines) if path.suffix == ".csv" else map(json.loads, lines))


@each_release
@pytest.mark.parametrize("part", ["python", "command line"])
def test_every_name_argument_and_flag_is_still_offered(release, part):
    then, now = stored(release, "surface.json")[part], surface()[part]
    assert then.keys() - now.keys() == set()
    for name, offered in then.items():
        for kind, old in offered.items():
            new = now[name][kind]
            if kind == "positions":
                assert new[: len(old)] == old, name
            elif kind == "required":
                assert set(new) <= set(old), name
            elif kind == "defaults":
                assert set(old.items()) - set(new.items()) <= {("max_sensors", "0")}, name
            else:
                assert set(old) - set(new) == set(), name


def test_there_are_still_no_sensors_by_default():
    """The default is spelt None, since listed changes have no limit."""
    options = {"hidden": ["(move * *)"], "max_removals": 0}
    assert grd.reduce("airport", max_sensors=9, **options).sensors
    assert grd.reduce("airport", **options).sensors == ()
    assert [point.sensors for point in grd.sweep_changes("airport", **options).points] == [()]


@each("calls.json")
def test_a_command_on_stored_files_gives_the_same_code_keys_and_answers(cli, home, call):
    ran = cli(*shlex.split(call["command"]), "--json")
    assert ran.code == call["exit"], ran.err
    assert list(lost(call["json"], json.loads(ran.out or "null"))) == []


@each("batches.json")
def test_stored_batch_results_open_whole_and_are_resumed(cli, home, call):
    command, output = shlex.split(call["command"]), home / call["json"]["output"]
    data, before = output.read_bytes(), rows_in(output)

    opened = cli(*command, "--json")
    assert (opened.code, opened.err) == (call["exit"], "")  # no problem was done again
    assert list(lost(call["json"], opened.json)) == []
    assert output.suffix == ".csv" or output.read_bytes() == data

    output.write_bytes(data)
    command.insert(command.index("problems"), "later")
    resumed = cli(*command)
    *kept, new = rows_in(output)
    assert (resumed.code, resumed.err.split(":")[0]) == (0, f"4/4 {Path('later/b.grid')}")
    assert new["status"] == "optimal"
    for then, now in zip(before, kept, strict=True):
        assert now == dict.fromkeys(now, "") | then


@each("batches.json")
def test_a_stored_batch_that_was_cut_short_is_finished_with_the_same_keys(cli, home, call):
    output = home / call["json"]["output"]
    *whole, cut = rows_in(output)
    output.write_bytes(output.read_bytes()[:-9])
    ran = cli(*shlex.split(call["command"]))
    *kept, redone = rows_in(output)
    assert (ran.code, len(ran.err.splitlines())) == (0, 1)
    assert [row["seconds"] for row in kept] == [row["seconds"] for row in whole]
    assert list(lost(cut, redone)) == []


@each_release
def test_the_rows_of_a_new_batch_have_the_stored_keys(cli, home):
    for call in stored(home, "batches.json"):
        if (output := home / call["json"]["output"]).suffix == ".jsonl":
            before = rows_in(output)
            output.unlink()
            cli(*shlex.split(call["command"]))
            for then, now in zip(before, rows_in(output), strict=True):
                assert list(lost(then, now)) == []


def solved(facts, encoding=None):
    """The shown atoms of an optimal answer set."""
    control, models = clingo.Control(["--warn=none"]), []
    control.add("base", [], facts)
    if encoding:
        control.load(str(encoding))
    control.ground([("base", [])])
    control.solve(on_model=lambda model: models.append(model.symbols(shown=True)))
    return models[-1]


@each_release
@pytest.mark.parametrize(
    ("encoding", "facts", "wanted"),
    [
        ("plans", "plans", {"occurs": 3}),
        ("wcd", "wcd", {"wcd(2)": 1, "step": 2}),
        ("design", "design", {"wcd(0)": 1, 'removed(("move","c1_2","c1_1"))': 1}),
        ("saturation", "design", {"wcd(0)": 1, 'removed(("move","c1_2","c1_1"))': 1}),
    ],
)
def test_old_facts_and_encodings_go_with_new_ones_in_plain_clingo(
    cli, home, encoding, facts, wanted
):
    old_facts = (home / f"{facts}-facts.lp").read_text("utf-8")
    new_facts = cli("facts", "problems/a.grid", "--for", facts).out
    for folder, given in ((home, new_facts), (ROOT, old_facts)):
        shown = solved(given, folder / "encodings" / f"{encoding}.lp")
        assert {w: sum(w in (atom.name, str(atom)) for atom in shown) for w in wanted} == wanted


@each_release
@pytest.mark.parametrize(
    ("name", "problem", "kind"),
    [
        ("task.lp", "commute", "task"),
        *((f"{kind}-facts.lp", "problems/a.grid", kind) for kind in ("plans", "wcd", "design")),
    ],
)
def test_facts_still_have_every_stored_predicate(cli, home, name, problem, kind):
    def predicates(facts):
        return {(atom.name, len(atom.arguments)) for atom in solved(facts)}

    now = cli("facts", problem, "--for", kind).out
    assert predicates((home / name).read_text("utf-8")) - predicates(now) == set()


@each_release
def test_stored_problems_and_designs_are_read_whole(home):
    task, commute = grd.load(home / "task.lp"), grd.load(home / "commute")
    assert (set(task.actions), task.init, task.goals) == (
        set(commute.actions),
        commute.init,
        commute.goals,
    )
    for problem, design in (("problems/a.grid", "design"), ("terminal.grid", "block-design")):
        before = grd.load(home / problem)
        after = grd.load(home / problem, design=home / f"{design}.json")
        gone = {action.name for action in before.actions} - {a.name for a in after.actions}
        assert gone == set(stored(home, f"{design}.json")["removed"])
    written = grd.load(home / "written")
    designed = grd.load(home / "problems/a.grid", design=home / "written" / "design.json")
    assert {a.name for a in written.actions} == {a.name for a in designed.actions}
