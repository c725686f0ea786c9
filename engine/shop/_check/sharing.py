"""Rules about what operations share: machines and their changeovers, workers, pools and budgets."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from .._plan import Interrupt, Key, Machine
from .._schedule import Activity, Piece
from .audit import Audit, Work


class Stay(NamedTuple):
    start: int
    end: int
    key: Key
    is_changeover: bool = False

    def __str__(self) -> str:
        return f"the changeover for {self.key}" if self.is_changeover else str(self.key)


def check_machines(audit: Audit) -> None:
    plan = audit.plan
    stays: dict[str | None, list[Stay]] = defaultdict(list)
    for work in audit.work.values():
        stays[work.machine] += _stays(audit, work)
    changeovers: dict[Key, list[Piece]] = defaultdict(list)
    for piece in audit.schedule.pieces:
        is_past = piece.key in plan.progress and piece.end <= plan.now
        if piece.activity is Activity.CHANGEOVER and piece.key in audit.work and not is_past:
            _check_changeover_piece(audit, piece)
            changeovers[piece.key].append(piece)
            stays[piece.machine].append(Stay(piece.start, piece.end, piece.key, True))
    families = _last_families(audit)
    for machine in plan.machines.values():
        on_it = sorted(stays[machine.name])
        for first, second in _overlaps(on_it):
            text = f"{machine.name} has both {first} and {second} at {audit.show(second.start)}."
            audit.report(text, first.key, second.key)
        if machine.changeovers:
            _check_changeovers(audit, machine, on_it, families.get(machine.name), changeovers)


def check_workers(audit: Audit) -> None:
    stays: dict[str, list[Stay]] = defaultdict(list)
    for key, work in audit.work.items():
        for piece in work.pieces:
            for name, skill in piece.crew:
                worker = audit.plan.workers.get(name)
                if worker is None:
                    audit.report(f"{key} is given to {name}, who is not in Workers.", key)
                    continue
                if skill not in worker.skills:
                    audit.report(f"{key} has {name} for {skill}, a skill that {name} lacks.", key)
                hours = audit.hours(name, skill, piece.machine)
                if (off := audit.first_off(hours, piece.start, piece.end)) is not None:
                    why = "is not rostered for that" if worker.options else "is off"
                    audit.report(f"{key} has {name} at {audit.show(off)}, who {why} then.", key)
                stays[name].append(Stay(piece.start, piece.end, key))
    for name, of_worker in stays.items():
        for first, second in _overlaps(sorted(of_worker)):
            text = f"{name} works on both {first} and {second} at {audit.show(second.start)}."
            audit.report(text, first.key, second.key)


def check_pools(audit: Audit) -> None:
    changes: dict[str, list[tuple[int, int, Key]]] = defaultdict(list)
    for pool, amount, (start, end, key, _) in (*_uses(audit), *_holds(audit)):
        if start < end:
            changes[pool] += [(start, amount, key), (end, -amount, key)]
    for pool, of_pool in changes.items():
        size, level, was_over = audit.plan.pools[pool], 0, False
        users: Counter[Key] = Counter()
        for time, amount, key in sorted(of_pool):
            level += amount
            users[key] += amount
            if level > size and not was_over:
                keys = list(+users)
                names = ", ".join(map(str, keys[:6])) + (" and more" if keys[6:] else "")
                audit.report(
                    f"{pool} has {size}, but {level} are needed at {audit.show(time)}, by {names}.",
                    *keys,
                )
            was_over = level > size


def check_budgets(audit: Audit) -> None:
    for budget, size in audit.plan.budgets.items():
        modes = ((key, work.mode) for key, work in audit.work.items() if work.mode)
        spenders = {key: n for key, mode in modes for name, n in mode.spends if name == budget}
        if (excess := sum(spenders.values()) - audit.plan.budgets_left[budget]) > 0:
            text = f"The budget {budget} has {size}, but the schedule spends {size + excess}."
            audit.report(text, *spenders)


def _stays(audit: Audit, work: Work) -> list[Stay]:
    if work.mode and work.mode.interrupt is Interrupt.ANY:
        return [Stay(piece.start, piece.end, work.key) for piece in work.pieces]
    start = max(work.start, audit.plan.now) if work.key in audit.plan.progress else work.start
    return [Stay(start, work.end, work.key)] if work.pieces else []


def _overlaps(stays: list[Stay]) -> Iterator[tuple[Stay, Stay]]:
    longest = None
    for stay in stays:
        if stay.start < stay.end:
            if longest and stay.start < longest.end:
                yield longest, stay
            if longest is None or stay.end > longest.end:
                longest = stay


def _check_changeover_piece(audit: Audit, piece: Piece) -> None:
    machine = audit.plan.machines.get(piece.machine or "")
    fault = None
    if machine is None or piece.machine != audit.work[piece.key].machine:
        fault = "is not on the machine that does the work"
    elif piece.end < piece.start:
        fault = "ends before it starts"
    elif piece.start < audit.plan.now:
        fault = f"starts before {audit.show(audit.plan.now)}, which is now"
    elif (off := audit.first_off(machine.calendar, piece.start, piece.end)) is not None:
        fault = f"runs at {audit.show(off)}, when {machine.name} is off"
    if fault:
        audit.report(f"The changeover for {piece.key} {fault}.", piece.key)


def _last_families(audit: Audit) -> dict[str | None, str]:
    """What each machine is set up for now, going by Progress."""
    families = {}
    plan = audit.plan
    for key, progress in sorted(plan.progress.items(), key=lambda item: item[1].started):
        modes = [mode for mode in plan.operations[key].modes if mode.machine == progress.machine]
        if modes and modes[0].family:
            families[progress.machine] = modes[0].family
    return families


def _check_changeovers(
    audit: Audit,
    machine: Machine,
    stays: list[Stay],
    family: str | None,
    changeovers: dict[Key, list[Piece]],
) -> None:
    since, last = audit.plan.now, None
    for stay in stays:
        mode = audit.work[stay.key].mode
        if stay.is_changeover or mode is None or mode.family is None or stay.start >= stay.end:
            continue
        is_held = stay.key in audit.plan.progress and mode.interrupt is not Interrupt.ANY
        needed = machine.changeovers.get((family, mode.family), 0) if family else 0
        between = (p for p in changeovers[stay.key] if since <= p.start and p.end <= stay.start)
        if (
            needed
            and not is_held
            and stay.key != last
            and (spent := sum(p.end - p.start for p in between)) < needed
        ):
            audit.report(
                f"{stay.key} needs a changeover of {audit.length(needed)} from {family} to "
                f"{mode.family} on {machine.name}, and gets {audit.length(spent)}.",
                stay.key,
            )
        family, since, last = mode.family, stay.end, stay.key


def _uses(audit: Audit) -> Iterator[tuple[str, int, Stay]]:
    for work in audit.work.values():
        for usage in work.mode.uses if work.mode else ():
            done = 0
            for piece in work.pieces:
                offset, done = piece.start - done, done + piece.end - piece.start
                start, end = (
                    max(piece.start, usage.start + offset),
                    min(piece.end, usage.end + offset),
                )
                yield usage.pool, usage.amount, Stay(start, end, work.key)


def _holds(audit: Audit) -> Iterator[tuple[str, int, Stay]]:
    for job in audit.plan.jobs.values():
        works = [audit.work[o.key] for o in job.operations if job.holds and o.key in audit.work]
        for pool in job.holds if works else ():
            first = min(works, key=lambda work: work.start)
            end = max(work.end for work in works)
            yield pool, 1, Stay(max(first.start, audit.plan.now), end, first.key)
