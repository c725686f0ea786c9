"""One thread of a search: it runs a method for a turn, from the best that any thread has found."""

from collections.abc import Iterator
from enum import Enum, auto
from functools import cached_property
from math import inf
from random import Random
from time import monotonic
from typing import Any

import numpy as np

from .._placing.search import PlacingSearch
from .best import Best, Cost
from .chains import Chains
from .lines.search import search_flow, search_stages, search_tour
from .sequences.search import search_sequences
from .sequences.sequencer import Sequencer, Solution, choices_for
from .tabu.search import search_earliness, search_tabu
from .turns import Turn

_HANDOVER_SHARE = 0.04
"""Turning the placer's best into a schedule may take this share of the time."""


class Method(Enum):
    REFIT = auto()
    REORDER = auto()
    SEQUENCES = auto()
    TABU = auto()
    EARLINESS = auto()
    TOUR = auto()
    FLOW = auto()
    STAGES = auto()


class Searcher:
    def __init__(self, best: Best, thread: int, random: Random) -> None:
        self._best, self._thread, self.random = best, thread, random
        self.reached: Cost = (inf,)
        """The best that the last turn found by itself."""

    def build(self) -> None:
        next(self._placing.improve(lambda: 0))
        self._offer_placed()

    def can_list(self) -> bool:
        return self._best.layout is not None and self._best.solution(self._sequencer) is not None

    def run(self, method: Method, turn: Turn) -> Iterator[None]:
        best, self.reached = self._best, (inf,)
        if not turn.is_open():
            return iter(())
        if method in (Method.REFIT, Method.REORDER):
            return self._place(method, turn)
        assert best.layout
        if method is Method.SEQUENCES:
            return search_sequences(
                best.layout, self._sequencer, self._best_list, turn, self._offer
            )
        chains, start, offer = self._chains, self._best_steps(), self._offer_steps
        if method is Method.TABU:
            return search_tabu(chains, best.elite, start, turn, offer, best.makespan_if_on_time)
        if method is Method.EARLINESS:
            return search_earliness(chains, start, turn, offer)
        if method is Method.TOUR:
            return search_tour(chains, start[0], turn, offer)
        if method is Method.FLOW:
            return search_flow(chains, turn, offer)
        return search_stages(chains, start[0], turn, offer, backwards=self._thread % 2 == 1)

    @cached_property
    def _placing(self) -> PlacingSearch:
        best = self._best
        return PlacingSearch(
            best.core, self.random.getrandbits(30), best.start, in_place=best.in_place
        )

    @cached_property
    def _sequencer(self) -> Sequencer:
        assert self._best.layout
        return Sequencer(self._best.layout, self.random.getrandbits(48))

    @property
    def _chains(self) -> Chains:
        assert self._best.chains
        return self._best.chains

    def _place(self, method: Method, turn: Turn) -> Iterator[None]:
        placing, due = self._placing, 0.0
        if method is Method.REFIT and self._best.cost < placing.cost:
            placing.take_over(self._best.schedule())
        anneal = placing.refit if method is Method.REFIT else placing.reorder
        for _ in anneal(turn.left(), turn.left):
            if (began := monotonic()) >= due:
                self._offer_placed()
                due = began + (monotonic() - began) / _HANDOVER_SHARE
            yield
        self._offer_placed()

    def _offer_placed(self) -> None:
        self.reached = self._placing.cost
        if self.reached < self._best.cost:
            self._best.offer_schedule(self._placing.best(), self.reached)

    def _offer(self, solution: Solution) -> None:
        self.reached = min(self.reached, solution.score)
        self._best.offer_solution(solution)

    def _offer_steps(self, order: Any, modes: Any, ends: Any = None) -> None:
        tasks, core_modes = self._chains.as_list(order, modes)
        choices = choices_for(core_modes)
        if ends is not None:
            choices["ends_from"][self._chains.tasks] = self._chains.clock_times(ends)
        if self._sequencer.load(tasks, choices):
            self._offer(self._sequencer.current())

    def _best_list(self) -> Solution:
        solution = self._best.solution(self._sequencer)
        assert solution
        return solution

    def _best_steps(self) -> tuple[Any, Any]:
        solution, chains = self._best_list(), self._chains
        order = np.argsort(solution.starts[chains.tasks], kind="stable")
        return order, chains.modes_for(solution.choices["mode"])
