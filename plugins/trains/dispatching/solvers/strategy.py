"""The order in which the methods work, and the time that each gets."""

from collections.abc import Iterator
from functools import cached_property, partial
from itertools import count
from statistics import median
from typing import TYPE_CHECKING

from ganttry.engine.toolkit import Wanted, for_seconds, side_by_side, while_compiling

from ..routing.dispatcher import book_all, by_first_track
from ..routing.network import FINE
from ..routing.traffic import empty_traffic
from ..search import warm_up
from .best import Best
from .scopes import count_pairs, is_countable

if TYPE_CHECKING:
    from ..search.walker import Walker
    from .exact import Exact

_TRIES_PER_TRAIN = 20
_MOST_PAIRS_FOR_PROOFS = 40_000
_PROOF_SHARE = 0.4
"""Of one thread's time, like the next."""
_NEIGHBOURHOOD_SHARE = 0.15
_LEAST_CP_SAT_SECONDS = 0.5
_COOLINGS_BEFORE_PROOF = 4
_FIRST_COOLING_SECONDS, _COOLING_GROWTH = 0.15, 1.5
_STAGES = 20
_HOTTEST, _COLDEST = 2.0, 0.05
"""In what the other trains add to a train's cost, on average."""
_BORROWING_STAGES, _BORROWING = 3, 0.4


class Strategy:
    def __init__(self, best: Best) -> None:
        self._best, self._run = best, best.run

    def begin(self) -> None:
        """A first schedule, in plain Python. Only if that fails does CP-SAT look for one."""
        best = self._best
        if self._run.start is not None:
            best.take(self._run.start)
        for attempt in count():
            traffic = empty_traffic(best.network, self._run.seed + attempt)
            tries = _TRIES_PER_TRAIN * len(traffic.booked) * 2**attempt
            if book_all(traffic, by_first_track(traffic), tries, best.is_open) is None:
                best.take_routes(traffic.routes)
            if best.score is None and best.is_open():
                self._exact.find_any(for_seconds(2**attempt, best.is_open))
            if best.score is not None or not best.is_open():
                return

    def search(self) -> None:
        while_compiling(self._run, warm_up, lambda _: None, self._best.is_open)
        self._on_all_threads(with_cp_sat=False)

    def prove(self) -> None:
        while self._best.is_open():
            self._exact.solve_whole(self._run.threads, self._best.is_open)

    def search_and_prove(self) -> None:
        with_cp_sat = is_countable(self._best.network)
        stand_in = self._stand_in if with_cp_sat else lambda _: None
        while_compiling(self._run, warm_up, stand_in, self._best.is_open)
        self._on_all_threads(with_cp_sat=with_cp_sat)

    def _stand_in(self, wanted: Wanted) -> None:
        if self._is_provable:
            self._exact.solve_whole(1, wanted)
        self._exact.solve_neighbourhoods(wanted)

    def _on_all_threads(self, *, with_cp_sat: bool) -> None:
        workers = [
            partial(self._work, thread, with_cp_sat and not thread)
            for thread in range(self._run.threads)
        ]
        if self._best.is_open():
            side_by_side(workers, self._best.is_open)

    def _work(self, thread: int, with_cp_sat: bool, wanted: Wanted) -> None:
        """CP-SAT has turns between coolings, in which it must beat what they have found."""
        from ..search.walker import Walker

        best = self._best
        walker = Walker(best.network, best.routes(), self._run.seed * 1000 + thread)
        for turn, seconds in enumerate(self._cooling_times(wanted), start=1):
            self._cool(walker, seconds, wanted)
            if with_cp_sat and turn == _COOLINGS_BEFORE_PROOF and self._is_provable:
                proving = for_seconds(_PROOF_SHARE * best.remaining(), wanted)
                while proving():
                    self._exact.solve_whole(1, proving)
            elif with_cp_sat and (share := _NEIGHBOURHOOD_SHARE * seconds) > _LEAST_CP_SAT_SECONDS:
                self._exact.solve_neighbourhoods(for_seconds(share, wanted))

    def _cooling_times(self, wanted: Wanted) -> Iterator[float]:
        """Ever longer, for many short coolings suit some plans and a long one others."""
        seconds = _FIRST_COOLING_SECONDS
        while wanted():
            left = self._best.remaining()
            yield seconds if left > 2 * seconds else max(0.97 * left, _FIRST_COOLING_SECONDS)
            seconds *= _COOLING_GROWTH

    def _cool(self, walker: "Walker", seconds: float, wanted: Wanted) -> None:
        """It starts afresh, and ends by taking over what is better in the best schedule."""
        best, network = self._best, self._best.network
        walker.forget_best()
        for stage in range(_STAGES):
            if stage == _STAGES - _BORROWING_STAGES:
                walker.borrow_from(best.routes())
            excess = max(1.0, (best.cost - sum(network.least_cost)) / len(network.least_cost))
            heat = excess * _HOTTEST * (_COLDEST / _HOTTEST) ** (stage / (_STAGES - 1))
            borrowing = _BORROWING * (stage >= _STAGES - _BORROWING_STAGES)
            walker.walk(heat, self._usual_wait, borrowing, for_seconds(seconds / _STAGES, wanted))
            if walker.best_cost < best.cost:
                best.take_routes(walker.best())

    @cached_property
    def _usual_wait(self) -> float:
        """In ticks: a tenth of a train's run."""
        network = self._best.network
        return max(
            1.0, median(network.to_go[at] for at in network.first_operation[:-1]) / FINE / 10
        )

    @cached_property
    def _is_provable(self) -> bool:
        return count_pairs(self._best.network) <= _MOST_PAIRS_FOR_PROOFS

    @cached_property
    def _exact(self) -> "Exact":
        from .exact import Exact

        return Exact(self._best)
