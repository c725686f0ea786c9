"""A shop's own rules: their statements, their own checks, and the measures that plugins add."""

from collections import defaultdict
from collections.abc import Iterator

from ..._objective import Number
from ..._plugins.refusal import cause_of
from ..._problems import Problem
from .._begun import begun_work
from .._own.extensions import ShopMeasure
from .._own.stated import (
    Crowd,
    MachinePrice,
    OnMachine,
    Period,
    Succession,
    TimePrice,
    Wait,
    called,
)
from .._own.stating import as_number
from .._plan import Interrupt, Key, ShopPlan
from .._schedule import Schedule
from .audit import Audit


class Unstated(Problem):
    """A finding that no statement accounts for, so that no repair can aim at it."""

    __slots__ = ()


def check_own_rules(audit: Audit) -> None:
    own = audit.plan._own
    audit.problems += map(Unstated, own.missing.values())
    for succession, before, after in _successions(audit):
        if succession.cost is None:
            fault = f"{after} comes directly after {before} on {succession.machine}"
            audit.report(f"{fault}, against {succession.rule}.", after, before)
    for crowd in own.each(Crowd):
        _check_crowd(audit, crowd)
    for place in own.each(OnMachine):
        _check_machine(audit, place)
    for period in own.each(Period):
        _check_period(audit, period)
    for wait in own.each(Wait):
        _check_wait(audit, wait)
    audit.problems += asked_of_rules(audit.plan, audit.schedule)


def stated_cost(audit: Audit, measure: str) -> Number:
    """What the statements add to a measure."""
    own = audit.plan._own
    total: Number = 0
    if measure == "changeover cost":
        total += sum(succession.cost or 0 for succession, _, _ in _successions(audit))
    for price in own.each(MachinePrice) if measure == "machine cost" else ():
        works = filter(None, map(audit.work.get, price.operations))
        total += price.cost * sum(1 for w in works if w.mode and w.machine == price.machine)
    for rate in own.each(TimePrice) if measure == "energy cost" else ():
        for start, end, _ in _worked(audit, rate.operations):
            total += rate.cost * sum(max(0, min(end, b) - max(start, a)) for a, b in rate.spans)
    return total


def is_whole(plan: ShopPlan, schedule: Schedule) -> bool:
    """Only such a schedule is shown to a plugin's check or measure."""
    return schedule.work.keys() == plan.operations.keys()


def value_of(measure: ShopMeasure, plan: ShopPlan, schedule: Schedule) -> Number:
    """Raises whatever the plugin does."""
    if (number := as_number(value := measure.value(plan, schedule))) is None:
        raise ValueError(f"{value!r:.60} is not a number of 0 or more")
    return number


def own_measures(audit: Audit) -> dict[str, Number]:
    """Those in the objective. A schedule that cannot be scored is not valid."""
    plan, values = audit.plan, dict[str, Number]()
    for measure in plan._own.measures:
        values[measure.name] = 0
        try:
            if is_whole(plan, audit.schedule):
                values[measure.name] = value_of(measure, plan, audit.schedule)
        except Exception as error:
            audit.report(f'The measure "{measure.name}" failed: {cause_of(error)}')
    return values


def asked_of_rules(plan: ShopPlan, schedule: Schedule) -> list[Unstated]:
    """What their own checks find."""
    found = []
    for rule in plan._own.rules if plan._own.rules and is_whole(plan, schedule) else ():
        try:
            found += [
                Unstated(f"{rule.title}: {p.text}", p.place, items=p.items, warning=p.warning)
                for p in rule.check(plan, schedule)
            ]
        except Exception as error:
            found.append(Unstated(f"The check of {called(rule)} failed: {cause_of(error)}"))
    return found


