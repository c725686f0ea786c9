"""The ways to repair, and the choice among attempts.

Filling gaps and sliding follow Right Shift Affected and STN-recovery in Barták and Vlk, "Machine
breakdown recovery in production scheduling with simple temporal constraints" (MISTA 2015). The
first moves only what breaks a rule, each into a free gap, so few operations move, but some move
far. The second takes everything from the first conflict on off the board and puts it back in its
old order, never earlier than it was, so many operations move, each a little.

With shifts, a minute's delay can become a weekend's, which the paper does not meet. So a short
search then looks for a result that does less harm.
"""

from collections.abc import Callable
from enum import StrEnum

from .._placing.polishing import Prices
from .baseline import Baseline
from .draft import StuckError
from .mending import Mending
from .outcome import Repaired, outcome

_STEPS = 600
_PATIENCE_WITHOUT_A_HAND = 20
"""A drag must keep up with the hand; the repair of a disruption may take this much longer."""
_CLEARLY_BETTER = 0.75
"""The order of work is given up only for this share of the harm, or less."""
_MOST_ROOMINESS = 500
_GAPS, _SLIDE, _SLIDE_AND_REASSIGN = range(3)


class Method(StrEnum):
    KEEP_ORDER = "keep the order of work"
    FEWEST_MOVES = "move as few as possible"
    SMALLEST_SHIFTS = "move each as little as possible"


FORMER_NAMES = {
    "automatic": Method.KEEP_ORDER,
    "right shift affected": Method.FEWEST_MOVES,
    "stn-recovery": Method.SMALLEST_SHIFTS,
}
"""Scripts may still give these, in any letter case."""

Begin = Callable[[Mending], None]


def repair(
    baseline: Baseline, method: Method = Method.KEEP_ORDER, begin: Begin = lambda mending: None
) -> Repaired:
    """`begin` anchors what the planner has asked for. Raises StuckError."""
    prices, failures = _prices(baseline, method), list[StuckError]()

    def tried(*kinds: int) -> list[Mending]:
        attempts = []
        for kind in kinds:
            try:
                attempts.append(_mended(baseline, begin, kind))
            except StuckError as error:
                failures.append(error)
        return attempts

    if method is Method.FEWEST_MOVES:
        attempts = tried(_GAPS) or tried(_SLIDE_AND_REASSIGN)
    elif method is Method.SMALLEST_SHIFTS:
        attempts = tried(_SLIDE_AND_REASSIGN, _GAPS)
    elif (attempts := tried(_SLIDE)) and _is_gentle(attempts[0], prices):
        return _outcome(attempts[0])
    else:
        slid, attempts = attempts, [*attempts, *tried(_SLIDE_AND_REASSIGN, _GAPS)]
        if slid:
            as_slid, harm = slid[0].placer.copy(), slid[0].placer.polish(prices)
            best = _polished(attempts, prices)
            if best.placer.polish(prices) > _CLEARLY_BETTER * harm:
                best, best.placer = slid[0], as_slid
            return _outcome(best)
    if not attempts:
        raise failures[0]
    return _outcome(_polished(attempts, prices))


def slid(baseline: Baseline, begin: Begin) -> Repaired:
    """Nothing but what `begin` anchors changes its place in the order of work."""
    return _outcome(_mended(baseline, begin, _SLIDE))


def _prices(baseline: Baseline, method: Method) -> Prices:
    work = baseline.usual_work
    if method is Method.FEWEST_MOVES:
        return Prices(move=1000 * work, other_machine=work, lateness=1.0, changeover=0.1)
    if method is Method.SMALLEST_SHIFTS:
        return Prices(move=1.0, shift=1 / (0.4 * work) ** 2)
    return Prices(0.1 * work, 0.3 * work, 0.0, 0.1 / work, 1.0, 0.5)


def _mended(baseline: Baseline, begin: Begin, kind: int) -> Mending:
    while True:
        mending = Mending(baseline)
        try:
            begin(mending)
            mending.take_in_loose_tasks()
            if kind != _GAPS:
                mending.slide(reassigns=kind == _SLIDE_AND_REASSIGN)
            mending.finish()
        except StuckError:
            if not _has_overflowed(mending) or baseline.roominess > _MOST_ROOMINESS:
                raise
        if not _has_overflowed(mending):
            return mending
        baseline = baseline.roomier()


def _has_overflowed(mending: Mending) -> bool:
    return mending.placer.has_overflowed or mending.bare_placer.has_overflowed


def _is_gentle(mending: Mending, prices: Prices) -> bool:
    """Whether no order gets late or later, and none is held up for much more than an operation."""
    harm = mending.placer.polish(Prices(delay=prices.delay, lateness=1000.0))
    return harm <= mending.baseline.usual_work


def _polished(attempts: list[Mending], prices: Prices) -> Mending:
    """The best after a few steps on each, and all the steps on that one. Plain Python takes none:
    it would be too slow."""
    baseline = attempts[0].baseline
    steps = _STEPS * (1 if baseline.verdict.valid else _PATIENCE_WITHOUT_A_HAND)
    steps *= attempts[0].placer.is_compiled
    heat = prices.move
    for mending in attempts:
        mending.placer.arrays.placements["anchored"][list(mending.anchors - mending.asked)] = 0
    best = min(attempts, key=lambda mending: mending.placer.polish(prices, steps // 6))
    best.placer.polish(prices, steps, 0 * heat, seed=2)
    return best


def _outcome(mending: Mending) -> Repaired:
    repaired = outcome(mending.baseline, mending.placer, mending.asked | mending.intended)
    return repaired._replace(stuck=tuple(mending.stuck.values()))
