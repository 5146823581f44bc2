"""The value that a user's objective gives a design."""

from dataclasses import replace

from grd_asp.design.encoded import CORE_GUIDED, EncodedJob
from grd_asp.design.job import Job
from grd_asp.model.allowance import Allowance


def score_before(job: Job) -> int | None:
    """With no change and no block. None if the user's rules do not allow that."""
    nothing = Allowance(removals=0, objective=job.allowance.objective)
    encoded = EncodedJob(replace(job, context=replace(job.quiet, warnings={}), allowance=nothing))
    answer = encoded.program(CORE_GUIDED).solve().last
    return answer and encoded.candidate(answer).score
