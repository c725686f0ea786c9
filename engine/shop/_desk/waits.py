"""What an operation was waiting for, at each moment between being ready and starting."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache, cached_property
from typing import NamedTuple

from .._calendar import Span, at_least, merge, subtract
from .._plan import Key, Mode, ShopPlan
from .._schedule import Activity, Piece, Schedule, mode_of
from .loads import PoolUse, pool_uses

SHIFT, MACHINE, SKILL, POOL, CHANGEOVER, NOTHING = (
    "shift", "machine", "skill", "pool", "changeover", "nothing",
)  # fmt: skip


class Wait(NamedTuple):
    """Time lost to one cause: a `sort` of thing, and which one."""

    sort: str
    name: str
    spans: list[Span]

    @property
    def length(self) -> int:
        return sum(end - start for start, end in self.spans)


class Waits:
    """A moment is put down to the first cause that holds then: a fixture, the shifts, the
    operation's own changeover, its machines, its skills, its pools."""

    def __init__(self, plan: ShopPlan, schedule: Schedule) -> None:
        self._plan, self._schedule = plan, schedule
        self._all = [schedule.extent]
        self._machines_off = cache(self._when_machines_off)
        self._machines_busy = cache(self._when_machines_busy)
        self._too_few = cache(self._when_too_few)
        self._pool_short = cache(self._when_pool_short)

    def ready(self, key: Key) -> tuple[int, Key | None]:
        """When the operation could start at the earliest, and the operation that decides it."""
        plan, work = self._plan, self._schedule.work
        if key.job in plan.maintenance:
            return max(plan.now, plan.maintenance[key.job].earliest), None
        job = plan.jobs[key.job]
        waits = [(link.before, link.min_wait) for link in plan.operations[key].after]
        waits += [(o.key, job.lag) for name in job.after for o in plan.jobs[name].operations]
        ends = [(work[before][-1].end + wait, before) for before, wait in waits if before in work]
        opening = max(plan.now, job.release)
        return max(ends) if ends and max(ends)[0] >= opening else (opening, None)

    def of(self, key: Key) -> list[Wait]:
        """The waits before an operation that has not begun, the longest first."""
        pieces = self._schedule.work[key]
        mode = mode_of(self._plan.operations[key].modes, pieces)
        left = merge([(self.ready(key)[0], pieces[0].start)])
        found = []
        for sort, name, blocked in self._causes(key, mode) if mode and left else ():
            first = bisect_right(blocked, left[0][0], key=lambda span: span[1])
            last = bisect_right(blocked, left[-1][1], key=lambda span: span[0])
            before, left = left, subtract(left, blocked[first:last])
            if left != before:
                found.append(Wait(sort, name, subtract(before, left)))
            if not left:
                break
        found += [Wait(NOTHING, "", left)] if left else []
        return sorted(found, key=lambda wait: -wait.length)

    def culprits(self, key: Key, wait: Wait) -> list[Key]:
        """The operations that had what it waited for."""
        machine = self._schedule.work[key][0].machine
        if wait.sort == MACHINE:
            stays = self._on_machines[machine]
        elif wait.sort == SKILL:
            able = (w.name for w in self._plan.workers.values() if wait.name in w.skills)
            stays = [stay for worker in able for stay in self._with_workers[worker]]
        elif wait.sort == POOL:
            stays = [(use.start, use.end, use.key) for use in self._pool_uses[wait.name]]
        else:
            return []
        during = (
            k
            for a, b, k in sorted(stays)
            if any(a < end and start < b for start, end in wait.spans)
        )
        return [other for other in dict.fromkeys(during) if other != key]

    def neighbours(self, key: Key) -> list[tuple[int, Key]]:
        """What had the operation's machine, first crew or pools last before it, and until when."""
        first = self._schedule.work[key][0]
        lanes = [self._with_workers[worker] for worker, _ in first.crew]
        lanes += [self._on_machines[first.machine]] if first.machine else []
        for uses in self._pool_uses.values():
            if any(use.key == key for use in uses):
                lanes.append([(use.start, use.end, use.key) for use in uses])
        return [(b, k) for stays in lanes for a, b, k in stays if a < b <= first.start and k != key]

    def _causes(self, key: Key, mode: Mode) -> Iterator[tuple[str, str, list[Span]]]:
        plan, job = self._plan, self._plan.jobs.get(key.job)
        pin = plan.pins.get(key)
        machines = frozenset(m.machine for m in plan.operations[key].modes if m.machine)
        machines = frozenset([pin.machine]) if pin and pin.machine else machines
        skills = () if mode.unmanned_start else mode.skills
        for pool in job.holds if job and not plan.operations[key].after else ():
            yield POOL, pool, self._pool_short(pool, 1)
        if mode.machine:
            yield SHIFT, self._called(machines), self._machines_off(machines)
        for skill, people in skills:
            yield SHIFT, f"someone with {skill}", self._too_few(skill, people, False)
        yield CHANGEOVER, mode.machine or "", merge(self._changeovers[key])
        if mode.machine:
            yield MACHINE, self._called(machines), self._machines_busy(machines)
        for skill, people in skills:
            yield SKILL, skill, self._too_few(skill, people, True)
        for usage in mode.uses:
            yield POOL, usage.pool, self._pool_short(usage.pool, usage.amount)

    def _called(self, machines: frozenset[str]) -> str:
        groups = {self._plan.machines[name].group for name in machines}
        if len(machines) > 1 and len(groups) == 1 and (group := groups.pop()):
            return f"{'an' if group[0] in 'AEIOaeio' else 'a'} {group}"
        names = sorted(machines)
        return " or ".join(names) if len(names) <= 3 else f"one of {len(names)} machines"

    def _when_machines_off(self, machines: frozenset[str]) -> list[Span]:
        calendars = {self._plan.machines[name].calendar for name in machines}
        return self._fewer_than(1, (calendar.windows(*self._all[0]) for calendar in calendars))

    def _when_machines_busy(self, machines: frozenset[str]) -> list[Span]:
        on = ((self._plan.machines[name].calendar, self._on_machines[name]) for name in machines)
        return self._fewer_than(1, (subtract(c.windows(*self._all[0]), _spans(s)) for c, s in on))

    def _when_too_few(self, skill: str, people: int, must_be_free: bool) -> list[Span]:
        able = [worker for worker in self._plan.workers.values() if skill in worker.skills]
        busy = [_spans(self._with_workers[w.name]) if must_be_free else [] for w in able]
        there = (worker.calendar.windows(*self._all[0]) for worker in able)
        return self._fewer_than(people, map(subtract, there, busy))

    def _when_pool_short(self, pool: str, amount: int) -> list[Span]:
        uses = ((use.start, use.end, use.amount) for use in self._pool_uses[pool])
        return at_least(self._plan.pools[pool] - amount + 1, uses)

    def _fewer_than(self, count: int, lists: Iterable[list[Span]]) -> list[Span]:
        return subtract(self._all, at_least(count, ((*span, 1) for some in lists for span in some)))

    @cached_property
    def _pool_uses(self) -> dict[str, list[PoolUse]]:
        return pool_uses(self._plan, self._schedule)

    @cached_property
    def _changeovers(self) -> dict[Key, list[Span]]:
        spans: dict[Key, list[Span]] = defaultdict(list)
        for piece in self._changeover_pieces():
            spans[piece.key].append((piece.start, piece.end))
        return spans

    @cached_property
    def _on_machines(self) -> dict[str | None, list[tuple[int, int, Key]]]:
        stays: dict[str | None, list[tuple[int, int, Key]]] = defaultdict(list)
        for key, pieces in self._schedule.work.items():
            stays[pieces[0].machine].append((pieces[0].start, pieces[-1].end, key))
        for piece in self._changeover_pieces():
            stays[piece.machine].append((piece.start, piece.end, piece.key))
        return stays

    @cached_property
    def _with_workers(self) -> dict[str, list[tuple[int, int, Key]]]:
        stays: dict[str, list[tuple[int, int, Key]]] = defaultdict(list)
        for piece in self._schedule.pieces:
            for worker, _ in piece.crew:
                stays[worker].append((piece.start, piece.end, piece.key))
        return stays

    def _changeover_pieces(self) -> Iterator[Piece]:
        return (piece for piece in self._schedule.pieces if piece.activity is Activity.CHANGEOVER)


def _spans(stays: list[tuple[int, int, Key]]) -> list[Span]:
    return merge((start, end) for start, end, _ in stays)
