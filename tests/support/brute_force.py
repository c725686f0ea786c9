"""The best schedule of a tiny plan, by trying every tick and every crew. The checker is the judge.

It shares nothing with the solvers. Its own tests only spare the checker the hopeless cases.
"""

from collections import defaultdict
from itertools import combinations, product
from typing import NamedTuple

from ganttry.engine.shop import Activity, Key, Mode, Piece, Pin, Schedule, check

HORIZON = 20
_CHECK_EFFORT = 300


class TooManyCasesError(Exception):
    pass


class Placement(NamedTuple):
    """`ticks` are (time, crew) pairs. `claims` has a bit for each tick of each resource."""

    key: Key
    mode: Mode
    start: int
    end: int
    ticks: tuple
    claims: int


def best_score(plan, effort=400_000):
    """Among the schedules that end by HORIZON, or None if there is none."""
    search = _Search(plan, effort)
    search.extend({}, 0)
    return search.best


class _Search:
    def __init__(self, plan, effort):
        self.plan, self.effort, self.best = plan, effort, None
        self.keys = [key for key in plan.operations if plan.modes_left(key)]
        self.finished = {k: p.finished for k, p in plan.progress.items() if p.finished is not None}
        self.placements = {
            key: sorted(_placements(plan, key), key=lambda placement: placement.end)
            for key in self.keys
        }

    def extend(self, placed, claims):
        if len(placed) == len(self.keys):
            self._judge(placed)
            return
        key = self.keys[len(placed)]
        ends = self.finished | {k: placement.end for k, placement in placed.items()}
        earliest, latest = _start_limits(self.plan, key, ends)
        last_end = None
        for placement in self.placements[key]:
            self._spend(1)
            if placement.claims & claims or not earliest <= placement.start <= latest:
                continue
            if placement.end != last_end and not self._may_win(placed, ends | {key: placement.end}):
                return
            last_end = placement.end
            self.extend(placed | {key: placement}, claims | placement.claims)

    def _may_win(self, placed, ends):
        if self.best is None:
            return True
        self._spend(10)
        ends = {k: found[0].end for k, found in self.placements.items()} | ends
        jobs = [(j, max(ends[o.key] for o in j.operations)) for j in self.plan.jobs.values()]
        late = [(job, end - job.due) for job, end in jobs if end > job.due]
        least = {
            "makespan": max(end for _, end in jobs),
            "completion": sum(job.weight * end for job, end in jobs),
            "tardiness": sum(job.weight * delay for job, delay in late),
            "late jobs": len(late),
            "changes": sum(
                self.plan.baseline.get(key, here := Pin(p.start, p.mode.machine)) != here
                for key, p in placed.items()
            ),
        }
        return self.plan.objective.score(defaultdict(int, least)) < self.best

    def _judge(self, placed):
        self._spend(_CHECK_EFFORT)
        pieces = [piece for placement in placed.values() for piece in _pieces(placement)]
        for key, progress in self.plan.progress.items():
            end = self.finished.get(key, self.plan.now)
            pieces.append(Piece(key, progress.machine, progress.started, end))
        for machine in self.plan.machines.values():
            pieces += _changeovers(self.plan, machine, placed.values())
        verdict = check(self.plan, Schedule(tuple(pieces)))
        score = self.plan.objective.score(verdict.measures)
        if verdict.valid and (self.best is None or score < self.best):
            self.best = score

    def _spend(self, effort):
        self.effort -= effort
        if self.effort < 0:
            raise TooManyCasesError


def _start_limits(plan, key, ends):
    earliest, latest = 0, HORIZON
    if key.job in plan.jobs and key not in plan.progress:
        job = plan.jobs[key.job]
        earlier = [end + job.lag for other, end in ends.items() if other.job in job.after]
        earliest = max([job.release, *earlier])
        for link in plan.operations[key].after:
            earliest = max(earliest, ends[link.before] + link.min_wait)
            if link.max_wait is not None:
                latest = min(latest, ends[link.before] + link.max_wait)
    return earliest, latest


