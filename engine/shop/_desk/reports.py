"""What is handed out: the lists, and each worker's calendar."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import cached_property

from ..._desk import Appointment
from ..._listings import Value
from ..._objective import plain
from ..._problems import InputError
from ...charts import Listing
from .._answers.causes import Cause
from .._plan import Key, ShopPlan
from .._schedule import Piece, Schedule
from .capacity import LOAD_REPORTS, Loads
from .cells import due_cell, hours_cell, time_cell
from .dispatch import BY_MACHINE, BY_WORKER, Dispatch
from .orders import ORDERS, Orders, made
from .reasons import Reasons

LATE, BOTTLENECKS = "Late orders", "Bottlenecks"
_Line = tuple[Hashable, Sequence[Value]]


def report_names(plan: ShopPlan) -> list[str]:
    offered = {BY_MACHINE: plan.machines, BY_WORKER: plan.workers, LATE: True, ORDERS: True}
    offered |= dict.fromkeys(LOAD_REPORTS, plan.machines or plan.workers)
    return [*(name for name, is_offered in offered.items() if is_offered), BOTTLENECKS]


class Reports:
    def __init__(self, plan: ShopPlan, schedule: Schedule, reasons: Callable[[], Reasons]) -> None:
        self._plan, self._schedule, self._reasons = plan, schedule, reasons

    def report(self, name: str) -> Listing:
        plan, schedule = self._plan, self._schedule
        if name in (BY_MACHINE, BY_WORKER):
            dispatch = Dispatch(plan, schedule)
            return dispatch.by_machine() if name == BY_MACHINE else dispatch.by_worker()
        if name in LOAD_REPORTS:
            return Loads(plan, schedule).report(LOAD_REPORTS[name])
        if name == ORDERS:
            return Orders(plan, schedule).listing()
        if name == BOTTLENECKS:
            unit = " (h)" * plan.clock.dated
            columns = ["Resource", f"Costs in lateness{unit}", f"Waited for{unit}", "By orders"]
            return Listing("", [name], columns, lambda _: list(self._bottleneck_lines()))
        return self.accounts(LATE)

    def accounts(self, title: str, orders: Sequence[str] | None = None) -> Listing:
        """Of these orders, or else of the late ones."""
        columns = ("Order", "Product", "Quantity", "Due", "Ends", "Late by", "Why")
        return Listing("", [title], columns, lambda _: list(self._account_lines(orders)))

    def calendars(self) -> dict[str, list[Appointment]]:
        if not self._plan.clock.dated:
            raise InputError('Calendars need dates. Give the plan a "start" in Settings.')
        if not self._plan.workers:
            raise InputError("Calendars are for workers, and this plan has no Workers table.")
        return {name: list(self._appointments(work)) for name, work in self._by_worker.items()}

    @cached_property
    def _by_worker(self) -> dict[str, list[Piece]]:
        found: dict[str, list[Piece]] = {name: [] for name in self._plan.workers}
        for piece in sorted(self._schedule.pieces, key=lambda piece: (piece.start, piece.end)):
            for worker, skill in piece.crew:
                if worker in found:
                    _extend(found[worker], piece._replace(crew=((worker, skill),)))
        return found

    def _account_lines(self, orders: Sequence[str] | None) -> Iterator[_Line]:
        reasons, clock, facts = (
            self._reasons(),
            self._plan.clock,
            Orders(self._plan, self._schedule),
        )
        for order in reasons.accounts.late_orders if orders is None else orders:
            account = reasons.accounts.of(order)
            job, quantity = self._plan.jobs[account.job], facts.facts(order)[1]["Quantity"] or 1
            times = due_cell(clock, job.due), time_cell(clock, account.end)
            late = clock.show_duration(account.late, days=True)
            by = (
                "" if not account.late else late if clock.dated else hours_cell(clock, account.late)
            )
            why = "\n".join(reason.text for reason in reasons.of_order(order).reasons)
            yield order, (order, job.route, quantity, *times, by, why)

    def _bottleneck_lines(self) -> Iterator[_Line]:
        clock = self._plan.clock
        for each in self._reasons().bottlenecks:
            name = f"{each.name} (skill)" if each.cause is Cause.SKILL else each.name
            cost = "" if each.cost is None else hours_cell(clock, round(each.cost))
            orders = ", ".join(dict.fromkeys(key.job for key in each.waiting))
            yield None, (name, cost, hours_cell(clock, each.waited), orders)

    def _appointments(self, pieces: list[Piece]) -> Iterator[Appointment]:
        """Each is known by its operation, and by which of the worker's turns at it this is."""
        turns: Counter[Key] = Counter()
        clock = self._plan.clock
        for piece in (piece for piece in pieces if piece.end > piece.start):
            turns[piece.key] += 1
            job = self._plan.jobs.get(piece.key.job)
            notes = [f"Skill: {piece.crew[0][1]}"]
            if job and made(job)[1]:
                notes.append(f"Order: {plain(job.quantity)} × {job.route}")
            if job and job.due is not None:
                notes.append(f"Due: {clock.show(job.due)}")
            yield Appointment(
                repr((*piece.key, turns[piece.key])),
                str(piece.key),
                clock.moment(piece.start),
                clock.moment(piece.end),
                place=piece.machine or "",
                notes="\n".join(notes),
            )


def _extend(pieces: list[Piece], piece: Piece) -> None:
    """A piece that goes on from the last without a break joins it."""
    last = pieces[-1] if pieces else None
    if last and (last.key, last.activity, last.end) == (piece.key, piece.activity, piece.start):
        pieces[-1] = last._replace(end=piece.end, crew=last.crew + piece.crew)
    else:
        pieces.append(piece)
