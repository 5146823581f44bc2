"""Jobs on a floor that name a few moves do not make all the others."""

from unittest.mock import patch

import pytest

import grd_asp as grd
from grd_asp.model import problem as model
from tests.support import BARRIER


@pytest.fixture
def airport():
    with patch.object(model, "_moves", side_effect=AssertionError):
        yield grd.load("airport", goals=[(1, 3), (3, 3)])


def test_following_an_agent(airport):
    assert grd.recognize(airport, [BARRIER, "(move c2_3 c3_3)"]).candidates == (1,)
    with pytest.raises(grd.InputError, match="has been removed"):
        grd.recognize(airport.without(BARRIER), [BARRIER])
    with pytest.raises(grd.InputError, match=r"needs \(at c2_3\)"):
        grd.recognize(airport, ["(move c2_3 c3_3)"])


def test_a_plan_library(airport):
    plans = [[BARRIER, f"(move c2_3 c{x}_3)"] for x in (1, 3)]
    assert grd.wcd(airport, plans=plans).wcd == 1
