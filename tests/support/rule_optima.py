"""The best schedule of a tiny undated plan under every rule, by trying every tick and every crew.

It shares nothing with the solvers. It places the work, at every time and not only the earliest,
asks the checker which setups and changeovers are then missing, and tries those at every time too.
Its own tests only spare the checker the hopeless cases.
"""

import re
from collections import Counter, defaultdict
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

from ganttry.engine.shop import Activity, Interrupt, Key, Mode, Piece, Pin, Schedule, check
from support.brute_force import TooManyCasesError, _workings

HORIZON = 16
_CHECK_EFFORT = 100
_SETUP = re.compile(r"The setup for .* is missing: it takes (\d+)\.")
_CHANGEOVER = re.compile(r".* needs a changeover of (\d+) from (.*) to (.*) on .*")
_CURABLE = re.compile(r"more than its max wait|has both .*\(waiting for its next step\)")
"""A setup brings a first start forward. Nothing that is added mends any other broken rule."""


class Optimum(NamedTuple):
    score: tuple
    schedule: Schedule


class Placement(NamedTuple):
    """`claims` has a bit for each tick of each resource, and `costs` what no other work alters."""

    mode: Mode
    start: int
    end: int
    pieces: tuple
    claims: int
    costs: dict


def optimum(plan, horizon=HORIZON, effort=1_000_000):
    """Among the schedules that end by `horizon`, which is at most 20, or None if there is none.

    So a solver's optimum is never worse than this one, and the same if its schedule ends by then.
    Raises TooManyCasesError once the effort is spent; the default lasts for a few seconds.
    """
    search = _Search(plan, horizon, effort)
    if all(search.placements.values()):
        search.extend({}, 0)
    return search.best


