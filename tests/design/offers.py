"""Random options for a design, few enough changes that every design can be tried."""

from hypothesis import strategies as st

import grd_asp as grd
from grd_asp.model.text import Text
from tests import strategies
from tests.strategies import names_of, some


def listed_changes(random, names, helpful, unclear):
    def few(actions):
        return random.sample(actions, min(len(actions), random.choice([1, 1, 1, 2])))

    prices = random.choice([[1], [0, 1, 2, 3], [1, 2, 5]])
    changes = [{"removes": [action, *some(random, names, 0.04)]} for action in helpful[:3]]
    changes += [{"removes": few(names)} for _ in range(max(1, 4 - len(changes)))]
    changes += [{"senses": few(unclear)} for _ in range(random.randint(0, 2)) if unclear]
    return [grd.Change(f"c{n}", **c, price=random.choice(prices)) for n, c in enumerate(changes)]


def rooms(random):
    """A small floor with its goals at the far side, and often a way round an island."""
    rows = random.choice(
        [
            "... ... ...",
            "... .#. ...",
            ".... .#.. ....",
            ".... .##. ....",
            ".... ....",
            "... .#. .#. ...",
        ]
    ).split()
    marks = [list(row) for row in rows]
    free = [(x, y) for y, row in enumerate(rows) for x, mark in enumerate(row) if mark == "."]
    for x, y in some(random, free, random.choice([0, 0, 0.6])):
        marks[y][x] = "+"
    start = random.choice(free)
    free.sort(
        key=lambda cell: 2 * random.random() - abs(cell[0] - start[0]) - abs(cell[1] - start[1])
    )
    free.remove(start)
    for mark, (x, y) in zip(
        random.choice(["@AB", "@AB", "@ABC", "@AAB"]), [start, *free], strict=False
    ):
        marks[y][x] = mark
    problem = grd.load(Text("floor.grid", "\n".join(map("".join, marks))))
    return problem.without(*some(random, names_of(problem), random.choice([0, 0, 0.1])))


def detoured(random):
    """Two goals behind one gate, with dearer ways round it."""
    links = [("s", "m", 1), ("m", "g", 1), ("g", "x", 1), ("g", "y", 1)]
    ways = [
        ("s", "p"),
        ("p", "x"),
        ("m", "x"),
        ("s", "q"),
        ("q", "y"),
        ("m", "q"),
        ("p", "g"),
        ("x", "y"),
        ("m", "s"),
    ]
    links += [(a, b, random.choice([1, 2, 2, 3])) for a, b in some(random, ways, 0.75)]
    actions = [
        grd.Action(f"(go {a} {b})", f"(at {a})", f"(at {b})", f"(at {a})", cost=cost)
        for a, b, cost in links
    ]
    return grd.Problem(actions, ["(at s)"], ["(at x)", "(at y)", *some(random, ["(at g)"], 0.2)])


@st.composite
def jobs(
    draw,
    kinds=("one-way", "two-way", "cells", "changes"),
    slack=0.6,
    blocks=0.15,
    costs=strategies.ANY_COSTS,
):
    """A problem, and options for `reduce` in any combination."""
    random = draw(strategies.randoms)
    kind = random.choice(kinds)
    on_floor = kind in ("two-way", "cells") or random.random() < 0.3
    make = rooms if on_floor else random.choice([detoured, None])
    problem = make(random) if make else draw(strategies.problems(costs))
    names, options = names_of(problem), {}
    if random.random() < 0.4:
        options |= draw(strategies.agents(problem))
        options |= {"deviation": "50%"} if random.random() < 0.3 else {}
    elif random.random() < 0.1:
        options |= draw(strategies.libraries(problem))
    if random.random() < 0.3:
        options |= draw(strategies.observers(problem))
    unclear = sorted({*options.get("tokens", ()), *options.get("hidden", ())})
    if kind == "changes" and names:
        helpful = grd.reduce(problem, slack=2, max_removals=3, method="pruned").removed
        options["changes"] = listed_changes(random, names, helpful, unclear)
        options |= {"max_removals": random.choice([None, None, 1, 2])}
        options |= {"max_sensors": random.choice([None, None, 0, 1])}
    else:
        options["barriers"] = kind if on_floor and names else None
        options["max_sensors"] = random.choice([None, 1]) if len(unclear) < 8 else None
        options["max_removals"] = 1 if options["max_sensors"] or len(names) > 26 else 2
    if random.random() < slack and "plans" not in options:
        options["slack"] = random.choice([1, 2, 2, "70%", "100%"])
    if random.random() < blocks:
        options["blocks"] = draw(strategies.block_models(problem))
        options["max_removals"] = random.choice([0, 1])
    for key, chance, value in (
        ("removable", 0.2, some(random, names, 0.8)),
        ("protect", 0.2, some(random, names, 0.1)),
        ("budget", 0.3, random.randint(0, 4)),
        ("target", 0.25, random.randint(0, 3)),
    ):
        options |= {key: value} if random.random() < chance else {}
    return problem, options
