"""The Progress table: what has happened. The floor is right, even where it breaks the plan."""

import math
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

from ..._objective import Number, plain
from ...tables import Reader, Record
from .. import _tables
from .._plan import Job, Key, Mode, Operation, Progress, ShopPlan
from .._rules import floor
from .._rules.cells import Pieces
from .._rules.units import work_centres
from .facts import operation_rows
from .result import stored_pieces
from .routes import Routes, Step


def with_progress(
    reader: Reader, plan: ShopPlan, routes: Routes, not_open: Mapping[str, Job]
) -> ShopPlan:
    """Scrap also makes the jobs smaller, from its step on."""
    everything = replace(plan, jobs={**plan.jobs, **not_open}) if not_open else plan
    rows = dict(operation_rows(reader, _tables.PROGRESS, everything))
    if not rows:
        return plan
    jobs = dict(everything.jobs)
    arriving: dict[Key, tuple[Step, Number]] = {}
    for name in dict.fromkeys(key.job for key in rows if key.job in jobs):
        jobs[name], pieces = _less_scrap(jobs[name], routes.of(name, jobs[name].route), rows)
        arriving |= pieces
    everything = replace(everything, jobs=jobs)
    units = _units_meant(reader, everything, rows)
    progress = {
        key: _Report(everything, key, row, arriving.get(key)).progress(units.get(key))
        for key, row in rows.items()
    }
    if reader.failed:
        return plan
    everything = replace(everything, progress=progress)
    plan = replace(
        plan,
        jobs={name: jobs[name] for name in plan.jobs},
        progress={key: known for key, known in progress.items() if key.job not in not_open},
        _other_work=tuple(
            (known, everything._mode_begun(key))
            for key, known in progress.items()
            if key.job in not_open
        ),
    )
    _warn_of_broken_rules(plan, rows)
    return plan


def _less_scrap(
    job: Job, steps: list[Step], rows: Mapping[Key, Record]
) -> tuple[Job, dict[Key, tuple[Step, Number]]]:
    """The job as scrap has left it, and each step with the pieces that reach it."""
    lost: dict[str, dict[str, Number]] = {}
    operations, arriving = [], {}
    for step in steps:
        key = Key(job.name, step.name)
        ahead = {at: n for link in step.after for at, n in lost[link.step].items()}
        reaching = max(0, job.quantity - sum(ahead.values()))
        pieces = step.share(reaching)
        scrap = rows[key].get("scrap", 0) if key in rows else 0
        if scrap > pieces:
            rows[key].complain("scrap", f"it is more than what reaches {key}, {plain(pieces)}.")
        lost[step.name] = ahead | {step.name: scrap} if scrap else ahead
        operations.append(step.operation(job.name, reaching, scrap))
        arriving[key] = step, pieces
    short = min(job.quantity, sum(of_step.get(name, 0) for name, of_step in lost.items()))
    return (replace(job, operations=tuple(operations), short=short) if short else job), arriving


def _units_meant(reader: Reader, plan: ShopPlan, rows: Mapping[Key, Record]) -> dict[Key, str]:
    """For rows that name only a work centre: a unit that was free, and if it can be, the one that
    the Schedule has."""
    centres = work_centres(plan)
    if not centres:
        return {}
    planned = {piece.key: piece.machine for piece in reversed(stored_pieces(plan, reader))}
    stays: dict[str | None, list[tuple[int, float]]] = {}
    open_: dict[Key, list[str]] = {}
    for key, row in rows.items():
        able = dict.fromkeys(mode.machine for mode in plan.operations[key].modes)
        implied = (units for units in centres.values() if able.keys() == set(units))
        if units := centres.get(row["machine"]) or (not row["machine"] and next(implied, None)):
            open_[key] = [unit for unit in units if unit in able] or units
        else:
            stays.setdefault(row["machine"], []).append(_stay(row))
    meant = {}
    for key in sorted(open_, key=lambda k: (planned.get(k) not in open_[k], rows[k]["started"])):
        start, end = _stay(rows[key])
        ranks = {
            unit: (
                any(
                    a < end and start < b and not (a == start and plan.machines[unit].batch_size)
                    for a, b in stays.get(unit, ())
                ),
                unit != planned.get(key),
            )
            for unit in open_[key]
        }
        meant[key] = min(ranks, key=ranks.__getitem__)
        stays.setdefault(meant[key], []).append((start, end))
    return meant


def _stay(row: Record) -> tuple[int, float]:
    return row["started"], row.get("finished", row.get("stopped", math.inf))


