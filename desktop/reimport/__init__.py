"""Bringing a plan up to date from a fresh file, keeping its pins, progress and schedule. No Qt."""

from dataclasses import dataclass

from ganttry.engine import Study
from ganttry.engine.tables import Document

from .differences import Differences
from .merging import merged
from .orphans import without_orphans
from .recognising import input_tables


@dataclass(frozen=True)
class Update:
    """The plan as it would be, faults and all, with a line on each difference."""

    study: Study
    new: list[str]
    changed: list[str]
    gone: list[str]
    dropped: list[str]
    """The pins and the progress of what is gone."""

    @property
    def sections(self) -> dict[str, list[str]]:
        return {
            "Pins and progress that go": self.dropped,
            "New": self.new,
            "Changed": self.changed,
            "Gone": self.gone,
        }

    @property
    def summary(self) -> str:
        counts = f"{len(self.new):,} new, {len(self.changed):,} changed, {len(self.gone):,} gone."
        if count := len(self.dropped):
            rows = (
                "1 row of pins or progress goes"
                if count == 1
                else f"{count:,} rows of pins or progress go"
            )
            return f"{counts} {rows} with what is gone."
        return f"{counts} Pins and progress are kept."


def reimport(study: Study, fresh: Document) -> Update:
    """Raises InputError if the file has nothing for this kind of plan."""
    specs, document = study.kind.tables, study.document
    tables = input_tables(study, fresh)
    document = document.with_tables(*(merged(spec, specs, document, t) for spec, t in tables))
    found = Differences(specs, study.document, document)
    updated, dropped = without_orphans(study, document, found.vanished)
    return Update(updated, found.new, found.changed, found.gone, dropped)
