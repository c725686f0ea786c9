"""Changes by hand, and what follows from them."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import zip_longest

from ganttry.engine import Change, Proposal, Study
from ganttry.engine.words import counted

from ..board import Board
from ..check import clashes, misplacement, penalty
from ..plan import CoursePlan, Lecture, Timetable
from .harms import harms
from .mending import mended
from .sheets import Subject

_REPAIR_PATIENCE = 10


class Editor:
    def __init__(self, study: Study, timetable: Timetable) -> None:
        self.study, self.timetable = study, timetable
        self.plan: CoursePlan = study.plan

    def move(
        self, lecture: Lecture, to: Subject, slot: int, along: Sequence[Lecture], *, repair: bool
    ) -> Proposal:
        """A lecture that is in the same cell goes to where the moved one came from."""
        shift = slot - lecture.slot
        if not all(other.slot + shift in self.plan.week.slots for other in along):
            return Proposal(refusal="That is outside the week.")
        moves = {other: replace(other, slot=other.slot + shift) for other in along}
        rest = list((Counter(self.timetable) - Counter([lecture, *along])).elements())
        partner = next((each for each in rest if each.slot == slot and to.has(each)), None)
        if partner:
            rest.remove(partner)
        moves[lecture] = self._housed(lecture, slot, to.room, [*rest, *moves.values()])
        if refusal := self._objection(moves, repair):
            return Proposal(refusal=refusal)
        if partner:
            rest.append(self._swapped(partner, lecture, to, rest, [*moves.values()], repair))
        return self._settled(rest, [*moves.values()], repair)

    def repair(self) -> Proposal:
        if self.study.obstacles:
            return Proposal(refusal=self.study.obstacles[0].text)
        timetable = mended(self.plan, self.timetable, patience=_REPAIR_PATIENCE)
        if timetable is None:
            summary = "No small repair was found, so the plan is solved afresh."
            return Proposal(to_solve=self.study, summary=summary)
        return self.proposal(timetable)

    def proposal(self, timetable: Timetable) -> Proposal:
        listed = changes(self.plan, self.timetable, timetable)
        was, now = penalty(self.plan, self.timetable), penalty(self.plan, timetable)
        effect = f"Penalty {was} → {now} ({now - was:+})" if now != was else f"Penalty stays {was}"
        summary = f"{counted(len(listed), 'change')}. {effect}."
        worse = harms(self.plan, self.timetable, timetable)
        return Proposal(timetable, changes=listed, summary=summary, harms=worse)

    def _housed(
        self, lecture: Lecture, slot: int, room: str | None, rest: list[Lecture]
    ) -> Lecture:
        """The lecture in a slot: in the room given, or else its own if free, or the cheapest."""
        if room is None:
            plan, course = self.plan, lecture.course
            taken = {other.room for other in rest if other.slot == slot}
            used = {other.room for other in rest if other.course == course}
            room = min(
                Board(plan).rooms_for(course, slot),
                key=lambda r: (
                    r in taken,
                    r != lecture.room,
                    plan.standing(course, r),
                    r not in used,
                ),
                default=lecture.room,
            )
        return Lecture(lecture.course, slot, room)

    def _swapped(
        self,
        partner: Lecture,
        moved: Lecture,
        to: Subject,
        rest: list[Lecture],
        placed: list[Lecture],
        repair: bool,
    ) -> Lecture:
        """The partner in the place left behind or, if it cannot go there, where it is."""
        others = [*rest, *placed]
        swapped = self._housed(partner, moved.slot, to.room and moved.room, others)
        rivals = self.plan.rivals[partner.course]
        is_blocked = any(each.slot == moved.slot and each.course in rivals for each in others)
        stays = self._objection({partner: swapped}, repair) or (repair and is_blocked)
        return partner if stays else swapped

    def _settled(self, rest: list[Lecture], placed: list[Lecture], repair: bool) -> Proposal:
        wanted = (*placed, *rest)
        if not repair:
            return self.proposal(wanted)
        if self.study.obstacles:
            return Proposal(refusal=self.study.obstacles[0].text)
        if refusal := self._lasting_clash(rest, placed):
            return Proposal(refusal=refusal)
        if (timetable := mended(self.plan, wanted, placed)) and set(placed) <= set(timetable):
            return self.proposal(timetable)
        cause = next((f"{c.text} " for c in clashes(self.plan, wanted)), "")
        return Proposal(refusal=f"{cause}No other place was found for what is in the way.")

    def _lasting_clash(self, rest: list[Lecture], placed: list[Lecture]) -> str | None:
        """Of the placed lectures, with each other or with one that a pin keeps in the way."""
        plan = self.plan
        firm = [
            other
            for other in filter(plan.is_pinned, rest)
            if plan.courses[other.course].pins[other.slot]
            or any(
                new.slot == other.slot and new.course in plan.rivals[other.course] for new in placed
            )
        ]
        for clash in clashes(plan, [*placed, *firm]):
            pinned = [f"{other.course} is pinned." for other in firm if other in clash.items]
            if len(pinned) < len(clash.items):
                return " ".join([clash.text, *pinned])
        return None

    def _objection(self, moves: Mapping[Lecture, Lecture], repair: bool) -> str | None:
        """Pins always hold. Without a repair, the other conflicts are left for the checker."""
        for old, new in moves.items():
            pins = self.plan.courses[old.course].pins
            is_held = old.slot in pins and pins[old.slot] in (None, old.room)
            if is_held and (new.slot != old.slot or pins[old.slot] not in (None, new.room)):
                return f"{old.course} is pinned to {self.plan.week.show(old.slot)}."
            if repair and (reason := misplacement(self.plan, new)):
                return reason
        return None


def changes(plan: CoursePlan, old: Timetable, new: Timetable) -> list[Change]:
    """A course's lectures are alike, so those that keep their slot are paired first."""
    gone, come = defaultdict(list), defaultdict(list)
    for lecture in (Counter(old) - Counter(new)).elements():
        gone[lecture.course].append(lecture)
    for lecture in (Counter(new) - Counter(old)).elements():
        come[lecture.course].append(lecture)

    def place(lecture: Lecture | None) -> str:
        return f"{plan.week.show(lecture.slot)} in {lecture.room}" if lecture else "none"

    found = []
    for course in sorted(gone.keys() | come.keys()):
        kept = {each.slot for each in gone[course]} & {each.slot for each in come[course]}
        sides = (sorted(s[course], key=lambda e: (e.slot not in kept, e)) for s in (gone, come))
        for was, now in zip_longest(*sides):
            found.append(Change(now or was, f"{course}: {place(was)} → {place(now)}"))
    return found
