"""What keeps a task from going on, at each moment at which it is ready and does not."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from functools import cache

from .._calendar import Span, at_least, merge, subtract
from .._core.records import ANY, NEVER, NO, NONE, START, Flow, Mode
from .causes import BREAKS, QUEUES, Cause, Stretch
from .hours import Team, length
from .own_rules import RuleHindrances
from .timeline import Timeline

_Hindrance = tuple[Cause, str, list[Span]]


class Hindrances:
    """Where several hold at once, a moment goes to the one that would hold in any case: a pin, the
    frozen period, a material, a fixture, an absence, the shifts, and only then the queues."""

    def __init__(self, timeline: Timeline) -> None:
        self._timeline, self._hours = timeline, timeline.hours
        self._plan, self._core, self._shop = timeline.plan, timeline.core, timeline.shop
        self._busy, self._short = cache(self._when_busy), cache(self._when_short)
        self.rules = RuleHindrances(timeline)

    def before(self, task: int, ready: int) -> list[Stretch]:
        """From `ready` to its first start."""
        placed = self._timeline.placed[task]
        waited = merge([(ready, placed.first_start)])
        found, free = _shared_out(task, waited, self._of_start(task) if waited else iter(()))
        return _with_nights_in_queues(sorted(found + self._unused(task, found, free)))

    def within(self, task: int, pauses: list[Span]) -> list[Stretch]:
        """Between its setup and its work, and between the pieces of either."""
        found, free = _shared_out(task, pauses, self._of_pause(task) if pauses else iter(()))
        return found + [Stretch(*span, task, Cause.IDLE) for span in free]

    def culprits(self, stretch: Stretch) -> list[int]:
        """The tasks that had what it waited for."""
        core, name = self._core, stretch.resource
        if stretch.cause is Cause.RULE:
            return self.rules.culprits(stretch.task, name, stretch.start, stretch.end)
        if stretch.cause is Cause.SKILL:
            team = [core.workers[w.name] for w in self._plan.workers.values() if name in w.skills]
        elif stretch.cause in QUEUES:
            team = [(core.machines if stretch.cause is Cause.MACHINE else core.pools)[name]]
        else:
            return []
        stays = (stay for resource in team for stay in self._timeline.stays[resource])
        during = sorted(s for s in stays if s.start < stretch.end and stretch.start < s.end)
        return [stay.task for stay in during if stay.task != stretch.task]

    def _of_start(self, task: int) -> Iterator[_Hindrance]:
        plan, shop, placed = self._plan, self._shop, self._timeline.placed[task]
        key = self._core.keys[task]
        pin = plan.pins.get(key)
        if pin and pin.start is not None and not pin.frozen:
            yield Cause.PIN, "", [self._hours.span]
        if key not in plan.progress and not (pin and pin.frozen):
            yield Cause.FROZEN, "", merge([(plan.now, plan.frozen_until)])
        yield from self._materials(task)
        job = shop.jobs[shop.tasks[task].job]
        for need in shop.needs[job.first_hold : job.last_hold]:
            if self._is_first(task):
                yield self._pool(need.resource, 1)
        if placed.setup and placed.mode.setup != NONE:
            yield from self._resources(task, shop.modes[placed.mode.setup])
        elif placed.mode.lead:
            yield from self._resources(task, placed.mode, is_manned=False)
        yield from self._resources(task, placed.mode)

    def _of_pause(self, task: int) -> Iterator[_Hindrance]:
        plan, placed, hours = self._plan, self._timeline.placed[task], self._hours
        pin = plan.pins.get(self._core.keys[task])
        yield from self._materials(task)
        is_held = self._timeline.keeps_machine(task)
        yield from self._resources(task, placed.mode, is_held=is_held)
        if placed.mode.setup != NONE:
            yield from self._resources(task, self._shop.modes[placed.mode.setup], is_held=is_held)
        for name in dict.fromkeys(worker for piece in placed.work for worker, _ in piece.crew):
            if (worker := self._core.workers.get(name)) is not None:
                yield Cause.ABSENCE, name, hours.absent((worker,), 1)
                yield Cause.OFF_SHIFT, name, hours.off((worker,), 1)
        if pin and pin.start is not None and not pin.frozen:
            yield Cause.PIN, "", merge([(placed.first_start, pin.start)])
        yield Cause.FROZEN, "", merge([(plan.now, plan.frozen_until)])

    def _resources(
        self, task: int, mode: Mode, *, is_manned: bool = True, is_held: bool = False
    ) -> Iterator[_Hindrance]:
        """`is_held` says that the task has its machine already."""
        hours, placed = self._hours, self._timeline.placed[task]
        name = "" if mode.machine == NONE else self._core.resources[mode.machine]
        machine: list[tuple[str, Team, int]] = [(name, (mode.machine,), 1)] if name else []
        crew = hours.crew(mode) if is_manned else []
        for cause, when in ((Cause.ABSENCE, hours.absent), (Cause.OFF_SHIFT, hours.off)):
            for called, team, count in (*machine, *crew):
                yield cause, called, when(team, count)
        yield Cause.CHANGEOVER, name, placed.changeover
        for rule, spans in () if is_held else self.rules.successions(task):
            yield Cause.RULE, rule, spans
        if name:
            yield Cause.MACHINE, name, [] if is_held else self._busy((mode.machine,), 1)
        for skill, team, count in crew:
            yield Cause.SKILL, skill, self._busy(team, count)
        for phase in self._shop.phases[mode.first_phase : mode.last_phase]:
            for need in self._shop.needs[phase.first_need : phase.last_need]:
                yield self._pool(need.resource, need.amount)

    def _materials(self, task: int) -> Iterator[_Hindrance]:
        mode, names = self._timeline.placed[task].mode, list(self._core.materials)
        if self._core.keys[task] not in self._plan.progress:
            for flow in self._shop.flows[mode.first_flow : mode.last_flow]:
                until = self._held_back_until(task, flow)
                yield Cause.MATERIAL, names[flow.level], merge([(self._plan.now, until)])

    def _held_back_until(self, task: int, flow: Flow) -> int:
        """Any earlier, and the level would leave its bounds before the flow's present time."""
        timeline, level = self._timeline, self._shop.levels[flow.level]
        at, steps = timeline.point(task, flow.at), timeline.stocks[flow.level]
        until = at
        for time, stock in reversed(steps[: bisect_left(steps, (at, -NEVER))]):
            if time < until and not 0 <= stock + flow.amount <= level.most:
                break
            until = time
        else:
            return self._plan.now
        if flow.amount < 0 and level.bought_from < NEVER:
            until = min(until, level.bought_from - self._shop.now + self._plan.now)
        return until - (at - timeline.point(task, START))

    def _pool(self, pool: int, amount: int) -> _Hindrance:
        if rule := self.rules.pools.get(pool):
            return Cause.RULE, rule, self._short(pool, amount)
        return Cause.POOL, self._core.resources[pool], self._short(pool, amount)

    def _is_first(self, task: int) -> bool:
        """Whether its job takes its fixtures for it."""
        placed, job = self._timeline.placed, self._shop.jobs[self._shop.tasks[task].job]
        others = (placed[t] for t in range(job.first_task, job.last_task) if t in placed)
        return all(placed[task].first_start <= other.first_start for other in others)

    def _unused(self, task: int, found: list[Stretch], free: list[Span]) -> list[Stretch]:
        """Free time that is too short for the work goes to whatever cuts it short."""
        placed, unused = self._timeline.placed[task], []
        mode = placed.mode
        needed = mode.work + length(placed.setup) + length(placed.changeover)
        taken = (*QUEUES, Cause.RULE)
        stops = {NO: (*taken, *BREAKS), ANY: ()}.get(mode.interrupt, taken)
        stop, room = None, 0
        for each in sorted([*found, *(Stretch(*s, task, Cause.IDLE) for s in free)], reverse=True):
            if each.cause in stops:
                stop, room = each, 0
            elif each.cause is Cause.IDLE:
                room += each.end - each.start
                cause = (stop.cause, stop.resource) if stop and room < needed else self._last(task)
                unused.append(Stretch(each.start, each.end, task, *cause))
        return unused

    def _last(self, task: int) -> tuple[Cause, str]:
        """Why it lets time pass in which it could have run."""
        timeline = self._timeline
        if timeline.batch_of(task)[1:]:
            return Cause.MACHINE, self._core.resources[timeline.placed[task].mode.machine]
        if any(arc.max_wait < NEVER // 2 for arc in timeline.arcs_out_of(task)):
            return Cause.WAIT, ""
        pin = self._plan.pins.get(self._core.keys[task])
        return (Cause.FROZEN if pin and pin.frozen else Cause.IDLE), ""

    def _when_busy(self, team: Team, count: int) -> list[Span]:
        taken = (merge(stay[:2] for stay in self._timeline.stays[each]) for each in team)
        return self._hours.fewer_than(count, map(subtract, map(self._hours.on, team), taken))

    def _when_short(self, pool: int, amount: int) -> list[Span]:
        uses = ((stay.start, stay.end, stay.amount) for stay in self._timeline.stays[pool])
        return at_least(self._shop.resources[pool].size - amount + 1, uses)


def _with_nights_in_queues(stretches: list[Stretch]) -> list[Stretch]:
    """Time off between two stretches of queueing would not have been waited without the queue."""
    for at in range(1, len(stretches) - 1):
        before, off, after = stretches[at - 1 : at + 2]
        around = {before.cause, after.cause}
        is_queueing = around == {Cause.POOL} or around <= {Cause.MACHINE, Cause.SKILL}
        if off.cause is Cause.OFF_SHIFT and is_queueing:
            stretches[at] = off._replace(cause=after.cause, resource=after.resource)
    joined: list[Stretch] = []
    for each in stretches:
        if joined and joined[-1].end == each.start and joined[-1][2:] == each[2:]:
            each = each._replace(start=joined.pop().start)
        joined.append(each)
    return joined


def _shared_out(
    task: int, left: list[Span], hindrances: Iterator[_Hindrance]
) -> tuple[list[Stretch], list[Span]]:
    """Each moment with the first hindrance that holds then, and the moments that have none."""
    found: list[Stretch] = []
    for cause, name, blocked in hindrances:
        first = bisect_right(blocked, left[0][0], key=lambda span: span[1])
        last = bisect_right(blocked, left[-1][1], key=lambda span: span[0])
        before, left = left, subtract(left, blocked[first:last])
        found += (Stretch(*span, task, cause, name) for span in subtract(before, left))
        if not left:
            break
    return found, left
