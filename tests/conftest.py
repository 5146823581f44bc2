import importlib.util
import json
import math
from contextlib import suppress
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from grd_asp.cli.main import main
from tests.support import BENCHMARKS

settings.register_profile(
    "quick",
    max_examples=64,
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile(
    "thorough", settings.get_profile("quick"), max_examples=1280, derandomize=False
)
settings.register_profile("brief", settings.get_profile("quick"), max_examples=10)
settings.load_profile("quick")

# Hypothesis mixes the constants of every imported module of ours into its cases. We import late, so
# a test's cases would depend on the tests before it, and a failing one might not come again.
with suppress(ImportError):  # older versions do not do this
    providers = importlib.import_module("hypothesis.internal.conjecture.providers")
    providers.is_local_module_file = lambda path: False


def pytest_addoption(parser):
    parser.addoption("--sample", type=int, metavar="N", help="run at most N tests of each folder")


def pytest_collection_modifyitems(config, items):
    """A sample is spread evenly over each folder's tests, so it needs no list of names."""
    if most := config.getoption("sample"):
        folders = {}
        for item in items:
            folders.setdefault(item.path.parent, []).append(item)
        items[:] = [i for own in folders.values() for i in own[:: math.ceil(len(own) / most)]]


def pytest_runtest_setup(item):
    if item.get_closest_marker("planner") and not importlib.util.find_spec("up_fast_downward"):
        pytest.skip("the planner, up-fast-downward, is not installed; some systems have no wheel")


class Ran(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capfd, tmp_path, monkeypatch):
    """Run the command line in a scratch folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        code = main([str(argument) for argument in arguments])
        return Ran(code, *capfd.readouterr())

    return run


@pytest.fixture(scope="session")
def expected():
    if not BENCHMARKS.is_dir():
        pytest.skip("set GRD_ASP_BENCHMARKS to the public benchmarks; see docs/performance.md")
    return json.loads((BENCHMARKS / "expected.json").read_text())
