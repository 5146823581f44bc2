from xml.etree import ElementTree

import pytest

import grd_asp as grd
from tests.support import DOMAIN, HYPS, TEMPLATE, folder, hall, write

ODD = '<b>&$\\x$"'


def texts(svg):
    return [
        element.text
        for element in ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")
    ]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("airport --reduce", ["Before: wcd 4", "After: wcd 0", "barrier", "ambiguous path"]),
        ("too-late", ["observer", "blockable"]),
        ("keys --reduce", ["wcd 3 → 0 by removing 1 action", "(take master lobby)", "removed"]),
        ("words --picture pairs", ["wcd of each pair of goals"]),
        ("airport --picture deviation --up-to 2", ["wcd by deviation"]),
        ("airport --picture changes", ["least wcd"]),
    ],
)
def test_each_kind_of_picture_says_what_it_shows(cli, tmp_path, options, words):
    assert cli("draw", *options.split(), "--output", "a.svg").code == 0
    assert set(words) <= set(texts((tmp_path / "a.svg").read_bytes()))


@pytest.mark.parametrize(
    ("ending", "start"), [("png", b"\x89PNG"), ("pdf", b"%PDF"), ("dot", b"digraph")]
)
def test_the_format_goes_by_the_ending(tmp_path, ending, start):
    grd.draw("airport", tmp_path / f"a.{ending}")
    assert (tmp_path / f"a.{ending}").read_bytes().startswith(start)


def test_a_large_graph_is_folded(tmp_path):
    picture = grd.draw(write(tmp_path / "hall.grid", hall(30)), tmp_path / "a.dot")
    assert b"870 nodes, folded by cost" in picture.data
    assert picture.data.count(b"fillcolor") < 300


def test_labels_are_escaped(tmp_path):
    house = folder(tmp_path, DOMAIN, TEMPLATE.replace("study", ODD), HYPS.replace("study", ODD))
    assert f"goal 1: (at {ODD})" in texts(grd.draw(house).data)
    assert r'(at <b>&amp;$\\x$\")";' in grd.draw(house, tmp_path / "a.dot").data.decode()
    assert "<b>" not in grd.wcd(house)._repr_html_()


def test_results_show_themselves_in_a_notebook():
    problem = grd.load("airport")
    for result in (grd.wcd(problem), grd.reduce(problem), grd.sweep_deviation(problem, 1)):
        assert "<svg" in result._repr_html_()
    assert "expected fraction" in grd.active(problem)._repr_html_()
    assert "After: wcd 0" in grd.draw(problem, design=grd.reduce(problem))._repr_svg_()


def test_without_matplotlib_the_message_says_what_to_install(monkeypatch):
    monkeypatch.setattr("importlib.util.find_spec", lambda name: None)
    with pytest.raises(grd.InputError, match=r"\[plot\]"):
        grd.draw("airport")
