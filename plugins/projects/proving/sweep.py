"""Trying every schedule of a small, crowded project, from one activity's end to the next.

After Demeulemeester and Herroelen (1992): nothing starts that could have started a step earlier,
and no situation is looked into twice. A branch ends once the priced work that is left cannot be
done in time. Unlike CP-SAT, it takes no longer when durations are long.
"""

from collections.abc import Callable, Sequence

from ganttry.engine.toolkit import Wanted

from ..project import Project
from .limits import Limit, Limits

_MOST_ACTIVITIES = 36
_MOST_SITUATIONS = 1_500_000
_MOST_CHOICES = 1000
_SITUATIONS_BETWEEN_LOOKS = 100

Running = tuple[tuple[int, int], ...]
"""(time left, activity), the first to end first."""
Choice = tuple[int, int, int, Running]
"""Activities that run together: their price, their mask, their load, and their times left."""


def suits_sweep(project: Project) -> bool:
    """Whether it is small, and its activities steady and free to start whenever one ends."""
    is_small = len(project.activities) <= _MOST_ACTIVITIES and not project.budgets
    return is_small and all(
        len(activity.ways) == 1
        and not activity.release
        and not any(wait for _, wait in activity.after)
        and all((use.start, use.end) == (0, activity.shortest) for use in activity.ways[0].uses)
        for activity in project.activities
    )


class _GivenUpError(Exception):
    pass


class Sweep:
    """Sets of activities are bit masks. A load has a field for each limit, with a top bit that
    is set when the limit is exceeded. Crews are left to whoever hears what is `found`."""

    def __init__(self, limits: Limits, priced: Limit, tails: Sequence[int]) -> None:
        self.ancestors = limits.project.ancestors
        self.durations = [activity.shortest for activity in limits.project.activities]
        self.chains = [lasts + tail for lasts, tail in zip(self.durations, tails, strict=True)]
        self.time_bits = max(self.durations, default=0).bit_length()
        self.pace, self.prices = priced
        self.apart = [sum(1 << n for n, flag in enumerate(row) if flag) for row in limits.apart]
        self.takes = [0] * len(tails)
        self.unloaded = self.exceeded = 0
        for size, takes in map(limits.limit, limits.binding):
            shift, top = self.exceeded.bit_length(), 1 << max(size, *takes).bit_length()
            self.takes = [old | new << shift for old, new in zip(self.takes, takes, strict=True)]
            self.unloaded |= (top - 1 - size) << shift
            self.exceeded |= top << shift
        self.starts = [0] * len(tails)
        self.seen: dict[int, int] = {}
        self.ready: dict[int, list[int]] = {}

    def bound(
        self, to_beat: Callable[[], int], found: Callable[[list[int]], object], wanted: Wanted
    ) -> int:
        """No schedule is shorter than this, which is zero unless all could be tried."""
        self.to_beat, self.found, self.wanted = to_beat, found, wanted
        self.ceiling = to_beat()
        work = sum(price * lasts for price, lasts in zip(self.prices, self.durations, strict=True))
        try:
            self._visit(0, 0, (), 0, work)
        except _GivenUpError:
            return 0
        return self.ceiling

    def _visit(self, now: int, done: int, running: Running, late: int, work: int) -> None:
        """The `late` activities could have started a step ago, so they do not start now."""
        if done.bit_count() == len(self.starts):
            self.ceiling = now
            self.found(list(self.starts))
            return
        if not self._is_new(now, self._situation(done, late, running)):
            return
        busy = sum(1 << n for _, n in running)
        waiting = [n for n in self._ready(done) if not busy >> n & 1]
        if any(now + self.chains[n] >= self.ceiling for n in waiting):
            return
        for price, members, load, going in self._choices(running, waiting, late):
            step = min(going)[0]
            left = work - price * step
            if left > (self.ceiling - 1 - now - step) * self.pace:
                continue
            passed_over = [n for n in waiting if self._fits(n, members, load)]
            if any(self.durations[n] <= step for n in passed_over):
                continue
            for _, activity in going[len(running) :]:
                self.starts[activity] = now
            ended = sum(1 << n for time, n in going if time == step)
            still = tuple(sorted((time - step, n) for time, n in going if time > step))
            self._visit(now + step, done | ended, still, sum(1 << n for n in passed_over), left)

    def _situation(self, done: int, late: int, running: Running) -> int:
        """As one number, since very many are kept."""
        count = len(self.starts)
        times = sum(time << n * self.time_bits for time, n in running)
        return (times << count | late) << count | done

    def _is_new(self, now: int, situation: int) -> bool:
        if self.seen.get(situation, now + 1) <= now:
            return False
        if not len(self.seen) % _SITUATIONS_BETWEEN_LOOKS:
            self.ceiling = min(self.ceiling, self.to_beat())
            if not self.wanted() or len(self.seen) >= _MOST_SITUATIONS:
                raise _GivenUpError
        self.seen[situation] = now
        return True

    def _ready(self, done: int) -> list[int]:
        if done not in self.ready:
            left = (n for n in range(len(self.starts)) if not done >> n & 1)
            self.ready[done] = [n for n in left if not self.ancestors[n] & ~done]
        return self.ready[done]

    def _choices(self, running: Running, waiting: list[int], late: int) -> list[Choice]:
        """Each set that could run next, the dearest first."""
        price, members, load = 0, 0, self.unloaded
        for _, n in running:
            price, members, load = price + self.prices[n], members | 1 << n, load + self.takes[n]
        choices = [(price, members, load, running)]
        for n in waiting:
            if not late >> n & 1:
                dear, takes, entry = self.prices[n], self.takes[n], (self.durations[n], n)
                choices += [
                    (price + dear, members | 1 << n, load + takes, (*going, entry))
                    for price, members, load, going in choices
                    if self._fits(n, members, load)
                ]
                if len(choices) > _MOST_CHOICES:
                    raise _GivenUpError
        return sorted(choices if running else choices[1:], reverse=True)

    def _fits(self, activity: int, members: int, load: int) -> bool:
        return not (self.apart[activity] & members or (load + self.takes[activity]) & self.exceeded)
