"""Reading the Cover table."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from typing import TypeAlias

from ganttry.engine.tables import Reader, Record

from .days import Days
from .plan import Need, RosterPlan
from .tables import COVER

_HEAVIEST = 1_000_000
"""Sums of such weights stay exact in floating point."""

_Needs: TypeAlias = dict[tuple[int, str], Need]


def weight_in(row: Record, column: str, default: int) -> int:
    weight: int = row.get(column, default)
    if weight > _HEAVIEST:
        row.complain(column, f"{weight:,} is too large: the limit is {_HEAVIEST:,}.")
    return weight


def with_cover(plan: RosterPlan, reader: Reader, days: Days) -> RosterPlan:
    """Rows for every day, for weekdays and for single days each outrank those before."""
    held = {skill for worker in plan.workers.values() for skill in worker.skills}
    ranks: dict[str | None, list[_Needs]] = defaultdict(lambda: [{}, {}, {}])
    for row in reader.rows(COVER):
        shift, skill = row["shift"], row["skill"]
        if not row.ok or not row.known("shift", shift, plan.shifts, "shift"):
            continue
        if skill and not row.known("skill", skill, held, "worker with the skill"):
            continue
        defaults = {"people": 0, "under": 100, "over": 0 if skill else 1}
        need = Need(*(weight_in(row, *column) for column in defaults.items()))
        listed = {day: 1 + is_single for day, is_single in days.listed(row).items()}
        every_day = dict.fromkeys(range(plan.period.days), 0) if not row["day"] else {}
        for day, rank in (listed | every_day).items():
            if ranks[skill][rank].setdefault((day, shift), need) is not need and row.ok:
                what = f"{shift} with {skill}" if skill else shift
                row.complain("day", f"{what} on {plan.period.show(day)} is in an earlier row.")
    needs = {skill: every | weekdays | single for skill, (every, weekdays, single) in ranks.items()}
    skilled = {skill: theirs for skill, theirs in needs.items() if skill}
    return replace(plan, cover=_head_counts(skilled) | needs.get(None, {}), skilled=skilled)


def _head_counts(skilled: Mapping[str, _Needs]) -> _Needs:
    """For shifts that have only rows with skills. Otherwise one person could fill two of them."""
    parts = defaultdict(list)
    for needs in skilled.values():
        for cell, need in needs.items():
            parts[cell].append(need)
    return {
        cell: Need(
            sum(need.people for need in needs),
            min(need.under for need in needs) if len(needs) > 1 else 0,
        )
        for cell, needs in parts.items()
    }
