"""Taking out the pins, the progress and the schedule of what is no longer in the plan."""

from collections.abc import Collection
from dataclasses import replace

from ..._study import Study
from ...shop import ShopPlan
from ...tables import CellType, Document, Reader, TableSpec
from .differences import in_words
from .merging import KEPT


def without_orphans(
    study: Study, document: Document, vanished: Collection[tuple[str, str]]
) -> tuple[Study, list[str]]:
    """The study of the new tables, and a line on each pin and row of progress that has gone."""
    specs = [spec for spec in study.kind.tables if spec.result or spec.name in KEPT]
    orphans = {spec: _about(spec, document, vanished) for spec in specs}
    dropped = []
    while True:
        for spec, rows in ((spec, rows) for spec, rows in orphans.items() if rows):
            if not spec.result:
                records = (r for r in Reader(document, [spec]).rows(spec) if r.row in rows)
                dropped += [f"{spec.name}: {in_words(spec, record)}" for record in records]
            table = spec.table(document)
            kept = (row for at, row in enumerate(table.rows) if at not in rows)
            document = document.with_tables(table.with_rows(kept))
        study = study.with_document(document)
        orphans = {spec: _unknown(spec, study) for spec in specs}
        if not any(orphans.values()):
            return _without_lost_steps(study), dropped


def _without_lost_steps(study: Study) -> Study:
    """A shop's reader takes any names in the schedule, and leaves them for the checker."""
    if not isinstance(study.plan, ShopPlan) or study.schedule is None:
        return study
    pieces = tuple(piece for piece in study.schedule.pieces if piece.key in study.plan.operations)
    if len(pieces) == len(study.schedule.pieces):
        return study
    return study.with_schedule(replace(study.schedule, pieces=pieces))


def _about(spec: TableSpec, document: Document, vanished: Collection[tuple[str, str]]) -> set[int]:
    first = spec.columns[0]
    names = (record[first.name].casefold() for record in spec.records(document))
    return {at for at, name in enumerate(names) if any((s, name) in vanished for s in first.refers)}


def _unknown(spec: TableSpec, study: Study) -> set[int]:
    """The rows whose subject the reader cannot find, such as a step that a route has lost."""
    headers = spec.headers(spec.table(study.document))
    subjects = {headers.get(c.name, c.name) for c in spec.columns[:2] if c.type is CellType.NAME}
    places = (fault.place for fault in study.faults if fault.place and not fault.warning)
    own = (place for place in places if spec.is_called(place.table) and place.column in subjects)
    return {place.row for place in own if place.row is not None}
