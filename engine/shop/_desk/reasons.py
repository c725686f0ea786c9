"""Reasons in the planner's words: why not earlier, why late, and what holds the shop back."""

from collections import Counter
from collections.abc import Iterator
from functools import partial
from itertools import pairwise

from ..._desk import Explanation, Reason
from ..._progress import report_progress
from ...words import counted, listed
from .._calendar import merge
from .._check.measures import job_ends, lateness
from .._plan import Key, ShopPlan
from .._schedule import Schedule
from .project import Naming
from .waits import CHANGEOVER, MACHINE, NOTHING, POOL, SHIFT, SKILL, Wait, Waits

_MOST_NAMES = 4
_MOST_LINES = 8


class Reasons:
    def __init__(self, plan: ShopPlan, schedule: Schedule) -> None:
        self._plan, self._schedule = plan, schedule
        self._waits, self._naming = Waits(plan, schedule), Naming(plan)
        self._late = lateness(plan, job_ends(plan, schedule))
        self._length = partial(plan.clock.show_duration, days=True)

    def about(self, key: Key, earlier_start: int | None) -> list[Explanation]:
        if key not in self._schedule.work or key not in self._plan.operations:
            return []
        reasons = list(self._why_not_earlier(key))
        if earlier_start is not None:
            at = self._plan.clock.show(earlier_start)
            reasons.insert(0, Reason(f"Nothing keeps it from starting at {at}. Try Compress.", key))
        found = [Explanation(f"Why {key} does not start earlier", reasons)]
        if key.job in self._late:
            title = f"{key.job} is {self._length(self._late[key.job])} late"
            found.append(Explanation(title, list(self.why_late(key.job))))
        return found

    def summary(self) -> list[Explanation]:
        found = [Explanation("Bottlenecks", list(self._bottlenecks()))]
        if late := sorted(self._late, key=lambda job: -self._late[job])[:_MOST_LINES]:
            found.append(Explanation("Late orders", [self.main_cause(job) for job in late]))
        return found

    def critical_path(self) -> list[Key]:
        """Back from the last operation, each time to whatever ended last before it could start."""
        work = self._schedule.work
        steps = [key for key in work if key.job in self._plan.jobs and key in self._plan.operations]
        path = dict.fromkeys(sorted(steps, key=lambda key: work[key][-1].end)[-1:])
        while path and (key := next(reversed(path))) in self._plan.operations:
            ready, before = self._waits.ready(key)
            end, neighbour = max(self._waits.neighbours(key), default=(ready, before))
            cause = neighbour if end > ready else before
            if cause is None or cause in path or self._is_fixed(key):
                break
            path[cause] = None
        return list(reversed(path))

    def _why_not_earlier(self, key: Key) -> Iterator[Reason]:
        if key in self._plan.progress:
            yield Reason("It has already begun.", key)
            return
        if self._is_fixed(key):
            yield Reason("It is pinned to its start.", key)
            return
        ready, before = self._waits.ready(key)
        at = self._plan.clock.show(ready)
        if before is None:
            yield Reason(f"It may not start before {at}.", key)
        else:
            end = self._schedule.work[before][-1].end
            wait = f" and a wait of {self._length(ready - end)}" if ready > end else ""
            spans = tuple(merge([(end, ready)]))
            yield Reason(f"It is ready at {at}, after {before}{wait}.", key, spans, (before,))
        yield from (self._in_words("It", key, wait) for wait in self._waits.of(key))

    def why_late(self, job: str) -> Iterator[Reason]:
        chain, work = self._chain(job), self._schedule.work
        worked = sum(piece.end - piece.start for key in chain for piece in work[key])
        opening = self._plan.clock.show(
            min(self._waits.ready(chain[0])[0], work[chain[0]][0].start)
        )
        yield Reason(
            f"It was released at {opening}, with {self._plan.clock.show_duration(worked)} of work.",
            chain[0],
        )
        for key in chain:
            name = key.step if key.job == job else str(key)
            if self._is_fixed(key):
                yield Reason(
                    f"{name} is fixed at {self._plan.clock.show(work[key][0].start)}.", key
                )
            else:
                yield from (self._in_words(name, key, wait) for wait in self._waits.of(key))
            if pauses := merge((a.end, b.start) for a, b in pairwise(work[key])):
                paused = self._length(sum(end - start for start, end in pauses))
                yield Reason(f"{name} paused for {paused}.", key, tuple(pauses))

    def _chain(self, job: str) -> list[Key]:
        """The steps that decided when the job ends, in order."""
        work = self._schedule.work
        keys = [o.key for o in self._plan.jobs[job].operations if o.key in work]
        chain = [max(keys, key=lambda key: work[key][-1].end)]
        while before := self._waits.ready(chain[-1])[1]:
            chain.append(before)
        return chain[::-1]

    def main_cause(self, job: str) -> Reason:
        chain = self._chain(job)
        late = f"{job} is {self._length(self._late[job])} late"
        waits = [(key, w) for key in chain if not self._is_fixed(key) for w in self._waits.of(key)]
        if not waits:
            return Reason(f"{late}, although it waited for nothing.", chain[-1])
        key, wait = max(waits, key=lambda pair: pair[1].length * (4 - 3 * (pair[1].sort == SHIFT)))
        return self._in_words(f"{late}: {key.step}", key, wait)

    def _bottlenecks(self) -> Iterator[Reason]:
        lost: Counter[tuple[str, str]] = Counter()
        sufferers: dict[tuple[str, str], list[Key]] = {}
        for key in self._schedule.work.keys() & self._plan.operations.keys():
            report_progress()
            for wait in () if self._is_fixed(key) else self._waits.of(key):
                if wait.sort in (MACHINE, SKILL, POOL):
                    lost[wait.sort, wait.name] += wait.length
                    sufferers.setdefault((wait.sort, wait.name), []).append(key)
        for (sort, name), length in lost.most_common(_MOST_LINES):
            keys = sorted(sufferers[sort, name])
            late = len({key.job for key in keys} & self._late.keys())
            among = f", among them steps of {counted(late, 'late order')}" if late else ""
            what = f"someone with {name}" if sort == SKILL else name
            count = counted(len(keys), "operation")
            yield Reason(
                f"{count} waited {self._length(length)} for {what}{among}.", causes=tuple(keys)
            )
        if not lost:
            yield Reason("No operation waits for a machine, a skill or a pool.")

    def _in_words(self, subject: str, key: Key, wait: Wait) -> Reason:
        culprits, naming = self._waits.culprits(key, wait), self._naming
        jobs = list(
            dict.fromkeys(naming.short(c) if naming.is_project else c.job for c in culprits)
        )
        by = listed(jobs, most=_MOST_NAMES)
        cause = {
            SHIFT: f"for {wait.name} to come on shift",
            CHANGEOVER: f"for its changeover on {wait.name}",
            MACHINE: f"for {wait.name}" + f", busy with {by}" * bool(by),
            SKILL: f"for someone with {wait.name}" + f", busy with {by}" * bool(by),
            POOL: f"for {wait.name}" + f", held by {by}" * bool(by),
            NOTHING: "in free time that was not used, or did not last long enough",
        }[wait.sort]
        text = f"{subject} waited {self._length(wait.length)} {cause}."
        return Reason(text, key, tuple(wait.spans), tuple(culprits))

    def _is_fixed(self, key: Key) -> bool:
        pin = self._plan.pins.get(key)
        return key in self._plan.progress or (pin is not None and pin.start is not None)
