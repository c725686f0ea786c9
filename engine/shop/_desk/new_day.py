"""New day: from yesterday's plan, the fresh orders and the floor's reports, to today's plan."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

from ..._calendar_id import with_calendar_id
from ..._desk import Change
from ..._form import FilledForm
from ..._importing.reimport import Update
from ..._problems import InputError
from ..._progress import report_progress
from ..._scenarios import FIRST_NAME, free_name, renamed, scenarios_of, with_baseline_kept
from ..._study import Study, errors_in, with_scenarios_of
from ...tables import CellType, Column, Document
from ...tables._cells import tidy
from ...words import counted, listed
from .._answers.searching import stands
from .._calendar import DAY, WEEK
from .._check.measures import lateness, order_ends
from .._plan import Key, ShopPlan
from .._repair.changes import changes
from .._rules.materials import MATERIALS
from .._rules.orders import IN_PLAN_SINCE
from .._tables import JOBS
from .aftermath import clashes_in_words
from .filled_lists import read_filled_lists
from .freezing import end_of_shift, frozen_until, usual_price
from .progress import Report, advanced
from .replanning import replanned

YESTERDAY, TODAY = "Yesterday", "Today"
ON_PLAN, NOT_DONE = "went as planned", "has not happened"
NOW = Column("now", CellType.TIME, "The clock moves on to then.", required=True)
UNREPORTED = Column(
    "unreported work",
    CellType.CHOICE,
    "What was planned until now, and the floor says nothing of.",
    required=True,
    choices=(ON_PLAN, NOT_DONE),
)
FROZEN = Column("frozen until", CellType.TIME, "Blank is the end of the next shift.")
PRICE = Column(
    "price",
    CellType.NUMBER,
    "An operation moves only to gain this much: minutes of lateness, in most plans.",
    required=True,
)


@dataclass(frozen=True)
class NewDay:
    """`study` keeps the plan as it was, as the scenario that it is compared with."""

    study: Study
    summary: str
    sections: Mapping[str, Sequence[str]]
    """Lines under headings: what to check, and how orders have changed."""
    changes: Sequence[Change]
    """Of operations that have not begun."""
    moved: int


def fields(plan: ShopPlan) -> list[tuple[Column, str]]:
    """What is asked, with the usual answers."""
    now, price = plan.clock.cell(_next_morning(plan)), str(usual_price(plan))
    return [(NOW, now), (UNREPORTED, ON_PLAN), (FROZEN, ""), (PRICE, price)]


def new_day(
    study: Study,
    values: Mapping[str, str],
    update: Update | None = None,
    lists: Sequence[Path] = (),
    seconds: float = 10.0,
    source: Path | None = None,
) -> NewDay:
    """`values` answer the `fields`, and `lists` are filled-in dispatch lists. `source` is the
    plan's file. Raises InputError."""
    if study.schedule is None:
        raise InputError("A new day starts from yesterday's schedule. Solve the plan first.")
    form, today = FilledForm(study, values), update.study if update else study
    if errors := errors_in(today):
        raise InputError(*errors, "Nothing was changed.")
    now, unreported, until, price = map(form.value, (NOW, UNREPORTED, FROZEN, PRICE))
    until = end_of_shift(today.plan, now) if until is None else until
    if until < now:
        raise form.fault(FROZEN, "it is before now. To freeze nothing, give the same time")
    report_progress(0.05, "Taking the progress")
    filled, notes = read_filled_lists(today, lists)
    reports, notes = (
        _reported_by(study.plan, today.plan) | filled,
        [*(update.warnings if update else ()), *notes],
    )
    is_counted = MATERIALS.table(today.document) != MATERIALS.table(study.document)
    today, assumed, doubts = advanced(
        today, now, reports, assume=unreported == ON_PLAN, stock_of=None if is_counted else study
    )
    if words := clashes_in_words(today.plan):
        raise InputError(f"{words} Report one of them as done or as set aside.")
    notes += [*(update.dropped if update else ()), *doubts, *_resized(study.plan, today.plan)]
    document = frozen_until(_with_arrivals(study.plan, today), today.plan, until)
    has_calendars = today.plan.clock.dated and today.plan.workers
    today = today.edited(*(with_calendar_id(document, source) if has_calendars else document))
    today = replanned(today, study.schedule, price, seconds)
    document = with_baseline_kept(today.document, study.document, YESTERDAY)
    if scenarios_of(document).current == FIRST_NAME:
        document = renamed(document, free_name(document, TODAY))
    today = with_scenarios_of(today, document)
    moves = changes(today.plan.clock, study.schedule, today.schedule)
    moves = [c for c in moves if c.item not in today.plan.progress]
    sections = {"To check": notes + _thawed(study, today), **_orders(study, today, update)}
    taken = f"{counted(len(reports), 'operation')} reported, {assumed:,} taken to be on plan."
    moved = [c.item for c in moves if c.moved and c.item in study.schedule.work]
    return NewDay(today, _summary(study, today, taken, moved), sections, moves, len(moved))


