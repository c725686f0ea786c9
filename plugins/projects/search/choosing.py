"""Choosing among the ways to do activities, within the budgets."""

from ganttry.engine.kernels import below, kernel

from .encoding import Draft, Ints, Work
from .placing import clear, fit, makespan, place_all, put, ready

_SECOND_THOUGHTS = 4
"""One activity in this many looks for a way that ends sooner, as it is placed."""


@kernel
def vary_ways(work: Work, draft: Draft, dice: Ints) -> None:
    """Change a way or two at random, and then others until the budgets hold, if that is easy."""
    count = len(draft.ways)
    if len(work.duration) > count:
        for _ in range(below(dice, 3)):
            activity = below(dice, count)
            draft.ways[activity] = _any_way(work, dice, activity)
    for budget in range(len(work.budgets)):
        draft.left[budget] = work.budgets[budget]
        for way in draft.ways:
            draft.left[budget] -= work.spends[way, budget]
    excess = overspent(work, draft)
    for _ in range(4 * count):
        if not excess:
            break
        activity = below(dice, count)
        before = draft.ways[activity]
        _switch(work, draft, activity, _any_way(work, dice, activity))
        if overspent(work, draft) > excess:
            _switch(work, draft, activity, before)
        excess = overspent(work, draft)


@kernel
def choose_and_place(work: Work, draft: Draft, side: int, dice: Ints) -> int:
    """Returns the makespan."""
    if len(work.duration) == len(draft.ways):
        return place_all(work, draft, side)
    clear(work, draft)
    for activity in draft.order:
        earliest = ready(work, draft, side, activity)
        start = fit(work, draft, side, draft.ways[activity], earliest)
        if not below(dice, _SECOND_THOUGHTS):
            for way in range(work.first_way[activity], work.first_way[activity + 1]):
                start = _try_way(work, draft, side, activity, way, earliest, start)
        put(work, draft, side, activity, start)
    return makespan(work, draft, side)


@kernel
def overspent(work: Work, draft: Draft) -> int:
    excess = 0
    for budget in range(len(work.budgets)):
        excess += max(0, -draft.left[budget])
    return excess


@kernel
def _try_way(
    work: Work, draft: Draft, side: int, activity: int, way: int, earliest: int, start: int
) -> int:
    """Take the way if it ends sooner and can be afforded. Returns the activity's start."""
    before, excess = draft.ways[activity], overspent(work, draft)
    end = start + work.duration[before]
    if way != before and earliest + work.duration[way] < end:
        _switch(work, draft, activity, way)
        if overspent(work, draft) <= excess:
            other = fit(work, draft, side, way, earliest)
            if other + work.duration[way] < end:
                return other
        _switch(work, draft, activity, before)
    return start


@kernel
def _any_way(work: Work, dice: Ints, activity: int) -> int:
    first: int = work.first_way[activity]
    return first + below(dice, work.first_way[activity + 1] - first)


@kernel
def _switch(work: Work, draft: Draft, activity: int, way: int) -> None:
    for budget in range(len(work.budgets)):
        draft.left[budget] += work.spends[draft.ways[activity], budget] - work.spends[way, budget]
    draft.ways[activity] = way
