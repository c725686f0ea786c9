"""A search over priorities: change a few genes, and build the whole schedule again."""

import math
from typing import NamedTuple

from ...kernels import kernel
from .annealing import (
    Annealing,
    accepts,
    below,
    copy_board,
    copy_costs,
    is_record,
    troubled_task,
    uniform,
)
from .costs import evaluate, order_end
from .dispatching import Gene, Office, dispatch
from .records import NEVER, NONE, Board, Shop


class Genomes(NamedTuple):
    current: list[Gene]
    candidate: list[Gene]


class Boards(NamedTuple):
    base: Board
    """What every schedule is built on: nothing, or pinned work as it stands."""
    current: Board
    candidate: Board
    best: Board


@kernel
def reorder(
    shop: Shop,
    boards: Boards,
    office: Office,
    genomes: Genomes,
    annealing: Annealing,
    in_series: bool,
    steps: int,
    heat: float,
    reach: float,
) -> None:
    """Take some steps, in which keys move by up to about `reach`. With no steps, just build the
    current genes and go on from there."""
    for _ in range(max(1, steps)):
        _copy_genes(genomes.current, genomes.candidate)
        while steps:
            _mutate(shop, boards.current, genomes.candidate, annealing, reach)
            if uniform(annealing) > 0.3:
                break
        copy_board(boards.base, boards.candidate)
        dispatch(shop, boards.candidate, office, genomes.candidate, in_series)
        if boards.candidate.totals[0].overflow:
            return
        evaluate(shop, boards.candidate, annealing.candidate)
        if steps == 0:
            copy_costs(annealing.candidate, annealing.current)
        if steps == 0 or accepts(annealing, heat):
            _copy_genes(genomes.candidate, genomes.current)
            copy_board(boards.candidate, boards.current)
            if is_record(annealing):
                copy_board(boards.current, boards.best)


@kernel
def _mutate(
    shop: Shop, board: Board, genes: list[Gene], annealing: Annealing, reach: float
) -> None:
    shift = reach * math.exp(-3.5 * uniform(annealing))
    task = below(annealing, len(genes))
    if uniform(annealing) < 0.4:
        task, shift = troubled_task(shop, board, annealing), -shift
    elif uniform(annealing) < 0.35:
        shift = -shift
    order, move = shop.orders[shop.tasks[task].job], uniform(annealing)
    if move < 0.4:
        first = order.first_task if move < 0.3 else task
        for other in range(first, order.last_task):
            genes[other].key += shift
    elif move < 0.65:
        genes[task].key += shift
    elif move < 0.7:
        _hurry_the_late(shop, board, genes, annealing, abs(shift))
    else:
        _change_choice(shop, board, genes[task], task, annealing)


@kernel
def _hurry_the_late(
    shop: Shop, board: Board, genes: list[Gene], annealing: Annealing, shift: float
) -> None:
    """The squeaky wheel gets the grease: many late orders at once, the heavier the further."""
    share = uniform(annealing)
    for job in range(len(shop.orders)):
        order = shop.orders[job]
        if order_end(shop, board, job) > min(order.due, order.deadline):
            step = shift * order.weight / (1 + order.weight) if uniform(annealing) < share else 0.0
            for task in range(order.first_task, order.last_task):
                genes[task].key -= step


@kernel
def _change_choice(shop: Shop, board: Board, gene: Gene, task: int, annealing: Annealing) -> None:
    facts, spot, move = shop.tasks[task], board.spots[task], uniform(annealing)
    if facts.first_way == facts.last_way:
        return
    way = shop.ways[facts.first_way]
    if move < 0.4 and facts.last_way - facts.first_way > 1:
        drawn = facts.first_way + below(annealing, facts.last_way - facts.first_way)
        gene.way = NONE if gene.way != NONE and move < 0.2 else drawn
    elif move < 0.65 and way.first_seat < way.last_seat:
        gene.crew_choice = below(annealing, shop.first_pool - shop.first_worker)
    elif move < 0.85:
        gene.patience = 0 if gene.patience else 1 + below(annealing, way.work + 1)
    elif gene.floor or spot.way == NONE:
        gene.floor = 0
    else:
        room = facts.latest - spot.start if facts.latest < NEVER else way.work
        gene.floor = spot.start + 1 + below(annealing, max(0, room))


@kernel
def _copy_genes(source: list[Gene], target: list[Gene]) -> None:
    for task in range(len(source)):
        target[task] = source[task]
