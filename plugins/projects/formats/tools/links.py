"""An outline's links as entries of `after`, which only steps have: summaries pass theirs down."""

from collections import defaultdict
from math import ceil

from ganttry.engine import Limits
from ganttry.engine.shop import LinkType

from .hours import DAY
from .outline import Outline, Predecessor, Task


class Links:
    def __init__(self, outline: Outline) -> None:
        self._outline = outline
        self._leaves: dict[Task, list[Task]] = {}
        self._edges: dict[tuple[Task, bool], list[Task]] = {}
        self._count = 0
        self.after: dict[Task, dict[str, None]] = defaultdict(dict)
        for task in reversed(outline.tasks):
            inner = [leaf for child in task.children for leaf in self._leaves[child]]
            self._leaves[task] = inner or [task]
        for task in outline.tasks:
            for link in task.after:
                self.add(task, link)

    def add(self, task: Task, link: Predecessor) -> None:
        from_start, to_start = link.type[0] == "S", link.type[1] == "S"
        earlier = self._edge(link.task, first=from_start)
        later = self._edge(task, first=to_start)
        if (from_start and earlier[1:]) or (not to_start and later[1:]):
            what = (
                "a link from the start or to the finish of a summary holds for several tasks in it"
            )
            self._outline.lose(what, task)
        if link.type is LinkType.SF:
            self._outline.lose("a start-to-finish link may put a finish off to the next day", task)
        self._count += len(earlier) * len(later)
        self._outline.refuse_over(Limits.combinations, self._count, "links")
        lag = self._lag(task, link)
        kind = f" {link.type}{lag}" if lag or link.type is not LinkType.FS else ""
        for leaf in later:
            self.after[leaf] |= dict.fromkeys(f"{before.number}{kind}" for before in earlier)

    def _edge(self, task: Task, *, first: bool) -> list[Task]:
        """The tasks in a summary that may be its first to start, or else its last to end."""
        if (task, first) not in self._edges:
            leaves = self._leaves.get(task, [task])
            inside = set(leaves)
            covered = {
                leaf if first else link.task
                for leaf in leaves
                for link in leaf.after
                if link.task in inside and link.type is LinkType.FS and link.lag >= 0
            }
            self._edges[task, first] = [leaf for leaf in leaves if leaf not in covered] or leaves
        return self._edges[task, first]

    def _lag(self, task: Task, link: Predecessor) -> str:
        if link.is_elapsed or not link.lag:
            return f"{'+' if link.lag > 0 else '-'}{length(abs(link.lag))}" if link.lag else ""
        day = self._outline.day_minutes
        days, rest = divmod(abs(link.lag), day)
        if link.lag < 0 or not days:
            self._outline.lose(
                "leads, and lags of less than a day, also pass outside working hours", task
            )
            return f"{'+' if link.lag > 0 else '-'}{length(days * DAY + rest, days=True)}"
        if rest:
            self._outline.lose("lags are rounded up to whole working days", task)
        days = ceil(link.lag / day)
        return f"+{days} working day{'s' * (days > 1)}"


def length(minutes: int, *, days: bool = False) -> str:
    """Work is never written in `days`, which could be taken for working days."""
    if days and minutes % DAY == 0:
        return f"{minutes // DAY} d"
    return f"{minutes} min" if minutes % 60 else f"{minutes // 60} h"
