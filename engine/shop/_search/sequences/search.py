"""Driving the annealing of a list: what it aims at, which moves it draws, and how it cools."""

from collections.abc import Callable, Iterator
from dataclasses import astuple

import numpy as np

from ..._core.records import NONE, Term
from ..turns import Cooling, Slices, Turn
from . import moves
from .model import Layout
from .records import Guide
from .sequencer import Sequencer, Solution

_WORSENING, _WORSENING_FOR_MAKESPAN = (0.1, 0.012), (0.03, 0.004)
"""The share of the moves that are accepted for the worse, at the start and at the end."""
_SECONDS_PER_PAIR = 2e-4
"""Of tasks, for one annealing."""
_EARLIER_TERM, _LATER_TERM = 20.0, 1e-3
_AMBITION, _PAST_TARGET = 0.02, 0.1
"""Every order that ends within this share of the makespan costs that much for each tick."""


def search_sequences(
    layout: Layout,
    sequencer: Sequencer,
    best: Callable[[], Solution],
    turn: Turn,
    offer: Callable[[Solution], None],
) -> Iterator[None]:
    """Anneal from the `best` list, in as many episodes as the plan's size leaves time for."""
    course, slices = sequencer.course, Slices(2000)
    for episode in turn.episodes(_SECONDS_PER_PAIR * len(layout.core.keys) ** 2):
        if not prepare(layout, sequencer, start := best()):
            return
        course["temperature"] = max(course["temperature"], 1e-3, 1e-4 * abs(sequencer.cost))
        aim = _aim(layout, start.score)
        cooling = Cooling(course, *(_WORSENING_FOR_MAKESPAN if aim[1].past_target else _WORSENING))
        offer(start)
        offered = start.score
        while episode.is_open():
            cooling.adjust(episode.progress)
            slices.run(sequencer.anneal, episode.slice)
            if sequencer.best_score < offered:
                offered = sequencer.best_score
                offer(sequencer.best())
                if (wanted := _aim(layout, offered)) != aim:
                    sequencer.aim(*(aim := wanted))
                    sequencer.load(*sequencer.current()[1:3])
            yield


def prepare(layout: Layout, sequencer: Sequencer, start: Solution) -> bool:
    """Returns whether the start could be timed."""
    sequencer.state.odds[:] = _odds(layout)
    sequencer.aim(*_aim(layout, start.score))
    sequencer.forget_best()
    return sequencer.load(start.order, start.choices)


def _aim(layout: Layout, score: tuple[float, ...]) -> tuple[Term, Guide]:
    """The first term above zero leads. Earlier ones are dear, and later ones break ties."""
    shop, values = layout.core.shop, score[1:]
    lead = next((index for index, value in enumerate(values) if value > 0), len(values) - 1)
    factors = [_EARLIER_TERM ** (lead - index) for index in range(lead + 1)]
    factors += [_LATER_TERM**step for step in range(1, len(values) - lead)]
    weights = Term(*np.dot(factors, [astuple(term) for term in shop.terms]).tolist())
    guide = Guide(fault=50 * max(astuple(weights)))
    if (price := shop.terms[lead].makespan) and sum(astuple(shop.terms[lead])) == price:
        makespan = values[lead] / price
        guide.target = int(makespan - 1 - _AMBITION * (makespan - shop.now))
        guide.past_target = _PAST_TARGET * price
    return weights, guide


def _odds(layout: Layout) -> list[float]:
    """Only the moves that the plan has a use for."""
    core, model = layout.core, layout.model
    shop, modes = core.shop, core.arrays.modes
    has_choices = any(task.last_mode - task.first_mode > 1 for task in shop.tasks)
    has_routes = len(shop.tasks) > 1.2 * len(shop.jobs)
    has_teams = ((layout.hours.is_alone == 0) & (layout.hours.workers == NONE)).any()
    has_batches = (modes["batch"] != NONE).any()
    odds = {
        moves.OVERTAKE: 3,
        moves.MOVE_RUN: 1,
        moves.REASSIGN: 3 * has_choices,
        moves.EXCHANGE: 1.5,
        moves.SHIFT_JOB: 2 * has_routes,
        moves.FOLLOW_JOB: 0.5 * has_routes,
        moves.SWAP_JOBS: 0.3 * has_routes,
        moves.CHANGE_CREW: 0.5 * has_teams,
        moves.JOIN_BATCH: 4 * has_batches,
        moves.JOIN_FAMILY: 1.5 * bool(len(model.kin)),
    }
    return list(np.cumsum([odds[move] for move in range(moves.MOVES)]) / sum(odds.values()))
