"""Reading and changing a shop schedule."""

from collections.abc import Collection, Hashable, Sequence
from functools import cached_property

from ..._desk import Desk, Figure
from ..._study import Study
from ...charts import Gantt
from .._plan import Key, ShopPlan
from .._schedule import Schedule
from . import facts
from .gantt import JOBS, MACHINES, WORKERS, Painter


class ShopDesk(Desk):
    def __init__(self, study: Study) -> None:
        self._study = study
        self._plan: ShopPlan = study.plan
        self._schedule: Schedule = study.schedule or Schedule(())

    def views(self) -> Sequence[str]:
        return (MACHINES, JOBS, WORKERS) if self._plan.workers else (MACHINES, JOBS)

    def chart(self, view: str) -> Gantt:
        return self._painter.chart(view)

    def figures(self) -> Sequence[Figure]:
        verdict = self._study.verdict
        return facts.figures(self._plan, self._schedule, verdict.measures) if verdict else ()

    def describe(self, item: Hashable) -> Sequence[tuple[str, str]]:
        return facts.describe(self._plan, self._schedule, item) if isinstance(item, Key) else ()

    def related(self, item: Hashable) -> Sequence[Hashable]:
        job = self._plan.jobs.get(item.job) if isinstance(item, Key) else None
        return [operation.key for operation in job.operations] if job else (item,)

    def targets(self, view: str, item: Hashable, row: str) -> Collection[str]:
        return ()

    @cached_property
    def _painter(self) -> Painter:
        return Painter(self._plan, self._schedule)
