"""Why a task cannot be dropped where it was, and the nearest starts that it could have."""

from .._obstacles.windows import why_not_at
from .._placing.records import NEVER, NONE
from .bench import Bench
from .limits import earliest_possible
from .mending import Mending
from .workspace import StuckError


class RefusedError(StuckError):
    """Not even the anchors leave room. `nearby` are starts that they do leave room for."""

    def __init__(self, task: int, reason: str, nearby: tuple[int, ...] = ()) -> None:
        super().__init__(task, reason)
        self.nearby = nearby


def refuse_if_fixed(bench: Bench, task: int, way: int, start: int) -> None:
    facts, pin = bench.shop.tasks[task], bench.plan.pins.get(bench.encoding.keys[task])
    if facts.begun:
        raise RefusedError(task, "is already under way")
    if facts.pinned not in (NEVER, start):
        where = bench.plan.clock.show(facts.pinned)
        raise RefusedError(task, f"is pinned to {where}", (facts.pinned,))
    if way == NONE:
        raise RefusedError(
            task, f"is pinned to {pin.machine}" if pin and pin.machine else "cannot run there"
        )


def refusal_at(mending: Mending, task: int, way: int, start: int) -> RefusedError:
    bench, facts = mending.bench, mending.shop.tasks[task]
    show, keys = bench.plan.clock.show, bench.encoding.keys
    earliest, waits_for = earliest_possible(mending, task)
    later = mending.trial(mending.bare_slate, task, way, max(start, earliest), facts.latest)
    nearby = [later.start] if later else []
    work = mending.shop.ways[way].work
    since = max(earliest, start - work - 4 * (nearby[0] - start)) if nearby else earliest
    if sooner := mending.latest_trial(
        mending.bare_slate, task, way, since, min(start, facts.latest), start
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
            if earliest > bench.plan.now
            else "now"
            if earliest
            else "the plan's start"
        )
        reason = f"cannot start before {limit}, {show(earliest)}"
    elif start > facts.latest:
        reason = f"has to start by {show(facts.latest)}"
    else:
        why = why_not_at(bench.plan, bench.availability, bench.encoding.modes[way], start)
        reason = f"cannot start at {show(start)}: {why or _anchor_in_the_way(mending, way, start)}"
    return RefusedError(task, reason, tuple(nearby))


def _anchor_in_the_way(mending: Mending, way: int, start: int) -> str:
    facts, encoding = mending.shop.ways[way], mending.bench.encoding
    if facts.lane != NONE:
        span = mending.with_changeovers(facts.lane, start, start + facts.work)
        for other in mending.users(facts.lane, *span):
            if other in mending.anchors:
                how = "under way" if mending.shop.tasks[other].begun else "pinned"
                return f"{encoding.keys[other]} is {how} on {encoding.lanes[facts.lane]}"
    if facts.lane != NONE and span[0] == mending.shop.now and span[0] < start:
        return "there is no time for its changeover before"
    return "the people or pools that it needs are not free for long enough, even if others give way"
