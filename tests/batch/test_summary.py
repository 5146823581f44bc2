import csv
import json
import os
import subprocess

import pytest
from markdown_it import MarkdownIt

from grd_asp.batch import summary, tables
from tests.support import folder, run_process, write

ODD = r"=a|b_c&d%$#{x}~^\<i>*[`--"


def row(status, **keys):
    return {"problem": "d/p", "status": status, "seconds": 1.0, **keys}


def design(status, before, after, proven, removed=1, **keys):
    keys = {"wcd_proven": proven, "removed": ["(a)"] * removed, "sensors": []} | keys
    return row(status, wcd_before=before, wcd=after, **keys)


def means(command, *rows):
    (line,) = summary.by_domain(rows, command)
    keys = (key for key in line if key.startswith("mean") and not key.endswith("_rows"))
    return line["wcd_proven"], {key: (line[key], line[f"{key}_rows"]) for key in keys}


def test_a_proven_wcd_counts_though_the_number_of_changes_is_open():
    rows = design("limit", 31, 2, True, removed=40), design("optimal", 2, 0, True, removed=3)
    assert means("reduce", *rows) == (
        2,
        {"mean_wcd_before": (16.5, 2), "mean_wcd": (1.0, 2), "mean_changes": (3.0, 1)},
    )


@pytest.mark.parametrize(
    "other",
    [
        design("mismatch", 9, 0, True),
        design("limit", 9, 5, False),
        design("limit", 9, None, False),
        design("infeasible", 9, None, False),
        row("error"),
    ],
)
def test_a_row_that_proves_nothing_is_in_no_mean(other):
    assert means("reduce", other) == (0, {})
    assert means("reduce", other, design("optimal", 4, 1, True, removed=2)) == (
        1,
        {"mean_wcd_before": (4.0, 1), "mean_wcd": (1.0, 1), "mean_changes": (2.0, 1)},
    )


def test_a_finished_local_search_is_in_the_means_but_is_not_called_proven():
    assert means("reduce", design("feasible", 4, 2, False)) == (
        0,
        {"mean_wcd_before": (4.0, 1), "mean_wcd": (2.0, 1), "mean_changes": (1.0, 1)},
    )


def test_a_measure_at_a_limit_counts_only_if_its_bounds_have_met():
    rows = [
        row("optimal", wcd=1, lower_bound=1, upper_bound=1),
        row("limit", wcd=None, lower_bound=5, upper_bound=5),
        row("limit", wcd=None, lower_bound=7, upper_bound=9),
        row("limit", wcd=None, lower_bound=0, upper_bound=None),
        row("mismatch", wcd=8, lower_bound=8, upper_bound=8),
    ]
    assert means("wcd", *rows) == (2, {"mean_wcd": (3.0, 2)})


@pytest.mark.parametrize(
    ("keys", "count"),
    [
        ({"sensors": ["(s)"]}, 7),
        ({"blocks": ["wall"], "loose_removals": []}, 0),
        ({"changes": ["door", "gate"]}, 2),
        ({"changes": []}, 0),
    ],
)
def test_changes_are_counted_as_the_design_counts_them(keys, count):
    _, found = means("reduce", design("optimal", 4, 0, True, removed=6, **keys))
    assert found["mean_changes"] == (count, 1)


def test_the_summary_is_the_same_from_either_kind_of_file_and_when_read_back(cli):
    for output in ("out.csv", "out.jsonl") * 2:
        ran = cli("batch", "reduce", "airport", "keys", "--output", output, "--json")
        (line,) = ran.json["domains"]
        assert [line[key] for key in summary.keys_of("reduce")[8:-2]] == [2, 3.5, 2, 0, 2, 1, 2]


def written(ending):
    rows = [design("optimal", 31, 2, True, problem=f"{ODD}/p"), row("error", problem="*z/p")]
    style = tables.style_of(f"summary.{ending}")
    return style(summary.keys_of("reduce"), summary.by_domain(rows, "reduce")).splitlines()


