"""A shop plan as Microsoft Project's XML.

Jobs are summaries and operations their tasks; machines, workers and pools are resources. Scheduled
tasks are marked as manually scheduled, since Project would otherwise move them by its own rules.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, TypeAlias
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from ganttry.engine import Study
from ganttry.engine.shop import (
    Calendar,
    Job,
    Key,
    Link,
    Mode,
    Operation,
    Piece,
    Schedule,
    ShopPlan,
    mode_of,
)
from ganttry.engine.words import listed

from .hours import OFFICE, WorkCalendar, from_shop
from .mspdi_calendars import calendar_fields
from .mspdi_reading import FINISH_BY, LINKS, MUST_START, START_FROM
from .names import PERCENT, Names, plain

_Fields: TypeAlias = dict[str, Any]
"""An element's children, in the schema's order. A list repeats its tag, and None leaves it out."""

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_HOURS, _ELAPSED_HOURS, _DAYS, _DAY_MINUTES = 5, 6, 7, 480


def project_xml(study: Study, name: str) -> bytes:
    root = Element("Project", xmlns="http://schemas.microsoft.com/project")
    _fill(root, _Writer(_in_table_order(study), study.schedule or Schedule(())).project(name))
    indent(root)
    content: bytes = tostring(root, "UTF-8", xml_declaration=True)
    return content


def omissions(study: Study) -> list[str]:
    plan: ShopPlan = study.plan
    operations = plan.operations.values()
    modes = [mode for operation in operations for mode in operation.modes]
    links = [link for operation in operations for link in operation.after]
    lost = {
        "the choice among machines": any(operation.modes[1:] for operation in operations),
        "skills": any(worker.skills != (worker.name,) for worker in plan.workers.values()),
        "shift options": plan.has_options,
        "changeovers": any(machine.changeovers for machine in plan.machines.values()),
        "setups as times of their own": any(mode.setup for mode in modes),
        "batches": any(machine.batch_size for machine in plan.machines.values()),
        "overlap and blocking": any(mode.overlap or mode.blocks for mode in modes),
        "longest waits": any(link.max_wait is not None for link in links),
        "second lags between two steps": any(link.min_days and link.min_wait for link in links)
        or any(len({link.before for link in o.after}) < len(o.after) for o in operations),
        "weights": any(job.weight != 1 for job in plan.jobs.values()),
        "fixtures": any(job.holds for job in plan.jobs.values()),
        "materials": bool(plan.materials),
        "budgets and costs": bool(plan.budgets or plan.tariffs) or any(m.cost for m in modes),
        "windows for maintenance": bool(plan.maintenance),
        "orders that are not open": bool(plan.not_open),
        "the shop's own rules": "own rules" in study.kind.features(plan),
    }
    names = [name for name, is_lost in lost.items() if is_lost]
    return [f"Microsoft Project has no place for {listed(names, most=len(lost))}."] * bool(names)


class _Writer:
    def __init__(self, plan: ShopPlan, schedule: Schedule) -> None:
        self._plan, self._schedule, self._clock = plan, schedule, plan.clock
        days = plan.working_days
        week = tuple(OFFICE if day in days.weekdays else () for day in range(7))
        usual = WorkCalendar("", week).changed("Standard", dict.fromkeys(days.holidays, ()))
        self._calendars = {usual: 1}
        """The first is the project's, by which lags in working days count."""
        self._converted: dict[Calendar, WorkCalendar] = {}
        self._resources: dict[tuple[str, str], _Fields] = {}
        self._assignments: list[_Fields] = []
        self._has_summaries = len(plan.jobs) > 1 or any(
            job.release > 0 or job.due is not None or job.deadline is not None
            for job in plan.jobs.values()
        )
        rows: list[str | Key] = []
        for job in plan.jobs.values():
            rows += [job.name] * self._has_summaries + [o.key for o in job.operations]
        rows += (task.operation.key for task in plan.maintenance.values())
        self._uids = {row: uid for uid, row in enumerate(rows, 1)}

    def project(self, title: str) -> _Fields:
        plan = self._plan
        own = {_own_machine(operation) for operation in plan.operations.values()}
        for name, machine in plan.machines.items():
            if name not in own:
                size = len(plan.operations) if machine.supplier or machine.batch_size else 1
                self._add_resource("Machines", name, machine.calendar, size)
        for name, worker in plan.workers.items():
            self._add_resource("Workers", name, self._with_duties(name, worker.calendar), 1)
        for name, size in plan.pools.items():
            self._add_resource("Pools", name, Calendar(self._clock), size / _unit(name))
        tasks = [task for job in plan.jobs.values() for task in self._job(job)]
        tasks += (self._task(task.operation, 1) for task in plan.maintenance.values())
        names = Names()
        calendars = [
            {"UID": uid, "Name": names.new(c.name), "IsBaseCalendar": 1, "BaseCalendarUID": -1}
            | calendar_fields(c)
            for c, uid in self._calendars.items()
        ]
        return {
            "SaveVersion": 14,
            "Title": plan.name or title,
            "ScheduleFromStart": 1,
            "StartDate": self._moment(self._schedule.extent[0]),
            "FinishDate": self._moment(self._schedule.extent[1]),
            "CalendarUID": 1,
            "MinutesPerDay": _DAY_MINUTES,
            "MinutesPerWeek": _DAY_MINUTES * len(plan.working_days.weekdays),
            "StatusDate": self._moment(plan.now or None),
            "Calendars": {"Calendar": calendars},
            "Tasks": {"Task": tasks},
            "Resources": {"Resource": list(self._resources.values())},
            "Assignments": {"Assignment": self._assignments},
        }

    def _job(self, job: Job) -> Iterator[_Fields]:
        if self._has_summaries:
            pieces = [piece for o in job.operations for piece in self._pieces(o.key)]
            type_, moment = (
                (START_FROM, job.release) if job.release > 0 else (FINISH_BY, job.deadline)
            )
            lag = Link(Key("", ""), job.lag, min_days=job.lag_days)
            yield {
                **self._head(job.name, job.name, 1, pieces, is_manual=False),
                "Summary": 1,
                "ConstraintType": 0 if moment is None else type_,
                "ConstraintDate": self._moment(moment),
                "Deadline": self._moment(job.deadline if job.due is None else job.due),
                "PredecessorLink": [self._link(before, lag) for before in job.after],
            }
        yield from (self._task(o, 1 + self._has_summaries) for o in job.operations)

    def _task(self, operation: Operation, level: int) -> _Fields:
        key, pieces = operation.key, self._pieces(operation.key)
        work = self._schedule.work.get(key)
        mode = (mode_of(operation.modes, work) if work else None) or operation.modes[0]
        machine = pieces[0].machine if pieces else mode.machine
        ticks = mode.setup + mode.work
        is_own = machine is not None and machine == _own_machine(operation)
        is_bound = self._assign(key, mode, None if is_own else machine, pieces, ticks)
        hours = (
            self._plan.machines[machine].calendar if machine and is_own else Calendar(self._clock)
        )
        pin = self._plan.pins.get(key)
        name = operation.name or key.step or key.job
        return {
            **self._head(key, name, level, pieces, is_manual=bool(pieces)),
            "Duration": self._length(ticks),
            "DurationFormat": _HOURS,
            "Milestone": not ticks,
            "Summary": 0,
            **self._progress(key, ticks),
            "ConstraintType": MUST_START if pin and pin.start is not None else 0,
            "CalendarUID": -1 if is_bound and hours.unbroken else self._calendar(hours, name),
            "ConstraintDate": self._moment(pin.start if pin else None),
            "PredecessorLink": [
                self._link(before, link)
                for before, link in {k.before: k for k in operation.after}.items()
            ],
        }

    def _head(
        self, row: str | Key, name: str, level: int, pieces: list[Piece], *, is_manual: bool
    ) -> _Fields:
        return {
            "UID": self._uids[row],
            "ID": self._uids[row],
            "Name": name,
            "Active": 1,
            "Manual": is_manual,
            "Type": 1,
            "OutlineLevel": level,
            **self._dates(pieces),
        }

    def _dates(self, pieces: list[Piece]) -> _Fields:
        return {
            "Start": self._moment(min((piece.start for piece in pieces), default=None)),
            "Finish": self._moment(max((piece.end for piece in pieces), default=None)),
        }

    def _progress(self, key: Key, ticks: int) -> _Fields:
        known = self._plan.progress.get(key)
        left = ticks if known is None else 0 if known.finished is not None else known.remaining
        done = max(0, ticks - left)
        return {
            "PercentComplete": known and (100 * done // ticks if left and ticks else 100),
            "ActualStart": known and self._moment(known.started),
            "ActualFinish": known and self._moment(known.finished),
            "ActualDuration": known and self._length(done),
            "RemainingDuration": self._length(left),
        }

    def _link(self, before: str | Key, link: Link) -> _Fields:
        minutes = link.min_days * _DAY_MINUTES or link.min_wait * self._clock.tick / 60
        return {
            "PredecessorUID": self._uids[before],
            "Type": LINKS.index(link.type),
            "LinkLag": round(10 * minutes),
            "LagFormat": _ELAPSED_HOURS if minutes and not link.min_days else _DAYS,
        }

    def _assign(
        self, key: Key, mode: Mode, machine: str | None, pieces: list[Piece], ticks: int
    ) -> bool:
        """Whether it has any resource. Unscheduled, it gets only workers who have no stand-in."""
        shares: dict[tuple[str, str], tuple[float, list[Piece]]] = {}
        if machine and ("Machines", machine) in self._resources:
            shares["Machines", machine] = 1, pieces
        for piece in pieces:
            for worker, _ in piece.crew:
                shares.setdefault(("Workers", worker), (1, []))[1].append(piece)
        for skill, people in () if pieces else mode.skills:
            able = [name for name, worker in self._plan.workers.items() if skill in worker.skills]
            shares |= {("Workers", name): (1, []) for name in able if len(able) == people}
        for usage in sorted(mode.uses, key=lambda usage: usage.amount):
            shares["Pools", usage.pool] = usage.amount / _unit(usage.pool), pieces
        for resource, (units, own) in shares.items():
            worked = ticks if own in ([], pieces) else sum(piece.end - piece.start for piece in own)
            dates = self._dates(own)
            self._assignments.append(
                {
                    "UID": len(self._assignments) + 1,
                    "TaskUID": self._uids[key],
                    "ResourceUID": self._resources[resource]["UID"],
                    "Finish": dates["Finish"],
                    "RemainingWork": None
                    if key in self._plan.progress
                    else self._length(worked * units),
                    "Start": dates["Start"],
                    "Units": units,
                    "Work": self._length(worked * units),
                }
            )
        return bool(shares)

    def _add_resource(self, group: str, name: str, hours: Calendar, units: float) -> None:
        uid = len(self._resources) + 1
        self._resources[group, name] = {
            "UID": uid,
            "ID": uid,
            "Name": name.removesuffix(PERCENT),
            "Type": 1,
            "Group": group,
            "MaxUnits": units,
            "CalendarUID": self._calendar(hours, name),
        }

    def _with_duties(self, worker: str, hours: Calendar) -> Calendar:
        """With the hours of the options that the roster gives."""
        taken = {duty.shift for duty in self._schedule.roster if duty.worker == worker}
        for option in self._plan.workers[worker].options:
            if option.shift in taken:
                weekly, stretches = option.hours.weekly, option.hours.stretches
                hours = replace(
                    hours, weekly=hours.weekly + weekly, stretches=hours.stretches + stretches
                )
        return hours

    def _calendar(self, hours: Calendar, owner: str) -> int:
        if hours not in self._converted:
            self._converted[hours] = from_shop(hours, owner)
        return self._calendars.setdefault(self._converted[hours], len(self._calendars) + 1)

    def _pieces(self, key: Key) -> list[Piece]:
        return [*self._schedule.setups.get(key, ()), *self._schedule.work.get(key, ())]

    def _moment(self, time: int | None) -> str | None:
        return None if time is None else f"{self._clock.moment(time):%Y-%m-%dT%H:%M:%S}"

    def _length(self, ticks: float) -> str:
        minutes, seconds = divmod(round(ticks * self._clock.tick), 60)
        return f"PT{minutes // 60}H{minutes % 60}M{seconds}S"


def _in_table_order(study: Study) -> ShopPlan:
    """A plan lists steps in an order that they can be done in, and the planner may have another."""
    plan: ShopPlan = study.plan
    routes = next(spec for spec in study.kind.tables if spec.name == "Routes")
    rows = {(r["route"], r["step"]): at for at, r in enumerate(routes.records(study.document))}

    def ordered(job: Job) -> Job:
        steps = sorted(job.operations, key=lambda o: rows.get((job.route, o.key.step), len(rows)))
        return replace(job, operations=tuple(steps))

    return replace(plan, jobs={name: ordered(job) for name, job in plan.jobs.items()})


def _own_machine(operation: Operation) -> str:
    """The name of the machine that only carries the calendar of a task from a project tool."""
    return plain(f"{operation.key.step} {operation.name}")


def _unit(pool: str) -> int:
    return 100 if pool.endswith(PERCENT) else 1


def _fill(parent: Element, fields: Mapping[str, Any]) -> None:
    for tag, content in fields.items():
        for each in content if isinstance(content, list) else [content]:
            if isinstance(each, dict):
                _fill(child := SubElement(parent, tag), each)
                if not len(child):
                    parent.remove(child)
            elif each is not None:
                text = str(int(each) if isinstance(each, bool) else each)
                SubElement(parent, tag).text = _NOT_XML.sub(" ", text)
