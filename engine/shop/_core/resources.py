"""Lowering machines, workers and pools, and the state that each machine is in."""

from .._plan import Changeover as Details
from .._plan import Interrupt, Key, LinkType, Machine, Mode
from .core import Core
from .modes import Modes
from .records import NONE, Blocked, Changeover, Resource


def add_resources(core: Core) -> None:
    plan, shop = core.plan, core.shop
    machines = [name for name, machine in plan.machines.items() if not machine.supplier]
    core.resources = [*machines, *plan.workers, *plan.pools]
    core.machines = {name: index for index, name in enumerate(machines)}
    core.workers = {name: index for index, name in enumerate(plan.workers, shop.first_worker)}
    core.pools = {name: index for index, name in enumerate(plan.pools, shop.first_pool)}
    core.skills = sorted({skill for worker in plan.workers.values() for skill in worker.skills})
    shop.resources.extend(Resource() for _ in range(shop.first_pool))
    shop.resources.extend(Resource(size=size) for size in plan.pools.values())
    shop.budgets.extend(plan.budgets_left.values())
    for name, index in core.machines.items():
        if plan.machines[name].changeovers or plan.machines[name].changeover_details:
            core.families[index] = {}


def add_machine_states(core: Core, modes: Modes) -> None:
    """After the tasks, since a machine knows only the families and groups that it may meet."""
    plan, shop = core.plan, core.shop
    shop.changeovers.append(Changeover())
    for name, index in core.machines.items():
        machine, resource, state = (
            plan.machines[name],
            shop.resources[index],
            plan._set_up_now[name],
        )
        resource.family = modes.family(index, state.family)
        if machine.batch_size:
            resource.size, resource.rate = modes.size(machine.batch_size), float(machine.rate)
        resource.first_group = len(shop.groups)
        shop.groups.extend(sorted(modes.groups[g] for g in state.groups if g in modes.groups))
        resource.last_group = len(shop.groups)
        if index in core.families:
            _add_successions(core, modes, machine, resource)
        for key in state.blocked_by:
            shop.blocked.extend(Blocked(index, task) for task in _unblocking(core, key))


def _add_successions(core: Core, modes: Modes, machine: Machine, resource: Resource) -> None:
    shop, families = core.shop, core.families[core.machines[machine.name]]
    resource.families, resource.first_succession = len(families), len(shop.successions)
    numbers: dict[tuple[int, Details | None], int] = {(0, None): 0}
    works: dict[Mode, int] = {}
    for pair in ((before, after) for before in families for after in families):
        time, details = kind = (
            machine.changeovers.get(pair, 0),
            machine.changeover_details.get(pair),
        )
        if kind not in numbers:
            numbers[kind], mode = len(shop.changeovers), NONE
            if time and details and (details.skills or details.one_piece):
                interrupt = Interrupt.NO if details.one_piece else Interrupt.ANY
                work = Mode(machine.name, time, None, details.skills, (), interrupt)
                mode = works[work] = works[work] if work in works else modes.add(work)
            shop.changeovers.append(Changeover(time, float(details.cost if details else 0), mode))
        shop.successions.append(numbers[kind])


def _unblocking(core: Core, key: Key) -> list[int]:
    """The tasks that have not begun, and follow this finished step from its end."""
    return [
        core.tasks[operation.key]
        for operation in core.plan.jobs[key.job].operations
        if operation.key not in core.plan.progress
        and any(link.before == key and link.type is LinkType.FS for link in operation.after)
    ]
