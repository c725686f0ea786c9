"""Rules about one operation: its machine, its amount of work, its crew and its pauses."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from .._plan import Interrupt, Key, Mode, Progress, Staffing
from .._schedule import Piece
from .audit import Audit, Work


def check_work(audit: Audit) -> None:
    """Judge each operation by itself, and record it in `audit.work`."""
    plan, scheduled = audit.plan, audit.schedule._work
    for key, pieces in scheduled.items():
        if key in plan.operations:
            _check_operation(audit, key, pieces)
    for key in plan.operations if len(audit.work) < len(plan.operations) else ():
        if key not in scheduled:
            audit.report(f"{key} is not in the schedule.", key)
    for key in {piece.key: None for piece in audit.schedule.pieces}:
        if key not in plan.operations:
            audit.report(f"The schedule has {key}, which is not in the plan.", key)


def _check_operation(audit: Audit, key: Key, pieces: list[Piece]) -> None:
    progress, now = audit.plan.progress.get(key), audit.plan.now
    if progress and progress.stopped is not None:
        for piece in pieces:
            if piece.start < piece.end <= now and (
                piece.machine != progress.machine or piece.end > progress.stopped
            ):
                stopped = f"{_where(progress.machine)} at {audit.show(progress.stopped)}"
                audit.report(f"{key} was set aside on {stopped}, and has not run since.", key)
                break
        pieces, progress = [piece for piece in pieces if piece.end > now], None
        if not pieces:
            audit.report(f"{key} was set aside, and its rest is not in the schedule.", key)
            return
    machine, start, end = pieces[0][1:4]
    faults = []
    if len(pieces) > 1 or end < start:
        end, faults = max([piece.end for piece in pieces]), list(shape_faults(audit, pieces))
    if progress:
        setup = audit.schedule.setups.get(key)
        if setup and setup[0].start == progress.started <= start:
            start = progress.started
        faults += _progress_faults(audit, progress, machine, start, end)
        pieces = [p._replace(start=max(p.start, now)) for p in pieces if p.end > now]
    mode = None
    if not faults and (progress is None or progress.finished is None):
        mode, faults = _likeliest_mode(audit, key, machine, pieces)
    audit.work[key] = Work(key, machine, start, end, pieces, mode)
    for fault in faults:
        audit.report(f"{key} {fault}", key)


def shape_faults(audit: Audit, pieces: list[Piece]) -> Iterator[str]:
    for piece in pieces:
        if piece.end < piece.start:
            yield f"has a piece that ends before it starts, at {audit.show(piece.start)}."
    for first, second in pairwise(pieces):
        if first.machine != second.machine:
            yield f"moves from {_where(first.machine)} to {_where(second.machine)} midway."
        elif second.start < first.end:
            yield f"has two pieces at once, at {audit.show(second.start)}."


def _progress_faults(
    audit: Audit, progress: Progress, machine: str | None, start: int, end: int
) -> Iterator[str]:
    if machine != progress.machine:
        yield f"is on {_where(machine)}, but really began on {_where(progress.machine)}."
    if start != progress.started:
        yield f"starts at {audit.show(start)}, but really began at {audit.show(progress.started)}."
    if progress.finished is not None and end != progress.finished:
        yield f"ends at {audit.show(end)}, but really finished at {audit.show(progress.finished)}."


def _likeliest_mode(
    audit: Audit, key: Key, machine: str | None, pieces: list[Piece]
) -> tuple[Mode | None, list[str]]:
    """The alternative that the pieces fit best, and what is wrong even so."""
    stated = pieces[0].alternative if pieces else None
    fitting = audit.modes.left_on(key, machine)
    if stated is not None:
        fitting = [mode for mode in fitting if mode.alternative == stated]
    if not fitting:
        modes = audit.plan.modes_left(key)
        allowed = ", ".join(dict.fromkeys(_where(mode.machine) for mode in modes))
        how = f" as its alternative {stated}" if stated else ""
        return None, [f"cannot run on {_where(machine)}{how}. It runs on {allowed}."]
    if len(fitting) == 1:
        return fitting[0], _mode_faults(audit, key, fitting[0], pieces)
    judged = [(mode, _mode_faults(audit, key, mode, pieces)) for mode in fitting]
    setup = sum(
        p.end - p.start for p in audit.schedule.setups.get(key, ()) if p.end > audit.plan.now
    )
    worked = sum(piece.end - piece.start for piece in pieces)
    return min(
        judged, key=lambda pair: (len(pair[1]), pair[0].setup != setup, pair[0].work != worked)
    )


def _mode_faults(audit: Audit, key: Key, mode: Mode, pieces: list[Piece]) -> list[str]:
    faults, worked = [], 0
    for piece in pieces:
        worked += piece.end - piece.start
    if mode.lead_days:
        back = audit.plan.days_later(pieces[0].start, mode.lead_days)
        if pieces[-1].end != back:
            ends = f"{audit.show(pieces[-1].end)}, but is due back at {audit.show(back)}"
            faults.append(f"ends at {ends}.")
    elif audit.is_batched(key, mode) and worked >= mode.work:
        mode = replace(mode, skills=())  # its length and its crew are those of the batch
    elif worked != mode.work:
        left = " from now on" if key in audit.plan.progress else ""
        needed = audit.length(mode.work)
        faults.append(f"gets {audit.length(worked)} of work{left}, but needs {needed}.")
    faults += time_faults(audit, mode, pieces)
    if audit.is_under_way(key) and mode.interrupt is not Interrupt.ANY and pieces:
        faults += _resume_faults(audit, key, mode, pieces[0])
    return faults


def time_faults(audit: Audit, mode: Mode, pieces: list[Piece]) -> list[str]:
    """Of work or of a setup: the machine's hours, the crew and the pauses."""
    faults = []
    if mode.machine:
        calendar = audit.plan.machines[mode.machine].calendar
        for piece in pieces:
            if (off := audit.first_off(calendar, piece.start, piece.end)) is not None:
                faults.append(f"runs at {audit.show(off)}, when {mode.machine} is off.")
                break
    if len(pieces) > 1 and any(piece.start == piece.end for piece in pieces):
        faults.append("has a piece of no length.")
    if mode.skills:
        faults += crew_faults(audit, mode, pieces)
    if len(pieces) > 1 and mode.interrupt is not Interrupt.ANY:
        faults += _pause_faults(audit, mode, pieces)
    return faults


