"""Rules about materials: each level stays within its bounds."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from ..._objective import Number, plain
from .._plan import Key, Material
from .audit import Audit

_MOST_NAMES = 6


class Movement(NamedTuple):
    """A receipt has no key."""

    time: int
    amount: Number
    key: Key | None


def check_materials(audit: Audit) -> None:
    plan = audit.plan
    movements: dict[str, list[Movement]] = defaultdict(list)
    for key, work in audit.work.items() if plan.materials else ():
        for name, amount in work.mode.consumes if work.mode else ():
            movements[name].append(Movement(work.start, -amount, key))
        for name, amount in work.mode.produces if work.mode else ():
            movements[name].append(Movement(work.end, amount, key))
    for name, material in plan.materials.items():
        receipts = (Movement(time, amount, None) for time, amount in material.receipts)
        in_order = sorted([*movements[name], *receipts], key=lambda movement: movement.time)
        for text, keys in _faults(audit, material, in_order):
            audit.report(text, *keys)


def _faults(
    audit: Audit, material: Material, movements: list[Movement]
) -> Iterator[tuple[str, list[Key]]]:
    """One for each instant that takes the level out of bounds, or further out."""
    level = material.stock
    for time, group in groupby(movements, key=lambda movement: movement.time):
        at_once = list(group)
        change = sum(movement.amount for movement in at_once)
        level += change
        if material.lead_time is not None and time >= audit.plan.now + material.lead_time:
            level = max(level, material.min)
        keys = [m.key for m in at_once if m.key and (m.amount < 0) == (change < 0)]
        names = ", ".join(map(str, keys[:_MOST_NAMES])) + " and more" * len(keys[_MOST_NAMES:][:1])
        if change < 0 and level < material.min:
            short = f"runs short by {plain(material.min - level)} at {audit.show(time)}"
            yield f"{material.name} {short}, for {names}.", keys
        elif change > 0 and material.max is not None and level > material.max:
            over = f"reaches {plain(level)} at {audit.show(time)}, from {names or 'a receipt'}"
            yield f"{material.name} {over}, but its max is {plain(material.max)}.", keys
