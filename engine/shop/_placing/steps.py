"""The one way into the compiled placer, so that what its users share is compiled once."""

from typing import NamedTuple

from ...kernels import by_reference, kernel
from .._core.records import NONE, Shop
from .annealing import Annealing, copy_board, is_record
from .booking import book, restore, unbook
from .costs import evaluate
from .dispatching import Agenda, dispatch
from .placing import best_trial
from .records import Former
from .refitting import any_seed, moved_seed, refit
from .reordering import Boards, Priorities, reorder
from .sweeping import sweep

TRY, BOOK, UNBOOK, RESTORE, SWEEP, POLISH, BUILD, BY_THE_CLOCK, IN_SERIES, IN_PLACE = range(10)


class Formers(NamedTuple):
    olds: list[Former]
    """Where every task stood before a repair, in order of work."""
    removed: list[Former]


class Context(NamedTuple):
    """What all the boards of one thread share."""

    shop: Shop
    agenda: Agenda
    priorities: Priorities
    formers: Formers
    annealing: Annealing


@kernel
def take_step(
    context: Context, boards: Boards, step: int, number: int, since: int, until: int, heat: float
) -> int:
    """All but the searches over priorities work on the current board alone."""
    shop, board = context.shop, boards.current
    if step == TRY:
        return best_trial(shop, board, number, since, until)
    if step == BOOK:
        return int(book(shop, board, board.trials[number]))
    if step == UNBOOK:
        return unbook(shop, board, number)
    if step == RESTORE:
        return int(restore(shop, board, context.formers.olds[number]))
    if step == SWEEP:
        sweep(shop, board, context.formers.olds, number)
    elif step == BUILD:
        dispatch(shop, board, context.agenda, context.priorities.current, number == 1)
    elif step in (POLISH, IN_PLACE):
        _refit(context, boards, step == POLISH, number, heat)
    else:
        agenda, priorities, annealing = context.agenda, context.priorities, context.annealing
        reorder(shop, boards, agenda, priorities, annealing, step == IN_SERIES, number, heat, since)
    return 0


@kernel
def _refit(context: Context, boards: Boards, is_polish: bool, steps: int, heat: float) -> None:
    shop, board, annealing = context.shop, boards.current, context.annealing
    evaluate(shop, board, annealing.current)
    for _ in range(steps):
        seed = moved_seed(shop, board, annealing) if is_polish else any_seed(shop, board, annealing)
        is_kept = seed != NONE and refit(
            shop, board, context.formers.removed, annealing, seed, heat
        )
        if is_kept and not is_polish and is_record(annealing):
            copy_board(board, boards.best)


@kernel
def entry(
    context: Context, boards: Boards, step: int, number: int, since: int, until: int, heat: float
) -> int:
    return take_step(by_reference(context), by_reference(boards), step, number, since, until, heat)
