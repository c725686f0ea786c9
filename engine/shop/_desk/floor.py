"""Commands that take what the floor reports, and that move the clock on."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from ..._desk import Command, Focus, Proposal
from ..._form import FilledForm
from ..._objective import Number
from ..._problems import InputError
from ..._study import Study
from ...tables import CellType, Column
from ...words import counted
from .._plan import Key, Repair, ShopPlan
from .._rules import floor
from .._tables import PROGRESS
from .aftermath import repaired, set_aside_commands
from .commands import selected
from .edits import rows_by_key
from .filled_lists import read_filled_lists
from .progress import Report, advanced, first_start
from .proposals import Proposals

_GROUP = "From the floor"
_CLOCK = "If that is later than now, the clock moves on, and other work is taken to be on plan."
_MACHINE = Column("machine", CellType.CHOICE, required=True)
_STARTED = Column("started", CellType.TIME, "When its setup began.", required=True)
_FINISHED = Column("finished", CellType.TIME, _CLOCK, required=True)
_STOPPED = Column("stopped", CellType.TIME, "The rest queues, with a new setup.", required=True)
_COUNTED = Column("counted", CellType.TIME, _CLOCK, required=True)
_PIECES = replace(floor.PIECES_DONE, help="Good pieces so far.")
NOW = Column(
    "now",
    CellType.TIME,
    "What is not reported until then is taken to have gone as scheduled.",
    required=True,
)


def floor_commands(proposals: Proposals, focus: Focus) -> Iterator[Command]:
    study, plan, keys = proposals.study, proposals.plan, selected(proposals, focus)
    yield from set_aside_commands(study)
    if len(keys) == 1:
        yield from _reports_on(study, keys[0])
    elif keys := [key for key in keys if plan.modes_left(key)]:
        title = f"Report {len(keys)} as done on plan…"
        yield Command(title, partial(_done_on_plan, study, keys), _GROUP, confirm=True)
    if study.valid:
        work = proposals.schedule.work
        time = max(plan.now, focus.time or (work[keys[0]][0].start if keys else 0))
        fields = [(NOW, plan.clock.cell(time))]
        yield Command("Advance the clock…", partial(_advance, study), _GROUP, fields, confirm=True)


def reported(
    study: Study,
    now: int,
    reports: Mapping[Key, Report],
    method: Repair | None = Repair.KEEP_ORDER,
) -> Proposal:
    after, _, notes = advanced(study, now, reports, stock_of=study)
    proposal = repaired(study, after, method)
    return replace(proposal, summary=" ".join([proposal.summary, *notes[:3]]))


def lists_command(study: Study, paths: Sequence[Path]) -> Command:
    """Takes filled-in dispatch lists. The clock moves on to the last time in them."""

    def take(_: Mapping[str, str]) -> Proposal:
        reports, left_out = read_filled_lists(study, paths)
        if not reports:
            return Proposal(refusal=" ".join(["Nothing is filled in.", *left_out]))
        now = max(study.plan.now, *(report.latest for report in reports.values()))
        proposal = reported(study, now, reports)
        taken = (
            f"{counted(len(reports), 'operation')} reported, up to {study.plan.clock.show(now)}."
        )
        return replace(proposal, summary=" ".join([taken, *left_out, proposal.summary]))

    return Command("Take filled-in dispatch lists", take, _GROUP, confirm=True)


def known_of(study: Study, key: Key) -> Report:
    """As Progress has it or, for what has not begun or is to go on, as it is scheduled."""
    plan, progress = study.plan, study.plan.progress.get(key)
    if progress and progress.stopped is None:
        return Report(progress.machine, progress.started)
    return Report(study.schedule.work[key][-1].machine, first_start(plan, study.schedule, key))


def _reports_on(study: Study, key: Key) -> Iterator[Command]:
    plan: ShopPlan = study.plan
    cell, known, progress = plan.clock.cell, known_of(study, key), plan.progress.get(key)
    machines = dict.fromkeys(m.machine for m in plan.operations[key].modes if m.machine)
    is_choice = len(machines) > 1 and known.machine in machines
    where = [(replace(_MACHINE, choices=tuple(machines)), known.machine or "")] * is_choice
    row = rows_by_key(study._tables, plan, PROGRESS).get(key, {}) if progress else {}
    job, began = plan.jobs.get(key.job), [*where, (_STARTED, cell(known.started))]
    counts = [(each, row.get(each.name, "")) for each in (_PIECES, floor.SCRAP)]
    counts *= bool(job and job.quantity != 1)
    meanwhile, end = cell(max(plan.now, known.started)), study.schedule.work[key][-1].end
    is_overdue = known.started < plan.now < end
    forms = {
        "Report started…": [*where, (replace(_STARTED, help=_CLOCK), cell(known.started))],
        "Report done…": [*began, (_FINISHED, cell(plan.now if is_overdue else end)), *counts],
        "Report pieces…": [*began, (_COUNTED, meanwhile), *counts] if counts else [],
        "Set aside…": [*began, (_STOPPED, meanwhile), *counts],
    }
    for title, fields in forms.items():
        if fields:
            yield Command(title, partial(_report, study, key), _GROUP, fields, confirm=True)


def _report(study: Study, key: Key, values: Mapping[str, str]) -> Proposal:
    form, plan = FilledForm(study, values), study.plan

    def given(field: Column) -> int | None:
        time: int | None = form.value(field) if field.name in values else None
        if time is not None and time < started:
            raise form.fault(field, "that is before it started")
        return time

    started = form.value(_STARTED)
    machines = [mode.machine for mode in plan.operations[key].modes if mode.machine]
    machine = known_of(study, key).machine
    if _MACHINE.name in values:
        machine = form.one_of(_MACHINE, machines, f"a machine that can do {key}")
    pieces: Number | None = form.value(replace(_PIECES, required=_COUNTED.name in values))
    scrap = form.value(floor.SCRAP) or 0 if floor.SCRAP.name in values else None
    if pieces and pieces > (most := plan.jobs[key.job].quantity) * 2:
        raise InputError(f"Pieces done: the order has only {most}.")
    report = Report(machine, started, given(_FINISHED), given(_STOPPED), None, pieces, scrap)
    return reported(study, max(plan.now, report.latest, given(_COUNTED) or 0), {key: report})


def _done_on_plan(study: Study, keys: list[Key], _: Mapping[str, str]) -> Proposal:
    work = study.schedule.work
    reports = {key: known_of(study, key)._replace(finished=work[key][-1].end) for key in keys}
    return reported(study, max(study.plan.now, *(r.latest for r in reports.values())), reports)


def _advance(study: Study, values: Mapping[str, str]) -> Proposal:
    return reported(study, FilledForm(study, values).value(NOW), {})
