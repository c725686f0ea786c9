"""Commands that change the order of work: expediting an order, and reordering a queue."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial

from ..._desk import Command, Focus, Proposal
from ..._form import OrderField
from ..._problems import InputError
from ...tables import CellType
from .._plan import Key
from .._repair.draft import StuckError
from .._repair.reordering import expedite, reorder
from .commands import selected
from .gantt import MACHINES
from .proposals import Proposals

_GROUP = "Schedule"
_LONGEST_LIST = 60


def queue_commands(proposals: Proposals, focus: Focus) -> Iterator[Command]:
    plan, keys = proposals.plan, selected(proposals, focus)
    if not proposals.study.valid:
        return
    orders = {plan.jobs[key.job]._order: key.job for key in keys if key.job in plan.jobs}
    if len(orders) == 1:
        perform = partial(_expedite, proposals, min(orders.values()))
        yield Command("Expedite this order", perform, _GROUP, confirm=True)
    machine = focus.row if focus.view == MACHINES and focus.row in plan.machines else None
    machine = machine or (proposals.schedule.work[keys[0]][-1].machine if len(keys) == 1 else None)
    if machine and len(queue := _queue(proposals, machine, keys)) > 1:
        names = tuple(queue)
        help_ = "Drag the lines, or move them with Ctrl+Up and Ctrl+Down. Pinned work is left out."
        field = OrderField("queue", CellType.NAMES, help_, required=True, choices=names)
        yield Command(
            f"Reorder the queue of {machine}…",
            partial(_reorder, proposals, queue),
            _GROUP,
            [(field, "; ".join(names))],
            confirm=True,
        )


def _queue(proposals: Proposals, machine: str, keys: list[Key]) -> dict[str, Key]:
    """The runs that may move, each by its name and its first member, around the selected one."""
    plan, runs = proposals.plan, dict[int, list[Key]]()
    for key, pieces in (
        proposals.schedule.work.items() if not plan.machines[machine].supplier else ()
    ):
        if pieces[-1].machine == machine and pieces[-1].end > max(plan.now, pieces[-1].start):
            start = next(piece.start for piece in pieces if piece.end > plan.now)
            runs.setdefault(start, []).append(key)
    movable = [run for _, run in sorted(runs.items()) if all(map(proposals.may_move, run))]
    at = next((position for position, run in enumerate(movable) if {*run} & {*keys}), 0)
    first = max(0, at - _LONGEST_LIST // 2)
    return {" + ".join(map(str, run)): run[0] for run in movable[first : first + _LONGEST_LIST]}


def _reorder(proposals: Proposals, queue: dict[str, Key], values: Mapping[str, str]) -> Proposal:
    """Those that are not named follow, in the order that they have."""
    names = [name.strip() for name in values.get("queue", "").split(";") if name.strip()]
    for position, name in enumerate(names):
        if name not in queue or name in names[:position]:
            fault = "is listed twice" if name in queue else "is not in this queue"
            raise InputError(f'Queue: "{name}" {fault}.')
    tasks = [proposals.baseline.core.tasks[queue[name]] for name in dict.fromkeys([*names, *queue])]
    try:
        return proposals.of(reorder(proposals.baseline, tasks))
    except StuckError as error:
        return Proposal(refusal=f"{proposals.in_words(error)}.")


def _expedite(proposals: Proposals, job: str, _: Mapping[str, str]) -> Proposal:
    plan, name = proposals.plan, proposals.plan.jobs[job]._order
    proposal = proposals.of(expedite(proposals.baseline, job))
    keys = [o.key for lot in plan.jobs.values() if lot._order == name for o in lot.operations]
    was, now = (
        max(schedule.work[key][-1].end for key in keys)
        for schedule in (proposals.schedule, proposal.schedule)
    )
    if now >= was:
        return Proposal(refusal=f"No way was found to end {name} before {plan.clock.show(was)}.")
    gain = f"{name} ends {plan.clock.show_duration(was - now)} sooner, at {plan.clock.show(now)}."
    return replace(proposal, summary=" ".join((gain, proposal.summary, *proposal.harms)))
