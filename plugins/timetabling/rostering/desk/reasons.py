"""Where a roster's penalty comes from."""

from collections.abc import Iterator
from typing import NamedTuple

from ganttry.engine import Explanation, Figure, Reason
from ganttry.engine.words import listed

from ..check import count_in, penalty, unmet_requests
from ..plan import Duty, Post, Roster, RosterPlan, Worker
from .grid import shared_name, wish

_MOST_REASONS = 50


class _Charge(NamedTuple):
    penalty: int
    reason: Reason


def figures(plan: RosterPlan, roster: Roster) -> list[Figure]:
    gaps = dict(_imbalances(plan, roster))
    short = sum(max(0, gap) for post, gap in gaps.items() if not post.skill)
    spare = sum(max(0, -gap) for post, gap in gaps.items() if not post.skill)
    unskilled = sum(max(0, gap) for post, gap in gaps.items() if post.skill)
    sharing = [worker for worker in plan.workers.values() if worker.shares]
    fair = sum(not _of_shares(plan, roster, worker) for worker in sharing)
    asked = sum(len(worker.requests) for worker in plan.workers.values())
    unmet = sum(len(unmet_requests(w, roster.line(w.name))) for w in plan.workers.values())
    return [
        Figure("Penalty", str(penalty(plan, roster))),
        Figure("Unfilled shifts", str(short), alert=short > 0),
        *([Figure("Missing skills", str(unskilled), alert=unskilled > 0)] if plan.skilled else []),
        Figure("Surplus shifts", str(spare)),
        *([Figure("Requests met", f"{asked - unmet} of {asked}")] if asked else []),
        *([Figure("Fair shares", f"{fair} of {len(sharing)}")] if sharing else []),
    ]


def of_penalty(plan: RosterPlan, roster: Roster) -> list[Explanation]:
    uneven = list(_imbalances(plan, roster))
    sources = {
        "Too few people": [_of_cover(plan, roster, post) for post, gap in uneven if gap > 0],
        "Too many people": [_of_cover(plan, roster, post) for post, gap in uneven if gap < 0],
        "Requests not met": [
            charge for w in plan.workers.values() for charge in _of_requests(plan, roster, w)
        ],
        "Unfair shares": [c for w in plan.workers.values() for c in _of_shares(plan, roster, w)],
    }
    found = [_explanation(title, charges) for title, charges in sources.items() if charges]
    return found or [Explanation("No penalty", [Reason("Every shift and request is met.")])]


def of_duty(plan: RosterPlan, roster: Roster, duty: Duty) -> list[Explanation]:
    counts = (
        f"{post.title} on {plan.period.show(duty.day)} has {roster.present(plan, post)} of "
        f"{plan.need(*post).people}. "
        for post in plan.posts(duty)
    )
    change = roster.cost_of_change(plan, duty, -1)
    cover = f"{''.join(counts)}Without {duty.worker}, its penalty would change by {change:+}."
    found = [Explanation("Cover", [Reason(cover, duty)])]
    if charges := _of_requests(plan, roster, plan.workers[duty.worker]):
        found.append(_explanation(f"{duty.worker}'s requests not met", charges))
    if charges := _of_shares(plan, roster, plan.workers[duty.worker]):
        found.append(_explanation(f"{duty.worker}'s unfair shares", charges))
    return found


def _imbalances(plan: RosterPlan, roster: Roster) -> Iterator[tuple[Post, int]]:
    """The posts that are not covered exactly, with the people missing. Spare skills are no fault,
    unless they have a penalty."""
    for post, need in plan.needs():
        missing = need.people - roster.present(plan, post)
        if missing > 0 or (missing < 0 and (need.over or not post.skill)):
            yield post, missing


def _of_cover(plan: RosterPlan, roster: Roster, post: Post) -> _Charge:
    need, present = plan.need(*post), roster.present(plan, post)
    cost, when = need.penalty(present), plan.period.show(post.day)
    text = f"{post.title} on {when} has {present} of {need.people}, which costs {cost}."
    if present < need.people:
        able = (w for w in plan.workers.values() if not post.skill or post.skill in w.skills)
        away = [w.name for w in able if post.day in w.days_off and w.takes(post.shift)]
        text += f" Away that day: {listed(away)}." if away else ""
    return _Charge(cost, Reason(text))


def _of_shares(plan: RosterPlan, roster: Roster, worker: Worker) -> list[_Charge]:
    charges = []
    for shared, share in worker.shares.items():
        count = count_in(plan, roster.line(worker.name), shared)
        if cost := share.penalty(count):
            has = f"{worker.name} has {shared_name(shared, count)}"
            charges.append(
                _Charge(cost, Reason(f"{has} for a fair share of {share}, which costs {cost}."))
            )
    return charges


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
