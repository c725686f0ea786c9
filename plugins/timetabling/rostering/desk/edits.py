"""Changes by hand, each followed by the least repair of the lines that it touches."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import TypeAlias

from ganttry.engine import Change, Command, Proposal, Study
from ganttry.engine.words import counted

from ..check import broken_rules, penalty
from ..plan import Duty, Line, Post, Roster, RosterPlan, duties_of
from .grid import cells
from .mending import mended_anywhere, mended_near
from .stand_ins import harms, stand_in, stand_in_with_repair, unfilled

_MOST_OFFERS = 2

Edits: TypeAlias = Mapping[str, Mapping[int, str | None]]
"""By worker and day: the new shift, or None for a day off."""


class Editor:
    def __init__(self, study: Study, plan: RosterPlan, roster: Roster) -> None:
        self.study, self.plan, self.roster = study, plan, roster

    def move(
        self, duty: Duty, worker: str, day: int, along: Sequence[Duty], *, repair: bool
    ) -> Proposal:
        """A shift that is in the way goes to where the moved one came from."""
        moves = [(duty, worker, day), *((d, d.worker, d.day + day - duty.day) for d in along)]
        if not all(0 <= to_day < self.plan.period.days for _, _, to_day in moves):
            return Proposal(refusal="That is outside the roster's days.")
        moving = {(moved.worker, moved.day) for moved, _, _ in moves}
        edits: dict[str, dict[int, str | None]] = defaultdict(dict)
        for moved, to_worker, to_day in moves:
            displaced = self.roster.line(to_worker).get(to_day)
            edits[moved.worker][moved.day] = None if (to_worker, to_day) in moving else displaced
        for moved, to_worker, to_day in moves:
            edits[to_worker][to_day] = moved.shift
        return self.edit(edits, repair=repair)

    def edit(self, edits: Edits, *, repair: bool = True) -> Proposal:
        if refusal := self._objection(edits, repair):
            return Proposal(refusal=refusal)
        roster = self.roster.with_lines(
            {name: edited(self.roster.line(name), days) for name, days in edits.items()}
        )
        for name in edits if repair else ():
            worker = self.plan.workers[name]
            line = mended_near(self.plan, roster, worker, edits[name])
            if line is None:
                broken = broken_rules(self.plan, worker, roster.line(name))[0]
                return Proposal(refusal=f"{broken} No repair was found on the days around.")
            roster = roster.with_lines({name: line})
        return self.proposal(roster)

    def repair(self) -> Proposal:
        plan, roster = self.plan, self.roster
        if self.study.obstacles:
            return Proposal(refusal=self.study.obstacles[0].text)
        for worker in plan.workers.values():
            if broken := broken_rules(plan, worker, roster.line(worker.name)):
                line = mended_anywhere(plan, roster, worker)
                if line is None:
                    return Proposal(refusal=f"{broken[0]} No repair was found.")
                roster = roster.with_lines({worker.name: line})
        return self.proposal(roster)

    def proposal(self, roster: Roster) -> Proposal:
        plan, old = self.plan, self.roster
        touched = [name for name in plan.workers if roster.line(name) != old.line(name)]
        listed = changes(plan, old, roster, touched)
        new = [
            duty
            for name in touched
            for duty in duties_of(name, roster.line(name))
            if old.line(name).get(duty.day) != duty.shift
        ]
        was, now = penalty(plan, old), penalty(plan, roster)
        effect = f"Penalty {was} → {now} ({now - was:+})" if now != was else f"Penalty stays {was}"
        summary = f"{counted(len(listed), 'change')}. {effect}."
        return Proposal(
            roster,
            changes=listed,
            ghosts=cells(plan, roster, new),
            summary=summary,
            harms=tuple(harms(plan, old, roster, touched)),
            offers=tuple(self._offers(roster, touched)),
        )

    def _offers(self, roster: Roster, touched: list[str]) -> Iterator[Command]:
        """Someone for each shift that is left unfilled: by name, if no other change is needed."""
        plan, posts = self.plan, dict[tuple[int, str], Post]()
        for post in unfilled(plan, self.roster, roster, touched):
            if post.skill or post[:2] not in posts:
                posts[post[:2]] = post
        for post in list(posts.values())[:_MOST_OFFERS]:
            what = f"{post.title} on {plan.period.show(post.day)}"
            if filled := stand_in(plan, roster, post):
                (name,) = set(filled.crew(*post[:2])) - set(roster.crew(*post[:2]))
                yield Command(f"Give {what} to {name}", partial(self._fill, roster, post, filled))
            else:
                search = partial(self._fill, roster, post, None)
                yield Command(f"Find someone for {what}", search, confirm=True)

    def _fill(
        self, roster: Roster, post: Post, filled: Roster | None, _: Mapping[str, str]
    ) -> Proposal:
        if filled := filled or stand_in_with_repair(self.plan, roster, post):
            return Editor(self.study, self.plan, roster).proposal(filled)
        what = f"{post.title} on {self.plan.period.show(post.day)}"
        return Proposal(refusal=f"Nobody was found who can take {what} without a greater loss.")

    def _objection(self, edits: Edits, repair: bool) -> str | None:
        """Pins always hold. Without a repair, the other conflicts are left for the checker."""
        for name, days in edits.items():
            worker = self.plan.workers[name]
            for day, shift in days.items():
                when = self.plan.period.show(day)
                if worker.pins.get(day, shift) != shift:
                    return f"{name} is pinned to {worker.pins[day] or 'be off'} on {when}."
                if repair and shift and day in worker.days_off:
                    return f"{name} has a day off on {when}."
                if repair and shift and not worker.takes(shift):
                    return f"{name} does not take {shift}."
        return None


def edited(line: Line, days: Mapping[int, str | None]) -> Line:
    return {day: shift for day, shift in {**line, **days}.items() if shift is not None}


def changes(plan: RosterPlan, old: Roster, new: Roster, workers: Iterable[str]) -> list[Change]:
    found = []
    for name in workers:
        before, after = old.line(name), new.line(name)
        for day in sorted({day for day, _ in before.items() ^ after.items()}):
            was, now = before.get(day, "off"), after.get(day, "off")
            item = Duty(name, day, now if day in after else was)
            found.append(Change(item, f"{name}, {plan.period.show(day)}: {was} → {now}"))
    return found
