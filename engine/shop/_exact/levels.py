"""Materials in the model. Each bound of a level is a pool of the room that is left to it: a loss
takes from that pool for good, and what a gain will bring is taken until it comes."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ortools.sat.python.cp_model import CpModel, IntVar

from .._core.records import NEVER, START
from .functions import Expression
from .hours import Hours
from .tasks import Task


class _Event(NamedTuple):
    """The level changes by `sign` times `amount`, which is at `most` that."""

    time: IntVar | int
    sign: int
    amount: Expression
    most: int


def keep_levels_within_bounds(cp: CpModel, hours: Hours, tasks: Sequence[Task]) -> None:
    shop = hours.shop
    for index, events in _events(cp, hours, tasks).items():
        level = shop.levels[index]
        receipts = shop.receipts[level.first_receipt : level.last_receipt]
        events += [_fixed(receipt.time, receipt.amount) for receipt in receipts]
        if level.bought_from < NEVER and level.most < NEVER:
            events = [_less_purchases(cp, event, level.bought_from) for event in events]
        elif level.bought_from < NEVER:
            events.append(_fixed(level.bought_from, sum(e.most for e in events if e.sign < 0)))
        _keep_room(cp, hours, level.stock, events, 1)
        if level.most < NEVER:
            _keep_room(cp, hours, level.most - level.stock, events, -1)


def _events(cp: CpModel, hours: Hours, tasks: Sequence[Task]) -> dict[int, list[_Event]]:
    shop = hours.shop
    events: dict[int, list[_Event]] = {index: [] for index in range(len(shop.levels))}
    for task in tasks if shop.flows else ():
        gains: dict[tuple[int, int], list[int]] = defaultdict(lambda: [0] * len(task.choices))  # noqa: B023
        for number, choice in enumerate(task.choices):
            for flow in shop.flows[choice.mode.first_flow : choice.mode.last_flow]:
                gains[flow.level, flow.at][number] += flow.amount
        for (level, at), amounts in gains.items():
            time = task.start if at == START else task.end
            if len(set(amounts)) == 1:
                events[level].append(_fixed(time, amounts[0]))
                continue
            for choice, amount in zip(task.choices, amounts, strict=True):
                event = _fixed(time, amount)
                events[level].append(event._replace(amount=event.most * choice.taken))
    return events


def _fixed(time: IntVar | int, change: int) -> _Event:
    return _Event(time, 1 if change > 0 else -1, abs(change), abs(change))


def _less_purchases(cp: CpModel, event: _Event, bought_from: int) -> _Event:
    """Any part of a loss may be bought. Buying more than is missing never makes room."""
    if event.sign > 0:
        return event
    from_stock, buys = cp.new_int_var(0, event.most, ""), cp.new_bool_var("")
    cp.add(from_stock <= event.amount)
    cp.add(from_stock == event.amount).only_enforce_if(~buys)
    cp.add(event.time >= bought_from).only_enforce_if(buys)
    return event._replace(amount=from_stock)


def _keep_room(cp: CpModel, hours: Hours, room: int, events: list[_Event], sign: int) -> None:
    """Events of this sign add to the room."""
    now, end = hours.shop.now, hours.end + 1
    gains = [event for event in events if event.sign == sign]
    losses = [event for event in events if event.sign != sign]
    if sum(loss.most for loss in losses) <= room:
        return
    size = cp.new_int_var(room, room + sum(gain.most for gain in gains), "")
    cp.add(size == room + sum(gain.amount for gain in gains))
    cp.add(sum(loss.amount for loss in losses) <= size)
    intervals = [cp.new_interval_var(now, gain.time - now, gain.time, "") for gain in gains]
    intervals += [cp.new_interval_var(loss.time, end - loss.time, end, "") for loss in losses]
    cp.add_cumulative(intervals, [event.amount for event in gains + losses], size)
