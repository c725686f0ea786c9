"""The builder: from a priority for each task to a full board, in one of two ways.

*By the clock*, time runs forward and whatever can start takes its turn by priority. This packs a
shop with crews and breaks tightly. *In series*, the task with the best priority goes next, into
the first gap that takes it, which can also leave a machine idle for a task still to come.

Tasks that need the same machines and skill stand in one queue, so that only the first of them is
looked at when a machine comes free.
"""

from dataclasses import dataclass
from typing import NamedTuple

from ...kernels import kernel
from .._core.records import NEVER, NONE, Shop
from .arcs import is_fixed, ready_time
from .booking import clear_floors
from .budgets import fund
from .crews import worker_stretch
from .heap import Entry, Heap, pop, push
from .placing import PLACED, place_by
from .pools import FOR_GOOD, fixtures_free_from, update_hold
from .records import Board, Totals
from .settling import keep_level, keep_ties, settle

_MOST_MISSES = 6
_SETTLING_PASSES = 30
_EVENTS, _STALLED, _QUEUES = range(3)
"""The heaps: what happens next, tasks that wait for a fixture to be returned, and the queues."""


@dataclass(slots=True)
class Preference:
    """What a search may choose about a task. The lowest `key` has the best priority."""

    key: float = 0.0
    patience: int = 0
    """For how long it may keep a machine waiting, as during its changeover."""
    floor: int = 0
    mode: int = NONE
    crew_choice: int = 0
    joining: int = 0
    """How much later it would end, to join a batch rather than to open one."""


@dataclass(slots=True)
class Pending:
    queue: int
    leads: int
    """Whether it is placed ahead of the rest, as pinned work and maintenance are."""
    unplaced_before: int = 0
    is_called: int = 0
    """Whether it has left its queue to try its luck, and so has to call the next."""
    next_lacking: int = NONE
    """The next task that waits for the same level."""


@dataclass(slots=True)
class Queue:
    task: int
    """Any of its tasks."""
    opens: int = 0
    is_active: int = 0
    """Whether one of its tasks has been called, or is about to be."""
    missed_at: int = NONE
    misses: int = 0
    next_try: int = 0


class Agenda(NamedTuple):
    """The builder's scratch space. A negative item among the events wakes a queue."""

    pending: list[Pending]
    queues: list[Queue]
    heaps: list[Heap]
    entries: list[Entry]
    lacking: list[int]
    """For each level, the first task that waits for a flow there."""


def agenda_for(shop: Shop) -> Agenda:
    numbers: dict[tuple[int, ...], int] = {}
    by_modes: dict[int, int] = {}
    pending: list[Pending] = []
    queues: list[Queue] = []
    for index, task in enumerate(shop.tasks):
        if task.first_mode not in by_modes:
            modes = shop.modes[task.first_mode : task.last_mode]
            needs = (
                _first_seat(shop, task.first_mode, task.last_mode),
                *(mode.machine for mode in modes),
            )
            needs = (
                needs if all(mode.work and mode.batch == NONE for mode in modes) else (NONE, NONE)
            )
            by_modes[task.first_mode] = numbers.setdefault(needs, len(numbers))
        if by_modes[task.first_mode] == len(queues):
            queues.append(Queue(index))
        leads = is_fixed(shop, index) or shop.jobs[task.job].order == NONE
        pending.append(Pending(by_modes[task.first_mode], int(leads)))
    sizes = [len(pending) + len(queues), len(pending)] + [0] * len(queues)
    for entry in pending:
        sizes[_QUEUES + entry.queue] += 1
    heaps = [Heap(0)]
    for size in sizes:
        heaps.append(Heap(heaps[-1].first + size))
    entries = [Entry() for _ in range(heaps[-1].first + 1)]
    return Agenda(pending, queues, heaps, entries, [NONE] * len(shop.levels))


