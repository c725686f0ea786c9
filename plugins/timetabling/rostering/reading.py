"""Tables to a plan, and to its roster."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import timedelta
from functools import partial

from ganttry.engine import Limits, Place
from ganttry.engine.tables import CellType, Reader, Record, TableSpec, parse_time_of_day
from ganttry.engine.words import did_you_mean

from .cover import weight_in, with_cover
from .days import Days
from .fairness import shares
from .period import Period
from .plan import Duty, Request, Roster, RosterPlan, Share, Shift, Worker
from .tables import DAYS_OFF, HISTORY, PINS, REQUESTS, ROSTER, SETTINGS, SHIFTS, WORKERS

_MOST_DAYS = 732
_MOST_REST = 72 * 60
_MOST_WEEKLY_STATES = 3_000_000
_MINUTE = timedelta(minutes=1)


def read_plan(reader: Reader) -> RosterPlan | None:
    settings = reader.settings(SETTINGS)
    period = _period(reader, settings)
    rest = _rest(reader, settings)
    shifts = _shifts(reader, needs_hours=rest > 0)
    rows = _at_least_one(reader, WORKERS)
    if not _is_within_limits(reader, period.days if period else 1, len(rows), len(shifts)):
        return None
    workers = {name: _worker(reader, row, shifts) for name, row in rows.items()}
    if period is None or not _has_few_weekly_totals(reader, period, shifts, workers):
        return None
    days = Days(reader, period)
    plan = RosterPlan(reader.clock, period, shifts, workers, {}, rest=rest)
    plan = with_cover(plan, reader, days)
    requests, pins = _requests(reader, days, plan), _pins(reader, days, plan)
    days_off, history = _days_off(reader, days, plan), _history(reader, days, plan)
    workers = {
        name: replace(
            worker,
            requests=tuple(requests[name]),
            pins=pins[name],
            days_off=frozenset(day for day in days_off[name] if day >= 0),
            credits={day: work for day, work in days_off[name].items() if work},
            history={day: shift for day, shift in sorted(history[name].items()) if shift},
        )
        for name, worker in workers.items()
    }
    days_before = -min((day for line in history.values() for day in line), default=0)
    return _with_shares(replace(plan, workers=workers, days_before=days_before), settings)


def read_roster(plan: RosterPlan, reader: Reader) -> Roster | None:
    """Unknown names and days are kept, for the checker to find and a repair to remove."""
    if reader.document.get(ROSTER.name) is None:
        return None
    days = Days(reader, plan.period)
    rows = ((row, days.one(row)) for row in reader.rows(ROSTER))
    return Roster(tuple(Duty(r["worker"], day, r["shift"]) for r, day in rows if day is not None))


def _period(reader: Reader, settings: Record) -> Period | None:
    days, start = settings["days"], reader.clock.start
    if days is None and settings.ok:
        settings.complain("days", 'add the setting "days", such as 28 for four weeks.')
    elif days is not None and not 1 <= days <= _MOST_DAYS:
        settings.complain("days", f"a roster has from 1 to {_MOST_DAYS} days, not {days}.")
    return Period(days, start.date() if start else None) if settings.ok else None


def _rest(reader: Reader, settings: Record) -> int:
    """Without dates and hours to measure it by, the setting is kept as a note."""
    has_hours = any(row["from"] or row["to"] for row in SHIFTS.records(reader.document))
    if settings["rest"] and not (reader.clock.dated and has_hours):
        needs = '"from" and "to" in Shifts' if reader.clock.dated else 'the setting "start"'
        settings.complain("rest", f'"rest" is not used without {needs}.', warning=True)
        return 0
    rest: int = settings.attempt("rest", partial(reader.parse, CellType.DURATION)) or 0
    if rest > _MOST_REST:
        settings.complain("rest", f"the limit is {_MOST_REST // 60} h. Use min days off for more.")
    elif 0 < rest < 60 and settings.text("rest").isdigit():
        cause = f"this is {rest} minutes. For hours, write {rest} h."
        settings.complain("rest", cause, warning=True)
    return rest


def _with_shares(plan: RosterPlan, settings: Record) -> RosterPlan:
    weight = weight_in(settings, "fair weight", 10)
    theirs: dict[str, dict[str | None, Share]] = defaultdict(dict)
    shifts = {shift.casefold(): shift for shift in plan.shifts}
    for text in settings.get("fair share", ()):
        shift = text if text in plan.shifts else shifts.get(text.casefold())
        if shift is None and text.casefold() not in ("weekend", "weekends"):
            settings.known("fair share", text, [*plan.shifts, "weekends"], "shift")
        elif weight:
            for name, share in shares(plan, shift, weight).items():
                theirs[name][shift] = share
    workers = {name: replace(w, shares=theirs[name]) for name, w in plan.workers.items()}
    return replace(plan, workers=workers)


def _is_within_limits(reader: Reader, days: int, workers: int, shifts: int) -> bool:
    for spec, count, things, limit in (
        (WORKERS, days * workers, "days of all workers", Limits.operations),
        (SHIFTS, days * shifts, "shifts of all days", Limits.operations),
        (SHIFTS, days * workers * shifts, "choices of worker, day and shift", Limits.combinations),
    ):
        if count > limit:
            cause = f"there are {count:,} {things}, and the limit is {limit:,}."
            reader.complain(Place(spec.name), cause)
            return False
    return True


def _has_few_weekly_totals(
    reader: Reader, period: Period, shifts: Mapping[str, Shift], workers: Mapping[str, Worker]
) -> bool:
    """The search for a line keeps every total of a week's work apart."""
    most = max((w.max_weekly or w.min_weekly for w in workers.values()), default=0)
    lengths, totals = {shift.length for shift in shifts.values()}, {0}
    for _ in range(min(6, period.days) if most else 0):
        totals |= {total + more for total in totals for more in lengths if total + more <= most}
        if len(totals) * len(shifts) * period.days > _MOST_WEEKLY_STATES:
            cause = "they add up to too many different weeks for the limits on weekly work."
            advice = "Round the lengths to quarters of an hour, or roster fewer days."
            reader.complain(Place(SHIFTS.name, column="length"), f"{cause} {advice}")
            return False
    return True


