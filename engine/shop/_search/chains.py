"""A shop whose jobs are plain chains of steps on machines, in the hours in which it is open.

Nights and weekends in which nothing at all can go on are cut out of its time. So a shop in which
everything keeps the same hours has no calendar here, and the searches for benchmarks suit it. What
they find is an order of work, which is then timed under all the rules.
"""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ...kernels import kernel
from .._core import Core
from .._core.arrays import Index, as_array, layout_of
from .._core.records import ANY, END, NEVER, NO, NONE, START, Term
from .calendars import Calendars, CalendarTables
from .hours import Hours

_ENDS_ALONE = ("makespan", "tardiness", "late_jobs", "completion", "earliness", "changeover")


@dataclass(slots=True)
class Mode:
    """A mode. A changeover takes `gaps[row + column]`, by the modes before and after it."""

    work: int
    machine: Index
    partner: Index
    """A worker, or a pool of one, that it has all to itself, or NONE."""
    calendar: Index
    may_pause: Index
    row: Index
    column: Index


@dataclass(slots=True)
class Price:
    """What the end of an order costs, which comes that `wait` after the end of a step."""

    step: int
    wait: int
    due: int
    open_due: int
    per_tick: float
    per_tick_late: float
    per_tick_early: float
    if_late: float


class Prices(NamedTuple):
    """All terms of the objective as one cost. Open time up to each of the `closings` is behind the
    clock by the offset of the same index."""

    ends: list[Price]
    closings: list[int]
    offsets: list[int]
    makespan: float
    changeover: float


@kernel
def clock_time(prices: Prices, end: int) -> int:
    low, high = 0, len(prices.closings) - 1
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if prices.closings[middle] < end else (low, middle)
    return end + prices.offsets[low]


@kernel
def cost_of_end(prices: Prices, price: Price, end: int) -> float:
    """The `end` is in open time."""
    if end <= price.open_due and not price.per_tick + price.per_tick_early:
        return 0.0
    end = clock_time(prices, end)
    if end <= price.due:
        return price.per_tick * end + price.per_tick_early * (price.due - end)
    return price.per_tick * end + price.per_tick_late * (end - price.due) + price.if_late


