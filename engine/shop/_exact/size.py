"""How large a plan's model and its numbers would be, told without building it."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from functools import cache
from math import lcm

from ..._objective import Number
from ...toolkit import EXACT_UP_TO
from .._core import Core
from .._core.records import ANY, NO, NONE, Mode, Shop
from .._core.trades import crew_of
from .._plan import ShopPlan
from .hours import Hours
from .shapes import MOST_UNIONS, Attendance, Setup, is_batched, unions

LARGEST = 20_000
"""Beyond this size, building and presolving the model take longer than a planner waits."""
_PAIRS_PER_INTERVAL = 4
_MERGED_PER_INTERVAL = 4
"""A task's further modes on one machine share an interval with the first."""


def size(core: Core, known_until: int) -> int:
    """About the number of intervals. Counting stops once it is past `LARGEST`."""
    shop, hours = core.shop, Hours(core, known_until, known_until)

    @cache
    def intervals(index: int) -> int:
        mode = shop.modes[index]
        own = mode.work if mode.interrupt == ANY else mode.last_phase - mode.first_phase
        if mode.interrupt not in (NO, ANY):
            calendars = hours.calendars_for(mode.machine, crew_of(shop, mode))
            own *= 1 + len({start for calendar in calendars for start, _ in hours.off(calendar)})
        return own + (intervals(mode.setup) if mode.setup != NONE else 0)

    total = merged = 0
    stays: Counter[int] = Counter()
    families: Counter[tuple[int, int]] = Counter()
    batches: dict[tuple[int, int], list[Mode]] = defaultdict(list)
    for number, task in enumerate(shop.tasks):
        machines = set()
        for index, mode in enumerate(shop.modes[task.first_mode : task.last_mode], task.first_mode):
            is_merged = intervals(index) == 1 and mode.machine in machines
            total, merged = total + intervals(index) * (not is_merged), merged + is_merged
            machines.add(mode.machine)
            pieces = mode.work if mode.interrupt == ANY else 1
            if mode.machine in core.families or mode.group != NONE:
                stays[mode.machine] += pieces
            if mode.family != NONE:
                families[mode.machine, mode.family] += pieces
            if mode.batch != NONE and is_batched(shop, number, mode):
                batches[mode.machine, mode.batch].append(mode)
        if total + merged // _MERGED_PER_INTERVAL > LARGEST:
            break
    total += merged // _MERGED_PER_INTERVAL
    total += sum(count * _changeover_intervals(shop, *where) for where, count in families.items())
    total += sum(_batch_intervals(shop, modes) for modes in batches.values())
    return total + sum(count**2 for count in stays.values()) // _PAIRS_PER_INTERVAL


def _changeover_intervals(shop: Shop, machine: int, family: int) -> int:
    """Of all the changeovers to a family that are laid out like work."""
    resource = shop.resources[machine]
    first, side = resource.first_succession, resource.families
    kinds = {shop.successions[first + before * side + family] for before in range(side)}
    modes = [shop.modes[m] for kind in kinds if (m := shop.changeovers[kind].mode) != NONE]
    return sum(m.work if m.interrupt == ANY or is_staffed_by_tick(shop, m) else 1 for m in modes)


def is_staffed_by_tick(shop: Shop, changeover: Mode) -> bool:
    """Where all other crews are named, one that hands over has to be named for each tick."""
    return bool(shop.dedicated) and changeover.first_seat < changeover.last_seat


def _batch_intervals(shop: Shop, modes: list[Mode]) -> int:
    crews = unions(Attendance.of(shop, mode) for mode in modes)
    setups = unions(Setup.of(shop, mode) for mode in modes if mode.setup != NONE)
    if max(len(crews), len(setups)) > MOST_UNIONS:
        return LARGEST + 1
    pairs = len(modes) * (len(modes) - 1) // 2
    return len(modes) * (len(crews) - 1 + len(setups[1:])) + pairs // _PAIRS_PER_INTERVAL


def scale_of(plan: ShopPlan, term: Mapping[str, Number]) -> int:
    """A factor that makes every price in the term whole."""
    of_prices = lcm(*{price.denominator for name in term for price in _prices(plan, name)})
    return of_prices * lcm(*(weight.denominator for weight in term.values()))


def is_countable(plan: ShopPlan, end: int) -> bool:
    """Whether, with all work done by `end`, CP-SAT's bounds can express every term."""
    past = [
        0,
        *(j.due or 0 for j in plan.jobs.values()),
        *(p.started for p in plan.progress.values()),
    ]

    def most(name: str) -> Number:
        prices = _prices(plan, name)
        highest = max(prices, default=0) * len(plan.operations)
        weight = highest if name.endswith("cost") else sum(prices)
        return (len(plan.operations) + weight) * (end - min(past))

    return all(
        sum(weight * most(name) for name, weight in term.items()) * scale_of(plan, term)
        < EXACT_UP_TO
        for term in plan.objective.terms
    )


def _prices(plan: ShopPlan, measure: str) -> list[Number]:
    """What a measure multiplies times and counts by."""
    jobs, machines = plan.jobs.values(), plan.machines.values()
    match measure:
        case "tardiness" | "completion":
            return [job.weight for job in jobs]
        case "earliness":
            return [job.early_weight for job in jobs]
        case "changeover cost":
            return [c.cost for machine in machines for c in machine.changeover_details.values()]
        case "machine cost":
            costs = (
                mode.cost for operation in plan.operations.values() for mode in operation.modes
            )
            return [*costs, *(machine.rate for machine in machines)]
        case "energy cost":
            tariffs = plan.tariffs.items()
            return [
                t.price * n for pool, some in tariffs for t in some for n in (1, plan.pools[pool])
            ]
    return []