def _at_least_one(reader: Reader, spec: TableSpec) -> dict[str, Record]:
    rows = reader.named(spec)
    if not spec.table(reader.document).rows or not (rows or reader.failed):
        reader.complain(Place(spec.name), f"add at least one {spec.columns[0].name}.")
    return rows


def _shifts(reader: Reader, *, needs_hours: bool) -> dict[str, Shift]:
    rows, shifts = _at_least_one(reader, SHIFTS), {}
    for name, row in rows.items():
        hours, length = _hours(row, needs_hours), row["length"]
        if length is None and hours and reader.clock.dated:
            length = (hours[1] - hours[0]) // _MINUTE
        elif length is None and row.ok:
            row.complain("length", 'give the length or, in a plan with a start, "from" and "to".')
        barred = _known_shifts(row, "not followed by", rows)
        shifts[name] = Shift(name, length or 0, barred, hours, row["max in a row"])
    return shifts


def _hours(row: Record, is_needed: bool) -> tuple[timedelta, timedelta] | None:
    start, end = (row.attempt(column, parse_time_of_day) for column in ("from", "to"))
    if start is not None and end is not None:
        return start, end if end > start else end + timedelta(1)
    if row.ok and (is_needed or start != end):
        why = 'the setting "rest" needs' if is_needed else "a shift with hours needs"
        row.complain("from" if start is None else "to", f'{why} both "from" and "to".')
    return None


def _known_shifts(row: Record, column: str, shifts: Mapping[str, object]) -> frozenset[str]:
    return frozenset(n for n in row.get(column, ()) if row.known(column, n, shifts, "shift"))


def _worker(reader: Reader, row: Record, shifts: Mapping[str, Shift]) -> Worker:
    limits = {}
    for text in row.get("max shifts", ()):
        limit = row.attempt("max shifts", partial(_limit, reader), text)
        if limit and row.known("max shifts", limit[0], shifts, "shift"):
            if limit[0] in limits:
                row.complain("max shifts", f'"{limit[0]}" has two limits.')
            limits[limit[0]] = limit[1]
    taken = _known_shifts(row, "shifts", shifts) or shifts
    return Worker(
        row["worker"],
        max_shifts=limits | {shift: 0 for shift in shifts if shift not in taken},
        min_work=row.get("min work", 0),
        max_work=row["max work"],
        min_days_on=min(row.get("min days on", 1), _MOST_DAYS),
        max_days_on=row["max days on"],
        min_days_off=min(row.get("min days off", 1), _MOST_DAYS),
        max_weekends=row["max weekends"],
        skills=frozenset(row.get("skills", ())),
        min_weekly=row.get("min weekly work", 0),
        max_weekly=row["max weekly work"],
    )


