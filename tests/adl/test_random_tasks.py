"""On random ADL tasks, every engine and command agrees with a plain interpreter of the PDDL."""

import tempfile
from contextlib import ExitStack, contextmanager
from fractions import Fraction
from unittest.mock import patch

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import grd_asp as grd
from grd_asp.analysis import mutexes
from grd_asp.asp.task_reader import read_task
from grd_asp.asp.task_writer import task_facts
from grd_asp.model.action import fluents_of
from grd_asp.model.text import Text
from grd_asp.options.setting import setting_of
from grd_asp.pddl import goals, grounding
from grd_asp.plans.per_goal import plan_graphs
from grd_asp.runtime.context import Context
from tests import strategies
from tests.adl.tasks import tasks
from tests.plans.forcing import ENGINES, only
from tests.recognition.test_legal import random_walk

POSITIVE, WHOLE, UNIT = (["1"], ["1", "2"], ["0.5", "1"]), (["1"], ["0", "1", "2"]), (["1"],)
fewer = strategies.cases(0.25)


@contextmanager
def narrow(forced):
    """Every choice within a condition becomes a derived atom, and effects are not compared."""
    with ExitStack() as stack:
        for owner, name in [
            (grounding, "ADL_CASES"),
            (grounding, "STRIPS_CASES"),
            (goals, "_MOST_ALTERNATIVES"),
            (mutexes, "MOST_PAIRS"),
        ] * forced:
            stack.enter_context(patch.object(owner, name, 1))
        yield


def assert_means(task, problem, deviation=0, method="auto"):
    """Walk each plan graph beside the interpreter's states: both offer the same steps and ends."""
    setting, meaning = setting_of(problem, {"deviation": deviation}), task.meaning
    graphs = dict(plan_graphs(Context(method=method), setting))
    for goal, first in zip(task.goals, setting.first_copies, strict=True):
        graph, (distances, ends) = graphs[first], meaning.distances(goal)
        assert (graph is None) == (meaning.start not in distances)
        if graph is None:
            continue
        unit, bound = Fraction(1, setting.scale.factor), distances[meaning.start] + deviation
        assert graph.optimal * unit == distances[meaning.start]
        pending = [(frozenset([0]), frozenset([meaning.start]), 0)]
        seen = set(pending)
        while pending:
            nodes, states, spent = pending.pop()
            assert any(map(graph.is_end, nodes)) == (not ends.isdisjoint(states))
            ours = [(a, graph.costs[n] * unit, n) for node in nodes for a, n in graph.edges(node)]
            theirs = [
                (name, spent + cost, after)
                for state in states
                for name, cost, after in meaning.steps[state]
                if after in distances and spent + cost + distances[after] <= bound
            ]
            assert {step[:2] for step in ours} == {step[:2] for step in theirs}
            for label in {step[:2] for step in ours}:
                both = (frozenset(s[2] for s in own if s[:2] == label) for own in (ours, theirs))
                pending += {after := (*both, label[1])} - seen
                seen.add(after)


@fewer
@pytest.mark.parametrize("engine", ENGINES)
@given(tasks(), st.integers(0, 2), st.booleans())
def test_each_engine_of_auto_finds_the_legal_plans(engine, task, deviation, forced):
    with only(engine), narrow(forced):
        assert_means(task, task.load(), deviation)


@fewer
@given(tasks(POSITIVE), st.integers(0, 1), st.booleans())
def test_the_encoding_finds_the_legal_plans(task, deviation, forced):
    with narrow(forced):
        assert_means(task, task.load(), deviation, "asp")


@fewer
@given(tasks(), st.booleans())
def test_mutexes_hold_in_every_reachable_state(task, forced):
    problem = task.load()
    with narrow(forced):
        found = mutexes.Mutexes(problem.actions, problem.init)
    fluents = fluents_of(problem.actions)
    exact = [group for group in found.groups() if found.is_exact(group)]
    for state in task.meaning.steps:
        atoms = {f"({' '.join(atom)})" for atom in state}
        assert found.possible([atom for atom in atoms if atom in fluents])
        assert all(len(atoms.intersection(group)) == 1 for group in exact)


@fewer
@given(tasks(WHOLE), st.booleans())
def test_what_is_written_or_rebuilt_means_the_same(task, forced):
    with narrow(forced):
        problem = task.load()
    facts = task_facts(problem.actions, problem.init, dict(enumerate(problem.goals)))
    assert_means(task, from_facts := read_task(Text("task.lp", str(facts))), 1)
    assert_means(task, grd.Problem(problem.actions, problem.init, problem.goals))
    for source in (problem, from_facts):
        with tempfile.TemporaryDirectory() as folder:
            grd.save(source, folder)
            assert_means(task, grd.load(folder), 1)


@fewer
@given(tasks(), st.integers(0, 1), strategies.randoms)
def test_designs_and_recognition_agree_with_the_reference(task, deviation, random):
    problem = task.load()
    slack = random.choice([0, 0, 1])
    design = grd.reduce(problem, max_removals=1, deviation=deviation, slack=slack, verify=True)
    assert design.verification.differences == ()
    seen = [action.name for action in random_walk(problem, random)]
    result = grd.recognize(problem, seen, deviation=deviation, verify=True)
    assert result.verification.differences == ()


@fewer
@given(tasks(UNIT, hidden=False), st.sampled_from(["try", "try,push,turn", "use"]))
def test_the_active_observer_agrees_with_the_reference(task, schemas):
    schemas = [name for name in schemas.split(",") if f":action {name}" in task.domain]
    problem = task.load()
    subject = [a for a in problem.actions if a.name[1:-1].split()[0] not in schemas]
    assume(
        any(
            goal.reachable
            for goal in grd.wcd(grd.Problem(subject, problem.init, problem.goals)).goals
        )
    )
    assert grd.active(problem, observer=schemas, verify=True).verification.differences == ()
