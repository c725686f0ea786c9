"""What the floor reports: pieces, scrap, work set aside. It is right, whatever the rules."""

from collections.abc import Iterator, Mapping

from ...tables import CellType, Column
from .._plan import Interrupt, Key, LinkType, ShopPlan
from .cells import WiderColumn, without_pieces

PIECES_DONE = WiderColumn(
    "pieces done",
    CellType.NUMBER,
    "Good pieces so far. Without remaining, the work left is that of the others.",
    reads=without_pieces,
)
SCRAP = WiderColumn(
    "scrap",
    CellType.NUMBER,
    "Pieces lost at this step. Later steps work on that many fewer.",
    reads=without_pieces,
)
ASSUMED = Column(
    "assumed",
    CellType.CHOICE,
    "Yes if the clock wrote the row, and not the floor. A report may then undo it.",
    choices=("yes", "no"),
)
PROGRESS = (
    PIECES_DONE,
    SCRAP,
    Column("stopped", CellType.TIME, "When it was set aside. The rest queues, with a new setup."),
    ASSUMED,
)
SETTINGS = (
    Column(
        "frozen until",
        CellType.TIME,
        "What the schedule starts before then stays, and nothing else is put before then.",
    ),
)
FEATURES = {
    "set aside": "work that was set aside",
    "out of order": "work that began before the steps ahead of it ended",
    "frozen": "a frozen period",
}


def unfinished_before(plan: ShopPlan, key: Key) -> Iterator[tuple[Key, bool]]:
    """What a begun operation follows that is not finished, and whether the plan allows that."""
    for link in plan.operations[key].after:
        before = plan.progress.get(link.before)
        if before is None:
            yield link.before, link.type in (LinkType.FF, LinkType.SF)
        elif before.finished is None:
            overlaps = plan._mode_begun(link.before).overlap is not None
            yield link.before, overlaps or link.type is not LinkType.FS or link.min_wait < 0
    for name in plan.jobs[key.job].after if key.job in plan.jobs else ():
        for operation in plan.jobs[name].operations:
            before = plan.progress.get(operation.key)
            if before is None or before.finished is None:
                yield operation.key, False


def clashes(plan: ShopPlan) -> Mapping[str, list[Key]]:
    """The machines that have more under way than they can hold, with that work by its start."""
    under_way: dict[str, list[Key]] = {}
    for key, progress in sorted(plan.progress.items(), key=lambda item: item[1].started):
        if progress.machine and progress.finished is None and progress.stopped is None:
            mode = plan._mode_begun(key)
            if mode.interrupt is not Interrupt.ANY and not mode.outside:
                under_way.setdefault(progress.machine, []).append(key)

    def loads(machine: str, keys: list[Key]) -> int:
        is_oven = plan.machines[machine].batch_size
        return len({plan.progress[key].started for key in keys} if is_oven else keys)

    return {machine: keys for machine, keys in under_way.items() if loads(machine, keys) > 1}


def of_plan(plan: ShopPlan) -> Iterator[str]:
    if plan.frozen_until > plan.now:
        yield "frozen"
    for key, progress in plan.progress.items():
        if progress.stopped is not None:
            yield "set aside"
        if any(unfinished_before(plan, key)):
            yield "out of order"
