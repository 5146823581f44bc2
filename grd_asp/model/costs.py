"""Decimal costs. The user's numbers are exact, and the solvers count in whole units.

A `Setting` has its problem in units, and so has all that is computed from it. A result goes back
to the user's numbers through `unscaled`, and a number in a message through `Scale.text`.
"""

import math
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Rational, Real
from typing import NamedTuple, TypeAlias

from grd_asp.model import ceilings
from grd_asp.model.errors import InputError

Number: TypeAlias = int | float  # a float stands for the decimal that it prints as
Given: TypeAlias = int | float | Decimal | Fraction

_FAR = 40  # digits from the point. A fraction of 1e999999999 would take hours to make.


def _exact(given: object, what: str) -> Fraction:
    if isinstance(given, Real) and not isinstance(given, Rational):
        given = Decimal(str(given))
    if isinstance(given, Decimal) and given.is_finite() and given >= 0:
        if given and given.adjusted() > _FAR:
            raise InputError(f"{what} is too large: {given}")
        return Fraction(max(given, Decimal(1).scaleb(-_FAR)) if given else 0)
    if isinstance(given, Rational) and not isinstance(given, bool) and not given < 0:
        return Fraction(int(given.numerator), int(given.denominator))
    shown = given if isinstance(given, Decimal) else repr(given)
    raise InputError(f"{what} must be a number, 0 or more, not {shown}")


def number_of(given: object, what: str) -> Number:
    """An int if it is whole. Digits beyond those of a float are cut off."""
    exact = _exact(given, what)
    if exact.denominator == 1 or exact > 2**52:
        return int(exact)
    near = float(exact)
    return near if Fraction(repr(near)) <= exact else math.nextafter(near, 0)


def action_cost(given: object, what: str) -> Number:
    """The value for `Action.cost`. `what` names it, as in "domain.pddl:7: the cost of (go a)"."""
    if type(given) is int and given >= 0:
        return given
    exact = _exact(given, what)
    factor = _factor(exact)
    if factor > 1 and (factor > 10**ceilings.DECIMALS or exact * factor > ceilings.COST):
        fit = min(ceilings.DECIMALS, 5, max(7 - len(str(int(exact))), 0))
        raise InputError(
            f"{what}, {given}, has too many digits for the solver, whose integers have 32 bits; "
            f"round it, say to {written(number_of(round(exact, fit), what))}"
        )
    return number_of(exact, what)


def _factor(exact: Fraction) -> int:
    """The least power of ten that makes it whole, or else one that is beyond the limit."""
    powers = (10**digits for digits in range(ceilings.DECIMALS + 1))
    factor: int = next((n for n in powers if n % exact.denominator == 0), ceilings.COST + 1)
    return factor


def written(number: Number) -> str:
    """With no exponent: 0.00001."""
    return str(number) if isinstance(number, Integral) else f"{Decimal(repr(number)):f}"


class Scale(NamedTuple):
    factor: int = 1  # the units in a cost of 1
    grain: int = 1  # every cost is a multiple of so many units
    finest: str = ""  # for messages: the cost that needs this factor
    remedy: str = "round the costs to fewer decimals"

    @classmethod
    def of(cls, named: Mapping[Number, str]) -> "Scale":
        """The least power of ten that makes all the costs whole. Each comes with whose it is."""
        factors = {cost: _factor(Fraction(repr(cost))) for cost in named if cost % 1}
        if not factors:
            return cls()
        finest, costliest = max(factors, key=factors.__getitem__), max(named)
        scale = cls(factors[finest], finest=f"{named[finest]} costs {written(finest)}")
        if scale.units(costliest) > ceilings.COST:
            raise InputError(
                f"{named[costliest]} costs {written(costliest)}, more than {scale.limit}"
            )
        return scale._replace(grain=math.gcd(*map(scale.units, named)))

    def units(self, number: Given) -> int:
        """Rounded down. Every sum of costs is a whole number of units, so no comparison changes."""
        if isinstance(number, int):
            return number * self.factor
        return math.floor(Fraction(str(number)) * self.factor)

    def number(self, units: Number, among: int = 1) -> Number:
        """So many units or, for a mean, an equal share of them."""
        whole, rest = divmod(int(units), self.factor * among)
        return units / (self.factor * among) if rest else whole

    def text(self, units: Number) -> str:
        return written(self.number(units))

    def check_plan_cost(self, cost: int, goal: str) -> None:
        if cost > ceilings.COST:
            raise InputError(f"plans for goal {goal} cost more than {self.limit}")

    @property
    def limit(self) -> str:
        """The greatest cost that the solver holds, and what to do about it."""
        return f"the limit of {self.number(ceilings.COST):,}{self.advice}"

    @property
    def advice(self) -> str:
        """For the end of a message about a sum that is too large."""
        if self.factor == 1:
            return ""
        units = f"units of {self.text(1)}"
        return f". The solver counts in {units} because {self.finest}; {self.remedy}"


WHOLE = Scale()
