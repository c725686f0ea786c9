"""A batch as one mode: the longest work, the most of each skill, and the sum of the pools.

That mode, and the one for its setup, are written to spare records at the end of the shop's lists.
"""

from collections import Counter
from dataclasses import replace

from ...kernels import kernel
from .._core.records import BREAKS, NEVER, NO, NONE, Mode, Need, Phase, Seat, Shop
from .records import Board
from .stays import setup_after


def has_batches(shop: Shop) -> bool:
    return any(mode.batch != NONE for mode in shop.modes)


def with_spare_modes(shop: Shop) -> Shop:
    """A shop for one thread, with room for the modes of any batch."""
    modes = [mode for mode in shop.modes if mode.batch != NONE]
    if not modes:
        return shop
    phases = [shop.phases[mode.first_phase : mode.last_phase] for mode in modes]
    cuts = 3 + len({phase.end for some in phases for phase in some[:-1]})
    people: Counter[int] = Counter()
    for mode in (*modes, *(shop.modes[mode.setup] for mode in modes if mode.setup != NONE)):
        people |= Counter(seat.skill for seat in shop.seats[mode.first_seat : mode.last_seat])
    pools, seats, first = len(shop.resources) - shop.first_pool, people.total(), len(shop.phases)
    setup = Mode(NONE, 0, NONE, NO, 0, 0, first, first + 1, len(shop.seats), 0)
    work = replace(setup, first_phase=first + 1, first_seat=len(shop.seats) + seats)
    needs = (len(shop.needs) + pools * phase for phase in range(1 + cuts))
    return shop._replace(
        modes=[*shop.modes, setup, work],
        phases=[*shop.phases, *(Phase(0, 0, 0, need, need) for need in needs)],
        needs=[*shop.needs, *(Need(0, 0) for _ in range(pools * (1 + cuts)))],
        seats=[*shop.seats, *(Seat(0, 0, 0) for _ in range(2 * seats))],
    )


@kernel
def mode_of_run(shop: Shop, board: Board, leader: int) -> int:
    if board.placements[leader].next_member == NONE:
        return board.placements[leader].choice
    whole, like = shop.modes[len(shop.modes) - 1], shop.modes[board.placements[leader].choice]
    whole.machine, whole.family, whole.last_seat = like.machine, like.family, whole.first_seat
    whole.work, whole.setup, lead, unmanned_end, member = 0, NONE, NEVER, NEVER, leader
    while member != NONE:
        mode = shop.modes[board.placements[member].choice]
        whole.work, whole.setup = max(whole.work, mode.work), max(whole.setup, mode.setup)
        if mode.first_seat < mode.last_seat:
            lead, unmanned_end = min(lead, mode.lead), min(unmanned_end, mode.work - mode.tail)
            _add_seats(shop, whole, mode)
        member = board.placements[member].next_member
    whole.lead, whole.tail = min(lead, whole.work), max(0, whole.work - unmanned_end)
    whole.last_phase, done = whole.first_phase, 0
    while done < whole.work:
        done = _add_phase(shop, board, whole, leader, done)
    return len(shop.modes) - 1


@kernel
def setup_of_run(shop: Shop, board: Board, leader: int, previous: int) -> int:
    """The mode of the setup that a run needs after another, or NONE."""
    if board.placements[leader].next_member == NONE:
        return setup_after(shop, board, leader, previous)
    whole, member = shop.modes[len(shop.modes) - 2], leader
    whole.work, whole.last_seat, whole.interrupt = 0, whole.first_seat, BREAKS
    while member != NONE:
        setup = setup_after(shop, board, member, previous)
        if setup != NONE:
            mode = shop.modes[setup]
            whole.machine, whole.work = mode.machine, max(whole.work, mode.work)
            whole.interrupt = min(whole.interrupt, mode.interrupt)
            _add_seats(shop, whole, mode)
        member = board.placements[member].next_member
    phase = shop.phases[whole.first_phase]
    whole.tail, phase.end, phase.manned = whole.work, whole.work, whole.first_seat < whole.last_seat
    return len(shop.modes) - 2 if whole.work else NONE


@kernel
def _add_seats(shop: Shop, whole: Mode, mode: Mode) -> None:
    for index in range(mode.first_seat, mode.last_seat):
        seat = shop.seats[index]
        wanted = _count_seats(shop, mode.first_seat, index + 1, seat.skill)
        if _count_seats(shop, whole.first_seat, whole.last_seat, seat.skill) < wanted:
            added = shop.seats[whole.last_seat]
            added.skill = seat.skill
            added.first_worker, added.last_worker = seat.first_worker, seat.last_worker
            whole.last_seat += 1


@kernel
def _count_seats(shop: Shop, first: int, last: int, skill: int) -> int:
    count = 0
    for index in range(first, last):
        count += shop.seats[index].skill == skill
    return count


@kernel
def _add_phase(shop: Shop, board: Board, whole: Mode, member: int, done: int) -> int:
    """Returns its end. A member's last phase lasts as long as the batch."""
    phase = shop.phases[whole.last_phase]
    phase.start, phase.last_need = done, phase.first_need
    phase.manned = whole.lead <= done < whole.tail
    phase.end = whole.tail if phase.manned else whole.lead if done < whole.lead else whole.work
    while member != NONE:
        mode = shop.modes[board.placements[member].choice]
        own = mode.first_phase
        while own < mode.last_phase - 1 and shop.phases[own].end <= done:
            own += 1
        if own < mode.last_phase - 1:
            phase.end = min(phase.end, shop.phases[own].end)
        for index in range(shop.phases[own].first_need, shop.phases[own].last_need):
            _add_need(shop, phase, shop.needs[index])
        member = board.placements[member].next_member
    whole.last_phase += 1
    return phase.end


@kernel
def _add_need(shop: Shop, phase: Phase, need: Need) -> None:
    index = phase.first_need
    while index < phase.last_need and shop.needs[index].resource != need.resource:
        index += 1
    if index == phase.last_need:
        shop.needs[index].resource, shop.needs[index].amount = need.resource, 0
        phase.last_need += 1
    shop.needs[index].amount += need.amount
