"""Gaps on a machine, with room for the setup and for the changeovers on both sides."""

from ...kernels import kernel
from .._core.records import ANY, NEVER, NONE, Mode, Shop
from .records import Board, Trial
from .stays import (
    family_before,
    free_for,
    is_maintenance,
    next_with_family,
    ready_to_change,
    resumes,
    setup_time,
    step_before,
    succession,
)
from .timeline import advance, retreat, seek, time_on, window_at


@kernel
def find_gap(
    shop: Shop, board: Board, trial: Trial, time: int, is_first: bool
) -> tuple[int, int, int]:
    """The next gap that might take the work or, unless it `is_first`, a further piece of it: when
    the work could start, when it has to stop, and when the stay behind the gap ends."""
    mode, latest = shop.modes[trial.mode], trial.latest_start if is_first else NEVER
    if mode.machine == NONE:
        return time, NEVER, NEVER
    bookings = board.bookings
    need = 1 if mode.interrupt == ANY else mode.work
    is_resumed = resumes(shop, board, trial.task)
    node = seek(board, mode.machine, shop.now if is_resumed else time)
    while time + need <= trial.latest_end and time <= latest:
        following = bookings[node]
        board.totals[0].effort += 1
        if following.start - time >= need:
            opens, closes = _usable_part(shop, board, trial, node, time, is_first)
            if opens > latest and opens < closes:
                break
            if opens < closes and advance(shop, board, mode.machine, opens, need) <= closes:
                trial.following = node
                return opens, closes, NEVER if is_resumed else following.end
        if is_resumed or following.start >= NEVER:
            break
        time, node = following.end, following.next
    return NEVER, NEVER, NEVER


@kernel
def added_changeover(shop: Shop, board: Board, mode: Mode, start: int) -> int:
    """By how much work that starts then would lengthen its machine's changeovers."""
    if mode.machine == NONE or mode.family == NONE:
        return 0
    machine, node = mode.machine, seek(board, mode.machine, start)
    before = family_before(board, node)
    after = board.bookings[next_with_family(board, node)].value
    direct = shop.changeovers[succession(shop, machine, before, after)].time
    into = shop.changeovers[succession(shop, machine, before, mode.family)].time
    out_of = shop.changeovers[succession(shop, machine, mode.family, after)].time
    return max(0, into + out_of - direct)


@kernel
def changeover_in(shop: Shop, board: Board, trial: Trial, node: int) -> tuple[int, int]:
    """The changeover that the work needs in the gap before a stay, and when it may start."""
    mode, previous = shop.modes[trial.mode], board.bookings[board.bookings[node].previous]
    if mode.family == NONE or resumes(shop, board, trial.task):
        return 0, shop.now
    needed = succession(shop, mode.machine, family_before(board, node), mode.family)
    opens = ready_to_change(shop, board, trial.task)
    return needed, max(opens, free_for(shop, board, previous, trial.task))


@kernel
def _usable_part(
    shop: Shop, board: Board, trial: Trial, node: int, time: int, is_first: bool
) -> tuple[int, int]:
    mode, totals = shop.modes[trial.mode], board.totals[0]
    machine, closes = mode.machine, min(NEVER, board.bookings[node].start)
    if shop.resources[machine].families or mode.setup != NONE or totals.neighbours:
        free = board.bookings[board.bookings[node].previous].leaves
        needed, since = changeover_in(shop, board, trial, node)
        if shop.changeovers[needed].time:
            if not is_first and shop.changeovers[needed].mode != NONE:
                return closes, closes
            free = max(free, advance(shop, board, machine, since, shop.changeovers[needed].time))
        if is_first and mode.setup != NONE and free < NEVER:
            setup = setup_time(shop, board, trial.task, step_before(shop, board, node))
            free = advance(shop, board, machine, max(free, trial.ready), setup) if setup else free
        time, closes = max(time, free), _closing_time(shop, board, trial, node)
    if time >= closes or closes < trial.stays_until:
        return closes, closes
    return max(time, shop.windows[window_at(shop, board, machine, time)].start), closes


@kernel
def _closing_time(shop: Shop, board: Board, trial: Trial, node: int) -> int:
    """When the work has to leave the gap before a stay, so that what follows can be prepared."""
    mode, bookings, totals = shop.modes[trial.mode], board.bookings, board.totals[0]
    machine, closes = mode.machine, bookings[node].start
    if closes >= NEVER:
        return NEVER
    owed, last, is_changed = 0, node, False
    if shop.resources[machine].families:
        last = next_with_family(board, node)
        family = family_before(board, node) if mode.family == NONE else mode.family
        needed = succession(shop, machine, family, bookings[last].value)
        change, prepared = shop.changeovers[needed], bookings[last].prepared
        is_booked = change.mode != NONE and prepared != NONE
        owed = change.time - (shop.modes[prepared].work if is_booked else 0)
        is_changed = change.mode != NONE and change.mode != prepared
    if totals.neighbours and not is_maintenance(shop, trial.task):
        step = node
        while is_maintenance(shop, bookings[step].task):
            step = bookings[step].next
        if bookings[step].task != NONE and bookings[step].setup != NONE:
            more = setup_time(shop, board, bookings[step].task, trial.task) - bookings[step].setup
            owed, is_changed = owed + max(0, more), is_changed or more != 0
    if is_changed and totals.strict:
        return -NEVER
    while owed > 0 and node != last:
        following = bookings[node].next
        owed -= time_on(shop, board, machine, bookings[node].leaves, bookings[following].start)
        node = following
    return retreat(shop, board, machine, closes, owed) if owed > 0 else closes
