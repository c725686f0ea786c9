"""A drag of whole trains, or of one departure and those after it."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from ganttry.engine import Proposal
from ganttry.engine.words import listed

from ..check import conflicts
from ..plan import Timetable, calls_of
from .editor import Editor
from .fewest_moves import StuckError
from .usage import Times
from .words import hour

_PLACES_TRIED = 150
_REPAIRS_TRIED = 4


class TrainDrag:
    """`leg` is the first train's that was taken hold of. With `onward`, earlier legs stay."""

    def __init__(self, editor: Editor, trains: list[str], leg: int, *, onward: bool) -> None:
        self._editor, self._plan = editor, editor.plan
        self._trains, self._leg, self._onward = trains, leg, onward

    def to(self, time: int, *, repair: bool) -> Proposal:
        editor = self._editor
        shift = time - editor.times[self._trains[0]][self._leg]
        held = self._times(shift)
        if refusal := self._own_pin(held):
            return Proposal(refusal=refusal)
        if not repair:
            return editor.proposal(held, tidy=False)
        if not editor.study.valid and editor.study.obstacles:
            return Proposal(refusal=editor.study.obstacles[0].text)
        if not editor.fewest_moves.allows(held):
            return self._nearest(shift, self._objection(held))
        try:
            return editor.proposal(editor.around(held))
        except StuckError as error:
            return self._nearest(shift, f"No path was found for {error} that keeps the pins.")

    def _times(self, shift: int) -> dict[str, Times]:
        times = self._editor.times
        if not self._onward:
            return {name: tuple(time + shift for time in times[name]) for name in self._trains}
        name, taken = self._trains[0], self._leg
        legs, own = self._plan.trains[name].legs, list(times[name])
        own[taken] += shift
        for at in reversed(range(taken)):  # it must have got there by then
            own[at] = min(own[at], own[at + 1] - legs[at + 1].dwell - legs[at].run_time)
        for at in range(taken + 1, len(legs)):
            ready = own[at - 1] + legs[at - 1].run_time + legs[at].dwell
            pinned = legs[at].pinned
            own[at] = max(ready, legs[at].earliest, own[at] + shift if pinned is None else pinned)
        return {name: tuple(own)}

    def _own_pin(self, held: Mapping[str, Times]) -> str:
        for name, times in held.items():
            for leg, time in zip(self._plan.trains[name].legs, times, strict=True):
                if leg.pinned not in (None, time):
                    when = hour(self._plan.clock, leg.pinned)
                    return f"{name} is pinned to leave {leg.origin} at {when}. Unpin it first."
        return ""

    def _objection(self, held: Mapping[str, Times]) -> str:
        """In the checker's words, with only the trains that have pins beside those held."""
        plan, times = self._plan, self._editor.times
        pinned = {
            name: own
            for name, own in times.items()
            if name not in held and any(leg.pinned is not None for leg in plan.trains[name].legs)
        }
        for others in ({}, pinned):
            calls = {n: calls_of(plan.trains[n], own) for n, own in {**others, **held}.items()}
            for found in conflicts(plan, Timetable(calls)):
                if not held.keys().isdisjoint(found.trains):
                    firm = [name for name in found.trains if name in others]
                    verb = "is" if len(firm) == 1 else "are"
                    return (
                        f"{found.text} {listed(firm, most=4)} {verb} pinned."
                        if firm
                        else found.text
                    )
        return "A pin of another train is in the way."

    def _nearest(self, shift: int, refusal: str) -> Proposal:
        editor, failures, skipped = self._editor, 0, 0
        for other in self._near(shift):
            if abs(other - shift) < skipped or not editor.fewest_moves.allows(
                held := self._times(other)
            ):
                continue
            try:
                proposal = editor.proposal(editor.around(held))
            except StuckError:
                failures, skipped = failures + 1, 3 * abs(other - shift)
                if failures == _REPAIRS_TRIED:
                    break
                continue
            if not proposal.changes:
                break
            when = hour(self._plan.clock, held[self._trains[0]][self._leg])
            summary = f"The nearest place is at {when}. {proposal.summary}"
            return replace(proposal, refusal=refusal, summary=summary)
        return Proposal(refusal=refusal)

    def _near(self, shift: int) -> Iterator[int]:
        """Other shifts in order of distance, as far as the place that the train came from."""
        plan, times = self._plan, self._editor.times
        lowest = max(
            leg.earliest - time
            for name in self._trains
            for leg, time in zip(plan.trains[name].legs, times[name], strict=True)
        )
        reach = max(abs(shift), abs(lowest - shift) if lowest > 0 else 0)
        steps = range(1, reach + 1, 1 + reach // _PLACES_TRIED)
        others = {lowest, 0, *(shift + side * step for step in steps for side in (1, -1))}
        yield from sorted(others - {shift}, key=lambda other: (abs(other - shift), abs(other)))
