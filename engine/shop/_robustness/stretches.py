"""A schedule's work, setups and changeovers as stretches, each at its published time."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise, takewhile
from typing import NamedTuple

from .._check.audit import Audit
from .._core.records import END
from .._plan import Interrupt, Key, Mode, Staffing
from .._schedule import Activity, Piece
from .hours import Needs


class Wait(NamedTuple):
    """Until some working days and a lag after the START or the END of a stretch or, for SENT, after
    `work` of it is done."""

    stretch: "Stretch"
    point: int = END
    lag: int = 0
    days: int = 0
    work: int = 0


@dataclass(eq=False, slots=True)
class Stretch:
    """Time with one crew and one use of the pools."""

    key: Key
    start: int
    end: int
    needs: Needs
    crew: tuple[str, ...] = ()
    uses: list[tuple[str, int]] = field(default_factory=list)
    elastic: bool = False
    """Whether it shares in the overrun. Unmanned running, changeovers and suppliers do not."""
    unbroken: int = 0
    """The time for which it has to be able to go on, or else it does not begin."""
    days: int = 0
    """With these it ends that many working days after it begins."""
    activity: Activity = Activity.WORK
    previous: "Stretch | None" = None
    """The one before it in the same work or setup."""
    queue: list["Stretch"] = field(default_factory=list)
    """Those that have its machine, its people or its share of a pool just before it."""
    begins_after: list[Wait] = field(default_factory=list)
    ends_after: list[Wait] = field(default_factory=list)

    @property
    def length(self) -> int:
        return self.end - self.start


def work_stretches(audit: Audit, run: Key) -> list[Stretch]:
    """Of an operation, or of the batch that it leads."""
    work, mode = audit.runs[run], audit.runs[run].mode
    if mode is None or not work.pieces:
        return []
    if mode.outside or not mode.work:
        start = work.pieces[0].start
        return [Stretch(run, start, work.end, Needs(None), days=mode.lead_days)]
    members = (audit.work[key].mode for key in audit.members.get(run, [run]))
    mode = replace(mode, uses=tuple(use for own in members if own for use in own.uses))
    return _in_a_row(audit, run, mode, work.pieces)


def setup_stretches(audit: Audit, run: Key) -> list[Stretch]:
    pieces, own = audit.setups.get(run), audit.runs[run].mode
    if not pieces or own is None:
        return []
    members = [mode for key in audit.members.get(run, [run]) if (mode := audit.work[key].mode)]
    asked = {skill for mode in members for skill, _ in mode.setup_skills}
    crew = tuple(need for need in _skills_in(pieces[0]) if need[0] in asked)
    work = sum(piece.end - piece.start for piece in pieces)
    return _in_a_row(audit, run, Mode(own.machine, work, None, crew, (), own.interrupt), pieces)


def changeover_stretches(audit: Audit) -> Iterator[Stretch]:
    crewed = set(audit.crewed_changeovers)
    for piece in audit.schedule.pieces:
        if piece.activity is Activity.CHANGEOVER and audit.plan.now <= piece.start < piece.end:
            piece = piece if piece in crewed else piece._replace(crew=())
            needs, crew = Needs(piece.machine, _skills_in(piece)), tuple(dict(piece.crew))
            run = audit.leader.get(piece.key, piece.key)
            yield Stretch(run, piece.start, piece.end, needs, crew, activity=piece.activity)


def _in_a_row(audit: Audit, run: Key, mode: Mode, pieces: Sequence[Piece]) -> list[Stretch]:
    stretches = list(_cut(audit, run, mode, pieces))
    for earlier, later in pairwise(stretches):
        later.previous = earlier
    if mode.interrupt is Interrupt.NO and not audit.is_under_way(run):
        alike = takewhile(lambda stretch: stretch.needs == stretches[0].needs, stretches)
        stretches[0].unbroken = sum(stretch.length for stretch in alike)
    return stretches


def _cut(audit: Audit, run: Key, mode: Mode, pieces: Sequence[Piece]) -> Iterator[Stretch]:
    """The pieces, cut wherever the need for people or pools changes."""
    manned = range(mode.unmanned_start, mode.work - mode.unmanned_end) if mode.skills else range(0)
    cuts = {manned.start, manned.stop, *(at for use in mode.uses for at in (use.start, use.end))}
    is_dedicated, done = audit.plan.staffing is Staffing.DEDICATED, 0
    for piece in pieces:
        offset, upto = piece.start - done, done + piece.end - piece.start
        crew = tuple(name for name, _ in piece.crew)
        staffed = Needs(mode.machine, mode.skills, crew if is_dedicated else ())
        for begin, end in pairwise([done, *sorted(at for at in cuts if done < at < upto), upto]):
            needs = staffed if begin in manned else Needs(mode.machine)
            uses = [(u.pool, u.amount) for u in mode.uses if u.amount and u.start <= begin < u.end]
            elastic = begin in manned or not manned
            yield Stretch(run, begin + offset, end + offset, needs, crew, uses, elastic)
        done = upto


def _skills_in(piece: Piece) -> tuple[tuple[str, int], ...]:
    return tuple(Counter(skill for _, skill in piece.crew).items())
