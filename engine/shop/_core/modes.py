"""Lowering modes to phases, crews and flows. Equal parts are stored once."""

from collections import Counter
from collections.abc import Hashable, Iterator
from itertools import groupby, pairwise
from math import lcm

from ..._objective import Number
from .._plan import Interrupt, Mode, Progress
from . import records
from .core import Core
from .records import ANY, BREAKS, END, NO, NONE, START, Flow, Need, Phase, Seat, Skilled

_INTERRUPTS = {Interrupt.NO: NO, Interrupt.BREAKS: BREAKS, Interrupt.ANY: ANY}


class Modes:
    def __init__(self, core: Core) -> None:
        self._core, self._plan, self._shop = core, core.plan, core.shop
        self._seats = {skill: self._add_skill(i, skill) for i, skill in enumerate(core.skills)}
        self._parts: dict[Hashable, tuple[int, int, int, int]] = {}
        self._setups: dict[Mode, int] = {}
        self._batches: dict[Hashable, int] = {}
        self.groups: dict[Hashable, int] = {}
        sizes = [m.batch_size for m in core.plan.machines.values() if m.batch_size]
        for operation in core.plan.operations.values() if sizes else ():
            sizes += [mode.size for mode in operation.modes]
        self._size_scale = lcm(*{size.denominator for size in sizes})

    def add(self, mode: Mode) -> int:
        """The mode's work alone."""
        core, shop = self._core, self._shop
        lead, tail = mode.unmanned_start, mode.work - mode.unmanned_end
        shape = (mode.work, lead, tail, mode.skills, mode.uses)
        if (parts := self._parts.get(shape)) is None:
            parts = self._parts[shape] = self._add_parts(mode, lead, tail)
        machine = core.machines.get(mode.machine or "", NONE)
        family, interrupt = self.family(machine, mode.family), _INTERRUPTS[mode.interrupt]
        shop.modes.append(
            records.Mode(machine, mode.work, family, interrupt, lead, tail, *parts, mode.work)
        )
        core.modes.append(mode)
        if self._plan.budgets:
            shop.spending.extend(dict(mode.spends).get(budget, 0) for budget in self._plan.budgets)
        return len(shop.modes) - 1

    def add_choices(
        self, modes: tuple[Mode, ...], *, is_job: bool, under_way: Progress | None
    ) -> tuple[int, int]:
        """A task's modes, as one range."""
        indices = [self.add(mode) for mode in modes]
        for index, mode in zip(indices, modes, strict=True) if is_job else ():
            self._add_rules(mode, self._shop.modes[index], under_way)
        return (indices[0], indices[-1] + 1) if indices else (0, 0)

    def family(self, machine: int, name: str | None) -> int:
        families = self._core.families.get(machine)
        return NONE if families is None or not name else families.setdefault(name, len(families))

    def size(self, size: Number) -> int:
        return int(size * self._size_scale)

    def _add_rules(self, mode: Mode, record: records.Mode, under_way: Progress | None) -> None:
        machine = self._plan.machines.get(mode.machine or "")
        is_batched = bool(machine and machine.batch_size and mode.work)
        if is_batched:
            self._add_batch(mode, record, under_way)
        if mode.cost or (machine and machine.rate):
            rate = machine.rate if machine and not is_batched else 0
            record.cost = float(mode.cost + rate * mode.work)
        if mode.setup:
            record.setup = self._setup(mode)
        if self._plan.setup_on_change and mode.setup_group is not None and mode.work:
            record.group = self.groups.setdefault(mode.setup_group, len(self.groups))
        if mode.overlap is not None:
            record.sent = mode._send_ahead
            record.lot_parts, record.lot_whole = mode.overlap.as_integer_ratio()
        record.days, record.blocks = mode.lead_days, int(mode.blocks and record.machine != NONE)
        if mode.consumes or mode.produces:
            self._add_flows(mode, record)

    def _add_batch(self, mode: Mode, record: records.Mode, under_way: Progress | None) -> None:
        record.interrupt, record.size = NO, self.size(mode.size)
        if mode.max_duration is not None:
            record.longest = mode.max_duration
        kind = under_way.started if under_way else mode.family or mode.setup_group
        if kind is not None:
            key = (bool(under_way), bool(mode.family) and not under_way, kind)
            record.batch = self._batches.setdefault(key, len(self._batches))

    def _setup(self, mode: Mode) -> int:
        interrupt = Interrupt.NO if mode.interrupt is Interrupt.NO else Interrupt.BREAKS
        setup = Mode(mode.machine, mode.setup, None, mode.setup_skills, (), interrupt)
        if setup not in self._setups:
            self._setups[setup] = self.add(setup)
        return self._setups[setup]

    def _add_flows(self, mode: Mode, record: records.Mode) -> None:
        core, flows = self._core, self._shop.flows
        record.first_flow = len(flows)
        for at, sign, amounts in ((START, -1, mode.consumes), (END, 1, mode.produces)):
            for name, amount in amounts:
                level = core.materials[name]
                flows.append(Flow(level, at, sign * int(amount * core.scales[level])))
        record.last_flow = len(flows)

    def _add_skill(self, number: int, skill: str) -> Seat:
        """Those with few skills come first, so that the versatile stay free."""
        skilled, resources, workers = self._shop.skilled, self._shop.resources, self._core.workers
        able = [worker for worker in self._plan.workers.values() if skill in worker.skills]
        able.sort(key=lambda w: (len(w.skills), resources[workers[w.name]].calendar))
        first = len(skilled)
        for _, group in groupby(able, key=lambda worker: worker.calendar):
            alike = [workers[worker.name] for worker in group]
            skilled.extend(Skilled(worker, len(alike) - i) for i, worker in enumerate(alike))
        return Seat(number, first, len(skilled))

    def _add_parts(self, mode: Mode, lead: int, tail: int) -> tuple[int, int, int, int]:
        """One seat more than there are people shows that a crew cannot be found."""
        shop = self._shop
        first_phase, first_seat = len(shop.phases), len(shop.seats)
        shop.phases.extend(self._phases(mode, lead, tail))
        for skill, people in mode.skills:
            seat = self._seats.get(skill) or Seat(NONE, 0, 0)
            shop.seats.extend([seat] * min(people, seat.last_worker - seat.first_worker + 1))
        return first_phase, len(shop.phases), first_seat, len(shop.seats)

    def _phases(self, mode: Mode, lead: int, tail: int) -> Iterator[Phase]:
        needs, pools = self._shop.needs, self._core.pools
        cuts = {0, lead, tail, mode.work, *(at for use in mode.uses for at in (use.start, use.end))}
        for start, end in pairwise(sorted(cuts)):
            first = len(needs)
            if mode.uses:
                amounts: Counter[str] = Counter()
                for usage in mode.uses:
                    amounts[usage.pool] += usage.amount * (usage.start <= start < usage.end)
                needs.extend(Need(pools[pool], amount) for pool, amount in (+amounts).items())
            is_manned = bool(mode.skills) and lead <= start < tail
            yield Phase(start, end, int(is_manned), first, len(needs))
