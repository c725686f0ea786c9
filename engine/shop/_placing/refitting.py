"""A search in place: take a few jobs that compete off the board, and fit them in again.

Everything else stays where it is, so a step costs the same in a shop of any size, and a schedule
can be improved with few changes.
"""

import math

from ...kernels import below, kernel, uniform
from .._core.records import NEVER, NONE, Shop
from .annealing import Annealing, accepts, troubled_task
from .booking import discard, rebook, restore, unbook
from .costs import evaluate, has_moved, is_late, squared_shift
from .placing import is_fixed, keep_ties, place, ready_time
from .records import Board, Former
from .timeline import seek

_MOST_JOBS = 6


@kernel
def refit(
    shop: Shop, board: Board, removed: list[Former], annealing: Annealing, seed: int, heat: float
) -> bool:
    """One step around a task, from the board whose costs are the current ones. Tells whether it
    was kept."""
    count = _remove_rivals(shop, board, removed, annealing, seed)
    _sort_turns(removed, count)
    for position in range(count):
        was = removed[removed[position].turn]
        _fit(shop, board, was, annealing, shop.tasks[was.task].job != shop.tasks[seed].job)
    evaluate(shop, board, annealing.candidate)
    is_kept = not board.totals[0].overflow and accepts(annealing, heat)
    for index in range(count):
        spare = removed[index].chain if is_kept else unbook(shop, board, removed[index].task)
        discard(shop, board, NONE if removed[index].is_back else spare)
    for index in range(0 if is_kept else count):
        was = removed[index]
        if was.mode != NONE:
            rebook(shop, board, was.task, was.mode, was.start, was.end, was.chain)
    board.totals[0].overflow = 0
    return is_kept


@kernel
def any_seed(shop: Shop, board: Board, annealing: Annealing) -> int:
    is_aimed = uniform(annealing.dice) < 0.5
    return (
        troubled_task(shop, board, annealing)
        if is_aimed
        else below(annealing.dice, len(shop.tasks))
    )


@kernel
def moved_seed(shop: Shop, board: Board, annealing: Annealing) -> int:
    """One of the tasks that have left their baseline, or NONE. Those that cost more are
    likelier."""
    chosen, total = NONE, 0.0
    for task in range(len(shop.tasks)):
        if has_moved(shop, board, task) and not board.placements[task].anchored:
            weight = 6.0 if is_late(shop, board, task) else 1.0
            weight += shop.terms[0].shifts * squared_shift(shop, board, task)
            total += weight
            chosen = task if uniform(annealing.dice) * total < weight else chosen
    return chosen


@kernel
def _remove_rivals(
    shop: Shop, board: Board, removed: list[Former], annealing: Annealing, seed: int
) -> int:
    """Take off the seed's job, and others that have what it needs while it waits or works."""
    facts, placed = shop.tasks[seed], board.placements[seed]
    placed.floor = 0
    since = min(facts.baseline_start, ready_time(shop, board, seed))
    since = facts.pinned if facts.pinned < NEVER else since
    until = (
        since + shop.modes[facts.first_mode].work if facts.first_mode < facts.last_mode else since
    )
    until = max(until, placed.end) if placed.mode != NONE else until
    spread = (
        (until - since + 1)
        * (0.1 if uniform(annealing.dice) < 0.3 else 10.0)
        * uniform(annealing.dice)
    )
    count = _remove_job(shop, board, removed, annealing, seed, 0, -spread)
    for _ in range(1 + below(annealing.dice, _MOST_JOBS)):
        task, time = seed, since + below(annealing.dice, until - since + 1)
        if facts.pinned < NEVER and count:  # pinned work can only trade crews, often in a ring
            was = removed[below(annealing.dice, count)]
            if was.mode != NONE:
                task, time = was.task, was.start + below(annealing.dice, was.end - was.start + 1)
        rival = _rival(shop, board, annealing, task, time)
        if rival != NONE and _is_new(shop, removed, count, rival):
            offset = spread * (2.5 * uniform(annealing.dice) - 1.5)
            count = _remove_job(shop, board, removed, annealing, rival, count, offset)
    return count


@kernel
def _rival(shop: Shop, board: Board, annealing: Annealing, seed: int, time: int) -> int:
    """Whatever is next, from the time on, on a machine or worker that the seed could use."""
    facts = shop.tasks[seed]
    job = shop.jobs[facts.job]
    if job.first_hold < job.last_hold and uniform(annealing.dice) < 0.4:
        return _fixture_holder(shop, board, annealing, shop.needs[job.first_hold].resource, time)
    if facts.first_mode < facts.last_mode and uniform(annealing.dice) < 0.9:
        mode = shop.modes[
            facts.first_mode + below(annealing.dice, facts.last_mode - facts.first_mode)
        ]
        resource = mode.machine
        if mode.first_seat < mode.last_seat and (resource == NONE or uniform(annealing.dice) < 0.4):
            seat = shop.seats[
                mode.first_seat + below(annealing.dice, mode.last_seat - mode.first_seat)
            ]
            able = seat.last_worker - seat.first_worker
            resource = (
                shop.skilled[seat.first_worker + below(annealing.dice, able)].resource
                if able
                else resource
            )
        if resource != NONE:
            return board.bookings[seek(board, resource, time)].task
    return below(annealing.dice, len(shop.tasks))


