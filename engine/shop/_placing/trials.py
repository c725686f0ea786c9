"""Trying a run in one mode, and choosing among a task's modes."""

from ...kernels import kernel
from .._core.records import ANY, NEVER, NO, NONE, Shop
from .._core.timing import days_later
from .arcs import earliest_end, ready_time, wanted_first
from .budgets import can_afford
from .crews import worker_stretch
from .gaps import added_changeover, find_gap
from .levels import wait_for_levels
from .preparing import prepare
from .records import WORK, Board, Candidate, Trial
from .stays import resumes
from .timeline import advance, retreat
from .walking import DONE, claim, walk


@kernel
def best_trial(
    shop: Shop, board: Board, task: int, earliest: int, latest: int, follows: bool
) -> int:
    """Which of the board's two trials ends first, counting added changeovers against it. Its work
    starts within the bounds, or at the task's pin. See `set_limits` for `follows`."""
    facts, placed = shop.tasks[task], board.placements[task]
    if facts.pinned < NEVER:
        earliest, latest, follows = facts.pinned, facts.pinned, False
    first, last = facts.first_mode, facts.last_mode
    if placed.wanted_mode != NONE:
        first, last = placed.wanted_mode, placed.wanted_mode + 1
    count, best, best_score = last - first, NONE, NEVER
    if count > 1:
        placed.choice = first
        earliest = max(earliest, set_limits(shop, board, board.trials[0], task, first, follows))
        _size_up_all(shop, board, task, first, last, earliest, latest)
    else:
        candidate = board.candidates[0]
        is_possible = count == 1 and can_afford(shop, board, task, first)
        candidate.start, candidate.score = earliest, earliest if is_possible else NEVER
        candidate.is_rough = 0
    while True:
        slot = _most_promising(board, count)
        candidate, spare = board.candidates[slot], 1 if best == 0 else 0
        if candidate.score >= best_score:
            placed.choice = NONE if best == NONE else board.trials[best].mode
            return best
        trial, placed.choice = board.trials[spare], first + slot
        start = max(candidate.start, set_limits(shop, board, trial, task, first + slot, follows))
        trial.latest_start, trial.latest_end = latest, best_score - 1
        if candidate.is_rough:
            _size_up(shop, board, trial, candidate, start)
            continue
        end = trial.end if attempt(shop, board, trial, start) else NEVER
        candidate.score = NEVER
        if count > 1 and (latest >= NEVER or shop.modes[trial.mode].setup == NONE):
            _learn_from(board, trial, end, first, last)
        if end < NEVER and count > 1:
            end += added_changeover(shop, board, shop.modes[trial.mode], trial.start)
        if end < best_score:
            best, best_score = spare, end


@kernel
def set_limits(shop: Shop, board: Board, trial: Trial, task: int, mode: int, follows: bool) -> int:
    """Make it a trial of the run that the task leads, and return the earliest start. Unless it
    `follows`, it minds neither the other tasks' times, nor materials, nor its own floors."""
    trial.task, trial.mode, trial.minds_levels = task, mode, 0
    trial.ready, trial.earliest_end, trial.stays_until, trial.wanted_first = 0, 0, 0, NEVER
    start = 0
    while task != NONE:
        facts, placed = shop.tasks[task], board.placements[task]
        trial.ready = max(trial.ready, facts.release)
        trial.earliest_end = max(trial.earliest_end, facts.earliest_end)
        choice = shop.modes[placed.choice]
        if choice.setup != NONE:
            trial.wanted_first = min(trial.wanted_first, wanted_first(shop, board, task))
        if follows:
            start = max(start, placed.floor)
            trial.ready = max(trial.ready, placed.first_floor, ready_time(shop, board, task))
            end = earliest_end(shop, board, task, placed.choice)
            trial.earliest_end = max(trial.earliest_end, placed.end_floor, end)
            trial.stays_until = max(trial.stays_until, placed.stays_until)
            trial.minds_levels |= board.totals[0].minds_levels * (
                choice.first_flow < choice.last_flow
            )
        task = placed.next_member
    return max(start, trial.ready)


@kernel
def attempt(shop: Shop, board: Board, trial: Trial, start: int) -> bool:
    """Fill in the trial with the earliest placement from `start` on that keeps to its limits."""
    trial.gap = NEVER
    while DONE < start <= min(trial.latest_start, NEVER - 1):
        start = _try_start(shop, board, trial, start)
    return start == DONE and not board.totals[0].overflow


