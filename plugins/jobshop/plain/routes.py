"""What the solvers need to know of a plan whose routes are straight lines."""

from collections.abc import Iterator
from typing import NamedTuple

from ganttry.engine.shop import Job, Mode, Operation, ShopPlan


class Window(NamedTuple):
    """An operation's place in its job, were the job alone in the shop."""

    operation: Operation
    head: int
    """The earliest start."""
    work: int
    """The least work."""
    tail: int
    """The least time from its end to the end of the job."""


def release(plan: ShopPlan, job: Job) -> int:
    return max(job.release, plan.now)


def wait_before(operation: Operation) -> int:
    return max((link.min_wait for link in operation.after), default=0)


def useful_modes(operation: Operation) -> list[Mode]:
    """The quickest mode on each machine, quickest first; or just one, if it takes no time."""
    quickest: dict[str | None, Mode] = {}
    for mode in sorted(operation.modes, key=lambda mode: mode.work):
        if not mode.work:
            return [mode]
        quickest.setdefault(mode.machine, mode)
    return list(quickest.values())


def windows(plan: ShopPlan, job: Job) -> Iterator[Window]:
    works = [min(mode.work for mode in operation.modes) for operation in job.operations]
    time = release(plan, job)
    end = time + sum(works) + sum(map(wait_before, job.operations))
    for operation, work in zip(job.operations, works, strict=True):
        head = time + wait_before(operation)
        time = head + work
        yield Window(operation, head, work, end - time)


def horizon(plan: ShopPlan) -> int:
    """No schedule ends later than this, unless it delays work for no reason."""
    last_release = max((release(plan, job) for job in plan.jobs.values()), default=0)
    return last_release + sum(
        wait_before(operation) + max(mode.work for mode in operation.modes)
        for operation in plan.operations.values()
    )
