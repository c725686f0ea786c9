"""Reading and changing a shop schedule."""

from collections.abc import Collection, Hashable, Mapping, Sequence
from functools import cached_property

from ..._desk import (
    Appointment,
    Change,
    Command,
    Desk,
    Drag,
    Explanation,
    Figure,
    Finish,
    Focus,
    Proposal,
    Remedy,
)
from ..._pictures import HeatMap
from ..._study import Study
from ...charts import Gantt, Grid, Listing
from .._answers.bottlenecks import queues_of, short_hours
from .._own.figures import added_figures, added_reports, listing_of
from .._plan import Key, ShopPlan
from .._repair.changes import changes
from .._roster import with_hours
from .._schedule import Duty, Piece, Schedule
from . import facts
from .capacity import LOAD, Loads
from .commands import alternative_commands, pin_commands, schedule_commands
from .dispatch import BY_MACHINE, DISPATCH
from .disruptions import disruption_commands
from .drags import dragged, rows_for
from .duties import drag_duty, roster_commands, takers
from .floor import floor_commands
from .freezing import freeze_commands, release_command
from .gantt import JOBS, MACHINES, ROUTES, STEPS, WORKERS, Painter
from .improving import improved
from .notes import note_commands
from .orders import ORDERS
from .project import Naming, Precedences
from .promises import promise_commands
from .proposals import Proposals
from .queues import queue_commands
from .reasons import Reasons
from .refusals import why_not
from .remedies import Remedies
from .reports import Reports, report_names
from .roster import ROSTER, RosterPainter
from .splitting import split_commands
from .stints import stints
from .supplies import supply_list, supply_lists
from .time_off import downtimes


