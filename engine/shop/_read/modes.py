"""One row of Routes, and the modes that it gives for a quantity."""

import re
from typing import Any

from ..._limits import Limits
from ..._objective import Number, plain
from ...tables import CellType, Reader, Record
from .._calendar import DAY
from .._plan import Interrupt, Mode, Usage
from .._rules import batches, links, materials, outside, pace
from .resources import Resources

_Profile = list[tuple[str, int, int, int | None]]
"""Pool, amount, and the work done when its use begins and ends. No end is all the work."""


class Alternative:
    def __init__(self, row: Record, reader: Reader, resources: Resources) -> None:
        self.row = row
        self._resources = resources
        self._clock = reader.clock
        self._profile = [
            stage for use in row.get("uses", ()) for stage in _usage(row, use, reader, resources)
        ]
        self._outside = outside.read_lead_time(row, reader)
        if row.ok and all(row[c] is None for c in ("duration", "per piece", "lead time")):
            row.complain("duration", "the step has no duration. Write 0 if it takes no time.")
        named = resources.machines_named(row, row.get("machine", ()), bool(self._outside))
        self.machines: list[str | None] = [*named] or [None]
        default = Interrupt.BREAKS if reader.clock.dated else Interrupt.NO
        self._interrupt = Interrupt(row["interrupt"]) if row["interrupt"] else default
        self._skills, self._spends = resources.crew(row), resources.spending(row)
        self._setters = resources.crew(row, "setup skills") if row["setup skills"] else self._skills
        self._consumes = materials.read_amounts(row, "consumes", resources.materials, reader)
        self._produces = materials.read_amounts(row, "produces", resources.materials, reader)
        links.check_overlap(row)
        if row["max duration"] and not any(m in resources.batch_sizes for m in named):
            cause = "it holds only on a machine with a batch size, so it is ignored."
            row.complain("max duration", cause, warning=True)

    def modes(self, number: int, quantity: Number, scrap: Number = 0) -> list[Mode]:
        """None on a batch machine that it does not fit. `scrap` is what it does not produce."""
        row, speeds = self.row, self._resources.speeds
        shared: dict[str, Any] = {"alternative": number, "spends": self._spends}
        shared["cost"] = row.get("cost", 0)
        if self._consumes or self._produces:
            shared["consumes"] = materials.totals(self._consumes, quantity)
            shared["produces"] = materials.totals(self._produces, max(0, quantity - scrap))
        if self._outside:
            return [Mode(machine, **self._outside, **shared) for machine in self.machines]
        by_speed: dict[Number, dict[str, Any]] = {}
        modes = []
        for machine in self.machines:
            speed = speeds.get(machine, 1)
            if speed not in by_speed:
                by_speed[speed] = shared | self._work(quantity, speed)
            if fields := self._on(machine, by_speed[speed], quantity):
                modes.append(Mode(machine, **fields))
        return modes

    def work_left(self, machine: str | None, quantity: Number, left: Number) -> int:
        return pace.work_left(self.row, quantity, left, self._resources.speeds.get(machine, 1))

    def complain_of_misfit(self, quantity: Number) -> None:
        """For a step none of whose rows gives a mode."""
        machine, size = self.machines[0], batches.size_for(self.row, quantity)
        if not self.row.ok:
            return
        if size > (room := self._resources.batch_sizes[machine]):
            cause = f"for the quantity {plain(quantity)} its size is {plain(size)}, but {machine}"
            self.row.complain("size", f"{cause} takes only {plain(room)}. Give the job a lot size.")
        else:
            self.row.complain("max duration", "it is shorter than the step's work.")

    def _work(self, quantity: Number, speed: Number) -> dict[str, Any]:
        row, skills = self.row, self._skills
        work, setup = pace.work_for(row, quantity, speed), row.get("setup", 0)
        self._check_amount(work, quantity)
        lead = min(work, row.get("unmanned start", 0))
        tail = min(work - lead, row.get("unmanned end", 0))
        uses = tuple(
            Usage(pool, amount, start, min(work, end or work))
            for pool, amount, start, end in self._profile
            if amount and start < work
        )
        if not work:  # a step that is all setup has that as its work
            work, setup, skills = setup, 0, self._setters
        fields = {
            "work": work,
            "family": row["family"] if work else None,
            "skills": skills if lead + tail < work else (),
            "uses": uses,
            "interrupt": self._interrupt,
            "unmanned_start": lead,
            "unmanned_end": tail,
        }
        if setup:
            fields |= {"setup": setup, "setup_skills": self._setters}
        if work and row["overlap"]:
            fields["overlap"] = links.overlap_share(row, quantity)
        return fields

    def _on(
        self, machine: str | None, fields: dict[str, Any], quantity: Number
    ) -> dict[str, Any] | None:
        row, room = self.row, self._resources.batch_sizes.get(machine)
        if machine is None or not fields["work"]:
            return fields
        if row["blocks"] == "yes":
            fields = fields | {"blocks": True}
        if room or self._resources.setup_on_change:
            fields = fields | {"setup_group": (row["route"], row["step"])}
        if not room:
            return fields
        size, longest = batches.size_for(row, quantity), row["max duration"] or None
        if size > room or (longest and longest < fields["work"]):
            return None
        whole = {"interrupt": Interrupt.NO, "overlap": None}
        return fields | whole | {"size": size, "max_duration": longest}

    def _check_amount(self, work: int, quantity: Number) -> None:
        is_dated = self._clock.dated
        if work > (Limits.duration_days * DAY if is_dated else Limits.number) and self.row.ok:
            most = Limits.number // self._clock.scale
            limit = f"{Limits.duration_days:,} days" if is_dated else f"{most:,}"
            cause = f"times the quantity {plain(quantity)}, this is too much work"
            self.row.complain("per piece", f"{cause}: the limit is {limit}.")


def _usage(row: Record, entry: str, reader: Reader, resources: Resources) -> _Profile:
    pool, _, amounts = (entry, "", "1") if entry in resources.pools else entry.rpartition(":")
    pool = reader.spelling(pool.strip() or entry, "pool")
    if pool in resources.budgets and pool not in resources.pools:
        row.complain("uses", f'"{pool}" is a budget, not a pool. Put it in the column "spends".')
        return []
    if not row.known("uses", pool, resources.pools, "pool"):
        return []

    def stages(text: str) -> _Profile:
        if "for" not in text.casefold():
            return [(pool, reader.parse(CellType.WHOLE, text), 0, None)]
        profile: _Profile = []
        done = 0
        for stage in re.split(r",(?=\s*\d+\s*for)", text.casefold()):
            amount, _, length = (part.strip() for part in stage.partition("for"))
            start, done = done, done + reader.parse(CellType.DURATION, length)
            if done > start:
                profile.append((pool, reader.parse(CellType.WHOLE, amount), start, done))
        return profile

    return row.attempt("uses", stages, amounts.strip()) or []
