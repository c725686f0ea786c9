"""The frozen period, and releasing from it just what something that has happened gets in the
way of."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial

from ..._desk import Command, Focus, Proposal
from ..._form import FilledForm
from ..._objective import Number
from ..._study import Study
from ...tables import CellType, Column, Document
from ...tables._settings import with_settings
from ...words import counted, listed
from .._calendar import DAY, WEEK, merge
from .._check.measures import measures
from .._plan import Key, Pin, Repair, ShopPlan
from .._repair.changes import changes
from .._schedule import Schedule
from .edits import changed_tables
from .proposals import Proposals
from .summaries import summary_of

RELEASE = "Release what is affected"
_BEFORE = Column(
    "before",
    CellType.TIME,
    "What starts earlier keeps its time and machine, and nothing else is put before then.",
    required=True,
)
_LONGEST_BREAK, _USUAL_SHIFT, _LONGEST_SHIFT = 90, 8 * 60, 13 * 60


def freeze_commands(proposals: Proposals, focus: Focus) -> Iterator[Command]:
    study, plan = proposals.study, proposals.plan
    at = plan.clock.cell(end_of_shift(plan, plan.now) if focus.time is None else focus.time)
    yield Command("Freeze everything before…", partial(_freeze, study), "Pins", [(_BEFORE, at)])
    if plan.frozen_until > plan.now:
        yield Command("End the frozen period", partial(_thaw, study), "Pins")
        if not study.valid:
            yield release_command(study)


def release_command(study: Study) -> Command:
    return Command(RELEASE, lambda _: released(study), "Pins", confirm=True)


def frozen_until(document: Document, plan: ShopPlan, time: int | None) -> Document:
    return with_settings(document, {"frozen until": "" if time is None else plan.clock.cell(time)})


def end_of_shift(plan: ShopPlan, time: int) -> int:
    """Of the one that is on then, or the next: the first time at which anyone's day ends."""
    if not plan.clock.dated:
        return time
    calendars = {m.calendar for m in plan.machines.values()}
    calendars |= {worker.calendar for worker in plan.workers.values()}
    days = []
    for calendar in (replace(each, absences=()) for each in calendars if not each.always):
        on = merge((a, b + _LONGEST_BREAK) for a, b in calendar.windows(time, time + WEEK + DAY))
        days += [(start, end - _LONGEST_BREAK) for start, end in on[:1]]
    start, end = min(days, default=(time, time + _USUAL_SHIFT))
    return end if end - start <= _LONGEST_SHIFT else start + _USUAL_SHIFT


def released(study: Study) -> Proposal:
    """A repair in which the frozen work that has to move does, and is frozen where it lands.

    That, and work which should have begun by now, may be put into the frozen period. Nothing else.
    The queues slide, unless moving as few as possible does no more harm.
    """
    plan: ShopPlan = study.plan
    methods = (Repair.FEWEST_MOVES, Repair.KEEP_ORDER)
    found = [schedule for method in methods if (schedule := _thawed_repair(study, method))]
    if not found:
        return Proposal(refusal="No repair was found even with nothing frozen. Try Repair.")

    def harm(schedule: Schedule) -> Number:
        return plan.objective.score(measures(plan, schedule))[0]

    schedule = min(found, key=harm)
    moves = changes(plan.clock, study.schedule, schedule)
    names = [
        str(key) for key in _frozen(plan) if _stand(schedule, key) != _stand(study.schedule, key)
    ]
    words = f"Released {counted(len(names), 'frozen operation')}: {listed(names, most=5)}. "
    summary = words * bool(names) + summary_of(study, schedule, moves)
    tables = changed_tables(study.document, study.with_schedule(schedule).document)
    proposal = Proposal(tables=tables, changes=moves, summary=summary)
    if study.verdict and harm(schedule) > plan.objective.score(study.verdict.measures)[0]:
        again = Command("Replan the rest", partial(_replan, study, proposal))
        proposal = replace(proposal, offers=(again,))
    return proposal


def usual_price(plan: ShopPlan) -> int:
    """Of one operation that moves: an hour of lateness."""
    return 60 if plan.clock.dated else 1


def _replan(before: Study, release: Proposal, _: Mapping[str, str]) -> Proposal:
    return Proposals(before.accept(release)).solve_with_price(usual_price(before.plan))


def _thawed_repair(study: Study, method: Repair) -> Schedule | None:
    """If other work slips into the frozen period, it is done again with that period settled."""
    plan: ShopPlan = study.plan
    until, frozen, work = plan.frozen_until, _frozen(plan), study.schedule.work
    pins = {key: pin for key, pin in plan.pins.items() if key not in frozen}
    jobs = {
        name: job
        if any(each.key in work or each.key in pins for each in job.operations)
        else replace(job, release=max(job.release, until))
        for name, job in plan.jobs.items()
    }
    schedule = _repair(study, replace(plan, jobs=jobs, pins=pins, frozen_until=0), method)
    if schedule is None:
        return None
    was, inside = (
        {p.key for p in each.pieces if p.start < until} for each in (study.schedule, schedule)
    )
    if inside <= {*was, *plan.progress, *pins}:
        return schedule
    held = {key: _stand(schedule, key) for key in (inside & was) - plan.progress.keys()}
    return _repair(study, replace(plan, pins=pins | held), method) or schedule


def _repair(study: Study, variant: ShopPlan, method: Repair) -> Schedule | None:
    proposal = Proposals(replace(study, plan=variant)).repair(method)
    found: Schedule = study.schedule if proposal.schedule is None else proposal.schedule
    return None if proposal.refusal or proposal.to_solve else found


def _frozen(plan: ShopPlan) -> dict[Key, Pin]:
    return {key: pin for key, pin in plan.pins.items() if pin.frozen}


def _stand(schedule: Schedule, key: Key) -> Pin:
    first = schedule.work[key][0]
    return Pin(first.start, first.machine)


def _freeze(study: Study, values: Mapping[str, str]) -> Proposal:
    form, plan = FilledForm(study, values), study.plan
    if (until := form.value(_BEFORE)) <= plan.now:
        raise form.fault(_BEFORE, f"it has to be after now, {plan.clock.show(plan.now)}")
    document = frozen_until(study.document, plan, until)
    count = sum(pin.frozen for pin in study.edited(*document).plan.pins.values())
    summary = f"Frozen until {plan.clock.show(until)}, with {counted(count, 'operation')}."
    return Proposal(tables=changed_tables(study.document, document), summary=summary)


def _thaw(study: Study, _: Mapping[str, str]) -> Proposal:
    document = frozen_until(study.document, study.plan, None)
    return Proposal(tables=changed_tables(study.document, document), summary="Nothing is frozen.")
