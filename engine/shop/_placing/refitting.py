"""A search in place: take a few jobs that compete off the board, and fit them in again.

Everything else stays where it is, so a schedule can be improved with few changes.
"""

from ...kernels import below, kernel, uniform
from .._core.records import NEVER, NONE, Shop
from .annealing import Annealing, accepts, troubled_task
from .arcs import is_fixed, is_too_early, ready_time
from .booking import begin_change, clear_floors, keep_change, restore, undo_change
from .costs import evaluate
from .placing import place
from .postponing import postpone, wait_at_random
from .records import Board, Position
from .rivals import Turn, remove_rivals
from .settling import keep_ties, settle

_MOST_RIVALS = 6
_SETTLING_PASSES = 3


@kernel
def refit(shop: Shop, board: Board, turns: list[Turn], annealing: Annealing, heat: float) -> bool:
    """One step from the board whose costs are the current ones. Tells whether it was kept."""
    totals, dice = board.totals[0], annealing.dice
    is_aimed = uniform(dice) < 0.5
    seed = troubled_task(shop, board, annealing) if is_aimed else below(dice, len(shop.tasks))
    begin_change(board)
    count = remove_rivals(shop, board, turns, dice, seed, _MOST_RIVALS)
    may_wait = totals.waiting_pays == 1 and uniform(dice) < 0.85
    for position in range(count):
        task = turns[position].task
        choose_at_random(shop, board, task, dice)
        if may_wait:
            wait_at_random(shop, board, task, dice)
        may_stay = 0.97 if shop.tasks[task].job != shop.tasks[seed].job else 0.6
        is_staying = shop.tasks[task].baseline_start < NEVER and uniform(dice) < may_stay
        fit(shop, board, board.before, task, is_staying)
    to_due_date = may_wait and uniform(dice) < 0.7
    for position in range(count if may_wait and uniform(dice) < 0.8 else 0):
        postpone(shop, board, turns[count - 1 - position].task, to_due_date)
    evaluate(shop, board, annealing.candidate)
    if totals.intricate and annealing.candidate[0] > 0 and uniform(dice) < 0.5:
        settle(shop, board, _SETTLING_PASSES, True)
        evaluate(shop, board, annealing.candidate)
    is_kept = not totals.overflow and accepts(annealing, heat)
    if is_kept:
        keep_change(shop, board)
    else:
        undo_change(shop, board)
    totals.overflow = 0
    return is_kept


@kernel
def choose_at_random(shop: Shop, board: Board, task: int, dice: list[int]) -> None:
    """Now and then, another crew, a given mode, or more or less will to join a batch."""
    facts, placed = shop.tasks[task], board.placements[task]
    clear_floors(placed)
    is_shuffled = uniform(dice) < 0.2 + 0.4 * is_fixed(shop, task)
    placed.crew_choice = below(dice, 64) if is_shuffled else 0
    modes, placed.wanted_mode, placed.patience = facts.last_mode - facts.first_mode, NONE, 0
    if modes > 1 and uniform(dice) < 0.1:
        placed.wanted_mode = facts.first_mode + below(dice, modes)
    elif modes > 1 and shop.modes[facts.first_mode].cost + shop.modes[facts.last_mode - 1].cost:
        one, other = facts.first_mode + below(dice, modes), facts.first_mode + below(dice, modes)
        placed.wanted_mode = one if shop.modes[one].cost < shop.modes[other].cost else NONE
    if board.totals[0].batches and modes and uniform(dice) < 0.5:
        work = shop.modes[facts.first_mode].work
        placed.patience = int(work * (12 * uniform(dice) ** 3 - 1))


@kernel
def fit(shop: Shop, board: Board, olds: list[Position], task: int, is_staying: bool) -> None:
    """Place a task as early as it can go or, if it `is_staying` and can, at its baseline."""
    facts, placed, was = shop.tasks[task], board.placements[task], olds[task]
    if placed.mode != NONE:  # it came back with its batch
        return
    earliest, latest = 0, NEVER
    if is_staying and ready_time(shop, board, task) <= facts.baseline_start:
        if _is_back(shop, board, olds, task):
            return
        earliest, latest = facts.baseline_start, facts.baseline_start
        for mode in range(facts.first_mode, facts.last_mode):
            if shop.modes[mode].machine == facts.baseline_machine:
                placed.wanted_mode = mode
        is_own = facts.first_mode <= was.mode < facts.last_mode
        if is_own and shop.modes[was.mode].machine == facts.baseline_machine:
            placed.wanted_mode = was.mode
    while not place(shop, board, task, earliest, latest) and (
        placed.wanted_mode != NONE or latest < NEVER
    ):
        earliest, latest, placed.wanted_mode = 0, NEVER, NONE
    keep_ties(shop, board, facts.job)


@kernel
def _is_back(shop: Shop, board: Board, olds: list[Position], task: int) -> bool:
    """Whether it could be put back just as it was, which was at its baseline."""
    was, facts = olds[task], shop.tasks[task]
    if was.mode == NONE or was.chain == NONE or was.start != facts.baseline_start:
        return False
    if board.holds[facts.job].tied or is_too_early(shop, board, task, was.mode, was.first, was.end):
        return False
    return restore(shop, board, olds, task)
