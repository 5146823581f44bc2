"""How a design's changes are put into words."""

import re
from typing import NamedTuple

from grd_asp.model import prose
from grd_asp.model.allowance import Allowance
from grd_asp.model.changes import Change, Changes, is_single
from grd_asp.model.floor import cell_of
from grd_asp.model.offers import Listed, TwoWayBarriers, Walls

_CELLS = re.compile(r"c[0-9]+_[0-9]+").findall
_BUILT = {TwoWayBarriers: "two-way barrier", Walls: "wall"}


class Wording(NamedTuple):
    how: str  # what follows "by" in the verdict; empty with no change
    lines: tuple[str, ...]
    noun: str | None  # for one change, if the price is their number


def plain_wording(blocks: int, removed: tuple[str, ...], sensors: tuple[str, ...]) -> Wording:
    lines = prose.column(prose.change_list((), removed, sensors))
    return Wording(prose.changes(blocks, len(removed), len(sensors)), tuple(lines), "change")


def wording_of(allowance: Allowance, changes: Changes, *, on_floor: bool) -> Wording:
    offer, made, sensing = allowance.offer, changes.in_order, allowance.sensors != 0
    besides = tuple(prose.column(sorted(changes.ruled_out)))
    parts = [prose.changes(len(changes.blocks), len(changes.ruled_out), 0)]
    if isinstance(offer, Listed):
        price = "" if offer.unit_prices else f" for a price of {changes.price}"
        parts += [f"making {prose.count(len(made), 'change')}{price}"] if made else []
        lines = prose.table(map(_row, made))
        noun = "change" if offer.unit_prices else None
    elif noun := _BUILT.get(type(offer)):
        built = [change for change in made if not is_single(change)]
        single = [change for change in made if is_single(change)]  # a user's rules may remove some
        parts += [f"building {prose.count(len(built), noun)}"] if built else []
        removals = sum(bool(change.removes) for change in single)
        parts += [prose.changes(0, removals, len(single) - removals)]
        places = sorted((_CELLS(change.name) for change in built), key=_reading_order)
        title = "walls at" if isinstance(offer, Walls) else "barriers between"
        lines = prose.listed([title, *map("|".join, places)]) if places else []
        lines += prose.column([change.name for change in single])
        noun = "change" if sensing else noun
    else:
        loose = tuple(sorted(changes.removed | changes.ruled_out))
        plain = plain_wording(len(changes.blocks), loose, tuple(sorted(changes.sensors)))
        return plain._replace(noun="change" if sensing else "barrier" if on_floor else "removal")
    return Wording(" and ".join(filter(None, parts)), (*lines, *besides), noun)


def _reading_order(names: list[str]) -> list[tuple[int, ...]]:
    return [cell_of(name)[::-1] for name in names]


def _row(change: Change) -> tuple[str, str, str]:
    verb, actions = ("removes", change.removes) if change.removes else ("senses", change.senses)
    return change.name, f"price {change.price}", f"{verb} {prose.first_few(actions, 56)}"