class _Report:
    """One row. `arriving` is its step and the pieces that reach it, unless it is maintenance."""

    def __init__(
        self, plan: ShopPlan, key: Key, row: Record, arriving: tuple[Step, Number] | None
    ) -> None:
        self._plan = plan
        self._operation: Operation = plan.operations[key]
        self._row = row
        self._arriving = arriving

    def progress(self, unit: str | None) -> Progress:
        row, now = self._row, self._plan.now
        machine = unit or self._machine()
        self._check_times()
        modes = self._modes_meant(machine)
        began = Progress(machine, row["started"], alternative=row["alternative"])
        if row["finished"] is not None or not row.ok:
            self._warn_of_missing_pieces()
            return replace(began, finished=row["finished"])
        mode, pieces, stopped = modes[0], self._pieces_left(), row["stopped"]
        if pieces is not None:
            remaining = self._work_for(mode, pieces)
        elif (remaining := row["remaining"]) is None:
            remaining = self._left_if_it_ran(mode)
        if remaining <= 0:
            return replace(began, finished=row.get("stopped", now))
        if stopped is None:
            return replace(began, remaining=remaining)
        by_mode = tuple(
            math.ceil(Fraction(remaining * other.work, mode.work or other.work or 1)) or remaining
            if pieces is None
            else self._work_for(other, pieces) or remaining
            for other in self._operation.modes
        )
        return replace(began, remaining=remaining, stopped=stopped, remaining_by_mode=by_mode)

    def _machine(self) -> str | None:
        row, key = self._row, self._operation.key
        machines = list(dict.fromkeys(mode.machine for mode in self._operation.modes))
        machine: str | None = row.get("machine", None if None in machines else machines[0])
        if row["machine"] is None and len(machines) > 1 and None not in machines:
            row.complain("machine", f"{key} has a choice of machines. Say which it was.")
        return machine

    def _check_times(self) -> None:
        row, plan = self._row, self._plan
        for column in ("started", "finished", "stopped"):
            if row.get(column, plan.now) > plan.now:
                now = plan.clock.cell(plan.now)
                row.complain(column, f'"{row.text(column)}" is after the setting "now", {now}.')
            if row.get(column, row["started"]) < row["started"]:
                row.complain(column, f'"{row.text(column)}" is before it started.')

    def _modes_meant(self, machine: str | None) -> list[Mode]:
        row, key, stated = self._row, self._operation.key, self._row["alternative"]
        there = [mode for mode in self._operation.modes if mode.machine == machine]
        if not there and row["finished"] is None:
            row.complain("machine", f'{key} cannot run on "{machine}".')
        modes = [m for m in there or self._operation.modes if stated in (None, m.alternative)]
        if not modes:
            where = f" on {machine}" if machine else ""
            row.complain("alternative", f"{key} has no alternative {stated}{where}.")
        elif len({frozenset(mode.spends) for mode in modes}) > 1:
            cause = f"the alternatives of {key} differ in what they spend. Say which it was."
            row.complain("alternative", cause)
        elif there and len({mode.family for mode in modes}) > 1:
            cause = f"the alternatives of {key} differ in their family. The first one is taken."
            row.complain("alternative", cause, warning=True)
        return modes

    def _pieces_left(self) -> Number | None:
        """None unless it is the pieces that tell how much work is left."""
        row, remaining = self._row, self._row["remaining"]
        column = "remaining" if isinstance(remaining, Pieces) else "pieces done"
        if column == "pieces done" and (remaining is not None or row[column] is None):
            return None
        if self._arriving is None:
            row.complain(column, "a maintenance task has no pieces. Give the time that remains.")
            return 0
        if isinstance(remaining, Pieces):
            return remaining.pieces
        left: Number = max(0, self._arriving[1] - row["pieces done"] - row.get("scrap", 0))
        return left

    def _work_for(self, mode: Mode, pieces: Number) -> int:
        if self._arriving is None or not pieces:
            return 0
        if mode.outside:
            return self._left_if_it_ran(mode) if self._row["stopped"] is None else mode.work
        step, quantity = self._arriving
        alternative = step.alternatives[mode.alternative - 1]
        return alternative.work_left(mode.machine, quantity or pieces, pieces)

    def _left_if_it_ran(self, mode: Mode) -> int:
        """It began with its setup. Unless it was set aside, a rest of that counts as work."""
        row, plan = self._row, self._plan
        started, until = row["started"], row.get("stopped", plan.now)
        work = plan.days_later(started, mode.lead_days) - started or mode.work
        done = until - started
        if mode.machine:
            on = plan.machines[mode.machine].calendar.windows(started, until)
            done = sum(end - start for start, end in on)
        left: int = mode.setup + work - done
        if left < 0:
            cause = "by now it should have finished. Fill in finished or remaining."
            row.complain("remaining", cause)
        return left if row["stopped"] is None else min(left, work)

    def _warn_of_missing_pieces(self) -> None:
        row = self._row
        if row.ok and self._arriving and row["pieces done"] is not None:
            missing = self._arriving[1] - row["pieces done"] - row.get("scrap", 0)
            if missing > 0:
                cause = f"it is finished, yet {plain(missing)} pieces are neither done nor scrap."
                row.complain("pieces done", f"{cause} Later steps still count them.", warning=True)


def _warn_of_broken_rules(plan: ShopPlan, rows: Mapping[Key, Record]) -> None:
    for key in plan.progress:
        ahead = (before for before, may in floor.unfinished_before(plan, key) if not may)
        if before := next(ahead, None):
            cause = f"it follows {before}, which Progress does not list as finished."
            rows[key].complain("started", f"{cause} It is taken as reported.", warning=True)
    for machine, (*others, last) in floor.clashes(plan).items():
        names = ", ".join(map(str, others))
        cause = f"{names} and {last} are under way on {machine} at once."
        advice = 'Fill in "stopped" for what was set aside, or "finished".'
        rows[others[0]].complain("machine", f"{cause} {advice}", warning=True)
