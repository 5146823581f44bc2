"""A random test has the same cases on every run, whichever tests ran before it."""

import sys

from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support import write


def cases():
    drawn = []

    @settings(settings.get_profile("quick"), max_examples=300)
    @given(st.integers())
    def draw(number):
        drawn.append(number)

    draw()
    return drawn


def test_importing_a_module_does_not_change_the_cases(tmp_path, monkeypatch):
    before = cases()
    write(tmp_path / "many_numbers.py", f"NUMBERS = {list(range(70_000, 70_500))}\n")
    monkeypatch.syspath_prepend(tmp_path)
    __import__("many_numbers")
    try:
        assert cases() == before
    finally:
        del sys.modules["many_numbers"]
