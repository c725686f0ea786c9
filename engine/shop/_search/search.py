"""The search for a good schedule of any shop plan: which method gets which share of the time."""

from collections.abc import Callable, Iterator
from functools import cache
from itertools import count
from random import Random

from ..._objective import Objective
from ...tables import Clock
from .._calendar import Calendar
from .._placing.search import PlacingSearch
from .._plan import Job, Key, Machine, Mode, Operation, ShopPlan
from .._schedule import Piece, Schedule
from .best import Best
from .choosing import Agenda, agenda_for
from .searcher import Method, Searcher
from .turns import Turn

_TRIAL_SHARE = 0.2


class Search:
    """A search under every rule of the shop. Any number of threads may `improve` it at once.

    A `start` is improved on. It may lack operations but breaks no other rule. With `in_place`, or
    where changes have a price, it is changed a few jobs at a time and never built anew. The first
    use in a new installation compiles for a while.
    """

    def __init__(
        self,
        plan: ShopPlan,
        seed: int = 0,
        start: Schedule | None = None,
        *,
        in_place: bool = False,
    ) -> None:
        self._best = Best(plan, start, in_place=bool(start and (in_place or plan.baseline)))
        self._seed, self._threads = seed, count()
        self._agenda: Agenda | None = None
        self._idle: list[Searcher] = []

    @staticmethod
    def warm_up(*, repairs: bool = False) -> None:
        """Load or compile all of the search, which brings the quick steps of `repairs` with it."""
        for method in Method:
            _load(method)

    def prepare(self) -> None:
        """Make a first schedule, choose the methods, and load or compile just those."""
        best = self._best
        with best.preparing:
            if self._agenda is None:
                searcher = self._searcher()
                if best.cost[0]:
                    searcher.build()
                agenda = agenda_for(best, searcher)
                for method in agenda.methods:
                    _load(method)
                self._agenda = agenda
                self._idle.append(searcher)

    @property
    def cost(self) -> tuple[float, ...]:
        """Of the best schedule: how far it is from valid, which is zero if it is, and then each
        term of the objective. Less is better."""
        return self._best.cost

    def best(self) -> Schedule:
        return self._best.schedule()

    def offer(self, schedule: Schedule) -> None:
        """Go on from a valid schedule that was found elsewhere, if it is better."""
        self._best.offer_valid(schedule)

    def improve(self, remaining: Callable[[], float]) -> Iterator[None]:
        """Make a start, and search on until `remaining()` seconds are none. It yields
        every few hundredths of a second."""
        self.prepare()
        yield
        assert self._agenda
        searcher = self._searcher()
        while self._best.core.keys and (seconds := remaining()) > 0:
            turn = Turn(seconds, remaining, searcher.random)
            while method := self._agenda.next_trial():
                yield from searcher.run(method, turn.part(_TRIAL_SHARE))
                self._agenda.report(method, searcher.reached)
            for method, share in self._agenda.turns():
                yield from searcher.run(method, turn.part(share))
        self._idle.append(searcher)

    def _searcher(self) -> Searcher:
        with self._best.lock:
            if self._idle:
                return self._idle.pop()
            thread = next(self._threads)
        return Searcher(self._best, thread, Random(f"{self._seed} {thread}"))


@cache
def _load(method: Method) -> None:
    """Take the method through a plan of two operations."""
    if method in (Method.REORDER, Method.REFIT):
        PlacingSearch.warm_up()
        return
    clock, keys = Clock(), [Key(name, "") for name in "AB"]
    jobs = {key.job: Job(key.job, (Operation(key, (Mode("M", 1),)),)) for key in keys}
    machines = {"M": Machine("M", Calendar(clock))}
    plan = ShopPlan("", clock, Objective(({"makespan": 1},)), jobs, machines)
    start = Schedule(tuple(Piece(key, "M", at, at + 1) for at, key in enumerate(keys)))
    searcher = Searcher(Best(plan, start, in_place=False), 0, Random(0))
    next(searcher.run(method, Turn(1e9, lambda: 1e9, searcher.random)))
