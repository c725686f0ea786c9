"""Changing a roster by hand. The work then finds other crews, or moves."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial

from ..._desk import Change, Command, Drag, Focus, Proposal
from ..._objective import plain
from .._check.measures import measures
from .._plan import Option, ShopPlan, Staffing
from .._roster import labour_cost, option_of, too_close
from .._schedule import Duty, Schedule
from .._tables import OPTIONS
from .proposals import Proposals
from .roster import ROSTER, RosterPainter
from .summaries import summary_of

_GROUP = "Roster"


def takers(plan: ShopPlan, duty: Duty) -> list[str]:
    """The workers who have an option in the duty's skill."""
    return [
        worker.name
        for worker in plan.workers.values()
        if any(_adapted(plan, duty, worker.name, option.shift) for option in worker.options)
    ]


def drag_duty(proposals: Proposals, duty: Duty, drag: Drag) -> Proposal:
    """To another worker or shift. What that worker then cannot keep is swapped with this one."""
    plan, shifts = proposals.plan, list(RosterPainter(proposals.plan, proposals.schedule).shifts)
    columns = {shift: at for at, shift in enumerate(shifts)}
    by, swaps = drag.start - columns.get(duty.shift, 0), dict[Duty, Duty | None]()
    along = [other for other in drag.along if isinstance(other, Duty) and other != duty and by]
    for old, worker in [(duty, drag.row), *((other, other.worker) for other in along)]:
        shift = shifts[max(0, min(columns.get(old.shift, 0) + by, len(shifts) - 1))]
        if (moved := _adapted(plan, old, worker, shift)) is None:
            skill = f" for {old.skill}" if old.skill else ""
            return Proposal(refusal=f"{worker} is not offered {shift}{skill}.")
        swaps[old] = moved
    for other in _in_the_way(plan, proposals.schedule.roster, swaps[duty] or duty):
        if other not in swaps:
            swaps[other] = _adapted(plan, other, duty.worker, other.shift)
            if swaps[other] in (None, other):
                return Proposal(refusal=f"{drag.row} has {other.shift}, and cannot take both.")
    proposal = _with_duties(proposals, swaps, repair=drag.repair)
    ghosts = RosterPainter(plan, proposals.schedule).cells(filter(None, swaps.values()))
    return replace(proposal, ghosts=ghosts if proposal.schedule else ())


def roster_commands(proposals: Proposals, focus: Focus) -> Iterator[Command]:
    plan, roster = proposals.plan, proposals.schedule.roster
    duties = [item for item in focus.items if isinstance(item, Duty) and item in roster]
    if duties:
        yield Command(
            "Pin the shift", partial(_pin, proposals, duties, "yes"), _GROUP, shortcut="P"
        )
        yield Command("Unpin the shift", partial(_pin, proposals, duties, ""), _GROUP, shortcut="U")
        gone: dict[Duty, Duty | None] = dict.fromkeys(duties)
        yield Command("Take the shift away", lambda _: _with_duties(proposals, gone), _GROUP)
    elif (
        focus.view == ROSTER and focus.row and focus.row in plan.workers and focus.time is not None
    ):
        shifts = list(RosterPainter(plan, proposals.schedule).shifts)[focus.time : focus.time + 1]
        for option in plan.workers[focus.row].options:
            if option.shift in shifts and plan.staffing is not Staffing.POSTED:
                duty = Duty(focus.row, option.shift, option.skill)
                yield Command(f"Add {duty}", partial(_add, proposals, duty), _GROUP)
    if roster and proposals.study.valid:
        yield Command(
            "What are the extra shifts worth?", partial(_worth, proposals), _GROUP, confirm=True
        )


def _adapted(plan: ShopPlan, duty: Duty, worker: str, shift: str) -> Duty | None:
    """The same post for another worker or shift, if that is on offer."""
    moved = duty._replace(worker=worker, shift=shift)
    is_able = worker in plan.workers and duty.skill in (None, *plan.workers[worker].skills)
    return moved if is_able and option_of(plan, moved) else None


def _in_the_way(plan: ShopPlan, roster: tuple[Duty, ...], duty: Duty) -> list[Duty]:
    wanted = option_of(plan, duty)
    theirs = ((other, option_of(plan, other)) for other in roster if other.worker == duty.worker)
    return [
        d for d, o in theirs if wanted and o and (plan.one_option or too_close(plan, wanted, o))
    ]


def _add(proposals: Proposals, duty: Duty, _: Mapping[str, str]) -> Proposal:
    displaced = _in_the_way(proposals.plan, proposals.schedule.roster, duty)
    return _with_duties(proposals, dict.fromkeys(displaced) | {duty: duty})


