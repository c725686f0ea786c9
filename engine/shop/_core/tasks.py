"""Lowering jobs and maintenance to tasks, with what pins and progress leave of them."""

from collections import defaultdict

from .._own.stated import Period
from .._plan import Interrupt, Job, Key, Mode, Operation, ShopPlan
from .._read.routes import in_order
from . import records
from .core import Core
from .modes import Modes
from .records import NEVER, NONE, Need, Order, Task


def add_tasks(core: Core, modes: Modes) -> None:
    plan, shop, tasks = core.plan, core.shop, _Tasks(core, modes)
    for lots in _orders(plan):
        first = len(shop.tasks)
        for job in lots:
            tasks.add_job(job)
        shop.orders.append(_order(plan, lots, first, len(shop.tasks)))
        core.orders.append(lots[0].name)
    for name, task in plan.maintenance.items():
        first = len(shop.tasks)
        tasks.add(task.operation, task.earliest, _or_never(task.latest), NEVER)
        shop.jobs.append(records.Job(first, len(shop.tasks), NONE))
        core.jobs.append(name)
    core.tasks = {key: task for task, key in enumerate(core.keys)}


def add_windows(core: Core) -> None:
    """Those of the shop's own rules."""
    for period in core.plan._own.each(Period):
        for key in period.operations & core.tasks.keys():
            task = core.shop.tasks[core.tasks[key]]
            task.deadline = min(task.deadline, _or_never(period.end))
            if period.start is not None and key not in core.plan.progress:
                task.release = max(task.release, period.start)


def _orders(plan: ShopPlan) -> list[list[Job]]:
    """The lots of each order, after those of the orders that it follows."""
    lots: dict[str, list[Job]] = defaultdict(list)
    for job in plan.jobs.values():
        lots[job._order].append(job)
    after = {
        name: tuple({plan.jobs[other]._order: None for job in jobs for other in job.after})
        for name, jobs in lots.items()
    }
    return [lots[name] for name in in_order(after)]


def _order(plan: ShopPlan, lots: list[Job], first: int, last: int) -> Order:
    job = lots[0]
    order = Order(first, last, _or_never(job.due), float(job.weight), float(job.early_weight))
    for operation in (o for lot in lots for o in lot.operations) if plan.progress else ():
        if progress := plan.progress.get(operation.key):
            order.started = min(order.started, progress.started)
            if progress.finished is not None:
                order.finished = max(order.finished, progress.finished)
    return order


class _Tasks:
    def __init__(self, core: Core, modes: Modes) -> None:
        self._core, self._modes = core, modes
        self._ranges: dict[int, tuple[int, int]] = {}
        """Jobs of one route and quantity share their modes, which are then lowered once."""

    def add_job(self, job: Job) -> None:
        core, shop = self._core, self._core.shop
        first, first_hold = len(shop.tasks), len(shop.needs)
        shop.needs.extend(Need(core.pools[pool], 1) for pool in job.holds)
        last_hold = len(shop.needs)
        deadline, progress = _or_never(job.deadline), core.plan.progress
        for operation in job.operations:
            self.add(operation, job.release, NEVER, deadline)
        begun = bool(progress) and any(operation.key in progress for operation in job.operations)
        order = len(shop.orders)
        shop.jobs.append(
            records.Job(first, len(shop.tasks), order, int(begun), first_hold, last_hold)
        )
        core.jobs.append(job.name)

    def add(self, operation: Operation, release: int, latest: int, deadline: int) -> None:
        core, plan, key = self._core, self._core.plan, operation.key
        progress, pinned = plan.progress.get(key), NEVER
        modes = plan.modes_left(key) if progress else operation.modes
        if not modes:
            return
        if progress:
            release, latest = plan.now, NEVER
        under_way = progress if progress and progress.stopped is None else None
        if under_way:
            pinned = plan.now if all(must_go_on(plan, key, mode) for mode in modes) else NEVER
        elif pin := plan.pins.get(key):
            modes = tuple(mode for mode in modes if pin.machine in (None, mode.machine))
            pinned = _or_never(pin.start)
        is_shared = modes is operation.modes
        if not is_shared or (choices := self._ranges.get(id(modes))) is None:
            choices = self._modes.add_choices(
                modes, is_job=key.job in plan.jobs, under_way=under_way
            )
            if is_shared:
                self._ranges[id(modes)] = choices
        opens = plan.now if under_way or pinned < NEVER else max(plan.now, plan.frozen_until)
        job, begun = len(core.shop.jobs), int(bool(under_way))
        task = Task(job, max(release, opens), latest, pinned, begun, *choices, deadline)
        task.ready_to_change = opens
        if was := plan.baseline.get(key):
            task.baseline_start = _or_never(was.start)
            task.baseline_machine = core.machines.get(was.machine or "", NONE)
        core.shop.tasks.append(task)
        core.keys.append(key)


def must_go_on(plan: ShopPlan, key: Key, mode: Mode) -> bool:
    """Whether work under way has no reason to pause. A batch does not wait for its crew."""
    is_batched = mode.machine and plan.machines[mode.machine].batch_size and key.job in plan.jobs
    skills = set() if is_batched else {skill for skill, _ in mode.skills}
    calendars = [w.calendar for w in plan.workers.values() if not skills.isdisjoint(w.skills)]
    calendars += [plan.machines[mode.machine].calendar] if mode.machine else []
    span, whole = (plan.progress[key].started, plan.now + mode.work), plan._mode_begun(key)
    is_only_set_up = mode.work == whole.work or (
        mode.work > whole.work and whole.setup_skills != whole.skills
    )
    if skills and whole.setup and is_only_set_up:
        return False
    return mode.interrupt is not Interrupt.ANY and not any(c.gaps(*span) for c in calendars)


def _or_never(time: int | None) -> int:
    return NEVER if time is None else time
