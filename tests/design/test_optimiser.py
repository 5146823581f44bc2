"""The solvers of a design together: what is shown on the way, and whose claims count."""

import threading
from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

import grd_asp as grd
from grd_asp.asp.solver import Outcome, Program
from grd_asp.design import (
    designer,
    improver,
    neighbourhood_search,
    optimiser,
    proofs,
    reporting,
    search,
)
from grd_asp.design import job as jobs
from grd_asp.design.bounds import NO_DESIGN, Bounds, Candidate
from grd_asp.design.encoded import EncodedJob
from grd_asp.model.changes import Changes
from grd_asp.model.text import Text
from tests import strategies
from tests.design import offers
from tests.design.forcing import FORCED, second_solver_alone
from tests.design.jobs import assert_honest, assert_irredundant, job_of, removals
from tests.support import BARRIER, hall, walk, write


def options_for(problem, data):
    options = data.draw(strategies.models(problem)) | data.draw(strategies.allowances(problem))
    blocks = st.fixed_dictionaries({"blocks": strategies.block_models(problem)})
    return options | data.draw(st.one_of(st.just({}), st.just({}), blocks))


def score(design):
    return design.status, design.wcd, design.block_cost, design.price


def every_offer(job):
    """The result, and a design for each time that a solver found or claimed something."""
    shown, lock = [], threading.RLock()
    with patch.object(designer, "Bounds", lambda: bounds):
        bounds = Bounds()
        display = search._Display(job, bounds, shown.append)
        for name in ("offer", "claim"):

            def and_show(*given, call=getattr(bounds, name)):  # noqa: B008
                with lock:
                    call(*given)
                    display._due = 0
                    display.update()

            setattr(bounds, name, and_show)
        return designer.best_design(job, shown.append, every=False), shown


@given(offers.jobs(), st.sampled_from(sorted(FORCED)), st.sampled_from(["wcd", "wcd", "mean-wcd"]))
def test_whoever_solves_any_combination_of_options_has_the_best_design(given, solver, objective):
    problem, options = given
    options |= {} if "target" in options else {"objective": objective}
    with FORCED[solver]():
        design = grd.reduce(problem, verify=True, **options)
    assert design.status in ("optimal", "infeasible"), design.verification


@given(strategies.anything(), st.sampled_from(sorted(FORCED)), st.data())
def test_whoever_solves_every_design_shown_is_irredundant_and_no_bound_is_too_high(
    problem, solver, data
):
    options = options_for(problem, data)
    job, best = job_of(problem, **options), grd.reduce(problem, method="pruned", **options)
    with FORCED[solver]():
        design, shown = every_offer(job)
    assert score(design) == score(best)
    assert design.price_lower_bound == design.price
    for earlier in list(shown):
        if earlier.wcd is not None:
            assert_honest(job, earlier, best)


@given(strategies.anything(), st.booleans(), st.data())
def test_one_target_after_another_gives_the_best_design_within_a_budget(problem, ruled, data):
    options = data.draw(strategies.models(problem)) | data.draw(strategies.allowances(problem))
    options["max_removals"] = data.draw(st.integers(0, 3))
    rules = {"extra": Text("nothing.lp", "unused.")} if ruled else {}
    with patch.multiple(optimiser, _HEAD_START=60, _TIGHT=-1):
        design = grd.reduce(problem, **options, **rules)
    assert score(design) == score(grd.reduce(problem, method="pruned", **options))


@pytest.mark.parametrize(("most", "prices"), [(1, []), (2, [2]), (3, [2])])
def test_a_target_is_given_up_only_once_its_price_is_beyond_the_budget(most, prices):
    solve, found = Program.solve, []

    def stopping_at_once(program, *, on_answer, on_bound, stop, **given):
        """A search this small would end before it first looked at `stop`."""
        outcome = solve(
            program,
            on_answer=lambda answer: stop() or on_answer(answer),
            on_bound=lambda lower: stop() or on_bound(lower),
            **given,
        )
        return Outcome(None, False) if stop() else outcome

    job = job_of(grd.load("airport"), protect=BARRIER, max_removals=most)
    targets = proofs.Targets(EncodedJob(job))
    with patch.object(Program, "solve", stopping_at_once):
        assert targets.cheapest(0, found.append, lambda price: None, lambda: False)
    assert [candidate.changes.price for candidate in found[-1:]] == prices


