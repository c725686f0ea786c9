"""Rules about what operations share besides machines: workers, pools and budgets."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from .._plan import Key
from .audit import Audit, Stay, overlaps


def check_workers(audit: Audit) -> None:
    stays: dict[str, list[Stay]] = defaultdict(list)
    workers = audit.plan.workers
    crewed = (
        ("{}", [piece for run in audit.runs.values() for piece in run.pieces if piece.crew]),
        ("the setup for {}", [piece for pieces in audit.setups.values() for piece in pieces]),
        ("the changeover for {}", audit.crewed_changeovers),
    )
    for words, pieces in crewed:
        for piece in pieces:
            stay = Stay(piece.start, piece.end, piece.key, words)
            for name, skill in piece.crew:
                for fault in _worker_faults(audit, name, skill, piece.machine, stay):
                    subject = str(stay) if stay.is_work else f"T{str(stay)[1:]}"
                    audit.report(f"{subject} {fault}", piece.key)
                if name in workers:
                    stays[name].append(stay)
    for name, of_worker in stays.items():
        for first, second in overlaps(sorted(of_worker)):
            text = f"{name} works on both {first} and {second} at {audit.show(second.start)}."
            audit.report(text, first.key, second.key)


def _worker_faults(
    audit: Audit, name: str, skill: str, machine: str | None, stay: Stay
) -> Iterator[str]:
    worker = audit.plan.workers.get(name)
    if worker is None:
        yield f"is given to {name}, who is not in Workers."
        return
    if skill not in worker.skills:
        yield f"has {name} for {skill}, a skill that {name} lacks."
    if (
        off := audit.first_off(audit.hours(name, skill, machine), stay.start, stay.end)
    ) is not None:
        why = "is not rostered for that" if worker.options else "is off"
        yield f"has {name} at {audit.show(off)}, who {why} then."


def check_pools(audit: Audit) -> None:
    changes: dict[str, list[tuple[int, int, Key]]] = defaultdict(list)
    for pool, amount, (start, end, key, _) in (*uses(audit), *_holds(audit)):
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


def uses(audit: Audit) -> Iterator[tuple[str, int, Stay]]:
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
            first = min(works, key=audit.first_start)
            end = max(work.end for work in works)
            yield pool, 1, Stay(max(audit.first_start(first), audit.plan.now), end, first.key)
