"""The rail plan as a kind of plan."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from ganttry.engine import Desk, Kind, Number, Objective, Place, Problem, Sample, Study, Verdict
from ganttry.engine.tables import Document, Reader, Table

from .check import check
from .features import features
from .obstacles import obstacles
from .plan import RailPlan, Timetable
from .reading import read_plan, read_settings, read_timetable, setting_changed, write_timetable
from .tables import SECTIONS, SETTINGS, TABLES


class RailKind(Kind[RailPlan, Timetable]):
    name = "rail"
    title = "Rail plan"
    tables = TABLES

    def claims(self, document: Document) -> bool:
        return any(SECTIONS.is_called(table.name) for table in document)

    def adopt(self, document: Document) -> Document:
        return _with_precision(super().adopt(document))

    def blank(self) -> Document:
        rows = [(name,) for name in ("name", "start", "timezone", "objective")]
        return super().blank().with_tables(SETTINGS.filled(rows))

    def read_plan(self, reader: Reader) -> RailPlan | None:
        return read_plan(reader)

    def read_schedule(self, plan: RailPlan, reader: Reader) -> Timetable | None:
        return read_timetable(plan, reader)

    def write_schedule(self, plan: RailPlan, schedule: Timetable) -> Sequence[Table]:
        return [write_timetable(plan, schedule)]

    def objective(self, plan: RailPlan) -> Objective:
        return plan.objective

    def check(self, plan: RailPlan, schedule: Timetable) -> Verdict:
        return check(plan, schedule)

    def features(self, plan: RailPlan) -> Mapping[str, str]:
        return features(plan)

    def obstacles(self, plan: RailPlan) -> Sequence[Problem]:
        return obstacles(plan)

    def show_measure(self, plan: RailPlan, measure: str, value: Number | float) -> str:
        return replace(plan.clock, tick=60).show_duration(value)

    def samples(self) -> Sequence[Sample]:
        from .samples import samples

        return samples()

    def desk(self, study: Study) -> Desk:
        from .desk import RailDesk

        return RailDesk(study)

    def edit(self, document: Document, cell: Place, text: str) -> Document:
        return _with_precision(super().edit(document, cell, text))

    def choices(self, document: Document, cell: Place) -> Sequence[str]:
        """Stations that only Sections names are offered too."""
        names = list(super().choices(document, cell))
        columns = (spec.column(cell.column or "") for spec in TABLES if spec.is_called(cell.table))
        if any(column and "station" in column.refers for column in columns):
            names += [row[end] for row in SECTIONS.records(document) for end in ("from", "to")]
        return list(dict.fromkeys(filter(None, names)))


def _with_precision(document: Document) -> Document:
    """Seconds are noted in Settings, so that the tick does not change back with a later edit."""
    reader = Reader(document, TABLES)
    settings = read_settings(reader)
    if reader.clock.tick == 60 or settings["precision"] or not settings.ok:
        return document
    return document.with_tables(setting_changed(document, "precision", "seconds"))
