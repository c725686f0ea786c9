"""Repairs and other new times for one study, as proposals that say what they would change."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cached_property

from ganttry.engine import Change, FilledForm, Proposal, Study
from ganttry.engine.charts import Mark
from ganttry.engine.words import counted

from ..check import Conflict, conflicts, measures
from ..pathing import Dispatcher
from ..plan import Call, RailPlan, Timetable, calls_of
from ..reading import setting_changed
from .crossings import moved_crossings
from .fewest_moves import FewestMoves, StuckError
from .harms import harms
from .nearest import wished
from .sliding import Sliding
from .usage import Times, Usage, departures
from .words import hour, measured

_MOST_CROSSINGS = 3
"""In a summary. The list of changes has them all."""


class Editor:
    def __init__(self, study: Study) -> None:
        self.study = study
        self.plan: RailPlan = study.plan
        self.timetable: Timetable = study.schedule or Timetable({})

    @cached_property
    def times(self) -> dict[str, Times]:
        return departures(self.plan, self.timetable)

    @cached_property
    def usage(self) -> Usage:
        return Usage(self.plan, self.times)

    @cached_property
    def conflicts(self) -> list[Conflict]:
        return [] if self.study.valid else conflicts(self.plan, self.timetable)

    @cached_property
    def fewest_moves(self) -> FewestMoves:
        return FewestMoves(self.usage, self._wishes, self.conflicts)

    @cached_property
    def sliding(self) -> Sliding:
        in_conflict = {name for conflict in self.conflicts for name in conflict.trains}
        return Sliding(self.plan, self._wishes, in_conflict | (self._wishes.keys() - self.times))

    @cached_property
    def _wishes(self) -> dict[str, Times]:
        return {name: wished(train, self.timetable) for name, train in self.plan.trains.items()}

    def around(self, held: Mapping[str, Times], *, earlier: bool = True) -> Mapping[str, Times]:
        """Times for those `held`, and for the trains that must give way. Raises StuckError.

        The order is given up for a few moves only if it has failed, or they are clearly better.
        """
        slid = self.sliding.repair(held, earlier=earlier) if self.plan.keeps_order else None
        if slid is None:
            return self.fewest_moves.repair(held, earlier=earlier)
        if slid:
            with suppress(StuckError):
                few = self.fewest_moves.repair(held, earlier=earlier)
                if self.sliding.is_clearly_better(few, slid, held):
                    return few
        untimed = {name: own for name, own in self._wishes.items() if name not in self.times}
        return {**untimed, **held, **slid}

    def form(self, typed: Mapping[str, str]) -> FilledForm:
        return FilledForm(self.study, typed, clock=self.plan.clock)

    def repair(self, *, earlier: bool = True) -> Proposal:
        if self.study.valid:
            return Proposal(summary="The timetable is valid, and nothing moves.")
        if self.study.obstacles:
            return Proposal(refusal=" ".join(problem.text for problem in self.study.obstacles[:3]))
        if self.study.schedule is None:
            return Proposal(to_solve=self.study, summary="There was no timetable, so one is made.")
        try:
            return self.proposal(self.around({}, earlier=earlier))
        except StuckError as error:
            why = f"No quick repair was found, as the pins leave {error} no path."
            return Proposal(to_solve=self.study, summary=f"{why} So the plan is solved again.")

    def repair_by(self, method: str) -> Proposal:
        table = setting_changed(self.study.document, "repair", method)
        return Proposal(tables=(table,), summary=f"Drags and repairs now {method}.")

    def compress(self) -> Proposal:
        """Each train in turn takes its earliest path, until none can run earlier."""
        line, times, before = Dispatcher(self.plan), dict(self.times), None
        order = sorted(times, key=times.__getitem__)
        for name in order:
            line.add(name, times[name])
        while times != before:
            before = dict(times)
            for name in order:
                line.insert(name)
                times[name] = line.departures(name) or ()
        return self.proposal(times)

    def proposal(self, times: Mapping[str, Times], *, tidy: bool = True) -> Proposal:
        """With `tidy`, each train's arrivals follow from its departures, and trains that are not in
        the plan are left out. The ghosts are the crossings that move."""
        plan, old = self.plan, self.timetable.calls
        moved = {name: own for name, own in times.items() if own != self.times.get(name)}
        redone = [*times, *(self.times if tidy and not self.study.valid else ())]
        calls = {name: own for name, own in old.items() if name in plan.trains or not tidy}
        for name in dict.fromkeys(redone):
            calls[name] = calls_of(plan.trains[name], times.get(name) or self.times[name])
        timetable, crossed = Timetable(calls), moved_crossings(self.usage, moved)
        changes = self.changes_to(timetable)
        count = sum(change.moved for change in changes)
        moves = f"{counted(count, 'train')} move{'s' * (count == 1)}" if count else "Nothing moves"
        said = [words for _, words in crossed[:_MOST_CROSSINGS]]
        if more := len(crossed) - len(said):
            said.append(f"{counted(more, 'more crossing')} change{'s' * (more == 1)}.")
        return Proposal(
            timetable,
            changes=changes + [Change(at.train, words, False) for at, words in crossed],
            ghosts=[Mark(at.time, words, at.train, at.station) for at, words in crossed],
            summary=" ".join([f"{moves}.", self._effect(timetable), *said]),
            harms=harms(plan, self.timetable, timetable),
        )

    def changes_to(self, timetable: Timetable) -> list[Change]:
        old, new = self.timetable.calls, timetable.calls
        changed = (name for name in new if new[name] != old.get(name))
        return [
            *(Change(n, f"{n}: {', '.join(self._shifts(old.get(n), new[n]))}") for n in changed),
            *(
                Change(n, f"{n}: left out, as it is not in the plan", False)
                for n in old
                if n not in new
            ),
        ]

    def _shifts(self, old: tuple[Call, ...] | None, new: tuple[Call, ...]) -> Iterator[str]:
        clock, had = self.plan.clock, {call.station: call for call in old or ()}

        def shift(was: int | None, now: int | None) -> str:
            if was is None or now is None:
                return f"at {hour(clock, now)}"
            if now == was:
                return "as before"
            return f"{clock.show_duration(abs(now - was))} {'later' if now > was else 'earlier'}"

        pairs = [(had.get(call.station, Call("", None, None)), call) for call in new]
        for was, now in pairs[:-1]:
            if was.departure != now.departure:
                yield f"leaves {now.station} {shift(was.departure, now.departure)}"
                break
        yield f"reaches {new[-1].station} {shift(pairs[-1][0].arrival, new[-1].arrival)}"

    def _effect(self, timetable: Timetable) -> str:
        plan = self.plan
        has_dues = any(train.due is not None for train in plan.trains.values())
        title, name = ("Weighted delay", "tardiness") if has_dues else ("Makespan", "makespan")
        step = measures(plan, timetable)[name] - measures(plan, self.timetable)[name]
        return f"{title} {'+' * (step > 0)}{measured(plan.clock, step) if step else 'unchanged'}."