@kernel
def dispatch(
    shop: Shop, board: Board, agenda: Agenda, preferences: list[Preference], in_series: bool
) -> None:
    """Place every task that is not on the board yet."""
    events, totals = agenda.heaps[_EVENTS], board.totals[0]
    _begin(shop, board, agenda, preferences, in_series)
    is_settled = not totals.neighbours
    while events.size or _stop_waiting(agenda, preferences, totals):
        time, task = pop(agenda.entries, events)
        if task < 0:
            _call_next(agenda, preferences, -1 - task, time)
            continue
        if time >= 0 and not is_settled:  # among the jobs that are in the shop already
            settle(shop, board, _SETTLING_PASSES, False)
            is_settled = True
        at_once = in_series or time < 0
        if not at_once and _joins_queue(shop, board, agenda, preferences, task, time):
            continue
        entry, patience = agenda.pending[task], NEVER if at_once else preferences[task].patience
        again = _take_turn(shop, board, task, time, patience)
        if again == PLACED:
            _follow_up(shop, board, agenda, preferences, task, in_series)
        elif totals.lacking != NONE and again >= FOR_GOOD:
            entry.next_lacking, agenda.lacking[totals.lacking] = (
                agenda.lacking[totals.lacking],
                task,
            )
        elif again < FOR_GOOD:
            push(agenda.entries, events, again, preferences[task].key, task)
            _note_miss(shop, agenda.queues[entry.queue], task, time, again)
        else:
            push(agenda.entries, agenda.heaps[_STALLED], 0, preferences[task].key, task)
        if entry.is_called:
            entry.is_called = 0
            _call_next(agenda, preferences, entry.queue, time)
    _stop_reserving(shop, board)
    if totals.intricate:
        settle(shop, board, _SETTLING_PASSES, True)


@kernel
def _stop_waiting(agenda: Agenda, preferences: list[Preference], totals: Totals) -> bool:
    """When all that is left waits for materials, the best of it goes ahead regardless."""
    best, best_level = NONE, NONE
    for level in range(len(agenda.lacking)):
        task = agenda.lacking[level]
        while task != NONE:
            if best == NONE or preferences[task].key <= preferences[best].key:
                best, best_level = task, level
            task = agenda.pending[task].next_lacking
    if best == NONE:
        return False
    task, after = agenda.lacking[best_level], agenda.pending[best].next_lacking
    if task == best:
        agenda.lacking[best_level] = after
    while task != best:
        entry = agenda.pending[task]
        task = entry.next_lacking
        entry.next_lacking = after if task == best else task
    push(agenda.entries, agenda.heaps[_EVENTS], -1, preferences[best].key, best)
    totals.patient = NONE
    return True


@kernel
def _begin(
    shop: Shop, board: Board, agenda: Agenda, preferences: list[Preference], in_series: bool
) -> None:
    board.totals[0].reserving = not in_series
    for level in range(len(agenda.lacking)):
        agenda.lacking[level] = NONE
    for heap in range(len(agenda.heaps)):
        agenda.heaps[heap].size = 0
    for queue in range(len(agenda.queues)):
        agenda.queues[queue].opens, agenda.queues[queue].is_active = 0, 0
        agenda.queues[queue].missed_at = NONE
    for job in range(len(shop.jobs)):
        if shop.jobs[job].first_hold < shop.jobs[job].last_hold:
            update_hold(shop, board, job)
    for task in range(len(shop.tasks)):
        facts, entry, placed = shop.tasks[task], agenda.pending[task], board.placements[task]
        preference = preferences[task]
        clear_floors(placed)
        placed.patience = preference.joining
        placed.floor, placed.wanted_mode, placed.crew_choice = (
            preference.floor,
            preference.mode,
            preference.crew_choice,
        )
        if placed.mode == NONE and preference.mode != NONE:
            fund(shop, board, task, preference.mode)
        entry.unplaced_before, entry.is_called = 0, 0
        for index in range(facts.first_before, facts.last_before):
            entry.unplaced_before += board.placements[shop.arcs[index].before].mode == NONE
        if placed.mode == NONE and entry.leads:
            rank = -4 if facts.begun else -3 if facts.pinned < NEVER else -2
            push(agenda.entries, agenda.heaps[_EVENTS], rank, preference.key, task)
        elif placed.mode == NONE and entry.unplaced_before == 0:
            _announce(shop, board, agenda, preferences, task, in_series)


