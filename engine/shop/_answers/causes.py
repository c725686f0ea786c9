"""What a stretch of an order's time can be put down to."""

from enum import StrEnum
from typing import NamedTuple

from .._calendar import Span
from .hours import length


class Cause(StrEnum):
    WORK = "work"
    SETUP = "setup"
    CHANGEOVER = "changeover"
    MACHINE = "machine"
    SKILL = "skill"
    POOL = "pool"
    MATERIAL = "material"
    ABSENCE = "absence"
    OFF_SHIFT = "off shift"
    OUTSIDE = "outside"
    WAIT = "wait"
    OTHER_ORDER = "other order"
    PIN = "pin"
    FROZEN = "frozen"
    RULE = "rule"
    IDLE = "idle"


QUEUES = (Cause.MACHINE, Cause.SKILL, Cause.POOL)
BREAKS = (Cause.OFF_SHIFT, Cause.ABSENCE)


class Stretch(NamedTuple):
    """Unbroken time of one task, with one cause."""

    start: int
    end: int
    task: int
    cause: Cause
    resource: str = ""


class Share(NamedTuple):
    """All the stretches that have one cause and one resource."""

    cause: Cause
    resource: str
    stretches: list[Stretch]

    @property
    def spans(self) -> tuple[Span, ...]:
        return tuple((each.start, each.end) for each in self.stretches)

    @property
    def time(self) -> int:
        return length(self.spans)


def shares(stretches: list[Stretch], *, whole: tuple[Cause, ...] = ()) -> list[Share]:
    """The largest first. The causes in `whole` name a resource only if they have just one."""
    found: dict[tuple[Cause, str], list[Stretch]] = {}
    for each in sorted(stretches):
        found.setdefault((each.cause, each.resource * (each.cause not in whole)), []).append(each)
    made = []
    for (cause, _), some in found.items():
        first, *others = {each.resource for each in some}
        made.append(Share(cause, "" if others else first, some))
    return sorted(made, key=lambda share: -share.time)