def _limit(reader: Reader, text: str) -> tuple[str, int]:
    shift, _, most = (part.strip() for part in text.rpartition(":"))
    if not shift or not most:
        raise ValueError("is not a shift and a number. Write it like Night: 4")
    return shift, reader.parse(CellType.WHOLE, most)


def _about_workers(reader: Reader, spec: TableSpec, plan: RosterPlan) -> Iterator[Record]:
    for row in reader.rows(spec):
        for column, names in (("worker", plan.workers), ("shift", plan.shifts)):
            if row[column]:
                row.known(column, row[column], names, column)
        if row.ok:
            yield row


def _requests(reader: Reader, days: Days, plan: RosterPlan) -> dict[str, list[Request]]:
    requests: dict[str, list[Request]] = defaultdict(list)
    for row in _about_workers(reader, REQUESTS, plan):
        wish = row["shift"], row["wish"] == "on", weight_in(row, "weight", 1)
        requests[row["worker"]] += [Request(day, *wish) for day in days.listed(row)]
    return requests


def _pins(reader: Reader, days: Days, plan: RosterPlan) -> dict[str, dict[int, str | None]]:
    pins: dict[str, dict[int, str | None]] = defaultdict(dict)
    for row in _about_workers(reader, PINS, plan):
        for day in days.listed(row):
            if pins[row["worker"]].setdefault(day, row["shift"]) != row["shift"] and row.ok:
                when = plan.period.show(day)
                row.complain("day", f"{row['worker']} already has another pin on {when}.")
    return pins


def _days_off(reader: Reader, days: Days, plan: RosterPlan) -> dict[str, dict[int, int]]:
    """By worker and day: the work that it counts as. The first week may begin before day 0."""
    off: dict[str, dict[int, int]] = defaultdict(dict)
    for row in _about_workers(reader, DAYS_OFF, plan):
        theirs = off[row["worker"]]
        for day in _stretch(row, days, plan.period) if row["last day"] else days.listed(row):
            theirs[day] = max(theirs.get(day, 0), row.get("counts as", 0))
    return off


def _stretch(row: Record, days: Days, period: Period) -> range:
    first, last = row.attempt("day", days.parse), days.one(row, "last day")
    if first is None or last is None:
        return range(0)
    if last < first:
        row.complain("last day", f'"{row["last day"]}" is before the first day.')
    return range(max(period.weeks()[0].start, first), min(period.days, last + 1))


def _history(reader: Reader, days: Days, plan: RosterPlan) -> dict[str, dict[int, str | None]]:
    """A table of that name without workers and days is someone's notes."""
    history: dict[str, dict[int, str | None]] = defaultdict(dict)
    table = HISTORY.table(reader.document)
    if not HISTORY.headers(table).keys() >= {"worker", "day", "shift"}:
        cause = "without the columns worker, day and shift, it is kept as a note."
        reader.complain(Place(table.name), cause, warning=True)
        return history
    for row in reader.rows(HISTORY):
        day, name, shift = days.one(row), row["worker"], row["shift"]
        if not row.ok or (shift and not row.known("shift", shift, plan.shifts, "shift")):
            continue
        if name not in plan.workers:
            cause = f'"{name}" is not in Workers, so the row is left out.'
            row.complain("worker", f"{cause}{did_you_mean(name, plan.workers)}", warning=True)
        elif day is not None and not -_MOST_DAYS <= day < 0:
            cause = f"is not in the {_MOST_DAYS} days before the roster. It is left out."
            row.complain("day", f'"{row["day"]}" {cause}', warning=True)
        elif day is not None and history[name].setdefault(day, shift) != shift:
            row.complain("day", f"{name} already has another row for {plan.period.show(day)}.")
    return history
