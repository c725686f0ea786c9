"""Why a task cannot be dropped where it was, and the nearest starts that it could have."""

from .._core.records import END, NEVER, NONE, START
from .._obstacles.windows import why_not_at
from .baseline import Baseline
from .draft import StuckError
from .limits import earliest_ancestors, last_wait
from .mending import Mending


class RefusedError(StuckError):
    """Not even the anchors leave room. `nearby` are starts that they do leave room for."""

    def __init__(self, task: int, reason: str, nearby: tuple[int, ...] = ()) -> None:
        super().__init__(task, reason)
        self.nearby = nearby


def refuse_if_fixed(baseline: Baseline, task: int, mode: int, start: int) -> None:
    facts, pin = baseline.shop.tasks[task], baseline.plan.pins.get(baseline.core.keys[task])
    held = "frozen" if pin and pin.frozen else "pinned"
    if facts.begun:
        raise RefusedError(task, "is already under way")
    if facts.pinned not in (NEVER, start):
        when = baseline.plan.clock.show(facts.pinned)
        reason = f"is frozen at {when}" if held == "frozen" else f"is pinned to {when}"
        raise RefusedError(task, reason, (facts.pinned,))
    if mode == NONE:
        where = f"is {held} {'on' if held == 'frozen' else 'to'} {pin.machine}" if pin else ""
        raise RefusedError(task, where if pin and pin.machine else "cannot run there")


def refusal_at(mending: Mending, task: int, mode: int, start: int) -> RefusedError:
    facts, bare = mending.shop.tasks[task], mending.bare_placer
    with earliest_ancestors(mending, task):
        later = mending.trial(bare, task, mode, start, facts.latest, follows=True)
        nearby = [later.start] if later else []
        reason = _reason(mending, task, mode, start)
        work = mending.shop.modes[mode].work
        since = max(0, start - work - 4 * (nearby[0] - start)) if nearby else 0
        sooner = mending.latest_start(bare, task, mode, (since, min(start, facts.latest)), start)
    return RefusedError(task, reason, (*nearby, *([] if sooner is None else [sooner])))


def _reason(mending: Mending, task: int, mode: int, start: int) -> str:
    baseline, facts = mending.baseline, mending.shop.tasks[task]
    show, setup = baseline.plan.clock.show, mending.shop.modes[mode].setup
    earliest, waits_for = last_wait(mending, task, mode, START)
    if start < earliest:
        return _too_early(mending, task, waits_for, earliest)
    alone = mending.trial(mending.bare_placer, task, mode, start, start, follows=False)
    end, waits_for_end = last_wait(mending, task, mode, END)
    if alone and alone.end < end and waits_for_end != NONE:
        return f"cannot end before {show(end)}, because of {_name(mending, task, waits_for_end)}"
    if (alone.first if alone else start) > facts.latest:
        return f"has to start by {show(facts.latest)}"
    why = why_not_at(baseline.plan, baseline.availability, baseline.core.modes[mode], start)
    if not why and setup != NONE and (alone or start < earliest + mending.shop.modes[setup].work):
        why = f"its setup cannot begin before {show(earliest)}"
    return f"cannot start at {show(start)}: {why or _anchor_in_the_way(mending, mode, start)}"


def _too_early(mending: Mending, task: int, waits_for: int, earliest: int) -> str:
    plan = mending.baseline.plan
    when = plan.clock.show(earliest)
    if waits_for != NONE:
        arcs = (arc for arc in mending.arcs_into(task) if arc.before == waits_for)
        event = "can end" if all(arc.leaves == END for arc in arcs) else "is far enough"
        name = _name(mending, task, waits_for)
        return f"cannot start before {name} {event}: {when} at the earliest"
    if plan.now < earliest == plan.frozen_until:
        return f"cannot go into the period that is frozen until {when}"
    limit = "its release" if earliest > plan.now else "now" if earliest else "the plan's start"
    return f"cannot start before {limit}, {when}"


def _name(mending: Mending, task: int, other: int) -> str:
    keys = mending.baseline.core.keys
    return keys[other].step if keys[other].job == keys[task].job else keys[other].job


def _anchor_in_the_way(mending: Mending, index: int, start: int) -> str:
    shop, core = mending.shop, mending.baseline.core
    mode = shop.modes[index]
    if mode.machine != NONE:
        first = start - (0 if mode.setup == NONE else shop.modes[mode.setup].work)
        since, until = mending.with_changeovers(mode.machine, first, start + mode.work)
        for other in mending.users(mode.machine, since, until):
            if other in mending.anchors:
                how = "under way" if shop.tasks[other].begun else "pinned"
                return f"{core.keys[other]} is {how} on {core.resources[mode.machine]}"
        if since == shop.now < first:
            return "there is no time for its changeover before"
    if mode.setup != NONE:
        return "its setup or its work would not have the people or pools, even if others give way"
    return "the people or pools that it needs are not free for long enough, even if others give way"
