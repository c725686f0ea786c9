"""Too few people: work that must be done between two times, against the hours of those who can."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from ..._problems import Problem
from .._calendar import merge
from .._core.records import NEVER
from .._plan import Key, ShopPlan
from .._roster import with_hours
from .availability import time_within
from .times import Times

_MOST_RELEASES = 60


class _Need(NamedTuple):
    deadline: int
    start: int
    hours: int
    key: Key


def too_few_people(plan: ShopPlan, times: Times) -> Iterator[Problem]:
    """`plan` still has its Options. A batch has one crew, so its members are left out."""
    core = times.core
    needs: dict[str, list[_Need]] = defaultdict(list)
    for index, task in enumerate(core.shop.tasks):
        if task.deadline == NEVER or times.choices[index].is_batched:
            continue
        modes = core.modes[task.first_mode : task.last_mode]
        for skill, _ in modes[0].skills:
            hours = min(
                dict(m.skills).get(skill, 0) * (m.work - m.unmanned_start - m.unmanned_end)
                for m in modes
            )
            needs[skill].append(_Need(task.deadline, times.starts[index], hours, core.keys[index]))
    for skill, of_skill in needs.items():
        if problem := _shortage(plan, skill, sorted(of_skill)):
            yield problem


def _shortage(plan: ShopPlan, skill: str, needs: list[_Need]) -> Problem | None:
    choices = list(_hours_to_choose_from(plan, skill, needs[-1].deadline))
    for since in sorted({need.start for need in needs})[:_MOST_RELEASES]:
        needed, there, keys = 0, 0, []
        for need in (need for need in needs if need.start >= since):
            needed += need.hours
            keys.append(need.key)
            if needed > there:
                there = sum(max(time_within(s, since, need.deadline) for s in c) for c in choices)
            if needed > there:
                show, length = plan.clock.show, plan.clock.show_duration
                return Problem(
                    f"Too few people have {skill} from {show(since)} to {show(need.deadline)}: "
                    f"the deadlines need {length(needed)} of it, and there is {length(there)}.",
                    items=tuple(keys),
                )
    return None


def _hours_to_choose_from(
    plan: ShopPlan, skill: str, until: int
) -> Iterator[list[list[tuple[int, int]]]]:
    """For each worker with the skill, the sets of hours of which they work at most one."""
    everything = with_hours(plan).workers
    for name, worker in plan.workers.items():
        if skill in worker.skills and plan.one_option and worker.options:
            certain = worker.calendar.windows(0, until)
            yield [merge([*certain, *o.hours.windows(0, until)]) for o in worker.options]
        elif skill in worker.skills:
            yield [everything[name].calendar.windows(0, until)]
