"""Random tasks. They are small, and built so that goals often share their first steps."""

from hypothesis import settings
from hypothesis import strategies as st

import grd_asp as grd
from grd_asp.model.text import Text

UNIT, MIXED, FREE = (1,), (1, 1, 2, 3), (0, 1, 1, 2)
ANY_COSTS = st.sampled_from([UNIT, MIXED, FREE])
POSITIVE_COSTS = st.sampled_from([UNIT, MIXED])
randoms = st.randoms(use_true_random=True)


def cases(share):
    """For a test that tries so many times the profile's number of cases."""
    return settings(max_examples=max(round(settings.default.max_examples * share), 4))


def some(random, items, chance):
    return [item for item in items if random.random() < chance]


def switches(random, prices):
    """Any STRIPS actions on a few fluents."""
    atoms = [f"(p{n})" for n in range(random.randint(3, 5))]
    actions = [
        grd.Action(
            f"(a{n})",
            some(random, atoms, 0.2),
            [random.choice(atoms), *some(random, atoms, 0.1)],
            some(random, atoms, 0.2),
            some(random, atoms, 0.08),
            random.choice(prices),
        )
        for n in range(random.randint(3, 7))
    ]
    goals = [
        grd.Goal(random.sample(atoms, random.randint(1, 3)), some(random, atoms, 0.07))
        for _ in range(random.randint(2, 3))
    ]
    return actions, some(random, atoms, 0.15), goals


def paths(random, prices):
    """A walk through layers of places, with a lamp that some steps need or light."""
    layers = [["s"]]
    layers += [
        [f"p{d}{n}" for n in range(random.randint(1, 3))] for d in range(random.randint(2, 3))
    ]
    links = [(a, b) for d in range(1, len(layers)) for a in layers[d - 1] for b in layers[d]]
    links = some(random, links, 0.8)
    links += some(random, [(b, a) for a, b in links], 0.12)
    actions = [
        grd.Action(
            f"(go {a} {b})",
            [f"(at {a})", *some(random, ["(lit)"], 0.08)],
            [f"(at {b})", *some(random, ["(lit)"], 0.1)],
            [f"(at {a})", *some(random, ["(lit)"], 0.1)],
            some(random, ["(lit)"], 0.06),
            random.choice(prices),
        )
        for a, b in links
    ]
    actions += some(random, [grd.Action("(light)", add="(lit)", cost=random.choice(prices))], 0.3)
    places = layers[-1] + layers[-2]
    goals = [grd.Goal([f"(at {p})"]) for p in random.sample(places, min(3, len(places)))]
    return actions, ["(at s)"], goals


@st.composite
def problems(draw, costs=ANY_COSTS, shared_names=True):
    """Some have goals that repeat, are unreachable or hold at the start, or actions of one name."""
    random, prices = draw(randoms), draw(costs)
    actions, init, goals = random.choice([switches, paths, paths])(random, prices)
    if shared_names and len(actions) > 1 and random.random() < 0.25:
        one, other = random.sample(actions, 2)
        parts = other.pre, other.add, other.delete, other.pre_not, other.cost
        actions[actions.index(other)] = grd.Action(one.name, *parts)
    goals += some(random, [random.choice(goals), grd.Goal(["(never)"]), grd.Goal(init)], 0.12)
    random.shuffle(goals)
    return grd.Problem(actions, init, goals)


def names_of(problem):
    return sorted({action.name for action in problem.actions})


@st.composite
def agents(draw, problem):
    random, count = draw(randoms), len(problem.goals)
    deviation = random.choice([0, 1, 2, [random.randint(0, 2) for _ in range(count)]])
    return {"deviation": deviation, "poi": random.choice([None, None, random.randrange(count)])}


@st.composite
def observers(draw, problem):
    random, names = draw(randoms), names_of(problem)
    blurred = some(random, names, random.choice([0, 0.5, 0.9]))
    tokens = {name: random.sample(["x", "y", None], random.randint(1, 2)) for name in blurred}
    return {"tokens": tokens, "hidden": some(random, names, random.choice([0, 0.3]))}


@st.composite
def libraries(draw, problem):
    """The random walks that end in some goal."""
    random, plans = draw(randoms), []
    for _ in range(12):
        state, plan = problem.init, []
        while len(plan) < 5 and (options := [a for a in problem.actions if a.applies(state)]):
            action = random.choice(options)
            state, plan = action.result(state), [*plan, action.name]
            if any(goal.holds(state) for goal in problem.goals) and random.random() < 0.6:
                plans.append(plan)
    return {"plans": plans}


def models(problem):
    """Any kind of agent with any kind of observer."""
    agent = st.one_of(st.just({}), agents(problem), libraries(problem))
    observer = st.one_of(st.just({}), observers(problem))
    return st.builds(lambda a, o: a | o, agent, observer)


@st.composite
def block_models(draw, problem):
    random, names = draw(randoms), names_of(problem)
    regions, blocks = ["r0", "r1"][: random.randint(1, 2)], []
    for region in regions:
        for _ in range(random.randint(1, 3)):
            inner = some(random, [f"r{len(regions)}"], 0.35) if len(regions) < 4 else []
            regions += inner
            removes = some(random, names, 0.12)
            blocks.append(
                grd.Block(f"b{len(blocks)}", region, removes, inner, random.randint(0, 3))
            )
    return blocks


@st.composite
def floors(draw, most=5, moves=None):
    """A small floor plan with walls and one-way doors. Some goals are walled in, or repeat."""
    random = draw(randoms)
    width, height = random.randint(2, most), random.randint(2, most)
    marks = [random.choice("#......") for _ in range(width * height)]
    for mark, place in zip("@ABCD"[: random.randint(3, 5)], random.sample(range(len(marks)), 4)):  # noqa: B905
        marks[place] = mark
    rows = ["".join(marks[y * width : (y + 1) * width]) for y in range(height)]
    problem = grd.load(
        Text("floor.grid", "\n".join(rows)), moves=None if moves is None else draw(moves)
    )
    problem = problem.without(*some(random, names_of(problem), random.choice([0, 0, 0.2])))
    return problem.select(*range(len(problem.goals)), *some(random, [0], 0.1))


@st.composite
def allowances(draw, problem):
    random = draw(randoms)
    return {
        "max_removals": random.choice([None, None, 0, 1, 2]),
        "max_sensors": random.choice([0, 1, 2]),
        "protect": some(random, names_of(problem), random.choice([0, 0.3])),
    }


def anything():
    """A problem or a floor plan."""
    return st.one_of(problems(), floors(4))
