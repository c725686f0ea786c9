"""A drag on a chart as a proposal, with what the planner may want next."""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import replace
from functools import partial

from ..._desk import Command, Drag, Proposal
from .._core.records import NONE
from .._obstacles.steps import modes_allowed
from .._plan import Key, ShopPlan
from .._repair.dragging import Drop, drop, drop_without_repair
from .._schedule import Schedule
from .gantt import MACHINES, NO_MACHINE, WORKERS, Painter
from .proposals import Proposals


def dragged(proposals: Proposals, drag: Drag) -> Proposal:
    if why := _why_refused(proposals, drag):
        return Proposal(refusal=why)
    asked = _as_drop(proposals, drag)
    repaired, refusal = (drop if drag.repair else drop_without_repair)(proposals.baseline, asked)
    refusal = proposals.worded(asked, refusal)
    if repaired is None:
        return Proposal(refusal=refusal)
    proposal = proposals.of(repaired)
    if drag.repair and proposal.harms and (broken := proposals.broken_by(proposal.schedule)):
        return Proposal(refusal=refusal or broken[0])
    shown = [drag.item, *(c.item for c in repaired.changes if c.moved or drag.view == WORKERS)]
    keys = [key for key in dict.fromkeys(shown) if isinstance(key, Key)]
    ghosts = list(Painter(proposals.plan, proposal.schedule).bars(drag.view, keys))
    offers = () if refusal or not drag.repair else tuple(_offers(proposals, asked, proposal))
    return replace(proposal, ghosts=ghosts, refusal=refusal, offers=offers)


def rows_for(proposals: Proposals, view: str, item: Hashable, row: str) -> set[str]:
    """Those that can take a bar."""
    if not isinstance(item, Key) or _why_fixed(proposals, item):
        return set()
    if view == WORKERS:
        return set(_able_workers(proposals.plan, proposals.schedule, item, row))
    if view == MACHINES:
        return {mode.machine or NO_MACHINE for mode in modes_allowed(proposals.plan, item)} | {row}
    return {row}


def _why_refused(proposals: Proposals, drag: Drag) -> str:
    """Before any time is looked at."""
    key, row = drag.item, drag.row
    if not isinstance(key, Key):
        return f"{key} is not in the plan."
    if why := _why_fixed(proposals, key):
        return why
    if drag.view == WORKERS and row not in rows_for(proposals, WORKERS, key, drag.from_row):
        return f"{row} lacks the skill for {key}."
    machines = {mode.machine or NO_MACHINE for mode in proposals.plan.operations[key].modes}
    return f"{key} cannot run on {row}." if drag.view == MACHINES and row not in machines else ""


def _why_fixed(proposals: Proposals, key: Key) -> str:
    progress = proposals.plan.progress.get(key)
    if key not in proposals.plan.operations or key not in proposals.schedule.work:
        return f"{key} is not in the plan."
    if progress and progress.finished is not None:
        return f"{key} is finished."
    if progress and progress.stopped is None:
        return f"{key} is already under way."
    return ""


def _able_workers(plan: ShopPlan, schedule: Schedule, key: Key, worker: str) -> list[str]:
    """Those who could take over what this worker does on the operation."""
    served = {skill for piece in schedule.work[key] for name, skill in piece.crew if name == worker}
    return [name for name, other in plan.workers.items() if not served.isdisjoint(other.skills)]


def _as_drop(proposals: Proposals, drag: Drag) -> Drop:
    """A batch moves as one, unless a member is dragged `alone`."""
    baseline, key = proposals.baseline, drag.item
    assert isinstance(key, Key)
    tasks, workers = baseline.core.tasks, baseline.core.workers
    task = tasks[key]
    mates = () if drag.alone else tuple(mate for mate in baseline.batch_of(task) if mate != task)
    along = [tasks[k] for k in drag.along if isinstance(k, Key) and k in tasks and k != key]
    along = [
        other for other in along if baseline.old[other] and not baseline.shop.tasks[other].begun
    ]
    mode, joins, leaves = baseline.old_mode(task), NONE, NONE
    if drag.view == MACHINES:
        mode = baseline.mode_on(task, None if drag.row == NO_MACHINE else drag.row)
    elif drag.view == WORKERS:
        joins, leaves = (workers.get(name, NONE) for name in _stand_ins(proposals, key, drag))
    return Drop(task, mode, drag.start, tuple(along), joins, leaves, mates, proposals.plan._repair)


def _stand_ins(proposals: Proposals, key: Key, drag: Drag) -> tuple[str, str]:
    """Who joins the crew and who leaves it, by their names in the rostered plan."""
    pieces = proposals.schedule.work[key]
    held = next((piece for piece in pieces if drag.from_row in dict(piece.crew)), pieces[0])
    skill, shift = dict(held.crew).get(drag.from_row, ""), drag.start - pieces[0].start
    wanted = held._replace(start=held.start + shift, crew=((drag.row, skill),))
    both = Schedule((wanted, held._replace(crew=((drag.from_row, skill),))))
    joins, leaves = (piece.crew[0][0] for piece in proposals.rostered.inward(both).pieces)
    return joins, joins if drag.row == drag.from_row else leaves


def _offers(proposals: Proposals, asked: Drop, made: Proposal) -> Iterator[Command]:
    baseline = proposals.baseline
    key, was = baseline.core.keys[asked.task], baseline.old_start(asked.task)
    if was is not None and asked.start < was and (later := _later_steps(proposals, asked)):
        along = partial(_bring_along, proposals, made, key, later, asked.start - was)
        yield Command("Bring its later steps along", along)
    if asked.mates:
        alone = partial(_instead, proposals, made, replace(asked, mates=()))
        yield Command(f"Move only {key}, out of its batch", alone)


def _later_steps(proposals: Proposals, asked: Drop) -> list[Key]:
    shop, later = proposals.baseline.shop, {asked.task}
    last = shop.jobs[shop.tasks[asked.task].job].last_task
    for task in range(asked.task + 1, last):
        arcs = shop.arcs[shop.tasks[task].first_before : shop.tasks[task].last_before]
        if task not in proposals.baseline.anchors and any(arc.before in later for arc in arcs):
            later.add(task)
    return [proposals.baseline.core.keys[t] for t in sorted(later - {asked.task, *asked.along})]


def _bring_along(
    proposals: Proposals,
    made: Proposal,
    key: Key,
    later: list[Key],
    shift: int,
    _: Mapping[str, str],
) -> Proposal:
    after = Proposals(proposals.study.accept(made))
    baseline = after.baseline
    task, along = baseline.core.tasks[key], tuple(baseline.core.tasks[step] for step in later)
    mates = tuple(mate for mate in baseline.batch_of(task) if mate != task)
    stays = Drop(task, baseline.old_mode(task), baseline.old[task][0].start, along, mates=mates)
    return after.dropped(replace(stays, shift=shift))


def _instead(proposals: Proposals, made: Proposal, asked: Drop, _: Mapping[str, str]) -> Proposal:
    """Another drop on the same schedule, as a change to the one that the first has made."""
    other = proposals.dropped(asked)
    if other.schedule is None or other.refusal:
        return Proposal(refusal=other.refusal)
    return Proposals(proposals.study.accept(made)).to(other.schedule)
