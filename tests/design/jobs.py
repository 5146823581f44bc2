"""Design jobs taken apart, and the reference's opinion of a design."""

from dataclasses import replace

from grd_asp.api.designing import Request, job_for, prepared
from grd_asp.model.outcomes import changes_of
from grd_asp.reference.legal import all_legal_plans
from grd_asp.reference.reduce import Judge
from grd_asp.runtime.context import Context

ALLOWANCE = ("max_removals", "max_sensors", "protect", "blocks")


def job_of(problem, **options):
    request = Request(**{key: options.pop(key) for key in ALLOWANCE if key in options})
    context = Context()
    return job_for(context, *prepared(request, options, problem, context), "auto", offering=False)


def judge_of(job):
    plans = {goal: legal for goal, legal in all_legal_plans(job.setting) if legal}
    return Judge(job.setting, plans, job.allowance)


def assert_irredundant(job, changes, wcd):
    """The design is valid, has this wcd, and has a higher one without any one of its changes."""
    judge = judge_of(job)
    assert judge.measure(changes).wcd == wcd
    for action in changes.removed:
        assert judge.measure(replace(changes, removed=changes.removed - {action})).wcd > wcd
    for action in changes.sensors:
        assert judge.measure(replace(changes, sensors=changes.sensors - {action})).wcd > wcd


def assert_honest(job, design, best):
    """A design that was shown on the way to `best`."""
    assert_irredundant(job, changes_of(design), design.wcd)
    assert design.lower_bound <= best.wcd
    assert design.wcd_proven == (design.lower_bound == design.wcd)
    assert design.price_lower_bound <= design.price
    if (design.wcd, design.block_cost) == (best.wcd, best.block_cost):
        assert design.price_lower_bound <= best.price
    else:
        assert design.price_lower_bound <= 1
