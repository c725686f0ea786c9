"""A roster as a grid of workers by days, with the cover under it."""

from collections.abc import Iterable

from ganttry.engine.charts import Cell, Cover, Grid, Row

from ..check import unmet_requests, weekends_in, work_in
from ..plan import Duty, Line, Request, Roster, RosterPlan, Worker


def grid(plan: RosterPlan, roster: Roster) -> Grid:
    days = range(plan.period.days)
    return Grid(
        rows=[_row(plan, worker, roster.line(name)) for name, worker in plan.workers.items()],
        columns=[plan.period.heading(day) for day in days],
        cells=cells(plan, roster, roster.duties),
        covers=[
            Cover(shift, [(roster.present[d, shift], plan.need(d, shift).people) for d in days])
            for shift in plan.shifts
        ],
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
    length, people = plan.clock.show_duration, plan.need(duty.day, duty.shift).people
    wishes = [
        f"{wish(request)} ({'met' if request.is_met_by(duty.shift) else 'not met'})"
        for request in worker.requests
        if request.day == duty.day
    ]
    limits = [f"at least {length(worker.min_work)}"] if worker.min_work else []
    limits += [] if worker.max_work is None else [f"at most {length(worker.max_work)}"]
    weekends = "" if worker.max_weekends is None else f" of at most {worker.max_weekends}"
    facts = [
        ("Day", plan.period.show(duty.day)),
        ("Length", length(plan.shifts[duty.shift].length)),
        ("Cover", f"{roster.present[duty.day, duty.shift]} of {people}"),
        ("Asked for", "; ".join(wishes)),
        ("Pinned", "yes" if duty.day in worker.pins else ""),
        ("Work in all", ", ".join([length(work_in(plan, worker, line)), *limits])),
        ("Weekends", f"{weekends_in(plan, line)}{weekends}"),
    ]
    return [(label, text) for label, text in facts if text]


def wish(request: Request) -> str:
    """What was asked for."""
    if request.to_work:
        return request.shift or "a shift"
    return f"no {request.shift}" if request.shift else "a day off"


def _row(plan: RosterPlan, worker: Worker, line: Line) -> Row:
    closed = worker.days_off | {day for day, shift in worker.pins.items() if shift is None}
    firsts = sorted(day for day in closed if day - 1 not in closed)
    stops = sorted(day + 1 for day in closed if day + 1 not in closed)
    work = plan.clock.show_duration(work_in(plan, worker, line))
    return Row(worker.name, list(zip(firsts, stops, strict=True)), work)
