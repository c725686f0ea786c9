"""Each material's level from now on, and what has to be bought to keep it up."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from ..._objective import Number
from .._plan import Key, Material, ShopPlan
from .._schedule import Schedule, mode_of


class Movement(NamedTuple):
    """All that happens to a material at one instant, netted, and the operations that take some."""

    time: int
    change: Number
    takers: tuple[Key, ...]


def movements(plan: ShopPlan, schedule: Schedule) -> dict[str, list[Movement]]:
    """In order of time. What has begun has consumed, and what is finished has produced."""
    moves: dict[str, list[tuple[int, Number, Key | None]]] = {
        name: [(time, amount, None) for time, amount in material.receipts]
        for name, material in plan.materials.items()
    }
    for key, pieces in schedule.work.items() if moves else ():
        ahead = [p for p in pieces if p.end > plan.now] if key in plan.progress else pieces
        if ahead and key in plan.operations and (mode := mode_of(plan.modes_left(key), ahead)):
            for name, amount in mode.consumes:
                moves[name].append((ahead[0].start, -amount, key))
            for name, amount in mode.produces:
                moves[name].append((ahead[-1].end, amount, key))
    return {name: list(_netted(some)) for name, some in moves.items()}


def levels_of(material: Material, moves: list[Movement], now: int) -> list[tuple[int, Number]]:
    """(time, level from then on). What can be bought in time stops at the min."""
    level, points = material.stock, [(now, material.stock)]
    for time, change, _ in moves:
        level += change
        if material.lead_time is not None and time >= now + material.lead_time:
            level = max(level, material.min)
        points.append((max(time, now), level))
    return points


def shortfalls(material: Material, moves: list[Movement]) -> Iterator[tuple[Movement, Number]]:
    """What is missing at each instant, if all that was missing earlier has been bought."""
    level = material.stock
    for move in moves:
        level += move.change
        if level < material.min:
            yield move, material.min - level
            level = material.min


def _netted(moves: list[tuple[int, Number, Key | None]]) -> Iterator[Movement]:
    for time, group in groupby(sorted(moves, key=lambda move: move[0]), lambda move: move[0]):
        at_once = list(group)
        takers = tuple(key for _, amount, key in at_once if key and amount < 0)
        yield Movement(time, sum(amount for _, amount, _ in at_once), takers)
