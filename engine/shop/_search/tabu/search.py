"""The tabu search as a whole: walks from a start, from shaken copies and between the elite."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from ..chains import Chains
from ..turns import Turn
from .elite import Elite
from .starts import Start, between, kicked, shaken
from .walker import EARLINESS, LATENESS, MAKESPAN, PARTNERS, Walker

_AMBITION = 0.01
"""The largest share by which one walk tries to shorten a schedule that is on time."""
_SHORTENING_SECONDS = 1.0
"""Such a walk shows its result only at its end, so it must not last long."""
_SECONDS_PER_PAIR = 2e-4
"""Of steps, for one annealing."""
_KICK_CHANCE = 0.25
"""For lateness, which jobs go first matters most, and single moves seldom change that. So this
often, a start is one of the elite with a few jobs shifted, rather than a blend."""


def search_tabu(
    chains: Chains,
    elite: Elite,
    start: Start,
    turn: Turn,
    offer: Callable[[Any, Any], None],
    on_time_until: Callable[[], int | None],
) -> Iterator[None]:
    """`on_time_until` gives the best makespan once lateness is gone and only that is left."""
    random = np.random.default_rng(turn.seed())
    shortener = Walker(chains, PARTNERS if chains.has_partners else MAKESPAN, random)
    walker = shortener if chains.counts_makespan_alone else Walker(chains, LATENESS, random)
    offered = np.inf
    while turn.is_open():
        if walker is not shortener and (makespan := on_time_until()) is not None:
            target = int(makespan * (1 - random.uniform(0, _AMBITION)))
            briefly = Turn(_SHORTENING_SECONDS, turn.left, turn.random)
            for _ in shortener.walk(*start, target):
                yield
                if not briefly.is_open():
                    break
            start = shortener.best()[1:3]
        for cost in walker.walk(*start):
            if cost < offered:
                offered = cost
                offer(*walker.best()[1:3])
            yield
            if not turn.is_open() or (walker is not shortener and on_time_until() is not None):
                break
        elite.add(walker.best(), turn.progress)
        start = _next_start(chains, elite, walker, random)


def search_earliness(
    chains: Chains, start: Start, turn: Turn, offer: Callable[[Any, Any, Any], None]
) -> Iterator[None]:
    """Annealings, each from the last one's best. The offers have each step's end too."""
    walker, offered = Walker(chains, EARLINESS, np.random.default_rng(turn.seed())), np.inf
    for episode in turn.episodes(_SECONDS_PER_PAIR * chains.size**2):
        for cost in walker.anneal(*start, episode):
            if cost < offered:
                offered, (_, order, modes, starts) = cost, walker.best()
                offer(order, modes, starts + chains.modes["work"][modes])
            yield
        start = walker.best()[1:3]


def _next_start(chains: Chains, elite: Elite, walker: Walker, random: np.random.Generator) -> Start:
    is_lateness = walker.kind == LATENESS
    if (pair := elite.pair(random)) is None:
        return shaken(chains, walker.best(), 1.0 if is_lateness else 0.3, random)
    if is_lateness and random.random() < _KICK_CHANCE:
        return kicked(chains, pair[0], random)
    return between(*pair, random)
