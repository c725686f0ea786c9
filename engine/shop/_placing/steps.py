"""The one way into the compiled placer, so that what its users share is compiled once."""

from typing import NamedTuple

from ...kernels import by_bare_reference, kernel
from .._core.records import NONE, Shop
from .annealing import Annealing, copy_board, is_record
from .booking import book, discard, has_room, rebook
from .costs import evaluate
from .dispatching import Agenda, dispatch
from .faults import time_faults
from .placing import place, prepare_again
from .polishing import Past, polish
from .postponing import latest_start
from .records import Board
from .refitting import refit
from .regrouping import take_off
from .reordering import Boards, Priorities, reorder
from .rivals import Turn
from .settling import keep_ties, settle
from .sliding import put_back, slide
from .trials import best_trial

TRY, LATEST, BOOK, PLACE, TAKE_OFF, PUT_BACK, KEEP_TIES, PREPARE = range(8)
MISTIMED, LOAD, SLIDE, SETTLE, POLISH = range(8, 13)
EVALUATE, BUILD, IN_PLACE, BY_THE_CLOCK, IN_SERIES = range(13, 18)


class Turns(NamedTuple):
    turns: list[Turn]


class Context(NamedTuple):
    """What all the boards of one thread share."""

    shop: Shop
    agenda: Agenda
    priorities: Priorities
    past: Past
    scratch: Turns
    annealing: Annealing


@kernel
def entry(
    context: Context, boards: Boards, step: int, a: int, b: int, c: int, d: int, e: int, heat: float
) -> int:
    """`Placer` and `PlacingSearch` say what the numbers mean for each step. All but the searches
    work on the current board alone."""
    shared, all_boards = by_bare_reference(context), by_bare_reference(boards)
    if step == MISTIMED:
        return _list_mistimed(shared.shop, all_boards.current)
    if step < MISTIMED:
        return _step_for_task(shared, all_boards.current, step, a, b, c, d, e == 1)
    _step_for_board(shared, all_boards, step, a, b, heat)
    return 0


@kernel
def _step_for_task(
    context: Context,
    board: Board,
    step: int,
    task: int,
    earliest: int,
    latest: int,
    end: int,
    follows: bool,
) -> int:
    shop = context.shop
    if step == TRY:
        return best_trial(shop, board, task, earliest, latest, follows)
    if step == LATEST:
        return latest_start(shop, board, task, earliest, latest, end, follows)
    if step == BOOK:
        return int(book(shop, board, board.trials[earliest]))
    if step == PLACE:
        return int(place(shop, board, task, earliest, latest))
    if step == PUT_BACK:
        return int(put_back(shop, board, context.past.olds, task))
    if step == KEEP_TIES:
        return int(keep_ties(shop, board, shop.tasks[task].job))
    if step == PREPARE:
        return int(prepare_again(shop, board, task))
    take_off(shop, board, task)
    return 0


@kernel
def _step_for_board(
    context: Context, boards: Boards, step: int, count: int, detail: int, heat: float
) -> None:
    shop, board, past, annealing = context.shop, boards.current, context.past, context.annealing
    if step == LOAD:
        _load(shop, board, count)
    elif step == SLIDE:
        slide(shop, board, past.olds, past.order, count, detail == 1)
    elif step == SETTLE:
        settle(shop, board, count, detail == 1)
    elif step == POLISH:
        polish(shop, board, past, context.scratch.turns, annealing.dice, count, heat)
    elif step == BUILD:
        dispatch(shop, board, context.agenda, context.priorities.current, detail == 1)
    elif step in (EVALUATE, IN_PLACE):
        evaluate(shop, board, annealing.current)
        for _ in range(count):
            if refit(shop, board, context.scratch.turns, annealing, heat) and is_record(annealing):
                copy_board(board, boards.best)
    else:
        agenda, priorities = context.agenda, context.priorities
        reorder(shop, boards, agenda, priorities, annealing, step == IN_SERIES, count, heat, detail)


@kernel
def _load(shop: Shop, board: Board, count: int) -> None:
    """Book the runs that `loading` has drawn, but for any that collide."""
    for index in range(count):
        leader = board.noted[index]
        if has_room(shop, board, board.aside, leader):
            rebook(shop, board, board.aside, leader)
        elif board.aside[leader].chain != NONE:
            discard(shop, board, board.aside[leader].chain)


@kernel
def _list_mistimed(shop: Shop, board: Board) -> int:
    count = 0
    for task in range(len(shop.tasks)):
        if time_faults(shop, board, task):
            board.noted[count], count = task, count + 1
    return count
