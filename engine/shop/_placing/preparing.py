"""The setup of a run, and a changeover that has a crew or is one piece: as late as they can be."""

from ...kernels import kernel
from .._core.records import NEVER, NO, NONE, Shop
from .batches import setup_of_run
from .gaps import changeover_in
from .records import CHANGEOVER, SETUP, Board, Trial
from .stays import step_before
from .timeline import advance, retreat
from .walking import DONE, walk


@kernel
def prepare(shop: Shop, board: Board, trial: Trial, node: int) -> int:
    """Claim what the trial's work needs before it, in the gap before a stay. Returns DONE, or the
    next start worth trying for the work."""
    machine = shop.modes[trial.mode].machine
    stay = board.claims[_first_stay(board, trial, machine)]
    stay.setup = 0
    if shop.modes[trial.mode].setup == NONE and not board.totals[0].neighbours:
        return DONE
    needed, since = changeover_in(shop, board, trial, node)
    change = shop.changeovers[needed]
    setup = setup_of_run(shop, board, trial.task, step_before(shop, board, node))
    if setup == NONE and change.mode == NONE:
        return DONE
    setup_time = 0 if setup == NONE else shop.modes[setup].work
    ready = max(trial.ready, board.bookings[board.bookings[node].previous].leaves)
    if change.mode == NONE:
        changed = advance(shop, board, machine, since, change.time) if change.time else ready
        since = max(ready, changed)
    length = setup_time + (0 if change.mode == NONE else change.time)
    time = retreat(shop, board, machine, trial.start, length)
    if setup != NONE:
        time = min(time, trial.wanted_first - (length - setup_time))
    mark, step = trial.last_claim, length
    while True:
        trial.last_claim = mark
        begins, ends = _prepare_from(
            shop, board, trial, change.mode, setup, max(time, since), ready
        )
        if ends <= trial.start:
            stay.start, stay.setup = begins, setup_time
            stay.prepared = change.mode
            return DONE
        if time <= since:
            return ends
        time, step = retreat(shop, board, machine, time, max(1, step // 2)), 2 * step


@kernel
def _prepare_from(
    shop: Shop, board: Board, trial: Trial, change: int, setup: int, time: int, ready: int
) -> tuple[int, int]:
    """When the changeover and the setup begin, from a time on, and when the work could."""
    mark = trial.last_claim
    while True:
        trial.last_claim, begins, changed = mark, time, time
        if change != NONE:
            begins = _soonest(shop, board, trial, change, CHANGEOVER, time)
            changed = trial.reached
        if begins >= NEVER:
            return NEVER, NEVER
        trial.first = ends = max(changed, trial.start)
        if setup != NONE:
            trial.first = _soonest(shop, board, trial, setup, SETUP, max(changed, ready))
            ends = trial.reached
        if change == NONE:
            return trial.first, ends
        if shop.modes[change].interrupt != NO or changed == trial.first or ends > trial.start:
            return begins, ends
        time = trial.first - shop.modes[change].work


@kernel
def _soonest(shop: Shop, board: Board, trial: Trial, mode: int, part: int, time: int) -> int:
    trial.walked, trial.part, mark = mode, part, trial.last_claim
    while time < NEVER:
        again = walk(shop, board, trial, time, NEVER, NEVER)
        if again == DONE:
            return time
        time, trial.last_claim = again, mark
    trial.reached = NEVER
    return NEVER


@kernel
def _first_stay(board: Board, trial: Trial, machine: int) -> int:
    index = trial.first_claim
    while board.claims[index].resource != machine:
        index += 1
    return index
