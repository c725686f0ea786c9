"""The shop plan as a kind of plan."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from .._desk import Desk
from .._kind import Kind, Verdict
from .._objective import Number, Objective, plain
from .._pictures import Matrix, Network
from .._plugins.registry import installed
from .._problems import Place, Problem
from .._sample import Sample
from .._study import Study
from ..charts import Gantt
from ..tables import Document, Reader, Table, TableSpec
from ..tables._cells import names_in
from ..tables._settings import setting_text
from . import _editing
from ._builder import build
from ._check import check
from ._doubts import settled
from ._features import features
from ._obstacles import obstacles
from ._own.extensions import ShopRule
from ._own.figures import with_added_measures
from ._own.tables import tables_with
from ._past import with_past
from ._plan import ShopPlan
from ._reach import refuse_endless_jobs
from ._read import TIMES, read_plan
from ._read.flat import routes_table, with_usual_tables
from ._read.notes import with_misfits_as_notes, with_rules_as_notes
from ._read.own_rules import missing_rules
from ._read.result import read_schedule, write_schedule
from ._rules.own import SETTING
from ._schedule import Schedule
from ._tables import SETTINGS


class ShopKind(Kind[ShopPlan, Schedule]):
    name = "shop"
    title = "Shop plan"

    def __init__(self, *rules: ShopRule) -> None:
        """With these rules besides those of the plugins."""
        self._given = rules

    @property
    def _rules(self) -> tuple[ShopRule, ...]:
        return (*installed().rules, *self._given)

    @property
    def tables(self) -> tuple[TableSpec, ...]:  # type: ignore[override]
        return tables_with(self._rules)

    def claims(self, document: Document) -> bool:
        return routes_table(document) is not None

    def adopt(self, document: Document) -> Document:
        document = with_usual_tables(document)
        return document if document._mark else with_misfits_as_notes(document)

    def _adopt_if_sound(self, document: Document) -> Document:
        return with_usual_tables(document)

    def blank(self) -> Document:
        rows = [(name,) for name in ("name", "start", "timezone", "objective")]
        return super().blank().with_tables(Table.of(SETTINGS.name, ("setting", "value"), rows))

    def read_plan(self, reader: Reader) -> ShopPlan | None:
        with settled(reader):
            plan = read_plan(reader, self._rules)
        if plan and not reader.failed:
            refuse_endless_jobs(plan)
        return plan

    def read_schedule(self, plan: ShopPlan, reader: Reader) -> Schedule | None:
        return read_schedule(plan, reader)

    def write_schedule(self, plan: ShopPlan, schedule: Schedule) -> Sequence[Table]:
        return write_schedule(plan, schedule)

    def objective(self, plan: ShopPlan) -> Objective:
        return plan.objective

    def check(self, plan: ShopPlan, schedule: Schedule) -> Verdict:
        return with_added_measures(check(plan, schedule), plan, schedule)

    def features(self, plan: ShopPlan) -> Mapping[str, str]:
        return features(plan)

    def obstacles(self, plan: ShopPlan) -> Sequence[Problem]:
        return obstacles(plan)

    def salvage(self, plan: ShopPlan) -> Schedule | None:
        return None if plan.has_options else build(plan)

    def _reads_results(self, plan: ShopPlan) -> bool:
        return plan.frozen_until > plan.now

    def _with_past(self, plan: ShopPlan, schedule: Schedule, drawn: Schedule | None) -> Schedule:
        return with_past(plan, schedule, drawn)

    def _first_stage(self, plan: ShopPlan) -> ShopPlan | None:
        """With a makespan slack, the terms up to the makespan come first."""
        terms = plan.objective.terms
        upto = next((at for at, term in enumerate(terms, 1) if term.keys() == {"makespan"}), 0)
        if not plan.makespan_slack or not 0 < upto < len(terms):
            return None
        return replace(plan, objective=Objective(terms[:upto]), makespan_slack=0)

    def _second_stage(self, plan: ShopPlan, first: Verdict) -> ShopPlan:
        """Then the other terms, with the makespan and its slack as every job's deadline."""
        limit = int(first.measures["makespan"] * (1 + plan.makespan_slack))
        jobs = {
            name: replace(job, deadline=limit if job.deadline is None else min(limit, job.deadline))
            for name, job in plan.jobs.items()
        }
        terms = tuple(term for term in plan.objective.terms if term.keys() != {"makespan"})
        return replace(plan, jobs=jobs, objective=Objective(terms), makespan_slack=0)

    def show_measure(self, plan: ShopPlan, measure: str, value: Number | float) -> str:
        if measure not in TIMES:
            return str(plain(value))
        return plan.clock.show_duration(value, days=measure in ("tardiness", "makespan"))

    def _in_units(
        self, plan: ShopPlan, measures: Collection[str], value: Number | float
    ) -> Number | float:
        scale = plan.clock.scale
        return value / scale if scale > 1 and TIMES.intersection(measures) else value

    def _plugin_needed(self, document: Document) -> str:
        return " ".join(
            missing_rules(names_in(setting_text(document, SETTING)), self._rules).values()
        )

    def _from_version(self, document: Document, version: int) -> Document:
        return with_rules_as_notes(document)

    def samples(self) -> Sequence[Sample]:
        from ._samples import samples

        return samples()

    def desk(self, study: Study) -> Desk:
        from ._desk import ShopDesk

        return ShopDesk(study)

    def edit(self, document: Document, cell: Place, text: str) -> Document:
        return _editing.with_step_renamed(document, super().edit(document, cell, text), cell)

    def choices(self, document: Document, cell: Place) -> Sequence[str]:
        return list(
            dict.fromkeys([*super().choices(document, cell), *_editing.choices(document, cell)])
        )

    def _illustrate(self, study: Study, place: Place) -> Gantt | Matrix | Network | None:
        from ._pictures import illustrate

        return illustrate(study.document, place)
