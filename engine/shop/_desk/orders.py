"""The list of orders, with where each stands and the time that it has to spare."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from typing import NamedTuple

from ..._listings import Value
from ..._objective import Number, plain
from ...charts import Listing
from .._plan import Job, Key, ShopPlan
from .._schedule import Schedule
from .cells import due_cell, hours_cell, time_cell

ORDERS = "Orders"
_TIGHT_SECONDS = 24 * 3600


class Standing(NamedTuple):
    order: str
    status: str
    due: int | None
    end: int | None
    """None unless all of it is scheduled."""
    slack: int | None


class Orders:
    def __init__(self, plan: ShopPlan, schedule: Schedule) -> None:
        self._plan, self._work = plan, schedule.work
        self._slack = "Slack (days)" if plan.clock.dated else "Slack"
        self._lots: dict[str, list[Job]] = defaultdict(list)
        for job in plan.jobs.values():
            self._lots[job._order].append(job)

    def standings(self) -> list[Standing]:
        """The least slack first."""
        found = map(self._standing, self._lots)
        return sorted(found, key=lambda each: (each.slack is None, each.slack or 0))

    def listing(self) -> Listing:
        """A column that no order has a use for is left out."""
        facts = [self.facts(each.order) for each in self.standings()]
        columns = list(dict.fromkeys(c for _, f in facts[:1] for c in f)) or ["Order"]
        columns = [c for c in columns if not facts or any(each[c] != "" for _, each in facts)]
        lines: list[tuple[Hashable, Sequence[Value]]] = [
            (key, [each[column] for column in columns]) for key, each in facts
        ]
        return Listing("", [ORDERS], columns, lambda _: lines)

    def facts(self, order: str) -> tuple[Key, dict[str, Value]]:
        """With the operation that it ends with."""
        plan, lots, work = self._plan, self._lots[order], self._work
        job, keys = lots[0], [each.key for lot in lots for each in lot.operations]
        placed = [key for key in keys if key in work]
        last = max(placed, key=lambda key: work[key][-1].end, default=keys[-1])
        _, status, _, end, slack = self._standing(order)
        product, quantity = made(job, sum(lot.quantity for lot in lots))
        return last, {
            "Order": order,
            "Status": status,
            self._slack: "" if slack is None else self._in_days(slack),
            "Due": due_cell(plan.clock, job.due),
            "Ends": "" if end is None else time_cell(plan.clock, end),
            "Customer": job.customer,
            "Product": product,
            "Quantity": quantity,
            "Short": plain(sum(lot.short for lot in lots)) or "",
            "Stands at": self._where(placed),
        }

    def _standing(self, order: str) -> Standing:
        lots, work = self._lots[order], self._work
        due, keys = lots[0].due, [each.key for lot in lots for each in lot.operations]
        end = max(work[key][-1].end for key in keys) if all(key in work for key in keys) else None
        slack = None if end is None or due is None else due - end
        return Standing(order, self._status(keys, end, slack), due, end, slack)

    def _status(self, keys: list[Key], end: int | None, slack: int | None) -> str:
        clock = self._plan.clock
        if all(map(self._is_finished, keys)):
            return "Done late" if slack is not None and slack < 0 else "Done"
        if end is None or slack is None:
            return "Not scheduled" if end is None else "No due date"
        if slack < 0:
            return "Late"
        return "Tight" if clock.dated and slack * clock.tick < _TIGHT_SECONDS else "On time"

    def _in_days(self, slack: int) -> float:
        """A late order never rounds to zero."""
        clock = self._plan.clock
        if not clock.dated:
            return hours_cell(clock, slack)
        days = round(slack * clock.tick / 86400, 1)
        return min(days, -0.1) if slack < 0 else days

    def _where(self, keys: list[Key]) -> str:
        left = [key for key in keys if not self._is_finished(key)]
        if not left:
            return ""
        key = min(left, key=lambda key: self._work[key][0].start)
        progress, machine = self._plan.progress.get(key), self._work[key][-1].machine
        state = "Next" if not progress else "In" if progress.stopped is None else "Set aside"
        return f"{state}: {step_in_words(self._plan, key)}{f', {machine}' * bool(machine)}"

    def _is_finished(self, key: Key) -> bool:
        return key in self._plan.progress and self._plan.progress[key].finished is not None


def step_in_words(plan: ShopPlan, key: Key) -> str:
    """`30 Mill`."""
    return f"{key.step} {plan.operations[key].name}".strip() if key in plan.operations else key.step


def made(job: Job, quantity: Number = 0) -> tuple[Value, Value]:
    """Its product and quantity, unless it is a job with a route of its own."""
    is_plain = job.route in ("", job._order) and job.quantity == 1
    part = job.part or ("" if is_plain else job.route)
    return " ".join(filter(None, (part, job.description))), "" if is_plain else plain(
        quantity or job.quantity
    )
