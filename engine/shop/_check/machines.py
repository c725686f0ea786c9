"""Rules about machines: one thing at a time, blocking, and the changeovers between families."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise

from .._calendar import merge, subtract
from .._plan import Changeover, Interrupt, Key, LinkType, Machine
from .._schedule import Activity, Piece
from .audit import Audit, Stay, Work, overlaps

_CHANGEOVER, _BLOCKED = "the changeover for {}", "the finished {} (waiting for its next step)"
_PLAIN = Changeover()


def check_machines(audit: Audit) -> None:
    """It also records the changeovers' cost, and the pieces of those that have a crew."""
    plan = audit.plan
    stays: dict[str | None, list[Stay]] = defaultdict(list)
    for run in audit.runs.values():
        stays[run.machine] += _stays(audit, run)
    changeovers: dict[Key, list[Piece]] = defaultdict(list)
    for piece in audit.schedule.pieces:
        if piece.activity is Activity.CHANGEOVER and piece.key in audit.work:
            if piece.key in plan.progress and piece.end <= plan.now:
                continue
            _check_changeover_piece(audit, piece)
            changeovers[audit.leader.get(piece.key, piece.key)].append(piece)
            stays[piece.machine].append(Stay(piece.start, piece.end, piece.key, _CHANGEOVER))
    for name, stay in _blocked(audit, changeovers):
        stays[name].append(stay)
    for machine in plan.machines.values():
        on_it = [] if machine.supplier else sorted(stays[machine.name])
        for first, second in overlaps(on_it):
            text = f"{machine.name} has both {first} and {second} at {audit.show(second.start)}."
            audit.report(text, first.key, second.key)
        if machine.changeovers or machine.changeover_details:
            _check_changeovers(audit, machine, on_it, changeovers)


def _stays(audit: Audit, run: Work) -> list[Stay]:
    """The machine is held from the start of the setup."""
    if not run.pieces:
        return []
    start = max(run.start, audit.plan.now) if audit.is_under_way(run.key) else run.start
    setup = audit.setups.get(run.key)
    if run.mode and run.mode.interrupt is Interrupt.ANY:
        stays = [Stay(piece.start, piece.end, run.key) for piece in run.pieces]
    else:
        stays = [Stay(start, run.end, run.key)]
    if setup and setup[0].start < stays[0].start:
        stays[0] = stays[0]._replace(start=setup[0].start)
    return stays


def _blocked(audit: Audit, changeovers: dict[Key, list[Piece]]) -> Iterator[tuple[str, Stay]]:
    """When finished work keeps its machine. A batch that does is one stay."""
    plan = audit.plan
    holders: dict[tuple[str, int], list[Key]] = defaultdict(list)
    for key, work in audit.work.items():
        if work.mode and work.mode.blocks and work.machine:
            holders[work.machine, work.end].append(key)
    for name, state in plan._set_up_now.items() if plan.progress else ():
        if state.blocked_by:
            holders[name, plan.now] += state.blocked_by
    for (machine, since), keys in holders.items():
        following = [
            audit.work[operation.key]
            for key in keys
            for operation in plan.jobs[key.job].operations
            if operation.key in audit.work
            and any(link.before == key and link.type is LinkType.FS for link in operation.after)
        ]
        held = merge([(since, max(map(audit.first_start, following), default=since))])
        runs = (
            audit.leader.get(work.key, work.key) for work in following if work.machine == machine
        )
        theirs = merge((piece.start, piece.end) for run in runs for piece in changeovers[run])
        for start, end in subtract(held, theirs):
            yield machine, Stay(start, end, keys[0], _BLOCKED)


def _check_changeover_piece(audit: Audit, piece: Piece) -> None:
    plan = audit.plan
    machine = plan.machines.get(piece.machine or "")
    run = audit.leader.get(piece.key, piece.key)
    fault = None
    if machine is None or piece.machine != audit.work[piece.key].machine:
        fault = "is not on the machine that does the work"
    elif piece.end < piece.start:
        fault = "ends before it starts"
    elif piece.start < plan.now:
        fault = f"starts before {audit.show(plan.now)}, which is now"
    elif piece.start < plan.frozen_until and not any(
        map(audit.is_fixed, audit.members.get(run, [run]))
    ):
        fault = f"starts in the period that is frozen until {audit.show(plan.frozen_until)}"
    elif (off := audit.first_off(machine.calendar, piece.start, piece.end)) is not None:
        fault = f"runs at {audit.show(off)}, when {machine.name} is off"
    if fault:
        audit.report(f"The changeover for {piece.key} {fault}.", piece.key)


def _check_changeovers(
    audit: Audit, machine: Machine, stays: list[Stay], changeovers: dict[Key, list[Piece]]
) -> None:
    family, since, last = audit.plan._set_up_now[machine.name].family, audit.plan.now, None
    for stay in stays:
        mode = audit.work[stay.key].mode
        if not stay.is_work or mode is None or mode.family is None or stay.start >= stay.end:
            continue
        is_held = audit.is_under_way(stay.key) and mode.interrupt is not Interrupt.ANY
        if family and not is_held and stay.key != last:
            pair = family, mode.family
            details = machine.changeover_details.get(pair, _PLAIN)
            audit.changeover_cost += details.cost
            if needed := machine.changeovers.get(pair, 0):
                pieces = [
                    p for p in changeovers[stay.key] if since <= p.start and p.end <= stay.start
                ]
                if (spent := sum(piece.end - piece.start for piece in pieces)) < needed:
                    audit.report(
                        f"{stay.key} needs a changeover of {audit.length(needed)} from {family} to "
                        f"{mode.family} on {machine.name}, and gets {audit.length(spent)}.",
                        stay.key,
                    )
                elif details is not _PLAIN:
                    _check_details(audit, details, pieces, stay)
        family, since, last = mode.family, stay.end, stay.key


def _check_details(audit: Audit, details: Changeover, pieces: list[Piece], stay: Stay) -> None:
    faults = []
    spans = [*sorted((piece.start, piece.end) for piece in pieces), (stay.start, stay.end)]
    if details.one_piece and any(end != start for (_, end), (start, _) in pairwise(spans)):
        faults.append("has to be one piece, directly before the operation.")
    for piece in pieces if details.skills else ():
        audit.crewed_changeovers.append(piece)
        present = Counter(skill for _, skill in piece.crew)
        for skill, people in details.skills:
            if present[skill] != people:
                at = audit.show(piece.start)
                faults.append(f"needs {people} with {skill} at {at}, and has {present[skill]}.")
    for fault in faults:
        audit.report(f"The changeover for {stay.key} {fault}", stay.key)
