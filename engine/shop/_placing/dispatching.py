"""The builder: from a priority for each task to a full board, in one of two ways.

*By the clock*, time runs forward and whatever can start takes its turn by priority. This packs a
shop with crews and breaks tightly. *In series*, the task with the best priority goes next, into
the first gap that takes it, which can also leave a machine idle for a task still to come.

Tasks that need the same machines and skill stand in one line, so that only the first of them is
looked at when a machine comes free.
"""

from dataclasses import dataclass
from typing import NamedTuple

from ...kernels import kernel
from .booking import commit
from .budgets import fund
from .crews import worker_stretch
from .heap import Entry, Heap, pop, push
from .placing import best_trial, is_fixed, keep_ties, ready_time
from .pools import FOR_GOOD, fixtures_free_from, update_hold
from .records import NEVER, NONE, Board, Shop

_MOST_MISSES = 6
_EVENTS, _STALLED, _LINES = range(3)
"""The heaps: what happens next, tasks that wait for a fixture to be returned, and the lines."""


@dataclass(slots=True)
class Gene:
    """What a search may choose about a task. The lowest `key` has the best priority."""

    key: float = 0.0
    patience: int = 0
    """For how long it may keep a machine waiting, as during its changeover."""
    floor: int = 0
    way: int = NONE
    crew_choice: int = 0


@dataclass(slots=True)
class Ticket:
    line: int
    leads: int
    """Whether it is placed ahead of the rest, as pinned work and maintenance are."""
    unplaced_before: int = 0
    is_called: int = 0
    """Whether it has left its line to try its luck, and so has to call the next."""


@dataclass(slots=True)
class Line:
    task: int
    """Any of its tasks."""
    opens: int = 0
    is_active: int = 0
    """Whether one of its tasks has been called, or is about to be."""
    missed_at: int = NONE
    misses: int = 0
    next_try: int = 0


class Office(NamedTuple):
    """The builder's scratch space. A negative item among the events wakes a line."""

    tickets: list[Ticket]
    lines: list[Line]
    heaps: list[Heap]
    entries: list[Entry]


def office_for(shop: Shop) -> Office:
    numbers: dict[tuple[int, ...], int] = {}
    by_ways: dict[int, int] = {}
    tickets: list[Ticket] = []
    lines: list[Line] = []
    for index, task in enumerate(shop.tasks):
        if task.first_way not in by_ways:
            ways = shop.ways[task.first_way : task.last_way]
            needs = (_first_seat(shop, task.first_way, task.last_way), *(way.lane for way in ways))
            needs = needs if all(way.work for way in ways) else ()
            by_ways[task.first_way] = numbers.setdefault(needs, len(numbers))
        if by_ways[task.first_way] == len(lines):
            lines.append(Line(index))
        leads = is_fixed(shop, index) or not shop.orders[task.job].counts
        tickets.append(Ticket(by_ways[task.first_way], int(leads)))
    sizes = [len(tickets) + len(lines), len(tickets)] + [0] * len(lines)
    for ticket in tickets:
        sizes[_LINES + ticket.line] += 1
    heaps = [Heap(0)]
    for size in sizes:
        heaps.append(Heap(heaps[-1].first + size))
    return Office(tickets, lines, heaps, [Entry() for _ in range(heaps[-1].first + 1)])


@kernel
def dispatch(shop: Shop, board: Board, office: Office, genes: list[Gene], in_series: bool) -> None:
    """Place every task that is not on the board yet."""
    events = office.heaps[_EVENTS]
    _open_office(shop, board, office, genes, in_series)
    while events.size:
        time, task = pop(office.entries, events)
        if task < 0:
            _call_next(office, genes, -1 - task, time)
            continue
        at_once = in_series or time < 0
        if not at_once and _joins_line(shop, board, office, genes, task, time):
            continue
        again = _take_turn(shop, board, task, time, NEVER if at_once else genes[task].patience)
        if again == NONE:
            _follow_up(shop, board, office, genes, task, in_series)
        elif again < FOR_GOOD:
            push(office.entries, events, again, genes[task].key, task)
            _note_miss(office.lines[office.tickets[task].line], time, again)
        else:
            push(office.entries, office.heaps[_STALLED], 0, genes[task].key, task)
        if office.tickets[task].is_called:
            office.tickets[task].is_called = 0
            _call_next(office, genes, office.tickets[task].line, time)
    _stop_reserving(shop, board)


@kernel
def _open_office(
    shop: Shop, board: Board, office: Office, genes: list[Gene], in_series: bool
) -> None:
    board.totals[0].reserving = not in_series
    for heap in range(len(office.heaps)):
        office.heaps[heap].size = 0
    for line in range(len(office.lines)):
        office.lines[line].opens, office.lines[line].is_active = 0, 0
        office.lines[line].missed_at = NONE
    for job in range(len(shop.orders)):
        if shop.orders[job].first_hold < shop.orders[job].last_hold:
            update_hold(shop, board, job)
    for task in range(len(shop.tasks)):
        facts, ticket, spot = shop.tasks[task], office.tickets[task], board.spots[task]
        gene = genes[task]
        spot.floor, spot.wanted_way, spot.crew_choice = gene.floor, gene.way, gene.crew_choice
        if spot.way == NONE and gene.way != NONE:
            fund(shop, board, task, gene.way)
        ticket.unplaced_before, ticket.is_called = 0, 0
        for index in range(facts.first_before, facts.last_before):
            ticket.unplaced_before += board.spots[shop.arcs[index].before].way == NONE
        if spot.way == NONE and ticket.leads:
            rank = -4 if facts.begun else -3 if facts.pinned < NEVER else -2
            push(office.entries, office.heaps[_EVENTS], rank, gene.key, task)
        elif spot.way == NONE and ticket.unplaced_before == 0:
            _announce(shop, board, office, genes, task, in_series)


