"""The starts that each operation may choose from."""

from collections.abc import Iterator
from heapq import nsmallest
from typing import NamedTuple

from ganttry.engine.shop import Job, Key, Mode, Piece, Schedule, ShopPlan, earliest_times

from .banks import Banks
from .hours import Hours, Span, covered
from .phases import allowed_modes, phases

_FEWEST_PER_OPTION = 4


class Option(NamedTuple):
    """A mode and its starts, in order. `known` is the one that the known schedule has, if any."""

    key: Key
    mode: Mode
    starts: list[int]
    known: int | None


class Grid:
    """Times `step` apart at which the machine is on and the manned work falls in staffed hours.
    Added to them are the first and last start of each shift, and the known start.

    Where that is more than `size` starts in all, each operation keeps near its known start.
    """

    def __init__(
        self, plan: ShopPlan, step: int, horizon: int, known: Schedule | None, size: int
    ) -> None:
        self.plan, self._step, self._known = plan, step, known
        self.hours = Hours(plan, horizon)
        self.banks = Banks(plan)
        self._earliest = earliest_times(plan)
        self._offsets = {key: n for job in plan.jobs.values() for key, n in _offsets(job).items()}
        ways = [
            (key, mode)
            for key in plan.operations
            for mode in allowed_modes(plan, key)
            if mode.machine == self.banks.first(mode.machine)
        ]
        self._most = max(_FEWEST_PER_OPTION, size // max(1, len(ways)))
        self.options = [option for way in ways if (option := self._option(*way)).starts]

    def _option(self, key: Key, mode: Mode) -> Option:
        starts = list(self._on_grid(key, self._possible_starts(key, mode)))
        if self._known is None:
            return Option(key, mode, starts, None)
        pieces = self._known.work[key]
        start = pieces[0].start
        near = nsmallest(self._most, starts, key=lambda other: abs(other - start))
        if self._is_done_in(mode, pieces):
            return Option(key, mode, sorted({start, *near}), start)
        return Option(key, mode, sorted(near), None)

    def _is_done_in(self, mode: Mode, pieces: list[Piece]) -> bool:
        return (
            self.banks.first(pieces[0].machine) == mode.machine
            and pieces[-1].end - pieces[0].start == mode.work
            and pieces[0].alternative in (None, mode.alternative)
        )

    def _on_grid(self, key: Key, spans: list[Span]) -> Iterator[int]:
        offset = self._offsets.get(key, 0)
        for first, end in spans:
            multiples = range(first + (offset - first) % self._step, end, self._step)
            yield from sorted({first, *multiples, end - 1})

    def _possible_starts(self, key: Key, mode: Mode) -> list[Span]:
        conditions = [[self._window(key, mode)]]
        for phase in phases(mode):
            spans = self.hours.workable(mode.machine, phase.skills)
            conditions.append([(a - phase.done, b - phase.done - phase.work + 1) for a, b in spans])
        return covered(((a, b) for spans in conditions for a, b in spans if a < b), len(conditions))

    def _window(self, key: Key, mode: Mode) -> Span:
        """The starts that its dates and the horizon allow."""
        plan, earliest = self.plan, self._earliest[key][0]
        limits = [self.hours.end - mode.work]
        if (job := plan.jobs.get(key.job)) and job.deadline is not None:
            limits.append(job.deadline - mode.work)
        if task := plan.maintenance.get(key.job):
            earliest = max(earliest, task.earliest)
            limits += [] if task.latest is None else [task.latest]
        if (pin := plan.pins.get(key)) and pin.start is not None:
            limits.append(pin.start)
        return max(earliest, plan.now, job.release if job else 0), min(limits) + 1


def _offsets(job: Job) -> dict[Key, int]:
    """Each step's start from that of the job's longest, if none has to queue. With its grid
    shifted so, a job can run straight through, and a short step does not cost a whole time step."""
    works = {o.key: min(mode.work for mode in o.modes) for o in job.operations}
    starts: dict[Key, int] = {}
    for operation in job.operations:
        ready = (starts[a.before] + works[a.before] + a.min_wait for a in operation.after)
        starts[operation.key] = max(ready, default=0)
    return {key: start - starts[max(works, key=works.__getitem__)] for key, start in starts.items()}