class ShopDesk(Desk):
    def __init__(self, study: Study) -> None:
        self._study = study
        self._plan: ShopPlan = study.plan
        self._schedule: Schedule = study.schedule or Schedule(())
        self._proposals = Proposals(study)

    def views(self) -> Sequence[str]:
        plan, naming = self._plan, self._naming
        offered = {
            MACHINES: not naming.is_project,
            STEPS: naming.is_project and naming.has_steps,
            ROUTES: naming.is_project and naming.shares_routes,
            JOBS: True,
            WORKERS: bool(plan.workers),
            ROSTER: plan.has_options,
        }
        return tuple(view for view, is_offered in offered.items() if is_offered)

    def chart(self, view: str) -> Gantt | Grid:
        return self._roster.grid() if view == ROSTER else self._painter.chart(view)

    def _overviews(self) -> Sequence[str]:
        plan = self._plan
        offered = {
            ORDERS: len(plan.jobs) > 1,
            LOAD: plan.machines or plan.workers,
            DISPATCH: plan.machines,
            **dict.fromkeys(supply_lists(plan), True),
        }
        return tuple(name for name, is_offered in offered.items() if is_offered)

    def _overview(self, name: str) -> Listing | HeatMap:
        if name == LOAD:
            return Loads(self._as_rostered, self._schedule).heat_map()
        return self.report(BY_MACHINE if name == DISPATCH else name)

    def reports(self) -> Sequence[str]:
        usual = [*report_names(self._plan), *supply_lists(self._plan)]
        return list(dict.fromkeys([*usual, *added_reports(self._plan)]))

    def report(self, name: str) -> Listing:
        if name in supply_lists(self._plan):
            return supply_list(self._study, name)
        if name not in report_names(self._plan) and (added := added_reports(self._plan).get(name)):
            return listing_of(added, self._plan, self._schedule)
        return self._reports.report(name)

    def calendars(self) -> Mapping[str, Sequence[Appointment]]:
        return self._reports.calendars()

    def figures(self) -> Sequence[Figure]:
        verdict = self._study.verdict
        if verdict is None:
            return ()
        usual = facts.figures(self._plan, self._schedule, verdict.measures, self._stints)
        return [*usual, *added_figures(verdict)]

    def finishes(self) -> Sequence[Finish]:
        return facts.finishes(self._plan, self._schedule)

    def describe(self, item: Hashable) -> Sequence[tuple[str, str]]:
        if isinstance(item, Duty):
            return self._roster.describe(item)
        if not isinstance(item, Key):
            return ()
        return [*facts.describe(self._plan, self._schedule, item), *self._painter.facts(item)]

    def related(self, item: Hashable) -> Sequence[Hashable]:
        if isinstance(item, Key) and self._naming.is_project:
            return self._precedences.chain(item)
        job = self._plan.jobs.get(item.job) if isinstance(item, Key) else None
        return [operation.key for operation in job.operations] if job else (item,)

    def linked(self, item: Hashable) -> Sequence[Hashable]:
        if isinstance(item, Duty):
            return self._roster.work_in(item)
        if not isinstance(item, Key):
            return ()
        neighbours = self._precedences.neighbours(item) if self._naming.is_project else ()
        return [*self._roster.duties_of(item), *neighbours]

    def critical(self) -> Sequence[Hashable]:
        return self._reasons.critical_path()

    def targets(self, view: str, item: Hashable, row: str) -> Collection[str]:
        plan = self._plan
        if isinstance(item, Duty):
            return takers(plan, item)
        return rows_for(self._proposals, view, item, row)

    def why_not(self, view: str, item: Hashable, from_row: str, row: str) -> str:
        if not isinstance(item, Key):
            return ""
        return why_not(self._plan, view, item, row, self.targets(view, item, from_row))

    def prepare(self) -> None:
        if self._study.schedule is not None:
            _ = self._proposals.baseline

    def drag(self, drag: Drag) -> Proposal:
        if isinstance(drag.item, Duty):
            return drag_duty(self._proposals, drag.item, drag)
        return dragged(self._proposals, drag)

    def improve(self, drag: Drag) -> Proposal | None:
        return improved(self._proposals, drag) if isinstance(drag.item, Key) else None

    def repair(self) -> Proposal:
        proposal, plan = self._proposals.repair(), self._plan
        if proposal.refusal and plan.frozen_until > plan.now:
            return Proposal(refusal=proposal.refusal, offers=(release_command(self._study),))
        return proposal

    def changes_to(self, schedule: Schedule) -> Sequence[Change]:
        return changes(self._plan.clock, self._schedule, schedule)

    def commands(self, focus: Focus) -> Sequence[Command]:
        if self._study.schedule is None:
            return list(note_commands(self._study))
        if focus.view == ROSTER:  # where a time is a column, and means nothing to the others
            elsewhere = self.commands(Focus(row=focus.row))
            return [
                *roster_commands(self._proposals, focus),
                *(c for c in elsewhere if c.group != "Roster"),
            ]
        groups = (
            floor_commands,
            pin_commands,
            freeze_commands,
            alternative_commands,
            roster_commands,
            disruption_commands,
            promise_commands,
            split_commands,
            queue_commands,
            schedule_commands,
            lambda proposals, _: note_commands(proposals.study),
        )
        return [command for group in groups for command in group(self._proposals, focus)]

    def explain(self, item: Hashable | None) -> Sequence[Explanation]:
        if self._study.schedule is None or isinstance(item, Duty):
            return ()
        if isinstance(item, Key):
            return self._reasons.about(item, self._proposals.earlier_start(item))
        return self._reasons.summary()

    def _remedies(self, item: Hashable | None) -> Sequence[Remedy]:
        if not self._study.valid or not (late := self._reasons.accounts.late_orders):
            return ()
        job = self._plan.jobs.get(item.job) if isinstance(item, Key) else None
        if item is not None and (job is None or job._order not in late):
            return ()
        asked = self._as_rostered, self._reasons.accounts, job._order if job else None
        queues = queues_of(*asked) if job else self._reasons.bottlenecks
        return Remedies(self._study, queues, short_hours(*asked), asked[-1]).tried()

    @cached_property
    def _naming(self) -> Naming:
        return Naming(self._plan)

    @cached_property
    def _precedences(self) -> Precedences:
        return Precedences(self._plan, self._schedule)

    @cached_property
    def _painter(self) -> Painter:
        return Painter(self._as_rostered, self._schedule, downtimes(self._study), self._stints)

    @cached_property
    def _stints(self) -> list[Piece]:
        return stints(self._study)

    @cached_property
    def _reasons(self) -> Reasons:
        return Reasons(self._as_rostered, self._schedule, downtimes(self._study))

    @cached_property
    def _reports(self) -> Reports:
        return Reports(self._as_rostered, self._schedule, lambda: self._reasons)

    @cached_property
    def _roster(self) -> RosterPainter:
        return RosterPainter(self._plan, self._schedule)

    @cached_property
    def _as_rostered(self) -> ShopPlan:
        return with_hours(self._plan, self._schedule.roster)
