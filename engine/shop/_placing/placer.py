"""A board for Python code to work on step by step, with the steps compiled if they can be.

Until the machine code is in the cache, the plain kernels do the same work more slowly.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any, NamedTuple

from ...kernels import compiled, is_cached, new_dice
from .._core import Core
from .._core.arrays import as_array, as_arrays, in_parts
from .._core.records import NEVER, NONE
from . import steps
from .annealing import annealing_for
from .batches import with_spare_modes
from .boards import empty_board
from .dispatching import Preference, agenda_for
from .loading import Run
from .polishing import Past, Prices
from .records import Board, Position, Trial
from .reordering import Boards, Priorities
from .steps import Context, Turns
from .structures import copy_into, structures_of, with_blanks

_CLAIMED = ("start", "end", "resource", "value", "setup", "prepared")


class _Shared(NamedTuple):
    core: Core
    context: Context
    arrays: Any
    """The same memory as arrays, but for the shop unless the kernels are compiled."""
    is_compiled: bool


class Placer:
    """Its copies share their scratch space, so they belong to one thread."""

    def __init__(self, arrays: Board, shared: _Shared) -> None:
        self.arrays: Any = arrays
        self.board, self._shared = structures_of(arrays), shared
        self.core, self.context, self.shared_arrays, self.is_compiled = shared
        self._step = self.stepper(self, self, self)

    @staticmethod
    def is_ready() -> bool:
        """Whether the kernels can be loaded rather than compiled."""
        return is_cached(steps.entry)

    @classmethod
    def empty(cls, core: Core, roominess: int, *, must_compile: bool = False) -> "Placer":
        board, blanks = empty_board(core, roominess)
        return cls(with_blanks(board, **blanks), cls._scratch(core, must_compile=must_compile))

    @classmethod
    def _scratch(cls, core: Core, *, must_compile: bool = False) -> _Shared:
        shop, count = with_spare_modes(core.shop), len(core.shop.tasks)
        past = dict.fromkeys(("olds", "order", "moved"), count)
        past |= {"promises": len(shop.orders), "prices": 1, "harms": count + 1}
        parts: Any = (
            with_blanks(agenda_for(shop)),
            with_blanks(
                Priorities([], [], [0.0] * len(shop.orders)), current=count, candidate=count
            ),
            with_blanks(Past([], [], [], [], [], []), **past),
            with_blanks(Turns([]), turns=count + 1),
            with_blanks(annealing_for(shop, 0)),
        )
        context, arrays = Context(shop, *map(structures_of, parts)), Context(shop, *parts)
        if is_compiled := must_compile or cls.is_ready():
            arrays = arrays._replace(shop=core.arrays if shop is core.shop else as_arrays(shop))
        return _Shared(core, context, arrays, is_compiled)

    @classmethod
    def filled(cls, core: Core, fill: Callable[["Placer"], object], roominess: int = 4) -> "Placer":
        """A new one after `fill`, which is done again on a roomier board if it overflows."""
        while True:
            fill(placer := cls.empty(core, roominess))
            if not placer.has_overflowed:
                return placer
            roominess *= 3

    def copy(self, beside: "Placer | None" = None) -> "Placer":
        """For this one's thread, or for that of the placer that it is `beside`."""
        import numpy

        arrays = Board(*map(numpy.empty_like, self.arrays))
        _assign(arrays, self)
        return Placer(arrays, (beside or self)._shared)

    def for_another_thread(self) -> "Placer":
        """A copy with its own scratch space, which remembers the same schedule."""
        shared = self._scratch(self.core)
        for target, source in zip(shared.arrays.past, self.shared_arrays.past, strict=True):
            copy_into(target, source)
        return self.copy(Placer(self.arrays, shared))

    def assign(self, source: "Placer") -> None:
        """Make the board what another copy's is."""
        _assign(self.arrays, source)

    def stepper(self, base: "Placer", candidate: "Placer", best: "Placer") -> Callable[..., int]:
        """`steps.entry`, with this as the current board."""
        placers = (base, self, candidate, best)
        if not self.is_compiled:
            return partial(steps.entry, self.context, Boards(*(p.board for p in placers)))
        boards = Boards(*(placer.arrays for placer in placers))
        return partial(_machine_code(self.shared_arrays, boards), self.shared_arrays, boards)

    @property
    def has_overflowed(self) -> bool:
        return bool(self.board.totals[0].overflow)

    def prefer(self, preferences: Sequence[Preference]) -> None:
        copy_into(self.shared_arrays.priorities.current, as_array(preferences, Preference))

    def build(self, preferences: Sequence[Preference], *, in_series: bool) -> None:
        """Place all that is not on the board yet."""
        self.prefer(preferences)
        self._take(steps.BUILD, 0, in_series)

    def load(self, runs: Iterable[Run]) -> None:
        """Book these runs in turn, but for any that collide."""
        import numpy

        totals, first_pool, runs = self.board.totals[0], self.core.shop.first_pool, list(runs)
        numbers = (number for run in runs for claim in run.claims for number in claim)
        claims = numpy.fromiter(numbers, int).reshape(-1, 6)
        totals.pool_claims += int((claims[:, 2] >= first_pool).sum())
        if totals.used + len(claims) + 2 * totals.pool_claims > len(self.arrays.bookings):
            totals.overflow = 1
        if totals.overflow or not runs:
            return
        lengths = numpy.array([len(run.claims) for run in runs])
        leaders, ends = [run.members[0] for run in runs], lengths.cumsum()
        bookings = self.arrays.bookings[totals.used : totals.used + len(claims)]
        bookings[:] = 0
        for name, column in zip(_CLAIMED, claims.T, strict=True):
            bookings[name] = column
        bookings["task"], bookings["epoch"] = numpy.repeat(leaders, lengths), totals.epoch
        bookings["sibling"] = numpy.arange(len(claims)) + totals.used - 1
        bookings["sibling"][ends - lengths] = NONE
        members = [member for run in runs for member in run.members]
        positions = [
            (mode, *run[2:5], chain if member == run.members[0] else NONE, run.members[0], after, 0)
            for run, chain in zip(runs, (ends + totals.used - 1).tolist(), strict=True)
            for member, mode, after in zip(
                run.members, run.modes, [*run.members[1:], NONE], strict=True
            )
        ]
        for part in in_parts(len(members)):
            self.arrays.aside[members[part]] = positions[part]
        self.arrays.noted[: len(runs)], totals.used = leaders, totals.used + len(claims)
        self._take(steps.LOAD, len(runs))

    def remember(self, order: Sequence[int], others: dict[int, Position]) -> None:
        """Take the board for the schedule that is being repaired, with its order of work, and the
        positions of the tasks that are not on it."""
        past, placements = self.shared_arrays.past, self.arrays.placements
        for name in past.olds.dtype.names[:-1]:
            past.olds[name] = placements[name]
        past.olds[list(others)] = as_array(list(others.values()), Position)
        past.order[:] = order

    def unplaced(self) -> list[int]:
        return list((self.arrays.placements["mode"] == NONE).nonzero()[0].tolist())

    def mistimed(self) -> list[int]:
        """The tasks that are not placed, or break a window, a deadline or an arc."""
        return list(self.arrays.noted[: self._take(steps.MISTIMED, 0)].tolist())

    def unsound(self) -> list[int]:
        """The stays that are not sound."""
        totals = self.board.totals[0]
        count = totals.used if totals.squeezed or totals.unprepared else 0
        return list(self.arrays.bookings["state"][:count].nonzero()[0].tolist())

    def renewed(self) -> list[int]:
        """The tasks whose runs were booked anew since the board's first epoch."""
        placements, epochs = self.arrays.placements, self.arrays.bookings["epoch"]
        chains = placements["chain"][placements["leader"]]
        return list(((placements["mode"] != NONE) & (epochs[chains] > 0)).nonzero()[0].tolist())

    def best_trial(self, task: int, earliest: int, latest: int, *, follows: bool) -> Trial | None:
        """The next trial on this board overwrites it."""
        best = self._take(steps.TRY, task, earliest, latest, 0, follows)
        return None if best == NONE else self.board.trials[best]

    def latest_start(
        self, task: int, earliest: int, latest: int, end: int, *, follows: bool
    ) -> int | None:
        start = self._take(steps.LATEST, task, earliest, latest, end, follows)
        return start if start < NEVER else None

    def book(self, trial: Trial) -> None:
        self._take(steps.BOOK, trial.task, trial.first_claim > 0)

    def place(self, task: int, earliest: int, latest: int) -> bool:
        return bool(self._take(steps.PLACE, task, earliest, latest))

    def take_off(self, task: int) -> None:
        self._take(steps.TAKE_OFF, task)

    def put_back(self, task: int) -> bool:
        return bool(self._take(steps.PUT_BACK, task))

    def prepare_again(self, leader: int) -> bool:
        return bool(self._take(steps.PREPARE, leader))

    def keep_ties(self, task: int) -> None:
        """Those of its job."""
        self._take(steps.KEEP_TIES, task)

    def slide(self, first_entry: int, *, reassigns: bool) -> None:
        self._take(steps.SLIDE, first_entry, reassigns)

    def settle(self, passes: int, *, places_all: bool) -> None:
        self._take(steps.SETTLE, passes, places_all)

    def costs(self) -> tuple[float, ...]:
        self._take(steps.EVALUATE, 0)
        return tuple(self.context.annealing.current)

    def polish(self, prices: Prices, effort: int = 0, heat: float = 0.0, seed: int = 1) -> float:
        """Search for a while, and return the harm. The same board always gives the same result."""
        copy_into(self.shared_arrays.past.prices, as_array([prices], Prices))
        self.context.annealing.dice[:] = new_dice(seed)
        self._step(steps.POLISH, effort, 0, 0, 0, 0, heat)
        return self.context.past.harms[len(self.core.keys)]

    def _take(self, step: int, a: int, b: int = 0, c: int = 0, d: int = 0, e: int = 0) -> int:
        return self._step(step, a, int(b), c, d, int(e), 0.0)


def _assign(arrays: Any, source: Placer) -> None:
    """Without what is never read before it is written."""
    lengths = dict.fromkeys(("noted", "before", "aside", "claims"), 0)
    lengths["bookings"] = source.board.totals[0].used
    for name, target, part in zip(Board._fields, arrays, source.arrays, strict=True):
        copy_into(target, part[: lengths.get(name)])
    arrays.before["change"] = 0


def _machine_code(context: Context, boards: Boards) -> Any:
    """The compiled function itself: looking it up by its argument types costs more than a step."""
    dispatcher: Any = compiled(steps.entry)
    if not dispatcher.overloads:
        arguments = (context, boards, 0, 0, 0, 0, 0, 0, 0.0)
        dispatcher.compile(tuple(map(dispatcher.typeof_pyval, arguments)))
    # An ordered dictionary's own iterator would hash the argument types.
    return next(iter(dict.values(dispatcher.overloads))).entry_point
