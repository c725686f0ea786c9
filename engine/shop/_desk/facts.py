"""Key figures of a schedule, and facts about one operation."""

from collections.abc import Iterator, Mapping, Sequence

from ..._desk import Figure, Finish
from ..._objective import Number, plain
from .._check.measures import job_ends, lateness
from .._plan import Job, Key, ShopPlan
from .._rules.orders import HOLD
from .._schedule import Piece, Schedule
from .cells import due_in_words
from .loads import busy_times, mode_taken, spending, utilisation
from .project import spends_in_words, uses_in_words


def figures(
    plan: ShopPlan, schedule: Schedule, measures: Mapping[str, Number], stints: Sequence[Piece] = ()
) -> list[Figure]:
    clock = plan.clock
    end = clock.show(int(measures["makespan"]))
    found = [Figure("Ends" if clock.dated else "Makespan", end, measure="makespan")]
    if any(job.due is not None for job in plan.jobs.values()):
        late, orders = measures["late jobs"], len({job._order for job in plan.jobs.values()})
        found.append(Figure("Late orders", f"{late} of {orders}", bool(late), "late jobs"))
        tardiness = clock.show_duration(measures["tardiness"], days=True)
        found.append(Figure("Tardiness", tardiness, bool(late)))
    found += [Figure("Frozen until", clock.show(plan.frozen_until))] * (
        plan.frozen_until > plan.now
    )
    if plan.has_options:
        found.append(Figure("Labour cost", str(plain(measures["labour cost"]))))
    if plan.machines:
        own = {name: each.calendar for name, each in plan.machines.items() if not each.supplier}
        whole = Schedule((*schedule.pieces, *stints)) if stints else schedule
        busy = sum(time for name, time in busy_times(whole).items() if name in own)
        share = utilisation(busy, own.values(), whole.extent)
        found.append(Figure("Utilisation", f"{share:.0%}"))
    if any(machine.changeovers for machine in plan.machines.values()):
        changing = clock.show_duration(measures["changeover"])
        found.append(Figure("Changeovers", changing, measure="changeover"))
    for name in ("earliness", "flow time"):
        if name in measures:
            found.append(Figure(name.capitalize(), clock.show_duration(measures[name], days=True)))
    for name in ("changeover cost", "machine cost", "energy cost"):
        if name in measures:
            found.append(
                Figure(name.capitalize(), f"{float(measures[name]):.2f}".removesuffix(".00"))
            )
    for budget, spent in spending(plan, schedule).items():
        size = plan.budgets[budget]
        found.append(Figure(f"{budget} spent", f"{spent} of {size}", spent > size))
    if held := sum(status == HOLD for status in plan.not_open.values()):
        found.append(Figure("On hold", str(held)))
    if closed := len(plan.not_open) - held:
        found.append(Figure("Done or cancelled", str(closed)))
    return found


def finishes(plan: ShopPlan, schedule: Schedule) -> list[Finish]:
    """Of the jobs or, where there is only one, of its steps."""
    ends = job_ends(plan, schedule)
    if len(plan.jobs) == 1:
        work = schedule.work.items()
        return [Finish(k.step or k.job, (k,), plan.clock, pieces[-1].end) for k, pieces in work]
    late = lateness(plan, ends)
    return [
        Finish(name, tuple(o.key for o in job.operations), plan.clock, ends[name], name in late)
        for name, job in plan.jobs.items()
        if name in ends
    ]


def describe(plan: ShopPlan, schedule: Schedule, key: Key) -> list[tuple[str, str]]:
    facts: list[tuple[str, str]] = []
    if pieces := schedule.work.get(key):
        facts += _of_work(plan, schedule, pieces)
    if job := plan.jobs.get(key.job):
        facts += _of_job(plan, schedule, job)
    if pin := plan.pins.get(key):
        start = None if pin.start is None else plan.clock.show(pin.start)
        facts.append(
            (
                "Frozen at" if pin.frozen else "Pinned to",
                ", ".join(filter(None, (start, pin.machine))),
            )
        )
    if progress := plan.progress.get(key):
        left = f"{plan.clock.show_duration(progress.remaining)} left"
        if progress.stopped is not None:
            left = f"Set aside {plan.clock.show(progress.stopped)}, {left}"
        facts.append(("Progress", left if progress.finished is None else "Finished"))
    return [(label, text) for label, text in facts if text]


def _of_work(plan: ShopPlan, schedule: Schedule, pieces: list[Piece]) -> Iterator[tuple[str, str]]:
    clock, first, last = plan.clock, pieces[0], pieces[-1]
    worked = sum(piece.end - piece.start for piece in pieces)
    paused = last.end - first.start - worked
    changeover = sum(piece.end - piece.start for piece in schedule._changeovers.get(first.key, ()))
    operation = plan.operations.get(first.key)
    mode = mode_taken(plan, pieces)
    crew = dict.fromkeys(f"{worker} ({skill})" for piece in pieces for worker, skill in piece.crew)
    yield "Step", operation.name if operation else ""
    yield "Machine", first.machine or ""
    setup = schedule.setups.get(first.key, ())
    lasts = clock.show_duration(sum(piece.end - piece.start for piece in setup))
    yield "Setup", f"{clock.show(setup[0].start)}, {lasts}" if setup else ""
    yield "Start", clock.show(first.start)
    yield "End", clock.show(last.end)
    yield "Work", clock.show_duration(worked)
    yield "Paused", clock.show_duration(paused, days=True) if paused else ""
    yield "Changeover", clock.show_duration(changeover) if changeover else ""
    yield "Family", (mode and mode.family) or ""
    yield "Crew", ", ".join(crew)
    if operation and mode:
        has_rivals = sum(other.machine == mode.machine for other in operation.modes) > 1
        count = operation.modes[-1].alternative
        yield "Alternative", f"{mode.alternative} of {count}" if has_rivals else ""
        yield "Uses", uses_in_words(mode)
        yield "Spends", spends_in_words(mode)


def _of_job(plan: ShopPlan, schedule: Schedule, job: Job) -> Iterator[tuple[str, str]]:
    clock = plan.clock
    if job.route != job.name or job.quantity != 1:
        yield "Order", f"{plain(job.quantity)} × {job.route}"
    yield "Short by", str(plain(job.short)) if job.short else ""
    yield "Customer", job.customer
    yield "Part", job.part
    yield "Description", job.description
    if job.due is not None:
        ends = (schedule.work[o.key][-1].end for o in job.operations if o.key in schedule.work)
        late = max(ends, default=job.due) - job.due
        yield (
            "Due",
            due_in_words(clock, job.due)
            + (f", {clock.show_duration(late, days=True)} late" if late > 0 else ""),
        )
    if job.deadline is not None:
        yield "Deadline", clock.show(job.deadline)
