"""The ways to repair, and the choice among attempts.

Filling gaps and sliding follow Right Shift Affected and STN-recovery in Barták and Vlk, "Machine
breakdown recovery in production scheduling with simple temporal constraints" (MISTA 2015). The
first moves only what breaks a rule, each into a free gap, so few operations move, but some move
far. The second takes everything from the first conflict on off the board and puts it back in its
old order, never earlier than it was, so many operations move, each a little.

With shifts, a minute's delay can become a weekend's, which the paper does not meet, and in a full
shop a slide reaches every order. So a short search then looks for a result that does less harm,
both from the slide and from filled gaps.
"""

from collections.abc import Callable
from enum import Flag, auto

from .._placing.arcs import is_fixed
from .._placing.polishing import Prices
from .._plan import Repair
from .baseline import Baseline
from .draft import StuckError
from .mending import Mending
from .outcome import Repaired, outcome
from .packing import pack
from .refusals import RefusedError

_EFFORT, _EFFORT_PER_TASK, _LEAST_EFFORT = 700_000, 105, 170_000
"""For the search: about 60 ms in a small plan, and less where the rest of a preview is slower."""
_EFFORT_PER_HARM = 12_000
"""For harm worth an average operation's being that late. Little harm needs little search."""
_PATIENCE_WITHOUT_A_HAND = 15
"""A drag must keep up with the hand; the repair of a disruption may take this much longer."""
_CLEARLY_BETTER = 0.75
"""The order of work is given up only for this share of the harm, or less."""
_SWEEPING = 400
"""A slide of more tasks is beyond the search, and a planner could not look through it either."""
_PRICE_OF_SWEEPING = 0.5
"""For each further task, as a share of an average operation."""
_MOST_ROOMINESS = 500


class _Attempt(Flag):
    """What is done, in this order, before all that is still displaced goes into GAPS."""

    GAPS = 0
    PULL = auto()
    PACK = auto()
    SLIDE = auto()
    REASSIGN = auto()


_GAPS, _PULL, _PACK = _Attempt.GAPS, _Attempt.PULL, _Attempt.PACK
_SLIDE, _REASSIGN = _Attempt.SLIDE, _Attempt.REASSIGN

FORMER_NAMES = {
    "automatic": Repair.KEEP_ORDER,
    "right shift affected": Repair.FEWEST_MOVES,
    "stn-recovery": Repair.SMALLEST_SHIFTS,
}
"""Scripts may still give these, in any letter case."""

Begin = Callable[[Mending], None]


def repair(
    baseline: Baseline, method: Repair = Repair.KEEP_ORDER, begin: Begin = lambda mending: None
) -> Repaired:
    """`begin` anchors what the planner has asked for. Raises StuckError."""
    prices, failures = _prices(baseline, method), list[StuckError]()

    def tried(*kinds: _Attempt) -> list[Mending]:
        attempts = []
        for kind in kinds:
            try:
                attempts.append(_mended(baseline, begin, kind))
            except RefusedError:
                raise
            except StuckError as error:
                failures.append(error)
        return attempts

    if method is Repair.FEWEST_MOVES:
        attempts = tried(_GAPS) or tried(_SLIDE | _REASSIGN)
    elif method is Repair.SMALLEST_SHIFTS:
        attempts = tried(_PULL | _SLIDE | _REASSIGN, _GAPS) or tried(_SLIDE | _REASSIGN)
    elif (attempts := tried(_PULL | _SLIDE) or tried(_SLIDE)) and _is_gentle(attempts[0], prices):
        return _outcome(attempts[0])
    else:
        in_gaps = tried(_PULL | _PACK) or tried(_GAPS)
        slides = [] if in_gaps and any(map(_is_sweeping, attempts)) else [*attempts]
        if not attempts or (slides and any(mending.is_packed for mending in in_gaps)):
            slides += tried(_PULL | _PACK | _SLIDE)
        rivals = sorted(slides, key=lambda mending: _harm(mending, prices))[:1] + in_gaps
        if attempts:
            return _outcome(_clearly_better(attempts[0], rivals, prices))
        attempts = rivals
    if not attempts:
        raise failures[0]
    return _outcome(_polished(attempts, prices))


