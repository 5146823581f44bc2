import csv
import json
import os
import signal
import subprocess
from pathlib import Path

import pytest

import grd_asp as grd
from grd_asp.runtime import launch, process
from tests.support import COMMAND, ENVIRONMENT, ROOT, edited, folder, write

ENDLESS = "count(0). count(N + 1) :- count(N)."


@pytest.fixture
def collection(tmp_path):
    root = tmp_path / "problems"
    for name in ("one", "two"):
        folder(root / "houses" / name)
    folder(root / "houses" / "bad", hyps="(at nowhere)")
    write(root / "halls" / "=airport.grid", (ROOT / "instances" / "airport.grid").read_text())
    return root


def rows_of(path):
    rows = [json.loads(line) for line in Path(path).read_text().splitlines()]
    assert len({row["problem"] for row in rows}) == len(rows)
    return {Path(row["problem"]).name: row for row in rows}


def test_a_bad_file_or_a_time_out_is_one_row_and_stops_nothing(cli, collection):
    write(collection / "halls" / "endless.lp", ENDLESS)
    ran = cli(
        "batch", "reduce", collection, "--output", "out.jsonl", "--time-limit", 3, "--jobs", 2
    )
    rows = rows_of("out.jsonl")
    assert ran.code == 0
    assert {name: row["status"] for name, row in rows.items()} == {
        "one": "optimal",
        "two": "optimal",
        "=airport.grid": "optimal",
        "bad": "error",
        "endless.lp": "limit",
    }
    assert "unknown object 'nowhere'" in rows["bad"]["message"]
    assert grd.reduce("airport").to_dict().items() <= rows["=airport.grid"].items()
    assert [line.split()[:2] for line in ran.out.splitlines()[1:]] == [
        ["halls", "2"],
        ["houses", "3"],
        ["all", "5"],
    ]


def test_a_crash_is_one_row(cli, collection, monkeypatch):
    monkeypatch.setattr("grd_asp.api.wcd.measure", lambda *given, **more: os._exit(3))
    monkeypatch.setattr(launch, "start", process.Forked)  # only a fork inherits the patch
    assert cli("batch", "wcd", collection, "--output", "out.jsonl").code == 0
    assert "ended unexpectedly" in rows_of("out.jsonl")["one"]["message"]


@pytest.mark.parametrize("output", ["out.jsonl", "out.csv"])
@pytest.mark.parametrize("cut", [1, 2, 40])
def test_a_second_run_does_only_what_is_missing(cli, collection, tmp_path, output, cut):
    cli("batch", "wcd", collection, "--output", output, "--jobs", 1)
    whole = (tmp_path / output).read_bytes()
    write(tmp_path / output, whole[:-cut])
    ran = cli("batch", "wcd", "./problems/", "--output", output, "--jobs", 2)
    after = (tmp_path / output).read_bytes().splitlines()
    assert len(ran.err.splitlines()) == (0 if cut == 1 else 1)
    assert (len(after), after[:-1]) == (len(whole.splitlines()), whole.splitlines()[:-1])


def test_results_made_with_other_options_are_not_mixed_in(cli, collection, tmp_path):
    hidden = write(tmp_path / "hidden", "(go hall side)")
    command = "batch", "wcd", collection / "houses", "--output", "out.jsonl"
    cli(*command, "--hidden", hidden)
    before = (tmp_path / "out.jsonl").read_text()
    assert "(--deviation)" in cli(*command, "--hidden", hidden, "--deviation", 1).err
    assert "`batch wcd`" in cli("batch", "reduce", *command[2:], "--hidden", hidden).err
    ran = cli(*command, "--hidden", write(hidden, "(go hall lobby)"))
    assert (ran.code, (tmp_path / "out.jsonl").read_text()) == (2, before)


@pytest.mark.parametrize(
    ("name", "text"), [("out.csv", "name,age"), ("out.jsonl", '{"a": 1}\n'), ("out.jsonl", "notes")]
)
def test_a_file_of_something_else_is_left_alone(cli, tmp_path, name, text):
    write(tmp_path / name, text)
    assert cli("batch", "wcd", "airport", "--output", name).code == 2
    assert (tmp_path / name).read_text() == text


def test_results_in_format_1_are_resumed(cli, tmp_path):
    write(tmp_path / "a.grid", "A@B")
    row = '{"problem": "a.grid", "source": {"place": "a.grid", "contents": "sha256:4799679ca7895eb5"}, "seconds": 9.5, "status": "optimal", "wcd": 0, "limits": {"time": null, "memory": null}, "options": {"command": "wcd"}, "format": 1}\n'  # noqa: E501
    write(tmp_path / "out.jsonl", row)
    cli("batch", "wcd", "a.grid", "keys", "--output", "out.jsonl")
    assert [(r["seconds"] == 9.5, r["wcd"]) for r in rows_of("out.jsonl").values()] == [
        (True, 0),
        (False, 3),
    ]


