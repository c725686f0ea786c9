"""A roster to hand out: each person's own, who is on each day, and calendars."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from datetime import date, timedelta

from ganttry.engine import Appointment, InputError
from ganttry.engine.charts import Listing

from ..check import unmet_requests
from ..plan import Roster, RosterPlan
from .grid import hours, wish

_Line = tuple[Hashable, Sequence[str | float | date]]


def calendars(plan: RosterPlan, roster: Roster) -> dict[str, list[Appointment]]:
    """A shift without hours is an event for its whole day."""
    if (first := plan.period.first) is None:
        raise InputError('Calendars need dates. Give the plan a "start" in Settings.')

    def appointment(day: int, shift: str) -> Appointment:
        when, length = first + timedelta(day), plan.clock.show_duration(plan.shifts[shift].length)
        span = [plan.clock.moment(time) for time in plan.times.get((day, shift), ())]
        start, end = span or (when, when + timedelta(1))
        return Appointment(when.isoformat(), shift, start, end, notes=length)

    return {
        name: [appointment(*duty) for duty in sorted(roster.line(name).items())]
        for name in plan.workers
    }


def _by_worker(plan: RosterPlan, roster: Roster) -> Listing:
    def lines(name: str) -> list[_Line]:
        worker, line, remarks = plan.workers[name], roster.line(name), defaultdict(list)
        for request in unmet_requests(worker, line):
            remarks[request.day].append(f"Asked for {wish(request)}")
        found: list[_Line] = []
        for day in range(plan.period.days):
            shift = line.get(day)
            length = plan.clock.show_duration(plan.shifts[shift].length) if shift else ""
            what = shift or ("Away" if day in worker.days_off else "–")
            what = f"{what} {hours(plan.shifts[shift])}".strip() if shift else what
            found.append((day, (_day(plan, day), what, length, "; ".join(remarks[day]))))
        return found

    return Listing("Worker", list(plan.workers), ("Day", "Shift", "Length", "Remarks"), lines)


def _by_day(plan: RosterPlan, roster: Roster) -> Listing:
    crews, lines = defaultdict(list), list[_Line]()
    for worker, day, shift in sorted(roster.duties):
        crews[day, shift].append(worker)
    for day in range(plan.period.days):
        for shift in plan.shifts:
            crew, wanted = crews[day, shift], plan.need(day, shift).people
            if crew or wanted:
                lines.append((day, (_day(plan, day), shift, len(crew), wanted, ", ".join(crew))))
    columns = ("Day", "Shift", "Present", "Wanted", "Who")
    return Listing("", ["Who is on"], columns, lambda _: lines, grouped=True)


def _day(plan: RosterPlan, day: int) -> str | date:
    first = plan.period.first
    return first + timedelta(day) if first else plan.period.heading(day).replace("\n", " ")


REPORTS: dict[str, Callable[[RosterPlan, Roster], Listing]] = {
    "Roster by worker": _by_worker,
    "Roster by day": _by_day,
}