def test_a_layout_with_more_changes_than_a_point_of_a_sweep_allows_is_not_taken():
    door = grd.Change("door", [BARRIER, "(move c2_0 c2_1)"], price=2)
    with second_solver_alone():
        sweep = grd.sweep_changes("airport", changes=[door])
    assert [(p.budget, p.wcd, p.changes) for p in sweep.points] == [(0, 4, ()), (1, 0, ("door",))]


def test_targets_show_that_no_design_meets_a_users_rules():
    rules = Text("never.lp", ":- not removed(nothing).")
    assert grd.reduce("airport", max_removals=9, extra=rules).status == "infeasible"


@given(strategies.problems(), st.data())
def test_no_bound_under_a_users_objective_is_above_the_optimum(problem, data):
    """A bound that met the best design would end the search early, and prove a false optimum."""
    rules = Text("reward.lp", ":~ removed(A). [-2@1, reward, A]")
    claims, costs = [], []
    with (
        patch.object(Bounds, "offer", lambda _, candidate: costs.append(candidate.cost)),
        patch.object(Bounds, "claim", lambda _, solver, lower: claims.append(lower)),
        patch.object(optimiser, "_race", lambda bounds, watch, prove, improve: prove()),
        patch.object(search, "any_design", return_value=None),
    ):
        grd.reduce(problem, extra=rules, **options_for(problem, data))
    assert max(claims) == min(costs, default=NO_DESIGN)


@pytest.mark.parametrize(
    "options",
    [{}, {"max_removals": 3}, {"deviation": 2}, {"hidden": ["(move * c20_20)"]}, {"poi": "B"}],
    ids=str,
)
def test_a_large_floor_has_an_irredundant_design_before_the_encoding_is_ground(tmp_path, options):
    def interrupt(message):
        if message == "grounding the design":
            raise KeyboardInterrupt

    problem = grd.load(write(tmp_path / "hall.grid", hall(22)))
    with (
        patch.multiple(jobs, _LARGE_WALK=0),
        patch.multiple(improver, _LAYOUT_STEPS=10),
        pytest.raises(grd.Interrupted) as stop,
    ):
        grd.reduce(problem, progress=interrupt, **options)
    design = stop.value.result
    assert design.wcd < design.wcd_before
    assert design.wcd_proven == options.keys().isdisjoint(["max_removals", "hidden"])
    assert 1 <= design.price_lower_bound < design.price == len(design.removed)
    assert_irredundant(job_of(problem, **options), removals(*design.removed), design.wcd)


def test_a_bound_on_the_price_of_a_lower_wcd_says_nothing_of_the_design_in_hand():
    """One barrier after m gives wcd 1, as do the two in hand. A wcd of 0 takes two."""
    links = ["s a", "a m", "s b", "b m", "m x", "m y", "s c", "c n", "n x", "s d", "d o", "o y"]
    links += ["a n", "a o", "b n", "b o"]
    job = job_of(walk(links, "xy"))
    in_hand = job.candidate(removals("(go a m)", "(go b m)"), 1)
    design, bounds = reporting.measured(job, in_hand, final=True), Bounds()
    bounds.offer(in_hand)
    bounds.claim("prover", (0, 0, 2))
    shown = reporting.bounded(job, design, in_hand, bounds.lower, optimal=False)
    assert (shown.wcd, shown.lower_bound, shown.price, shown.price_lower_bound) == (1, 0, 2, 1)


def test_a_design_in_hand_outweighs_a_claim_whichever_comes_first():
    good, better = (Candidate((1, 0, price), removals(*"ab"[:price]), 1) for price in (2, 1))
    bounds = Bounds()
    bounds.claim("sound", (1,))
    bounds.offer(good)
    bounds.claim("unsound", NO_DESIGN)
    bounds.claim("unsound", (1, 0, 2))
    assert (bounds.best, bounds.lower, bounds.settled) == (good, (1,), False)
    bounds.claim("hasty", (1, 0, 2))
    bounds.offer(better)
    bounds.offer(good)
    assert (bounds.best, bounds.lower, bounds.settled) == (better, (1,), False)


@pytest.mark.parametrize("liar", ["first", "preset"])
def test_a_solver_that_always_answers_infeasible_is_not_believed(liar):
    solve, lies = Program.solve, []

    def lying(program, **given):
        preset = program.control.configuration.configuration in improver._PRESETS
        if (
            program.encoding.name.endswith("design.lp")
            and not lies
            and preset == (liar == "preset")
        ):
            lies.append(program)
            return Outcome(None, True)
        return solve(program, **given)

    forced = (
        second_solver_alone() if liar == "preset" else patch.object(optimiser, "_HEAD_START", 0.1)
    )
    with forced, patch.object(Program, "solve", lying):
        design = grd.reduce("airport", protect=BARRIER)
    assert lies and score(design) == ("optimal", 0, None, 2)


