"""Writing Progress: what the floor reports, and what is assumed when the clock moves on.

What is not reported is taken to have gone as scheduled, and is marked `assumed`. A report beats
that: assumed work which it gets in the way of is taken to have run later, or not yet at all.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from ..._objective import Number, plain
from ..._problems import InputError
from ..._study import Study
from ...tables import Document
from ...tables._settings import with_settings
from .._calendar import WEEK, Span, merge
from .._plan import Interrupt, Key, ShopPlan
from .._rules.floor import ASSUMED
from .._schedule import Activity, Piece, Schedule, mode_of
from .._tables import PROGRESS
from .edits import rows_by_key, with_rows, without_rows
from .stints import begun_changeovers, resumed_pieces, with_stints
from .stocktaking import with_stock_moved

_LEFT_OF_AN_OVERRUN = 10
"""Of work that should be over and is only known to have started, this part is taken to be left."""
_LONGEST_LAYING = 52 * WEEK


class Report(NamedTuple):
    """What is known of one operation. Under way, it needs `pieces` or `remaining`, or else is
    taken to have run whenever its machine was on."""

    machine: str | None
    started: int
    finished: int | None = None
    stopped: int | None = None
    remaining: int | None = None
    pieces: Number | None = None
    scrap: Number | None = None

    @property
    def latest(self) -> int:
        return max(time for time in (self.started, self.finished, self.stopped) if time is not None)

    @property
    def left_at(self) -> float:
        """When it gave up its machine."""
        return next((t for t in (self.finished, self.stopped) if t is not None), math.inf)


class Advanced(NamedTuple):
    """`study` has the old schedule, which may need a repair."""

    study: Study
    assumed: int
    notes: list[str]


def advanced(
    study: Study,
    now: int,
    reports: Mapping[Key, Report] | None = None,
    *,
    assume: bool = True,
    stock_of: Study | None = None,
) -> Advanced:
    """Without `assume`, nothing more has happened than is reported. Materials are brought up to
    date from when they were true, which was in the study `stock_of`. Raises InputError."""
    plan: ShopPlan = study.plan
    if now < plan.now:
        raise InputError(f"Now: the clock is already at {plan.clock.show(plan.now)}.")
    for key, report in (reports or {}).items():
        if report.latest > now:
            at, until = plan.clock.show(report.latest), plan.clock.show(now)
            raise InputError(f"{key} is reported for {at}, which is after now, {until}.")
    writer = _Writer(study, now, reports or {}, assume)
    edited = study.edited(*writer.document())
    if stock_of and plan.materials:
        edited = edited.edited(*with_stock_moved(stock_of, edited, buys=assume))
    if edited.schedule is not None:
        schedule = _cut_at_now(plan, edited.plan, edited.schedule)
        if document := with_stints(study, edited, assume=assume):
            edited = edited.edited(*document)
        edited = edited.with_schedule(schedule)
    return Advanced(edited, len(writer.assumed - plan.progress.keys()), writer.notes)


def first_start(plan: ShopPlan, schedule: Schedule, key: Key) -> int:
    """Of what is still to do of work that was set aside, and otherwise of all of it."""
    return _spans(plan, schedule, key)[0][0]


class _Writer:
    def __init__(self, study: Study, now: int, reports: Mapping[Key, Report], assume: bool) -> None:
        self._plan: ShopPlan = study.plan
        self._schedule: Schedule = study.schedule or Schedule(())
        self._document, self._now, self._assume = study.document, now, assume
        self._reported = reports
        rows = rows_by_key(self._document, self._plan, PROGRESS)
        self._was_assumed = {key for key, row in rows.items() if _is_yes(row[ASSUMED.name])}
        self._was_assumed &= self._plan.progress.keys()
        self._known: dict[Key, Report] = {}
        self._stays: dict[str | None, list[tuple[int, float]]] = defaultdict(list)
        self.assumed: set[Key] = set()
        self.notes: list[str] = []

    def document(self) -> Document:
        plan, rows = self._plan, {}
        for key, report in self._reported.items():
            rows[key] = self._cells(key, self._note(key, self._completed(key, report)))
            rows[key][ASSUMED.name] = ""
        for key in (key for key in plan.progress if key not in self._reported):
            if key not in self._was_assumed:
                report = self._note(key, self._carried_on(key))
                rows |= {key: self._cells(key, report)} if report != self._as_it_is(key) else {}
        for key in self._to_assume():
            if assumed := self._assumption(key):
                self.assumed.add(key)
                if self._note(key, assumed) != self._as_it_is(key):
                    rows[key] = self._cells(key, assumed) | {ASSUMED.name: "yes"}
        undone = self._was_assumed - self._known.keys()
        self.notes += (
            f"{key} was assumed to have begun, and cannot have." for key in sorted(undone)
        )
        document = without_rows(self._document, plan, PROGRESS, undone)
        document = with_rows(document, plan, PROGRESS, rows)
        return with_settings(document, {"now": plan.clock.cell(self._now)})

    def _note(self, key: Key, report: Report) -> Report:
        self._known[key] = report
        if self._is_alone_on(key, report.machine):
            self._stays[report.machine].append((report.started, report.left_at))
        return report

    def _as_it_is(self, key: Key) -> Report | None:
        """None for work under way once the clock moves, as its row is then out of date."""
        known = self._plan.progress.get(key)
        if known is None or (
            known.finished is known.stopped is None and self._now > self._plan.now
        ):
            return None
        return self._from_progress(key)

    def _from_progress(self, key: Key) -> Report:
        known = self._plan.progress[key]
        left = known.remaining if known.finished is None else None
        return Report(known.machine, known.started, known.finished, known.stopped, left)

    def _carried_on(self, key: Key) -> Report:
        """What the floor reported earlier, and has since gone on as scheduled."""
        known = self._from_progress(key)
        if known.finished is not None or not self._assume or self._now == self._plan.now:
            return known
        spans = _spans(self._plan, self._schedule, key) if key in self._schedule.work else []
        if not spans or spans[-1][1] <= self._plan.now:
            return known
        if known.stopped is None:
            return self._until_now(known.machine, spans)._replace(started=known.started)
        machine = self._schedule.work[key][-1].machine
        return self._until_now(machine, spans) if spans[0][0] < self._now else known

    def _to_assume(self) -> Iterator[Key]:
        """In order of time, so that each finds what it follows."""
        plan, schedule = self._plan, self._schedule
        keys = (key for key in plan.operations if key in schedule.work and key not in self._known)
        spans = {key: _spans(plan, schedule, key) for key in keys}
        for key in sorted(spans, key=lambda key: (spans[key][0][0], spans[key][-1][1])):
            if key in self._was_assumed or (self._assume and spans[key][0][0] < self._now):
                yield key

    def _assumption(self, key: Key) -> Report | None:
        plan, spans = self._plan, _spans(self._plan, self._schedule, key)
        machine, planned = self._schedule.work[key][-1].machine, spans[0][0]
        start, work = self._ready(key, planned), sum(end - start for start, end in spans)
        stays = self._stays[machine] if self._is_alone_on(key, machine) else []
        while start < self._now or start == planned:
            spans = spans if start == planned else self._laid(machine, int(start), work)
            until = self._overtaken(key, spans)
            ends = [end for begin, end in stays if begin < until and spans[0][0] < end]
            if ends:
                start = max(ends)
            elif spans[0][0] >= self._now and start != planned:
                break
            elif start == planned and key in plan.progress and not self._goes_on(key):
                return self._from_progress(key)
            elif until < spans[-1][1]:
                return Report(machine, spans[0][0], until)
            else:
                return self._until_now(machine, spans)
        return None

    def _goes_on(self, key: Key) -> bool:
        return self._assume and self._plan.progress[key].finished is None

    def _ready(self, key: Key, planned: int) -> float:
        """As planned, unless what it was to follow has been late."""
        plan, work, job = self._plan, self._schedule.work, self._plan.jobs.get(key.job)
        earlier = [(link.before, max(0, link.min_wait)) for link in plan.operations[key].after]
        for name in job.after if job else ():
            earlier += [(each.key, 0) for each in plan.jobs[name].operations]
        ready: float = planned
        for before, wait in earlier:
            known = self._known.get(before)
            if before not in work or work[before][-1].end <= planned:
                end = math.inf if known is None or known.finished is None else known.finished
                is_late = before not in work or end > work[before][-1].end
                ready = max(ready, end + wait * is_late)
            elif work[before][0].start < planned:
                ready = max(ready, known.started if known else math.inf)
        return ready

    def _overtaken(self, key: Key, spans: list[Span]) -> int:
        """Its end or, if a step that was to follow it is reported to have begun before, then."""
        job, work, end = self._plan.jobs.get(key.job), self._schedule.work, spans[-1][1]
        begun = (
            self._reported[each.key].started
            for each in (job.operations if job else ())
            if each.key in self._reported and any(link.before == key for link in each.after)
            if each.key in work and work[each.key][0].start >= work[key][-1].end
        )
        return min((start for start in begun if spans[0][0] < start < end), default=end)

    def _laid(self, machine: str | None, start: int, work: int) -> list[Span]:
        calendar, spans = self._plan.machines[machine].calendar if machine else None, []
        for begin, end in calendar.windows(start, start + _LONGEST_LAYING) if calendar else ():
            spans.append((begin, min(end, begin + work)))
            if (work := work - (end - begin)) <= 0:
                return spans
        return [*spans, (begin := spans[-1][1] if spans else start, begin + work)]

    def _until_now(self, machine: str | None, spans: list[Span]) -> Report:
        if left := sum(max(0, end - max(start, self._now)) for start, end in spans):
            return Report(machine, spans[0][0], remaining=left)
        return Report(machine, spans[0][0], min(self._now, spans[-1][1]))

    def _completed(self, key: Key, report: Report) -> Report:
        """The reader refuses a bare start of work that should be over."""
        if report.finished is not None or report.remaining is not None or report.pieces is not None:
            return report
        modes = self._plan.operations[key].modes
        mode = next((mode for mode in modes if mode.machine == report.machine), modes[0])
        work = self._plan.days_later(report.started, mode.lead_days) - report.started or mode.work
        end = self._laid(report.machine, report.started, mode.setup + work)[-1][1]
        if end > min(self._now, report.left_at) or not work:
            return report
        left = -(-work // _LEFT_OF_AN_OVERRUN)
        taken = f"{self._plan.clock.show_duration(left)} is taken to be left"
        self.notes.append(f"{key} should be over by now, and is not reported as done: {taken}.")
        return report._replace(remaining=left)

    def _is_alone_on(self, key: Key, name: str | None) -> bool:
        machine, mode = self._plan.machines.get(name or ""), self._plan.operations[key].modes[0]
        is_shared = not machine or machine.supplier or machine.batch_size
        return not is_shared and mode.interrupt is not Interrupt.ANY and bool(mode.work)

    def _cells(self, key: Key, report: Report) -> dict[str, str]:
        clock, left = self._plan.clock, report.remaining
        times = {"started": report.started, "finished": report.finished, "stopped": report.stopped}
        cells = {name: "" if time is None else clock.cell(time) for name, time in times.items()}
        cells["machine"] = report.machine or ""
        cells["remaining"] = f"{left} min" * clock.dated or clock.cell(left) if left else ""
        if report.pieces is not None or key in self._reported or report.finished is not None:
            cells["pieces done"] = _count(report.pieces)
        if report.scrap is not None:
            cells["scrap"] = _count(report.scrap or None)
        if alternative := self._alternative(key, report.machine):
            cells["alternative"] = str(alternative)
        return cells

    def _alternative(self, key: Key, machine: str | None) -> int | None:
        """The one that the schedule stands for, if the machine leaves it open."""
        pieces = self._schedule.work.get(key, [])
        modes = [mode for mode in self._plan.modes_left(key) if mode.machine == machine]
        if not (modes[1:] and pieces):
            return None
        mode = mode_of(modes, pieces[-1:] if pieces[-1].alternative else pieces)
        return mode.alternative if mode else None


def _spans(plan: ShopPlan, schedule: Schedule, key: Key) -> list[Span]:
    """Its setup and its work. A batch's setup is under the key of any one member."""
    pieces, progress = schedule.work[key], plan.progress.get(key)
    setup, machine = schedule.setups.get(key, []), plan.machines.get(pieces[-1].machine or "")
    if machine and machine.batch_size and not setup:
        together = (k for k in schedule.setups if k in schedule.work)
        leaders = (k for k in together if schedule.work[k][0][1:3] == pieces[0][1:3])
        setup = next((schedule.setups[leader] for leader in leaders), [])
    spans = [(piece.start, piece.end) for piece in (*setup, *pieces)]
    if progress and progress.stopped is not None:
        spans = [span for span in spans if span[1] > plan.now] or spans
    return merge(spans) or spans[:1]


def _cut_at_now(old: ShopPlan, plan: ShopPlan, schedule: Schedule) -> Schedule:
    """What is left of a setup that has begun counts as work. What Stints holds is left out."""
    pieces: list[Piece] = []
    earlier = {*resumed_pieces(old, plan, schedule), *begun_changeovers(plan, schedule)}
    for piece in schedule.pieces:
        progress = plan.progress.get(piece.key)
        is_begun = progress is not None and progress.stopped is None
        if piece in earlier:
            pieces += [piece._replace(start=plan.now)] * (piece.end > plan.now)
            continue
        if is_begun and piece.activity is Activity.SETUP and piece.end > plan.now:
            pieces += [piece._replace(end=plan.now)] * (piece.start < plan.now)
            piece = piece._replace(start=max(piece.start, plan.now), activity=Activity.WORK)
        pieces.append(piece)
    return replace(schedule, pieces=tuple(pieces))


def _count(number: Number | None) -> str:
    return "" if number is None else str(plain(number))


def _is_yes(text: str) -> bool:
    return text.casefold() == "yes"
