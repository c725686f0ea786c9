"""What a solver is, and what it is handed to work with."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from threading import Event
from time import monotonic
from typing import Any, Generic, TypeVar

from .tables import Column

PlanT = TypeVar("PlanT")
ScheduleT = TypeVar("ScheduleT")

AUTOMATIC = "automatic"


class Run(Generic[PlanT, ScheduleT]):
    """One solve, as the solver sees it. The engine makes it; any thread may use it.

    `start` is a valid schedule to improve on, or None. `options` has the value of each of the
    solver's options by name, read as a table's cell is: None if it is blank and has no default.
    """

    def __init__(
        self,
        plan: PlanT,
        *,
        start: ScheduleT | None,
        time_limit: float,
        threads: int,
        seed: int,
        send: Callable[[str, Any], None],
        stop: Event,
        options: Mapping[str, Any] | None = None,
    ) -> None:
        self.plan = plan
        self.start = start
        self.threads = threads
        self.seed = seed
        self.options: Mapping[str, Any] = options or {}
        self._deadline = monotonic() + time_limit
        self._send = send
        self._stop = stop

    @property
    def remaining(self) -> float:
        """Seconds left: zero once the time is up or the planner has pressed Stop."""
        return 0.0 if self._stop.is_set() else max(0.0, self._deadline - monotonic())

    def offer(self, schedule: ScheduleT) -> None:
        """Hand over a schedule. It is checked and kept if it is the best; an invalid one ends
        the run. Checking takes time, so offer a few times a second at most."""
        self._send("schedule", schedule)

    def offer_partial(self, schedule: ScheduleT) -> None:
        """Hand over a schedule that may be incomplete or invalid, to be shown until a valid one
        turns up."""
        self._send("partial", schedule)

    def offer_trade_off(self, limit: float, schedule: ScheduleT) -> None:
        """Hand over a point of the curve between the first two terms of the objective: the best
        schedule for the second while the first is at most `limit`."""
        self._send("trade-off", (limit, schedule))

    def prove_bound(self, value: float) -> None:
        """State that no valid schedule has a first objective term below `value`."""
        self._send("bound", value)

    def prove_optimal(self) -> None:
        """State that no schedule beats the best one offered, in any term of the objective."""
        self._send("optimal", None)

    def prove_infeasible(self, reason: str) -> None:
        """State that no valid schedule exists, and why, in the planner's words."""
        self._send("infeasible", reason)

    @contextmanager
    def compiling(self) -> Iterator[None]:
        """Wrap the first call of compiled code. Should the run end meanwhile, the process is
        left to finish the block, so that the next run finds the code in the cache."""
        self._send("compiling", True)
        try:
            yield
        finally:
            self._send("compiling", False)


class Solver(ABC, Generic[PlanT, ScheduleT]):
    """A method for one kind of plan.

    It is pickled into a process of its own, so define it at the top of a module or a script.
    Import heavy libraries inside `solve`: listing the solvers must stay quick.
    """

    name: str
    """For the command line, such as `tabu`. Several plugins may offer an `automatic`."""
    title: str
    summary: str = ""
    kind: str
    """The name of the kind of plan that it solves."""
    features: frozenset[str] = frozenset()
    """The plan features that it honours. A plan with any other is never given to it."""
    resumes: bool = True
    """Whether it starts from the plan's schedule. A rule of thumb shows its own instead."""
    options: Sequence[tuple[Column, str]] = ()
    """What the planner may set, each with its default text: numbers, choices, names or text."""

    def objection(self, plan: PlanT) -> str | None:
        """Why it cannot take a plan although it has the features, such as the plan's size."""
        return None

    def preference(self, plan: PlanT) -> int:
        """Among fit solvers of one name, the one with the highest preference runs."""
        return 0

    def warm_up(self) -> None:
        """Fill caches of compiled code. Called in a background process, ahead of any solve."""
        return

    def warm_up_for(self, plan: PlanT) -> None:
        """The part of `warm_up` that this plan needs. It is done first, for the open plan."""
        self.warm_up()

    @abstractmethod
    def solve(self, run: Run[PlanT, ScheduleT]) -> None:
        """Offer ever better schedules, and return when `run.remaining` is zero or at a proof."""


def misfit(solver: Solver[PlanT, Any], plan: PlanT, features: Mapping[str, str]) -> str | None:
    """Why the solver does not fit a plan with these features, or None if it does."""
    if lacking := [words for name, words in features.items() if name not in solver.features]:
        return f"It cannot handle {', '.join(lacking)}."
    return solver.objection(plan)
