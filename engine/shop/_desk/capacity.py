"""Load against capacity as a heat map, and as a report."""

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from functools import cache, partial

from ..._listings import Value
from ..._pictures import Heat, HeatMap, Spot
from ...charts import Listing
from .._answers.capacity import BY_DAY, BY_WEEK, SKILL, Capacity, Load
from .._plan import Key, ShopPlan
from .._schedule import Schedule
from .cells import hours_cell, time_cell
from .orders import Orders, step_in_words

LOAD = "Load"
LOAD_REPORTS = {"Load by day": BY_DAY, "Load by week": BY_WEEK}
_Line = tuple[Hashable, Sequence[Value]]


class Loads:
    def __init__(self, plan: ShopPlan, schedule: Schedule) -> None:
        self._plan, self._orders = plan, Orders(plan, schedule)
        self.capacity = Capacity(plan, schedule)
        self.loads = cache(self.capacity.loads)
        self._hours = partial(hours_cell, plan.clock)
        self._unit = " h" * plan.clock.dated

    def heat_map(self) -> HeatMap:
        names = ("By day", "By week") if self._plan.clock.dated else ("Fine", "Coarse")
        return HeatMap(dict(zip(names, map(self._heat, (BY_DAY, BY_WEEK)), strict=True)))

    def report(self, by: str) -> Listing:
        unit = " (h)" * self._plan.clock.dated
        amounts = ("Available", "Scheduled", "Needed", "Needed by then", "Short by then")
        columns = ["Resource", "From", *(f"{name}{unit}" for name in amounts)]
        lines = list(self._lines(by))
        return Listing("", [f"Load by {by}"], columns, lambda _: lines)

    def _lines(self, by: str) -> Iterator[_Line]:
        clock, starts = self._plan.clock, self.capacity.bounds(by)[:-1]
        for load in self._shown(by):
            totals = ([each.total() for each in some] for some in (load.scheduled, load.needed))
            columns = (load.available, *totals, load.needed_by_then, load.short)
            for start, *amounts in zip(starts, *columns, strict=True):
                when = clock.moment(start).date() if clock.dated else time_cell(clock, start)
                if any(amounts[:3]):
                    yield None, (_name(load), when, *map(self._hours, amounts))

    def _shown(self, by: str) -> list[Load]:
        return [load for load in self.loads(by) if not load.is_part]

    def _heat(self, by: str) -> Heat:
        """A period in which nothing is there or asked for, such as a Sunday, has no column."""
        loads, bounds = self._shown(by), self.capacity.bounds(by)
        periods = [
            at
            for at in range(len(bounds) - 1)
            if any(load.scheduled[at] or load.needed[at] for load in loads)
            or sum(bool(load.available[at]) for load in loads) > len(loads) / 2
        ]
        headings = [self._heading(bounds[at], by) for at in periods]
        rows = [list(self._spots(load, periods, headings)) for load in loads]
        return Heat([_name(load) for load in loads], headings, rows)

    def _heading(self, start: int, by: str) -> str:
        clock = self._plan.clock
        if not clock.dated:
            return f"From {clock.show(start)}"
        day = clock.show(start).rpartition(" ")[0]
        return day if by == BY_DAY else f"From {day.partition(' ')[2]}"

    def _spots(self, load: Load, periods: list[int], headings: list[str]) -> Iterator[Spot]:
        hours, unit, shorts, sums = self._hours, self._unit, load.short, load.needed_by_then
        for at, heading in zip(periods, headings, strict=True):
            there, needed, given = load.available[at], load.needed[at], load.scheduled[at]
            facts = {
                "There": there,
                "Needed": needed.total(),
                "Scheduled": given.total(),
                "Needed by its end": sums[at],
                "Short by its end": shorts[at],
            }
            yield Spot(
                f"{_rounded(hours(needed.total()))} / {_rounded(hours(there))}{unit}",
                f"{hours(shorts[at]):,g}{unit} short" if hours(shorts[at]) else "",
                needed.total() / there if there else float(bool(needed)) * 2,
                given.total() / there if there else 0.0,
                [(name, f"{hours(amount):,g}{unit}") for name, amount in facts.items()],
                partial(self._behind, f"{_name(load)}, {heading}", needed, given),
            )

    def _behind(self, title: str, needed: Counter[Key], given: Counter[Key]) -> Listing:
        """The operations that need the period or are given it, the largest first."""
        unit, plan = " (h)" * self._plan.clock.dated, self._plan
        lines: list[_Line] = []
        for key in sorted({*needed, *given}, key=lambda key: (-needed[key], -given[key], key)):
            job = plan.jobs.get(key.job)
            facts = self._orders.facts(job._order)[1] if job else {}
            amounts = (self._hours(each[key]) or "" for each in (needed, given))
            more = (facts.get(name, "") for name in ("Status", "Due", "Ends", "Customer"))
            lines.append((key, (key.job, step_in_words(plan, key), *amounts, *more)))
        columns = ("Order", "Step", f"Needed{unit}", f"Scheduled{unit}", "Status", "Due", "Ends")
        return Listing("", [title], (*columns, "Customer"), lambda _: lines)


def _name(load: Load) -> str:
    return f"{load.resource} (skill)" if load.sort == SKILL else load.resource


def _rounded(amount: float) -> str:
    return f"{amount:.2g}" if amount < 10 else f"{amount:,.0f}"
