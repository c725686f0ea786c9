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
from .booking import book
from .budgets import fund
from .crews import worker_stretch
from .heap import Entry, Heap, pop, push
from .placing import best_trial, is_fixed, keep_ties, ready_time
from .pools import FOR_GOOD, fixtures_free_from, update_hold
from .records import Board

_MOST_MISSES = 6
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


@dataclass(slots=True)
class Pending:
    queue: int
    leads: int
    """Whether it is placed ahead of the rest, as pinned work and maintenance are."""
    unplaced_before: int = 0
    is_called: int = 0
    """Whether it has left its queue to try its luck, and so has to call the next."""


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
    """The builder's scratch draft. A negative item among the events wakes a queue."""

    pending: list[Pending]
    queues: list[Queue]
    heaps: list[Heap]
    entries: list[Entry]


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
            needs = needs if all(mode.work for mode in modes) else ()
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
    return Agenda(pending, queues, heaps, [Entry() for _ in range(heaps[-1].first + 1)])


@kernel
def dispatch(
    shop: Shop, board: Board, agenda: Agenda, preferences: list[Preference], in_series: bool
) -> None:
    """Place every task that is not on the board yet."""
    events = agenda.heaps[_EVENTS]
    _begin(shop, board, agenda, preferences, in_series)
    while events.size:
        time, task = pop(agenda.entries, events)
        if task < 0:
            _call_next(agenda, preferences, -1 - task, time)
            continue
        at_once = in_series or time < 0
        if not at_once and _joins_queue(shop, board, agenda, preferences, task, time):
            continue
        again = _take_turn(
            shop, board, task, time, NEVER if at_once else preferences[task].patience
        )
        if again == NONE:
            _follow_up(shop, board, agenda, preferences, task, in_series)
        elif again < FOR_GOOD:
            push(agenda.entries, events, again, preferences[task].key, task)
            _note_miss(agenda.queues[agenda.pending[task].queue], time, again)
        else:
            push(agenda.entries, agenda.heaps[_STALLED], 0, preferences[task].key, task)
        if agenda.pending[task].is_called:
            agenda.pending[task].is_called = 0
            _call_next(agenda, preferences, agenda.pending[task].queue, time)
    _stop_reserving(shop, board)


@kernel
def _begin(
    shop: Shop, board: Board, agenda: Agenda, preferences: list[Preference], in_series: bool
) -> None:
    board.totals[0].reserving = not in_series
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
    """A task whose predecessors are placed gets its turn; straight away if it may not wait."""
    facts = shop.tasks[task]
    time = 0 if in_series else ready_time(shop, board, task)
    for index in range(facts.first_before, facts.last_before):
        time = -1 if shop.arcs[index].max_wait < NEVER and not in_series else time
    push(agenda.entries, agenda.heaps[_EVENTS], time, preferences[task].key, task)


@kernel
def _take_turn(shop: Shop, board: Board, task: int, time: int, patience: int) -> int:
    """Place the task and return NONE, or else return when to try again."""
    job = shop.tasks[task].job
    if patience < NEVER and board.holds[job].start >= board.holds[job].end:
        free = fixtures_free_from(shop, board, job, time)
        if free > time:
            return free
    best = best_trial(shop, board, task, max(time, ready_time(shop, board, task)), NEVER)
    if best != NONE and board.trials[best].start - patience > time:
        return board.trials[best].start - patience
    if best == NONE or not book(shop, board, board.trials[best]):
        return NEVER
    keep_ties(shop, board, job)
    return NONE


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
    hold = board.holds[facts.job]
    while stalled.size and hold.start < hold.end < FOR_GOOD:
        waiting = pop(agenda.entries, stalled)[1]
        time = (
            0 if in_series else max(board.placements[task].start, ready_time(shop, board, waiting))
        )
        push(agenda.entries, agenda.heaps[_EVENTS], time, preferences[waiting].key, waiting)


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
def _note_miss(queue: Queue, time: int, again: int) -> None:
    """When several tasks of a queue in a row could not start, the rest are not asked for now."""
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
        if mode.machine == NONE or mode.work == 0:
            machine_free = time
        elif machine_free > time:
            opens = worker_stretch(shop, board, mode.machine, time, machine_free)[0]
            machine_free = min(machine_free, opens)
    seat, free = _first_seat(shop, facts.first_mode, facts.last_mode), NEVER
    if seat == NONE or machine_free >= NEVER:
        return machine_free
    need = shop.seats[shop.modes[facts.first_mode].first_seat]
    for index in range(need.first_worker, need.last_worker):
        if free > machine_free:
            opens = worker_stretch(shop, board, shop.skilled[index].resource, machine_free, free)[0]
            free = min(free, opens)
    return free


@kernel
def _first_seat(shop: Shop, first_mode: int, last_mode: int) -> int:
    """The skill that each of these modes needs from its first moment, if there is one."""
    skill = NONE
    for index in range(first_mode, last_mode):
        mode = shop.modes[index]
        if mode.lead or mode.first_seat == mode.last_seat:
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
