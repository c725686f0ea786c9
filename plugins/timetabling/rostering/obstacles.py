"""Quick proofs that some worker's rules cannot all be kept. The solvers prove the subtler ones."""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby

from ganttry.engine import Place, Problem
from ganttry.engine.words import counted

from .check import weekends_in, work_in, work_in_week
from .plan import RosterPlan, Worker
from .tables import PINS, WORKERS


def obstacles(plan: RosterPlan) -> list[Problem]:
    return [
        Problem(f"{worker.name} {text}.", Place(table.name))
        for worker in plan.workers.values()
        for table, find in (
            (WORKERS, _in_contract),
            (WORKERS, _in_weeks),
            (PINS, _in_single_pins),
            (PINS, _in_all_pins),
        )
        for text in find(plan, worker)
    ]


def _in_contract(plan: RosterPlan, worker: Worker) -> Iterator[str]:
    length = plan.clock.show_duration
    must = f"must work {length(worker.min_work)}"
    days, weeks = _most_days(plan, worker), len(plan.period.weeks())
    if worker.max_work is not None and worker.min_work > worker.max_work:
        yield f"{must}, but max work is {length(worker.max_work)}"
    elif (
        worker.max_weekly is not None
        and worker.min_work > worker.credit + worker.max_weekly * weeks
    ):
        weekly = f"{length(worker.max_weekly)}, for {counted(weeks, 'week')}"
        yield f"{must}, but max weekly work is {weekly}"
    elif (most := _most_work(plan, worker, days)) < worker.min_work:
        yield (
            f"{must}, but the days off and the other rules leave at most {length(most)}, on "
            f"{counted(days, 'day')}. Lower min work, or say what the days off count as"
        )


def _in_weeks(plan: RosterPlan, worker: Worker) -> Iterator[str]:
    length, period = plan.clock.show_duration, plan.period
    taken = list(filter(worker.takes, plan.shifts))
    longest = max(taken, key=lambda shift: plan.shifts[shift].length, default=None)
    for week in period.weeks() if worker.min_weekly else ():
        free = (day for day in week if day >= 0 and day not in worker.days_off)
        most = work_in_week(plan, worker, dict.fromkeys(free, longest) if longest else {}, week)
        is_known = week.start >= -plan.days_before and week.stop <= period.days
        if is_known and most < worker.min_weekly:
            yield (
                f"must work {length(worker.min_weekly)} a week, but that from "
                f"{period.show(week.start)} leaves at most {length(most)}. Lower min weekly work, "
                "or say what the days off count as"
            )


def _most_days(plan: RosterPlan, worker: Worker) -> int:
    period = plan.period
    barred = worker.days_off | {day for day, shift in worker.pins.items() if shift is None}
    on = period.days if worker.max_days_on is None else worker.max_days_on
    by_runs = 0
    for is_barred, stretch in groupby(range(period.days), barred.__contains__):
        cycles, rest = divmod(len(list(stretch)), on + max(1, worker.min_days_off))
        by_runs += 0 if is_barred else cycles * on + min(on, rest)
    if worker.max_weekends is None:
        return by_runs
    weekdays = sum(period.weekend(day) is None for day in range(period.days) if day not in barred)
    return min(by_runs, weekdays + 2 * worker.max_weekends)


def _most_work(plan: RosterPlan, worker: Worker, days: int) -> int:
    work = worker.credit
    for shift in sorted(plan.shifts.values(), key=lambda shift: -shift.length):
        taken = min(days, worker.max_shifts.get(shift.name, days))
        work, days = work + taken * shift.length, days - taken
    return work


def _in_single_pins(plan: RosterPlan, worker: Worker) -> Iterator[str]:
    for day, shift in worker.pins.items():
        if shift is not None:
            pinned = f"is pinned to {shift} on {plan.period.show(day)}"
            before = worker.pins.get(day - 1) or worker.history.get(day - 1)
            if day in worker.days_off:
                yield f"{pinned}, which is a day off"
            if not worker.takes(shift):
                yield f"{pinned}, but does not take that shift"
            if before and shift in plan.shifts[before].not_followed_by:
                yield f"{pinned}, which may not follow {'the pinned ' * (day > 0)}{before}"


def _in_all_pins(plan: RosterPlan, worker: Worker) -> Iterator[str]:
    line = {day: shift for day, shift in worker.pins.items() if shift is not None}
    length = plan.clock.show_duration
    if worker.max_work is not None and (work := work_in(plan, worker, line)) > worker.max_work:
        yield f"has {length(work)} in pins and days off, but max work is {length(worker.max_work)}"
    if worker.max_weekends is not None and (count := weekends_in(plan, line)) > worker.max_weekends:
        yield f"is pinned on {counted(count, 'weekend')}, but max weekends is {worker.max_weekends}"
    for shift, count in Counter(line.values()).items():
        if 0 < (most := worker.max_shifts.get(shift, 0)) < count:
            yield f"is pinned to {shift} {count} times, but max shifts allows {most}"
