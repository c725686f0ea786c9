"""Load against capacity: what each machine, work centre and skill has, is given, and is asked for.

What is *needed* comes from putting every step as late as its order's due date allows, as if
nothing else were in the shop. What would then lie in the past is needed in the first period.
"""

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime, time, timedelta
from fractions import Fraction
from functools import partial
from itertools import accumulate, count

from .._calendar import WEEK, Span, merge, subtract
from .._core import lower
from .._core.records import END, NEVER, NONE, OVERLAP, SENT, Arc, Mode
from .._plan import Key, ShopPlan
from .._schedule import Piece, Schedule, mode_of
from .bottlenecks import work_centre
from .hours import Hours

BY_DAY, BY_WEEK = "day", "week"
CENTRE, MACHINE, SKILL = "work centre", "machine", "skill"
_UNDATED_PERIODS = {BY_DAY: 20, BY_WEEK: 4}
_FARTHEST_DUE_DATE = 104 * WEEK


@dataclass
class Load:
    """Of one resource, by period. A work centre of one machine has a row under each name."""

    resource: str
    sort: str
    available: list[int]
    scheduled: list[Counter[Key]]
    needed: list[Counter[Key]]
    is_part: bool = field(default=False, kw_only=True)
    """Whether it is a machine that counts in a work centre's row too."""

    @property
    def needed_by_then(self) -> list[int]:
        return list(accumulate(each.total() for each in self.needed))

    @property
    def short(self) -> list[int]:
        """By the end of each period, how much more is needed than there has been."""
        had = accumulate(self.available)
        return [max(0, a - b) for a, b in zip(self.needed_by_then, had, strict=True)]


