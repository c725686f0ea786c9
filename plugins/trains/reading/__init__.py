"""Tables to a rail plan, and to its timetable."""

from ganttry.engine import Objective
from ganttry.engine.tables import Document, Reader, Record, Table

from ..plan import RailPlan
from ..tables import MOVE_FEW, SETTINGS
from .line import read_line
from .timetable import read_timetable, write_timetable
from .trains import read_trains

__all__ = ["read_plan", "read_settings", "read_timetable", "setting_changed", "write_timetable"]

MEASURES = ("makespan", "tardiness")


def read_plan(reader: Reader) -> RailPlan | None:
    settings = read_settings(reader)
    line = read_line(reader)
    if line is None:
        return None
    trains, stranded = read_trains(reader, line)
    has_due_times = any(train.due is not None for train in trains.values())
    objective = Objective.read(
        settings, MEASURES, "tardiness, makespan" if has_due_times else "makespan"
    )
    name, keeps_order = settings.get("name", ""), settings["repair"] != MOVE_FEW
    return RailPlan(
        name, reader.clock, objective, line.stations, line.sections, trains, stranded, keeps_order
    )


def read_settings(reader: Reader) -> Record:
    """It also sets the reader's clock."""
    settings = reader.settings(SETTINGS)
    if settings["precision"] != "minutes":
        reader.allow_seconds(always=settings["precision"] == "seconds")
    return settings


def setting_changed(document: Document, name: str, value: str) -> Table:
    """The table Settings with this value, in the setting's row or in a new one."""
    row = Reader(document, (SETTINGS,)).settings(SETTINGS).place(name).row
    row = len(SETTINGS.table(document).rows) if row is None else row
    return SETTINGS.edited(document, {row: {"setting": name, "value": value}})
