"""Plans with known answers, on which the conformance kit tries solvers."""

import csv
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass

from ._objective import Number
from .tables import Document, Table


@dataclass(frozen=True)
class Sample:
    """`tables` is a document, or CSV text by the name of each table.

    A sample with no `optimum` that is not `infeasible` is for the time limit and Stop: make it too
    hard to finish in a moment. A schedule in the tables is the start that no solver may make worse.
    """

    name: str
    tables: Document | Mapping[str, str]
    _: KW_ONLY
    optimum: tuple[Number, ...] | None = None
    """The best value of each term of the objective, known without the solvers."""
    infeasible: bool = False
    pinned: bool = False
    """Whether it has pins, which the kind has to report as the feature `pins`."""

    @property
    def document(self) -> Document:
        if isinstance(self.tables, Document):
            return self.tables
        return Document(tuple(_table(name, text) for name, text in self.tables.items()))


def _table(name: str, text: str) -> Table:
    lines = (line.strip() for line in text.strip().splitlines())
    columns, *rows = csv.reader(lines, skipinitialspace=True)
    return Table.of(name, columns, rows)
