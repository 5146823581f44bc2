"""Why no design does better, whichever method can say if a wcd is within reach."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple, TypeAlias

from grd_asp.model.allowance import Allowance
from grd_asp.model.margins import as_text
from grd_asp.model.offers import Offer
from grd_asp.model.results.design import Design, Obstacle
from grd_asp.model.setting import Setting
from grd_asp.wording import prose
from grd_asp.wording.common import goal_names

Goals: TypeAlias = tuple[int, ...]
_FREEDOMS = {
    "--protect": "fewer actions under --protect",
    "--removable": "more actions under --removable",
    "--barriers": "--barriers one-way",
    "--changes": "changes that --changes does not list",
}
_UNFINISHED = "the explanation did not finish"


class Passage(NamedTuple):
    """What some goals cannot avoid. With `places`, those are fewer than the goals."""

    cells: tuple[str, ...] = ()
    actions: tuple[str, ...] = ()
    places: int = 0


@dataclass
class Explainer:
    """`is_possible` says whether some goals alone have a valid design that meets an allowance.

    `passage` says what keeps some goals together beyond a cost, and `wcds` has in order the values
    below a cost that a wcd may have.
    """

    setting: Setting
    allowance: Allowance
    is_possible: Callable[[Goals, Allowance], bool]
    offer: Callable[[Design], None]
    passage: Callable[[Goals, int], Passage] = lambda goals, cost: Passage()
    wcds: Callable[[int], Sequence[int]] = range
    _obstacle: Obstacle | None = None

    def hear(self, design: Design) -> None:
        """Pass on a design so far. It is explained early, since its price may never be proven."""
        self.offer(self._with_obstacle(design))
        met = design.wcd is not None and self.allowance.target is not None
        if self._obstacle is None and (design.wcd_proven or met):
            self.offer(self.explained(design))

    def explained(self, design: Design) -> Design:
        if self._obstacle is None and design.status != "mismatch":
            self.offer(self._with_obstacle(design))
            for obstacle in self._ever_fuller(design):
                self._obstacle = obstacle
                self.offer(self._with_obstacle(design))
        return replace(design, obstacle=self._obstacle)

    def _with_obstacle(self, design: Design) -> Design:
        lacking = (_UNFINISHED,) * (self._obstacle is None)
        return replace(design, obstacle=self._obstacle, warnings=design.warnings + lacking)

    def _ever_fuller(self, design: Design) -> Iterator[Obstacle]:
        everyone = tuple(n for n in self.setting.distinct if design.goals[n].cost is not None)
        least, allowance = None if design.wcd is None else int(design.wcd), self.allowance
        if least is not None and not design.wcd_proven:
            least = self._least(everyone, 0, least)
        if least == 0:
            yield Obstacle(goals=(), wcd=0, reason="nothing keeps the wcd above 0")
            return
        if least is not None:
            allowance = replace(allowance, target=least - 1)
        suspects = tuple(sorted(design.witness.goals)) if design.witness else everyone
        goals = _fewest(everyone, suspects, lambda some: not self.is_possible(some, allowance))
        obstacle = Obstacle(goals=goals, wcd=least, reason=self._verdict(design, goals, least))
        yield obstacle
        if allowance.target is not None and len(goals) > 1:
            passage = self.passage(goals, allowance.target)
            if not passage.places:  # what they cannot avoid after they part is no reason
                shared = design.witness.prefix if design.witness and suspects == goals else ()
                passage = Passage(actions=tuple(a for a in shared if a in passage.actions))
            yield (obstacle := _with_passage(obstacle, passage))
        yield (obstacle := self._with_binding(obstacle, everyone, allowance))
        missed = design.wcd is None and allowance.target is not None
        if missed and self.is_possible(everyone, replace(allowance, target=None)):
            least = self._least(everyone, int(design.lower_bound), int(design.wcd_before or 0))
            reached = self.setting.scale.text(least)
            reason = f"{obstacle.reason}. The least wcd that a design can reach is {reached}"
            yield replace(obstacle, wcd=least, reason=reason)

    def _least(self, goals: Goals, low: int, likely: int) -> int:
        """The least wcd, given that there is a design and that none is below `low`."""

        def is_reached(wcd: int) -> bool:
            return self.is_possible(goals, replace(self.allowance, target=wcd))

        while not is_reached(likely):  # blocks under slack, or a user's rules, can raise it
            low, likely = likely + 1, 2 * likely + 1
        wcds = self.wcds(likely)
        place = bisect_left(wcds, True, lo=bisect_left(wcds, low), key=is_reached)
        return wcds[place] if place < len(wcds) else likely

    def _verdict(self, design: Design, goals: Goals, least: int | None) -> str:
        if not goals:
            return "the blocks or your rules allow no better design, whatever the goals are"
        alone, verb = goal_names(design, goals), "have" if goals[1:] else "has"
        if len(goals) < sum(design.goals[n].cost is not None for n in self.setting.distinct):
            alone = f"even without the other goals, {alone}"
        if least is not None:
            return f"{alone} {verb} no design with a wcd below {self.setting.scale.text(least)}"
        if self.allowance.target is None or not goals[1:]:
            return f"{alone} {verb} no valid design"
        return f"{alone} {verb} no design with a wcd of {as_text(self.allowance.target)} or less"

    def _with_binding(self, obstacle: Obstacle, goals: Goals, allowance: Allowance) -> Obstacle:
        lifts: dict[str, dict[str, object]] = {}
        for option, field, value, is_set in (
            ("--budget", "budget", None, allowance.budget is not None),
            ("--max-removals", "removals", None, allowance.removals is not None),
            ("--max-sensors", "sensors", None, self._may_lack_sensors),
            ("--protect", "protected", frozenset(), allowance.protected),
            ("--removable", "removable", None, allowance.removable is not None),
            (allowance.offer.option or "", "offer", Offer(), allowance.offer.option),
        ):
            lifts |= {option: {field: value}} if is_set else {}

        @cache
        def suffice(options: tuple[str, ...]) -> bool:
            lifted = {key: value for option in options for key, value in lifts[option].items()}
            return self.is_possible(goals, replace(allowance, **lifted))  # type: ignore[arg-type]

        if not (lifts and suffice(tuple(lifts))):
            return obstacle
        binding = list(lifts)
        for option in reversed(lifts):
            fewer = tuple(other for other in binding if other != option)
            binding = list(fewer) if fewer and suffice(fewer) else binding
        freedoms = prose.series([_FREEDOMS.get(option, f"a larger {option}") for option in binding])
        more = f". A better design would be possible with {freedoms}"
        return replace(obstacle, binding=tuple(binding), reason=obstacle.reason + more)

    @property
    def _may_lack_sensors(self) -> bool:
        return self.allowance.sensors is not None and not self.setting.observer.perfect


def _fewest(goals: Goals, suspects: Goals, fail: Callable[[Goals], bool]) -> Goals:
    """Goals that fail, and of which none can be dropped. With fewer goals, no design is worse."""
    fail = cache(fail)
    if suspects != goals and fail(suspects):
        goals = suspects
    size = len(goals)
    while True:
        size, before = max(size // 2, 1), goals
        for part in _parts(before, size):
            if fail(rest := tuple(goal for goal in goals if goal not in part)):
                goals = rest
        if size == 1 and goals == before:
            return goals


def _parts(goals: Sequence[int], size: int) -> list[Sequence[int]]:
    return [goals[start : start + size] for start in range(0, len(goals), size)][::-1]


def _with_passage(obstacle: Obstacle, passage: Passage) -> Obstacle:
    if passage.cells:
        more = f"Each of their plans must pass {prose.series(passage.cells, 'or')}"
    elif passage.places:
        states = "the state" if passage.places == 1 else f"one of {passage.places} states"
        actions = prose.first_few(passage.actions, between=" or ")
        more = f"Each of their plans must pass {states} after {actions}"
    elif passage.actions:
        more = f"Every plan for either goal needs {prose.first_few(passage.actions)}"
    else:
        return obstacle
    more += ", so the plans for two of the goals meet there" * bool(
        passage.places and obstacle.goals[2:]
    )
    reason = f"{obstacle.reason}. {more}"
    return replace(obstacle, cells=passage.cells, actions=passage.actions, reason=reason)
