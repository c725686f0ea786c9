"""Rules about setups: which are needed, and whether each is done as it has to be."""

from collections import defaultdict
from collections.abc import Hashable, Iterator

from .._plan import Interrupt, Key, Mode
from .._schedule import Piece
from .audit import Audit, Work
from .batches import most_of_each
from .work import shape_faults, time_faults


def check_setups(audit: Audit) -> None:
    """Judge each one, and record it in `audit.setups` under the key of its run."""
    plan = audit.plan
    for key, pieces in audit.schedule.setups.items():
        ahead = [p for p in pieces if not (key in plan.progress and p.end <= plan.now)]
        if key in audit.work and ahead:
            audit.setups.setdefault(audit.leader.get(key, key), []).extend(ahead)
    if not audit.setups and not any(work.mode and work.mode.setup for work in audit.work.values()):
        return
    before = _groups_before(audit) if plan.setup_on_change else {}
    for key, run in audit.runs.items():
        pieces = audit.setups.get(key, [])
        pieces.sort(key=lambda piece: (piece.start, piece.end))
        modes = [m for m in _modes(audit, key) if m.setup_group not in before.get(key, ())]
        for fault in _faults(audit, run, [mode for mode in modes if mode.setup], pieces):
            audit.report(f"The setup for {key} {fault}", key)


def _modes(audit: Audit, run: Key) -> list[Mode]:
    return [mode for key in audit.members.get(run, [run]) if (mode := audit.work[key].mode)]


def _groups_before(audit: Audit) -> dict[Key, frozenset[Hashable]]:
    """For each run, the setup groups of what its machine ran just before it."""
    on: dict[str, list[tuple[int, Key]]] = defaultdict(list)
    for key, run in audit.runs.items():
        if run.machine and run.mode and run.mode.work and key.job in audit.plan.jobs:
            on[run.machine] += [(piece.start, key) for piece in run.pieces]
    before: dict[Key, frozenset[Hashable]] = {}
    for machine, pieces in on.items():
        groups = audit.plan._set_up_now[machine].groups
        for _, key in sorted(pieces):
            before.setdefault(key, groups)
            groups = frozenset(mode.setup_group for mode in _modes(audit, key)) - {None}
    return before


def _faults(audit: Audit, run: Work, modes: list[Mode], pieces: list[Piece]) -> Iterator[str]:
    """`modes` are those of the run's members that need their setup."""
    if not modes:
        if pieces and (run.mode or run.key in audit.plan.progress):
            yield f"at {audit.show(pieces[0].start)} is not needed."
        return
    needed = max(mode.setup for mode in modes)
    if not pieces:
        yield f"is missing: it takes {audit.length(needed)}."
        return
    yield from shape_faults(audit, pieces)
    if pieces[0].machine != run.machine:
        yield "is not on the machine that does the work."
    if (end := max(piece.end for piece in pieces)) > run.start:
        yield f"ends at {audit.show(end)}, after the work starts at {audit.show(run.start)}."
    if (spent := sum(piece.end - piece.start for piece in pieces)) != needed:
        yield f"gets {audit.length(spent)}, but needs {audit.length(needed)}."
    interrupt = Interrupt.NO if modes[0].interrupt is Interrupt.NO else Interrupt.BREAKS
    crew = most_of_each([mode.setup_skills for mode in modes])
    yield from time_faults(audit, Mode(run.machine, needed, None, crew, (), interrupt), pieces)
