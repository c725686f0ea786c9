"""The checker: every broken rule of a roster, and its penalty. It shares nothing with a solver."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import groupby

from ganttry.engine import Problem, Verdict
from ganttry.engine.words import counted, listed

from .plan import Duty, Line, Request, Roster, RosterPlan, Worker, duties_of


def check(plan: RosterPlan, roster: Roster) -> Verdict:
    problems = list(_stray_duties(plan, roster))
    if problems:
        roster = Roster(tuple(filter(plan.knows, roster.duties)))
    for worker in plan.workers.values():
        problems += broken_rules(plan, worker, roster.line(worker.name))
    return Verdict((*problems, *_shortages(plan, roster)), {"penalty": penalty(plan, roster)})


def penalty(plan: RosterPlan, roster: Roster) -> int:
    cells = plan.cover.keys() | roster.present.keys()
    cover = sum(plan.need(*cell).penalty(roster.present[cell]) for cell in cells)
    unmet = (r for w in plan.workers.values() for r in unmet_requests(w, roster.line(w.name)))
    return cover + sum(request.weight for request in unmet)


def unmet_requests(worker: Worker, line: Line) -> list[Request]:
    return [request for request in worker.requests if not request.is_met_by(line.get(request.day))]


def work_in(plan: RosterPlan, worker: Worker, line: Line) -> int:
    return worker.credit + sum(plan.shifts[shift].length for shift in line.values())


def weekends_in(plan: RosterPlan, line: Line) -> int:
    return len({plan.period.weekend(day) for day in line} - {None})


def broken_rules(plan: RosterPlan, worker: Worker, line: Line) -> list[Problem]:
    problems = []
    for rule in (_availability, _pins, _successions, _runs, _totals):
        for text, days in rule(plan, worker, line):
            items = duties_of(worker.name, {day: line[day] for day in days if day in line})
            problems.append(Problem(f"{worker.name} {text}.", items=tuple(items)))
    return problems


_Findings = Iterator[tuple[str, Iterable[int]]]


def _availability(plan: RosterPlan, worker: Worker, line: Line) -> _Findings:
    for day, shift in line.items():
        if day in worker.days_off:
            yield f"works {shift} on {plan.period.show(day)}, which is a day off", [day]
        if not worker.takes(shift):
            yield f"works {shift} on {plan.period.show(day)}, but does not take that shift", [day]


def _pins(plan: RosterPlan, worker: Worker, line: Line) -> _Findings:
    for day, pinned in worker.pins.items():
        if line.get(day) != pinned:
            does = f"works {line[day]}" if day in line else "is off"
            yield f"{does} on {plan.period.show(day)}, but is pinned to {pinned or 'be off'}", [day]


def _successions(plan: RosterPlan, worker: Worker, line: Line) -> _Findings:
    for day, shift in line.items():
        if (following := line.get(day + 1)) in plan.shifts[shift].not_followed_by:
            when = plan.period.show(day + 1)
            yield f"works {following} on {when}, which may not follow {shift}", [day, day + 1]


def _runs(plan: RosterPlan, worker: Worker, line: Line) -> _Findings:
    """A run at either end of the roster may go on outside it, and so is never too short."""
    for is_on, group in groupby(range(plan.period.days), line.__contains__):
        run = list(group)
        least = worker.min_days_on if is_on else worker.min_days_off
        if is_on and worker.max_days_on is not None and len(run) > worker.max_days_on:
            rule = f"max days on is {worker.max_days_on}"
        elif len(run) < least and run[0] > 0 and run[-1] < plan.period.days - 1:
            rule = f"min days {'on' if is_on else 'off'} is {least}"
        else:
            continue
        does = f"{'works' if is_on else 'is off'} for {counted(len(run), 'day')}"
        around = range(run[0] - 1, run[-1] + 2)
        yield f"{does} from {plan.period.show(run[0])}, but {rule}", around


def _totals(plan: RosterPlan, worker: Worker, line: Line) -> _Findings:
    work, length = work_in(plan, worker, line), plan.clock.show_duration
    if work < worker.min_work:
        yield f"works {length(work)} in all, but min work is {length(worker.min_work)}", line
    if worker.max_work is not None and work > worker.max_work:
        yield f"works {length(work)} in all, but max work is {length(worker.max_work)}", line
    for shift, count in Counter(line.values()).items():
        if 0 < (most := worker.max_shifts.get(shift, 0)) < count:
            days = [day for day in line if line[day] == shift]
            yield f"works {shift} {count} times, but max shifts allows {most}", days
    if worker.max_weekends is not None and (count := weekends_in(plan, line)) > worker.max_weekends:
        days = [day for day in line if plan.period.weekend(day) is not None]
        yield f"works {counted(count, 'weekend')}, but max weekends is {worker.max_weekends}", days


def _stray_duties(plan: RosterPlan, roster: Roster) -> Iterator[Problem]:
    for duty in roster.duties:
        if cause := _why_stray(plan, roster, duty):
            when = plan.period.show(duty.day)
            yield Problem(f"{duty.worker} works {duty.shift} on {when}, {cause}.", items=(duty,))
    for duty, count in Counter(roster.duties).items():
        if count > 1:
            when = plan.period.show(duty.day)
            yield Problem(f"{duty.worker} has {duty.shift} on {when} {count} times.", items=(duty,))


def _why_stray(plan: RosterPlan, roster: Roster, duty: Duty) -> str | None:
    if duty.worker not in plan.workers:
        return "but is not in Workers"
    if duty.shift not in plan.shifts:
        return "but that shift is not in Shifts"
    if not 0 <= duty.day < plan.period.days:
        return "which is outside the roster's days"
    other = roster.line(duty.worker)[duty.day]
    return None if other == duty.shift else f"and {other} too, but a day has one shift at most"


def _shortages(plan: RosterPlan, roster: Roster) -> Iterator[Problem]:
    """Cover is a wish and not a rule, so too few people is a warning."""
    for shift in plan.shifts:
        short = [
            f"{plan.period.show(day)} ({present} of {people})"
            for day in range(plan.period.days)
            if (present := roster.present[day, shift]) < (people := plan.need(day, shift).people)
        ]
        if short:
            yield Problem(f"{shift} has too few people on {listed(short)}.", warning=True)
