"""Bringing a plan up to date from a fresh file, keeping its pins, progress and schedule."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..._study import Study
from ...tables import Document, Table
from .differences import Differences
from .merging import merged
from .orphans import without_orphans
from .progress import without_contradicted
from .recognising import input_tables


@dataclass(frozen=True)
class Update:
    """The plan as it would be, faults and all, with a line on each difference."""

    study: Study
    new: list[str]
    changed: list[str]
    gone: list[str]
    dropped: list[str]
    """Pins and progress of what is gone, and progress that the floor's report rules out."""
    warnings: Sequence[str] = ()
    """About reading the file."""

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
            return f"{counts} {rows}."
        return f"{counts} Pins and progress are kept."


def reimport(study: Study, fresh: Document) -> Update:
    """Raises InputError if the file has nothing for this kind of plan."""
    return updated(study, Document(tuple(table for _, table in input_tables(study, fresh))))


def updated(study: Study, brought: Document, more: Sequence[Table] = ()) -> Update:
    """With the input tables that are `brought` merged into its own, and `more` just put in."""
    specs, document = study.kind.tables, study.document
    fresh = (spec for spec in specs if not spec.result and spec.table(brought).rows)
    document = document.with_tables(*(merged(spec, specs, document, brought) for spec in fresh))
    document, ruled_out = without_contradicted(specs, study.document, document, brought)
    found = Differences(specs, study.document, document)
    after, dropped = without_orphans(study, document.with_tables(*more), found.vanished)
    gone = [line for line in found.gone if not line.startswith("Progress: ")]
    return Update(after, found.new, found.changed, gone, [*ruled_out, *dropped])
