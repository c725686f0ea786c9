"""Tables to a plan, and to its roster."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial

from ganttry.engine import Limits, Place
from ganttry.engine.tables import CellType, Reader, Record, TableSpec

from .days import Days
from .period import Period
from .plan import Duty, Need, Request, Roster, RosterPlan, Shift, Worker
from .tables import COVER, DAYS_OFF, PINS, REQUESTS, ROSTER, SETTINGS, SHIFTS, WORKERS

_MOST_DAYS = 732
_HEAVIEST = 1_000_000
"""Sums of such weights stay exact in floating point."""


def read_plan(reader: Reader) -> RosterPlan | None:
    period = _period(reader)
    shifts = _shifts(reader)
    rows = _at_least_one(reader, WORKERS)
    if not _is_within_limits(reader, period.days if period else 1, len(rows), len(shifts)):
        return None
    workers = {name: _worker(reader, row, shifts) for name, row in rows.items()}
    if period is None:
        return None
    days = Days(reader, period)
    plan = RosterPlan(reader.clock, period, shifts, workers, _cover(reader, days, period, shifts))
    requests, pins = _requests(reader, days, plan), _pins(reader, days, plan)
    days_off = _days_off(reader, days, plan)
    workers = {
        name: replace(
            worker,
            requests=tuple(requests[name]),
            pins=pins[name],
            days_off=frozenset(days_off[name]),
            credit=sum(days_off[name].values()),
        )
        for name, worker in workers.items()
    }
    return replace(plan, workers=workers)


def read_roster(plan: RosterPlan, reader: Reader) -> Roster | None:
    """Unknown names and days are kept, for the checker to find and a repair to remove."""
    if reader.document.get(ROSTER.name) is None:
        return None
    days = Days(reader, plan.period)
    rows = ((row, days.one(row)) for row in reader.rows(ROSTER))
    return Roster(tuple(Duty(r["worker"], day, r["shift"]) for r, day in rows if day is not None))


def _period(reader: Reader) -> Period | None:
    settings = reader.settings(SETTINGS)
    days, start = settings["days"], reader.clock.start
    if days is None and settings.ok:
        settings.complain("days", 'add the setting "days", such as 28 for four weeks.')
    elif days is not None and not 1 <= days <= _MOST_DAYS:
        settings.complain("days", f"a roster has from 1 to {_MOST_DAYS} days, not {days}.")
    return Period(days, start.date() if start else None) if settings.ok else None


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


def _at_least_one(reader: Reader, spec: TableSpec) -> dict[str, Record]:
    rows = reader.named(spec)
    if not spec.table(reader.document).rows or not (rows or reader.failed):
        reader.complain(Place(spec.name), f"add at least one {spec.columns[0].name}.")
    return rows


def _shifts(reader: Reader) -> dict[str, Shift]:
    rows = _at_least_one(reader, SHIFTS)
    return {
        name: Shift(name, row.get("length", 0), _known_shifts(row, "not followed by", rows))
        for name, row in rows.items()
    }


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
    )


def _limit(reader: Reader, text: str) -> tuple[str, int]:
    shift, _, most = (part.strip() for part in text.rpartition(":"))
    if not shift or not most:
        raise ValueError("is not a shift and a number. Write it like Night: 4")
    return shift, reader.parse(CellType.WHOLE, most)


def _weight(row: Record, column: str, default: int) -> int:
    weight: int = row.get(column, default)
    if weight > _HEAVIEST:
        row.complain(column, f"{weight:,} is too large: the limit is {_HEAVIEST:,}.")
    return weight


def _cover(
    reader: Reader, days: Days, period: Period, shifts: Mapping[str, Shift]
) -> dict[tuple[int, str], Need]:
    """Rows for every day, for weekdays and for single days each outrank those before."""
    ranks: list[dict[tuple[int, str], Need]] = [{}, {}, {}]
    for row in reader.rows(COVER):
        if not row.ok or not row.known("shift", row["shift"], shifts, "shift"):
            continue
        need = Need(_weight(row, "people", 0), _weight(row, "under", 100), _weight(row, "over", 1))
        listed = {day: 1 + is_single for day, is_single in days.listed(row).items()}
        for day, rank in (listed if row["day"] else dict.fromkeys(range(period.days), 0)).items():
            if ranks[rank].setdefault((day, row["shift"]), need) is not need and row.ok:
                row.complain("day", f"{row['shift']} on {period.show(day)} is in an earlier row.")
    return ranks[0] | ranks[1] | ranks[2]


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
        wish = row["shift"], row["wish"] == "on", _weight(row, "weight", 1)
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
    """By worker and day: the work that it counts as."""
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
    return range(max(0, first), min(period.days, last + 1))
