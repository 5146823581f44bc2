"""Which goals have a legal plan that fits the observations, straight from the definition."""

from collections.abc import Sequence

from grd_asp.model.setting import Observer, Setting
from grd_asp.reference.legal import LegalPlans, all_legal_plans


def observations_matched(
    plans: LegalPlans, observer: Observer, seen: Sequence[str], gaps: bool
) -> int:
    """The most observations, from the first on, that a prefix of a legal plan can account for."""
    reached = {(plans.start, 0)}
    pending = list(reached)
    while pending:
        node, matched = pending.pop()
        for action, child in plans.steps[node]:
            tokens = observer.emits(action)
            options = {(child, matched)} if gaps or None in tokens else set()
            if matched < len(seen) and seen[matched] in tokens:
                options.add((child, matched + 1))
            pending += options - reached
            reached |= options
    return max(matched for _, matched in reached)


def candidates_by_step(setting: Setting, seen: Sequence[str], gaps: bool) -> list[list[int]]:
    """The candidates before any observation, and after each."""
    matched = {
        goal: observations_matched(plans, setting.observer, seen, gaps) if plans else -1
        for goal, plans in all_legal_plans(setting)
    }
    copies = list(enumerate(setting.first_copies))
    return [[n for n, first in copies if matched[first] >= step] for step in range(len(seen) + 1)]
