"""Work, a setup or a changeover as the model lays it out: cut wherever anything may happen."""

from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple, Protocol, Self, TypeVar

from .._core.records import ANY, BREAKS, NEVER, NO, NONE, Mode, Shop
from .._core.trades import Crew, crew_of

MOST_UNIONS = 32
"""Of the crews, or the setups, that one kind of batch may come to need."""


class Phase(NamedTuple):
    """`done` is the work before it. If it `may_rest`, the next phase can wait at will."""

    done: int
    work: int
    crew: Crew = ()
    needs: tuple[tuple[int, int], ...] = ()
    """Amounts by pool."""
    may_rest: bool = False


class Shape(NamedTuple):
    machine: int
    interrupt: int
    phases: tuple[Phase, ...]

    @property
    def work(self) -> int:
        return self.phases[-1].done + self.phases[-1].work if self.phases else 0

    @property
    def crew(self) -> Crew:
        return next((phase.crew for phase in self.phases if phase.crew), ())


def shape_of(shop: Shop, mode: Mode, *, by_tick: bool = False) -> Shape:
    """Work that may be split at will has a phase for each tick."""
    crew, phases = crew_of(shop, mode), []
    for phase in shop.phases[mode.first_phase : mode.last_phase]:
        needs = tuple(
            (n.resource, n.amount) for n in shop.needs[phase.first_need : phase.last_need]
        )
        cuts = sorted({phase.start, min(max(phase.start, mode.sent), phase.end), phase.end})
        ticks = range(phase.start, phase.end + 1)
        for done, until in pairwise(ticks if by_tick or mode.interrupt == ANY else cuts):
            rests = mode.interrupt == ANY or (mode.interrupt == BREAKS and until == mode.lead)
            manned = crew if phase.manned else ()
            phases.append(Phase(done, until - done, manned, needs, rests and until < mode.work))
    return Shape(mode.machine, mode.interrupt, tuple(phases))


def is_batched(shop: Shop, task: int, mode: Mode) -> bool:
    is_oven = mode.machine != NONE and shop.resources[mode.machine].size > 0
    return is_oven and mode.work > 0 and shop.jobs[shop.tasks[task].job].order != NONE


class Attendance(NamedTuple):
    """The crew of a batch's work, and for how long it may be away at the start and at the end."""

    crew: Crew = ()
    lead: int = NEVER
    tail: int = NEVER

    @classmethod
    def of(cls, shop: Shop, mode: Mode) -> "Attendance":
        crew = crew_of(shop, mode)
        return cls(crew, mode.lead, mode.work - mode.tail) if crew else cls()

    def union(self, other: "Attendance") -> "Attendance":
        crew = _most_of_each(self.crew, other.crew)
        return Attendance(crew, min(self.lead, other.lead), min(self.tail, other.tail))

    def shape(self, mode: Mode) -> Shape:
        """Of a batch whose longest work is this."""
        manned = range(self.lead, mode.work - self.tail)
        cuts = sorted({0, mode.work, *((manned.start, manned.stop) if manned else ())})
        phases = (Phase(a, b - a, self.crew if a in manned else ()) for a, b in pairwise(cuts))
        return Shape(mode.machine, NO, tuple(phases))


class Setup(NamedTuple):
    work: int
    crew: Crew

    @classmethod
    def of(cls, shop: Shop, mode: Mode) -> "Setup":
        return cls(shop.modes[mode.setup].work, crew_of(shop, shop.modes[mode.setup]))

    def union(self, other: "Setup") -> "Setup":
        return Setup(max(self.work, other.work), _most_of_each(self.crew, other.crew))

    def shape(self, mode: Mode) -> Shape:
        interrupt = NO if mode.interrupt == NO else BREAKS
        return Shape(mode.machine, interrupt, (Phase(0, self.work, self.crew),))


class _Uniting(Protocol):
    def union(self, other: Self) -> Self: ...


Need = TypeVar("Need", bound=_Uniting)


def unions(needs: Iterable[Need]) -> list[Need]:
    """What any choice among them comes to. It stops once there are more than `MOST_UNIONS`."""
    found: dict[Need, None] = {}
    for need in dict.fromkeys(needs):
        found |= dict.fromkeys([need, *(need.union(other) for other in found)])
        if len(found) > MOST_UNIONS:
            break
    return list(found)


def _most_of_each(one: Crew, other: Crew) -> Crew:
    return tuple(dict(sorted(one + other)).items())
