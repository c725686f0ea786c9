"""Two lists for the buyer: what to buy by when, and what to send out and expect back."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence

from ..._listings import Value
from ..._objective import Number, plain
from ..._study import Study
from ...charts import Listing
from ...tables import Reader
from .._plan import Key, Material, ShopPlan
from .._rules.cells import Days
from .._rules.materials import MATERIALS
from .._schedule import Piece, Schedule
from .cells import due_cell, time_cell
from .loads import mode_taken
from .orders import made, step_in_words
from .stock import movements, shortfalls

SHORTAGES, OUTSIDE = "Shortages", "Outside work"
_Facts = dict[str, Value]
_Line = tuple[Hashable, Sequence[Value]]


def supply_lists(plan: ShopPlan) -> list[str]:
    has_suppliers = any(machine.supplier for machine in plan.machines.values())
    return [SHORTAGES] * bool(plan.materials) + [OUTSIDE] * has_suppliers


def supply_list(study: Study, name: str) -> Listing:
    plan, schedule = study.plan, study.schedule or Schedule(())
    if name == OUTSIDE:
        return _listing("Supplier", _outside_work(plan, schedule), ("Send", "Back", "Order"))
    found = sorted(_shortages(plan, schedule, _lead_days(study)), key=lambda line: line[0])
    pages = {SHORTAGES: [(key, facts) for _, key, facts in found]}
    return _listing("", pages, ("Order by", "Material", "Quantity", "Needed"))


def _listing(
    subject: str, pages: Mapping[str, Sequence[tuple[Hashable, _Facts]]], always: Sequence[str]
) -> Listing:
    """A column that no line has a use for is left out."""
    every = [facts for lines in pages.values() for _, facts in lines]
    names = every[0] if every else always
    columns = [c for c in names if c in always or any(facts[c] != "" for facts in every)]

    def lines(page: str) -> list[_Line]:
        return [(key, [facts[column] for column in columns]) for key, facts in pages[page]]

    return Listing(subject, list(pages), columns, lines, checklist=True)


def _shortages(
    plan: ShopPlan, schedule: Schedule, lead_days: Mapping[str, int]
) -> Iterator[tuple[int, Key | None, _Facts]]:
    """Each with the time by which to act."""
    clock = plan.clock
    for name, moves in movements(plan, schedule).items():
        material = plan.materials[name]
        total: Number = 0
        for move, missing in shortfalls(material, moves):
            total += missing
            latest, remark = _order_by(plan, material, lead_days.get(name, 0), move.time)
            yield (
                plan.now if latest is None else latest,
                next(iter(move.takers), None),
                {
                    "Order by": "" if latest is None else time_cell(clock, latest),
                    "Material": name,
                    "Quantity": plain(missing),
                    "Needed": time_cell(clock, move.time),
                    "In all by then": plain(total),
                    "For": ", ".join(map(str, move.takers)),
                    "Remarks": remark,
                },
            )


def _order_by(plan: ShopPlan, material: Material, days: int, needed: int) -> tuple[int | None, str]:
    """The last time from which the lead time ends by then, or else why there is none."""
    if material.lead_time is None:
        return None, "Has no lead time, so it cannot be bought"
    if needed < (soonest := plan.now + material.lead_time):
        return None, f"Cannot be there before {plan.clock.show(soonest)}"
    if not days:
        return needed - material.lead_time, ""
    times = range(plan.now, needed + 1)
    return times[bisect_right(times, needed, key=lambda time: plan.days_later(time, days)) - 1], ""


def _lead_days(study: Study) -> dict[str, int]:
    """The plan has a lead time only as it runs from now, so its days come from the table."""
    rows = Reader._past_settings(study._tables, study.kind.tables).named(MATERIALS).items()
    return {name: row["lead time"].days for name, row in rows if isinstance(row["lead time"], Days)}


def _outside_work(plan: ShopPlan, schedule: Schedule) -> dict[str, list[tuple[Key, _Facts]]]:
    """By supplier, in the order of sending. What has come back is left out."""
    pages: dict[str, list[tuple[Key, _Facts]]] = {
        name: [] for name, machine in plan.machines.items() if machine.supplier
    }
    places = defaultdict(list)
    for key, operation in plan.operations.items():
        for link in operation.after if key in schedule.work else ():
            places[link.before].append(schedule.work[key][-1].machine or key.step)
    for key, pieces in schedule.work.items():
        page = pages.get(pieces[-1].machine or "")
        if page is not None and key in plan.operations and plan.modes_left(key):
            page.append(
                (key, _trip(plan, pieces) | {"Next": ", ".join(dict.fromkeys(places[key]))})
            )
    return pages


def _trip(plan: ShopPlan, pieces: list[Piece]) -> _Facts:
    key, clock = pieces[0].key, plan.clock
    job, known, mode = plan.jobs[key.job], plan.progress.get(key), mode_taken(plan, pieces)
    is_out = known is not None and known.stopped is None
    product, quantity = made(job, plan.operations[key]._pieces)
    return {
        "Send": time_cell(clock, pieces[0 if is_out else -1].start),
        "Back": time_cell(clock, pieces[-1].end),
        "Order": key.job,
        "Step": step_in_words(plan, key),
        "Product": product,
        "Quantity": quantity,
        "Cost": plain(mode.cost) if mode and mode.cost else "",
        "Due": due_cell(clock, job.due),
        "Remarks": "Is out" * is_out,
    }
