"""Packing a machine's queue around a bar that was dropped into it.

A drop leaves idle time before the bar, and on a bottleneck every order behind it would pay for
that. So some of the neighbours are chosen to go before the bar, such that they fill the time, and
the others follow it. Each side keeps its order. Times here count the machine's open time alone.
"""

from typing import NamedTuple

from .._core.records import NONE
from .._placing.arcs import ready_time
from .._placing.timeline import time_on
from .draft import Draft
from .limits import ancestors, harmless_end

_BEFORE, _AFTER, _FURTHER = 4, 10, 25
"""How many of the queue may change sides, on either side; and how many more count for the harm."""
_BEAM = 40
_PRICE_OF_A_MOVE = 0.1
"""As a share of the delay of an average operation."""


class _Queued(NamedTuple):
    task: int
    ready: int
    start: int
    work: int
    harmless_end: int


class _Packing(NamedTuple):
    harm: float
    before: int
    """When the work before the bar ends."""
    after: int
    ahead: tuple[int, ...] = ()
    """The tasks that go before the bar."""


def pack(draft: Draft) -> bool:
    """Tells whether any work has changed sides."""
    packed = [task for task in sorted(draft.asked) if _pack_around(draft, task)]
    return bool(packed)


def _pack_around(draft: Draft, task: int) -> bool:
    shop, board, baseline = draft.shop, draft.board, draft.baseline
    placed, olds = board.placements[task], baseline.board.placements
    if placed.mode == NONE or shop.modes[placed.mode].batch != NONE:
        return False
    machine = shop.modes[placed.mode].machine
    queue = baseline.queues.get(machine, [])
    middle = sum(olds[other].first < placed.first for other in queue)
    first = middle
    nearby, needed = queue[max(0, middle - _BEFORE) :], set(ancestors(draft, task))
    free = {t for t in nearby[: _BEFORE + _AFTER + _FURTHER] if _is_free(draft, t)} - needed
    while first > max(0, middle - _BEFORE) and queue[first - 1] in {task, *free}:
        first -= 1
    tasks = [other for other in queue[first:] if other in free]
    if first == middle or not tasks:
        return False
    since, until = olds[queue[first]].first, max(placed.end, baseline.schedule.extent[1])

    def clock(time: int) -> int:
        return time_on(shop, board, machine, since, min(time, until))

    def queued(other: int) -> _Queued:
        start, end = clock(olds[other].first), clock(olds[other].end)
        ready = clock(ready_time(shop, board, other))
        return _Queued(other, ready, start, end - start, clock(harmless_end(draft, other)))

    count = middle - first + _AFTER
    entries, bar = [*map(queued, tasks)], (clock(placed.first), clock(placed.end))
    ahead = _best_packing(entries[:count], entries[count:], bar, baseline.usual_work)
    staying = [t for t in tasks if olds[t].end <= placed.first]
    if list(ahead) == staying:
        return False
    kept = 0
    while kept < min(len(ahead), len(staying)) and ahead[kept] == staying[kept]:
        kept += 1
    for other in (*staying[kept:], *ahead[kept:]):
        draft.displace(other)
    time = olds[ahead[kept - 1]].end if kept else since
    for other in ahead[kept:]:
        mode, time = baseline.old_mode(other), max(time, ready_time(shop, board, other))
        trial = draft.trial(draft.bare_placer, other, mode, time, placed.first, follows=True)
        if trial and trial.end <= placed.first and draft.force(other, mode, trial.start):
            time = board.placements[other].end
    return True


def _is_free(draft: Draft, task: int) -> bool:
    return draft.is_movable(task) and len(draft.baseline.batch_of(task)) == 1


def _best_packing(
    near: list[_Queued], further: list[_Queued], bar: tuple[int, int], usual_work: float
) -> tuple[int, ...]:
    """A beam search for the least delay to next steps."""

    def harm(entry: _Queued, start: int) -> float:
        late = max(0, start + entry.work - entry.harmless_end)
        return late + _PRICE_OF_A_MOVE * usual_work * (start != entry.start)

    def behind(packing: _Packing, entry: _Queued) -> _Packing:
        start = max(packing.after, entry.start)
        more = harm(entry, start)
        return _Packing(packing.harm + more, packing.before, start + entry.work, packing.ahead)

    def in_the_end(packing: _Packing) -> float:
        for entry in further:
            if packing.after <= entry.start:
                break
            packing = behind(packing, entry)
        return packing.harm

    packings = [_Packing(0.0, 0, bar[1])]
    for entry in near:
        found = [behind(packing, entry) for packing in packings]
        for so_far, before, after, ahead in packings:
            if (end := (start := max(before, entry.ready)) + entry.work) <= bar[0]:
                more = harm(entry, start)
                found.append(_Packing(so_far + more, end, after, (*ahead, entry.task)))
        least: dict[int, _Packing] = {}
        for packing in sorted(found):
            least.setdefault(packing.before * _BEAM // (bar[0] + 1), packing)
        packings = list(least.values())
    return min(packings, key=in_the_end).ahead
