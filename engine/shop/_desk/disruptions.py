"""Commands for what happens on the floor. Each writes it into the tables, and then repairs."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial

from ..._desk import Command, Focus, Proposal
from ..._form import FilledForm
from ..._problems import InputError
from ...tables import CellType, Column, Document
from ...words import listed
from .._check.measures import job_ends, lateness
from .._plan import Key
from .._repair.methods import FORMER_NAMES, Method
from .._repair.reordering import hurry
from .._tables import ABSENCES
from .commands import selected
from .edits import changed_tables, with_clock_at, with_order, without_orders
from .proposals import Proposals

_GROUP = "Disruptions"
_NO_REPAIR = "leave the conflicts"

_FROM = Column("from", CellType.TIME, "When it begins.", required=True)
_TO = Column("to", CellType.TIME, "When it is over.", required=True)
_NOW = Column(
    "now",
    CellType.TIME,
    "Until then, everything is taken to have gone as scheduled.",
    required=True,
)
_REMAINING = Column(
    "remaining", CellType.DURATION, "The work that is still left then.", required=True
)
_JOB = Column("job", CellType.NAME, required=True)
_REPAIR = Column(
    "repair",
    CellType.CHOICE,
    "Keeping the order lets the queues slide. If few operations move, some may move far.",
    required=True,
    choices=(*Method, _NO_REPAIR),
)


def disruption_commands(proposals: Proposals, focus: Focus) -> Iterator[Command]:
    plan, keys = proposals.plan, selected(proposals, focus)
    clock, work = plan.clock, proposals.schedule.work
    time = max(plan.now, focus.time or (work[keys[0]][0].start if keys else 0))
    hours = 60 if clock.dated else max(1, proposals.schedule.extent[1] // 50)
    how = (_REPAIR, Method.KEEP_ORDER.value)
    for title, what, names, length in (
        ("A machine breaks down…", "machine", tuple(plan.machines), 4 * hours),
        ("A worker is ill…", "worker", tuple(plan.workers), 24 * hours),
    ):
        if names:
            who = Column(what, CellType.CHOICE, required=True, choices=names)
            fields = [(who, focus.row if focus.row in names else names[0])]
            fields += [(_FROM, clock.cell(time)), (_TO, clock.cell(time + length)), how]
            yield Command(title, partial(_absence, proposals, who), _GROUP, fields, confirm=True)
    if len(keys) == 1 and any(m.work for m in plan.modes_left(keys[0])) and proposals.study.valid:
        fields = [(_NOW, clock.cell(work[keys[0]][-1].end)), (_REMAINING, str(hours)), how]
        overrun = partial(_advance, proposals, keys[0])
        yield Command("This operation overruns…", overrun, _GROUP, fields, confirm=True)
    if plan.jobs:
        fields = _order_fields(proposals, keys)
        yield Command(
            "A rush order arrives…", partial(_rush, proposals), _GROUP, fields, confirm=True
        )
    if jobs := {key.job for key in keys} & plan.jobs.keys():
        title = f"Cancel {len(jobs)} orders…" if len(jobs) > 1 else f"Cancel {min(jobs)}…"
        yield Command(title, partial(_cancel, proposals, jobs), _GROUP, confirm=True)
    if proposals.study.valid:
        advance = partial(_advance, proposals, None)
        yield Command(
            "Advance the clock…", advance, _GROUP, [(_NOW, clock.cell(time))], confirm=True
        )


def _absence(proposals: Proposals, who: Column, values: Mapping[str, str]) -> Proposal:
    study, cell = proposals.study, proposals.plan.clock.cell
    name, start, end = map(FilledForm(study, values).value, (who, _FROM, _TO))
    if end <= start:
        raise InputError('To: it has to be after "from".')
    reason = "Breakdown" if who.name == "machine" else "Ill"
    row = {"resource": name, "from": cell(start), "to": cell(end), "reason": reason}
    return _repaired(
        proposals, study.document.with_tables(ABSENCES.appended(study.document, row)), values
    )


def _advance(proposals: Proposals, overruns: Key | None, values: Mapping[str, str]) -> Proposal:
    study, plan = proposals.study, proposals.plan
    form = FilledForm(study, values)
    now = form.value(_NOW)
    if now < plan.now:
        raise InputError(f"Now: the clock is already at {plan.clock.show(plan.now)}.")
    left = {}
    if overruns:
        pieces = proposals.schedule.work[overruns]
        left[overruns] = form.value(_REMAINING)
        if not pieces[0].start < now <= pieces[-1].end or not left[overruns]:
            show = plan.clock.show
            span = f"after {show(pieces[0].start)} and up to {show(pieces[-1].end)}"
            raise InputError(f"Give a time while {overruns} runs, {span}, and some work left.")
    return _repaired(
        proposals, with_clock_at(study.document, plan, proposals.schedule, now, left), values
    )


def _cancel(proposals: Proposals, jobs: set[str], values: Mapping[str, str]) -> Proposal:
    if jobs == proposals.plan.jobs.keys():
        return Proposal(refusal="A plan needs one order: without any, each route counts as one.")
    document = without_orders(proposals.study.document, proposals.plan, jobs)
    proposal = _repaired(proposals, document, values)
    return replace(proposal, summary=f"Cancelled: {', '.join(sorted(jobs))}. {proposal.summary}")


def _repaired(proposals: Proposals, document: Document, values: Mapping[str, str]) -> Proposal:
    study = proposals.study
    typed = values.get(_REPAIR.name, Method.KEEP_ORDER)
    how = FORMER_NAMES.get(typed.strip().casefold()) or FilledForm(
        study, {_REPAIR.name: typed}
    ).value(_REPAIR)
    edited = Proposals(study.edited(*document))
    proposal = (
        Proposal(summary="The conflicts stay.") if how == _NO_REPAIR else edited.repair(Method(how))
    )
    if proposal.refusal:  # it has happened all the same, so it is recorded
        proposal = replace(proposal, refusal="", summary=f"Conflicts remain. {proposal.refusal}")
    return replace(proposal, tables=changed_tables(study.document, document))


def _order_fields(proposals: Proposals, keys: list[Key]) -> list[tuple[Column, str]]:
    plan = proposals.plan
    routes = tuple(dict.fromkeys(job.route for job in plan.jobs.values()))
    like = plan.jobs.get(keys[0].job) if keys else None
    names = (f"Rush {number}" for number in range(1, len(plan.jobs) + 2))
    return [
        (_JOB, next(name for name in names if name not in plan.jobs)),
        (Column("route", CellType.CHOICE, choices=routes), like.route if like else routes[0]),
        (Column("quantity", CellType.NUMBER), "1"),
        (
            Column("release", CellType.TIME, "When its material is there."),
            plan.clock.cell(plan.now),
        ),
        (Column("due", CellType.TIME, "Leave it blank to see what can be promised."), ""),
    ]


def _rush(proposals: Proposals, values: Mapping[str, str]) -> Proposal:
    """The order goes first everywhere. What it would do in the gaps alone is told too."""
    study, plan = proposals.study, proposals.plan
    job = FilledForm(study, values).value(_JOB)
    holds = next((j.holds for j in plan.jobs.values() if j.route == values.get("route")), ())
    document = with_order(study.document, plan, {**values, "holds": "; ".join(holds)})
    edited = Proposals(study.edited(*document))
    first = edited.repair(begin=partial(hurry, job=job))
    if first.refusal:
        return Proposal(refusal=first.refusal)
    if first.schedule is None:
        return replace(first, tables=changed_tables(study.document, document))
    before, after = job_ends(plan, proposals.schedule), job_ends(edited.plan, first.schedule)
    late = lateness(edited.plan, after)
    delayed = sorted(
        (name for name in before if after[name] > before[name]), key=lambda n: n not in late
    )
    length = plan.clock.show_duration
    names = [
        f"{name} by {length(after[name] - before[name])}{' (late)' * (name in late)}"
        for name in delayed
    ]
    summary = f"{job} can be promised for {plan.clock.show(after[job])}. "
    summary += f"It delays {listed(names)}. " if delayed else "It delays no other order. "
    if delayed and (patient := edited.repair(Method.FEWEST_MOVES).schedule):
        end = job_ends(edited.plan, patient)[job]
        summary += f"In the gaps alone it would end {plan.clock.show(end)}. "
    return replace(
        first, tables=changed_tables(study.document, document), summary=summary + first.summary
    )