def crew_faults(audit: Audit, mode: Mode, pieces: list[Piece]) -> Iterator[str]:
    done, lead, tail = 0, mode.unmanned_start, mode.work - mode.unmanned_end
    crews = set()
    for piece in pieces:
        begun, done = done, done + piece.end - piece.start
        if begun < done and lead < tail and begun < tail and lead < done:
            crews.add(frozenset(piece.crew))
            served = [skill for _, skill in piece.crew]
            for skill, people in mode.skills:
                if (present := served.count(skill)) != people:
                    at = audit.show(piece.start)
                    yield f"needs {people} with {skill} at {at}, and has {present}."
    if len(crews) > 1 and audit.plan.staffing is Staffing.DEDICATED:
        yield "changes its crew, although crews are dedicated."


def _pause_faults(audit: Audit, mode: Mode, pieces: list[Piece]) -> Iterator[str]:
    plan = audit.plan
    done = 0
    for piece, following in pairwise(pieces):
        done += piece.end - piece.start
        if following.start == piece.end:
            continue
        if mode.interrupt is Interrupt.NO:
            yield f"pauses at {audit.show(piece.end)}, but may not be interrupted."
            continue
        machine = plan.machines[mode.machine] if mode.machine else None
        if machine and audit.first_off(machine.calendar, piece.end, piece.end + 1) is not None:
            continue
        is_manned = mode.unmanned_start < done <= mode.work - mode.unmanned_end
        crew = [(w, skill) for w, skill in piece.crew if is_manned and skill in dict(mode.skills)]
        calendars = [audit.hours(w, skill, mode.machine) for w, skill in crew if w in plan.workers]
        goes_off = any(audit.first_off(c, piece.end, piece.end + 1) is not None for c in calendars)
        if not goes_off and not 0 < done == mode.unmanned_start:
            at = audit.show(piece.end)
            yield f"pauses at {at}, although neither its machine nor its crew goes off then."


def _resume_faults(audit: Audit, key: Key, mode: Mode, first: Piece) -> Iterator[str]:
    plan = audit.plan
    progress, whole = plan.progress[key], plan._mode_begun(key)
    if mode.skills and whole.setup and progress.remaining >= whole.work:
        has_setters = whole.setup_skills != whole.skills
        if has_setters or progress.remaining == whole.work:
            return
    skills = {skill for skill, _ in mode.skills}
    calendars = [w.calendar for w in plan.workers.values() if skills.intersection(w.skills)]
    calendars += [plan.machines[mode.machine].calendar] if mode.machine else []
    span = (progress.started, plan.now + mode.work)
    if first.start > plan.now and all(audit.first_off(c, *span) is None for c in calendars):
        yield f"is under way, and nothing lets it pause until {audit.show(first.start)}."


def _where(machine: str | None) -> str:
    return machine or "no machine"
