import tempfile
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import grd_asp as grd
from tests import strategies
from tests.support import folder, write

TRACE = ["(cd /papers)", "(grep motivating paper.tex)"]


def consistency(problem, observations, **options):
    return grd.recognize(problem, observations, method="consistency", **options)


def lifted_task(random, path):
    """A random domain with parameters and negative preconditions."""

    def literal(terms, negative):
        atom = random.choice(["(r)", "(p {0})", "(p {0})", "(q {0} {1})"]).format(
            *random.choices(terms, k=2)
        )
        return f"(not {atom})" if random.random() < negative else atom

    def conjunction(terms, least, negative):
        return (
            f"(and {' '.join(literal(terms, negative) for _ in range(random.randint(least, 2)))})"
        )

    schemas = ""
    for number in range(3):
        terms = ["?x", "?y"][: random.randint(1, 2)]
        schemas += f"""(:action a{number} :parameters ({" ".join(terms)})
            :precondition {conjunction([*terms, "c"], 0, 0.4)}
            :effect {conjunction([*terms, "c"], 1, 0.35)})"""
    init = " ".join(literal("cd", 0) for _ in range(random.randint(0, 3)))
    return grd.load(
        folder(
            path,
            f"(define (domain d) (:constants c) (:predicates (r) (p ?x) (q ?x ?y)) {schemas})",
            f"(define (problem p) (:domain d) (:objects d) (:init {init}) (:goal <HYPOTHESIS>))",
            "\n".join(conjunction("cd", 1, 0.25) for _ in range(4)),
        )
    )


def has_no_irrelevant_action(plan, goal):
    """Definitions 3 and 4: each action supports a later one, or the goal."""
    consumers = [(a.pre, a.pre_not) for a in plan] + [(goal.atoms, goal.negated)]
    for place, action in enumerate(plan):
        true, false, supports = set(action.add), set(action.delete), False
        for later, (needs, forbids) in enumerate(consumers[place + 1 :], place + 1):
            supports |= bool(true.intersection(needs) or false.intersection(forbids))
            if later < len(plan):
                true, false = true - set(plan[later].delete), false - set(plan[later].add)
        if not supports:
            return False
    return True


def assert_sound(problem, random, gaps, beliefs):
    for _ in range(25):
        state, plan = problem.init, []
        while len(plan) < 4 and (options := [a for a in problem.actions if a.applies(state)]):
            plan.append(random.choice(options))
            state = plan[-1].result(state)
            fitting = {
                n
                for n, g in enumerate(problem.goals)
                if g.holds(state) and has_no_irrelevant_action(plan, g)
            }
            if fitting:
                seen = strategies.some(random, [a.name for a in plan], 0.6 if gaps else 1)
                assert fitting <= set(
                    consistency(problem, seen, gaps=gaps, beliefs=beliefs).candidates
                )


@strategies.cases(1.2)
@given(strategies.randoms, st.booleans(), st.sampled_from([None, "none"]))
def test_a_goal_with_a_consistent_plan_is_never_dropped(random, gaps, beliefs):
    with tempfile.TemporaryDirectory() as path:
        assert_sound(lifted_task(random, Path(path)), random, gaps, beliefs)


@given(strategies.problems(), strategies.randoms, st.booleans())
def test_nor_is_it_on_ground_tasks_with_shared_names(problem, random, gaps):
    assert_sound(problem, random, gaps, None)


@pytest.mark.parametrize("beliefs", [None, "none"])
def test_the_papers_trace_leaves_the_second_goal_and_no_printer_schema(beliefs):
    recognizer = grd.Recognizer(
        grd.load("unix", select=[0, 1, 2]), method="consistency", beliefs=beliefs
    )
    assert "lpq" in recognizer.result().schemas
    assert [recognizer.observe(action) for action in TRACE] == [(0, 1), (1,)]
    result = recognizer.result()
    assert "lpq" not in result.schemas
    assert [(r.goal, r.step, r.rule) for r in result.rejections] == [
        (0, 2, "goal connection"),
        (2, 1, "goal connection"),
    ]


