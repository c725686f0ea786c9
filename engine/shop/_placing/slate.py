"""A board for Python code to work on step by step, with the heavy steps compiled if they can be.

Its records are C structures: Python reads them by name, a copy is one block of memory, and
compiled kernels see the same memory as arrays. Until those are in the cache, the plain kernels
do the same work more slowly.
"""

import ctypes
from dataclasses import fields
from functools import cache, partial
from typing import Any, NamedTuple, get_args, get_type_hints

from ...kernels import by_reference, compiled, is_cached, kernel
from .annealing import Annealing, annealing_for
from .boards import as_arrays, empty_board, records_as_array, values_of
from .booking import commit, lift, restore
from .costs import evaluate
from .encoding import Encoding
from .placing import best_trial
from .records import NONE, Board, Lifted, Shop, Term, Trial
from .refitting import moved_seed, refit
from .sweeping import sweep

_TRY, _COMMIT, _LIFT, _RESTORE, _SWEEP, _POLISH = range(6)
_KINDS = [get_args(hint)[0] for hint in get_type_hints(Board).values()]


class _Context(NamedTuple):
    """What all the copies of a slate share."""

    shop: Shop
    olds: list[Lifted]
    lifted: list[Lifted]
    annealing: Annealing


class Slate:
    def __init__(self, board: Board, context: _Context, *, is_compiled: bool) -> None:
        self.board, self.is_compiled, self._context = board, is_compiled, context
        self._arrays: Any = Board(*map(_as_array, board, _KINDS))
        if is_compiled:
            self._step = partial(_machine_code(context, self._arrays), context, self._arrays)
        else:
            self._step = partial(_step, context, board)

    @classmethod
    def empty(cls, encoding: Encoding, roominess: int, *, compile_: bool = False) -> "Slate":
        """With `compile_`, it waits for the compiler if it must."""
        shop, lists = encoding.shop, empty_board(encoding, roominess)
        board = Board(*(_structures(p, kind, lists) for p, kind in zip(lists, _KINDS, strict=True)))
        olds, lifted = ([Lifted() for _ in shop.tasks] for _ in range(2))
        context = _Context(shop, olds, lifted, annealing_for(shop, 0))
        if is_compiled := compile_ or is_cached(_entry):
            olds, lifted = (records_as_array(entries, Lifted) for entries in (olds, lifted))
            context = _Context(as_arrays(shop), olds, lifted, as_arrays(context.annealing))
        return cls(board, context, is_compiled=is_compiled)

    def copy(self) -> "Slate":
        parts: Any = self.board
        board = Board(*(type(part).from_buffer_copy(part) for part in parts))
        return Slate(board, self._context, is_compiled=self.is_compiled)

    def remember(self, olds: list[Lifted]) -> None:
        """Say where every task stood, in order of work, for `restore` and `sweep`."""
        self._context.olds[:] = records_as_array(olds, Lifted) if self.is_compiled else olds

    def unplaced(self) -> list[int]:
        return list((self._arrays.spots["way"] == NONE).nonzero()[0].tolist())

    def renewed(self) -> list[int]:
        """The tasks that were booked anew since the board's first epoch."""
        spots, epochs = self._arrays.spots, self._arrays.bookings["epoch"]
        return list(((spots["way"] != NONE) & (epochs[spots["chain"]] > 0)).nonzero()[0].tolist())

    def best_trial(self, task: int, earliest: int, latest: int) -> Trial | None:
        """The next trial on this slate overwrites it."""
        best = self._step(_TRY, task, earliest, latest)
        return None if best == NONE else self.board.trials[best]

    def commit(self, trial: Trial) -> None:
        self._step(_COMMIT, int(trial.first_claim > 0), 0, 0)

    def lift(self, task: int) -> int:
        return int(self._step(_LIFT, task, 0, 0))

    def restore(self, entry: int) -> bool:
        return bool(self._step(_RESTORE, entry, 0, 0))

    def sweep(self, first_entry: int) -> None:
        self._step(_SWEEP, first_entry, 0, 0)

    def polish(self, steps: int, aim: Term) -> tuple[float, ...]:
        """Refit around the tasks that have moved, keeping gains only, and return the costs. The
        same board always gives the same result."""
        self._context.shop.terms[:] = records_as_array([aim], Term) if self.is_compiled else [aim]
        self._step(_POLISH, steps, 0, 0)
        return tuple(map(float, self._context.annealing.current))


@kernel
def _step(context: _Context, board: Board, step: int, number: int, since: int, until: int) -> int:
    shop, annealing = context.shop, context.annealing
    if step == _TRY:
        return best_trial(shop, board, number, since, until)
    if step == _COMMIT:
        return int(commit(shop, board, board.trials[number]))
    if step == _LIFT:
        return lift(shop, board, number)
    if step == _RESTORE:
        return int(restore(shop, board, context.olds[number]))
    if step == _SWEEP:
        sweep(shop, board, context.olds, number)
        return 0
    annealing.dice[0].state = 1234567
    evaluate(shop, board, annealing.current)
    for _ in range(number):
        seed = moved_seed(shop, board, annealing)
        if seed != NONE:
            refit(shop, board, context.lifted, annealing, seed, 0.0)
    return 0


@kernel
def _entry(context: _Context, board: Board, step: int, number: int, since: int, until: int) -> int:
    return _step(by_reference(context), by_reference(board), step, number, since, until)


def _machine_code(context: _Context, board: Board) -> Any:
    """The compiled function itself: looking it up by its argument types costs more than a step."""
    dispatcher: Any = compiled(_entry)
    if not dispatcher.overloads:
        dispatcher.compile(tuple(map(dispatcher.typeof_pyval, (context, board, 0, 0, 0, 0))))
    return next(iter(dispatcher.overloads.values())).entry_point


def _structures(values: Any, kind: Any, board: Board) -> Any:
    if kind is int:
        return (ctypes.c_int64 * len(values))(*values)
    in_use = values[: board.totals[0].used] if values is board.bookings else values
    return (_structure(kind) * len(values))(*map(values_of(kind), in_use))


def _as_array(structures: Any, kind: Any) -> Any:
    import numpy

    layout = _layout(kind)
    return numpy.frombuffer(structures, layout) if len(structures) else numpy.empty(0, layout)


@cache
def _layout(kind: Any) -> Any:
    return records_as_array([], kind).dtype


@cache
def _structure(kind: Any) -> Any:
    members = [(field.name, ctypes.c_int64) for field in fields(kind)]
    return type(kind.__name__, (ctypes.Structure,), {"_fields_": members})
