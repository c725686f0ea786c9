"""When a shop's own rules hold a task back."""

from collections.abc import Iterator
from itertools import pairwise

from .._calendar import Span, merge
from .._core.statements import pool_name
from .._own.stated import Crowd, Period, Succession, Wait
from .timeline import Stay, Timeline


class RuleHindrances:
    """Rules go by their words, such as `the rule "No two reds"`."""

    def __init__(self, timeline: Timeline) -> None:
        self._timeline, self._own, self._keys = timeline, timeline.plan._own, timeline.core.keys
        self.pools = {
            timeline.core.pools[pool_name(number, statement)]: statement.rule
            for number, statement in enumerate(self._own.statements)
            if isinstance(statement, Crowd) and statement.operations
        }
        """Those that stand for a rule."""
        periods, waits = self._own.each(Period), self._own.each(Wait)
        self._openings = {(key, p.start): p.rule for p in periods for key in p.operations}
        self._waits = {(wait.before, wait.after, wait.least): wait.rule for wait in waits}

    def behind_ready(self, task: int, time: int, before: int | None) -> str:
        """The rule that makes a task ready no sooner than this, if any."""
        if before is None:
            return self._openings.get((self._keys[task], time), "")
        waited = time - self._timeline.placed[before].end
        return self._waits.get((self._keys[before], self._keys[task], waited), "")

    def successions(self, task: int) -> Iterator[tuple[str, list[Span]]]:
        """From the end of a step that it may not follow until another has come between, and in the
        gap before a step that may not follow it."""
        keys, key = self._keys, self._keys[task]
        for succession, neighbours in self._forbidden(task):
            spans = []
            for last, following in neighbours:
                if key in succession.after and keys[last.task] in succession.before:
                    spans.append((last.end, following.end))
                elif key in succession.before and keys[following.task] in succession.after:
                    spans += [(last.end, following.start)] * (following.task != task)
            yield succession.rule, merge(spans)

    def culprits(self, task: int, rule: str, start: int, end: int) -> list[int]:
        """The tasks that it could not follow, or not run beside."""
        key, stays = self._keys[task], self._timeline.stays
        pools = (pool for pool, owner in self.pools.items() if owner == rule)
        shared = (stays[pool] for pool in pools if any(s.task == task for s in stays[pool]))
        found = [s.task for some in shared for s in some if s.start < end and start < s.end]
        for succession, neighbours in self._forbidden(task):
            for last, following in neighbours if succession.rule == rule else ():
                is_barred = key in succession.after and self._keys[last.task] in succession.before
                if is_barred and last.end < end and start < following.end:
                    found.append(last.task)
        return [other for other in found if other != task]

    def _forbidden(self, task: int) -> Iterator[tuple[Succession, Iterator[tuple[Stay, Stay]]]]:
        """Those on its machine, each with the pairs of stays there that follow each other."""
        timeline = self._timeline
        placed = timeline.placed[task]
        for succession in self._own.each(Succession):
            if succession.cost is None and succession.machine == placed.work[0].machine:
                stays = timeline.stays[placed.mode.machine]
                steps = (stay for stay in stays if self._keys[stay.task].job in timeline.plan.jobs)
                yield succession, pairwise(steps)
