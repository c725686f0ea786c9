"""The roster plan as a kind of plan."""

from collections.abc import Mapping, Sequence

from ganttry.engine import Desk, Kind, Objective, Problem, Sample, Study, Verdict
from ganttry.engine.tables import Document, Reader, Table

from .check import check
from .obstacles import obstacles
from .plan import Roster, RosterPlan
from .reading import read_plan, read_roster
from .tables import COVER, ROSTER, SETTINGS, TABLES


class RosterKind(Kind[RosterPlan, Roster]):
    name = "roster"
    title = "Roster plan"
    tables = TABLES

    def claims(self, document: Document) -> bool:
        return any(COVER.is_called(table.name) for table in document)

    def blank(self) -> Document:
        rows = [("name",), ("start",), ("days", 28)]
        return super().blank().with_tables(SETTINGS.filled(rows))

    def read_plan(self, reader: Reader) -> RosterPlan | None:
        return read_plan(reader)

    def read_schedule(self, plan: RosterPlan, reader: Reader) -> Roster | None:
        return read_roster(plan, reader)

    def write_schedule(self, plan: RosterPlan, schedule: Roster) -> Sequence[Table]:
        order = {worker: at for at, worker in enumerate(plan.workers)}
        duties = sorted(schedule.duties, key=lambda duty: (order.get(duty.worker, -1), duty))
        rows = ((worker, plan.period.cell(day), shift) for worker, day, shift in duties)
        return [ROSTER.filled(rows)]

    def objective(self, plan: RosterPlan) -> Objective:
        return Objective(({"penalty": 1},))

    def check(self, plan: RosterPlan, schedule: Roster) -> Verdict:
        return check(plan, schedule)

    def features(self, plan: RosterPlan) -> Mapping[str, str]:
        workers, shifts = plan.workers.values(), plan.shifts.values()
        has = {
            "pins": any(worker.pins for worker in workers),
            "clock times": bool(plan.times),
            "limits on shifts in a row": any(shift.max_in_a_row is not None for shift in shifts),
            "skills": bool(plan.skilled),
            "weekly hours": any(w.min_weekly or w.max_weekly is not None for w in workers),
            "fair shares": any(worker.shares for worker in workers),
            "history": plan.days_before > 0,
        }
        return {feature: feature for feature in has if has[feature]}

    def obstacles(self, plan: RosterPlan) -> Sequence[Problem]:
        return obstacles(plan)

    def samples(self) -> Sequence[Sample]:
        from .samples import samples

        return samples()

    def desk(self, study: Study) -> Desk:
        from .desk import RosterDesk

        return RosterDesk(study)
