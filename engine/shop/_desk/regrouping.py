"""Carrying an order's pins, progress and schedule over to other lots and parts of it.

The order's pieces are numbered. An operation of the new plan *comes from* those of the old one
that work on any of the same pieces, at the same step.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from ..._desk import Proposal
from ..._objective import Number, plain
from ..._problems import InputError
from ..._study import Study, errors_in
from ...tables import Document, Reader, Record, TableSpec
from ...tables._cells import tidy
from .._plan import Key, Part, Pin, ShopPlan
from .._read.facts import operation_rows
from .._read.result import write_schedule
from .._rules.orders import cells_of
from .._schedule import Activity, Piece, Schedule
from .._tables import PINS, PROGRESS
from .edits import changed_tables, without_rows_where
from .proposals import Proposals

_Row = dict[str, str]


class _Origin(NamedTuple):
    """`leads` if it has the first piece of the first of the `keys`."""

    keys: list[Key]
    is_same: bool
    leads: bool


def regrouped(study: Study, document: Document, order: str) -> Proposal:
    """The proposal for these tables, in which the order is cut otherwise, with a repair."""
    bare = _without(_without(document, PINS, order), PROGRESS, order)
    try:
        plan: ShopPlan = _read(study, bare).plan
        origins = _origins(study.plan, plan, order)
        _refuse_what_is_fixed(study.plan, origins)
        for spec in (PINS, PROGRESS):
            if rows := list(_carried_rows(study, spec, plan, origins)):
                bare = _appended(bare, spec, rows)
        seed = _carried_schedule(study.schedule, study.plan, order, origins)
        edited = _read(study, bare.with_tables(*write_schedule(plan, seed)))
    except InputError as error:
        return Proposal(refusal=error.problems[0].text)
    proposal = Proposals(edited).repair()
    if proposal.refusal:
        return Proposal(refusal=proposal.refusal)
    summary = _added_work(study.plan, plan, order) + proposal.summary
    return replace(
        proposal, tables=changed_tables(study.document, edited.document), summary=summary
    )


def _added_work(old: ShopPlan, new: ShopPlan, order: str) -> str:
    """A sentence, if fixed durations come to more by this. Each step counts at its quickest."""

    def work(plan: ShopPlan) -> int:
        steps = (plan.operations[key].modes for key, _ in _ranges(plan, order))
        return sum(min(0 if m.outside else m.setup + m.work for m in modes) for modes in steps)

    if (more := work(new) - work(old)) <= 0:
        return ""
    return (
        f"Each part has the whole setup and duration: up to {new.clock.show_duration(more)} more. "
    )


def _read(study: Study, document: Document) -> Study:
    edited = study.with_document(document)
    if edited.plan is None:
        raise InputError(*errors_in(edited))
    return edited


def _ranges(plan: ShopPlan, order: str) -> Iterator[tuple[Key, Part]]:
    before: Number = 0
    for job in (job for job in plan.jobs.values() if job._order == order):
        for operation in job.operations:
            step, start, end = operation._part or Part(operation.key.step, 0, job.quantity)
            yield operation.key, Part(step, before + start, before + end)
        before += job.quantity


def _origins(old: ShopPlan, new: ShopPlan, order: str) -> dict[Key, _Origin]:
    by_step = defaultdict(list)
    for key, part in _ranges(old, order):
        by_step[part.step].append((key, part))
    origins = {}
    for key, part in _ranges(new, order):
        met = {k: p for k, p in by_step[part.step] if p.start < part.end and part.start < p.end}
        first = next(iter(met.values()))
        origins[key] = _Origin(list(met), first == part, first.start == part.start)
    return origins


def _refuse_what_is_fixed(old: ShopPlan, origins: Mapping[Key, _Origin]) -> None:
    """Steps that are finished are cut along with the rest, if nothing is lost by that."""
    for keys, is_same, _ in origins.values():
        reports = {old.progress.get(key) for key in keys}
        for key in () if is_same else keys:
            known, pin = old.progress.get(key), old.pins.get(key)
            if known and known.finished is None:
                raise InputError(f"{key} has begun. Split or join one of its later operations.")
            if known and len(reports) > 1:
                raise InputError(f"{key} is finished, and not together with the other parts.")
            if old.jobs[key.job].short and known:
                raise InputError(f"{key.job} has scrap. Split or join its later operations.")
            if pin and pin.frozen:
                raise InputError(f"{key} is frozen.")


def _carried_rows(
    study: Study, spec: TableSpec, plan: ShopPlan, origins: Mapping[Key, _Origin]
) -> Iterator[tuple[tuple[str, ...], _Row]]:
    """Each as the row that it is copied from, notes and all, and the cells that differ."""
    old: ShopPlan = study.plan
    rows = _rows_by_key(study, spec)
    for key, (keys, is_same, leads) in origins.items():
        if (source := next((k for k in keys if k in rows), None)) is None:
            continue
        cells, row = rows[source]
        changes = {"lot": ""} | cells_of(key, plan)
        has_start = old.pins.get(source, Pin()).start is not None
        if spec is PINS and not (leads and source == keys[0] and has_start):
            changes["start"] = ""
        if spec is PROGRESS and row["pieces done"] and not is_same:
            changes["pieces done"] = str(plain(plan.operations[key]._pieces))
        if spec is PROGRESS or row["machine"] or "start" not in changes:
            yield cells, changes


def _rows_by_key(study: Study, spec: TableSpec) -> dict[Key, tuple[tuple[str, ...], Record]]:
    reader = Reader._past_settings(study.document, study.kind.tables)
    reader._cells.clock, cells = study.plan.clock, spec.table(study.document).rows
    return {key: (cells[row.row], row) for key, row in operation_rows(reader, spec, study.plan)}


def _without(document: Document, spec: TableSpec, order: str) -> Document:
    name = order.casefold()
    return without_rows_where(document, spec, lambda row: tidy(row["job"]).casefold() == name)


def _appended(
    document: Document, spec: TableSpec, rows: list[tuple[tuple[str, ...], _Row]]
) -> Document:
    table = spec.table(document)
    document = document.with_tables(table.with_rows([*table.rows, *(cells for cells, _ in rows)]))
    changes = dict(enumerate((changes for _, changes in rows), len(table.rows)))
    return document.with_tables(spec.edited(document, changes))


def _carried_schedule(
    schedule: Schedule, old: ShopPlan, order: str, origins: Mapping[Key, _Origin]
) -> Schedule:
    """Each operation stands where it comes from, for the repair to put it right."""
    pieces: list[Piece] = []
    own: dict[Key, list[Piece]] = defaultdict(list)
    for piece in schedule.pieces:
        job = old.jobs.get(piece.key.job)
        (own[piece.key] if job and job._order == order else pieces).append(piece)
    for key, (keys, _, leads) in origins.items():
        kept = (p for p in own[keys[0]] if leads or p.activity is Activity.WORK)
        pieces += (piece._replace(key=key) for piece in kept)
    return replace(schedule, pieces=tuple(pieces))
