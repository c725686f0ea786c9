"""The dispatching plan as a kind of plan."""

from collections.abc import Mapping, Sequence

from ganttry.engine import Desk, Kind, Number, Objective, Problem, Sample, Study, Verdict
from ganttry.engine.tables import Document, Reader, Table

from .check import check
from .obstacles import obstacles
from .plan import DispatchPlan, Events
from .reading import read_events, read_plan, write_events
from .tables import OPERATIONS, TABLES

FEATURES = {"pins": "pins"}


class DispatchKind(Kind[DispatchPlan, Events]):
    name = "dispatching"
    title = "Dispatching plan"
    tables = TABLES

    def claims(self, document: Document) -> bool:
        return any(OPERATIONS.is_called(table.name) for table in document)

    def read_plan(self, reader: Reader) -> DispatchPlan | None:
        return read_plan(reader)

    def read_schedule(self, plan: DispatchPlan, reader: Reader) -> Events | None:
        return read_events(reader)

    def write_schedule(self, plan: DispatchPlan, schedule: Events) -> Sequence[Table]:
        return [write_events(plan, schedule)]

    def objective(self, plan: DispatchPlan) -> Objective:
        return plan.objective

    def check(self, plan: DispatchPlan, schedule: Events) -> Verdict:
        return check(plan, schedule)

    def features(self, plan: DispatchPlan) -> Mapping[str, str]:
        trains = plan.trains.values()
        return FEATURES if any(each.pin for train in trains for each in train.operations) else {}

    def obstacles(self, plan: DispatchPlan) -> Sequence[Problem]:
        return list(obstacles(plan))

    def show_measure(self, plan: DispatchPlan, measure: str, value: Number | float) -> str:
        return f"{round(value):,}"

    def samples(self) -> Sequence[Sample]:
        from .samples import samples

        return samples()

    def desk(self, study: Study) -> Desk:
        from .desk import DispatchDesk

        return DispatchDesk(study)
