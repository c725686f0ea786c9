"""Refusing plans in which a few rows multiply out past the limits, before they do."""

from collections.abc import Collection, Iterable, Mapping

from ..._limits import Limits
from ..._problems import InputError, Place, Problem
from ...tables import TableSpec
from .. import _tables
from .._calendar import DAY, WEEK, Calendar
from .._plan import ShopPlan
from .._rules.materials import RECEIPTS


def stop_over(limit: int, count: int, table: TableSpec, things: str) -> None:
    if count > limit:
        _stop(table, f"there are {count:,} {things}, and the limit is {limit:,}.")


def check_families(families: Mapping[str, Collection[str]]) -> None:
    pairs = sum(len(of_machine) ** 2 for of_machine in families.values())
    stop_over(Limits.combinations, pairs, _tables.CHANGEOVERS, "pairs of families on the machines")


def check_dates(plan: ShopPlan) -> None:
    """Due dates may lie anywhere, since nothing is placed by them."""
    calendars, jobs = _calendars(plan), plan.jobs.values()
    dates = [
        (_tables.SETTINGS, [plan.now, plan.frozen_until]),
        (_tables.ABSENCES, [end for c in calendars for _, end in c.absences if end > 0]),
        (_tables.SHIFTS, [end for c in calendars for _, end in c.stretches if end > 0]),
        (_tables.JOBS, [max(0, job.release, job.deadline or 0) for job in jobs]),
        (
            _tables.MAINTENANCE,
            [max(0, t.earliest, t.latest or 0) for t in plan.maintenance.values()],
        ),
        (RECEIPTS, [at for m in plan.materials.values() for at, _ in m.receipts]),
        (_tables.PINS, [pin.start or 0 for pin in plan.pins.values()]),
        (_tables.PROGRESS, [progress.started for progress in plan.progress.values()]),
    ]
    for spec, times in dates if any(calendar.weekly for calendar in calendars) else ():
        farthest = max(times, key=abs, default=0)
        if abs(farthest) > Limits.duration_days * DAY:
            cause = f"{plan.clock.cell(farthest)} is too far from the start"
            _stop(spec, f"{cause}: with weekly shifts, the limit is {Limits.duration_days:,} days.")
        _check_reach(plan, calendars, spec, farthest)


def check_schedule_dates(plan: ShopPlan, times: Iterable[int]) -> None:
    _check_reach(plan, _calendars(plan), _tables.SCHEDULE, max(times, key=abs, default=0))


def _stop(table: TableSpec, cause: str) -> None:
    """Reading ends here, with this as the last of the faults."""
    raise InputError(Problem(f"{table.name}: {cause}", Place(table.name)))


def _calendars(plan: ShopPlan) -> set[Calendar]:
    return {
        *(machine.calendar for machine in plan.machines.values()),
        *(worker.calendar for worker in plan.workers.values()),
        *(option.hours for worker in plan.workers.values() for option in worker.options),
        *(tariff.hours for tariffs in plan.tariffs.values() for tariff in tariffs),
    }


def _check_reach(plan: ShopPlan, calendars: set[Calendar], table: TableSpec, farthest: int) -> None:
    """Weekly hours are written out for each calendar, from the start to the farthest date."""
    count = abs(farthest) // WEEK * sum(len(calendar.weekly) for calendar in calendars)
    things = f"working periods between the start and {plan.clock.cell(farthest)}"
    stop_over(Limits.combinations, count, table, things)
