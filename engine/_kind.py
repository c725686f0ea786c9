"""A kind of plan: its tables, its checker and measures, and its desk."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Generic

from ._desk import Desk
from ._objective import Number, Objective, plain
from ._pictures import Matrix, Network
from ._problems import Place, Problem
from ._sample import Sample
from ._solver import PlanT, ScheduleT
from .charts import Gantt
from .tables import Document, Reader, Table, TableSpec
from .tables._names import known_names, set_cell

if TYPE_CHECKING:
    from ._study import Study


@dataclass(frozen=True)
class Verdict:
    """The checker's word on a schedule: every broken rule, and each measure by name."""

    problems: tuple[Problem, ...]
    measures: Mapping[str, Number]

    @property
    def valid(self) -> bool:
        return all(problem.warning for problem in self.problems)


class Kind(ABC, Generic[PlanT, ScheduleT]):
    """Plans and schedules may be any immutable objects that can be pickled."""

    name: str
    title: str
    tables: tuple[TableSpec, ...]

    @abstractmethod
    def claims(self, document: Document) -> bool:
        """Whether these tables are meant as a plan of this kind, even a faulty one."""

    def adopt(self, document: Document) -> Document:
        """Freshly read tables under the names in `tables`. May raise InputError.

        Unless it is overridden, a table that is called by a synonym gets its own name.
        """
        for spec in self.tables:
            called = [table for table in document if spec.is_called(table.name)]
            if called and document.get(spec.name) is None:
                tables = (replace(t, name=spec.name) if t is called[0] else t for t in document)
                document = replace(document, tables=tuple(tables))
        return document

    def blank(self) -> Document:
        """The tables of a new plan."""
        return Document(tuple(spec.table(Document()) for spec in self.tables if not spec.result))

    @abstractmethod
    def read_plan(self, reader: Reader) -> PlanT | None:
        """The plan, or None once the reader holds the complaints that prevent one."""

    @abstractmethod
    def read_schedule(self, plan: PlanT, reader: Reader) -> ScheduleT | None:
        """The schedule in the result tables, or None if there is none."""

    @abstractmethod
    def write_schedule(self, plan: PlanT, schedule: ScheduleT) -> Sequence[Table]:
        """The result tables."""

    @abstractmethod
    def objective(self, plan: PlanT) -> Objective: ...

    @abstractmethod
    def check(self, plan: PlanT, schedule: ScheduleT) -> Verdict:
        """Judge any schedule, however wrong, sharing no logic with the solvers."""

    def features(self, plan: PlanT) -> Mapping[str, str]:
        """What the plan asks of a solver: each feature's name, and its words in a sentence."""
        return {}

    def obstacles(self, plan: PlanT) -> Sequence[Problem]:
        """Quick proofs that no valid schedule exists. With any, no solver is started."""
        return ()

    def salvage(self, plan: PlanT) -> ScheduleT | None:
        """As much as can be placed of a plan that has no valid schedule."""
        return None

    def _adopt_if_sound(self, document: Document) -> Document | None:
        """What `adopt` gives if the tables have no errors, for a kind that reads them to see."""
        return None

    def _reads_results(self, plan: PlanT) -> bool:
        """Whether the plan has to be read again when only the result tables change."""
        return False

    def _with_past(self, plan: PlanT, schedule: ScheduleT, drawn: ScheduleT | None) -> ScheduleT:
        """A new schedule, with what has happened as the one before it had that drawn."""
        return schedule

    def _first_stage(self, plan: PlanT) -> PlanT | None:
        """For a plan that is solved in two stages, the variant to solve first."""
        return None

    def _second_stage(self, plan: PlanT, first: Verdict) -> PlanT:
        """The variant to solve next, from the first stage's schedule, whose verdict is given."""
        return plan

    def samples(self) -> Sequence[Sample]:
        """Plans on which the conformance kit tries every solver of this kind, the easiest first."""
        return ()

    def show_measure(self, plan: PlanT, measure: str, value: Number | float) -> str:
        """A measure's value in the planner's units."""
        return str(plain(value))

    def _in_units(
        self, plan: PlanT, measures: Collection[str], value: Number | float
    ) -> Number | float:
        """A measure's value, or that of a term with these measures, in the unit of the tables."""
        return value

    def _plugin_needed(self, document: Document) -> str:
        """Which missing plugin the plan is waiting for, in sentences, if any."""
        return ""

    def _from_version(self, document: Document, version: int) -> Document:
        """The tables of a document in an earlier format, changed so as to keep their meaning."""
        return document

    def desk(self, study: "Study") -> Desk:
        return Desk()

    def edit(self, document: Document, cell: Place, text: str) -> Document:
        """The document with one cell typed over. A new name carries through to its mentions."""
        return set_cell(document, self.tables, cell, text)

    def choices(self, document: Document, cell: Place) -> Sequence[str]:
        """What a drop-down list offers in a cell."""
        return known_names(document, self.tables, cell)

    def _illustrate(self, study: "Study", place: Place) -> Gantt | Matrix | Network | None:
        """A picture to show beside a table while the planner is at this place in it."""
        return None


def illustration(study: "Study", place: Place) -> Gantt | Matrix | Network | None:
    """The picture that goes with a row of the study's tables, if its kind has one."""
    return study.kind._illustrate(study, place)
