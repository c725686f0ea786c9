"""The compiled kernels, and the arrays that one thread runs them on."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from ...kernels import by_reference, compiled, is_cached, kernel
from .._schedule import Schedule
from .annealing import Annealing, annealing_for, copy_board, is_record
from .boards import as_arrays, as_lists, board_as_arrays, filled_board, records_as_array
from .booking import commit, discard, lift
from .costs import evaluate
from .decoding import schedule_of
from .dispatching import Gene, Office, office_for
from .encoding import Encoding
from .loading import sound_trials
from .placing import is_fixed
from .records import Board, Lifted, Shop
from .refitting import any_seed, refit
from .reordering import Boards, Genomes, reorder

BY_THE_CLOCK, IN_SERIES, IN_PLACE = range(3)


class _State(NamedTuple):
    shop: Shop
    boards: Boards
    office: Office
    genomes: Genomes
    lifted: list[Lifted]
    annealing: Annealing


class Machinery:
    """A valid `start` is the first best schedule, and its fixed work stays just as it is."""

    def __init__(self, encoding: Encoding, seed: int = 0, start: Schedule | None = None) -> None:
        shop = encoding.shop
        self._encoding = encoding
        self._start = start
        self._roominess = 2
        annealing = annealing_for(shop, seed)
        self._state: Any = _State(
            as_arrays(shop),
            self._boards(annealing),
            as_arrays(office_for(shop)),
            Genomes(*(records_as_array([Gene()] * len(shop.tasks), Gene) for _ in range(2))),
            records_as_array([Lifted()] * len(shop.tasks), Lifted),
            as_arrays(annealing),
        )

    @staticmethod
    def is_ready() -> bool:
        """Whether the kernels can be loaded rather than compiled."""
        return is_cached(_anneal)

    @property
    def best_cost(self) -> tuple[float, ...]:
        return tuple(self._state.annealing.best[:-1].tolist())

    def best_starts(self) -> list[float]:
        return list(self._state.boards.best.spots["start"].tolist())

    def best(self) -> Schedule:
        progress, work = self._encoding.plan.progress, self._start.work if self._start else {}
        past = {key: work[key] for key in progress.keys() & work if key not in self._encoding.tasks}
        best = self._state.boards.best
        in_use = best._replace(bookings=best.bookings[: best.totals["used"][0]])
        return schedule_of(self._encoding, as_lists(in_use), past)

    def build(self, genes: Sequence[Gene], method: int) -> tuple[float, ...]:
        """Make these the current genes. Returns the costs of their schedule."""
        self._state.genomes.current[:] = records_as_array(genes, Gene)
        self.anneal(method, 0, 0.0, 0.0)
        return tuple(self._state.annealing.current.tolist())

    def return_to_best(self) -> None:
        """Make the best board the current one, to go on from in place."""
        for best, current in zip(self._state.boards.best, self._state.boards.current, strict=True):
            current[:] = best

    def anneal(self, method: int, steps: int, heat: float, reach: float) -> None:
        compiled(_anneal)(self._state, method, steps, heat, reach)
        while self._state.boards.candidate.totals["overflow"][0]:
            self._start = self.best() if self.best_cost[0] == 0 else self._start
            self._roominess *= 3
            self._state = self._state._replace(boards=self._boards(self._state.annealing))
            compiled(_anneal)(self._state, method, 0, heat, reach)

    def _boards(self, annealing: Annealing) -> Boards:
        encoding, shop, start = self._encoding, self._encoding.shop, self._start
        tasks = range(len(shop.tasks) if start else 0)

        def fill(board: Board) -> None:
            for trial in sound_trials(encoding, board, start, tasks) if start else ():
                commit(shop, board, trial)

        board = filled_board(encoding, fill, self._roominess)
        annealing.best[0] = math.inf
        best: Any = board_as_arrays(board)
        base = best
        if start:
            evaluate(shop, board, annealing.best)
            for task in tasks:
                if not is_fixed(shop, task):
                    discard(shop, board, lift(shop, board, task))
            base = board_as_arrays(board)
        return Boards(base, *(Board(*(part.copy() for part in best)) for _ in range(3)))


@kernel
def _anneal(state: _State, method: int, steps: int, heat: float, reach: float) -> None:
    """The one way into compiled code, so that what the methods share is compiled once."""
    shop, boards = by_reference(state.shop), by_reference(state.boards)
    annealing = by_reference(state.annealing)
    if method == IN_PLACE:
        evaluate(shop, boards.current, annealing.current)
        for _ in range(steps):
            seed = any_seed(shop, boards.current, annealing)
            is_kept = refit(shop, boards.current, state.lifted, annealing, seed, heat)
            if is_kept and is_record(annealing):
                copy_board(boards.current, boards.best)
    else:
        office, in_series = by_reference(state.office), method == IN_SERIES
        reorder(shop, boards, office, state.genomes, annealing, in_series, steps, heat, reach)
