"""Which shifts may not follow which, by name or for lack of rest."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..plan import RosterPlan

Barred: TypeAlias = tuple[frozenset[str], ...]
"""The shifts that are barred on the next day, the day after, and so on."""


class Successions(NamedTuple):
    """Days are of one kind, except those before the clocks change."""

    kinds: Sequence[Sequence[Barred]]
    """By kind of day and choice. All reach equally far ahead."""
    kind: Mapping[int, int]
    """By day, history included."""


def successions(plan: RosterPlan) -> Successions:
    names, days = np.array(list(plan.shifts), object), range(-plan.days_before, plan.period.days)
    lacks_rest = _lacks_rest(plan, days)
    lacks_rest[:, :, 0] |= np.array(
        [[name in shift.not_followed_by for name in names] for shift in plan.shifts.values()], bool
    ).reshape(len(names), len(names))
    reach = 1 + max(np.flatnonzero(lacks_rest.any((0, 1, 3))), default=0)
    numbers: dict[bytes, int] = {}
    kinds: list[list[Barred]] = []
    kind = {}
    for day, today in zip(days, lacks_rest[:, :, :reach], strict=True):
        kind[day] = numbers.setdefault(today.tobytes(), len(numbers))
        if kind[day] == len(kinds):
            after_shifts = (tuple(frozenset(names[then]) for then in ahead) for ahead in today)
            kinds.append([(frozenset[str](),) * reach, *after_shifts])
    return Successions(kinds, kind)


def _lacks_rest(plan: RosterPlan, days: range) -> NDArray[np.bool_]:
    """By day, shift, days ahead less one, and the shift then."""
    reach = plan.rest_days if plan.times else 1
    times = np.full((len(days) + reach, len(plan.shifts), 2), np.nan)
    for at, shift in enumerate(plan.shifts):
        if (0, shift) in plan.times:
            times[:, at] = [plan.times[day, shift] for day in range(days.start, days.stop + reach)]
    starts = np.stack([times[ahead : ahead + len(days), :, 0] for ahead in range(1, reach + 1)], 1)
    lacks: NDArray[np.bool_] = starts[:, None] < times[: len(days), :, 1, None, None] + plan.rest
    return lacks
