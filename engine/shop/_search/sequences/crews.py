"""Gathering a crew. In each of their windows, a worker is free from the end of their last piece
until they go off, so work that has a crew never has to pause for any other reason."""

from ....kernels import kernel
from ..._core.records import NEVER, NONE, Mode
from ..calendars import period_at
from .cells import write
from .records import State


@kernel
def gather(s: State, task: int, mode: Mode, time: int, need: int, stays: bool) -> tuple[int, int]:
    """Seat a crew as soon as the machine is on and they are free for `need`. Returns that time,
    and when the first goes off. Those seated go on if they can, and must if the crew `stays`."""
    seats, seat, closes = mode.last_seat - mode.first_seat, 0, NEVER
    while seat < seats and time < NEVER:
        wanted = s.crew[seat].worker
        wanted = s.choices[task].favourite if wanted == NONE else wanted
        opens, found = first_free(
            s, s.model.seat_calendars[mode.first_seat + seat], seat, time, need, wanted, stays
        )
        if opens > time and seat:
            time, seat, closes = opens, 0, NEVER
        elif found == NONE:
            return NEVER, NEVER
        else:
            present = s.model.present[found]
            s.crew[seat].worker, s.crew[seat].cell = present.worker, present.cell
            time, seat, closes = opens, seat + 1, min(closes, present.closes)
    return time, closes


@kernel
def first_free(
    s: State, calendar: int, seat: int, time: int, need: int, wanted: int, insists: bool
) -> tuple[int, int]:
    """When somebody who is in none of the earlier seats can take this one, and who of those present
    that is: the one `wanted` if they are as soon as any, or else the first."""
    index = period_at(s.model.calendars, calendar, time)
    while True:
        period, found = s.model.calendars.periods[index], NONE
        since, least = max(time, period.start), 2 * period.end
        if since >= NEVER:
            return NEVER, NONE
        for number in range(period.first, period.last):
            present = s.model.present[number]
            opens = max(since, s.cells[present.cell])
            rank = 2 * opens + (present.worker != wanted)
            is_fit = (opens + need <= present.closes) & (not insists or present.worker == wanted)
            if seat:
                is_fit = is_fit and not _is_seated(s, seat, present.worker)
            if is_fit & (rank < least):
                least, found = rank, number
        if found != NONE:
            if least >> 1 > since:
                s.trial[0].cause = s.cells[s.model.present[found].cell + 1] - 1
            return least >> 1, found
        if s.cells[s.model.present[period.first].cell + 1]:
            s.trial[0].cause = s.cells[s.model.present[period.first].cell + 1] - 1
        index += 1


@kernel
def book(s: State, task: int, seats: int, until: int) -> None:
    for seat in range(seats):
        write(s, s.crew[seat].cell, until)
        write(s, s.crew[seat].cell + 1, task + 1)


@kernel
def _is_seated(s: State, seats: int, worker: int) -> bool:
    seat = 0
    while seat < seats and s.crew[seat].worker != worker:
        seat += 1
    return seat < seats