def test_the_table_as_csv():
    failed, solved, both = csv.DictReader(written("CSV"))
    assert (solved["domain"], solved["mean_wcd"], solved["mean_wcd_rows"]) == (
        f"'{ODD}",
        "2.0",
        "1",
    )
    assert (failed["mean_wcd"], failed["mean_wcd_rows"], both["problems"]) == ("", "0", "2")


def test_the_table_as_markdown():
    tokens = MarkdownIt("commonmark").enable("table").parse("\n".join(written("md")))
    cells = [[part.content for part in token.children] for token in tokens if token.children]
    assert (len(cells), cells[10]) == (40, ["*z"])
    assert [text for (text,) in cells[20:28]] == [
        ODD, "1", "1", "0", "1", "31.00 (n=1)", "2.00 (n=1)", "1.00 (n=1)",
    ]  # fmt: skip


def test_the_table_as_latex():
    lines = written("tex")
    assert (lines[0], lines[-1]) == (r"\begin{tabular}{lrrrrrrrrr}", r"\end{tabular}")
    assert lines[4] == r"{*}z & 1 & 0 & 1 & 0 & - & - & - & 1.00 & 1.00 \\"
    assert lines[5].split(" & ")[0] == (
        r"=a\textbar{}b\_c\&d\%\$\#\{x\}\textasciitilde{}\textasciicircum{}\textbackslash{}"
        r"\textless{}i\textgreater{}{*}{[}`-{}-"
    )


@pytest.mark.parametrize("output", [[], ["--output", "out.jsonl"]])
def test_the_summary_is_written_and_written_again(cli, tmp_path, output):
    for problems, mean in ((["airport"], "4.00 (n=1)"), (["airport", "keys"], "3.50 (n=2)")):
        assert cli("batch", "wcd", *problems, *output, "--summary", "new/table.md", "-q").code == 0
        assert f"| {mean} |" in (tmp_path / "new" / "table.md").read_text()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--summary table.txt", "must end in .csv, .md or .tex"),
        ("--summary ./new.csv --output new.csv", "the output of a batch"),
        ("--summary link.md --output old.jsonl", "the output of a batch"),
        ("--summary old.csv", "the output of a batch"),
        ("--summary goals.csv --goals goals.csv", "is an input"),
        ("--summary house/notes.md", "is an input"),
        ("--summary house/plans/one.md --plans plans", "is an input"),
        ("--summary folder.md", "not an ordinary file"),
    ],
)
def test_a_summary_that_cannot_be_written_is_refused_before_any_work(
    cli, tmp_path, options, message
):
    write(folder(tmp_path / "house") / "notes.md", "mine")
    write(tmp_path / "house" / "plans" / "one.md", "(go hall side)\n(go side study)")
    write(tmp_path / "goals.csv", "(at study)")
    write(tmp_path / "old.csv", "problem,status,seconds,wcd\n")
    os.symlink(write(tmp_path / "old.jsonl", ""), tmp_path / "link.md")
    (tmp_path / "folder.md").mkdir()
    files = {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}
    ran = cli("batch", "wcd", "house", *options.split())
    assert (ran.code, ran.out, message in ran.err) == (2, "", True)
    assert files == {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}


def test_the_summary_does_not_go_over_redirected_rows(tmp_path):
    with open(tmp_path / "rows.csv", "w") as rows:
        streams = {"capture_output": False, "stdout": rows, "stderr": subprocess.PIPE}
        ran = run_process("batch", "wcd", "airport", "--summary", rows.name, **streams)
    assert (ran.returncode, b"the output of a batch" in ran.stderr) == (2, True)


def test_the_progress_line_of_an_error_gives_its_cause(cli, tmp_path):
    folder(tmp_path / "bad", hyps="(at nowhere)")
    ran = cli("batch", "wcd", "bad")
    line = ran.err.splitlines()[0]
    assert line.startswith("1/1 bad: error in ")
    assert line.endswith(f" s: {json.loads(ran.out)['message']}")
    assert "unknown object 'nowhere'" in line
    assert cli("batch", "wcd", "bad", "-q").err == ""