@kernel
def _fixture_holder(
    shop: Shop, board: Board, annealing: Annealing, resource: int, time: int
) -> int:
    """The first task of a job that has the fixture at the time, or gets it soon after."""
    chosen, nearest = NONE, math.inf
    for index in range(len(shop.jobs)):
        job, hold = shop.jobs[index], board.holds[index]
        if max(hold.start, time) < hold.end and shop.needs[job.first_hold].resource == resource:
            distance = (hold.end - time) * uniform(annealing.dice)
            chosen, nearest = (
                (job.first_task, distance) if distance < nearest else (chosen, nearest)
            )
    return chosen


@kernel
def _is_new(shop: Shop, removed: list[Former], count: int, task: int) -> bool:
    index = 0
    while index < count and shop.tasks[removed[index].task].job != shop.tasks[task].job:
        index += 1
    return index == count


@kernel
def _remove_job(
    shop: Shop,
    board: Board,
    removed: list[Former],
    annealing: Annealing,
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
    elif is_tied or uniform(annealing.dice) < 0.3:
        first = job.first_task
    since = count
    for task in range(first, last):
        was, placed, facts = removed[count], board.placements[task], shop.tasks[task]
        if placed.anchored:
            continue
        was.task, was.mode, was.start, was.end = task, placed.mode, placed.start, placed.end
        was.key, was.is_back = offset + facts.release, 0
        if placed.mode != NONE:
            was.key = offset + min(placed.start, facts.baseline_start)
        if is_fixed(shop, task):
            was.key = -1e15 * (1 + facts.begun + uniform(annealing.dice))
        for earlier in range(since, count if was.key > -1e15 else since):
            if _follows(shop, task, removed[earlier].task):
                was.key = max(was.key, removed[earlier].key)
        was.chain = unbook(shop, board, task)
        count += 1
    return count


@kernel
def _follows(shop: Shop, task: int, other: int) -> bool:
    index, last = shop.tasks[task].first_before, shop.tasks[task].last_before
    while index < last and shop.arcs[index].before != other:
        index += 1
    return index < last


@kernel
def _sort_turns(removed: list[Former], count: int) -> None:
    for entry in range(count):
        position = entry
        while position and removed[removed[position - 1].turn].key > removed[entry].key:
            removed[position].turn = removed[position - 1].turn
            position -= 1
        removed[position].turn = entry


@kernel
def _fit(shop: Shop, board: Board, was: Former, annealing: Annealing, may_stay: bool) -> None:
    """Place a task as early as it can go or, if changes have a price, perhaps where it was."""
    task = was.task
    facts, placed = shop.tasks[task], board.placements[task]
    placed.floor, placed.wanted_mode = 0, NONE
    placed.crew_choice = (
        below(annealing.dice, 64)
        if uniform(annealing.dice) < 0.2 + 0.4 * is_fixed(shop, task)
        else 0
    )
    ready, modes = ready_time(shop, board, task), facts.last_mode - facts.first_mode
    if shop.terms[0].shifts and facts.baseline_start < NEVER:
        ready = max(ready, facts.baseline_start)
    earliest, latest = ready, NEVER
    if ready <= facts.baseline_start < NEVER and uniform(annealing.dice) < (
        0.97 if may_stay else 0.6
    ):
        if (
            was.mode != NONE
            and was.start == facts.baseline_start
            and not board.holds[facts.job].tied
        ):
            was.is_back = restore(shop, board, was)
            if was.is_back:
                return
        earliest, latest = facts.baseline_start, facts.baseline_start
        for mode in range(facts.first_mode, facts.last_mode):
            placed.wanted_mode = (
                mode if shop.modes[mode].machine == facts.baseline_machine else placed.wanted_mode
            )
        if was.mode != NONE and shop.modes[was.mode].machine == facts.baseline_machine:
            placed.wanted_mode = was.mode
    elif modes > 1 and uniform(annealing.dice) < 0.1:
        placed.wanted_mode = facts.first_mode + below(annealing.dice, modes)
    while not place(shop, board, task, earliest, latest) and (
        placed.wanted_mode != NONE or latest < NEVER
    ):
        earliest, latest, placed.wanted_mode = ready, NEVER, NONE
    keep_ties(shop, board, facts.job)
