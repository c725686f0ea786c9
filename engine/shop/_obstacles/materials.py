"""Materials that must run short, and tanks that must overflow.

To keep a level up, at best every gain comes as early as it can and every loss as late as it may.
To keep it down, it is the other way round.
"""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from ..._objective import Number, plain
from ..._problems import Problem
from .._core.records import NEVER, NONE, START
from .times import Times


class _Change(NamedTuple):
    """Of the room that a level has to one of its bounds. A receipt has no task."""

    time: int
    amount: int
    task: int
    at: int = START


def impossible_levels(times: Times) -> Iterator[Problem]:
    shop = times.shop
    rises: dict[int, list[_Change]] = defaultdict(list)
    falls: dict[int, list[_Change]] = defaultdict(list)
    for task, choices in enumerate(times.choices):
        for (index, at), (least, most) in choices.flows.items():
            rises[index].append(_change(times, task, at, most))
            falls[index].append(_change(times, task, at, -least))
    for name, index in times.core.materials.items():
        level = shop.levels[index]
        for receipt in shop.receipts[level.first_receipt : level.last_receipt]:
            rises[index].append(_Change(receipt.time, receipt.amount, NONE))
            falls[index].append(_Change(receipt.time, -receipt.amount, NONE))
        if (short := _excess(level.stock, rises[index])) and (
            short.time < level.bought_from or level.bought_from == NEVER
        ):
            yield _shortage(times, name, short, rises[index])
        elif level.most < NEVER and (over := _excess(level.most - level.stock, falls[index])):
            yield _overflow(times, name, over, falls[index])


class _Excess(NamedTuple):
    time: int
    amount: int


def _change(times: Times, task: int, at: int, amount: int) -> _Change:
    if amount >= 0:
        return _Change((times.starts if at == START else times.ends)[task], amount, task, at)
    latest = times.latest_ends[task]
    if at == START:
        latest -= times.choices[task].work * (latest < NEVER)
        latest = min(latest, times.shop.tasks[task].pinned)
    return _Change(max(latest, times.ready[task]), amount, task, at)


def _excess(room: int, changes: list[_Change]) -> _Excess | None:
    """The first time by which the room is used up, which is NEVER if that is only in the end."""
    for time, at_once in groupby(sorted(changes), key=lambda change: min(change.time, NEVER)):
        room += sum(change.amount for change in at_once)
        if room < 0:
            return _Excess(time, -room)
    return None


def _last_served(times: Times, excess: _Excess, changes: list[_Change]) -> list[_Change]:
    """Those for which there is no room if the most urgent orders go first, in that order."""
    shop = times.shop

    def urgency(change: _Change) -> tuple[int, ...]:
        order = shop.jobs[shop.tasks[change.task].job].order
        due = NEVER if order == NONE else shop.orders[order].due
        return change.time, due, times.starts[change.task], change.task

    losses = [c for c in changes if c.amount < 0 and c.time <= excess.time and c.task != NONE]
    left_out, missing = [], excess.amount
    for change in sorted(losses, key=urgency, reverse=True):
        if missing > 0:
            left_out.append(change)
            missing += change.amount
    return left_out[::-1]


def _shortage(times: Times, name: str, short: _Excess, changes: list[_Change]) -> Problem:
    core, show = times.core, times.core.plan.clock.show
    material, scale = core.plan.materials[name], core.scales[core.materials[name]]
    left_out = _last_served(times, short, changes)
    keys = [core.keys[change.task] for change in left_out]
    needed = -sum(c.amount for c in changes if c.amount < 0 and c.time <= short.time)
    had = _amount(needed - short.amount, scale)
    there = f"only {had} can be there" if had else "none can be there"
    there += f" above its min of {plain(material.min)}" * bool(material.min)
    by = f" at {show(short.time)}" * (short.time < NEVER)
    first = left_out[0]
    pinned = times.shop.tasks[first.task].pinned
    ready = pinned if pinned < NEVER else times.ready[first.task]
    when = show(ready if first.at == START else times.ends[first.task])
    advice = "Add a receipt, or give it a lead time."
    if material.lead_time is not None:
        advice = f"What is bought now comes at {show(core.plan.now + material.lead_time)}."
    return Problem(
        f"{name} runs short by {_amount(short.amount, scale)}{by}: the orders need "
        f"{_amount(needed, scale)}, and {there}. The first to go without is {keys[0]}, "
        f"which could use it from {when} on. {advice}",
        items=tuple(dict.fromkeys(keys)),
    )


def _overflow(times: Times, name: str, over: _Excess, changes: list[_Change]) -> Problem:
    core = times.core
    most, scale = core.plan.materials[name].max or 0, core.scales[core.materials[name]]
    keys = [core.keys[change.task] for change in _last_served(times, over, changes)]
    when = f"by {core.plan.clock.show(over.time)}" if over.time < NEVER else "in the end"
    is_delivered = any(c.task == NONE and c.time == over.time for c in changes)
    source = "a receipt" if is_delivered or not keys else f"what {keys[0]} adds"
    return Problem(
        f"{name} must overflow: {when} it reaches at least "
        f"{plain(most + Fraction(over.amount, scale))}, and its max is {plain(most)}. "
        f"Too little is used up to make room for {source}.",
        items=tuple(dict.fromkeys(keys)),
    )


def _amount(units: int, scale: int) -> Number | float:
    return plain(Fraction(units, scale))
