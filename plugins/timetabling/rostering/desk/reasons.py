"""Where a roster's penalty comes from."""

from collections.abc import Iterator
from typing import NamedTuple

from ganttry.engine import Explanation, Figure, Reason
from ganttry.engine.words import listed

from ..check import penalty, unmet_requests
from ..plan import Duty, Roster, RosterPlan, Worker
from .grid import wish

_MOST_REASONS = 50


class _Charge(NamedTuple):
    penalty: int
    reason: Reason


def figures(plan: RosterPlan, roster: Roster) -> list[Figure]:
    missing = [missing for _, _, missing in _imbalances(plan, roster)]
    short, spare = sum(max(0, m) for m in missing), sum(max(0, -m) for m in missing)
    asked = sum(len(worker.requests) for worker in plan.workers.values())
    unmet = sum(len(unmet_requests(w, roster.line(w.name))) for w in plan.workers.values())
    return [
        Figure("Penalty", str(penalty(plan, roster))),
        Figure("Unfilled shifts", str(short), alert=short > 0),
        Figure("Surplus shifts", str(spare)),
        *([Figure("Requests met", f"{asked - unmet} of {asked}")] if asked else []),
    ]


def of_penalty(plan: RosterPlan, roster: Roster) -> list[Explanation]:
    uneven = list(_imbalances(plan, roster))
    sources = {
        "Too few people": [_of_cover(plan, roster, d, s) for d, s, gap in uneven if gap > 0],
        "Too many people": [_of_cover(plan, roster, d, s) for d, s, gap in uneven if gap < 0],
        "Requests not met": [
            charge for w in plan.workers.values() for charge in _of_requests(plan, roster, w)
        ],
    }
    found = [_explanation(title, charges) for title, charges in sources.items() if charges]
    return found or [Explanation("No penalty", [Reason("Every shift and request is met.")])]


def of_duty(plan: RosterPlan, roster: Roster, duty: Duty) -> list[Explanation]:
    need, present = plan.need(duty.day, duty.shift), roster.present[duty.day, duty.shift]
    change = need.penalty(present - 1) - need.penalty(present)
    cover = (
        f"{duty.shift} on {plan.period.show(duty.day)} has {present} of {need.people}. "
        f"Without {duty.worker}, its penalty would change by {change:+}."
    )
    found = [Explanation("Cover", [Reason(cover, duty)])]
    if charges := _of_requests(plan, roster, plan.workers[duty.worker]):
        found.append(_explanation(f"{duty.worker}'s requests not met", charges))
    return found


def _imbalances(plan: RosterPlan, roster: Roster) -> Iterator[tuple[int, str, int]]:
    """Each day and shift that is not covered exactly, with the people missing."""
    for day in range(plan.period.days):
        for shift in plan.shifts:
            if missing := plan.need(day, shift).people - roster.present[day, shift]:
                yield day, shift, missing


def _of_cover(plan: RosterPlan, roster: Roster, day: int, shift: str) -> _Charge:
    need, present = plan.need(day, shift), roster.present[day, shift]
    cost = need.penalty(present)
    text = f"{shift} on {plan.period.show(day)} has {present} of {need.people}, which costs {cost}."
    if present < need.people:
        away = [w.name for w in plan.workers.values() if day in w.days_off and w.takes(shift)]
        text += f" Away that day: {listed(away)}." if away else ""
    return _Charge(cost, Reason(text))


def _of_requests(plan: RosterPlan, roster: Roster, worker: Worker) -> list[_Charge]:
    line, charges = roster.line(worker.name), []
    for request in unmet_requests(worker, line):
        shift = line.get(request.day)
        text = (
            f"{worker.name} asked for {wish(request)} on {plan.period.show(request.day)}, "
            f"and {f'works {shift}' if shift else 'is off'}, which costs {request.weight}."
        )
        item = Duty(worker.name, request.day, shift) if shift else None
        charges.append(_Charge(request.weight, Reason(text, item)))
    return charges


def _explanation(title: str, charges: list[_Charge]) -> Explanation:
    ranked = sorted(charges, key=lambda charge: -charge.penalty)
    reasons = [charge.reason for charge in ranked[:_MOST_REASONS]]
    if rest := ranked[_MOST_REASONS:]:
        reasons.append(Reason(f"{len(rest)} more: {sum(charge.penalty for charge in rest)}."))
    return Explanation(f"{title}: {sum(charge.penalty for charge in charges)}", reasons)
