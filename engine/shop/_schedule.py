"""A shop schedule: who works on what, where and when."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from itertools import chain
from typing import NamedTuple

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
        vars(schedule)["work"] = work
        return schedule

    @cached_property
    def work(self) -> Mapping[Key, list[Piece]]:
        """Each operation's pieces in order of time, without its changeovers and its setup."""
        work: dict[Key, list[Piece]] = {}
        for piece in sorted(self.pieces, key=lambda piece: (piece.start, piece.end)):
            if piece.activity is not Activity.CHANGEOVER and piece.activity is not Activity.SETUP:
                work.setdefault(piece.key, []).append(piece)
        return work

    @cached_property
    def setups(self) -> Mapping[Key, list[Piece]]:
        """The pieces of each setup, in order of time."""
        setups: dict[Key, list[Piece]] = {}
        pieces = (piece for piece in self.pieces if piece.activity is Activity.SETUP)
        for piece in sorted(pieces, key=lambda piece: (piece.start, piece.end)):
            setups.setdefault(piece.key, []).append(piece)
        return setups

    @cached_property
    def extent(self) -> tuple[int, int]:
        """From the plan's start, or an earlier piece, to the end of the last piece."""
        starts, ends = (piece.start for piece in self.pieces), (piece.end for piece in self.pieces)
        return min(0, min(starts, default=0)), max(ends, default=0)

    def __reduce__(self) -> tuple[type["Schedule"], tuple[object, ...]]:
        return Schedule, (self.pieces, self.roster)  # without the cached index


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
