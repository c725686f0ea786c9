"""What each stay needs of the time before it: a machine that is not blocked, its changeover and
its setup. A stay's `state` is kept true to its neighbours through every change."""

from ...kernels import kernel
from .._core.records import ANY, NEVER, NONE, Shop
from .records import SOUND, SQUEEZED, UNPREPARED, Board, Booking
from .timeline import time_on


@kernel
def succession(shop: Shop, machine: int, before: int, after: int) -> int:
    """The number of the changeover between two families."""
    if before == NONE or after == NONE:
        return 0
    resource = shop.resources[machine]
    return shop.successions[resource.first_succession + before * resource.families + after]


@kernel
def next_with_family(board: Board, node: int) -> int:
    """The first stay from this one on that has a family, or else the end of the list."""
    while board.bookings[node].value == NONE and board.bookings[node].start < NEVER:
        node = board.bookings[node].next
    return node


@kernel
def family_before(board: Board, node: int) -> int:
    previous = board.bookings[board.bookings[node].previous]
    while previous.value == NONE and previous.task != NONE:
        previous = board.bookings[previous.previous]
    return previous.value


@kernel
def is_maintenance(shop: Shop, task: int) -> bool:
    return task != NONE and shop.jobs[shop.tasks[task].job].order == NONE


@kernel
def step_before(shop: Shop, board: Board, node: int) -> int:
    """The leader of the last run before a stay, maintenance aside, or NONE."""
    node = board.bookings[node].previous
    while is_maintenance(shop, board.bookings[node].task):
        node = board.bookings[node].previous
    return board.bookings[node].task


@kernel
def setup_after(shop: Shop, board: Board, task: int, previous: int) -> int:
    """The mode of the setup that a task needs after a run, or after the past for NONE."""
    mode = shop.modes[board.placements[task].choice]
    if mode.setup == NONE or mode.group == NONE:
        return mode.setup
    machine = shop.resources[mode.machine]
    for index in range(machine.first_group, machine.last_group if previous == NONE else 0):
        if shop.groups[index] == mode.group:
            return NONE
    while previous != NONE:
        if shop.modes[board.placements[previous].choice].group == mode.group:
            return NONE
        previous = board.placements[previous].next_member
    return mode.setup


@kernel
def setup_time(shop: Shop, board: Board, task: int, previous: int) -> int:
    """The longest setup in one run after another."""
    longest = 0
    while task != NONE:
        setup = setup_after(shop, board, task, previous)
        longest = longest if setup == NONE else max(longest, shop.modes[setup].work)
        task = board.placements[task].next_member
    return longest


@kernel
def ready_to_change(shop: Shop, board: Board, task: int) -> int:
    """The earliest time for a run's changeover."""
    time = NEVER
    while task != NONE:
        time = min(time, shop.tasks[task].ready_to_change)
        task = board.placements[task].next_member
    return time


@kernel
def free_for(shop: Shop, board: Board, previous: Booking, task: int) -> int:
    """From when a run's changeover may follow a stay. Work may block the machine meanwhile, if it
    is waiting for this very run."""
    while previous.leaves > previous.end and task != NONE:
        facts = shop.tasks[task]
        for index in range(facts.first_before, facts.last_before):
            arc = shop.arcs[index]
            if arc.unblocks and board.placements[arc.before].leader == previous.task:
                return previous.end
        for index in range(len(shop.blocked) if previous.task == NONE else 0):
            blocked = shop.blocked[index]
            if blocked.task == task and blocked.machine == previous.resource:
                return previous.end
        task = board.placements[task].next_member
    return previous.leaves


@kernel
def review_onwards(shop: Shop, board: Board, node: int) -> None:
    """After a change before it, review a stay and those after it that may depend on the same."""
    while board.bookings[node].task != NONE:
        stay = board.bookings[node]
        review(shop, board, node)
        is_set_up = stay.value != NONE or shop.resources[stay.resource].families == 0
        if is_set_up and not is_maintenance(shop, stay.task):
            return
        node = stay.next


@kernel
def review(shop: Shop, board: Board, node: int) -> None:
    stay = board.bookings[node]
    needed, room = _changeover_and_room(shop, board, node)
    change, state = shop.changeovers[needed], SOUND
    if change.mode != NONE:
        state = SOUND if stay.prepared == change.mode else UNPREPARED
    elif room < change.time:
        state = UNPREPARED if stay.prepared != NONE else SQUEEZED
    if board.totals[0].neighbours:
        previous = board.bookings[stay.previous]
        first = board.placements[stay.task].first if stay.setup != NONE else stay.start
        if previous.leaves > first or free_for(shop, board, previous, stay.task) > stay.start:
            state = SQUEEZED
        elif stay.setup != NONE and not is_set_up_after(
            shop, board, stay, step_before(shop, board, node)
        ):
            state = UNPREPARED
    set_state(shop, board, node, needed, state)