@kernel
def _try_start(shop: Shop, board: Board, trial: Trial, start: int) -> int:
    """Returns DONE, or the next start worth trying."""
    mode, time, node = shop.modes[trial.mode], start, NONE
    trial.last_claim = trial.first_claim
    if mode.work == 0 or mode.days:
        trial.end = days_later(shop, start, mode.days) if mode.days else start
        if trial.end >= min(NEVER, trial.latest_end + 1):
            return NEVER
        claim(board, trial, start, trial.end, NONE, WORK)
    else:
        time, closes, next_gap = find_gap(shop, board, trial, start, True)
        trial.gap = time if time > start else min(trial.gap, time)
        if time >= NEVER or time > trial.latest_start:
            return NEVER
        node = NONE if mode.machine == NONE else trial.following
        trial.walked, trial.part = trial.mode, WORK
        again = walk(shop, board, trial, time, closes, next_gap)
        if again != DONE:
            return again
        trial.end = trial.reached
    trial.first = trial.start = time
    again = wait_for_levels(shop, board, trial) if trial.minds_levels else time
    if again > time or trial.end < trial.earliest_end:
        trial.gap = NEVER
        return again if again > time else _start_for_end(shop, board, trial)
    if node != NONE and mode.interrupt != ANY:
        since = shop.now if resumes(shop, board, trial.task) else time
        claim(board, trial, since, trial.end, mode.machine, mode.family)
    if board.totals[0].overflow:
        return NEVER
    return DONE if node == NONE else prepare(shop, board, trial, node)


@kernel
def _start_for_end(shop: Shop, board: Board, trial: Trial) -> int:
    """A later start, for work that ends too soon. Over a pause, less may do than what it lacks."""
    mode, start = shop.modes[trial.mode], trial.start + trial.earliest_end - trial.end
    if mode.machine == NONE or mode.interrupt == NO or mode.work == 0 or start >= NEVER // 2:
        return start
    end = advance(shop, board, mode.machine, trial.earliest_end - 1, 1)
    enough = retreat(shop, board, mode.machine, end, mode.work)
    return min(start, enough) if enough > trial.start else start


@kernel
def _size_up_all(
    shop: Shop, board: Board, task: int, first: int, last: int, earliest: int, latest: int
) -> None:
    """A machine that is busy gets only a rough score. No like mode can beat one whose machine is
    free for good and needs no changeover."""
    trial, unbeatable = board.trials[0], NONE
    trial.latest_start, trial.latest_end = latest, NEVER
    for index in range(first, last):
        candidate, mode = board.candidates[index - first], shop.modes[index]
        candidate.start, candidate.score, candidate.waste, candidate.is_rough = NONE, NEVER, 0, 0
        if board.likes[index] == unbeatable or not can_afford(shop, board, task, index):
            continue
        candidate.start, candidate.score = earliest, earliest + mode.work
        if mode.machine == NONE or mode.work == 0:
            continue
        busy = board.busy[mode.machine]
        if not busy.start <= earliest < busy.end:
            worker_stretch(shop, board, mode.machine, earliest, earliest + 1)
        if busy.end > earliest:
            candidate.start, candidate.score = busy.end, busy.end + mode.work
            candidate.is_rough = 1
            continue
        board.placements[task].choice = trial.mode = index
        closes = _size_up(shop, board, trial, candidate, earliest)
        is_free = candidate.start == earliest and closes >= NEVER and candidate.waste == 0
        if is_free and (latest >= NEVER or mode.setup == NONE):
            unbeatable = board.likes[index]


@kernel
def _size_up(shop: Shop, board: Board, trial: Trial, candidate: Candidate, start: int) -> int:
    """The least that a mode can score, going by its machine alone. Returns when its gap closes."""
    mode = shop.modes[trial.mode]
    start, closes, _ = find_gap(shop, board, trial, start, True)
    candidate.waste = added_changeover(shop, board, mode, start) if start < NEVER else 0
    candidate.start, candidate.is_rough = start, 0
    candidate.score = max(candidate.score, start + mode.work) + candidate.waste
    return closes


@kernel
def _most_promising(board: Board, count: int) -> int:
    best, least = 0, board.candidates[0].score
    for slot in range(1, count):
        if board.candidates[slot].score < least:
            best, least = slot, board.candidates[slot].score
    return best


@kernel
def _learn_from(board: Board, trial: Trial, end: int, first: int, last: int) -> None:
    """The same work on a like machine that is ready no sooner will end no sooner."""
    like, gap = board.likes[trial.mode], trial.gap
    for index in range(first, last):
        candidate = board.candidates[index - first]
        if candidate.start >= gap and board.likes[index] == like:
            candidate.score = max(candidate.score, end + candidate.waste)
