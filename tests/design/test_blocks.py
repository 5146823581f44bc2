from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

import grd_asp as grd
from tests import strategies
from tests.support import BARRIER, walk, write

SEARCHES = [
    {"method": "auto"},
    {"method": "exhaustive"},
    {"method": "pruned"},
    {"method": "pruned", "no_pruning": ["subtrees"]},
    {"method": "pruned", "no_pruning": ["pruned-reduce"]},
]


def full_trees(blocks, regions):
    choices = [
        [
            [b, *inner]
            for b in blocks
            if b.region == region
            for inner in full_trees(blocks, b.regions)
        ]
        for region in regions
    ]
    return [[block for part in parts for block in part] for parts in product(*choices)]


def valid_trees(problem, blocks, model):
    """The wcd and the cost of each valid full tree, by plain enumeration."""
    top = {b.region for b in blocks} - {region for b in blocks for region in b.regions}
    scores = {}
    for tree in full_trees(blocks, sorted(top)):
        design = grd.Design(status="feasible", removed=tuple(a for b in tree for a in b.removes))
        try:
            wcd = grd.wcd(design.apply(problem), method="bfs", **model).wcd
        except grd.InputError:
            continue
        scores[tuple(sorted(b.name for b in tree))] = wcd, sum(b.cost for b in tree)
    return scores


@strategies.cases(0.75)
@given(strategies.problems(), st.data())
def test_the_encoding_and_the_searches_agree_with_enumeration(problem, data):
    model, blocks = (
        data.draw(strategies.models(problem)),
        data.draw(strategies.block_models(problem)),
    )
    scores = valid_trees(problem, blocks, model)
    best = min(scores.values(), default=None)
    messages = set()
    for search in SEARCHES:
        design = grd.reduce(problem, blocks=blocks, **search, **model)
        assert design.status == ("optimal" if scores else "infeasible")
        assert scores.get(design.blocks) == best
        messages.add(design.message)
        if scores:
            assert (design.wcd, design.block_cost) == best
            listed = grd.reduce(problem, blocks=blocks, all=True, **search, **model).designs
            assert {d.blocks for d in listed} == {tree for tree in scores if scores[tree] == best}
    assert len(messages) == 1


@strategies.cases(0.5)
@given(strategies.problems(), st.integers(0, 9), st.data())
def test_local_search_returns_only_valid_trees(problem, seed, data):
    model, blocks = (
        data.draw(strategies.models(problem)),
        data.draw(strategies.block_models(problem)),
    )
    scores = valid_trees(problem, blocks, model)
    design = grd.reduce(problem, blocks=blocks, method="local", seed=seed, **model)
    assert design.status == ("feasible" if scores else "infeasible")
    assert not scores or scores[design.blocks] == (design.wcd, design.block_cost)
    assert design == grd.reduce(problem, blocks=blocks, method="local", seed=seed, **model)


@strategies.cases(0.5)
@given(strategies.problems(), st.data())
def test_loose_changes_are_counted_after_the_cost_of_the_blocks(problem, data):
    model, blocks = (
        data.draw(strategies.models(problem)),
        data.draw(strategies.block_models(problem)),
    )
    design = grd.reduce(problem, blocks=blocks, max_removals=1, max_sensors=1, verify=True, **model)
    assert design.verification.differences == ()


def test_the_terminal_gets_the_cheapest_tree_that_reveals_the_gate_at_once():
    problem = grd.load("terminal")
    design = grd.reduce(problem, blocks="terminal")
    assert design.blocks == ("aisle", "east-glass", "west-rope", "west-shops")
    assert (design.wcd, design.block_cost, design.loose_removals) == (0, 9, ())
    assert grd.wcd(design.apply(problem)).wcd == 0
    assert "      west-entrance: west-rope (cost 1)" in str(design)


def test_the_empty_design_is_no_candidate():
    design = grd.reduce("airport", blocks=[grd.Block("kiosk", "corner", ["(move c0_4 c0_3)"])])
    assert (design.wcd_before, design.wcd, design.blocks) == (4, 4, ("kiosk",))


def test_an_infeasible_model_names_the_goal_that_cannot_be_kept():
    design = grd.reduce("airport", blocks=[grd.Block("wall", "gate", ["(move * c4_0)"])])
    assert (design.status, design.message) == (
        "infeasible",
        "no choice of blocks keeps goal B, (at c4_0)",
    )


def test_an_infeasible_model_blames_no_goal_when_none_is_the_cause_alone():
    blocks = [grd.Block("a", "gate", ["(move * c0_0)"]), grd.Block("b", "gate", ["(move * c4_0)"])]
    assert "each goal can be kept" in grd.reduce("airport", blocks=blocks).message


def test_a_block_may_not_remove_a_protected_action():
    blocks = [grd.Block("rope", "hall", [BARRIER]), grd.Block("open", "hall")]
    assert grd.reduce("airport", blocks=blocks, protect=BARRIER).blocks == ("open",)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            '[blocks.a]\nregion="r"\nregions=["s"]\n[blocks.b]\nregion="s"\nregions=["r"]',
            "cycle.*'b'.*'a'",
        ),
        ('[blocks.a]\nregion="r"\nregions=["s"]', "region 's'.*has no block"),
        (
            '[blocks.a]\nregion="r"\nregions=["s","s"]\n[blocks.b]\nregion="s"',
            "'s' is opened twice",
        ),
        (
            '\n[blocks.a]\nregion="r"\nremove=[]',
            "toml:2: block 'a': unknown key 'remove'.*'removes'",
        ),
        ('[block.a]\nregion="r"', "unknown key 'block'"),
        ('[blocks.a]\nregion="r"\nremoves=["(move c2_4 c2_33)"]', r"no action matches.*c2_3\)"),
        ('[blocks.a]\nregion="r"\ncost=-1', "block 'a': its cost"),
        ('[blocks.a]\nregion="r"\nremoves=[1]', "list of strings"),
        ("[blocks.a]\ncost=1", "has no region"),
        ("[blocks.a]\nregion=r", "toml:2: not valid TOML"),
        ('[blocks.a]\nregion="hall"\n[blocks.b]\nregion="Hall "', "both 'hall' and 'Hall '"),
        ("", "no blocks"),
    ],
)
def test_a_fault_in_a_block_file_is_named(tmp_path, text, message):
    with pytest.raises(grd.InputError, match=message):
        grd.reduce("airport", blocks=write(tmp_path / "blocks.toml", text))


def test_blocks_nested_thousands_deep_need_no_recursion():
    blocks = [grd.Block(f"b{n}", f"r{n}", [], [f"r{n + 1}"] * (n < 1999)) for n in range(2000)]
    assert grd.reduce("airport", blocks=blocks).block_cost == 2000


def test_with_a_library_any_listed_plan_keeps_a_goal():
    problem = walk(["s a", "a x", "a y", "s b", "b c", "c y"], "xy")
    plans = [["go s a", "go a x"], ["go s a", "go a y"], ["go s b", "go b c", "go c y"]]
    assert grd.reduce(problem).wcd == 1
    assert grd.reduce(problem, plans=plans).removed == ("(go a y)",)


def test_a_library_may_have_plans_for_goals_that_are_not_selected():
    problem = walk(["s a", "a x", "a y", "s z"], "xyz")
    plans = [["go s a", "go a x"], ["go s a", "go a y"], ["go s z"]]
    assert grd.wcd(problem.select(0, 1), plans=plans).wcd == 1
