"""Commands that fix things in place, and that tidy or solve the schedule again."""

from collections.abc import Iterator, Mapping
from functools import partial

from ..._desk import Command, Focus, Proposal
from ..._form import FilledForm
from ...tables import CellType, Column
from ...words import counted
from .._obstacles.steps import modes_allowed
from .._plan import Key, Mode, Pin, Repair
from .._schedule import mode_of
from .edits import changed_tables, with_pins
from .freezing import frozen_until, usual_price
from .project import crew_in_words, spends_in_words, uses_in_words
from .proposals import Proposals

_PRICE = Column(
    "price",
    CellType.NUMBER,
    "How much of the objective one moved operation is worth.",
    required=True,
)


def selected(proposals: Proposals, focus: Focus) -> list[Key]:
    keys = (item for item in focus.items if isinstance(item, Key))
    return [k for k in keys if k in proposals.schedule.work and k in proposals.plan.operations]


def pin_commands(proposals: Proposals, focus: Focus) -> Iterator[Command]:
    plan = proposals.plan
    keys = [key for key in selected(proposals, focus) if key not in plan.progress]
    pins = (
        ("Pin time and machine", True, True, "P"),
        ("Pin the time only", True, False, ""),
        ("Pin the machine only", False, True, ""),
    )
    for title, time, machine, shortcut in pins if plan.machines else [("Pin", True, False, "P")]:
        if keys:
            yield Command(
                title, partial(_pin, proposals, keys, time, machine), "Pins", shortcut=shortcut
            )
    if pinned := [key for key in keys if key in plan.pins and not plan.pins[key].frozen]:
        yield Command("Unpin", partial(_pin, proposals, pinned, False, False), "Pins", shortcut="U")
    if plan.pins:
        yield Command("Remove all pins", partial(_remove_pins, proposals), "Pins")


def alternative_commands(proposals: Proposals, focus: Focus) -> Iterator[Command]:
    """The other ways to do the selected operation, where no drag to another row leads to them."""
    plan, keys = proposals.plan, selected(proposals, focus)
    if len(keys) != 1 or keys[0] in plan.progress:
        return
    pieces, modes = proposals.schedule.work[keys[0]], modes_allowed(plan, keys[0])
    taken = mode_of(modes, pieces)
    for mode in modes:
        if mode.machine == pieces[0].machine and mode is not taken:
            work = f"takes {plan.clock.show_duration(mode.work)}"
            words = (work, crew_in_words(mode), uses_in_words(mode), spends_in_words(mode))
            title = f"Use alternative {mode.alternative} ({', '.join(filter(None, words))})"
            yield Command(title, partial(_switch, proposals, keys[0], mode), "Alternatives")


def schedule_commands(proposals: Proposals, focus: Focus) -> Iterator[Command]:
    if not proposals.study.valid:
        for method, aim in (
            (Repair.FEWEST_MOVES, "fewest moves"),
            (Repair.SMALLEST_SHIFTS, "smallest shifts"),
        ):
            yield Command(f"Repair with the {aim}", partial(_repair, proposals, method), "Schedule")
        return
    yield Command("Compress", lambda _: proposals.compress(), "Schedule")
    if keys := selected(proposals, focus):
        yield Command(
            "Re-optimise the selection", partial(_reoptimise, proposals, keys), "Schedule"
        )
    price = (_PRICE, str(usual_price(proposals.plan)))
    yield Command(
        "Solve with a price on changes…", partial(_priced, proposals), "Schedule", [price]
    )


def _pin(
    proposals: Proposals, keys: list[Key], time: bool, machine: bool, _: Mapping[str, str]
) -> Proposal:
    stands, document = proposals.stands(), proposals.study.document
    pins: dict[Key, Pin | None] = dict.fromkeys(keys)
    for key in keys if time or machine else ():
        pins[key] = Pin(
            stands[key].start if time else None, stands[key].machine if machine else None
        )
    count = f"{len(keys)} operation{'s are' if len(keys) != 1 else ' is'}"
    return Proposal(
        tables=changed_tables(document, with_pins(document, proposals.plan, pins)),
        summary=f"{count} {'pinned' if time or machine else 'unpinned'}.",
    )


def _remove_pins(proposals: Proposals, _: Mapping[str, str]) -> Proposal:
    plan, document = proposals.plan, proposals.study.document
    pinned = [key for key, pin in plan.pins.items() if not pin.frozen]
    after = with_pins(document, plan, dict.fromkeys(plan.pins))
    summary = f"{counted(len(pinned), 'pin')} removed."
    if plan.frozen_until > plan.now:
        after, summary = frozen_until(after, plan, None), f"{summary} Nothing is frozen."
    return Proposal(tables=changed_tables(document, after), summary=summary)


def _switch(proposals: Proposals, key: Key, mode: Mode, _: Mapping[str, str]) -> Proposal:
    return proposals.switch(key, mode)


def _repair(proposals: Proposals, method: Repair, _: Mapping[str, str]) -> Proposal:
    return proposals.repair(method)


def _reoptimise(proposals: Proposals, keys: list[Key], _: Mapping[str, str]) -> Proposal:
    free = set(keys)
    held = {key: pin for key, pin in proposals.stands().items() if key not in free}
    return proposals.solve_with(pins={**proposals.plan.pins, **held})


def _priced(proposals: Proposals, values: Mapping[str, str]) -> Proposal:
    return proposals.solve_with_price(FilledForm(proposals.study, values).value(_PRICE))
