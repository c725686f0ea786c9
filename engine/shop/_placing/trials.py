"""Trying a run in one mode, and choosing among a task's modes."""

from ...kernels import kernel
from .._core.records import ANY, NEVER, NO, NONE, Mode, Shop
from .._core.timing import days_later
from .arcs import earliest_end, ready_time, wanted_first
from .budgets import can_afford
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
    unbeatable, has_choice = NONE, last - first > 1
    if has_choice:
        placed.choice = first
        earliest = max(earliest, set_limits(shop, board, board.trials[0], task, first, follows))
    for index in range(first, last):
        candidate = board.candidates[index - first]
        is_beaten = unbeatable != NONE and _are_alike(shop, board, index, unbeatable, latest)
        if is_beaten or not can_afford(shop, board, task, index):
            candidate.start, candidate.score = NONE, NEVER
        elif _size_up(shop, board, task, index, candidate, earliest, latest, has_choice):
            unbeatable = index
    best, best_score = NONE, NEVER
    while True:
        slot = _most_promising(board, last - first)
        candidate, spare = board.candidates[slot], 1 if best == 0 else 0
        if first == last or candidate.score >= best_score:
            placed.choice = NONE if best == NONE else board.trials[best].mode
            return best
        trial, placed.choice = board.trials[spare], first + slot
        start = max(candidate.start, set_limits(shop, board, trial, task, first + slot, follows))
        trial.latest_start, trial.latest_end = latest, best_score - 1
        end = trial.end if attempt(shop, board, trial, start) else NEVER
        candidate.score = NEVER
        _learn_from(shop, board, trial, end, first, last)
        if end < NEVER and has_choice:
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
def _size_up(
    shop: Shop,
    board: Board,
    task: int,
    index: int,
    candidate: Candidate,
    start: int,
    latest: int,
    look: bool,
) -> bool:
    """The least that a mode can score, going by its machine alone. Tells whether no like mode can
    do better, as this one is free from the start on and needs no changeover."""
    trial, mode, earliest, closes = board.trials[0], shop.modes[index], start, 0
    candidate.waste = 0
    if look and mode.work:
        board.placements[task].choice = trial.mode = index
        trial.latest_start, trial.latest_end = latest, NEVER
        start, closes, _ = find_gap(shop, board, trial, start, True)
        candidate.waste = added_changeover(shop, board, mode, start) if start < NEVER else 0
    candidate.start, candidate.score = start, start + mode.work + candidate.waste
    return start == earliest and closes >= NEVER and candidate.waste == 0


@kernel
def _most_promising(board: Board, count: int) -> int:
    best = 0
    for slot in range(1, count):
        if board.candidates[slot].score < board.candidates[best].score:
            best = slot
    return best


@kernel
def _learn_from(shop: Shop, board: Board, trial: Trial, end: int, first: int, last: int) -> None:
    """The same work on a like machine that is ready no sooner will end no sooner."""
    for index in range(first, last):
        candidate = board.candidates[index - first]
        if candidate.start >= trial.gap and _are_alike(
            shop, board, index, trial.mode, trial.latest_start
        ):
            candidate.score = max(candidate.score, end + candidate.waste)


@kernel
def _are_alike(shop: Shop, board: Board, one: int, another: int, latest: int) -> bool:
    mode, other = shop.modes[one], shop.modes[another]
    if mode.first_phase != other.first_phase or mode.machine == NONE or other.machine == NONE:
        return False
    if board.totals[0].neighbours or not _has_like_extras(shop, mode, other, latest):
        return False
    same_hours = shop.resources[mode.machine].calendar == shop.resources[other.machine].calendar
    return same_hours and mode.interrupt == other.interrupt != ANY


@kernel
def _has_like_extras(shop: Shop, mode: Mode, other: Mode, latest: int) -> bool:
    """The same flows and setups. With a latest start, it matters when a setup could begin."""
    count = mode.last_flow - mode.first_flow
    if count != other.last_flow - other.first_flow:
        return False
    for offset in range(count):
        flow, like = shop.flows[mode.first_flow + offset], shop.flows[other.first_flow + offset]
        if flow.level != like.level or flow.at != like.at or flow.amount != like.amount:
            return False
    if mode.setup == NONE or other.setup == NONE:
        return mode.setup == other.setup
    is_same = shop.modes[mode.setup].first_phase == shop.modes[other.setup].first_phase
    return is_same and latest >= NEVER