def test_a_preset_run_finds_and_proves_the_optimum_by_itself():
    blocks = [grd.Block("open", "hall")]
    with (
        second_solver_alone(),
        patch.object(neighbourhood_search, "neighbourhood_search") as walk,
    ):
        walk.return_value = iter(())
        design = grd.reduce("airport", blocks=blocks, max_removals=None, extra=Text("r.lp", "a."))
        assert score(design) == ("optimal", 4, 1, 0)
        assert score(grd.reduce("airport", extra=Text("r.lp", "a."))) == ("optimal", 0, None, 1)


@pytest.mark.parametrize("turn", range(len(improver._PRESETS)), ids=improver._PRESETS)
def test_every_preset_proves_the_optimum_with_no_design_to_start_from(turn):
    job, bounds = job_of(grd.load("airport"), protect=BARRIER), Bounds()
    *_, preset_run = improver.Improver(job, bounds)._ways(EncodedJob(job), turn)
    preset_run()
    assert (bounds.lower, bounds.settled) == ((0, 0, 2), True)
    assert_irredundant(job, bounds.best.changes, 0)


def test_the_optimum_of_a_neighbourhood_is_no_proof(tmp_path):
    job = job_of(grd.load(write(tmp_path / "hall.grid", hall(9))))
    encoded, bounds = EncodedJob(job), Bounds()
    start = improver.Improver(job, Bounds())
    poor = next(start._layouts)
    program = encoded.program(["--opt-strategy=bb"])
    bounds.offer(poor)
    walk = neighbourhood_search.neighbourhood_search(
        encoded, program, bounds, poor, slack=0, seed=0
    )
    for _ in range(20):
        next(walk)
    assert (bounds.lower, bounds.settled) == ((), False)


def test_a_search_that_runs_out_of_conflicts_proves_nothing(tmp_path):
    encoded = EncodedJob(job_of(grd.load(write(tmp_path / "hall.grid", hall(14)))))
    found = proofs.optimise(encoded, encoded.program([]), bounds := Bounds(), conflicts=300)
    assert (bounds.best, bounds.settled) == (found, False)


def test_a_second_solver_that_hangs_does_not_hold_up_a_finished_job():
    started, released = threading.Event(), threading.Event()
    prove = proofs.optimise

    def hang(*_):
        started.set()
        released.wait()

    def late(*given):
        started.wait()
        prove(*given)

    with (
        patch.object(optimiser, "_HEAD_START", 0),
        patch.object(improver.Improver, "run", hang),
        patch.object(proofs, "optimise", late),
    ):
        assert grd.reduce("airport").removed == (BARRIER,)
    released.set()


def test_infeasible_is_not_believed_of_one_solver_though_no_design_is_in_hand():
    prove, lies = proofs.optimise, []

    def lying_once(encoded, program, bounds, *more):
        lies.append(program)
        return prove(encoded, program, bounds, *more) if lies[1:] else bounds.claim(0, NO_DESIGN)

    blocks = [grd.Block("open", "hall", cost=0), grd.Block("rope", "hall", [BARRIER])]
    with patch.object(proofs, "optimise", lying_once), patch.object(optimiser, "_HEAD_START", 60):
        design = grd.reduce("airport", blocks=blocks)
    assert (design.status, design.blocks, len(lies)) == ("optimal", ("rope",), 2)


def test_the_same_changes_at_a_higher_cost_do_not_replace_the_best():
    """A user's rules may make further choices, and pay for them."""
    bounds = Bounds()
    for cost in (3, 2, 4):
        bounds.offer(Candidate((cost,), Changes(), 1))
    assert bounds.best.cost == (2,)


def test_a_search_starts_from_a_design_whatever_terms_the_users_rules_remove():
    job = job_of(grd.load("airport"))
    job.context.extra = (Text("odd.lp", "{ removed(3); removed((move,a,b)); chosen(7) }."),)
    encoded = EncodedJob(job)
    program = encoded.program([])
    wanted = removals(BARRIER, "(move c2_3 c2_2)")
    answer = program.solve(assumptions=encoded.fixing(program, wanted)).last
    assert encoded.candidate(answer)[:3] == ((0, 0, 2), wanted, 0)