class _Search:
    def __init__(self, plan, horizon, effort):
        self.plan, self.horizon, self.effort, self.best = plan, horizon, effort, None
        resources = {**plan.machines, **plan.workers}
        self.rows = {name: row * horizon for row, name in enumerate(resources)}
        self.on = {
            name: {t for a, b in resource.calendar.windows(0, horizon) for t in range(a, b)}
            for name, resource in resources.items()
        }
        self.past = tuple(
            Piece(key, p.machine, p.started, _first(p.finished, p.stopped, plan.now))
            for key, p in plan.progress.items()
            if p.started < plan.now or p.finished is not None
        )
        self.finished = {k: p.finished for k, p in plan.progress.items() if p.finished is not None}
        self.keys = [key for key in plan.operations if plan.modes_left(key)]
        self.placements = {
            key: sorted(self._placements(key), key=lambda placement: placement.end)
            for key in self.keys
        }
        self.extras = {}

    def extend(self, placed, claims):
        if len(placed) == len(self.keys):
            self._complete(placed, claims)
            return
        key = self.keys[len(placed)]
        for placement in self.placements[key]:
            self._spend(1)
            if placement.claims & claims or not self._fits(key, placement, placed):
                continue
            if self._may_win(more := placed | {key: placement}):
                self.extend(more, claims | placement.claims)

    def _placements(self, key):
        plan, pin = self.plan, self.plan.pins.get(key, Pin())
        job, is_new = plan.jobs.get(key.job), key not in plan.progress
        is_held = not is_new and plan.progress[key].stopped is None
        for mode in plan.modes_left(key):
            for ticks, start, end in self._spans(key, mode):
                if job and (start < job.release * is_new or end > _first(job.deadline, end)):
                    continue
                if not is_held and not (
                    pin.start in (None, start) and pin.machine in (None, mode.machine)
                ):
                    continue
                spans = [(time, time + 1, crew) for time, crew in ticks] or [(start, end, ())]
                pieces = tuple(
                    Piece(key, mode.machine, *span, alternative=mode.alternative) for span in spans
                )
                is_shared = mode.outside or self._is_batched(key, mode)
                claims = 0 if is_shared else self._claims(mode.machine, ticks)
                yield Placement(mode, start, end, pieces, claims, self._costs(key, mode, pieces))

    def _spans(self, key, mode):
        """In a batch, it may stay for as long as any other work there takes."""
        if not mode.work:
            yield from (((), time, time) for time in range(self.plan.now, self.horizon + 1))
            return
        lengths = {mode.work}
        if self._is_batched(key, mode):
            others = (m for other in self.plan.operations for m in self.plan.modes_left(other))
            lengths |= {m.work for m in others if m.machine == mode.machine and m.work > mode.work}
        for length in lengths:
            for ticks in self._ticks(replace(mode, work=length)):
                yield ticks, ticks[0][0], ticks[-1][0] + 1

    def _ticks(self, mode):
        for ticks in _workings(self.plan, mode, self.on, ()):
            self._spend(1)
            if ticks[-1][0] < self.horizon:
                yield ticks

    def _is_batched(self, key, mode):
        machine = self.plan.machines.get(mode.machine)
        return bool(machine and machine.batch_size and mode.work and key.job in self.plan.jobs)

    def _claims(self, machine, ticks):
        held = {(name, time) for time, crew in ticks for name in (machine, *dict(crew)) if name}
        return sum(1 << self.rows[name] + time for name, time in held)

    def _costs(self, key, mode, pieces):
        wanted = self.plan.objective.measures & {"machine cost", "energy cost"}
        if not wanted:
            return {}
        past = tuple(piece for piece in self.past if piece.key == key)
        alone = self._check(past + pieces).measures
        costs = {name: alone[name] for name in wanted}
        return costs | {"machine cost": mode.cost} if self._is_batched(key, mode) else costs

    def _fits(self, key, placement, placed):
        for other_key, other in placed.items():
            if (
                other.mode.machine == placement.mode.machine
                and self._is_batched(key, placement.mode)
                and self._is_batched(other_key, other.mode)
                and max(other.start, placement.start) < min(other.end, placement.end)
                and (other.start, other.end) != (placement.start, placement.end)
            ):
                return False
        for link in () if key in self.plan.progress else self.plan.operations[key].after:
            before = placed.get(link.before)
            if before and link.type == "FS" and not before.mode.overlap:
                if placement.start < before.end + link.min_wait:
                    return False
            elif before and link.before not in self.plan.progress:
                point = placement.end if link.type[1] == "F" else placement.start
                if point < before.start + link.min_wait:
                    return False
        return True

    def _may_win(self, placed):
        """By a bound that takes each measure by itself, and leaves out what is not yet placed."""
        if self.best is None:
            return True
        self._spend(8)
        plan, least = self.plan, Counter()
        ends = {key: some[0].end for key, some in self.placements.items()} | self.finished
        ends |= {key: placement.end for key, placement in placed.items()}
        orders = defaultdict(list)
        for job in plan.jobs.values():
            orders[job.order or job.name] += [operation.key for operation in job.operations]
        for keys in orders.values():
            job, end = plan.jobs[keys[0].job], max(ends[key] for key in keys)
            late = end - _first(job.due, end)
            least["makespan"] = max(least["makespan"], end)
            least["completion"] += job.weight * end
            least["tardiness"] += job.weight * max(0, late)
            least["late jobs"] += late > 0
            least["flow time"] += end - min(
                (placed[k].start for k in keys if k in placed), default=end
            )
            if all(key in placed or key in self.finished for key in keys):
                least["earliness"] += job.early_weight * max(0, -late)
        for placement in placed.values():
            least.update(placement.costs)
        return plan.objective.score(least) < self.best.score

    def _complete(self, placed, claims):
        pieces = self.past + tuple(p for placement in placed.values() for p in placement.pieces)
        verdict, needs, changeovers = self._check(pieces), [], 0
        for problem in verdict.problems:
            key = problem.items[0] if problem.items else None
            if setup := _SETUP.fullmatch(problem.text):
                needs.append(self._setups(key, int(setup[1]), placed))
            elif changeover := _CHANGEOVER.fullmatch(problem.text):
                needs.append(self._changeovers(key, placed[key], *changeover.groups()))
                changeovers += int(changeover[1])
            elif not _CURABLE.search(problem.text):
                return
        least = self.plan.objective.score({**verdict.measures, "changeover": changeovers})
        self._add(pieces, needs, claims, least)

    def _add(self, pieces, needs, claims, least):
        """`least` is the best score that this work can have, whatever is added."""
        if self.best and least >= self.best.score:
            return
        if not needs:
            verdict = self._check(pieces)
            score = self.plan.objective.score(verdict.measures)
            if verdict.valid and (self.best is None or score < self.best.score):
                self.best = Optimum(score, Schedule(pieces))
            return
        for more, taken in needs[0]:
            self._spend(1)
            if not taken & claims:
                self._add(pieces + more, needs[1:], claims | taken, least)

    def _setups(self, key, length, placed):
        """With the crew that any choice among the members of its batch would need."""
        own = placed[key]
        members = [
            p.mode
            for p in placed.values()
            if (p.mode.machine, p.start) == (own.mode.machine, own.start)
        ]
        crews = {
            tuple(dict(sorted(need for mode in some for need in mode.setup_skills)).items())
            for count in range(1, len(members) + 1)
            for some in combinations(members, count)
        }
        interrupt = Interrupt.NO if own.mode.interrupt == "no" else Interrupt.BREAKS
        modes = [
            Mode(own.mode.machine, length, None, crew, (), interrupt) for crew in sorted(crews)
        ]
        return [way for mode in modes for way in self._extras(key, mode, Activity.SETUP, own.start)]

    def _changeovers(self, key, own, length, *families):
        details = self.plan.machines[own.mode.machine].changeover_details.get(families)
        interrupt = Interrupt.NO if details and details.one_piece else Interrupt.ANY
        mode = Mode(
            own.mode.machine, int(length), None, details.skills if details else (), (), interrupt
        )
        return self._extras(key, mode, Activity.CHANGEOVER, own.start)

    def _extras(self, key: Key, mode, activity, before):
        """Every way to spend that time by then, the latest first."""
        if (case := (key, mode, activity, before)) not in self.extras:
            plan = (
                self.plan if activity is Activity.SETUP else replace(self.plan, staffing="handover")
            )
            ways = [t for t in _workings(plan, mode, self.on, ()) if t[-1][0] < before]
            self.extras[case] = [
                (
                    tuple(Piece(key, mode.machine, t, t + 1, crew, activity) for t, crew in ticks),
                    self._claims(mode.machine, ticks),
                )
                for ticks in reversed(ways)
            ]
        return self.extras[case]

    def _check(self, pieces):
        self._spend(_CHECK_EFFORT)
        return check(self.plan, Schedule(pieces))

    def _spend(self, effort):
        self.effort -= effort
        if self.effort < 0:
            raise TooManyCasesError


def _first(*values):
    return next(value for value in values if value is not None)
