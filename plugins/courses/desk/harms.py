"""What a change of the timetable makes worse, in sentences."""

from collections import Counter
from collections.abc import Hashable, Iterable

from ..check import Charge, Wish, charges, check
from ..plan import CoursePlan, Timetable


def harms(plan: CoursePlan, before: Timetable, after: Timetable) -> tuple[str, ...]:
    """New conflicts, and then each wish that is missed by more than it was, the dearest first."""
    known = {problem.text for problem in check(plan, before).problems}
    conflicts = [p.text for p in check(plan, after).problems if p.text not in known]
    old, new = list(charges(plan, before)), list(charges(plan, after))
    rise, told = _penalties(new) - _penalties(old), {charge.text for charge in old}
    worse = [charge for charge in new if rise[_subject(charge)] and charge.text not in told]
    worse.sort(key=lambda charge: -rise[_subject(charge)])
    return tuple(dict.fromkeys([*conflicts, *(f"{charge.text}." for charge in worse)]))


def _penalties(found: Iterable[Charge]) -> Counter[Hashable]:
    penalties: Counter[Hashable] = Counter()
    for charge in found:
        penalties[_subject(charge)] += charge.penalty
    return penalties


def _subject(charge: Charge) -> tuple[Wish, str]:
    """A lecture that only takes its old trouble to another period does no new harm."""
    return charge.wish, charge.lectures[0].course if charge.lectures else charge.text
