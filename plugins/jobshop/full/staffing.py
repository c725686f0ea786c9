"""Putting names to work whose times are settled.

Time is cut wherever work or a shift starts or ends, and each slice is a bipartite matching of
seats to people. It starts from the slice before, so a crew changes only when it has to.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from ganttry.engine.shop import Activity, Key, Mode, Piece, Schedule, ShopPlan, Staffing

from .phases import Needs

Crew: TypeAlias = tuple[tuple[str, str], ...]


class Stint(NamedTuple):
    """Unbroken work with the same needs. `named` are the people that it must have at its end;
    where crews are dedicated, that is the whole crew."""

    key: Key
    mode: Mode
    start: int
    end: int
    skills: Needs = ()
    named: Crew = ()


class _Seat(NamedTuple):
    key: Key
    skill: str
    number: int


def staffed(plan: ShopPlan, stints: Sequence[Stint]) -> Schedule:
    """A seat that nobody can take is left empty, for the checker to find."""
    if plan.staffing is Staffing.HANDOVER:
        manned = [stint for stint in stints if stint.skills]
        stints = [*(stint for stint in stints if not stint.skills), *_handed_over(plan, manned)]
    return Schedule(tuple(_joined(_piece(plan, stint) for stint in stints)))


def _handed_over(plan: ShopPlan, stints: Sequence[Stint]) -> Iterator[Stint]:
    times = {time for stint in stints for time in (stint.start, stint.end)}
    extent = min(times, default=0), max(times, default=0)
    shifts = [(name, *s) for name, w in plan.workers.items() for s in w.calendar.windows(*extent)]
    shifts.sort(key=lambda shift: (-shift[2], len(plan.workers[shift[0]].skills)))
    seating: dict[str, _Seat] = {}
    for start, end in pairwise(sorted(times.union(*(shift[1:] for shift in shifts)))):
        active = [stint for stint in stints if stint.start <= start < stint.end]
        present = [name for name, arrives, leaves in shifts if arrives <= start < leaves]
        named = {
            name: _Seat(stint.key, skill, 0)
            for stint in active
            for name, skill in (stint.named if stint.end == end else ())
        }
        seats = [seat for stint in active for seat in _seats(stint) if seat not in named.values()]
        free = [name for name in present if name not in named]
        seating = _matching(plan, seats, free, seating) | named
        for stint in active:
            crew = sorted((name, s.skill) for name, s in seating.items() if s.key == stint.key)
            yield stint._replace(start=start, end=end, named=tuple(crew))


def _seats(stint: Stint) -> list[_Seat]:
    return [_Seat(stint.key, skill, n) for skill, people in stint.skills for n in range(people)]


def _matching(
    plan: ShopPlan, seats: list[_Seat], people: list[str], before: dict[str, _Seat]
) -> dict[str, _Seat]:
    """People keep their seats, unless a chain of moves is the only way to fill another."""
    seating = {name: seat for name, seat in before.items() if name in people and seat in seats}

    def fill(seat: _Seat, asked: set[str]) -> bool:
        able = [name for name in people if seat.skill in plan.workers[name].skills]
        for name in sorted(able, key=seating.__contains__):
            if name not in asked:
                asked.add(name)
                if name not in seating or fill(seating[name], asked):
                    seating[name] = seat
                    return True
        return False

    for seat in seats:
        if seat not in seating.values():
            fill(seat, set())
    return seating


def _piece(plan: ShopPlan, stint: Stint) -> Piece:
    key, mode = stint.key, stint.mode
    activity = Activity.MAINTENANCE if key.job in plan.maintenance else Activity.WORK
    is_ambiguous = sum(other.machine == mode.machine for other in plan.operations[key].modes) > 1
    alternative = mode.alternative if is_ambiguous else None
    return Piece(key, mode.machine, stint.start, stint.end, stint.named, activity, alternative)


def _joined(pieces: Iterable[Piece]) -> list[Piece]:
    joined: list[Piece] = []
    for piece in sorted(pieces, key=lambda piece: (piece.key, piece.start, piece.end)):
        last = joined[-1] if joined else None
        if last and (last.key, last.end, last.crew) == (piece.key, piece.start, piece.crew):
            joined[-1] = last._replace(end=piece.end)
        else:
            joined.append(piece)
    return joined
