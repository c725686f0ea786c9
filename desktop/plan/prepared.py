"""What the views show of a study, worked out off the window's thread before they show it."""

from collections.abc import Callable, Hashable
from threading import Lock
from typing import Any, TypeVar

from ganttry.engine import Desk, Study

T = TypeVar("T")
Need = Callable[[Study], object]
"""Asks `Prepared.of` for what a view will show of a study. It runs on another thread."""
_MOST_STUDIES = 4


class Prepared:
    """The answers about the last few studies, so that undo and redo need no new ones."""

    def __init__(self) -> None:
        self._lock = Lock()
        self._answers: dict[Study, dict[Hashable, Any]] = {}

    def of(self, study: Study, function: Callable[..., T], *arguments: Hashable) -> T:
        """`function(study, *arguments)`. From any thread; it works out what it lacks there."""
        with self._lock:
            answers = self._answers[study] = self._answers.pop(study, {})  # now the latest
            if len(self._answers) > _MOST_STUDIES:
                del self._answers[next(iter(self._answers))]
        if (key := (function, *arguments)) not in answers:
            answers.setdefault(key, function(study, *arguments))
        answer: T = answers[key]
        return answer


def second_desk(study: Study) -> Desk:
    """For commands and reasons. A desk answers one slow question at a time, and `study.desk` is
    kept free for drags."""
    return Desk() if study.plan is None else study.kind.desk(study)
