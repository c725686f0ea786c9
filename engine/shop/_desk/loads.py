"""How much of its pools, budgets and machines a schedule takes."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from .._calendar import Calendar, Span, merge
from .._plan import Key, Mode, ShopPlan, Usage
from .._schedule import Piece, Schedule, mode_of, spans_of

_Use = tuple[int, int, int]
"""From, to and an amount."""


class PoolUse(NamedTuple):
    start: int
    end: int
    amount: int
    key: Key


def pool_uses(plan: ShopPlan, schedule: Schedule) -> dict[str, list[PoolUse]]:
    """A fixture's use bears the key of the job's last step, which returns it."""
    uses: dict[str, list[PoolUse]] = {pool: [] for pool in plan.pools}
    for job in plan.jobs.values() if uses else ():
        steps = [pieces for o in job.operations if (pieces := schedule.work.get(o.key))]
        for pool in job.holds if steps else ():
            first = min(schedule.setups.get(p[0].key, p)[0].start for p in steps)
            last = max((pieces[-1] for pieces in steps), key=lambda piece: piece.end)
            uses[pool].append(PoolUse(first, last.end, 1, last.key))
        for pieces in steps:
            mode = mode_taken(plan, pieces)
            for usage in _uses(plan, mode, pieces) if mode else ():
                uses[usage.pool] += [
                    PoolUse(*s, usage.amount, pieces[0].key) for s in spans_of(usage, pieces)
                ]
    return uses


def _uses(plan: ShopPlan, mode: Mode, pieces: list[Piece]) -> Iterable[Usage]:
    """In a batch, a use that lasts to the end of the work lasts to the end of the batch."""
    machine, length = plan.machines.get(mode.machine or ""), pieces[-1].end - pieces[0].start
    if not (machine and machine.batch_size):
        return mode.uses
    return [replace(use, end=length) if use.end == mode.work else use for use in mode.uses]


def spending(plan: ShopPlan, schedule: Schedule) -> dict[str, int]:
    spent = dict.fromkeys(plan.budgets, 0)
    for pieces in schedule.work.values() if spent else ():
        for budget, amount in mode.spends if (mode := mode_taken(plan, pieces)) else ():
            spent[budget] += amount
    return spent


def mode_taken(plan: ShopPlan, pieces: list[Piece]) -> Mode | None:
    """What an operation's pieces stand for, or what Progress says."""
    operation, progress = plan.operations.get(pieces[0].key), plan.progress.get(pieces[0].key)
    modes = operation.modes if operation else ()
    return mode_of([*filter(progress._allows, modes)] if progress else modes, pieces)


def busy_times(schedule: Schedule) -> dict[str | None, int]:
    """By machine. A batch counts once."""
    spans = defaultdict(list)
    for piece in schedule.pieces:
        spans[piece.machine].append((piece.start, piece.end))
    return {name: sum(b - a for a, b in merge(some)) for name, some in spans.items()}


def utilisation(busy: int, calendars: Iterable[Calendar], extent: Span) -> float:
    """Busy time as a share of the time that the calendars are on."""
    available = sum((end - start) * n for start, end, n in _windows(calendars, extent))
    return busy / available if available else 0.0


def _windows(calendars: Iterable[Calendar], extent: Span) -> Iterator[_Use]:
    for calendar, count in Counter(calendars).items():
        yield from ((start, end, count) for start, end in calendar.windows(*extent))
