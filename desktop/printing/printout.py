"""What is handed out on paper or in files: a chart, a report, or the calendars."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from ganttry.engine import Study, TradeOff
from ganttry.engine._files.saving import write_files
from ganttry.engine._plugins.guards import blaming
from ganttry.engine.charts import Gantt, Grid, Listing, Plot
from ganttry.engine.tables._settings import setting_text

PAPERS = {"A4": "A4", "A3": "A3", "One sheet": None}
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

    @property
    def title(self) -> str:
        return f"{self._stated_name or self.plan_name} · {self.name}"

    @property
    def warning(self) -> str:
        return "" if self.study.valid else "This schedule has conflicts"

    @cached_property
    def content(self) -> Gantt | Grid | Listing | Plot:
        desk = self.study.desk
        with blaming(self.study.kind, f"give {self.name}"):
            found = desk.report(self.name) if self.is_report else desk.chart(self.name)
        if isinstance(found, Listing) and self.subject is not None:
            return replace(found, pages=[self.subject])
        return found

    def save(
        self,
        path: Path,
        may_replace: Callable[[list[Path]], bool] | None = None,
        warn: Callable[[str], object] | None = None,
    ) -> list[Path]:
        """As the suffix says, whole or not at all. Gives the files written. Raises InputError."""
        writers = {WORKBOOK: self._write_workbook, CALENDAR: self._write_calendars}
        return write_files(path, writers.get(path.suffix.lower(), self._draw), may_replace, warn)

    @property
    def _stated_name(self) -> str:
        return setting_text(self.study.document, "name")

    def _draw(self, path: Path) -> None:
        from .composing import compose
        from .devices import write_pages

        write_pages(compose(self), path)

    def _write_workbook(self, path: Path) -> None:
        from ganttry.engine._storage.report_book import write_report

        listing = self.content
        assert isinstance(listing, Listing)
        write_report(listing, path, self.warning or self.title, self.paper or "A4")

    def _write_calendars(self, path: Path) -> None:
        from ganttry.engine._storage.calendars import write_calendars

        write_calendars(self.study.desk.calendars(), path, self._stated_name)
