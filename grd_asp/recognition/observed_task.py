"""The observations as part of the task, so that the planner finds the plans that fit them.

One counter says how many observations are accounted for, and another how many may yet be ignored.
A copy of each action that shows the next observation moves the first counter on.

An observed step is certain to be paid for, so its least cost is taken off in advance. The search is
then only as deep as the steps that were not seen. To keep every cost at 0 or more, each observation
that may be ignored is refunded the largest of those costs, and a plan repays each unused refund.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

from grd_asp.model.action import Action, clean_action, conditional, extended, rules_of
from grd_asp.model.goal import any_of, needing
from grd_asp.model.ranking import Moment
from grd_asp.model.setting import Setting
from grd_asp.model.trace import Trace, is_cell
from grd_asp.plans.graph import PlanGraph
from grd_asp.plans.planner import Planner
from grd_asp.recognition.fits import Fit
from grd_asp.runtime.context import Context

_WAIVE = "waive"  # gives up the right to ignore one observation
_PREFERRED = {"ignored": 0, "unseen": 1, "seen": 2}


def _counter(name: str, value: int) -> str:
    """Its name has a capital letter, so it cannot clash with an atom of the problem."""
    return f"({name} {value})"


class ObservedTask:
    def __init__(self, context: Context, setting: Setting, trace: Trace) -> None:
        self._setting, self._trace = setting, trace
        problem, self._moments = setting.problem, dict[str, Moment]()
        self._rules = rules_of(problem.actions)
        showing = self._showing()
        self._least = [min((a.cost for a in showing[o]), default=0) for o in trace.seen]
        self._refund = max(self._least, default=0)
        for step, observation in enumerate(trace.seen):
            if not showing[observation]:  # it must be ignored, which may as well be free
                self._least[step] = self._refund
        self._advance = sum(self._least) - self._refund * trace.noise
        self._end = _counter("Seen", len(trace.seen)), _counter("Spare", 0)
        actions = [*self._unseen(), *self._seen(showing), *self._ignoring()]
        init = problem.init | {_counter("Seen", 0), _counter("Spare", trace.noise)}
        self._planner = Planner(context.quiet, actions, init)

    def _showing(self) -> dict[str, list[Action]]:
        setting, showing = self._setting, defaultdict(list)
        cells = {seen for seen in self._trace.seen if is_cell(setting, seen)}
        for cell in cells:  # being there already
            showing[cell].append(clean_action("", (cell,), (), (), (), 0))
        for action in setting.problem.actions:
            for token in (*setting.observer.emits(action.name), *cells.intersection(action.add)):
                showing[token or ""].append(action)
        return showing

    def _copy(
        self, action: Action, name: str, cost: int, before: Sequence[str], after: Sequence[str]
    ) -> Action:
        pre, add = (*action.pre, *before), (*action.add, *after)
        delete = (*action.delete, *before) if after else action.delete
        copy = clean_action(name, pre, add, delete, action.pre_not, cost)
        return extended(copy, conditional(action), self._rules)

    def _unseen(self) -> Iterator[Action]:
        emits, gaps = self._setting.observer.emits, self._trace.gaps
        for action in self._setting.problem.actions:
            if gaps or None in emits(action.name):
                yield action
            else:
                yield self._copy(action, action.name, action.cost, self._end[:1], ())

    def _seen(self, showing: dict[str, list[Action]]) -> Iterator[Action]:
        for step, observation in enumerate(self._trace.seen):
            now, then = [_counter("Seen", step)], [_counter("Seen", step + 1)]
            for action in showing[observation]:
                name = f"{step} {action.name}"
                self._moments[name] = Moment("seen", action.name or None, observation)
                yield self._copy(action, name, action.cost - self._least[step], now, then)

    def _ignoring(self) -> Iterator[Action]:
        nothing = clean_action("", (), (), ())
        for spare in range(1, self._trace.noise + 1):
            now, then = _counter("Spare", spare), _counter("Spare", spare - 1)
            yield self._copy(nothing, _WAIVE, self._refund, [now], [then])
            for step, observation in enumerate(self._trace.seen):
                self._moments[name := f"{step} ignored"] = Moment("ignored", None, observation)
                before, after = [now, _counter("Seen", step)], [then, _counter("Seen", step + 1)]
                yield self._copy(nothing, name, self._refund - self._least[step], before, after)

    def fit(self, number: int, sharers: int, at_least: Callable[[int], None]) -> Fit | None:
        """`at_least` hears each lower bound on the cost as it is proven."""
        cases = self._setting.problem.goals[number].cases
        goal = any_of(needing(case, self._end) for case in cases)
        at_least(self._advance)
        graph = self._planner.graph(goal, 0, number, sharers, lambda n: at_least(n + self._advance))
        return Fit(graph.optimal + self._advance, lambda: self._plan(graph)) if graph else None

    def _plan(self, graph: PlanGraph) -> list[Moment]:
        """A cheapest plan that ignores as few observations as possible, by waiving first."""

        def moment(name: str) -> Moment:
            return self._moments.get(name) or Moment("unseen", name, None)

        names = graph.completion(0, lambda n: 3 if n == _WAIVE else _PREFERRED[moment(n).role])
        return [moment(name) for name in names if name != _WAIVE]
