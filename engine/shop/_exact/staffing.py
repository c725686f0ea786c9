"""Putting names to crews that hand over, once their times are settled.

Time is cut wherever work or a shift starts or ends, and each slice is a bipartite matching of
seats to people. It starts from the slice before, so a crew changes only when it has to.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from .._core.lifting import Stint
from .._core.trades import Crew
from .hours import Hours


class _Seat(NamedTuple):
    task: int
    skill: int
    number: int


def handed_over(hours: Hours, manned: Sequence[tuple[Stint, Crew]]) -> Iterator[Stint]:
    """Each stint comes with the people that it needs, and has as its crew those that it must have
    at its end. A seat that nobody can take is left empty, for the checker to find."""
    skills = Counter(worker for able in hours.able.values() for worker in able)
    shifts = [(w, *span) for w in skills for span in hours.on(hours.calendar_of(w))]
    shifts.sort(key=lambda shift: (-shift[2], skills[shift[0]], shift[0]))
    times = {time for stint, _ in manned for time in (stint.start, stint.end)}
    seating: dict[int, _Seat] = {}
    for start, end in pairwise(sorted(times.union(*(shift[1:] for shift in shifts)))):
        active = [(stint, crew) for stint, crew in manned if stint.start <= start < stint.end]
        named = {
            worker: _Seat(stint.task, skill, 0)
            for stint, _ in active
            for worker, skill in (stint.crew if stint.end == end else ())
        }
        seats = [
            seat
            for stint, crew in active
            for skill, people in crew
            for number in range(people)
            if (seat := _Seat(stint.task, skill, number)) not in named.values()
        ]
        free = [w for w, arrives, leaves in shifts if arrives <= start < leaves and w not in named]
        seating = _matching(hours, seats, free, seating) | named
        for stint, _ in active:
            names = sorted(
                (w, seat.skill) for w, seat in seating.items() if seat.task == stint.task
            )
            yield stint._replace(start=start, end=end, crew=tuple(names))


def _matching(
    hours: Hours, seats: list[_Seat], people: list[int], before: dict[int, _Seat]
) -> dict[int, _Seat]:
    """People keep their seats, unless a chain of moves is the only way to fill another."""
    seating = {
        worker: seat for worker, seat in before.items() if worker in people and seat in seats
    }

    def fill(seat: _Seat, asked: set[int]) -> bool:
        able = [worker for worker in people if worker in hours.able[seat.skill]]
        for worker in sorted(able, key=seating.__contains__):
            if worker not in asked:
                asked.add(worker)
                if worker not in seating or fill(seating[worker], asked):
                    seating[worker] = seat
                    return True
        return False

    for seat in seats:
        if seat not in seating.values():
            fill(seat, set())
    return seating
