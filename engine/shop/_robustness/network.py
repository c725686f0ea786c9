"""A schedule as an order of work: stretches, and what each has to follow."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from graphlib import TopologicalSorter
from itertools import pairwise, takewhile

from .._check.audit import Audit, Work
from .._check.work import check_work
from .._plan import Interrupt, Key, Mode, ShopPlan, Staffing
from .._schedule import Activity, Schedule
from .chaining import Claim, chain
from .hours import Needs


@dataclass(eq=False, slots=True)
class Stretch:
    """Work with one crew and one use of the pools, or a changeover, at its published time."""

    key: Key
    start: int
    end: int
    needs: Needs
    crew: tuple[str, ...] = ()
    uses: list[tuple[str, int]] = field(default_factory=list)
    elastic: bool = False
    """Whether it shares in the overrun. Unmanned running and changeovers do not."""
    unbroken: int = 0
    """The time for which it has to be able to go on, or else it does not begin."""

    @property
    def length(self) -> int:
        return self.end - self.start


class Network:
    """What is still to be done. `stretches` is in an order in which each follows all it needs.

    `follows` leads from a stretch, or the name of a job that holds a fixture, to the stretches and
    jobs that have its machine, its people or its share of a pool just before it.
    """

    def __init__(self, plan: ShopPlan, schedule: Schedule) -> None:
        self.plan = plan
        check_work(audit := Audit(plan, schedule))
        self.operations = {
            key: list(_stretches(plan, work, work.mode))
            for key, work in audit.work.items()
            if work.mode and work.pieces
        }
        changeovers = [
            Stretch(piece.key, piece.start, piece.end, Needs(piece.machine))
            for piece in schedule.pieces
            if piece.activity is Activity.CHANGEOVER and plan.now <= piece.start < piece.end
        ]
        work = [s for key in _in_order(plan) for s in self.operations.get(key, ())]
        self.stretches = sorted([*work, *changeovers], key=lambda s: (s.start, s.length > 0))
        self.follows: dict[Hashable, list[Hashable]] = defaultdict(list)
        self._protect_unbroken_work(audit)
        self._queue_for_machines_and_people()
        self._chain_pools()

    def _protect_unbroken_work(self, audit: Audit) -> None:
        for key, stretches in self.operations.items():
            mode, first = audit.work[key].mode, stretches[0]
            if mode and mode.interrupt is Interrupt.NO and key not in self.plan.progress:
                first.unbroken = _alike_at_first(stretches)

    def _queue_for_machines_and_people(self) -> None:
        last: dict[tuple[str, str], Stretch] = {}
        for stretch in (s for s in self.stretches if s.length):
            held = [("machine", name) for name in [stretch.needs.machine] if name]
            for resource in (*held, *(("worker", name) for name in stretch.crew)):
                if resource in last:
                    self.follows[stretch].append(last[resource])
                last[resource] = stretch

    def _chain_pools(self) -> None:
        claims: dict[str, list[Claim]] = defaultdict(list)
        for pool, claim in (*self._holds(), *self._uses()):
            claims[pool].append(claim)
        for pool, on_it in claims.items():
            for earlier, later in chain(self.plan.pools[pool], on_it):
                self.follows[later].append(earlier)

    def _uses(self) -> Iterator[tuple[str, Claim]]:
        for key, stretches in self.operations.items():
            earlier = (link.before for link in self.plan.operations[key].after)
            before = [s for other in earlier for s in self.operations.get(other, ())]
            for at, stretch in enumerate(stretches):
                for pool, amount in stretch.uses:
                    after = frozenset([*before, *stretches[:at], *self.follows[stretch]])
                    yield pool, Claim(stretch, stretch.start, stretch.end, amount, after)

    def _holds(self) -> Iterator[tuple[str, Claim]]:
        plan = self.plan
        for job in (job for job in plan.jobs.values() if job.holds):
            keys = [operation.key for operation in job.operations]
            if stretches := [s for key in keys for s in self.operations.get(key, ())]:
                has_begun = any(key in plan.progress for key in keys)
                start = plan.now if has_begun else min(s.start for s in stretches)
                claim = Claim(
                    job.name, start, max(s.end for s in stretches), 1, frozenset(job.after)
                )
                yield from ((pool, claim) for pool in job.holds if claim.start < claim.end)


def _in_order(plan: ShopPlan) -> Iterator[Key]:
    """Each operation after those that it must follow, which settles ties of no duration."""
    for name in TopologicalSorter({j.name: j.after for j in plan.jobs.values()}).static_order():
        yield from (operation.key for operation in plan.jobs[name].operations)
    yield from (task.operation.key for task in plan.maintenance.values())


def _stretches(plan: ShopPlan, work: Work, mode: Mode) -> Iterator[Stretch]:
    """The pieces, cut wherever the need for people or pools changes."""
    if not mode.work:
        yield Stretch(work.key, work.end, work.end, Needs(None))
        return
    manned = range(mode.unmanned_start, mode.work - mode.unmanned_end) if mode.skills else range(0)
    cuts = {manned.start, manned.stop, *(at for use in mode.uses for at in (use.start, use.end))}
    done = 0
    for piece in work.pieces:
        offset, upto = piece.start - done, done + piece.end - piece.start
        crew = tuple(name for name, _ in piece.crew)
        staffed = Needs(
            mode.machine, mode.skills, crew if plan.staffing is Staffing.DEDICATED else ()
        )
        for begin, end in pairwise([done, *sorted(at for at in cuts if done < at < upto), upto]):
            needs = staffed if begin in manned else Needs(mode.machine)
            uses = [(u.pool, u.amount) for u in mode.uses if u.amount and u.start <= begin < u.end]
            elastic = begin in manned or not manned
            yield Stretch(work.key, begin + offset, end + offset, needs, crew, uses, elastic)
        done = upto


def _alike_at_first(stretches: list[Stretch]) -> int:
    return sum(s.length for s in takewhile(lambda s: s.needs == stretches[0].needs, stretches))
