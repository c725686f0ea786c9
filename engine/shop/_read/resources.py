"""Machines, workers, pools, budgets and materials, with their calendars."""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping
from functools import partial
from itertools import chain

from ..._objective import Number
from ...tables import CellType, Reader, Record
from .. import _tables
from .._calendar import Calendar, Span
from .._plan import Machine, Option, Worker
from .._rules.cells import per_tick
from .._rules.materials import read_materials
from .._rules.outside import read_working_days
from .._rules.pace import read_speed
from .._rules.units import read_units
from .changeovers import changeovers_on, read_rules
from .extras import Extras
from .shifts import read_shifts
from .size import check_families

_COUNTED = re.compile(r"(.+?)\s+[x×*]\s*(\d{1,12})")


class Resources:
    """Routes may name more machines, so those are finished last, by `machines`."""

    def __init__(self, reader: Reader, settings: Record, extras: Extras) -> None:
        self._reader, self.extras = reader, extras
        self._shifts = read_shifts(reader)
        rows = reader.named(_tables.MACHINES)
        self._listed = read_units(rows)
        self._calendars: dict[Calendar, Calendar] = {}
        self._unlisted: dict[str, str] = {}
        """Each as it was first spelt, by its name in lower case."""
        self._groups: dict[str, list[str]] = defaultdict(list)
        self._units: dict[str, list[str]] = defaultdict(list)
        """Of each work centre."""
        self._outside_rows: dict[str, Record] = {}
        """For each supplier, a row that sends work there."""
        self._worked_on: set[str] = set()
        self.speeds: dict[str | None, Number] = {}
        self.batch_sizes: dict[str | None, Number] = {}
        speeds = {row.row: read_speed(row) for row in rows.values()}
        for name, (row, centre) in self._listed.items():
            self.speeds[name] = speeds[row.row]
            if row["group"]:
                self._groups[row["group"]].append(name)
            if centre:
                self._units[centre].append(name)
            if row["batch size"]:
                self.batch_sizes[name] = row["batch size"]
        self._all_rest = settings["holidays"] == "all"
        """Whether holidays also stop the machines without shifts."""
        self._absence_rows = reader.rows(_tables.ABSENCES)
        self._absences: dict[str | None, list[Span]] = defaultdict(list)
        for row in self._absence_rows:
            if row.ok and row["to"] <= row["from"]:
                row.complain("to", f'"{row.text("to")}" is not after "{row.text("from")}".')
            elif row.ok:
                self._absences[row["resource"]].append((row["from"], row["to"]))
        self.now: int = max(0, settings.get("now", 0))
        self.setup_on_change: bool = settings["setup"] == "on change"
        self.working_days = read_working_days(settings, self._absences[None], reader)
        self.materials = read_materials(reader, self.now, self.working_days)
        self.pools = {name: row.get("size", 0) for name, row in reader.named(_tables.POOLS).items()}
        self.budgets = {n: row.get("size", 0) for n, row in reader.named(_tables.BUDGETS).items()}
        workers = reader.named(_tables.WORKERS)
        options = self._options(workers)
        self.workers = {
            name: Worker(
                name,
                tuple(dict.fromkeys(row.get("skills", ()))),
                self._hours(name, row, is_on_call=bool(options[name])),
                tuple(options[name].values()),
                extras.of(_tables.WORKERS, row),
            )
            for name, row in workers.items()
        }
        self._skills = {skill for worker in self.workers.values() for skill in worker.skills}

    def machines_named(
        self, row: Record, names: Collection[str], is_outside: bool = False
    ) -> list[str]:
        """Machines, work centres and groups as machines. A name that Machines lacks is one more."""
        names = [self._registered(row, name, is_outside) for name in names]
        found = (self._groups.get(name) or self._units.get(name) or [name] for name in names)
        machines = dict.fromkeys(chain.from_iterable(found))
        if is_outside:
            self._outside_rows |= dict.fromkeys(machines, row)
        else:
            self._worked_on.update(machines)
        return list(machines)

    def crew(self, row: Record, column: str = "skills") -> tuple[tuple[str, int], ...]:
        """A `skills` cell as (skill, people)."""
        crew: dict[str, int] = defaultdict(int)
        for entry in row.get(column, ()):
            if entry == "-" and entry not in self._skills:
                continue
            counted = None if entry in self._skills else _COUNTED.fullmatch(entry)
            skill, people = (counted[1], int(counted[2])) if counted else (entry, 1)
            skill = self._reader.spelling(skill, "skill")
            if skill not in self._skills:
                row.complain(column, f'nobody has "{skill}".{row._hint(skill, self._skills)}')
            crew[skill] += people
        return tuple((skill, people) for skill, people in crew.items() if people)

    def spending(self, row: Record) -> tuple[tuple[str, int], ...]:
        """A `spends` cell as (budget, amount)."""
        spent: dict[str, int] = defaultdict(int)
        whole = partial(self._reader.parse, CellType.WHOLE)
        for entry in row.get("spends", ()):
            name, _, amount = entry.rpartition(":")
            budget = self._reader.spelling(name.strip(), "budget")
            if not (budget and amount.strip()):
                row.complain("spends", f'"{entry}" needs a budget and an amount, like "Money: 4".')
            elif row.known("spends", budget, self.budgets, "budget"):
                spent[budget] += row.attempt("spends", whole, amount.strip()) or 0
        return tuple((budget, amount) for budget, amount in spent.items() if amount)

    def machines(self, families: Mapping[str, Collection[str]]) -> dict[str, Machine]:
        """Every machine, given the families that may run on each."""
        unlisted = sorted(self._unlisted.values(), key=_natural_order)
        names = [*self._listed, *unlisted]
        resources = dict.fromkeys([*names, *self._units, *self.workers])
        for row in self._absence_rows:
            if row["resource"] in self._outside_rows and row["resource"] not in self.workers:
                cause = "a supplier has only its lead time, so this absence is ignored."
                row.complain("resource", cause, warning=True)
            elif row["resource"]:
                row.known("resource", row["resource"], resources, "machine or worker")
        for name in filter(self._worked_on.__contains__, self._outside_rows):
            cause = f"it makes {name} a supplier, but another row uses {name} as a machine."
            self._outside_rows[name].complain("lead time", cause)
        families = dict(families)
        for name, (row, _) in self._listed.items():
            if row["set up for"]:
                families[name] = {*families.get(name, ()), row["set up for"]}
        owners = dict.fromkeys([*names, *self._units, *self._groups])
        known = {family for some in families.values() for family in some}
        rules = read_rules(self._reader, owners, known, self.crew)
        if rules:
            check_families(families)
        machines = {}
        for name in names:
            listed, centre = self._listed.get(name, (None, None))
            group = listed["group"] if listed else None
            if name in self._outside_rows:
                always = Calendar(self._reader.clock)
                extra = self.extras.of(_tables.MACHINES, listed)
                machines[name] = Machine(
                    name, always, group, supplier=True, work_centre=centre, extra=extra
                )
                continue
            machines[name] = Machine(
                name,
                self._hours(name, listed, is_machine=True, centre=centre),
                group,
                *changeovers_on(rules, (name, centre, group), families.get(name, ())),
                set_up_for=listed["set up for"] if listed else None,
                rate=per_tick(listed["rate"], self._reader) if listed and listed["rate"] else 0,
                batch_size=self.batch_sizes.get(name),
                work_centre=centre,
                extra=self.extras.of(_tables.MACHINES, listed),
            )
        return machines

    def _registered(self, row: Record, name: str, is_outside: bool) -> str:
        if name in self._listed or name in self._groups or name in self._units:
            return name
        if self._listed and name.casefold() not in self._unlisted and not is_outside:
            hint = row._hint(name, chain(self._units, self._listed, self._groups))
            cause = f'"{name}" is not in Machines, so it is always on.{hint}'
            row.complain("machine", cause, warning=True)
        return self._unlisted.setdefault(name.casefold(), name)

    def _hours(
        self,
        name: str,
        row: Record | None,
        *,
        is_machine: bool = False,
        is_on_call: bool = False,
        centre: str | None = None,
    ) -> Calendar:
        named = row.get("shifts", ()) if row else ()
        shifts = [
            self._shifts[shift]
            for shift in named
            if row and row.known("shifts", shift, self._shifts, "shift")
        ]
        holidays = self._absences[None] if named or not is_machine or self._all_rest else []
        own = [*self._absences.get(name, ()), *(self._absences.get(centre, ()) if centre else ())]
        calendar = Calendar(
            self._reader.clock,
            always=not named and not is_on_call,
            weekly=tuple(sorted(hours for shift in shifts for hours in shift.weekly)),
            stretches=tuple(sorted(span for shift in shifts for span in shift.stretches)),
            absences=tuple(sorted([*holidays, *own])),
        )
        return self._calendars.setdefault(calendar, calendar)

    def _options(self, workers: Mapping[str, Record]) -> dict[str, dict[object, Option]]:
        hours = {
            name: Calendar(self._reader.clock, False, (*sorted(s.weekly),), (*sorted(s.stretches),))
            for name, s in self._shifts.items()
        }
        options: dict[str, dict[object, Option]] = defaultdict(dict)
        for row in self._reader.rows(_tables.OPTIONS):
            worker, shift, skill = row["worker"], row["shift"], row["skill"]
            if not (row.ok and row.known("worker", worker, workers, "worker")):
                continue
            if skill and skill not in workers[worker].get("skills", ()):
                row.complain("skill", f'{worker} does not have the skill "{skill}".')
            elif (shift, skill) in options[worker]:
                row.complain("shift", f'{worker} is offered "{shift}" twice.')
            elif row.known("shift", shift, hours, "shift"):
                cost, pinned = row.get("cost", 0), row["pinned"] == "yes"
                options[worker][shift, skill] = Option(shift, hours[shift], skill, cost, pinned)
        return options


def _natural_order(name: str) -> list[tuple[int, str]]:
    """M2 before M10."""
    parts = re.split(r"(\d+)", name.casefold())
    return [(len(part) if part.isdigit() else 0, part) for part in parts]
