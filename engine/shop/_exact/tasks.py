"""The variables of one task, and the rules that concern it alone."""

from dataclasses import dataclass
from functools import cached_property

from ortools.sat.python.cp_model import CpModel, IntervalVar, IntVar

from .._core.records import NEVER, NONE, Mode
from .._core.tasks import must_go_on
from .._schedule import Activity
from .functions import value_at, working_days
from .hours import Hours
from .shapes import Shape, is_batched, shape_of
from .work import Layout, Stretch, Work


@dataclass(eq=False)
class Choice:
    """A task in one of its modes. In a batch, its own `work` has only its pools."""

    task: "Task"
    mode: Mode
    work: Work
    is_batched: bool

    @property
    def taken(self) -> IntVar:
        return self.work.taken

    @cached_property
    def interval(self) -> IntervalVar | None:
        """If all of it is one stretch of a known length."""
        is_whole = len(self.work.stretches) == 1 and self.task.layout.is_solid(self.work.shape)
        return self.work.stretches[0].interval if is_whole and not self.is_batched else None


class Task:
    """It has a `first` start of its own only if it `may_set_up`."""

    def __init__(
        self, cp: CpModel, hours: Hours, index: int, earliest: int, *, may_set_up: bool
    ) -> None:
        self._cp, self._hours, self._shop = cp, hours, hours.shop
        self.index, self.facts = index, hours.shop.tasks[index]
        latest = max(earliest, min(self.facts.deadline, hours.end))
        self.layout = Layout(cp, hours, (earliest, latest))
        self.start, self.end = self.layout.time(), self.layout.time()
        self.first = self.layout.time() if may_set_up else self.start
        self.choices = list(map(self._choice, range(self.facts.first_mode, self.facts.last_mode)))
        cp.add_exactly_one(choice.taken for choice in self.choices)
        self._last_as_long_as_the_work()
        self._keep_to_dates()

    @cached_property
    def sent(self) -> IntVar:
        """A time by which its send-ahead lot is done."""
        sent = self.layout.time()
        for choice in self.choices:
            if not choice.mode.lot_parts:
                self._cp.add(sent >= self.end).only_enforce_if(choice.taken)
            for stretch in choice.work.stretches if choice.mode.lot_parts else ():
                if stretch.phase.done + stretch.phase.work == choice.mode.sent:
                    self._cp.add(sent >= stretch.end).only_enforce_if(stretch.present)
        return sent

    def _choice(self, index: int) -> Choice:
        mode = self._shop.modes[index]
        in_batch, shape = is_batched(self._shop, self.index, mode), shape_of(self._shop, mode)
        if in_batch:
            shape = shape._replace(phases=tuple(phase._replace(crew=()) for phase in shape.phases))
        if mode.days:
            shape = Shape(NONE, mode.interrupt, ())
        work = Work(self.index, index, Activity.WORK, shape, self._cp.new_bool_var(""))
        end = self.layout.lay_out(work, self.start)
        if in_batch:
            self._use_pools_to_the_end(work)
        elif mode.days:
            self._come_back_after_working_days(work, mode.days)
        else:
            self._cp.add(self.end == end).only_enforce_if(work.taken)
        return Choice(self, mode, work, in_batch)

    def _use_pools_to_the_end(self, work: Work) -> None:
        """A batch may last longer than its work."""
        phase, taken, start, *_ = work.stretches[-1]
        if phase.needs:
            length = self._cp.new_int_var(phase.work, self._hours.end, "")
            interval = self._cp.new_optional_interval_var(start, length, self.end, taken, "")
            work.stretches[-1] = Stretch(phase, taken, start, length, self.end, interval)

    def _come_back_after_working_days(self, work: Work, days: int) -> None:
        cp, hours = self._cp, self._hours
        back = value_at(cp, self.start, working_days(hours, days, self.layout.span[0]), work.taken)
        is_beyond = cp.new_bool_var("")
        cp.add(self.start > hours.known_until).only_enforce_if(is_beyond)
        cp.add(self.end == back).only_enforce_if([work.taken, ~is_beyond])

    def _last_as_long_as_the_work(self) -> None:
        work = sum(choice.mode.work * choice.taken for choice in self.choices)
        if all(
            self.layout.is_solid(c.work.shape) and not c.is_batched and not c.mode.days
            for c in self.choices
        ):
            self._cp.add(self.end == self.start + work)
        else:
            self._cp.add(self.end >= self.start + work)
        if self.first is not self.start:
            self._cp.add(self.first <= self.start)

    def _keep_to_dates(self) -> None:
        cp, facts, core = self._cp, self.facts, self._hours.core
        cp.add(self.first >= facts.release)
        if facts.latest < self._hours.end:
            cp.add(self.first <= facts.latest)
        if facts.earliest_end > self._shop.now:
            cp.add(self.end >= facts.earliest_end)
        if facts.deadline < self._hours.end:
            cp.add(self.end <= facts.deadline)
        if facts.pinned < NEVER:
            cp.add(self.start == facts.pinned)
        for choice in self.choices if facts.begun else ():
            if must_go_on(core.plan, core.keys[self.index], core.modes[choice.work.mode]):
                cp.add(self.start == self._shop.now).only_enforce_if(choice.taken)
