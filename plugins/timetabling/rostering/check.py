"""The checker: every broken rule of a roster, and its penalty. It shares nothing with a solver."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby, pairwise, product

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
    total = sum(need.penalty(roster.present(plan, post)) for post, need in plan.needs())
    for name, worker in plan.workers.items():
        total += own_penalty(plan, worker, roster.line(name))
    return total


def own_penalty(plan: RosterPlan, worker: Worker, line: Line) -> int:
    """For requests and fairness."""
    unfair = (share.penalty(count_in(plan, line, what)) for what, share in worker.shares.items())
    return sum(unfair) + sum(request.weight for request in unmet_requests(worker, line))


def unmet_requests(worker: Worker, line: Line) -> list[Request]:
    return [request for request in worker.requests if not request.is_met_by(line.get(request.day))]


def work_in(plan: RosterPlan, worker: Worker, line: Line) -> int:
    return worker.credit + sum(plan.shifts[shift].length for shift in line.values())


def weekends_in(plan: RosterPlan, line: Line) -> int:
    return len({plan.period.weekend(day) for day in line} - {None})


def count_in(plan: RosterPlan, line: Line, shared: str | None) -> int:
    """How often a shift is worked or, for None, a weekend."""
    return weekends_in(plan, line) if shared is None else list(line.values()).count(shared)


def work_in_week(plan: RosterPlan, worker: Worker, line: Line, week: range) -> int:
    shifts = filter(None, (line.get(day) or worker.history.get(day) for day in week))
    credit = sum(worker.credits.get(day, 0) for day in week)
    return credit + sum(plan.shifts[shift].length for shift in shifts)


def broken_rules(plan: RosterPlan, worker: Worker, line: Line) -> list[Problem]:
    problems = []
    for rule in (_availability, _pins, _successions, _rest, _runs, _repeats, _weeks, _totals):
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
    for day, shift in {**worker.history, **line}.items():
        if (following := line.get(day + 1)) in plan.shifts[shift].not_followed_by:
            when = plan.period.show(day + 1)
            yield f"works {following} on {when}, which may not follow {shift}", [day, day + 1]


def _rest(plan: RosterPlan, worker: Worker, line: Line) -> _Findings:
    timed = sorted(duty for duty in {**worker.history, **line}.items() if duty in plan.times)
    for (before, earlier), (day, shift) in pairwise(timed):
        gap = plan.times[day, shift][0] - plan.times[before, earlier][1]
        if day >= 0 and gap < plan.rest:
            does, length = f"starts {shift} on {plan.period.show(day)}", plan.clock.show_duration
            if gap < 0:
                yield f"{does} before {earlier} has ended", [before, day]
            else:
                rule = f"rest is {length(plan.rest)}"
                yield f"{does} only {length(gap)} after {earlier}, but {rule}", [before, day]


def _runs(plan: RosterPlan, worker: Worker, line: Line) -> _Findings:
    """A run at either end of the days known may go on outside them, and so is never too short."""
    days, worked = range(-plan.days_before, plan.period.days), {*worker.history, *line}
    for is_on, group in groupby(days, worked.__contains__):
        run = list(group)
        least, most = (
            (worker.min_days_on, worker.max_days_on) if is_on else (worker.min_days_off, None)
        )
        if most is not None and len(run) > most and run[-1] >= 0:
            rule = f"max days on is {most}"
        elif len(run) < least and run[0] > days[0] and -1 <= run[-1] < days[-1]:
            rule = f"min days {'on' if is_on else 'off'} is {least}"
        else:
            continue
        does = f"{'works' if is_on else 'is off'} for {counted(len(run), 'day')}"
        around = range(run[0] - 1, run[-1] + 2)
        yield f"{does} from {plan.period.show(run[0])}, but {rule}", around


def _repeats(plan: RosterPlan, worker: Worker, line: Line) -> _Findings:
    known = {**worker.history, **line}
    for shift, group in groupby(range(-plan.days_before, plan.period.days), known.get):
        run, most = list(group), plan.shifts[shift].max_in_a_row if shift else None
        if most is not None and len(run) > most and run[-1] >= 0:
            does = f"works {shift} for {counted(len(run), 'day')} from {plan.period.show(run[0])}"
            yield f"{does}, but max in a row is {most}", run


def _weeks(plan: RosterPlan, worker: Worker, line: Line) -> _Findings:
    """A week with unknown days is never too short. What is past or leave is never too much."""
    length, least, most = plan.clock.show_duration, worker.min_weekly, worker.max_weekly
    for week in plan.period.weeks() if least or most is not None else ():
        work = work_in_week(plan, worker, line, week)
        if most is not None and work > max(most, work_in_week(plan, worker, {}, week)):
            rule = f"max weekly work is {length(most)}"
        elif work < least and week.start >= -plan.days_before and week.stop <= plan.period.days:
            rule = f"min weekly work is {length(least)}"
        else:
            continue
        yield f"works {length(work)} in the week from {plan.period.show(week[0])}, but {rule}", week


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
    short = defaultdict(list)
    for post, need in plan.needs():
        if (present := roster.present(plan, post)) < need.people:
            count = f"{present} of {need.people}"
            short[post.skill, post.shift].append(f"{plan.period.show(post.day)} ({count})")
    for skill, shift in product((None, *plan.skilled), plan.shifts):
        if days := short[skill, shift]:
            people = f"people with {skill}" if skill else "people"
            yield Problem(f"{shift} has too few {people} on {listed(days)}.", warning=True)
