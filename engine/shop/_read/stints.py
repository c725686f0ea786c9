"""The Stints table, as far as it bears on the future: changeovers that have been begun."""

from dataclasses import replace

from ...tables import Reader
from .. import _tables
from .._plan import Changeover, Machine, Mode, Progress, ShopPlan


def with_begun_changeovers(reader: Reader, plan: ShopPlan) -> ShopPlan:
    """One counts until later work uses its machine. An unfinished one leaves the machine in a
    family of its own, from which the changeover that was begun takes only what is left of it."""
    rows = (row for row in reader.rows(_tables.STINTS) if row.ok and row["changeover to"])
    latest = {row["machine"]: row for row in sorted(rows, key=lambda row: row["to"])}
    if reader.failed or not latest:
        return plan
    machines, begun = dict(plan.machines), []
    for name, row in latest.items():
        state, family = plan._set_up_now.get(name), row["changeover to"]
        if row["to"] > plan.now:
            row.complain("to", f'"{row.text("to")}" is after the setting "now".')
        elif state and not state.blocked_by and not is_used_after(plan, name, row["from"]):
            if left := row["remaining"]:
                machines[name], family = _part_way(machines[name], state.family, family, left)
            begun.append((Progress(name, row["from"], row["to"]), Mode(name, 1, family)))
    return replace(plan, machines=machines, _other_work=(*plan._other_work, *begun))


def is_used_after(plan: ShopPlan, machine: str | None, time: int) -> bool:
    """By what Progress lists."""
    known = (*plan.progress.values(), *(each for each, _ in plan._other_work))
    ends = (p.stopped if p.finished is None else p.finished for p in known if p.machine == machine)
    return any(end is None or end > time for end in ends)


def _part_way(machine: Machine, old: str | None, new: str, left: int) -> tuple[Machine, str]:
    """To any other family, it takes the longer of the changeovers from the old and the new."""
    between = f"part of the way to {new}"
    times, details = dict(machine.changeovers), dict(machine.changeover_details)
    for after in dict.fromkeys([new, *(after for _, after in (*times, *details))]):
        pairs = [(old or "", after), *[(new, after)] * (after != new)]
        pair = max(pairs, key=lambda pair: times.get(pair, 0))
        more = details.get(pair, Changeover())
        time, more = (left, replace(more, cost=0)) if after == new else (times.get(pair, 0), more)
        times |= {(between, after): time} if time else {}
        details |= {(between, after): more} if more != Changeover() else {}
    return replace(machine, changeovers=times, changeover_details=details), between