def _with_duties(
    proposals: Proposals, swaps: Mapping[Duty, Duty | None], *, repair: bool = True
) -> Proposal:
    """Each duty replaced by another, or by none. One that is not in the roster yet is added."""
    plan, schedule = proposals.plan, proposals.schedule
    for old, new in swaps.items():
        if old != new and (option := option_of(plan, old)) and option.pinned:
            return Proposal(refusal=f"{old} is pinned.")
    roster = (*(d for d in schedule.roster if d not in swaps), *filter(None, swaps.values()))
    edited = Proposals(proposals.study.with_schedule(_handed_on(plan, schedule, swaps, roster)))
    broken = [p for p in edited.study.problems if not p.warning and not _is_about_work(p.items)]
    if broken and repair:
        return Proposal(refusal=broken[0].text)
    proposal = edited.repair() if repair else Proposal()
    if proposal.to_solve or proposal.refusal:
        return Proposal(refusal=f"No repair was found: {edited.study.problems[0]}")
    new_schedule = proposal.schedule or edited.schedule
    changes = [_in_words(old, new) for old, new in swaps.items()]
    was, now = (plain(labour_cost(plan, some)) for some in (schedule.roster, roster))
    cost = f"Labour cost {was} → {now}."
    effect = summary_of(proposals.study, new_schedule, list(proposal.changes))
    return Proposal(new_schedule, changes=[*changes, *proposal.changes], summary=f"{cost} {effect}")


def _is_about_work(items: tuple[object, ...]) -> bool:
    return bool(items) and not isinstance(items[0], Duty)


def _in_words(old: Duty, new: Duty | None) -> Change:
    text = (
        f"{old}: taken away"
        if new is None
        else f"{new}: added"
        if new == old
        else f"{new}, instead of {old}"
    )
    return Change(new or old, text, moved=False)


def _handed_on(
    plan: ShopPlan, schedule: Schedule, swaps: Mapping[Duty, Duty | None], roster: tuple[Duty, ...]
) -> Schedule:
    """Whoever takes over a shift takes over the work in it."""
    heirs: list[tuple[str, Option, str]] = [
        (old.worker, option, new.worker)
        for old, new in swaps.items()
        if new and new.shift == old.shift and (option := option_of(plan, old))
    ]

    def heir(worker: str, start: int) -> str:
        found = (
            new for old, o, new in heirs if old == worker and o.hours.windows(start, start + 1)
        )
        return next(found, worker)

    pieces = (
        p._replace(crew=tuple((heir(w, p.start), s) for w, s in p.crew)) for p in schedule.pieces
    )
    return Schedule(tuple(pieces), roster)


def _pin(proposals: Proposals, duties: list[Duty], text: str, _: Mapping[str, str]) -> Proposal:
    plan, document = proposals.plan, proposals.study.document
    wanted = {(d.worker, d.shift, o.skill or "") for d in duties if (o := option_of(plan, d))}
    rows = {
        index: {"pinned": text}
        for index, row in enumerate(OPTIONS.records(document))
        if (row["worker"], row["shift"], row["skill"]) in wanted
    }
    count = f"{len(rows)} shift{'s are' if len(rows) != 1 else ' is'}"
    return Proposal(
        tables=(OPTIONS.edited(document, rows),),
        summary=f"{count} {'pinned' if text else 'unpinned'}.",
    )


def _worth(proposals: Proposals, _: Mapping[str, str]) -> Proposal:
    """Each shift's cost against the lateness that a repair is left with once nobody works it."""
    plan, schedule, length = proposals.plan, proposals.schedule, proposals.plan.clock.show_duration
    tardiness, lines = measures(plan, schedule)["tardiness"], []
    for shift in RosterPainter(plan, schedule).shifts:
        if duties := [duty for duty in schedule.roster if duty.shift == shift]:
            without = _with_duties(proposals, dict.fromkeys(duties))
            saves = "cannot be done without"
            if without.schedule:
                saved = measures(plan, without.schedule)["tardiness"] - tardiness
                saves = f"saves {length(saved)} of tardiness" if saved > 0 else "saves no tardiness"
            who = ", ".join(duty.worker for duty in duties)
            text = f"{shift} ({who}) costs {plain(labour_cost(plan, duties))}, and {saves}"
            lines.append(Change(duties[0], text, moved=False))
    summary = "Each shift against this schedule repaired without it. Solving again may find more."
    return Proposal(changes=lines, summary=summary)
