"""The column generation bound (chapter 3), and branch-and-price on start windows (section 4.1).

Each relaxation is rounded by list scheduling: in order of its mean starts, with the crews that are
cheapest at its prices. The bound goes on from the weak master to the strong one. The tree keeps to
the weak one, which is far quicker, and takes the stable-set bound at its root only.
"""

from typing import NamedTuple

from ..best import Best
from .exact import check_open
from .master import Master, Relaxed
from .model import open_windows
from .partial import Partial
from .staffing import placement, staff
from .windows import Clashes, Windows


class _Node(NamedTuple):
    bound: float
    windows: Windows


def bound(best: Best) -> None:
    clashes = Clashes(best.project)
    for strong in (False, True):
        if windows := open_windows(best, clashes):
            master = Master(best, windows, strong=strong)
            if relaxed := master.relax(windows, at_root=True):
                _round(best, relaxed)


def solve(best: Best) -> None:
    clashes = Clashes(best.project)
    if (root := open_windows(best, clashes)) is None:
        return
    master, waiting = Master(best, root, strong=False), [_Node(best.bound, root)]
    master.relax(root, at_root=True)
    while waiting:
        check_open(best)
        waiting += _children(best, clashes, master, waiting.pop())
        best.raise_bound(min((node.bound for node in waiting), default=best.makespan))


def _children(best: Best, clashes: Clashes, master: Master, node: _Node) -> list[_Node]:
    """The one to look at first comes last."""
    if not (windows := clashes.narrow(node.windows, best.makespan - 1)):
        return []
    if not (relaxed := master.relax(windows)):
        return []
    _round(best, relaxed)
    if not (windows := clashes.narrow(relaxed.windows, best.makespan - 1)):
        return []
    if (activity := _most_contested(clashes, windows)) is None:
        _settle(best, windows)
        return []
    window, least = windows[activity], max(node.bound, relaxed.bound)
    halves = window[len(window) // 2 :], window[: len(window) // 2]
    return [_Node(least, [*windows[:activity], half, *windows[activity + 1 :]]) for half in halves]


def _round(best: Best, relaxed: Relaxed) -> None:
    best.offer(Partial(best.project, {}, {}).completed(relaxed.starts, relaxed.wages))


def _most_contested(clashes: Clashes, windows: Windows) -> int | None:
    """Of the activities that need people or pools and still have a choice of starts: the one
    with the most clashes left open, weighted by its work."""
    ways = [activity.ways[0] for activity in clashes.project.activities]
    contested = {
        activity: (1 + sum(way.needs) + len(way.uses)) * way.duration
        for activity, way in enumerate(ways)
        if len(windows[activity]) > 1 and (way.uses or any(way.needs))
    }
    rivals = dict.fromkeys(contested, 0)
    for pair in clashes.pairs:
        if clashes.may_overlap(windows, *pair):
            for activity in rivals.keys() & pair:
                rivals[activity] += 1
    return max(contested, key=lambda a: ((1 + rivals[a]) * contested[a], -a), default=None)


def _settle(best: Best, windows: Windows) -> None:
    """Whatever still has a choice needs nothing, so the earliest starts are the best."""
    starts = {activity: window.start for activity, window in enumerate(windows)}
    unstaffed = Partial(best.project, starts, dict.fromkeys(starts, ()))
    if unstaffed.keeps_to_pools() and (crews := staff(best, starts)) is not None:
        best.offer(placement(starts, crews))
