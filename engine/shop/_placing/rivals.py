"""Taking a few jobs that compete off the board, and the order in which they go back."""

import math
from dataclasses import dataclass

from ...kernels import below, kernel, uniform
from .._core.records import NEVER, NONE, Shop
from .arcs import is_fixed, ready_time
from .records import Board
from .regrouping import take_off
from .timeline import seek


@dataclass(slots=True)
class Turn:
    """The lowest key goes back first."""

    task: int = NONE
    key: float = 0.0


@kernel
def remove_rivals(
    shop: Shop, board: Board, turns: list[Turn], dice: list[int], seed: int, most: int
) -> int:
    """Take off the seed's job, and others that have what it needs while it waits or works.
    Returns how many turns that makes."""
    facts, placed = shop.tasks[seed], board.placements[seed]
    since = min(facts.baseline_start, ready_time(shop, board, seed))
    since = facts.pinned if facts.pinned < NEVER else since
    has_mode = facts.first_mode < facts.last_mode
    until = since + shop.modes[facts.first_mode].work if has_mode else since
    until = max(until, placed.end) if placed.mode != NONE else until
    spread = (until - since + 1) * (0.1 if uniform(dice) < 0.3 else 10.0) * uniform(dice)
    count = _remove_job(shop, board, turns, dice, seed, 0, -spread)
    for _ in range(1 + below(dice, most)):
        task, time = seed, since + below(dice, until - since + 1)
        if facts.pinned < NEVER and count:  # pinned work can only trade crews, often in a ring
            other = turns[below(dice, count)].task
            was = board.before[other]
            if was.mode != NONE:
                task, time = other, was.start + below(dice, was.end - was.start + 1)
        rival = _rival(shop, board, dice, task, time)
        if rival != NONE and _is_new(shop, turns, count, rival):
            offset = spread * (2.5 * uniform(dice) - 1.5)
            count = _remove_job(shop, board, turns, dice, rival, count, offset)
    _sort_turns(turns, 0, count)
    return count


@kernel
def remove_obstacle(
    shop: Shop, board: Board, turns: list[Turn], dice: list[int], position: int, count: int
) -> int:
    """Give one more job turns after this one: a job that has what the task of this turn needs
    once it is ready. Returns how many turns there are then."""
    task = turns[position].task
    facts, ready = shop.tasks[task], ready_time(shop, board, task)
    if facts.first_mode == facts.last_mode:
        return count
    ready = ready if facts.baseline_start >= NEVER else max(ready, facts.baseline_start)
    rival = _rival(
        shop, board, dice, task, ready + below(dice, 1 + shop.modes[facts.first_mode].work)
    )
    if rival == NONE or is_fixed(shop, rival) or not _is_new(shop, turns, count, rival):
        return count
    count = _remove_job(shop, board, turns, dice, rival, count, 0.0)
    _sort_turns(turns, position + 1, count)
    return count


@kernel
def _rival(shop: Shop, board: Board, dice: list[int], seed: int, time: int) -> int:
    """Whatever is next, from the time on, on a machine or worker that the seed could use."""
    facts = shop.tasks[seed]
    job = shop.jobs[facts.job]
    if job.first_hold < job.last_hold and uniform(dice) < 0.4:
        return _fixture_holder(shop, board, dice, shop.needs[job.first_hold].resource, time)
    if facts.first_mode < facts.last_mode and uniform(dice) < 0.9:
        mode = shop.modes[facts.first_mode + below(dice, facts.last_mode - facts.first_mode)]
        resource = mode.machine
        if mode.setup != NONE and uniform(dice) < 0.3:
            mode = shop.modes[mode.setup]
        if mode.first_seat < mode.last_seat and (resource == NONE or uniform(dice) < 0.4):
            seat = shop.seats[mode.first_seat + below(dice, mode.last_seat - mode.first_seat)]
            able = seat.last_worker - seat.first_worker
            if able:
                resource = shop.skilled[seat.first_worker + below(dice, able)].resource
        if resource != NONE:
            task = board.bookings[seek(board, resource, time)].task
            while task != NONE and board.placements[task].next_member != NONE and below(dice, 4):
                task = board.placements[task].next_member
            return task
    return below(dice, len(shop.tasks))


@kernel
def _fixture_holder(shop: Shop, board: Board, dice: list[int], pool: int, time: int) -> int:
    """The first task of a job that has the fixture at the time, or gets it soon after."""
    chosen, nearest = NONE, math.inf
    for index in range(len(shop.jobs)):
        job, hold = shop.jobs[index], board.holds[index]
        if max(hold.start, time) < hold.end and shop.needs[job.first_hold].resource == pool:
            distance = (hold.end - time) * uniform(dice)
            if distance < nearest:
                chosen, nearest = job.first_task, distance
    return chosen


@kernel
def _is_new(shop: Shop, turns: list[Turn], count: int, task: int) -> bool:
    index = 0
    while index < count and shop.tasks[turns[index].task].job != shop.tasks[task].job:
        index += 1
    return index == count


@kernel
def _remove_job(
    shop: Shop,
    board: Board,
    turns: list[Turn],
    dice: list[int],
    first: int,
    count: int,
    offset: float,
) -> int:
    """Take off a job from a task on, or all of it, or one fixed task. Keys follow the old starts,
    plus the offset."""
    job, is_tied = shop.jobs[shop.tasks[first].job], board.holds[shop.tasks[first].job].tied
    last = job.last_task
    if is_fixed(shop, first) and not is_tied:
        last = first + 1
    elif is_tied or uniform(dice) < 0.3:
        first = job.first_task
    since = count
    for task in range(first, last):
        turn, placed, facts = turns[count], board.placements[task], shop.tasks[task]
        if placed.anchored:
            continue
        turn.task, turn.key = task, offset + facts.release
        if placed.mode != NONE:
            turn.key = offset + min(placed.start, facts.baseline_start)
        if is_fixed(shop, task):
            turn.key = -1e15 * (1 + facts.begun + uniform(dice))
        for earlier in range(since, count if turn.key > -1e15 else since):
            if _follows(shop, task, turns[earlier].task):
                turn.key = max(turn.key, turns[earlier].key)
        take_off(shop, board, task)
        count += 1
    return count


@kernel
def _follows(shop: Shop, task: int, other: int) -> bool:
    index, last = shop.tasks[task].first_before, shop.tasks[task].last_before
    while index < last and shop.arcs[index].before != other:
        index += 1
    return index < last


@kernel
def _sort_turns(turns: list[Turn], first: int, count: int) -> None:
    for entry in range(first, count):
        position, task, key = entry, turns[entry].task, turns[entry].key
        while position > first and turns[position - 1].key > key:
            turns[position].task = turns[position - 1].task
            turns[position].key = turns[position - 1].key
            position -= 1
        turns[position].task, turns[position].key = task, key
