"""Booking a placed run again: with one task more, with one less, or with another preparation."""

from ...kernels import kernel
from .._core.records import NEVER, NONE, Shop
from .arcs import is_held, ready_time
from .batches import mode_of_run
from .booking import book, discard, note, note_position, rebook, remove, unbook
from .budgets import can_afford
from .faults import task_faults
from .records import Board
from .timeline import seek
from .trials import attempt, set_limits

_BATCHES_TO_LOOK_AT = 64


@kernel
def take_off(shop: Shop, board: Board, task: int) -> None:
    """The rest of its batch stays where it is, if it can."""
    placed = board.placements[task]
    note(board, task)
    if placed.mode == NONE:
        return
    is_alone = placed.leader == task and placed.next_member == NONE
    if is_alone or not regroup(shop, board, placed.leader, NONE, task, placed.start):
        remove(shop, board, placed.leader)


@kernel
def regroup(shop: Shop, board: Board, leader: int, joiner: int, leaver: int, start: int) -> bool:
    """Book a run again from exactly this start. The `joiner` has its `choice` of mode. If that
    cannot be done, or breaks more rules for those that were in the run, nothing changes."""
    placements, totals = board.placements, board.totals[0]
    trouble, member = _trouble(shop, board, leader, joiner), leader
    while member != NONE:
        note_position(placements[member], board.aside[member])
        member = placements[member].next_member
    unbook(shop, board, leader)
    head, member = joiner, leader
    while member != NONE:
        if member != leaver:
            head, placements[member].next_member = member, head
        member = board.aside[member].next_member
    is_forced = leaver != NONE or (joiner != NONE and is_held(shop, board, joiner))
    trial, mode = board.trials[0], mode_of_run(shop, board, head)
    earliest = set_limits(shop, board, trial, head, mode, joiner != NONE and not is_forced)
    trial.latest_start, trial.latest_end = start, NEVER
    was_strict, totals.strict = totals.strict, 0
    is_booked = attempt(shop, board, trial, max(start, earliest)) and book(shop, board, trial)
    totals.strict = was_strict
    if is_booked and (is_forced or _trouble(shop, board, head, joiner) <= trouble):
        discard(shop, board, board.aside[leader].chain)
        return True
    if is_booked:
        remove(shop, board, head)
    rebook(shop, board, board.aside, leader)
    return False


@kernel
def _trouble(shop: Shop, board: Board, member: int, joiner: int) -> float:
    total = float(board.totals[0].squeezed + board.totals[0].unprepared)
    while member != NONE:
        total += 0.0 if member == joiner else task_faults(shop, board, member)
        member = board.placements[member].next_member
    return total


@kernel
def best_batch(
    shop: Shop, board: Board, task: int, earliest: int, latest: int, to_beat: int
) -> tuple[int, int, int]:
    """The leader of the batch that a task should join, or NONE, with the start that it would have
    and the task's mode. A batch scores its end, plus what it would be delayed for each member."""
    facts, placed = shop.tasks[task], board.placements[task]
    ready = facts.release
    if facts.pinned < NEVER:
        earliest, latest = facts.pinned, facts.pinned
    elif not placed.anchored:
        ready = max(placed.first_floor, ready_time(shop, board, task))
        earliest = max(earliest, placed.floor)
    best, best_start, best_mode = NONE, NEVER, NONE
    for index in range(facts.first_mode, facts.last_mode):
        mode = shop.modes[index]
        is_wanted = placed.wanted_mode == NONE or placed.wanted_mode == index
        if mode.batch == NONE or not is_wanted or not can_afford(shop, board, task, index):
            continue
        node, seen = seek(board, mode.machine, max(ready, earliest)), 0
        while board.bookings[node].start < min(to_beat, latest + 1, NEVER):
            leader, seen = board.bookings[node].task, seen + 1
            start, score = _joined(shop, board, leader, index, ready, earliest)
            if score < to_beat and start <= latest:
                best, best_start, best_mode, to_beat = leader, start, index, score
            if seen > _BATCHES_TO_LOOK_AT and best != NONE:
                break
            node = board.bookings[node].next
    return best, best_start, best_mode


@kernel
def _joined(
    shop: Shop, board: Board, leader: int, index: int, ready: int, earliest: int
) -> tuple[int, int]:
    """The start and the score of a batch that a mode has joined. It scores NEVER if it may not."""
    mode, placed = shop.modes[index], board.placements[leader]
    if shop.modes[placed.mode].batch != mode.batch:
        return NEVER, NEVER
    size, longest, members, member = mode.size, mode.longest, 0, leader
    start = max(placed.start, earliest, ready + placed.start - placed.first)
    while member != NONE:
        if start > placed.start and is_held(shop, board, member):
            return NEVER, NEVER
        other = shop.modes[board.placements[member].mode]
        size, longest, members = size + other.size, min(longest, other.longest), members + 1
        member = board.placements[member].next_member
    work = max(mode.work, placed.end - placed.start)
    is_too_much = size > shop.resources[mode.machine].size or work > longest
    if is_too_much and not shop.tasks[leader].begun:
        return NEVER, NEVER
    if start + work > board.bookings[seek(board, mode.machine, placed.end)].start:
        return NEVER, NEVER
    return start, start + work + members * (start + work - placed.end)
