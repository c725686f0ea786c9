"""A shop schedule: who works on what, where and when."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property, partial
from itertools import chain
from operator import attrgetter
from typing import Any, NamedTuple

from ._plan import Key, Mode, Usage


class Activity(StrEnum):
    WORK = "work"
    CHANGEOVER = "changeover"
    MAINTENANCE = "maintenance"
    SETUP = "setup"


class Piece(NamedTuple):
    """An unbroken stretch with one crew of (worker, skill) pairs.

    A changeover bears the key of the operation that it prepares for. `alternative` is needed
    only where the machine does not tell which of a step's alternatives was taken.

    Each member of a batch has work pieces of its own, with the same times and the batch's whole
    crew. The batch's changeover and setup appear once, under the key of any member.
    """

    key: Key
    machine: str | None
    start: int
    end: int
    crew: tuple[tuple[str, str], ...] = ()
    activity: Activity = Activity.WORK
    alternative: int | None = None


as_piece: Callable[[tuple[Any, ...]], Piece] = partial(tuple.__new__, Piece)
"""From all its fields, in a third of the time."""
_TIMES = attrgetter("start", "end")


class Duty(NamedTuple):
    """An option taken. `skill` is the option's or, like `machine`, that of a worker's post."""

    worker: str
    shift: str
    skill: str | None = None
    machine: str | None = None

    def __str__(self) -> str:
        post = " at ".join(filter(None, (self.skill, self.machine)))
        return f"{self.worker} in {self.shift}" + (f" for {post}" if post else "")


@dataclass(frozen=True)
class Schedule:
    pieces: tuple[Piece, ...]
    roster: tuple[Duty, ...] = ()

    @classmethod
    def _of(cls, work: Mapping[Key, list[Piece]], changeovers: Iterable[Piece]) -> "Schedule":
        """From each operation's pieces in order of time, which saves sorting them again."""
        schedule = cls((*chain.from_iterable(work.values()), *changeovers))
        vars(schedule).update(work=work, _work=work)
        return schedule

    @cached_property
    def work(self) -> Mapping[Key, list[Piece]]:
        """Each operation's pieces in order of time, without its changeovers and its setup."""
        return dict(sorted(self._work.items(), key=lambda item: _TIMES(item[1][0])))

    @cached_property
    def _work(self) -> Mapping[Key, list[Piece]]:
        """As `work`, with the operations as they come. In a solver's order they are near each other
        in memory, which makes checking a large schedule a fifth quicker."""
        work: dict[Key, list[Piece]] = {}
        changeover, setup = Activity.CHANGEOVER, Activity.SETUP
        for piece in self.pieces:
            if piece.activity is not changeover and piece.activity is not setup:
                work.setdefault(piece.key, []).append(piece)
        for pieces in work.values():
            if len(pieces) > 1:
                pieces.sort(key=_TIMES)
        return work

    @cached_property
    def setups(self) -> Mapping[Key, list[Piece]]:
        """The pieces of each setup, in order of time."""
        return self._by_key(Activity.SETUP)

    @cached_property
    def _changeovers(self) -> Mapping[Key, list[Piece]]:
        return self._by_key(Activity.CHANGEOVER)

    def _by_key(self, activity: Activity) -> dict[Key, list[Piece]]:
        found: dict[Key, list[Piece]] = {}
        for piece in sorted((p for p in self.pieces if p.activity is activity), key=_TIMES):
            found.setdefault(piece.key, []).append(piece)
        return found

    @cached_property
    def extent(self) -> tuple[int, int]:
        """From the plan's start, or an earlier piece, to the end of the last piece."""
        starts, ends = (piece.start for piece in self.pieces), (piece.end for piece in self.pieces)
        return min(0, min(starts, default=0)), max(ends, default=0)

    def __reduce__(self) -> tuple[Callable[..., "Schedule"], tuple[object, ...]]:
        """Without the cached indices, and as columns of plain values, which is much quicker."""
        if any(type(p) is not Piece or type(p.key) is not Key for p in self.pieces):
            return Schedule, (self.pieces, self.roster)
        numbers: dict[Key, int] = {}
        keys = [numbers.setdefault(piece.key, len(numbers)) for piece in self.pieces]
        rest = [[piece[field] for piece in self.pieces] for field in range(1, len(Piece._fields))]
        return _unpacked, ([tuple(key) for key in numbers], keys, rest, self.roster)


def _unpacked(
    names: list[tuple[str, str]], numbers: list[int], rest: list[Any], roster: tuple[Duty, ...]
) -> Schedule:
    keys = [tuple.__new__(Key, name) for name in names]
    rows = zip([keys[number] for number in numbers], *rest, strict=True)
    return Schedule(tuple([as_piece(row) for row in rows]), roster)


def mode_of(modes: Sequence[Mode], pieces: Sequence[Piece]) -> Mode | None:
    """The mode that an operation's pieces stand for, or come closest to, on their machine."""
    machine, stated = pieces[0].machine, pieces[0].alternative
    fitting = [m for m in modes if m.machine == machine and stated in (None, m.alternative)]
    if len(fitting) > 1:
        worked = sum(piece.end - piece.start for piece in pieces)
        served = {skill for piece in pieces for _, skill in piece.crew}
        fitting.sort(key=lambda m: (m.work != worked, {skill for skill, _ in m.skills} != served))
    return fitting[0] if fitting else None


def spans_of(usage: Usage, pieces: Sequence[Piece]) -> Iterator[tuple[int, int]]:
    """When an operation with these pieces has the pool in use."""
    done = 0
    for piece in pieces:
        start = piece.start + max(0, usage.start - done)
        if start < (end := min(piece.end, piece.start + usage.end - done)):
            yield start, end
        done += piece.end - piece.start