@kernel
def is_set_up_after(shop: Shop, board: Board, stay: Booking, previous: int) -> bool:
    return stay.setup == setup_time(shop, board, stay.task, previous)


@kernel
def set_state(shop: Shop, board: Board, node: int, needed: int, state: int) -> None:
    stay, totals = board.bookings[node], board.totals[0]
    if needed != stay.changeover:
        old, new = shop.changeovers[stay.changeover], shop.changeovers[needed]
        totals.changeover += new.time - old.time
        placed = board.placements[stay.task]
        placed.changeover_cost = placed.changeover_cost - old.cost + new.cost
    totals.squeezed += (state == SQUEEZED) - (stay.state == SQUEEZED)
    totals.unprepared += (state == UNPREPARED) - (stay.state == UNPREPARED)
    stay.changeover, stay.state = needed, state


@kernel
def _changeover_and_room(shop: Shop, board: Board, node: int) -> tuple[int, int]:
    """The changeover that a stay needs, and how much of it could be done in the idle time."""
    bookings, stay = board.bookings, board.bookings[node]
    if stay.value == NONE:
        return 0, 0
    last = stay.previous
    while bookings[last].value == NONE and bookings[last].task != NONE:
        last = bookings[last].previous
    needed = succession(shop, stay.resource, bookings[last].value, stay.value)
    if needed == 0 or bookings[last].task == stay.task or resumes(shop, board, stay.task):
        return 0, 0
    room, opens = 0, ready_to_change(shop, board, stay.task)
    while node != last and room < shop.changeovers[needed].time:
        free = max(opens, free_for(shop, board, bookings[bookings[node].previous], stay.task))
        room += time_on(shop, board, stay.resource, free, bookings[node].start)
        node = bookings[node].previous
    return needed, room


@kernel
def resumes(shop: Shop, board: Board, task: int) -> bool:
    """Whether it is under way, and has its machine from now on."""
    begun = shop.tasks[task].begun == 1
    return begun and shop.modes[board.placements[task].choice].interrupt != ANY


@kernel
def last_stay(board: Board, task: int, machine: int) -> int:
    """Of a placed task's run, or NONE if it takes no time."""
    node = board.placements[board.placements[task].leader].chain
    while node != NONE and board.bookings[node].resource != machine:
        node = board.bookings[node].sibling
    return node


@kernel
def update_blocks(shop: Shop, board: Board, task: int) -> None:
    """After a task has come or gone: for how long it, and the work before it, block machines."""
    facts = shop.tasks[task]
    _update_block(shop, board, task)
    for index in range(facts.first_before, facts.last_before):
        _update_block(shop, board, shop.arcs[index].before)
    for index in range(len(shop.blocked)):
        if shop.blocked[index].task == task:
            _update_past_block(shop, board, shop.blocked[index].machine)


@kernel
def _update_block(shop: Shop, board: Board, task: int) -> None:
    placements, mode = board.placements, board.placements[task].mode
    if mode == NONE or not shop.modes[mode].blocks:
        return
    node = last_stay(board, task, shop.modes[mode].machine)
    if node == NONE:
        return
    stay, member = board.bookings[node], placements[task].leader
    stay.leaves = stay.end
    while member != NONE:
        stay.leaves = max(stay.leaves, blocks_until(shop, board, member))
        member = placements[member].next_member
    review_onwards(shop, board, stay.next)


@kernel
def blocks_until(shop: Shop, board: Board, task: int) -> int:
    """For a placed task, going by those after it that are placed."""
    facts, placed = shop.tasks[task], board.placements[task]
    until = placed.end
    for index in range(facts.first_after, facts.last_after):
        after = board.placements[shop.arcs[index].after]
        if shop.arcs[index].unblocks and after.mode != NONE and shop.modes[placed.mode].blocks:
            until = max(until, after.first)
    return until


@kernel
def _update_past_block(shop: Shop, board: Board, machine: int) -> None:
    head = board.bookings[2 * machine]
    head.leaves = head.end
    for index in range(len(shop.blocked)):
        waited_for = board.placements[shop.blocked[index].task]
        if shop.blocked[index].machine == machine and waited_for.mode != NONE:
            head.leaves = max(head.leaves, waited_for.first)
    review_onwards(shop, board, head.next)
