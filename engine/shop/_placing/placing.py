"""Placing a task as early as it can go, in the mode that suits it best.

Where that breaks a max wait, or the job cannot keep its fixture that long, the job's earlier
tasks are held back and placed again.
"""

from ...kernels import kernel
from .._core.records import ANY, NEVER, NONE, Mode, Shop
from .booking import book, discard, unbook
from .budgets import can_afford
from .machines import added_changeover, find_gap
from .pools import FOR_GOOD
from .records import Board, Candidate, Trial
from .trials import attempt

_MOST_RETRIES = 400


@kernel
def keep_ties(shop: Shop, board: Board, job: int) -> None:
    """After placing one of a job's tasks, mend its ties as far as that can be done."""
    facts = shop.jobs[job]
    for _ in range(_MOST_RETRIES if board.holds[job].tied else 0):
        first = _hold_back(shop, board, job)
        if first == NONE:
            return
        for task in range(first, facts.last_task):
            board.placements[task].kicked = board.placements[task].mode != NONE and not is_held(
                shop, board, task
            )
            if board.placements[task].kicked:
                discard(shop, board, unbook(shop, board, task))
        for task in range(first, facts.last_task):
            if board.placements[task].kicked:
                place(shop, board, task, ready_time(shop, board, task), NEVER)


@kernel
def place(shop: Shop, board: Board, task: int, earliest: int, latest: int) -> bool:
    """Book the best placement that starts within the bounds, or at the task's pin."""
    best = best_trial(shop, board, task, earliest, latest)
    return best != NONE and book(shop, board, board.trials[best])


@kernel
def best_trial(shop: Shop, board: Board, task: int, earliest: int, latest: int) -> int:
    """Which of the board's two trials ends first, counting added changeovers against it."""
    facts, wanted = shop.tasks[task], board.placements[task].wanted_mode
    if facts.pinned < NEVER:
        if facts.pinned < facts.release:
            return NONE
        earliest, latest = facts.pinned, facts.pinned
    first, last = (facts.first_mode, facts.last_mode) if wanted == NONE else (wanted, wanted + 1)
    unbeatable = NONE
    for index in range(first, last):
        candidate = board.candidates[index - first]
        is_beaten = unbeatable != NONE and _are_alike(
            shop, shop.modes[index], shop.modes[unbeatable]
        )
        if is_beaten or not can_afford(shop, board, task, index):
            candidate.start, candidate.score = NONE, NEVER
        elif _size_up(shop, board, task, index, candidate, earliest, latest, last - first > 1):
            unbeatable = index
    best, best_score = NONE, NEVER
    while True:
        slot = _most_promising(board, last - first)
        candidate, spare = board.candidates[slot], 1 if best == 0 else 0
        if first == last or candidate.score >= best_score:
            return best
        trial = board.trials[spare]
        trial.task, trial.mode = task, first + slot
        trial.latest_start, trial.latest_end = latest, best_score - 1
        end = trial.end if attempt(shop, board, trial, candidate.start) else NEVER
        candidate.score = NEVER
        _learn_from(shop, board, trial, end, first, last)
        if end < NEVER and last - first > 1:
            end += _waste(shop, board, shop.modes[trial.mode], trial.start)
        if end < best_score:
            best, best_score = spare, end


@kernel
def _size_up(
    shop: Shop,
    board: Board,
    task: int,
    mode: int,
    candidate: Candidate,
    start: int,
    latest: int,
    look: bool,
) -> bool:
    """The least that a mode can score, going by its machine alone. Tells whether no like mode can
    do better, as this one is free from the start on and needs no changeover."""
    trial, facts, earliest, closes = board.trials[0], shop.modes[mode], start, 0
    candidate.waste = 0
    if look and facts.work:
        trial.task, trial.mode, trial.latest_end = task, mode, NEVER
        start, closes, _ = find_gap(shop, board, trial, start, latest)
        candidate.waste = _waste(shop, board, facts, start) if start < NEVER else 0
    candidate.start, candidate.score = start, start + facts.work + candidate.waste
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
            shop, shop.modes[index], shop.modes[trial.mode]
        ):
            candidate.score = max(candidate.score, end + candidate.waste)


@kernel
def _are_alike(shop: Shop, mode: Mode, other: Mode) -> bool:
    if mode.first_phase != other.first_phase or mode.machine == NONE or other.machine == NONE:
        return False
    same_hours = shop.resources[mode.machine].calendar == shop.resources[other.machine].calendar
    return same_hours and mode.interrupt == other.interrupt != ANY


@kernel
def _waste(shop: Shop, board: Board, mode: Mode, start: int) -> int:
    return board.totals[0].thrift * added_changeover(shop, board, mode, start)


@kernel
def ready_time(shop: Shop, board: Board, task: int) -> int:
    """The earliest start that the task's release, its floor and its placed predecessors allow."""
    facts = shop.tasks[task]
    ready = max(facts.release, board.placements[task].floor)
    for index in range(facts.first_before, facts.last_before):
        arc = shop.arcs[index]
        if board.placements[arc.before].mode != NONE:
            ready = max(ready, board.placements[arc.before].end + arc.min_wait)
    return ready


@kernel
def is_fixed(shop: Shop, task: int) -> bool:
    """Whether its start is not the solver's to choose."""
    return shop.tasks[task].pinned < NEVER or shop.tasks[task].begun == 1


@kernel
def is_held(shop: Shop, board: Board, task: int) -> bool:
    return board.placements[task].anchored == 1 or is_fixed(shop, task)


@kernel
def _hold_back(shop: Shop, board: Board, job: int) -> int:
    """Raise floors so as to mend one broken tie. Returns the first task to place again."""
    facts, placements = shop.jobs[job], board.placements
    refused, can_wait = board.holds[job].refused, not facts.begun
    for task in range(facts.first_task, facts.last_task):
        can_wait = can_wait and not (
            is_held(shop, board, task) and placements[task].start < refused
        )
    if can_wait and 0 < refused < FOR_GOOD:
        for task in range(facts.first_task, facts.last_task):
            placements[task].floor = max(placements[task].floor, refused)
        return facts.first_task
    for task in range(facts.first_task, facts.last_task):
        for index in range(shop.tasks[task].first_after, shop.tasks[task].last_after):
            arc = shop.arcs[index]
            if (
                placements[task].mode == NONE
                or placements[arc.after].mode == NONE
                or is_held(shop, board, task)
            ):
                continue
            excess = placements[arc.after].start - placements[task].end - arc.max_wait
            if excess > 0:
                placements[task].floor = placements[task].start + excess
                return task
    return NONE