@kernel
def _announce(
    shop: Shop,
    board: Board,
    agenda: Agenda,
    preferences: list[Preference],
    task: int,
    in_series: bool,
) -> None:
    """A task whose predecessors are placed gets its turn; straight away if it may not wait, or a
    machine is blocked until it starts."""
    facts = shop.tasks[task]
    time = 0 if in_series else max(0, ready_time(shop, board, task))
    for index in range(facts.first_before, facts.last_before):
        arc, mode = shop.arcs[index], board.placements[shop.arcs[index].before].mode
        blocks = arc.unblocks and mode != NONE and shop.modes[mode].blocks
        time = -1 if blocks or (arc.max_wait < NEVER and not in_series) else time
    for index in range(len(shop.blocked)):
        time = -1 if shop.blocked[index].task == task else time
    push(agenda.entries, agenda.heaps[_EVENTS], time, preferences[task].key, task)


@kernel
def _take_turn(shop: Shop, board: Board, task: int, time: int, patience: int) -> int:
    """Returns PLACED, or when to try again."""
    job, totals = shop.tasks[task].job, board.totals[0]
    totals.lacking = NONE
    if board.placements[task].mode != NONE:
        return PLACED
    if patience < NEVER and board.holds[job].start >= board.holds[job].end:
        free = fixtures_free_from(shop, board, job, time)
        if free > time:
            return free
    totals.patient = totals.patient != NONE
    first = place_by(
        shop, board, task, max(0, time), NEVER, time + patience if patience < NEVER else NEVER
    )
    totals.patient = 0
    if first != PLACED:
        return first - patience if first < NEVER else NEVER
    keep_ties(shop, board, job)
    return PLACED


@kernel
def _follow_up(
    shop: Shop,
    board: Board,
    agenda: Agenda,
    preferences: list[Preference],
    task: int,
    in_series: bool,
) -> None:
    facts, stalled = shop.tasks[task], agenda.heaps[_STALLED]
    for index in range(facts.first_after, facts.last_after):
        after = shop.arcs[index].after
        entry = agenda.pending[after]
        entry.unplaced_before -= 1
        if entry.unplaced_before == 0 and not entry.leads and board.placements[after].mode == NONE:
            _announce(shop, board, agenda, preferences, after, in_series)
    mode = shop.modes[max(facts.first_mode, board.placements[task].mode)]
    for index in range(mode.first_flow, mode.last_flow):
        _wake(shop, board, agenda, preferences, shop.flows[index].level, in_series)
    hold = board.holds[facts.job]
    while stalled.size and hold.start < hold.end < FOR_GOOD:
        waiting = pop(agenda.entries, stalled)[1]
        time = (
            0 if in_series else max(board.placements[task].start, ready_time(shop, board, waiting))
        )
        push(agenda.entries, agenda.heaps[_EVENTS], time, preferences[waiting].key, waiting)


@kernel
def _wake(
    shop: Shop,
    board: Board,
    agenda: Agenda,
    preferences: list[Preference],
    level: int,
    in_series: bool,
) -> None:
    """After a flow, those that wait for the level try again."""
    keep_level(shop, board, level)
    task, agenda.lacking[level] = agenda.lacking[level], NONE
    while task != NONE:
        _announce(shop, board, agenda, preferences, task, in_series)
        task = agenda.pending[task].next_lacking


