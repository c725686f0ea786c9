"""Building a schedule where some successions are forbidden.

The usual builder takes a task that finds no place for one that never will. Here it tries again
whenever something else has gone on such a machine. If tasks are left over at the end, for want of
others to go between them, their kind is brought forward and all is built anew.
"""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import partial
from heapq import heappop, heappush

from .._core import Core
from .._core.core import FORBIDDEN
from .._core.records import NEVER, NONE, Shop
from .._placing.arcs import is_fixed
from .._placing.boards import filled_board
from .._placing.dispatching import Preference, agenda_for, dispatch
from .._placing.placing import place
from .._placing.records import Board
from .._placing.settling import keep_ties

_HASTE = (1.0, 0.9, 0.7, 0.4, 0.0)
"""For each try, what becomes of the distance from the first priority, for a kind left over."""
_Entry = tuple[int, float, int]


def around_forbidden(core: Core, shop: Shop, preferences: Sequence[Preference]) -> Board:
    """In series. It is the first board on which all is placed, or else the fullest."""
    machines = core.plan.machines.values()
    guarded = {core.machines[m.name] for m in machines if FORBIDDEN in m.changeovers.values()}
    kinds = [_kind(shop, task, guarded) for task in range(len(shop.tasks))]
    first, hurried = min((wish.key for wish in preferences), default=0.0), set[int]()
    boards: list[tuple[int, Board]] = []
    for haste in _HASTE:
        wishes = [
            replace(wish, key=first + haste * (wish.key - first) - (haste == 0))
            if task.job in hurried
            else wish
            for task, wish in zip(shop.tasks, preferences, strict=True)
        ]
        builder = partial(_fill, shop, wishes, kinds, guarded, haste < _HASTE[1])
        board = filled_board(core, builder)
        left = [task for task, placed in enumerate(board.placements) if placed.mode == NONE]
        boards.append((len(left), board))
        if not (stuck := {kinds[task] for task in left} - {()}):
            break
        hurried |= {task.job for task, kind in zip(shop.tasks, kinds, strict=True) if kind in stuck}
    return min(boards, key=lambda tried: tried[0])[1]


def _kind(shop: Shop, task: int, guarded: set[int]) -> Hashable:
    """Tasks of one kind may follow the same work."""
    facts = shop.tasks[task]
    modes = shop.modes[facts.first_mode : facts.last_mode]
    if guarded.isdisjoint(mode.machine for mode in modes):
        return ()
    return task if is_fixed(shop, task) else tuple((mode.machine, mode.family) for mode in modes)


def _fill(
    shop: Shop,
    wishes: list[Preference],
    kinds: list[Hashable],
    guarded: set[int],
    only_appends: bool,
    board: Board,
) -> None:
    """With `only_appends`, nothing is spent on an early gap that could part two others later."""

    def entry(task: int) -> _Entry:
        facts = shop.tasks[task]
        if is_fixed(shop, task):
            return -1 - facts.begun, facts.pinned, task
        return 0 if shop.jobs[facts.job].order == NONE else 1, wishes[task].key, task

    awaited = [facts.last_before - facts.first_before for facts in shop.tasks]
    ready = sorted(entry(t) for t, count in enumerate(awaited) if not count or is_fixed(shop, t))
    stalled: dict[Hashable, list[_Entry]] = defaultdict(list)
    ends = dict.fromkeys(guarded, 0)
    while ready:
        task = (turn := heappop(ready))[-1]
        facts, placed = shop.tasks[task], board.placements[task]
        placed.floor, placed.wanted_mode = wishes[task].floor, wishes[task].mode
        modes = shop.modes[facts.first_mode : facts.last_mode] if only_appends else ()
        floor = min((ends.get(mode.machine, 0) for mode in modes), default=0)
        if placed.mode == NONE and not place(shop, board, task, floor, NEVER):
            heappush(stalled[kinds[task]], turn)
            continue
        machine = shop.modes[placed.mode].machine
        if machine in guarded and not is_fixed(shop, task):
            ends[machine] = max(ends[machine], placed.end)
        keep_ties(shop, board, facts.job)
        for arc in shop.arcs[facts.first_after : facts.last_after]:
            awaited[arc.after] -= 1
            if not awaited[arc.after] and not is_fixed(shop, arc.after):
                heappush(ready, entry(arc.after))
        for waiting in stalled.values() if machine in guarded or shop.flows else ():
            if waiting:
                heappush(ready, heappop(waiting))
    dispatch(shop, board, agenda_for(shop), wishes, True)
