"""New day: from yesterday's plan, the fresh orders and the floor's reports, to today's plan."""

import time
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from pathlib import Path

from ..._desk import Change
from ..._form import FilledForm
from ..._importing.reimport import Update
from ..._objective import Number, Objective
from ..._problems import InputError
from ..._progress import Cancelled, report_progress
from ..._scenarios import FIRST_NAME, free_name, renamed, scenarios_of, with_baseline_kept
from ..._solving.result import Result
from ..._solving.solving import Solving
from ..._study import Study, errors_in, with_scenarios_of
from ...tables import CellType, Column
from ...words import counted, listed
from .._answers.searching import best_of, stands, with_old_crews
from .._calendar import WEEK
from .._check.measures import lateness, order_ends
from .._plan import Key, ShopPlan
from .._repair.changes import changes
from .._rules.materials import MATERIALS
from .aftermath import clashes_in_words
from .filled_lists import read_filled_lists
from .freezing import end_of_shift, frozen_until, released
from .progress import Report, advanced
from .proposals import Proposals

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
_SHARE_WITHOUT_A_PRICE, _LEAST_SECONDS_FOR_TWO = 0.5, 20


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
    now, price = plan.clock.cell(_next_morning(plan)), "60" if plan.clock.dated else "1"
    return [(NOW, now), (UNREPORTED, ON_PLAN), (FROZEN, ""), (PRICE, price)]


def new_day(
    study: Study,
    values: Mapping[str, str],
    update: Update | None = None,
    lists: Sequence[Path] = (),
    seconds: float = 10.0,
) -> NewDay:
    """`values` answer the `fields`, and `lists` are filled-in dispatch lists. Raises InputError."""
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
    report_progress(0.1, "Fitting the changes in")
    today = _repaired(today.edited(*frozen_until(today.document, today.plan, until)))
    today = _replanned(today, study, price, seconds)
    document = with_baseline_kept(today.document, study.document, YESTERDAY)
    if scenarios_of(document).current == FIRST_NAME:
        document = renamed(document, free_name(document, TODAY))
    today = with_scenarios_of(today, document)
    moves = changes(today.plan.clock, study.schedule, today.schedule)
    moves = [c for c in moves if c.item not in today.plan.progress]
    sections = {"To check": notes + _thawed(study, today), **_orders(study, today, update)}
    taken = f"{counted(len(reports), 'operation')} reported, {assumed:,} taken to be on plan."
    moved = sum(change.moved and change.item in study.schedule.work for change in moves)
    return NewDay(today, _summary(study, today, taken, moved), sections, moves, moved)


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


def _resized(before: ShopPlan, after: ShopPlan) -> Iterator[str]:
    for name in dict.fromkeys(key.job for key in after.progress):
        was, job = before.jobs.get(name), after.jobs.get(name)
        if was and job and was.quantity < job.quantity:
            more = f"{name} has grown from {was.quantity} to {job.quantity} since work on it began."
            yield f"{more} The steps that have begun are not made longer."


def _repaired(study: Study) -> Study:
    """It may still have conflicts, for the solver to settle."""
    if study.valid:
        return study
    plan: ShopPlan = study.plan
    proposal = released(study) if plan.frozen_until > plan.now else Proposals(study).repair()
    return study if proposal.refusal else study.accept(proposal)


def _replanned(today: Study, yesterday: Study, price: Number, seconds: float) -> Study:
    """A search that pays for each move seldom finds what takes many, so a free one goes first.
    What that finds is the start only if it is worth its moves."""
    plan: ShopPlan = today.plan
    first, *later = plan.objective.terms
    objective = Objective(({**first, "changes": price}, *later))
    variant = replace(plan, objective=objective, baseline=stands(plan, yesterday.schedule))
    share = _SHARE_WITHOUT_A_PRICE * (seconds >= _LEAST_SECONDS_FOR_TWO)
    start = today.schedule
    if share and (free := _solved(today, share * seconds, (0.1, share))).solved:
        start = best_of(variant, [start, free.study.schedule])
    priced = replace(today.with_schedule(start), plan=variant)
    result = _solved(priced, (1 - share) * seconds, (max(0.1, share), 1))
    if found := result.study.schedule if result.solved else best_of(plan, [start]):
        return today.with_schedule(with_old_crews(plan, yesterday.schedule, found))
    why = result.problems or today.problems
    raise InputError("No valid schedule was found for today, so nothing was changed.", *why[:5])


def _solved(study: Study, seconds: float, shares: tuple[float, float]) -> Result:
    solving, (low, high) = Solving(study, time_limit=seconds), shares
    try:
        while not solving.finished:
            done = min(1.0, solving.result.seconds / seconds)
            report_progress(low + (high - low) * done, "Replanning")
            time.sleep(0.05)
    except Cancelled:
        solving.stop()
        raise
    return solving.result


def _thawed(yesterday: Study, today: Study) -> list[str]:
    plan: ShopPlan = today.plan
    was, now = stands(plan, yesterday.schedule), stands(plan, today.schedule)
    due = (key for key, pin in was.items() if plan.now <= (pin.start or 0) < plan.frozen_until)
    moved = listed(str(key) for key in due if now[key] != was[key])
    return [f"These were planned for the frozen period, and had to move: {moved}."] * bool(moved)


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


def _summary(yesterday: Study, today: Study, taken: str, moved: int) -> str:
    plan: ShopPlan = today.plan
    words = [f"It is {plan.clock.show(plan.now)}.", taken]
    words += [f"Frozen until {plan.clock.show(plan.frozen_until)}."] * (
        plan.frozen_until > plan.now
    )
    words.append(f"{moved:,} of {len(stands(plan, today.schedule)):,} have moved since yesterday.")
    if yesterday.verdict and today.verdict and any(j.due is not None for j in plan.jobs.values()):
        was, now = yesterday.verdict.measures["late jobs"], today.verdict.measures["late jobs"]
        words.append(f"Late orders {was} → {now}." if was != now else f"Late orders still {now}.")
    return " ".join(words)
