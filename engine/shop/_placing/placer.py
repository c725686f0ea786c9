"""A board for Python code to work on step by step, with the steps compiled if they can be.

Until the machine code is in the cache, the plain kernels do the same work more slowly.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any, NamedTuple

from ...kernels import compiled, is_cached, new_dice
from .._core import Core
from .._core.arrays import as_array
from .._core.records import NONE, Term
from .._schedule import Schedule
from . import steps
from .annealing import annealing_for
from .boards import empty_board
from .dispatching import Preference, agenda_for
from .loading import sound_trials
from .records import Board, Former, Trial
from .reordering import Boards, Priorities
from .steps import Context, Formers
from .structures import as_structures, copy_of, structures, view_of


class _Shared(NamedTuple):
    core: Core
    context: Context
    arrays: Context | None
    """The same for compiled kernels, if those are used."""


class Placer:
    """Its copies share their scratch space, so they belong to one thread."""

    def __init__(self, board: Board, shared: _Shared) -> None:
        self.board, self._shared = board, shared
        self.core, self.context = shared.core, shared.context
        self.is_compiled = shared.arrays is not None
        self.arrays: Any = view_of(board)
        self._step = self.stepper(self, self, self)

    @staticmethod
    def is_ready() -> bool:
        """Whether the kernels can be loaded rather than compiled."""
        return is_cached(steps.entry)

    @classmethod
    def empty(cls, core: Core, roominess: int, *, must_compile: bool = False) -> "Placer":
        shop, count = core.shop, len(core.shop.tasks)
        parts: Any = (
            as_structures(agenda_for(shop)),
            as_structures(Priorities([], []), current=count, candidate=count),
            as_structures(Formers([], []), olds=count, removed=count),
            as_structures(annealing_for(shop, 0)),
        )
        is_compiled = must_compile or cls.is_ready()
        arrays = Context(core.arrays, *map(view_of, parts)) if is_compiled else None
        board, spare = empty_board(core, roominess)
        shared = _Shared(core, Context(shop, *parts), arrays)
        return cls(as_structures(board, bookings=spare), shared)

    @classmethod
    def filled(
        cls,
        core: Core,
        fill: Callable[["Placer"], object],
        roominess: int = 2,
        *,
        must_compile: bool = False,
    ) -> "Placer":
        """A new one after `fill`, which is done again on a roomier board if it overflows."""
        while True:
            fill(placer := cls.empty(core, roominess, must_compile=must_compile))
            if not placer.has_overflowed:
                return placer
            roominess *= 3

    def copy(self) -> "Placer":
        return Placer(copy_of(self.board), self._shared)

    def stepper(self, base: "Placer", candidate: "Placer", best: "Placer") -> Callable[..., int]:
        """`steps.take_step`, with this as the current board."""
        placers, arrays = (base, self, candidate, best), self._shared.arrays
        if arrays is None:
            return partial(steps.take_step, self.context, Boards(*(p.board for p in placers)))
        boards = Boards(*(placer.arrays for placer in placers))
        return partial(_machine_code(arrays, boards), arrays, boards)

    @property
    def has_overflowed(self) -> bool:
        return bool(self.board.totals[0].overflow)

    def prefer(self, preferences: Sequence[Preference]) -> None:
        self.context.priorities.current[:] = structures(preferences, Preference)

    def build(self, preferences: Sequence[Preference], *, in_series: bool) -> None:
        """Place all that is not on the board yet."""
        self.prefer(preferences)
        self._take(steps.BUILD, int(in_series))

    def load(self, schedule: Schedule, tasks: Iterable[int]) -> None:
        """Book these tasks as the schedule has them, but for any that collide."""
        for trial in sound_trials(self.core, self.board, schedule, tasks):
            self.book(trial)

    def remember(self, olds: list[Former]) -> None:
        """Say where every task stood, in order of work, for `restore` and `sweep`."""
        self.context.formers.olds[:] = structures(olds, Former)

    def unplaced(self) -> list[int]:
        return list((self.arrays.placements["mode"] == NONE).nonzero()[0].tolist())

    def renewed(self) -> list[int]:
        """The tasks that were booked anew since the board's first epoch."""
        placements, epochs = self.arrays.placements, self.arrays.bookings["epoch"]
        is_new = (placements["mode"] != NONE) & (epochs[placements["chain"]] > 0)
        return list(is_new.nonzero()[0].tolist())

    def best_trial(self, task: int, earliest: int, latest: int) -> Trial | None:
        """The next trial on this board overwrites it."""
        best = self._take(steps.TRY, task, earliest, latest)
        return None if best == NONE else self.board.trials[best]

    def book(self, trial: Trial) -> None:
        self._take(steps.BOOK, int(trial.first_claim > 0))

    def unbook(self, task: int) -> int:
        return self._take(steps.UNBOOK, task)

    def restore(self, entry: int) -> bool:
        return bool(self._take(steps.RESTORE, entry))

    def sweep(self, first_entry: int) -> None:
        self._take(steps.SWEEP, first_entry)

    def costs(self) -> tuple[float, ...]:
        self._take(steps.POLISH, 0)
        return tuple(self.context.annealing.current)

    def polish(self, count: int, aim: Term) -> tuple[float, ...]:
        """Refit around the tasks that have moved, keeping gains only, and return the costs. The
        same board always gives the same result."""
        self.context.shop.terms[:] = [aim]
        if self._shared.arrays is not None:
            self._shared.arrays.shop.terms[:] = as_array([aim], Term)
        self.context.annealing.dice[:] = new_dice(1)
        self._take(steps.POLISH, count)
        return tuple(self.context.annealing.current)

    def _take(self, step: int, number: int, since: int = 0, until: int = 0) -> int:
        return self._step(step, number, since, until, 0.0)


def _machine_code(context: Context, boards: Boards) -> Any:
    """The compiled function itself: looking it up by its argument types costs more than a step."""
    dispatcher: Any = compiled(steps.entry)
    if not dispatcher.overloads:
        dispatcher.compile(tuple(map(dispatcher.typeof_pyval, (context, boards, 0, 0, 0, 0, 0.0))))
    return next(iter(dispatcher.overloads.values())).entry_point
