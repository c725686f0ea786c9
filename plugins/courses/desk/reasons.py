"""Where a timetable's penalty comes from, and what keeps a lecture where it is."""

from collections import Counter
from collections.abc import Sequence

from ganttry.engine import Explanation, Figure, Reason
from ganttry.engine.words import counted, listed

from ..board import Board
from ..check import Charge, Wish, penalty
from ..plan import CoursePlan, Lecture, Timetable

_MOST_REASONS = 50


def figures(charges: Sequence[Charge]) -> list[Figure]:
    missed = {wish: sum(c.units for c in charges if c.wish is wish) for wish in Wish}
    return [
        Figure("Penalty", str(sum(charge.penalty for charge in charges))),
        *(Figure(str(w), str(n), alert=w is Wish.SEATS and n > 0) for w, n in missed.items()),
    ]


def describe(plan: CoursePlan, lecture: Lecture) -> list[tuple[str, str]]:
    course = plan.courses[lecture.course]
    pin = "time and room" if course.pins.get(lecture.slot) else "time"
    facts = [
        ("When", plan.week.show(lecture.slot)),
        ("Teacher", listed(course.teachers)),
        ("Students", f"{course.students}, for {plan.rooms[lecture.room].capacity} seats"),
        ("Curricula", listed(plan.curricula_of[course.name])),
        ("Pinned", pin if plan.is_pinned(lecture) else ""),
    ]
    return [(label, text) for label, text in facts if text]


def of_penalty(charges: Sequence[Charge]) -> list[Explanation]:
    by_wish = {wish: [charge for charge in charges if charge.wish is wish] for wish in Wish}
    found = [_explanation(wish, its) for wish, its in by_wish.items() if its]
    return found or [Explanation("No penalty", [Reason("Every wish is met.")])]


def of_lecture(
    plan: CoursePlan, timetable: Timetable, charges: Sequence[Charge], lecture: Lecture
) -> list[Explanation]:
    own = [charge for charge in charges if lecture in charge.lectures]
    found = [_explanation("Its part in the penalty", own)] if own else []
    if plan.is_pinned(lecture):
        return [*found, Explanation("Other periods", [Reason("It is pinned.", lecture)])]
    return [*found, Explanation("Other periods", _elsewhere(plan, timetable, lecture))]


def _elsewhere(plan: CoursePlan, timetable: Timetable, lecture: Lecture) -> list[Reason]:
    board, course = Board(plan), lecture.course
    rest = [other for other in timetable if other != lecture]
    for other in rest:
        if not board.in_the_way(other):
            board.add(other)
    barred: Counter[str] = Counter()
    blockers, free = set(), []
    for slot in (slot for slot in plan.week.slots if slot != lecture.slot):
        rooms = [room for room in board.rooms_for(course, slot) if room not in board.at[slot]]
        if slot in plan.courses[course].unavailable:
            barred[f"{course} is unavailable"] += 1
        elif slot in board.of[course]:
            barred[f"{course} meets already"] += 1
        elif rivals := board.rivals_at(course, slot):
            barred["A course with the same teacher or students meets"] += 1
            blockers.update(rivals)
        elif not rooms:
            barred["No room is free"] += 1
        else:
            cost, room = min((board.room_cost(course, room), room) for room in rooms)
            free.append((cost[0] + board.slot_cost(course, slot), Lecture(course, slot, room)))
    reasons = [Reason(f"{why} in {counted(n, 'period')}.", lecture) for why, n in barred.items()]
    if blockers:
        names = listed(sorted({other.course for other in blockers}))
        reasons.append(Reason(f"In the way: {names}.", lecture, causes=tuple(sorted(blockers))))
    if free:
        best = min(free)[1]
        change = penalty(plan, [*rest, best]) - penalty(plan, timetable)
        text = f"It could move alone in {counted(len(free), 'period')}, at best to "
        text += f"{plan.week.show(best.slot)} in {best.room}: penalty {change:+}."
        reasons.append(Reason(text, lecture))
    return reasons


def _explanation(title: str, charges: list[Charge]) -> Explanation:
    ranked = sorted(charges, key=lambda charge: -charge.penalty)
    reasons = [
        Reason(f"{charge.text}, which costs {charge.penalty}.", next(iter(charge.lectures), None))
        for charge in ranked[:_MOST_REASONS]
    ]
    if rest := ranked[_MOST_REASONS:]:
        reasons.append(Reason(f"{len(rest)} more cost {sum(charge.penalty for charge in rest)}."))
    return Explanation(f"{title}: {sum(charge.penalty for charge in charges)}", reasons)
