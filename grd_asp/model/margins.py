"""A cost above a goal's optimal cost: a number, or a share of that cost."""

import re
from decimal import Decimal
from typing import NamedTuple, TypeAlias

from grd_asp.model.errors import InputError, whole_number

_PERCENTAGE = re.compile(r"\s*([0-9]{1,9}(?:\.[0-9]{0,9})?|\.[0-9]{1,9})\s*%\s*").fullmatch


class Share(NamedTuple):
    percent: Decimal


Margin: TypeAlias = int | Share


def margin_of(given: object, what: str) -> Margin:
    """From a whole number, or from text such as "12.5%"."""
    if not isinstance(given, str):
        return whole_number(given, what)
    if not (found := _PERCENTAGE(given)):
        raise InputError(f"{what} must be a whole number or a percentage like '10%', not {given!r}")
    return Share(percent) if (percent := Decimal(found[1])) else 0


def as_given(margin: Margin) -> int | str:
    """What `margin_of` reads."""
    return margin if isinstance(margin, int) else f"{margin.percent.normalize():f}%"


def amount(margin: Margin, optimal: int) -> int:
    """Costs are whole, so a share is rounded down."""
    if isinstance(margin, int):
        return margin
    numerator, denominator = margin.percent.as_integer_ratio()
    return optimal * numerator // (100 * denominator)
