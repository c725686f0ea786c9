"""Reading and changing a dispatching plan's schedule."""

from collections.abc import Collection, Hashable, Sequence
from dataclasses import replace
from functools import cache, cached_property, partial

from ganttry.engine import (
    Change,
    Command,
    Desk,
    Drag,
    Explanation,
    Figure,
    Finish,
    Focus,
    Proposal,
    Study,
)
from ganttry.engine.charts import Bar, Gantt, Listing, Mark

from ..check import conflicts
from ..plan import DispatchPlan, Events, Step
from . import facts, reasons
from .commands import Commands
from .diagram import Diagram
from .dragging import grant, rerouted, shifted
from .layout import alternatives
from .mending import StuckError, Wish, mend
from .occupation import occupation, occupation_bars
from .proposals import changes, proposal
from .runs import Leg, Runs

TRACKS, _ALONG = "Tracks", "Along "


class DispatchDesk(Desk):
    """Its items are steps in the chart of the tracks, and the names of trains in the diagrams."""

    def __init__(self, study: Study) -> None:
        self._study = study
        self._plan: DispatchPlan = study.plan
        self._diagram = cache(lambda view: Diagram(self._runs, view.removeprefix(_ALONG)))

    def views(self) -> Sequence[str]:
        return (TRACKS, *(_ALONG + train for train in self._plan.trains))

    def chart(self, view: str) -> Gantt:
        if view == TRACKS:
            return occupation(self._runs)
        found = () if self._study.valid else conflicts(self._plan, self._runs.events)
        return self._diagram(view).chart(found)

    def reports(self) -> Sequence[str]:
        return tuple(facts.REPORTS)

    def report(self, name: str) -> Listing:
        return facts.REPORTS[name](self._runs)

    def figures(self) -> Sequence[Figure]:
        return () if self._study.schedule is None else facts.figures(self._runs)

    def finishes(self) -> Sequence[Finish]:
        return facts.finishes(self._runs)

    def describe(self, item: Hashable) -> Sequence[tuple[str, str]]:
        train = self._train(item)
        leg = self._runs.leg(item) if isinstance(item, Step) else None
        return facts.describe(self._runs, train, leg) if train else ()

    def related(self, item: Hashable) -> Sequence[Hashable]:
        steps = self._steps(item)
        return steps if item in steps else (item,)

    def linked(self, item: Hashable) -> Sequence[Hashable]:
        return (item.train,) if isinstance(item, Step) else self._steps(item)

    def critical(self) -> Sequence[Hashable]:
        steps = reasons.critical(self._runs)
        return [*steps, *dict.fromkeys(step.train for step in steps)]

    def targets(self, view: str, item: Hashable, row: str) -> Collection[str]:
        if not self._train(item):
            return ()
        return (row, *self._other_tracks(item)) if isinstance(item, Step) else (row,)

    def why_not(self, view: str, item: Hashable, from_row: str, row: str) -> str:
        return f"No route of {self._train(item)} takes {row} in place of {from_row}."

    def drag(self, drag: Drag) -> Proposal:
        wishes = self._wishes(drag)
        if not wishes:
            return Proposal(refusal=self.why_not(drag.view, drag.item, drag.from_row, drag.row))
        made = grant(self._runs, wishes, repair=drag.repair)
        return made if made.schedule is None else replace(made, ghosts=self._ghosts(drag, made))

    def improve(self, drag: Drag) -> Proposal | None:
        train = self._train(drag.item)
        if not (train and self._study.valid):
            return None
        dropped = [leg for leg in self._runs.legs[train] if leg.start == drag.start]
        others = (leg for item in drag.along for leg in self._runs.legs.get(self._train(item), ()))
        legs = {leg.step: leg for leg in (*(dropped or self._runs.legs[train]), *others)}
        return Commands(self._study, self._runs).improve_around(legs.values())

    def repair(self) -> Proposal:
        if self._study.obstacles:
            return Proposal(refusal=self._study.obstacles[0].text)
        if self._study.valid:
            return proposal(self._runs, self._runs.events)
        try:
            return proposal(self._runs, mend(self._runs))
        except StuckError as error:
            return Proposal(refusal=f"No route was found for {error}. Solve can search further.")

    def changes_to(self, schedule: Events) -> Sequence[Change]:
        return changes(self._runs, Runs(self._plan, schedule))

    def commands(self, focus: Focus) -> Sequence[Command]:
        if self._study.schedule is None:
            return ()
        commands = Commands(self._study, self._runs)
        trains = [train for train in dict.fromkeys(map(self._train, focus.items)) if train]
        alone = focus.items[0] if len(focus.items) == 1 and trains else None
        leg = self._leg(focus.view, alone, focus.row, focus.time) if alone else None
        return [
            *(commands.for_leg(leg) if leg else ()),
            *commands.for_trains(trains),
            *commands.for_plan(focus.time or 0),
        ]

    def explain(self, item: Hashable | None) -> Sequence[Explanation]:
        if item is None:
            return reasons.summary(self._runs)
        return [reasons.about(self._runs, train)] if (train := self._train(item)) else ()

    @cached_property
    def _runs(self) -> Runs:
        return Runs(self._plan, self._study.schedule or ())

    def _train(self, item: Hashable) -> str:
        """The item's train, if that has events."""
        name = item.train if isinstance(item, Step) else str(item)
        return name if name in self._runs.legs else ""

    def _steps(self, item: Hashable) -> list[Step]:
        return list(dict.fromkeys(hold.step for hold in self._runs.holds(self._train(item))))

    def _leg(self, view: str, item: Hashable, row: str | None, time: int | None) -> Leg | None:
        if isinstance(item, Step):
            return self._runs.leg(item)
        is_diagram = view != TRACKS and view in self.views()
        return self._diagram(view).leg_from(str(item), row, time) if is_diagram else None

    def _other_tracks(self, step: Step) -> dict[str, str]:
        """The tracks to which a step can be dragged, each with the operation that takes it."""
        train, leg = self._plan.trains[step.train], self._runs.leg(step)
        if leg is None:
            return {}
        others = [train.operations[at] for at in alternatives(train)[train.index[step.operation]]]
        own = leg.operation.tracks
        return {t: each.name for each in reversed(others) for t in each.tracks if t not in own}

    def _wishes(self, drag: Drag) -> list[Wish]:
        runs, item = self._runs, drag.item
        leg = self._leg(drag.view, item, drag.from_row, drag.start)
        if leg is None:
            return []
        shift, is_step = drag.start - leg.start, isinstance(item, Step)
        move = partial(shifted, runs, shift=shift, onward=drag.onward or is_step)
        if not isinstance(item, Step) or drag.row == drag.from_row:
            wishes = {leg.step.train: move(leg)}
        elif operation := self._other_tracks(item).get(drag.row):
            wishes = {leg.step.train: rerouted(runs, leg, operation, shift)}
        else:
            return []
        for other in drag.along:
            steps = [other] if isinstance(other, Step) else self._steps(other)[:1]
            if steps and (taken := runs.leg(steps[0])):
                wishes.setdefault(taken.step.train, move(taken))
        return list(wishes.values())

    def _ghosts(self, drag: Drag, made: Proposal) -> list[Bar | Mark]:
        new = Runs(self._plan, made.schedule)
        moved = (str(change.item) for change in made.changes if change.moved)
        trains = dict.fromkeys((self._train(drag.item), *moved))
        if drag.view == TRACKS:
            before = {bar[:4] for bar in occupation_bars(self._runs, trains)}
            bars = occupation_bars(new, trains)
            changed = {bar.item for bar in bars if bar[:4] not in before}
            return [bar for bar in bars if bar.item in changed or bar.item == drag.item]
        diagram, broken = self._diagram(drag.view), conflicts(self._plan, made.schedule)
        return [*diagram.bars(new, trains), *diagram.alerts(() if drag.repair else broken)]
