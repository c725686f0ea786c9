"""Why a task cannot be dropped where it was, and the nearest starts that it could have."""

from .._core.records import NEVER, NONE
from .._obstacles.windows import why_not_at
from .baseline import Baseline
from .draft import StuckError
from .limits import earliest_possible
from .mending import Mending


class RefusedError(StuckError):
    """Not even the anchors leave room. `nearby` are starts that they do leave room for."""

    def __init__(self, task: int, reason: str, nearby: tuple[int, ...] = ()) -> None:
        super().__init__(task, reason)
        self.nearby = nearby


def refuse_if_fixed(baseline: Baseline, task: int, mode: int, start: int) -> None:
    facts, pin = baseline.shop.tasks[task], baseline.plan.pins.get(baseline.core.keys[task])
    if facts.begun:
        raise RefusedError(task, "is already under way")
    if facts.pinned not in (NEVER, start):
        where = baseline.plan.clock.show(facts.pinned)
        raise RefusedError(task, f"is pinned to {where}", (facts.pinned,))
    if mode == NONE:
        raise RefusedError(
            task, f"is pinned to {pin.machine}" if pin and pin.machine else "cannot run there"
        )


def refusal_at(mending: Mending, task: int, mode: int, start: int) -> RefusedError:
    baseline, facts = mending.baseline, mending.shop.tasks[task]
    show, keys = baseline.plan.clock.show, baseline.core.keys
    earliest, waits_for = earliest_possible(mending, task)
    later = mending.trial(mending.bare_placer, task, mode, max(start, earliest), facts.latest)
    nearby = [later.start] if later else []
    work = mending.shop.modes[mode].work
    since = max(earliest, start - work - 4 * (nearby[0] - start)) if nearby else earliest
    if sooner := mending.latest_trial(
        mending.bare_placer, task, mode, since, min(start, facts.latest), start
    ):
        nearby.append(sooner.start)
    if start < earliest and waits_for != NONE:
        other = (
            keys[waits_for].step if keys[waits_for].job == keys[task].job else keys[waits_for].job
        )
        reason = f"cannot start before {other} can end: {show(earliest)} at the earliest"
    elif start < earliest:
        limit = (
            "its release"
            if earliest > baseline.plan.now
            else "now"
            if earliest
            else "the plan's start"
        )
        reason = f"cannot start before {limit}, {show(earliest)}"
    elif start > facts.latest:
        reason = f"has to start by {show(facts.latest)}"
    else:
        why = why_not_at(baseline.plan, baseline.availability, baseline.core.modes[mode], start)
        reason = f"cannot start at {show(start)}: {why or _anchor_in_the_way(mending, mode, start)}"
    return RefusedError(task, reason, tuple(nearby))


def _anchor_in_the_way(mending: Mending, mode: int, start: int) -> str:
    facts, core = mending.shop.modes[mode], mending.baseline.core
    if facts.machine != NONE:
        span = mending.with_changeovers(facts.machine, start, start + facts.work)
        for other in mending.users(facts.machine, *span):
            if other in mending.anchors:
                how = "under way" if mending.shop.tasks[other].begun else "pinned"
                return f"{core.keys[other]} is {how} on {core.resources[facts.machine]}"
    if facts.machine != NONE and span[0] == mending.shop.now and span[0] < start:
        return "there is no time for its changeover before"
    return "the people or pools that it needs are not free for long enough, even if others give way"
