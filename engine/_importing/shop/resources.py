"""Machines, workers and shifts: from codes, grids of skills, rosters and named operators."""

import re
from collections import defaultdict
from datetime import timedelta

from ...tables._cells import names_in
from ...tables._dates import parse_time_of_day
from ..findings import Findings, Row
from ..values import Sort, sort_of
from ..words import word_for
from .steps import Tables

HOURS = re.compile(r"(\d\d?(?:[:.]\d\d)?) ?[-–] ?(\d\d?(?:[:.]\d\d)?)")
"""A shift that a roster spells out: `06:00-14:00`."""

_LISTS = ("skills", "shifts")
_BETWEEN_DAYS = re.compile(r"\s*([,;/、]|[-–~〜至]|\s(?:to|bis|a|à|au|t/m)\s)\s*")


def with_resources(tables: Tables, findings: Findings) -> None:
    for row in tables["Shifts"]:
        if "days" in row:
            row["days"] = _in_english(row["days"])
    _name_machines(tables)
    _spell_out_rosters(tables, findings)
    _hire_named_workers(tables)
    for name, key in (("Machines", "machine"), ("Workers", "worker")):
        tables[name] = _one_row_each(tables[name], key)


def _in_english(days: str) -> str:
    parts = _BETWEEN_DAYS.split(days)
    english = [word_for("weekdays", day) for day in parts[::2]]
    joints = ["; " if joint in ",;/、" else "-" for joint in parts[1::2]]
    return "".join(map(str.__add__, english, [*joints, ""])) if all(english) else days


def _name_machines(tables: Tables) -> None:
    """Other tables may call a machine by its code."""
    names = {r["code"]: r["machine"] for r in tables["Machines"] if "code" in r and "machine" in r}
    for table, rows in tables.items() if names else ():
        for row in rows if table != "Machines" else ():
            for column in {"machine", "resource"}.intersection(row):
                row[column] = "; ".join(names.get(code, code) for code in names_in(row[column]))


def _hire_named_workers(tables: Tables) -> None:
    """A step for one very person needs a skill that only they have: their name."""
    hired = set[str]()
    for row in tables["Routes"]:
        if people := row.pop("worker", ""):
            row["skills"] = people
            for name in set(names_in(people)) - hired:
                hired.add(name)
                tables["Workers"].append(row.made({"worker": name, "skills": name}))


def _one_row_each(rows: list[Row], key: str) -> list[Row]:
    """Lists add up. Rows that disagree otherwise stay apart, for the plan to refuse."""
    firsts: dict[str, Row] = {}
    kept = []
    for row in rows:
        first = firsts.setdefault(row[key], row) if key in row else row
        if first is row or any(first.get(n, row[n]) != row[n] for n in row if n not in _LISTS):
            kept.append(row)
            continue
        for name, text in row.items():
            if name in _LISTS:
                text = "; ".join(dict.fromkeys(names_in(f"{first.get(name, '')};{text}")))
            first[name] = text
    return kept


def _spell_out_rosters(tables: Tables, findings: Findings) -> None:
    """A shift on one day becomes a shift of its own, such as `Early 2027-03-15`."""
    rostered = [row for name in ("Workers", "Machines") for row in tables[name] if "day" in row]
    hours, made = defaultdict[str, list[Row]](list), set[str]()
    for row in tables["Shifts"] if rostered else ():
        hours[row.get("shift", "").casefold()].append(row)
    for row in rostered:
        day, names = row.pop("day").removesuffix(" 00:00"), []
        for shift in names_in(row.get("shifts", "")):
            spelt = HOURS.fullmatch(shift)
            spans = [row.made({"from": spelt[1], "to": spelt[2]})] if spelt else []
            try:
                on_day = [_on_day(span, shift, day) for span in hours[shift.casefold()] or spans]
                if not on_day:
                    raise ValueError("is not a shift whose hours are listed")
            except ValueError as error:
                findings.error(f'{row.place()}, {day}: "{shift}" {error}.')
                continue
            names.append(on_day[0]["shift"])
            tables["Shifts"] += on_day if names[-1] not in made else []
            made.add(names[-1])
        row["shifts"] = "; ".join(names)
    plain = (row.get("shifts", "") for name in ("Workers", "Machines") for row in tables[name])
    used = {name.casefold() for cell in plain for name in names_in(cell)}
    if rostered:
        tables["Shifts"] = [r for r in tables["Shifts"] if r.get("shift", "").casefold() in used]


def _on_day(span: Row, shift: str, day: str) -> Row:
    start, end = (parse_time_of_day(span.get(name, "")) for name in ("from", "to"))
    if weekday := word_for("weekdays", day):
        return span.made({**span, "shift": f"{shift} {weekday}", "days": weekday})
    if sort_of(day) is not Sort.DATE:
        raise ValueError("stands under a header that is neither a date nor a weekday")
    midnight = span.reading.conventions.moment(day).replace(tzinfo=None)
    first, last = midnight + start, midnight + end + timedelta(days=end <= start)
    times = {"from": first.isoformat(" ", "minutes"), "to": last.isoformat(" ", "minutes")}
    return span.made({"shift": f"{shift} {midnight.date()}", **times})
