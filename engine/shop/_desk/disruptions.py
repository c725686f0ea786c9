"""Commands for what happens on the floor. Each writes it into the tables, and then repairs."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial

from ..._desk import Command, Focus, Proposal
from ..._form import FilledForm
from ..._problems import InputError
from ...tables import CellType, Column
from .._plan import Key, Repair
from .._repair.methods import FORMER_NAMES
from .._tables import ABSENCES
from .aftermath import off_a_broken_machine, repaired
from .commands import selected
from .edits import without_orders
from .floor import NOW, known_of, reported
from .proposals import Proposals

_GROUP = "Disruptions"
_NO_REPAIR = "leave the conflicts"

_FROM = Column("from", CellType.TIME, "When it begins.", required=True)
_TO = Column("to", CellType.TIME, "When it is over.", required=True)
_REASON = Column("reason", help="It is shown on the chart.")
_REMAINING = Column(
    "remaining", CellType.DURATION, "The work that is still left then.", required=True
)
_REPAIR = Column(
    "repair",
    CellType.CHOICE,
    "Keeping the order lets the queues slide. If few operations move, some may move far.",
    required=True,
    choices=(*Repair, _NO_REPAIR),
)


def disruption_commands(proposals: Proposals, focus: Focus) -> Iterator[Command]:
    plan, keys = proposals.plan, selected(proposals, focus)
    clock, work = plan.clock, proposals.schedule.work
    time = max(plan.now, focus.time or (work[keys[0]][0].start if keys else 0))
    hours = 60 if clock.dated else max(1, proposals.schedule.extent[1] // 50)
    how = (_REPAIR, plan._repair.value)
    machines = tuple(name for name, machine in plan.machines.items() if not machine.supplier)
    for title, what, names, length, reason in (
        ("A machine breaks down…", "machine", machines, 4 * hours, "Breakdown"),
        ("A worker is ill…", "worker", tuple(plan.workers), 24 * hours, "Ill"),
    ):
        if names:
            who = Column(what, CellType.CHOICE, required=True, choices=names)
            fields = [(who, focus.row if focus.row in names else names[0])]
            fields += [(_FROM, clock.cell(time)), (_TO, clock.cell(time + length))]
            fields += [(_REASON, reason), how]
            yield Command(title, partial(_absence, proposals, who), _GROUP, fields, confirm=True)
    if len(keys) == 1 and any(m.work for m in plan.modes_left(keys[0])) and proposals.study.valid:
        fields = [(NOW, clock.cell(work[keys[0]][-1].end)), (_REMAINING, str(hours)), how]
        overrun = partial(_overrun, proposals, keys[0])
        yield Command("This operation overruns…", overrun, _GROUP, fields, confirm=True)
    if jobs := {plan.jobs[key.job]._order for key in keys if key.job in plan.jobs}:
        title = f"Cancel {len(jobs)} orders…" if len(jobs) > 1 else f"Cancel {min(jobs)}…"
        yield Command(title, partial(_cancel, proposals, jobs), _GROUP, confirm=True)


def _absence(proposals: Proposals, who: Column, values: Mapping[str, str]) -> Proposal:
    study, cell = proposals.study, proposals.plan.clock.cell
    name, start, end, reason = map(FilledForm(study, values).value, (who, _FROM, _TO, _REASON))
    if end <= start:
        raise InputError('To: it has to be after "from".')
    reason = reason or ("Breakdown" if who.name == "machine" else "Ill")
    row = {"resource": name, "from": cell(start), "to": cell(end), "reason": reason}
    edited = study.edited(ABSENCES.appended(study.document, row))
    proposal = repaired(study, edited, _method(proposals, values))
    if start <= proposals.plan.now and not proposal.to_solve:
        more = off_a_broken_machine(study.accept(proposal), name)
        proposal = replace(proposal, offers=proposal.offers + more)
    return proposal


def _overrun(proposals: Proposals, key: Key, values: Mapping[str, str]) -> Proposal:
    study, show, pieces = proposals.study, proposals.plan.clock.show, proposals.schedule.work[key]
    now, left = map(FilledForm(study, values).value, (NOW, _REMAINING))
    if not pieces[0].start < now <= pieces[-1].end or not left:
        span = f"after {show(pieces[0].start)} and up to {show(pieces[-1].end)}"
        raise InputError(f"Give a time while {key} runs, {span}, and some work left.")
    report = known_of(study, key)._replace(remaining=left)
    return reported(study, now, {key: report}, _method(proposals, values))


def _cancel(proposals: Proposals, jobs: set[str], _: Mapping[str, str]) -> Proposal:
    study, plan = proposals.study, proposals.plan
    if jobs == {job._order for job in plan.jobs.values()}:
        return Proposal(refusal="A plan needs one order: without any, each route counts as one.")
    proposal = repaired(study, study.edited(*without_orders(study.document, plan, jobs)))
    return replace(proposal, summary=f"Cancelled: {', '.join(sorted(jobs))}. {proposal.summary}")


def _method(proposals: Proposals, values: Mapping[str, str]) -> Repair | None:
    typed = values.get(_REPAIR.name, proposals.plan._repair)
    form = FilledForm(proposals.study, {_REPAIR.name: typed})
    how = FORMER_NAMES.get(typed.strip().casefold()) or form.value(_REPAIR)
    return None if how == _NO_REPAIR else Repair(how)