@pytest.mark.planner
def test_a_row_at_a_limit_is_done_again_under_a_greater_one(cli):
    command = "batch", "wcd", "airport", "--output", "out.jsonl", "--memory-limit"
    for megabytes, status in ((1, "limit"), (1, "limit"), (2000, "optimal")):
        cli(*command, megabytes, "--method", "latest-split")
        assert rows_of("out.jsonl")["airport"]["status"] == status


def test_cells_stay_text_in_a_spreadsheet(cli, collection, monkeypatch):
    monkeypatch.chdir(collection / "halls")
    for _ in range(2):
        cli("batch", "reduce", ".", "--output", "../out.csv")
    (row,) = csv.DictReader((collection / "out.csv").read_text().splitlines())
    assert (row["problem"], row["wcd"], json.loads(row["removed"])) == (
        "'=airport.grid",
        "0",
        ["(move c2_4 c2_3)"],
    )


def test_each_problem_may_have_its_own_observer_file_and_gets_its_own_folder(
    cli, collection, tmp_path
):
    write(collection / "houses" / "one" / "non-obs.dat", "(go hall side)\n(go side study)")
    write(collection / "houses" / "two" / "non-obs.dat", "")
    cli(
        "batch",
        "reduce",
        collection / "houses",
        "--hidden",
        "non-obs.dat",
        "--write",
        "new",
        "--output",
        "out.jsonl",
    )
    rows = rows_of("out.jsonl")
    assert (rows["one"]["wcd_before"], rows["two"]["wcd_before"]) == (2, 1)
    assert grd.wcd(tmp_path / "new" / "two").wcd == 0


def test_compare_finds_where_two_encodings_differ(cli, tmp_path):
    assert cli("batch", "compare", "airport", "keys", "--encoding", "design=saturation").code == 0
    faulty = edited(tmp_path, "wcd", "#maximize", "#minimize")
    ran = cli("batch", "compare", "airport", "--encoding", f"wcd={faulty}")
    assert (
        ran.code,
        ran.json["status"],
        ran.json["encoding"]["wcd"],
        ran.json["against"]["wcd"],
    ) == (1, "mismatch", 0, 4)


def test_two_answers_that_are_wrong_alike_are_a_mismatch(cli, monkeypatch):
    wrong = grd.Design(status="mismatch", wcd=0)
    monkeypatch.setattr("grd_asp.batch.comparing.reduce", lambda *given, **more: wrong)
    ran = cli("batch", "compare", "airport", "--encoding", "design=saturation")
    assert (ran.code, ran.json["status"]) == (1, "mismatch")


def test_ctrl_c_keeps_the_finished_rows(collection, tmp_path):
    write(collection / "z" / "endless.lp", ENDLESS)
    command = [
        *COMMAND,
        "batch",
        "wcd",
        collection,
        "--output",
        tmp_path / "out.jsonl",
        "--jobs",
        "1",
        "--memory-limit",
        "1500",
    ]
    with subprocess.Popen(
        command,
        env=ENVIRONMENT,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        # A shell has its background jobs ignore Ctrl-C, and the tests may be one.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as running:
        assert any(line.startswith("4/5") for line in running.stderr)
        running.send_signal(signal.SIGINT)
        assert "run again" in running.stderr.read()
    assert (running.returncode, len(rows_of(tmp_path / "out.jsonl"))) == (130, 4)


def test_a_row_follows_its_problem_not_the_spelling_of_its_path(cli, tmp_path, monkeypatch):
    write(tmp_path / "here" / "all" / "a.grid", "@..AB")
    write(tmp_path / "there" / "all" / "a.grid", "@.AB")
    output = tmp_path / "out.jsonl"
    for start, root, wcd in (("here", "all", 3), (".", "here/all", 3), ("there", "all", 2)):
        monkeypatch.chdir(tmp_path / start)
        cli("batch", "wcd", root, "--output", output)
        assert [json.loads(line)["wcd"] for line in output.read_text().splitlines()] == [wcd]
    write(tmp_path / "there" / "all" / "a.grid", "@AB")
    cli("batch", "wcd", "all", "--output", output)
    assert rows_of(output)["a.grid"]["wcd"] == 1


def test_write_on_a_finished_batch_still_writes(cli, tmp_path):
    for more in ([], ["--write", "new"]):
        cli("batch", "reduce", "keys", "--output", "out.jsonl", *more)
    assert grd.wcd(tmp_path / "new" / "keys").wcd == rows_of("out.jsonl")["keys"]["wcd"] == 0
