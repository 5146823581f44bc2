import json
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from grd_asp.cli.main import main
from tests.support import BENCHMARKS

settings.register_profile(
    "quick",
    max_examples=100,
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile(
    "thorough", settings.get_profile("quick"), max_examples=2000, derandomize=False
)
settings.load_profile("quick")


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
        pytest.skip("the public benchmarks are not beside the checkout, in ../shared/benchmarks")
    return json.loads((BENCHMARKS / "expected.json").read_text())