def _next_morning(plan: ShopPlan) -> int:
    """When work first begins after today."""
    clock = plan.clock
    if not clock.dated:
        return plan.now
    day = datetime.combine(clock.moment(plan.now).date() + timedelta(1), datetime.min.time())
    midnight = clock.time(day)
    calendars = {machine.calendar for machine in plan.machines.values()}
    calendars |= {worker.calendar for worker in plan.workers.values()}
    windows = (span for each in calendars for span in each.windows(midnight - 1, midnight + WEEK))
    same_time = clock.time(clock.moment(plan.now).replace(tzinfo=None) + timedelta(1))
    return min((start for start, _ in windows if start >= midnight), default=same_time)


def _reported_by(before: ShopPlan, after: ShopPlan) -> dict[Key, Report]:
    """What the fresh export has booked."""
    return {
        key: Report(p.machine, p.started, p.finished, p.stopped, p.remaining or None)
        for key, p in after.progress.items()
        if before.progress.get(key) != p
    }


def _with_arrivals(before: ShopPlan, today: Study) -> Document:
    """So that no new order is said to have waited on the days before it was there. The export's
    own column of releases would not outlast the next export."""
    plan: ShopPlan = today.plan
    begun = {plan.jobs[key.job]._order for key in plan.progress if key.job in plan.jobs}
    new = {job._order for job in plan.jobs.values() if job.release < plan.now}
    new -= begun | {job._order for job in before.jobs.values()}
    rows = (at for at, row in enumerate(JOBS.records(today.document)) if tidy(row["job"]) in new)
    cells = {at: {IN_PLAN_SINCE.name: plan.clock.cell(plan.now)} for at in rows}
    document = today.document
    return document.with_tables(JOBS.edited(document, cells)) if cells else document


def _resized(before: ShopPlan, after: ShopPlan) -> Iterator[str]:
    for name in dict.fromkeys(key.job for key in after.progress):
        was, job = before.jobs.get(name), after.jobs.get(name)
        if was and job and was.quantity < job.quantity:
            more = f"{name} has grown from {was.quantity} to {job.quantity} since work on it began."
            yield f"{more} The steps that have begun are not made longer."


def _thawed(yesterday: Study, today: Study) -> list[str]:
    plan: ShopPlan = today.plan
    was, now = stands(plan, yesterday.schedule), stands(plan, today.schedule)
    due = (key for key, pin in was.items() if plan.now <= (pin.start or 0) < plan.frozen_until)
    moved = [key for key in due if now[key] != was[key]]
    most = max((abs((now[key].start or 0) - (was[key].start or 0)) for key in moved), default=0)
    by = f" by up to {plan.clock.show_duration(most, days=True)}" * bool(most)
    words = f"These were planned for the frozen period, and had to move{by}"
    return [f"{words}: {listed(map(str, moved))}."] * bool(moved)


def _orders(yesterday: Study, today: Study, update: Update | None) -> dict[str, list[str]]:
    plan: ShopPlan = today.plan
    was, ends = order_ends(yesterday.plan, yesterday.schedule), order_ends(plan, today.schedule)
    old, late = lateness(yesterday.plan, was), lateness(plan, ends)

    def line(name: str) -> str:
        by = f", {plan.clock.show_duration(late[name], days=True)} late" if name in late else ""
        before = f" (was {plan.clock.show(was[name])})" if name in was else ""
        return f"{name} ends {plan.clock.show(ends[name])}{before}{by}"

    return {
        "Newly late": [line(name) for name in late if name not in old and name in was],
        "Later still": [line(name) for name in late if name in old and late[name] > old[name]],
        "No longer late": [line(name) for name in old if name in ends and name not in late],
        "New orders": [line(name) for name in ends if name not in was],
        "Changed": update.changed if update else [],
        "Gone": update.gone if update else [],
    }


def _summary(yesterday: Study, today: Study, taken: str, moved: Sequence[Hashable]) -> str:
    plan: ShopPlan = today.plan
    words = [f"It is {plan.clock.show(plan.now)}.", taken]
    words += [f"Frozen until {plan.clock.show(plan.frozen_until)}."] * (
        plan.frozen_until > plan.now
    )
    count, soon = f"{len(moved):,} of {len(stands(plan, today.schedule)):,}", ""
    if moved and plan.clock.dated:
        firsts = (min(each.schedule.work[k][0].start for each in (yesterday, today)) for k in moved)
        soon = f", {sum(first < plan.now + 2 * DAY for first in firsts):,} of them in the next 48 h"
    words.append(f"{count} have moved since yesterday{soon}.")
    if yesterday.verdict and today.verdict and any(j.due is not None for j in plan.jobs.values()):
        was, now = yesterday.verdict.measures["late jobs"], today.verdict.measures["late jobs"]
        words.append(f"Late orders {was} → {now}." if was != now else f"Late orders still {now}.")
    return " ".join(words)
