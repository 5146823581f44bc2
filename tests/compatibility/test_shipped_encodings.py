"""A batch that a release began with a shipped encoding goes on with today's edition of it."""

import pytest

from tests.support import ROOT

RELEASED = ROOT / "tests/compatibility/releases/1.0.0/encodings"


@pytest.mark.parametrize(
    ("role", "name"),
    [("design", "design"), ("design", "saturation"), ("plans", "plans"), ("wcd", "wcd")],
)
def test_a_batch_goes_on_with_a_later_edition_of_its_encoding(cli, role, name):
    def compare(encoding, *problems):
        options = "--encoding", f"{role}={encoding}", "--output", "rows.jsonl", "--json"
        return cli("batch", "compare", *problems, *options)

    assert compare(RELEASED / f"{name}.lp", "airport").code == 0
    ran = compare(name, "airport", "keys")
    assert (ran.code, ran.json["problems"]) == (0, 2)
    assert "airport" not in ran.err
