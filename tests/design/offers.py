"""Random options for a design, few enough changes that every design can be tried."""

from hypothesis import strategies as st

import grd_asp as grd
from grd_asp.model.text import Text
from tests import strategies
from tests.strategies import names_of, some


def listed_changes(random, names, unclear):
    def few(actions):
        return random.sample(actions, min(len(actions), random.choice([1, 1, 1, 2, 3])))

    prices = random.choice([[1], [0, 1, 2, 3], [1, 2, 5]])
    changes = [{"removes": few(names)} for _ in range(random.randint(2, 4))]
    changes += [{"senses": few(unclear)} for _ in range(random.randint(0, 2)) if unclear]
    return [grd.Change(f"c{n}", **c, price=random.choice(prices)) for n, c in enumerate(changes)]


def rooms(random):
    """A small floor with room for detours. Some of its cells may be marked."""
    width, height = random.choice([(3, 3), (4, 3), (4, 2)])
    marks = [random.choice(random.choice(["#.........", "++.."])) for _ in range(width * height)]
    marks = marks if random.random() < 0.3 else [mark.replace("+", ".") for mark in marks]
    for mark, place in zip("@ABC"[: random.randint(3, 4)], random.sample(range(len(marks)), 4)):  # noqa: B905
        marks[place] = mark
    rows = ["".join(marks[y * width : (y + 1) * width]) for y in range(height)]
    problem = grd.load(Text("floor.grid", "\n".join(rows)))
    return problem.without(*some(random, names_of(problem), random.choice([0, 0, 0.1])))


@st.composite
def jobs(
    draw,
    kinds=("one-way", "two-way", "cells", "changes"),
    slack=0.45,
    blocks=0.15,
    costs=strategies.ANY_COSTS,
):
    """A problem, and options for `reduce` in any combination."""
    random = draw(strategies.randoms)
    kind = random.choice(kinds)
    on_floor = kind in ("two-way", "cells") or random.random() < 0.3
    problem = rooms(random) if on_floor else draw(strategies.problems(costs))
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
        options["changes"] = listed_changes(random, names, unclear)
        options |= {"max_removals": random.choice([None, None, 1, 2])}
        options |= {"max_sensors": random.choice([None, None, 0, 1])}
    else:
        options["barriers"] = kind if on_floor else None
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
        ("target", 0.3, random.randint(0, 2)),
    ):
        options |= {key: value} if random.random() < chance else {}
    return problem, options