class Capacity:
    """From now on. A step that the schedule lacks is taken to run in its first alternative."""

    def __init__(self, plan: ShopPlan, schedule: Schedule) -> None:
        self._plan, self._schedule = plan, schedule
        dates = (t for job in plan.jobs.values() for t in (job.due, job.deadline) if t is not None)
        farthest = plan.now + _FARTHEST_DUE_DATE if plan.clock.dated else NEVER
        self._end = max(plan.now + 1, schedule.extent[1], *(t for t in dates if t < farthest))
        self._core = core = lower(plan, self._end)
        self._hours = Hours(core, (plan.now, self._end + max(2 * WEEK, self._end)))
        self._modes = [self._mode(task) for task in range(len(core.keys))]
        self._hours_of: dict[tuple[int, int], list[Span]] = {}
        self._latest = self._as_late_as_can_be()

    def bounds(self, by: str) -> list[int]:
        """Where each period begins, and where the last ends. The first begins now."""
        now, clock = self._plan.now, self._plan.clock
        if clock.dated:
            day = datetime.combine(clock.moment(now).date(), time())
            first, step = (day, 1) if by == BY_DAY else (day - timedelta(day.weekday()), 7)
            later = (clock.time(first + timedelta(step * n)) for n in count(1))
        else:
            rounds = (digit * 10**power for power in count() for digit in (1, 2, 5))
            step = next(n for n in rounds if n * _UNDATED_PERIODS[by] >= self._end - now)
            later = (step * n for n in count(now // step + 1))
        bounds = [now]
        while bounds[-1] < self._end:
            bounds.append(next(later))
        return bounds

    def loads(self, by: str) -> list[Load]:
        """Each work centre followed by its machines, and then the skills."""
        plan, core, bounds = self._plan, self._core, self.bounds(by)

        def blank(name: str, sort: str, members: list[int], *, is_part: bool = False) -> Load:
            available = [0] * (len(bounds) - 1)
            for at, amount in _by_period(bounds, [s for m in members for s in self._hours.on(m)]):
                available[at] += amount
            scheduled, needed = ([Counter[Key]() for _ in available] for _ in range(2))
            return Load(name, sort, available, scheduled, needed, is_part=is_part)

        centres: dict[str, dict[str, int]] = defaultdict(dict)
        for name, machine in core.machines.items():
            centres[work_centre(plan, name)][name] = machine
        rows: list[Load] = []
        counts_in: dict[tuple[str, str], list[Load]] = {}
        for centre, members in centres.items():
            is_named = [centre] != list(members)
            whole = [blank(centre, CENTRE, list(members.values()))] * is_named
            own = [blank(name, MACHINE, [at], is_part=is_named) for name, at in members.items()]
            rows += [*whole, *own]
            counts_in |= {(MACHINE, row.resource): [row, *whole] for row in own}
        for skill in core.skills:
            able = [core.workers[w.name] for w in plan.workers.values() if skill in w.skills]
            rows.append(blank(skill, SKILL, able))
            counts_in[SKILL, skill] = rows[-1:]
        for is_needed, uses in ((False, self._scheduled()), (True, self._needed())):
            for what, key, spans, factor in uses:
                for at, amount in _by_period(bounds, spans):
                    for row in counts_in.get(what, ()):
                        (row.needed if is_needed else row.scheduled)[at][key] += int(
                            amount * factor
                        )
        return rows

    def _scheduled(self) -> Iterator[tuple[tuple[str, str], Key, list[Span], Fraction | int]]:
        """A batch counts once."""
        seen: set[Piece] = set()
        for piece in self._schedule.pieces:
            if piece.end > self._plan.now and (same := piece._replace(key=Key("", ""))) not in seen:
                seen.add(same)
                spans = [(max(piece.start, self._plan.now), piece.end)]
                yield (MACHINE, piece.machine or ""), piece.key, spans, 1
                yield from (((SKILL, skill), piece.key, spans, 1) for _, skill in piece.crew)

    def _needed(self) -> Iterator[tuple[tuple[str, str], Key, list[Span], Fraction | int]]:
        """In a batch, a step needs its share of the machine and of the crew."""
        core = self._core
        for task, mode, spans, is_manned in self._latest:
            own = self._modes[task]
            size = core.shop.resources[own.machine].size if own.size else 0
            share = Fraction(own.size, size) if size else 1
            if mode.machine != NONE:
                yield (MACHINE, core.resources[mode.machine]), core.keys[task], spans, share
            for skill, _, people in self._hours.crew(mode) if is_manned else ():
                yield (SKILL, skill), core.keys[task], spans, share * people

    def _as_late_as_can_be(self) -> list[tuple[int, Mode, list[Span], bool]]:
        """Each part of each task that has a date to meet, and whether it has its crew then."""
        shop, parts = self._core.shop, []
        starts, ends = [NEVER] * len(shop.tasks), [NEVER] * len(shop.tasks)
        for task in reversed(range(len(shop.tasks))):
            facts, mode = shop.tasks[task], self._modes[task]
            order = shop.jobs[facts.job].order
            limits = [(mode.work, facts.deadline if order != NONE else facts.latest + mode.work)]
            limits += [(mode.work, shop.orders[order].due)] if order != NONE else []
            for arc in shop.arcs[facts.first_after : facts.last_after]:
                if arc.rule != OVERLAP or mode.lot_parts:
                    done = {END: mode.work, SENT: mode.sent}.get(arc.leaves, 0)
                    reached = (ends if arc.reaches == END else starts)[arc.after]
                    limits.append((done, self._before(arc, reached)))
            if (at := min(t for done, t in limits if done == mode.work)) > self._end:
                continue
            ends[task] = at
            cuts = sorted({0, mode.lead, mode.tail, *(done for done, _ in limits)}, reverse=True)
            for high, low in zip(cuts, [*cuts[1:], 0], strict=True):
                at = min([at, *(t for done, t in limits if done == high)])
                is_manned = mode.lead <= low < mode.tail
                if spans := self._back(mode, at, high - low, is_manned):
                    parts.append((task, mode, spans, is_manned))
                    at = spans[-1][0]
            if mode.days:
                at = self._before(Arc(task, task, days=mode.days), ends[task])
            if mode.setup != NONE and self._is_set_up(task):
                setup = shop.modes[mode.setup]
                parts.append((task, setup, self._back(setup, at, setup.work, True), True))
                at = parts[-1][2][-1][0]
            starts[task] = at
        return parts

    def _is_set_up(self, task: int) -> bool:
        """A setup that the schedule saves is not needed."""
        key, schedule = self._core.keys[task], self._schedule
        return not self._plan.setup_on_change or key in schedule.setups or key not in schedule.work

    def _before(self, arc: Arc, reached: int) -> int:
        """The latest time from which the arc's wait ends by then."""
        latest = reached - arc.min_wait
        if not arc.days or reached > self._end:
            return latest
        times = range(latest - (arc.days + 4) * WEEK, latest + 1)
        later = partial(self._plan.days_later, days=arc.days)
        return times[bisect_right(times, latest, key=later) - 1]

    def _back(self, mode: Mode, end: int, work: int, is_manned: bool) -> list[Span]:
        """The last working hours before `end`, the latest first. Before now, all hours count."""
        key = (
            mode.machine,
            mode.first_seat if is_manned and mode.first_seat < mode.last_seat else -1,
        )
        if key not in self._hours_of:
            teams = [((mode.machine,), 1)] * (mode.machine != NONE)
            crew = [each[1:] for each in self._hours.crew(mode)] if is_manned else []
            off = merge(span for team in (*teams, *crew) for span in self._hours.off(*team))
            self._hours_of[key] = [(-NEVER, self._plan.now), *subtract([self._hours.span], off)]
        windows, spans = self._hours_of[key], []
        at = bisect_left(windows, (end, -NEVER))
        while work:
            at -= 1
            until = min(end, windows[at][1])
            spans.append((max(windows[at][0], until - work), until))
            work -= until - spans[-1][0]
        return spans

    def _mode(self, task: int) -> Mode:
        core = self._core
        facts, pieces = core.shop.tasks[task], self._schedule.work.get(core.keys[task])
        modes = core.modes[facts.first_mode : facts.last_mode]
        if not modes:  # it is pinned to a machine that cannot do it
            return Mode(NONE, 0, NONE, 0, 0, 0, 0, 0, 0, 0)
        taken = mode_of(modes, pieces[-1:]) if pieces else None
        return core.shop.modes[facts.first_mode + modes.index(taken or modes[0])]


def _by_period(bounds: list[int], spans: list[Span]) -> Iterator[tuple[int, int]]:
    """How much of the spans lies in which period. The first one takes all that is earlier."""
    for start, end in spans:
        at = max(0, bisect_right(bounds, start) - 1)
        while start < end and at < len(bounds) - 1:
            until = min(end, bounds[at + 1])
            yield at, until - start
            start, at = until, at + 1
