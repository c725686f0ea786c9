"""One state of a planner's work: the tables, and everything that follows from them."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from ._desk import Desk, Proposal, Remedy
from ._garbage import without_collecting
from ._kind import Kind, Verdict
from ._objective import Number
from ._plugins.claims import kind_of, plugin_needed
from ._plugins.guards import blaming
from ._problems import InputError, Problem
from ._scenarios import added, current, free_name, scenarios_of, with_solver
from .tables import Document, Reader, Table
from .tables._table import Scenario, Scenarios


@dataclass(frozen=True, eq=False)
class Study:
    """Immutable: each change gives a new study, in which the schedule is checked afresh.

    `plan` is None while the tables have faults, and `schedule` while there is none to read.
    """

    kind: Kind[Any, Any]
    plan: Any
    schedule: Any
    _tables: Document = field(repr=False)
    _plan_faults: tuple[Problem, ...] = ()
    _schedule_faults: tuple[Problem, ...] = ()
    _written: bool = True
    """Whether `_tables` holds the schedule already. Writing it waits until it is asked for."""

    @classmethod
    def of(cls, document: Document, kind: Kind[Any, Any] | None = None) -> "Study":
        """Read the tables. Raises InputError only if no installed kind of plan claims them."""
        kind = kind or kind_of(document)
        reader = Reader(document, kind.tables)
        reader._note_unknown_tables()
        plan = _read(kind, reader, lambda: kind.read_plan(reader))
        plan = None if reader.failed else plan
        return cls(kind, plan, None, document, tuple(reader._problems))._with_results(document)

    @cached_property
    def document(self) -> Document:
        """All the tables, the schedule's included."""
        if self._written:
            return self._tables
        schedule = self.schedule
        written = () if schedule is None else self.kind.write_schedule(self.plan, schedule)
        stale = {spec.name for spec in self.kind.tables if spec.result} - {t.name for t in written}
        return self._tables.without(*stale).with_tables(*written)

    @cached_property
    def verdict(self) -> Verdict | None:
        """The checker's word, if there is a schedule."""
        with without_collecting():
            return None if self.schedule is None else self.kind.check(self.plan, self.schedule)

    @cached_property
    def desk(self) -> Desk:
        return Desk() if self.plan is None else self.kind.desk(self)

    @property
    def faults(self) -> tuple[Problem, ...]:
        """Errors and warnings about the tables."""
        return self._plan_faults + self._schedule_faults

    @property
    def problems(self) -> tuple[Problem, ...]:
        """The faults and, for a schedule that is not valid, the obstacles and the broken rules."""
        if self.verdict is None:
            return self.faults
        return self.faults + (() if self.valid else self.obstacles) + self.verdict.problems

    @cached_property
    def obstacles(self) -> tuple[Problem, ...]:
        """Quick proofs that the plan has no valid schedule."""
        with without_collecting():
            return () if self.plan is None else tuple(self.kind.obstacles(self.plan))

    @property
    def valid(self) -> bool:
        """Whether there is a schedule, and it breaks no rule."""
        return self.verdict is not None and self.verdict.valid

    @property
    def score(self) -> tuple[Number, ...] | None:
        """The value of each term of the objective, if there is a schedule."""
        if self.verdict is None:
            return None
        return self.kind.objective(self.plan).score(self.verdict.measures)

    def with_document(self, document: Document) -> "Study":
        """The study after an edit of its tables. Its other scenarios stay with it."""
        if document._scenarios is None and self._tables._scenarios:
            document = replace(document, _scenarios=self._tables._scenarios)
        results = [spec.name for spec in self.kind.tables if spec.result]
        is_same = document.without(*results).tables == self._tables.without(*results).tables
        if is_same and not (self.plan is not None and self.kind._reads_results(self.plan)):
            return self._with_results(document)
        return Study.of(document, self.kind)

    def edited(self, *tables: Table) -> "Study":
        """The study with these tables put in. Raises InputError if it then has no plan."""
        study = self.with_document(self.document.with_tables(*tables))
        if study.plan is None:
            raise InputError(*errors_in(study))
        return study

    def with_schedule(self, schedule: Any) -> "Study":
        """The study with another schedule, valid or not, or none. The input tables stay."""
        if schedule is not None and self.plan is not None:
            schedule = self.kind._with_past(self.plan, schedule, self.schedule)
        return replace(self, schedule=schedule, _schedule_faults=(), _written=False)

    def accept(self, proposal: Proposal) -> "Study":
        """The study with a proposal carried out."""
        study = self
        if isinstance(proposal, Remedy):
            name = free_name(self._tables, proposal.scenario)
            study = self.with_document(added(self.document, name))
        if proposal.tables:
            study = study.with_document(study.document.with_tables(*proposal.tables))
        if proposal.schedule is None or study.plan is None:
            return study
        return study.with_schedule(proposal.schedule)

    def _with_results(self, document: Document) -> "Study":
        reader = Reader._past_settings(document, self.kind.tables)
        schedule = None
        if self.plan is not None:
            schedule = _read(self.kind, reader, lambda: self.kind.read_schedule(self.plan, reader))
        return replace(
            self,
            schedule=None if reader.failed else schedule,
            _tables=document,
            _schedule_faults=tuple(reader._problems),
            _written=True,
        )


def errors_in(study: Study) -> list[Problem]:
    """The faults that are not mere warnings."""
    return [fault for fault in study.faults if not fault.warning]


def plugin_awaited(study: Study) -> str:
    """As `plugin_needed`, without waiting for the schedule to be written into the tables."""
    return plugin_needed(study.kind, study._tables)


def term_in_units(study: Study, term: int, value: Number | float) -> Number | float:
    """A value of one of the objective's terms, in the units of the tables."""
    return study.kind._in_units(study.plan, study.kind.objective(study.plan).terms[term], value)


def measure_in_units(study: Study, measure: str, value: Number | float) -> Number | float:
    return study.kind._in_units(study.plan, [measure], value)


def unreadable(before: Study, edited: Document) -> Study:
    """Tables on which the reader has failed, so that they can still be mended and saved."""
    document = replace(edited, _scenarios=edited._scenarios or before._tables._scenarios)
    fault = Problem("An unexpected error stopped the tables being read. Undo the last change.")
    return Study(before.kind, None, None, document, (fault,))


def scenarios_in(study: Study) -> Scenarios:
    """Without waiting for the schedule to be written into the tables."""
    return scenarios_of(study._tables)


def scenario_of(study: Study) -> Scenario:
    """The name and the solver of the scenario that the study is."""
    return current(study._tables)._replace(tables=())


def with_scenarios_of(study: Study, document: Document) -> Study:
    """The same tables with other scenarios beside them, which needs no reading or checking."""
    made = replace(study, _tables=replace(study._tables, _scenarios=document._scenarios))
    vars(made)["verdict"] = study.verdict
    return made


def solved_by(study: Study, solver: str) -> Study:
    """With the solver noted for the current scenario, if there are scenarios."""
    noted = with_solver(study._tables, solver)
    return (
        study if noted._scenarios == study._tables._scenarios else with_scenarios_of(study, noted)
    )


def _read(kind: Kind[Any, Any], reader: Reader, read: Callable[[], Any]) -> Any:
    """A kind's failure is one more fault, so that the tables can still be mended and saved."""
    try:
        with blaming(kind, "read the tables"), without_collecting():
            return read()
    except InputError as error:
        reader._problems += error.problems
        reader.failed = True
        return None
