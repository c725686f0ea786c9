"""A roster as a grid of workers by days, with the cover under it."""

from collections.abc import Iterable, Iterator
from datetime import datetime

from ganttry.engine.charts import Cell, Cover, Grid, Row
from ganttry.engine.words import counted

from ..check import count_in, unmet_requests, weekends_in, work_in, work_in_week
from ..plan import Duty, Line, Post, Request, Roster, RosterPlan, Shift, Worker


def grid(plan: RosterPlan, roster: Roster) -> Grid:
    days = range(plan.period.days)
    return Grid(
        rows=[_row(plan, worker, roster.line(name)) for name, worker in plan.workers.items()],
        columns=[plan.period.heading(day) for day in days],
        cells=cells(plan, roster, roster.duties),
        covers=[_cover(plan, roster, shift, skill) for shift, skill in _covered(plan)],
        tinted=frozenset(day for day in days if plan.period.weekend(day) is not None),
    )


def cells(plan: RosterPlan, roster: Roster, duties: Iterable[Duty]) -> list[Cell]:
    against = {
        (name, request.day)
        for name, worker in plan.workers.items()
        for request in unmet_requests(worker, roster.line(name))
    }
    return [
        Cell(
            duty,
            duty.worker,
            duty.day,
            label=duty.shift,
            group=duty.shift,
            pinned=duty.day in plan.workers[duty.worker].pins,
            alert=(duty.worker, duty.day) in against,
        )
        for duty in duties
    ]


def describe(plan: RosterPlan, roster: Roster, duty: Duty) -> list[tuple[str, str]]:
    worker, line = plan.workers[duty.worker], roster.line(duty.worker)
    shift, week = plan.shifts[duty.shift], next(w for w in plan.period.weeks() if duty.day in w)
    wishes = [
        f"{wish(request)} ({'met' if request.is_met_by(duty.shift) else 'not met'})"
        for request in worker.requests
        if request.day == duty.day
    ]
    cover = (
        f"{roster.present(plan, post)} of {plan.need(*post).people}"
        + (f" with {post.skill}" if post.skill else "")
        for post in plan.posts(duty)
    )
    shares = (
        f"{shared_name(shared, count_in(plan, line, shared))}, of {share}"
        for shared, share in worker.shares.items()
    )
    weekly = work_in_week(plan, worker, line, week)
    weekends = "" if worker.max_weekends is None else f" of at most {worker.max_weekends}"
    facts = [
        ("Day", plan.period.show(duty.day)),
        ("Hours", hours(shift)),
        ("Length", plan.clock.show_duration(shift.length)),
        ("Cover", "; ".join(cover)),
        ("Skills", ", ".join(sorted(worker.skills))),
        ("Asked for", "; ".join(wishes)),
        ("Pinned", "yes" if duty.day in worker.pins else ""),
        ("Work this week", _range(plan, weekly, worker.min_weekly, worker.max_weekly)),
        (
            "Work in all",
            _range(plan, work_in(plan, worker, line), worker.min_work, worker.max_work),
        ),
        ("Weekends", f"{weekends_in(plan, line)}{weekends}"),
        ("Fair share", "; ".join(shares)),
    ]
    return [(label, text) for label, text in facts if text]


def wish(request: Request) -> str:
    """What was asked for."""
    if request.to_work:
        return request.shift or "a shift"
    return f"no {request.shift}" if request.shift else "a day off"


def shared_name(shared: str | None, count: int) -> str:
    """So many of a shift or, for None, of weekends."""
    return counted(count, "weekend" if shared is None else f"{shared} shift")


def hours(shift: Shift) -> str:
    """Its start and end on the clock, if it has them."""
    return "–".join(f"{datetime.min + since:%H:%M}" for since in shift.hours or ())


def _covered(plan: RosterPlan) -> Iterator[tuple[str, str | None]]:
    for shift in plan.shifts:
        yield shift, None
        for skill, needs in plan.skilled.items():
            if any(name == shift for _, name in needs):
                yield shift, skill


def _cover(plan: RosterPlan, roster: Roster, shift: str, skill: str | None) -> Cover:
    """More people with a skill than are wanted are not too many, unless they have a penalty."""
    counts = []
    for day in range(plan.period.days):
        need, present = plan.need(day, shift, skill), roster.present(plan, Post(day, shift, skill))
        counts.append(
            (min(present, need.people) if skill and not need.over else present, need.people)
        )
    return Cover(Post(0, shift, skill).title, counts)


def _range(plan: RosterPlan, work: int, least: int, most: int | None) -> str:
    length = plan.clock.show_duration
    limits = [f"at least {length(least)}"] if least else []
    limits += [] if most is None else [f"at most {length(most)}"]
    return ", ".join([length(work), *limits])


def _row(plan: RosterPlan, worker: Worker, line: Line) -> Row:
    closed = worker.days_off | {day for day, shift in worker.pins.items() if shift is None}
    firsts = sorted(day for day in closed if day - 1 not in closed)
    stops = sorted(day + 1 for day in closed if day + 1 not in closed)
    work = plan.clock.show_duration(work_in(plan, worker, line))
    return Row(worker.name, list(zip(firsts, stops, strict=True)), work)
