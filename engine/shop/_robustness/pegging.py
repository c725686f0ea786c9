"""Precedences under which a material keeps within its limits, however late work runs."""

from collections import deque
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from .._core.records import NEVER, Level
from .stretches import Wait


class Movement(NamedTuple):
    """A change of a level at a point of a stretch. Receipts have none, and are never late."""

    time: int
    amount: int
    point: Wait | None


def peg(level: Level, movements: Iterable[Movement]) -> Iterator[tuple[Wait, Wait]]:
    """Pairs of (earlier, later) points. First in, first out: each loss waits for the gains that it
    takes, unless it can be bought, and each gain for the losses that make room for it."""
    from_stock, stock = [], level.stock
    for one in sorted(movements, key=lambda one: (one.time, one.amount < 0)):
        from_stock.append(one._replace(amount=max(one.amount, -stock)))
        stock += from_stock[-1].amount
    for gain, loss in _pairs(level.stock, from_stock):
        if gain.point and loss.point and loss.time < level.bought_from:
            yield gain.point, loss.point
    room = [one._replace(amount=-one.amount) for one in from_stock if level.most < NEVER]
    room.sort(key=lambda one: (one.time, one.amount < 0))
    for loss, gain in _pairs(level.most - level.stock, room):
        if gain.point and loss.point:
            yield loss.point, gain.point


def _pairs(at_first: int, movements: list[Movement]) -> Iterator[tuple[Movement, Movement]]:
    """Each loss after the gains that it takes from."""
    left = deque([Movement(0, at_first, None)])
    for one in movements:
        wanted = -one.amount
        if wanted < 0:
            left.append(one)
        while wanted > 0 and left:
            yield (oldest := left.popleft()), one
            if (wanted := wanted - oldest.amount) < 0:
                left.appendleft(oldest._replace(amount=-wanted))
