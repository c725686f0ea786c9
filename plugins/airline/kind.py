"""The airline plan as a kind of plan."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from ganttry.engine import Desk, Kind, Number, Objective, Sample, Study, Verdict
from ganttry.engine.tables import Document, Reader, Table

from .plan import AirlinePlan, Departures, amount
from .reading import read_departures, read_plan, written
from .tables import AIRLINES, DEPARTURES, SETTINGS, TABLES


class AirlineKind(Kind[AirlinePlan, Departures]):
    name = "airline"
    title = "Airline plan"
    tables = TABLES

    def claims(self, document: Document) -> bool:
        return any(AIRLINES.is_called(table.name) for table in _with_airlines_named(document))

    def adopt(self, document: Document) -> Document:
        return super().adopt(_with_airlines_named(document))

    def blank(self) -> Document:
        rows = [("name",), ("opens", "06:00"), ("closes", "22:00")]
        return super().blank().with_tables(SETTINGS.filled(rows))

    def read_plan(self, reader: Reader) -> AirlinePlan | None:
        return read_plan(reader)

    def read_schedule(self, plan: AirlinePlan, reader: Reader) -> Departures | None:
        return read_departures(plan, reader)

    def write_schedule(self, plan: AirlinePlan, schedule: Departures) -> Sequence[Table]:
        return [written(DEPARTURES, plan.day, schedule)]

    def objective(self, plan: AirlinePlan) -> Objective:
        """What an airline gains by moving, the passengers save: so the least is an equilibrium."""
        return Objective(({"passenger loss": 1},))

    def check(self, plan: AirlinePlan, schedule: Departures) -> Verdict:
        from .check import standing_at

        return standing_at(plan, schedule).verdict()

    def features(self, plan: AirlinePlan) -> Mapping[str, str]:
        return plan.extensions | ({"pins": "pinned flights"} if plan.pins else {})

    def samples(self) -> Sequence[Sample]:
        from .samples import SAMPLES

        return SAMPLES

    def show_measure(self, plan: AirlinePlan, measure: str, value: Number | float) -> str:
        return amount(value)

    def desk(self, study: Study) -> Desk:
        from .desk import AirlineDesk

        return AirlineDesk(study)


def _with_airlines_named(document: Document) -> Document:
    """A lone table, such as a CSV file of any name, is known by its columns."""
    if len(document.tables) != 1:
        return document
    (table,) = document.tables
    found = {column.name for column in map(AIRLINES.column, table.columns) if column}
    if found != {"airline", "flights"}:
        return document
    return replace(document, tables=(replace(table, name=AIRLINES.name),))
