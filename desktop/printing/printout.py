"""What is handed out on paper or in files: a chart, a report, or the calendars."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from ganttry.engine import Study, TradeOff
from ganttry.engine._listings import first_days
from ganttry.engine._plugins.guards import blaming
from ganttry.engine.charts import Gantt, Grid, Listing, Plot
from ganttry.engine.tables._settings import setting_text

if TYPE_CHECKING:
    from ..charts.gantt.style import Style

PAPERS = {"A4": "A4", "A3": "A3", "Letter": "Letter", "Tabloid": "Tabloid", "One sheet": None}
DRAWN = {".pdf": "PDF", ".png": "PNG", ".svg": "SVG"}
WORKBOOK, CALENDAR = ".xlsx", ".ics"
TRADE_OFF = "Trade-off"


@dataclass(frozen=True)
class Printout:
    """`name` is a view's or a report's. `plan_name` is used if the plan's Settings have none.

    `span` is the part of a chart to show, and `subject` the one page of a listing; None is all.
    """

    study: Study
    plan_name: str
    name: str = ""
    is_report: bool = False
    paper: str | None = "A4"
    span: tuple[float, float] | None = None
    subject: str | None = None
    trade_offs: Sequence[TradeOff] = ()
    style: "Style | None" = None
    source: Path | None = None
    """The plan's file."""
    days: int | None = None
    """How many of its first days a listing by day has."""
    given: Listing | None = None
    """A report that does not come from the desk."""

    @property
    def title(self) -> str:
        return f"{self.stated_name or self.plan_name} · {self.name}"

    @property
    def warning(self) -> str:
        return "" if self.study.valid else "This schedule has conflicts"

    @cached_property
    def content(self) -> Gantt | Grid | Listing | Plot:
        desk = self.study.desk
        with blaming(self.study.kind, f"give {self.name}"):
            found = self.given or (desk.report if self.is_report else desk.chart)(self.name)
        if isinstance(found, Listing) and self.days is not None:
            found = first_days(found, self.days)
        if isinstance(found, Listing) and self.subject is not None:
            return replace(found, pages=[self.subject])
        return found

    @property
    def stated_name(self) -> str:
        return setting_text(self.study.document, "name")