def test_the_unix_instance_has_the_papers_scale():
    problem = grd.load("unix")
    assert (len(problem.origin.schemas), len(set(problem.goals))) == (22, 249)


def test_candidates_converge_on_what_they_share():
    result = consistency("unix", ["(rup alpha)"])
    assert (len(result.candidates), result.common) == (15, ("(knows-load ?m)",))


def test_a_clobbered_effect_supports_nothing_unless_steps_were_missed():
    problem = grd.Problem(
        [
            grd.Action("(on)", add="(lit)"),
            grd.Action("(off)", add="(quiet)", delete="(lit)"),
            grd.Action("(read)", "(lit)", "(done)"),
        ],
        [],
        [["(done)", "(quiet)"]],
    )
    result = consistency(problem, ["(on)", "(off)"])
    assert "step 1, (on), no longer supports" in result.rejections[0].reason
    assert consistency(problem, ["(on)", "(off)"], gaps=True).candidates == (0,)
    assert consistency(problem, ["(on)", "(read)", "(off)"]).candidates == (0,)


def test_an_observation_does_not_support_an_earlier_one():
    actions = [
        grd.Action("(use)", "(tool)", "(done)", "(fresh)"),
        grd.Action("(fetch)", add="(tool)"),
        grd.Action("(break)", add="(done)", delete="(tool)"),
    ]
    problem = grd.Problem(actions, ["(tool)"], ["(done)"])
    assert consistency(problem, ["(use)", "(fetch)", "(break)"]).candidates == ()


def test_a_delete_supports_a_negative_precondition():
    result = consistency(
        grd.load("unix", goals=["(knows-contains old.log ?w)"]),
        ["(cd /tmp)", "(uncompress old.log)"],
    )
    assert result.candidates == (0,)


def test_an_impossible_conjunct_rests_on_the_actors_beliefs(tmp_path):
    problem = grd.load("unix", goals=["(knows-queue upstairs) (idle upstairs)", "(knows-cwd)"])
    (rejection,) = consistency(problem, []).rejections
    assert (rejection.goal, rejection.step, rejection.rule) == (0, 0, "impossible conjunct")
    assert consistency(problem, [], beliefs="none").candidates == (0, 1)
    assert consistency(problem, [], beliefs=["(cwd /home)"]).candidates == (0, 1)
    believed = write(tmp_path / "beliefs.dat", "(not (idle upstairs))\n")
    assert consistency(problem, [], beliefs=believed).candidates == (1,)


def test_interleaving_tries_pairs_and_then_triples():
    problem = grd.load(
        "unix", goals=["(knows-cwd)", "(knows-load ?m)", "(mailed ?u)", "(cleared ?p)"]
    )
    seen = ["(pwd)", "(finger root)", "(rup alpha)"]
    assert consistency(problem, seen[:1], interleaved=3).conjunctions == ()
    assert consistency(problem, seen[:2], interleaved=3).conjunctions == ((0, 2),)
    assert consistency(problem, seen, interleaved=2).conjunctions == ()
    assert consistency(problem, seen, interleaved=3).conjunctions == ((0, 1, 2),)


def test_a_task_too_large_to_ground_is_recognised(tmp_path):
    objects = " ".join(f"o{n}" for n in range(200))
    path = folder(
        tmp_path,
        """(define (domain d) (:predicates (tied ?a ?b ?c ?d ?e) (idle))
           (:action tie :parameters (?a ?b ?c ?d ?e) :effect (tied ?a ?b ?c ?d ?e))
           (:action rest :effect (idle)))""",
        f"(define (problem p) (:domain d) (:objects {objects}) (:init) (:goal <HYPOTHESIS>))",
        "(tied o1 ?x ?x ?y ?z)\n(tied o1 o2 o3 ?y ?z)\n(idle)",
    )
    assert consistency(path, ["(tie o1 o2 o2 o4 o5)"]).candidates == (0,)
    with pytest.raises(grd.InputError, match="ground actions"):
        grd.load(path)


def test_other_jobs_refuse_goals_with_variables_by_name():
    with pytest.raises(grd.InputError, match=r"hyps.dat:\d+: goal 2, .* has variables"):
        grd.wcd("unix")
