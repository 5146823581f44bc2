"""The matching rule: an edge exists only where an effect unifies with a precondition."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Generic, TypeAlias, TypeVar

from grd_asp.model.lifted import Lifted, Literal, is_variable

Owner = TypeVar("Owner")
Types: TypeAlias = Mapping[str, str]  # of variables; one that is not listed is any object
# A literal's arguments: an object, or a variable as its type and the place where it first stands.
Pattern: TypeAlias = tuple[str | tuple[str, int], ...]


def _pattern(literal: Literal, types: Types) -> Pattern:
    args = literal.args
    return tuple((types.get(a, "object"), args.index(a)) if is_variable(a) else a for a in args)


class Index(Generic[Owner]):
    """Literals, each with whatever has it, looked up by unification."""

    def __init__(self, lifted: Lifted) -> None:
        self._members = lifted.members
        self._ground: dict[tuple[str, bool], dict[Pattern, list[Owner]]] = defaultdict(dict)
        self._open: dict[tuple[str, bool], dict[Pattern, list[Owner]]] = defaultdict(dict)

    def add(self, literal: Literal, types: Types, owner: Owner) -> None:
        table = self._open if any(map(is_variable, literal.args)) else self._ground
        table[literal.predicate, literal.positive].setdefault(_pattern(literal, types), []).append(
            owner
        )

    def matches(self, literal: Literal, types: Types) -> Iterator[Owner]:
        key, pattern = (literal.predicate, literal.positive), _pattern(literal, types)
        tables = [self._open[key]]
        if any(map(is_variable, literal.args)):
            tables.append(self._ground[key])
        else:
            yield from self._ground[key].get(pattern, ())
        for table in tables:
            for other, owners in table.items():
                if self._unifies(pattern, other):
                    yield from owners

    def _unifies(self, one: Pattern, other: Pattern) -> bool:
        # Places that a repeated variable ties together must all take one object.
        groups = [{place} for place in range(len(one))]
        for pattern in (one, other):
            for place, term in enumerate(pattern):
                if not isinstance(term, str) and term[1] != place:
                    joined = groups[place] | groups[term[1]]
                    groups = [joined if n in joined else group for n, group in enumerate(groups)]
        for group in groups:
            terms = [pattern[place] for pattern in (one, other) for place in group]
            ranges = [{t} if isinstance(t, str) else self._members[t[0]] for t in terms]
            smallest = min(ranges, key=len)
            if not any(all(name in allowed for allowed in ranges) for name in smallest):
                return False
        return True