def _successions(audit: Audit) -> Iterator[tuple[Succession, Key, Key]]:
    """Each time that a statement applies, with the step before and the one after."""
    by_machine: dict[str, list[Succession]] = defaultdict(list)
    for succession in audit.plan._own.each(Succession):
        by_machine[succession.machine].append(succession)
    for machine, successions in by_machine.items():
        before = _last_begun(audit.plan, machine)
        for key, goes_on in _queue(audit, machine):
            if before and not goes_on and (key != before or machine in audit.batch_machines):
                applying = (s for s in successions if before in s.before and key in s.after)
                yield from ((succession, before, key) for succession in applying)
            before = key


def _last_begun(plan: ShopPlan, machine: str) -> Key | None:
    """None too if it was a step of an order that is not open."""
    begun = begun_work(plan)
    there = [key for key, at, mode in begun if at.machine == machine == mode.machine and mode.work]
    return there[-1] if there else None


def _queue(audit: Audit, machine: str) -> list[tuple[Key, bool]]:
    """Each piece of split work and each other run, and whether it has the machine already."""
    turns = []
    for key, run in audit.runs.items():
        if run.machine == machine and run.mode and run.mode.work and key.job in audit.plan.jobs:
            is_split = run.mode.interrupt is Interrupt.ANY
            goes_on = audit.is_under_way(key) and not is_split
            pieces = run.pieces if is_split else run.pieces[:1]
            turns += [(piece.start, key, goes_on) for piece in pieces if piece.start < piece.end]
    return [(key, goes_on) for _, key, goes_on in sorted(turns)]


def _worked(audit: Audit, keys: frozenset[Key]) -> Iterator[tuple[int, int, Key]]:
    for work in filter(None, map(audit.work.get, keys)):
        yield from ((p.start, p.end, work.key) for p in work.pieces if p.start < p.end)


def _check_crowd(audit: Audit, crowd: Crowd) -> None:
    running: list[tuple[int, Key]] = []
    for start, end, key in sorted(_worked(audit, crowd.operations)):
        running = [*(other for other in running if other[0] > start), (end, key)]
        if len(running) == crowd.at_most + 1:
            keys = [other for _, other in running]
            names = f"{', '.join(map(str, keys[:-1][:5]))} and {key}"
            fault = f"{names} run together at {audit.show(start)}"
            audit.report(f"{fault}, against {crowd.rule}.", *keys)


def _check_machine(audit: Audit, place: OnMachine) -> None:
    for work in filter(None, map(audit.work.get, sorted(place.operations))):
        if work.machine != place.machine:
            fault = f"{work.key} is not on {place.machine}"
            audit.report(f"{fault}, where {place.rule} keeps it with others.", work.key)


def _check_period(audit: Audit, period: Period) -> None:
    for work in filter(None, map(audit.work.get, sorted(period.operations))):
        start, key, allows = audit.start_ahead(work), work.key, f"but {period.rule} allows"
        if period.start is not None and start < period.start and key not in audit.plan.progress:
            limit = f"no start before {audit.show(period.start)}"
            audit.report(f"{key} starts at {audit.show(start)}, {allows} {limit}.", key)
        if period.end is not None and work.end > period.end and work.pieces:
            limit = f"no end after {audit.show(period.end)}"
            audit.report(f"{key} ends at {audit.show(work.end)}, {allows} {limit}.", key)


def _check_wait(audit: Audit, wait: Wait) -> None:
    before, after = audit.work.get(wait.before), audit.work.get(wait.after)
    if before is None or after is None or wait.after in audit.plan.progress:
        return
    start = audit.start_ahead(after)
    if start < before.end + wait.least:
        fault = f"less than {audit.length(wait.least)} after" if start >= before.end else "before"
    elif wait.most is not None and start > before.end + wait.most:
        fault = f"more than {audit.length(wait.most)} after"
    else:
        return
    ending = f"{wait.before} ends at {audit.show(before.end)}"
    text = f"{wait.after} starts at {audit.show(start)}, {fault} {ending}, against {wait.rule}."
    audit.report(text, wait.after, wait.before)