def slid(baseline: Baseline, begin: Begin) -> Repaired:
    """Nothing but what `begin` anchors changes its place in the order of work."""
    return _outcome(_mended(baseline, begin, _SLIDE))


def _prices(baseline: Baseline, method: Repair) -> Prices:
    work = baseline.usual_work
    if method is Repair.FEWEST_MOVES:
        return Prices(move=1000 * work, other_machine=work, lateness=1.0, changeover=0.1)
    if method is Repair.SMALLEST_SHIFTS:
        return Prices(move=1.0, shift=1 / (0.4 * work) ** 2)
    return Prices(
        move=0.1 * work,
        other_machine=0.3 * work,
        other_crew=0.04 * work,
        delay=0.1 / work,
        long_delay=15 * work,
        lateness=1.0,
        net_lateness=3.0,
        changeover=0.5,
        heat=0.3 * work,
    )


def _mended(baseline: Baseline, begin: Begin, kind: _Attempt) -> Mending:
    while True:
        mending = Mending(baseline)
        try:
            begin(mending)
            mending.take_in_loose_tasks()
            if _PULL in kind:
                mending.pull_earlier_steps()
            if _PACK in kind:
                mending.is_packed = pack(mending)
            if _SLIDE in kind:
                mending.slide(reassigns=_REASSIGN in kind)
            mending.finish()
        except StuckError:
            if not _has_overflowed(mending) or baseline.roominess > _MOST_ROOMINESS:
                raise
        if not _has_overflowed(mending):
            return mending
        baseline = baseline.roomier()


def _has_overflowed(mending: Mending) -> bool:
    return mending.placer.has_overflowed or mending.bare_placer.has_overflowed


def _harm(mending: Mending, prices: Prices) -> float:
    had = prices.changeover * mending.baseline.board.totals[0].changeover
    return mending.placer.polish(prices) - had


def _is_gentle(mending: Mending, prices: Prices) -> bool:
    """Whether no order gets late or later, and none is held up for much more than an operation."""
    harm = mending.placer.polish(Prices(delay=prices.delay, lateness=1000.0))
    return harm <= mending.baseline.usual_work


def _is_sweeping(mending: Mending) -> bool:
    return len(mending.touched) > _SWEEPING


def _clearly_better(slid: Mending, rivals: list[Mending], prices: Prices) -> Mending:
    """The best that is found, or else the attempt that slid as it is."""
    as_slid, harm = slid.placer.copy() if slid in rivals else slid.placer, _harm(slid, prices)
    harm += _PRICE_OF_SWEEPING * slid.baseline.usual_work * max(0, len(slid.touched) - _SWEEPING)
    best = _polished(rivals, prices)
    if _harm(best, prices) < _CLEARLY_BETTER * harm:
        return best
    slid.placer = as_slid
    return slid


def _polished(attempts: list[Mending], prices: Prices) -> Mending:
    """The worst drops out after each round. Plain Python does not search: it would be too slow."""
    baseline = attempts[0].baseline
    for mending in attempts:
        free = [t for t in mending.anchors - mending.asked if not is_fixed(baseline.shop, t)]
        mending.placer.arrays.placements["anchored"][free] = 0
    harm = min(_harm(mending, prices) for mending in attempts) / baseline.usual_work
    most = _EFFORT - _EFFORT_PER_TASK * len(baseline.shop.tasks)
    effort = max(_LEAST_EFFORT, min(most, int(_EFFORT_PER_HARM * harm)))
    effort *= 1 if baseline.verdict.valid else _PATIENCE_WITHOUT_A_HAND
    effort = effort // len(attempts) if attempts[0].placer.is_compiled else 0
    while True:
        share, heat = effort // len(attempts), prices.heat * (len(attempts) == 1)
        harms = [mending.placer.polish(prices, share, heat, len(attempts)) for mending in attempts]
        if len(attempts) == 1:
            return attempts[0]
        attempts.pop(harms.index(max(harms)))


def _outcome(mending: Mending) -> Repaired:
    repaired = outcome(mending.baseline, mending.placer, mending.asked | mending.intended)
    return repaired._replace(stuck=tuple(mending.stuck.values()))