class Chains:
    """A *step* is a task that has work, and has neither begun nor a pin. Each chain's are numbered
    in a row. Pinned work comes before all steps, as in a frozen period."""

    def __init__(self, core: Core, hours: Hours, modes: Any) -> None:
        self.core, self._hours, shop = core, hours, core.shop
        tasks: Any = core.arrays.tasks
        works = modes["work"].tolist()
        self._least = [min(works[task.first_mode : task.last_mode]) for task in shop.tasks]
        self.machine_count = shop.first_worker
        self.free = np.zeros(len(shop.resources), np.int64)
        """When each machine or partner has done the work that is under way or pinned."""
        self._families = core.arrays.resources["family"][: shop.first_worker].copy()
        """What each machine is set up for by then."""
        steps: list[tuple[int, int, int]] = []
        self.last_steps: list[int] = []
        self.last_waits: list[int] = []
        self._ends: list[tuple[int, int, int]] = []
        for index, task in enumerate(shop.tasks):
            if task.first_before == task.last_before:
                self._add_chain(index, modes, steps)
        self.size = len(steps)
        self.tasks, self.waits, self.slacks = np.array(steps, np.int64).reshape(-1, 3).T
        """Each step's task, and the least and the most time before it. A first step's is from 0."""
        if self.size:  # not even a changeover goes into a frozen period
            opens = hours.open_time(tasks["ready_to_change"][self.tasks].min())
            self.free = np.maximum(self.free, opens)
        self.chain_of = np.searchsorted(self.last_steps, np.arange(self.size))
        first, last = tasks["first_mode"][self.tasks], tasks["last_mode"][self.tasks]
        self.first_mode = np.append(0, np.cumsum(last - first))
        owners = np.repeat(np.arange(self.size), last - first)
        real = np.arange(len(owners)) + (first - self.first_mode[:-1])[owners]
        self.core_modes = real[np.lexsort((modes["work"][real], owners))]
        """The core's mode for each mode. A step's modes are in order of their work."""
        self.modes = modes[self.core_modes]
        self._owners = owners
        self.gaps, self.first_rows = self._changeovers()
        self.calendars = self._calendars()

    @staticmethod
    def of(core: Core, hours: Hours) -> "Chains | None":
        if not _has_chains(core) or (modes := _modes(core, hours)) is None:
            return None
        chains = Chains(core, hours, modes)
        return chains if chains.size else None

    @cached_property
    def has_partners(self) -> bool:
        return bool((self.modes["partner"] != NONE).any())

    @cached_property
    def has_calendars(self) -> bool:
        return bool((self.modes["calendar"] != NONE).any())

    @cached_property
    def has_changeovers(self) -> bool:
        return bool(self.gaps.any())

    @cached_property
    def is_exact(self) -> bool:
        """Whether every order of work has the times here that it has in the shop."""
        shop, real = self.core.shop, self.core.arrays.modes[self.core_modes]
        has_waits = self._hours.open != NONE and any(arc.min_wait for arc in shop.arcs)
        has_others = (real["group"] != NONE).any() or (real["interrupt"] == ANY).any()
        is_worked = any(changeover.mode != NONE for changeover in shop.changeovers)
        is_mixed = self.has_changeovers and (self.has_calendars or (real["family"] == NONE).any())
        is_pinned = any(task.pinned < NEVER and not task.begun for task in shop.tasks)
        has_others = has_others or (is_pinned and self.has_calendars)
        return not (has_waits or has_others or is_worked or is_mixed)

    @cached_property
    def is_no_wait(self) -> bool:
        is_first = np.append(True, np.diff(self.chain_of) > 0)
        return bool((self.slacks == self.waits)[~is_first].all()) and not is_first.all()

    @cached_property
    def has_max_waits(self) -> bool:
        return bool((self.slacks < NEVER).any())

    @cached_property
    def counts_earliness(self) -> bool:
        return bool(np.asarray(self.prices.ends)["per_tick_early"].any())

    @cached_property
    def has_one_order_a_chain(self) -> bool:
        return [step for step, _, _ in self._ends] == self.last_steps

    @cached_property
    def counts_makespan_alone(self) -> bool:
        prices = self.prices
        chains: Any = prices.ends
        is_due = (chains["due"] < NEVER) & (chains["per_tick_late"] + chains["if_late"] > 0)
        counts_gaps = prices.changeover > 0 and self.has_changeovers
        return not (
            is_due.any() or chains["per_tick"].any() or counts_gaps or self.counts_earliness
        )

    @cached_property
    def prices(self) -> Prices:
        """The least step in one term outweighs all later terms. Rounding can blur the last terms
        of a huge plan, which costs only quality: schedules are compared term by term later."""
        shop, weights, unit = self.core.shop, Term(), 1.0
        orders = [shop.orders[order] for _, _, order in self._ends]
        longest = 5.0 * (
            self.waits.sum() + sum(self._least) + self.size * self.gaps.max() + shop.now
        )
        lightest = min([1.0, *(order.weight for order in orders if order.weight)])
        heaviest = 1 + sum(1 + order.weight for order in orders)
        for term in reversed(shop.terms):
            factors = [getattr(term, measure) for measure in _ENDS_ALONE]
            for measure, factor in zip(_ENDS_ALONE, factors, strict=True):
                setattr(weights, measure, getattr(weights, measure) + unit * factor)
            is_sum = term.tardiness or term.completion or term.earliness
            unit += unit * sum(factors) * longest * (heaviest if is_sum else 1) / lightest
        scale = max(getattr(weights, measure) for measure in _ENDS_ALONE) or 1.0
        dues = self._hours.open_time(np.array([order.due for order in orders]))
        chains = [
            Price(
                step,
                wait,
                order.due,
                int(due) if order.due < NEVER else NEVER,
                weights.completion * order.weight / scale,
                weights.tardiness * order.weight / scale,
                weights.earliness * order.early_weight * (order.due < NEVER) / scale,
                weights.late_jobs / scale,
            )
            for (step, wait, _), order, due in zip(self._ends, orders, dues, strict=True)
        ]
        ends = self._hours.windows(self._hours.open)[1]
        closings = self._hours.open_time(ends)
        return Prices(
            as_array(chains, Price),
            closings,
            ends - closings,
            weights.makespan / scale,
            weights.changeover / scale,
        )

    def clock_times(self, ends: Any) -> Any:
        closings, offsets = self.prices.closings, np.asarray(self.prices.offsets)
        return ends + offsets[np.minimum(len(offsets) - 1, np.searchsorted(closings, ends))]

    def modes_for(self, real: Any) -> Any:
        """Each step's mode, given each task's mode."""
        return np.flatnonzero(self.core_modes == np.asarray(real)[self.tasks][self._owners])

    def as_list(self, order: Any, modes: Any) -> tuple[Any, Any]:
        """The order of all tasks and the mode of each. Those that are no steps stand first."""
        shop, works = self.core.shop, self.core.arrays.modes["work"]
        others = np.setdiff1d(np.arange(len(shop.tasks)), self.tasks)
        real = np.zeros(len(shop.tasks), np.int64)
        real[self.tasks] = self.core_modes[modes]
        for task in others.tolist():
            first, last = shop.tasks[task].first_mode, shop.tasks[task].last_mode
            real[task] = first + works[first:last].argmin()
        tasks: Any = self.core.arrays.tasks
        others = others[
            np.argsort(np.where(tasks["begun"], -1, tasks["pinned"])[others], kind="stable")
        ]
        return np.concatenate([others, self.tasks[order]]), real

    def _add_chain(self, index: int, modes: Any, steps: list[tuple[int, int, int]]) -> None:
        shop, hours, first = self.core.shop, self._hours, len(steps)
        wait, slack = int(hours.open_time(shop.tasks[index].release)), NEVER
        while True:
            task = shop.tasks[index]
            if task.begun or task.pinned < NEVER:
                wait = wait if task.begun else int(hours.open_time(task.pinned))
                wait += shop.modes[task.first_mode].work
                self._occupy(modes[task.first_mode], shop.modes[task.first_mode].family, wait)
            elif self._least[index]:
                if len(steps) == first:
                    wait = max(wait, int(hours.open_time(task.release)))
                steps.append((index, wait, slack))
                wait = 0
            job = shop.jobs[task.job]
            if index == job.last_task - 1 and len(steps) > first:
                self._ends.append((len(steps) - 1, wait, job.order))
            if task.first_after == task.last_after:
                break
            arc = shop.arcs[task.first_after]
            index, wait = arc.after, wait + hours.in_open_time(arc.min_wait)
            slack = arc.max_wait if arc.max_wait >= NEVER else wait + arc.max_wait - arc.min_wait
        if len(steps) > first:
            self.last_steps.append(len(steps) - 1)
            self.last_waits.append(wait)

    def _occupy(self, mode: Any, family: int, until: int) -> None:
        machine, taken = mode["machine"], [mode["machine"], max(mode["machine"], mode["partner"])]
        if mode["work"]:
            if until > self.free[machine] and family != NONE:
                self._families[machine] = family
            self.free[taken] = np.maximum(self.free[taken], until)

    def _changeovers(self) -> tuple[Any, Any]:
        """Each machine's table gets a first row and column of zeros, for work without a family."""
        shop, arrays = self.core.shop, self.core.arrays
        machines: Any = arrays.resources[: shop.first_worker]
        sides = machines["families"] + 1
        firsts = np.append(0, np.cumsum(sides**2))
        gaps = np.zeros(firsts[-1] + 1, np.int64)
        times = arrays.changeovers["time"][arrays.successions]
        for first, side, at in zip(firsts, sides, machines["first_succession"], strict=False):
            table = times[at : at + (side - 1) ** 2].reshape(side - 1, side - 1)
            gaps[first : first + side**2] = np.pad(table, (1, 0)).ravel()
        machine = self.modes["machine"]
        self.modes["column"] = column = arrays.modes["family"][self.core_modes] + 1
        self.modes["row"] = firsts[machine] + column * sides[machine]
        return gaps, firsts[:-1] + (self._families + 1) * sides

    def _calendars(self) -> Calendars:
        """In open time. Each is on before 0, where latest starts may lie."""
        hours, tables, numbers = self._hours, CalendarTables(0), dict[Hashable, int]()
        keys = 2 * self.modes["calendar"] + self.modes["may_pause"]
        for key in np.unique(keys).tolist():
            calendar, may_pause = divmod(key, 2)
            numbers[key] = NONE
            if calendar != hours.open or not (may_pause or calendar == NONE):
                starts, ends = map(hours.open_time, hours.windows(calendar))
                numbers[key] = tables.add(np.append(-NEVER // 2, starts), np.append(0, ends))
            self.modes["calendar"][keys == key] = numbers[key]
        return tables.calendars()


def _has_chains(core: Core) -> bool:
    shop = core.shop
    other_measures = (
        t.flow_time + t.changeover_cost + t.machine_cost + t.energy_cost for t in shop.terms
    )
    if shop.flows or shop.budgets or shop.blocked or any(other_measures):
        return False
    if len(shop.orders) != len(shop.jobs) or any(
        job.first_hold < job.last_hold for job in shop.jobs
    ):
        return False
    opens = min((t.release for t in shop.tasks if t.pinned >= NEVER and not t.begun), default=0)
    for index, task in enumerate(shop.tasks):
        if index != shop.jobs[task.job].last_task - 1 and task.first_after == task.last_after:
            return False
        if task.last_before - task.first_before > 1 or task.last_after - task.first_after > 1:
            return False
        if min(task.latest, task.deadline) < NEVER:
            return False
        is_pinned = task.pinned < NEVER and not task.begun
        if is_pinned and (task.pinned > opens or task.last_mode - task.first_mode > 1):
            return False
    return all((arc.leaves, arc.reaches) == (END, START) and not arc.days for arc in shop.arcs)


def _modes(core: Core, hours: Hours) -> Any:
    """For each of the core's modes, or None if one needs more than a machine and one partner."""
    shop, arrays = core.shop, core.arrays
    real: Any = hours.shop.modes
    modes = np.zeros(len(real), layout_of(Mode))
    has_setup, has_work = real["setup"] != NONE, real["work"] > 0
    modes["work"] = real["work"] + has_setup * real["work"][real["setup"]]
    modes["machine"], modes["calendar"] = real["machine"], hours.calendars
    modes["may_pause"] = real["interrupt"] != NO
    is_single = real["last_seat"] - real["first_seat"] == 1
    has_partner = (hours.is_alone == 0) & has_work
    modes["partner"] = np.where(has_partner, hours.workers, NONE)
    is_fit = (real["machine"] != NONE) & (real["batch"] == NONE) & (real["blocks"] == 0)
    is_fit &= ~has_partner | (is_single & (hours.workers != NONE))
    is_fit &= ~has_setup | (hours.is_alone[real["setup"]] == 1)
    if shop.needs:
        phases: Any = arrays.phases
        needs: Any = arrays.needs
        with_pools = np.append(0, np.cumsum(phases["last_need"] - phases["first_need"]))
        count = with_pools[real["last_phase"]] - with_pools[real["first_phase"]]
        need = needs[
            np.minimum(len(needs) - 1, np.append(phases["first_need"], 0)[real["first_phase"]])
        ]
        is_whole = 2 * need["amount"] > arrays.resources["size"][need["resource"]]
        is_sole = (count == 1) & (real["last_phase"] - real["first_phase"] == 1) & is_whole
        is_fit &= (count == 0) | (is_sole & ~has_partner)
        modes["partner"] = np.where(count == 1, need["resource"], modes["partner"])
    return modes if (is_fit | ~has_work).all() else None
