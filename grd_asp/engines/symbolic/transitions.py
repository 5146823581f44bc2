"""The actions as decision diagrams, so that whole sets of states take a step at once."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from itertools import product
from typing import NamedTuple, TypeAlias

from oxidd.bcdd import BCDDFunction
from oxidd.util import BooleanOperator

from grd_asp.engines.race import Pace
from grd_asp.engines.symbolic.diagrams import Diagrams, States, merged
from grd_asp.model.action import Action, effects

Image: TypeAlias = Callable[[States], States]


class Relation(NamedTuple):
    """Steps that change only `variables`."""

    steps: BCDDFunction
    variables: frozenset[int]


class Transitions:
    """Each action is translated once, and is then priced afresh for each potential."""

    def __init__(self, diagrams: Diagrams) -> None:
        self.diagrams = diagrams
        self._settle = BCDDFunction.make_substitution(
            (bit + 1, diagrams.manager.var(bit)) for bits in diagrams.bits for bit in bits
        )
        self._alike: dict[tuple[int, frozenset[int]], BCDDFunction] = {}
        self._related = 0  # the actions that are in it

    def priced(self, weights: Mapping[str, int], pace: Pace) -> dict[int, list[Relation]]:
        """The steps of each cost, in as few parts as stay small.

        A step's cost includes what it adds to the weights of the fluents that hold. Only a step
        from an unreachable state can cost less than nothing, so those are left out.
        """
        for action in self.diagrams.mutexes.actions[self._related :]:
            pace()
            steps, variables = self._relation(action)
            if variables:
                key = action.cost, variables
                self._alike[key] = self._alike[key] | steps if key in self._alike else steps
            self._related += 1
        rises = [self._rises(number, weights) for number in range(len(self.diagrams.bits))]
        parts: dict[int, list[Relation]] = defaultdict(list)
        for cost, variables in sorted(self._alike, key=lambda key: sorted(key[1])):
            split = {cost: self._alike[cost, variables]}
            for variable in variables:
                pace()
                split = _summed(split, rises[variable]) if rises[variable] else split
            for price, steps in split.items():
                parts[price].append(Relation(steps, variables))

        def union(one: Relation, other: Relation) -> Relation:
            pace()
            return self._union(one, other)

        return {
            cost: merged(parts[cost], union, lambda relation: relation.steps.node_count())
            for cost in sorted(parts)
            if cost >= 0
        }

    def images(self, relations: list[Relation], *, backwards: bool) -> list[Image]:
        """For each part, a function from states to those that its steps lead to."""
        var = self.diagrams.manager.var
        images: list[Image] = []
        for steps, variables in relations:
            bits = [bit for number in sorted(variables) for bit in self.diagrams.bits[number]]
            if backwards:
                swap = [pair for b in bits for pair in ((b, var(b + 1)), (b + 1, var(b)))]
                steps = steps.substitute(BCDDFunction.make_substitution(swap))
            images.append(partial(self._image, steps, self.diagrams.all(map(var, bits))))
        return images

    def _image(self, steps: BCDDFunction, old: BCDDFunction, states: States) -> States:
        return states.apply_exists(BooleanOperator.AND, steps, old).substitute(self._settle)

    def _relation(self, action: Action) -> Relation:
        """In a reachable state, no two effects give one variable different values."""
        sets, codes = self.diagrams, self.diagrams.codes
        steps, never = sets.condition(action.pre, action.pre_not), sets.manager.false()
        # Going backwards, what the action used up would otherwise join states that exclude it.
        for atom in sorted(set(action.pre).intersection(action.delete)):
            steps &= sets.allowing(atom)
        assigned: dict[int, dict[int, States]] = defaultdict(dict)  # when each value is given
        emptied: dict[int, States] = {}
        for pre, pre_not, add, delete in effects(action):
            happens = sets.condition(pre, pre_not)
            for variable, code in (codes[atom] for atom in add if atom in codes):
                assigned[variable][code] = assigned[variable].get(code, never) | happens
            for atom in filter(codes.__contains__, delete):
                variable = codes[atom][0]
                emptied[variable] = emptied.get(variable, never) | (happens & sets.holds[atom])
        for variable in sorted(changed := frozenset([*assigned, *emptied]), reverse=True):
            after, values = self._unchanged([variable]), sets.variables.values[variable]
            if variable in emptied and None in values:
                after = emptied[variable].ite(sets.equals(variable, values.index(None), 1), after)
            for code, happens in assigned[variable].items():
                after = happens.ite(sets.equals(variable, code, 1), after)
            steps &= after
        return Relation(steps, changed)

    def _union(self, one: Relation, other: Relation) -> Relation:
        first = one.steps & self._unchanged(other.variables - one.variables)
        second = other.steps & self._unchanged(one.variables - other.variables)
        return Relation(first | second, one.variables | other.variables)

    def _rises(self, variable: int, weights: Mapping[str, int]) -> dict[int, BCDDFunction]:
        """The changes of a variable, by what they add to its weight. Empty if it has no weights."""
        values, never = self.diagrams.variables.values[variable], self.diagrams.manager.false()
        if weights.keys().isdisjoint(values):
            return {}
        before: dict[int, BCDDFunction] = defaultdict(lambda: never)
        after = before.copy()
        for code, atom in enumerate(values):
            before[-weights.get(atom or "", 0)] |= self.diagrams.equals(variable, code)
            after[weights.get(atom or "", 0)] |= self.diagrams.equals(variable, code, 1)
        return _summed(before, after)

    def _unchanged(self, variables: Iterable[int]) -> BCDDFunction:
        var = self.diagrams.manager.var
        return self.diagrams.all(
            var(b).equiv(var(b + 1)) for n in sorted(variables) for b in self.diagrams.bits[n]
        )


def _summed(
    one: Mapping[int, BCDDFunction], other: Mapping[int, BCDDFunction]
) -> dict[int, BCDDFunction]:
    """Where two functions add up to each number. Each is given by where it has each value."""
    sums: dict[int, BCDDFunction] = {}
    for (first, here), (second, there) in product(one.items(), other.items()):
        if (both := here & there).satisfiable():
            total = first + second
            sums[total] = sums[total] | both if total in sums else both
    return sums