@kernel
def _announce(
    shop: Shop, board: Board, office: Office, genes: list[Gene], task: int, in_series: bool
) -> None:
    """A task whose predecessors are placed gets its turn; straight away if it may not wait."""
    facts = shop.tasks[task]
    time = 0 if in_series else ready_time(shop, board, task)
    for index in range(facts.first_before, facts.last_before):
        time = -1 if shop.arcs[index].max_wait < NEVER and not in_series else time
    push(office.entries, office.heaps[_EVENTS], time, genes[task].key, task)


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
    if best == NONE or not commit(shop, board, board.trials[best]):
        return NEVER
    keep_ties(shop, board, job)
    return NONE


@kernel
def _follow_up(
    shop: Shop, board: Board, office: Office, genes: list[Gene], task: int, in_series: bool
) -> None:
    facts, stalled = shop.tasks[task], office.heaps[_STALLED]
    for index in range(facts.first_after, facts.last_after):
        after = shop.arcs[index].after
        ticket = office.tickets[after]
        ticket.unplaced_before -= 1
        if ticket.unplaced_before == 0 and not ticket.leads and board.spots[after].way == NONE:
            _announce(shop, board, office, genes, after, in_series)
    hold = board.holds[facts.job]
    while stalled.size and hold.start < hold.end < FOR_GOOD:
        waiting = pop(office.entries, stalled)[1]
        time = 0 if in_series else max(board.spots[task].start, ready_time(shop, board, waiting))
        push(office.entries, office.heaps[_EVENTS], time, genes[waiting].key, waiting)


@kernel
def _joins_line(
    shop: Shop, board: Board, office: Office, genes: list[Gene], task: int, time: int
) -> bool:
    """If nothing in the task's line can start now, it waits there until something can."""
    ticket = office.tickets[task]
    line = office.lines[ticket.line]
    if line.opens <= time:
        line.opens = _line_opens(shop, board, line.task, time)
    if line.opens <= time or line.opens >= NEVER:
        return False
    push(office.entries, office.heaps[_LINES + ticket.line], 0, genes[task].key, task)
    if ticket.is_called or not line.is_active:
        push(office.entries, office.heaps[_EVENTS], line.opens, -1e300, -1 - ticket.line)
    ticket.is_called, line.is_active = 0, 1
    return True


@kernel
def _note_miss(line: Line, time: int, again: int) -> None:
    """When several tasks of a line in a row could not start, the rest are not asked for now."""
    if line.missed_at != time:
        line.missed_at, line.misses, line.next_try = time, 0, again
    line.misses, line.next_try = line.misses + 1, min(line.next_try, again)
    if line.misses >= _MOST_MISSES:
        line.opens = line.next_try


@kernel
def _call_next(office: Office, genes: list[Gene], line: int, time: int) -> None:
    waiting = office.heaps[_LINES + line]
    office.lines[line].is_active = waiting.size > 0
    if waiting.size:
        task = pop(office.entries, waiting)[1]
        office.tickets[task].is_called = 1
        push(office.entries, office.heaps[_EVENTS], time, genes[task].key, task)


@kernel
def _line_opens(shop: Shop, board: Board, task: int, time: int) -> int:
    """No sooner than one of the machines is free, and then someone with the skill."""
    facts, machine_free = shop.tasks[task], NEVER
    for index in range(facts.first_way, facts.last_way):
        way = shop.ways[index]
        if way.lane == NONE or way.work == 0:
            machine_free = time
        elif machine_free > time:
            opens = worker_stretch(shop, board, way.lane, time, machine_free)[0]
            machine_free = min(machine_free, opens)
    seat, free = _first_seat(shop, facts.first_way, facts.last_way), NEVER
    if seat == NONE or machine_free >= NEVER:
        return machine_free
    need = shop.seats[shop.ways[facts.first_way].first_seat]
    for index in range(need.first_worker, need.last_worker):
        if free > machine_free:
            opens = worker_stretch(shop, board, shop.skilled[index].lane, machine_free, free)[0]
            free = min(free, opens)
    return free


@kernel
def _first_seat(shop: Shop, first_way: int, last_way: int) -> int:
    """The skill that each of these ways needs from its first moment, if there is one."""
    skill = NONE
    for index in range(first_way, last_way):
        way = shop.ways[index]
        if way.lead or way.first_seat == way.last_seat:
            return NONE
        if index > first_way and shop.seats[way.first_seat].skill != skill:
            return NONE
        skill = shop.seats[way.first_seat].skill
    return skill


@kernel
def _stop_reserving(shop: Shop, board: Board) -> None:
    board.totals[0].reserving = 0
    for job in range(len(shop.orders)):
        if board.holds[job].end >= FOR_GOOD or board.holds[job].refused:
            update_hold(shop, board, job)
