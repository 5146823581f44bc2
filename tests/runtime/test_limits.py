"""Limits, on work that would never end. No test here measures how long anything takes."""

import json
import os
import pty
import signal
import subprocess
import time
from pathlib import Path

import pytest

import grd_asp as grd
from tests.support import COMMAND, ENVIRONMENT, folder, hall, run_process, write

ENDLESS_RULES = "count(0). count(N + 1) :- count(N)."


def counter(bits=40):
    """Two goals that are one step away, and one that takes 2^bits steps."""
    atoms = [f"(bit b{n})" for n in range(bits)]
    actions = [
        grd.Action(f"(carry b{n})", atoms[:n], atoms[n], atoms[:n], atoms[n]) for n in range(bits)
    ]
    return grd.Problem(actions, [], [atoms[0], atoms[1], atoms[-1]])


def living(group):
    """The processes of a group, but for those that are dead and not yet reaped."""
    found = []
    for stat in Path("/proc").glob("[0-9]*/stat"):
        try:
            state, _, its_group = stat.read_text().rpartition(")")[2].split()[:3]
        except OSError:
            continue
        found += [stat.parent.name] if int(its_group) == group and state != "Z" else []
    return found


def eventually(condition):
    deadline = time.monotonic() + 30
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.05)
    return condition()


def started(*arguments, until):
    """A command that has logged `until`, with the process that does its work."""
    running = subprocess.Popen(
        [*COMMAND, *map(str, arguments), "-v", "--json"],
        env=ENVIRONMENT, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True,
    )  # fmt: skip
    assert any(until in line for line in running.stderr)
    return running, int(Path(f"/proc/{running.pid}/task/{running.pid}/children").read_text())


linux = pytest.mark.skipif(not Path("/proc/self/task").exists(), reason="reads /proc")


@pytest.mark.parametrize("method", ["auto", "asp"])
def test_at_the_time_limit_wcd_gives_its_bounds(method):
    result = grd.wcd(counter(), method=method, time_limit=4)
    assert (result.status, result.limit, result.wcd) == ("limit", "time", None)
    assert (result.lower_bound, result.upper_bound) == (1, 2)
    assert [(goal.cost, goal.reachable) for goal in result.goals] == [
        (1, True),
        (2, True),
        (None, None),
    ]
    assert "wcd between 1 and 2 (time limit reached)" in str(result)


def test_limits_hold_while_clingo_grounds(cli, tmp_path):
    rules = write(tmp_path / "endless.lp", ENDLESS_RULES)
    for option, value, limit in (("--time-limit", 1, "time"), ("--memory-limit", 150, "memory")):
        ran = cli("reduce", "airport", "--extra", rules, option, value, "--json")
        assert (ran.code, ran.json["status"], ran.json["limit"], ran.json["wcd"]) == (
            3,
            "limit",
            limit,
            None,
        )


def test_limits_hold_while_a_problem_is_read(cli, tmp_path):
    endless = write(tmp_path / "endless.lp", ENDLESS_RULES)
    with pytest.raises(grd.LimitError):
        grd.load(endless, time_limit=0.5)
    assert cli("wcd", endless, "--time-limit", 0.5).out == "wcd at least 0 (time limit reached)\n"
    assert cli("facts", endless, "--time-limit", 0.5).code == 3


@linux
def test_ctrl_c_prints_the_best_valid_design_and_leaves_no_process(tmp_path):
    grid = write(tmp_path / "hall.grid", hall(60))
    running, worker = started("reduce", grid, until="Ctrl-C keeps the design")
    running.send_signal(signal.SIGINT)
    out, err = running.communicate()
    design = json.loads(out)
    assert (running.returncode, design["status"], design["limit"]) == (130, "limit", "interrupt")
    assert "Traceback" not in err
    assert design["wcd"] < design["wcd_before"]
    assert grd.wcd(grd.load(grid, design=write(tmp_path / "d.json", out))).wcd == design["wcd"]
    assert eventually(lambda: not living(worker))


@linux
def test_no_process_is_left_even_if_the_command_is_killed(tmp_path):
    rules = write(tmp_path / "endless.lp", ENDLESS_RULES)
    running, worker = started("reduce", "airport", "--extra", rules, until="grounding the design")
    running.kill()
    running.wait()
    assert eventually(lambda: not living(worker))
    running.communicate()


def test_in_the_api_ctrl_c_carries_the_best_answer():
    def interrupt(message):
        if message and "goal 2" in message:
            raise KeyboardInterrupt

    with pytest.raises(grd.Interrupted) as stop:
        grd.wcd(counter(), progress=interrupt)
    assert (stop.value.result.limit, stop.value.result.lower_bound) == ("interrupt", 1)


@pytest.mark.planner
def test_a_planner_and_its_files_go_when_the_limit_comes(tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    assert grd.wcd(counter(), method="latest-split", time_limit=2).status == "limit"
    assert list(tmp_path.iterdir()) == []


def test_a_closed_pipe_and_an_ascii_console_do_not_crash(tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    for command in (["facts", "airport"], ["reduce", "airport"], ["--help"]):
        ran = run_process(*command, capture_output=False, stdout=writer, stderr=subprocess.PIPE)
        assert (ran.returncode, ran.stderr) == (0, b"")
    os.close(writer)
    narrow = ENVIRONMENT | {"PYTHONIOENCODING": "ascii"}
    assert run_process("reduce", "airport", env=narrow).stdout.startswith(b"wcd 4 -> 0")
    assert rb"(at caf\xe9)" in run_process("wcd", folder(tmp_path), env=narrow).stdout
    assert "café".encode() in run_process("facts", tmp_path, env=narrow).stdout


def test_long_work_shows_progress_on_a_terminal(tmp_path):
    screen, terminal = pty.openpty()
    endless = write(tmp_path / "endless.lp", ENDLESS_RULES)
    environment = ENVIRONMENT | {"TERM": "xterm"}
    streams = {"capture_output": False, "stdout": subprocess.PIPE, "stderr": terminal}
    ran = run_process("wcd", endless, "--time-limit", 1.5, "--json", env=environment, **streams)
    assert b"reading the problem" in os.read(screen, 2**16)
    assert json.loads(ran.stdout)["status"] == "limit"
    os.close(screen)
    os.close(terminal)