@kernel
def _joins_queue(
    shop: Shop, board: Board, agenda: Agenda, preferences: list[Preference], task: int, time: int
) -> bool:
    """If nothing in the task's queue can start now, it waits there until something can."""
    entry = agenda.pending[task]
    queue = agenda.queues[entry.queue]
    if queue.opens <= time:
        queue.opens = _queue_opens(shop, board, queue.task, time)
    if queue.opens <= time or queue.opens >= NEVER:
        return False
    push(agenda.entries, agenda.heaps[_QUEUES + entry.queue], 0, preferences[task].key, task)
    if entry.is_called or not queue.is_active:
        push(agenda.entries, agenda.heaps[_EVENTS], queue.opens, -1e300, -1 - entry.queue)
    entry.is_called, queue.is_active = 0, 1
    return True


@kernel
def _note_miss(shop: Shop, queue: Queue, task: int, time: int, again: int) -> None:
    """When several tasks of a queue in a row could not start, the rest are not asked for now."""
    mode = shop.modes[shop.tasks[task].first_mode]
    if mode.batch != NONE or mode.first_flow < mode.last_flow:
        return
    if queue.missed_at != time:
        queue.missed_at, queue.misses, queue.next_try = time, 0, again
    queue.misses, queue.next_try = queue.misses + 1, min(queue.next_try, again)
    if queue.misses >= _MOST_MISSES:
        queue.opens = queue.next_try


@kernel
def _call_next(agenda: Agenda, preferences: list[Preference], queue: int, time: int) -> None:
    waiting = agenda.heaps[_QUEUES + queue]
    agenda.queues[queue].is_active = waiting.size > 0
    if waiting.size:
        task = pop(agenda.entries, waiting)[1]
        agenda.pending[task].is_called = 1
        push(agenda.entries, agenda.heaps[_EVENTS], time, preferences[task].key, task)


@kernel
def _queue_opens(shop: Shop, board: Board, task: int, time: int) -> int:
    """No sooner than one of the machines is free, and then someone with the skill."""
    facts, machine_free = shop.tasks[task], NEVER
    for index in range(facts.first_mode, facts.last_mode):
        mode = shop.modes[index]
        if mode.machine == NONE or mode.work == 0 or mode.batch != NONE:
            machine_free = time
        elif machine_free > time:
            opens = worker_stretch(shop, board, mode.machine, time, machine_free)[0]
            machine_free = min(machine_free, opens)
    seat, free = _first_seat(shop, facts.first_mode, facts.last_mode), NEVER
    if seat == NONE or machine_free >= NEVER:
        return machine_free
    mode = shop.modes[facts.first_mode]
    need = shop.seats[(mode if mode.setup == NONE else shop.modes[mode.setup]).first_seat]
    for index in range(need.first_worker, need.last_worker):
        if free > machine_free:
            turn = index + board.last_asked[seat]
            turn -= need.last_worker - need.first_worker if turn >= need.last_worker else 0
            opens = worker_stretch(shop, board, shop.skilled[turn].resource, machine_free, free)[0]
            free = min(free, opens)
    return free


@kernel
def _first_seat(shop: Shop, first_mode: int, last_mode: int) -> int:
    """The skill that each of these modes needs from its first moment, if there is one."""
    skill = NONE
    for index in range(first_mode, last_mode):
        mode = shop.modes[index]
        if mode.setup != NONE and mode.group == NONE:
            mode = shop.modes[mode.setup]
        if (
            mode.lead
            or mode.first_seat == mode.last_seat
            or mode.setup != NONE
            or mode.batch != NONE
        ):
            return NONE
        if index > first_mode and shop.seats[mode.first_seat].skill != skill:
            return NONE
        skill = shop.seats[mode.first_seat].skill
    return skill


@kernel
def _stop_reserving(shop: Shop, board: Board) -> None:
    board.totals[0].reserving = 0
    for job in range(len(shop.jobs)):
        if board.holds[job].end >= FOR_GOOD or board.holds[job].refused:
            update_hold(shop, board, job)