def _placements(plan, key):
    resources = {**plan.machines, **plan.workers}
    on = {
        name: {t for a, b in resource.calendar.windows(0, HORIZON + 1) for t in range(a, b)}
        for name, resource in resources.items()
    }
    rows = {name: row * HORIZON for row, name in enumerate(resources)}
    for mode in plan.modes_left(key):
        spans = [(t, t, ()) for t in range(plan.now, HORIZON + 1) if mode.work == 0]
        spans += [(w[0][0], w[-1][0] + 1, w) for w in _workings(plan, mode, on, ()) if w]
        for start, end, ticks in spans:
            if _keeps_its_dates(plan, key, mode, start, end):
                held = [(name, time) for time, crew in ticks for name, _ in crew]
                held += [(mode.machine, t) for t in _on_machine(plan, key, mode, ticks)]
                claims = sum(1 << rows[name] + time for name, time in held)
                yield Placement(key, mode, start, end, ticks, claims)


def _keeps_its_dates(plan, key, mode, start, end):
    job, task, pin = (
        plan.jobs.get(key.job),
        plan.maintenance.get(key.job),
        plan.pins.get(key, Pin()),
    )
    if job and job.deadline is not None and end > job.deadline:
        return False
    if key in plan.progress:
        return True
    if task and (start < task.earliest or (task.latest is not None and start > task.latest)):
        return False
    return pin.start in (None, start) and pin.machine in (None, mode.machine)


def _workings(plan, mode, on, ticks):
    """Every way to go on from these ticks to the end of the work."""
    done = len(ticks)
    if done == mode.work:
        yield ticks
        return
    times = range(ticks[-1][0] + 1 if ticks else plan.now, HORIZON)
    if ticks and not _may_pause(mode, on, ticks):
        times = times[:1]
    crews = [()]
    if mode.unmanned_start <= done < mode.work - mode.unmanned_end:
        so_far = [crew for _, crew in ticks if crew]
        crews = so_far[:1] if so_far and plan.staffing == "dedicated" else _crews(plan, mode)
    for time, crew in product(times, crews):
        if all(time in on[name] for name in _needed(mode, crew)):
            yield from _workings(plan, mode, on, (*ticks, (time, crew)))


def _may_pause(mode, on, ticks):
    time, crew = ticks[-1]
    goes_off = any(time + 1 not in on[name] for name in _needed(mode, crew))
    has_reason = goes_off or len(ticks) == mode.unmanned_start
    return mode.interrupt == "any" or (mode.interrupt == "breaks" and has_reason)


def _needed(mode, crew):
    return [name for name in (mode.machine, *dict(crew)) if name]


def _crews(plan, mode):
    by_skill = [
        combinations([(w.name, skill) for w in plan.workers.values() if skill in w.skills], people)
        for skill, people in mode.skills
    ]
    crews = (sum(parts, ()) for parts in product(*by_skill))
    return [crew for crew in crews if len(dict(crew)) == len(crew)]


def _on_machine(plan, key, mode, ticks):
    if not ticks or not mode.machine:
        return []
    if mode.interrupt == "any":
        return [time for time, _ in ticks]
    return range(plan.now if key in plan.progress else ticks[0][0], ticks[-1][0] + 1)


def _pieces(placement):
    key, mode, start, end, ticks, _ = placement
    spans = [(time, time + 1, crew) for time, crew in ticks] or [(start, end, ())]
    return [Piece(key, mode.machine, *span, alternative=mode.alternative) for span in spans]


def _changeovers(plan, machine, placements):
    """In the first ticks that the machine has free after each piece of work with a family."""
    family = last = None
    for key, progress in sorted(plan.progress.items(), key=lambda item: item[1].started):
        for mode in plan.operations[key].modes:
            if mode.machine == progress.machine == machine.name:
                family = mode.family or family
    busy = {
        time: placement
        for placement in placements
        if placement.mode.machine == machine.name
        for time in _on_machine(plan, placement.key, placement.mode, placement.ticks)
    }
    free = []
    for time in range(plan.now, max(busy, default=0) + 1) if machine.changeovers else ():
        if time not in busy:
            free += machine.calendar.windows(time, time + 1)
        elif (mode := busy[time].mode).family:
            key = busy[time].key
            if key != last and (key not in plan.progress or mode.interrupt == "any"):
                for span in free[: machine.changeovers.get((family, mode.family), 0)]:
                    yield Piece(key, machine.name, *span, activity=Activity.CHANGEOVER)
            family, last, free = mode.family, key, []
