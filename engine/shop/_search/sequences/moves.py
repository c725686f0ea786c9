"""The moves. Each begins at a task, which is often one that keeps a costly order waiting."""

import math

from ....kernels import below, kernel, uniform
from ..._core.records import NEVER, NONE
from .batches import mode_on
from .carrying import (
    carry,
    carry_ahead,
    carry_behind,
    machine_of,
    next_on_machine,
    position_at,
    ready_at,
)
from .records import State

(
    OVERTAKE,
    MOVE_RUN,
    REASSIGN,
    EXCHANGE,
    SHIFT_JOB,
    FOLLOW_JOB,
    SWAP_JOBS,
    CHANGE_CREW,
    JOIN_BATCH,
    JOIN_FAMILY,
) = range(10)
MOVES = 10


@kernel
def propose(s: State) -> None:
    """Carry some tasks, or none if the move that was drawn does not apply."""
    drawn, move = uniform(s.dice), 0
    while move < MOVES - 1 and drawn > s.odds[move]:
        move += 1
    task = _any_task(s)
    if move == OVERTAKE:
        _overtake(s, task)
    elif move == MOVE_RUN:
        _move_run(s, task)
    elif move == REASSIGN:
        _reassign(s, task)
    elif move == EXCHANGE:
        _exchange(s, task)
    elif move == SHIFT_JOB:
        _shift_job(s, task)
    elif move == CHANGE_CREW:
        _change_crew(s, task)
    elif move == JOIN_BATCH:
        _join_batch(s, task)
    elif move == JOIN_FAMILY:
        _join_family(s, task)
    else:
        _pair_jobs(s, task, move == SWAP_JOBS)


@kernel
def _any_task(s: State) -> int:
    course = s.course[0]
    while True:
        course.spot += below(s.dice, 2 * course.stride + 1)
        course.spot = course.spot % len(s.order) if course.spot >= len(s.order) else course.spot
        task = s.order[course.spot]
        is_critical = course.is_all_critical or s.places[task].critical_in == course.accepted
        if is_critical or uniform(s.dice) > course.focus:
            return task


@kernel
def _few(s: State, more: float) -> int:
    """1, and with that chance each time one more."""
    return 1 + int(math.log(uniform(s.dice)) / math.log(more))


@kernel
def _head(s: State, task: int) -> int:
    """The task that stands for it in its machine's sequence."""
    return task if s.kept[task].leader == NONE else s.kept[task].leader


@kernel
def _tail(s: State, task: int) -> int:
    """The last task that is timed together with it."""
    position = s.places[task].position
    while s.kept_marks[position + 1].is_glued and s.kept[task].leader != NONE:
        position += 1
    return s.order[position]


@kernel
def _overtake(s: State, task: int) -> None:
    """Either it goes ahead of a few that it waits for, or one of those goes behind it."""
    task = other = _head(s, task)
    for _ in range(_few(s, 0.45)):
        earlier = s.kept[other].cause
        if (
            earlier == NONE
            or s.shop.tasks[earlier].job == s.shop.tasks[task].job
            or (
                s.kept[other].previous != NONE
                and s.shop.tasks[earlier].job == s.shop.tasks[other].job
            )
        ):
            earlier = s.kept[other].previous
        if earlier == NONE:
            break
        other = _head(s, earlier)
    if other == task and machine_of(s, task) == NONE:
        other = s.order[max(0, s.places[task].position - _few(s, 0.8))]
    if s.places[other].position >= s.places[task].position:
        return
    keeps_queues = uniform(s.dice) < 0.6
    if uniform(s.dice) < 0.5:
        carry_ahead(s, task, _tail(s, task), s.places[other].position, keeps_queues)
    else:
        carry_behind(s, other, _tail(s, other), s.places[_tail(s, task)].position + 1, keeps_queues)


@kernel
def _run_of(s: State, task: int, is_family: bool) -> tuple[int, int]:
    """The first and last of a few tasks in a row on its machine, or of those of its family."""
    first = last = _head(s, task)
    family = s.shop.modes[s.kept[task].mode].family
    for _ in range(_few(s, 0.8 if is_family else 0.6) - 1):
        is_forward = uniform(s.dice) < 0.5
        other = next_on_machine(s, last) if is_forward else s.kept[first].previous
        if other != NONE and (not is_family or s.shop.modes[s.kept[other].mode].family == family):
            first, last = (first, other) if is_forward else (other, last)
    return first, _tail(s, last)


@kernel
def _carry_run(s: State, first: int, last: int, target: int) -> None:
    if target <= s.places[first].position:
        carry_ahead(s, first, last, target, uniform(s.dice) < 0.3)
    else:
        carry_behind(
            s, first, last, max(target, s.places[last].position + 1), uniform(s.dice) < 0.3
        )


@kernel
def _move_run(s: State, task: int) -> None:
    """Tasks in a row go some way along their machine."""
    first, last = _run_of(s, task, uniform(s.dice) < 0.5)
    is_forward = uniform(s.dice) < 0.5
    other = _head(s, last) if is_forward else first
    for _ in range(_few(s, 0.85)):
        further = next_on_machine(s, other) if is_forward else s.kept[other].previous
        other = other if further == NONE else further
    if other != first and other != _head(s, last):
        target = s.places[_tail(s, other)].position + 1 if is_forward else s.places[other].position
        _carry_run(s, first, last, target)


@kernel
def _kin_of(s: State, task: int) -> int:
    """Of a few tasks of its family, the nearest in time."""
    own, chosen, nearest = s.model.tasks[task], NONE, NEVER
    for _ in range(_few(s, 0.75) if own.last_kin - own.first_kin > 1 else 0):
        other = s.model.kin[own.first_kin + below(s.dice, own.last_kin - own.first_kin)]
        distance = abs(s.kept[other].first - s.kept[task].first)
        if _head(s, other) != _head(s, task) and distance < nearest:
            chosen, nearest = other, distance
    return chosen


@kernel
def _join_family(s: State, task: int) -> None:
    """A run of a family goes next to another of that family, on whichever machine."""
    other = _kin_of(s, task)
    if other == NONE:
        return
    first, last = _run_of(s, task, True)
    machine, source = machine_of(s, other), machine_of(s, task)
    is_behind = uniform(s.dice) < 0.5
    target = (
        s.places[_tail(s, other)].position + 1 if is_behind else s.places[_head(s, other)].position
    )
    _carry_run(s, first, last, target)
    for position in range(s.places[first].position, s.places[last].position + 1):
        member = s.order[position]
        if machine_of(s, member) == source and s.notes[member].moved == s.trial[0].number:
            mode = mode_on(s, member, machine)
            s.choices[member].mode = s.choices[member].mode if mode == NONE else mode


@kernel
def _reassign(s: State, task: int) -> None:
    """It takes another mode, or the most promising, at some time from when it is ready."""
    facts, timing = s.shop.tasks[task], s.kept[task]
    if facts.last_mode - facts.first_mode < 2:
        return
    ready, was = ready_at(s, task), timing.mode
    latest = timing.first if uniform(s.dice) < 0.6 else timing.end + timing.end - timing.first
    target = position_at(s, ready + below(s.dice, latest - ready + 1))
    if uniform(s.dice) < 0.5:
        carry(s, task, target)
        s.notes[task].chooses, s.notes[task].shuns = s.trial[0].number, was
        s.choices[task].joins = 0
        return
    mode = _other_mode(s, task)
    last = _tail(s, task) if timing.leader == task and uniform(s.dice) < 0.6 else task
    for position in range(s.places[task].position, s.places[last].position + 1):
        member = s.order[position]
        its = mode if member == task else mode_on(s, member, s.shop.modes[mode].machine)
        if its != NONE:
            carry(s, member, target)
            s.choices[member].mode, s.choices[member].joins = its, int(member != task)


@kernel
def _other_mode(s: State, task: int) -> int:
    """The quickest of a few."""
    facts, chosen = s.shop.tasks[task], NONE
    others = facts.last_mode - facts.first_mode - 1
    for _ in range(_few(s, 1 - 1 / math.sqrt(1 + others))):
        mode = facts.first_mode + below(s.dice, others)
        mode += mode >= s.kept[task].mode
        if chosen == NONE or s.shop.modes[mode].work < s.shop.modes[chosen].work:
            chosen = mode
    return chosen


@kernel
def _exchange(s: State, task: int) -> None:
    """It trades places with a task on another machine that it can use, or further along its own."""
    facts, machine = s.shop.tasks[task], machine_of(s, task)
    mode = s.kept[task].mode
    if facts.last_mode - facts.first_mode > 1 and uniform(s.dice) < 0.85:
        mode = _other_mode(s, task)
    wanted, step = s.shop.modes[mode].machine, 1 if uniform(s.dice) < 0.5 else -1
    position, left = s.places[task].position, _few(s, 0.4 if wanted != machine else 0.75)
    other = task
    while left and 0 <= position + step < len(s.order):
        position += step
        if machine_of(s, s.order[position]) == wanted:
            other, left = s.order[position], left - 1
    if other == task:
        return
    carry(s, task, s.places[other].position)
    carry(s, other, s.places[task].position)
    s.choices[task].mode = mode
    back = mode_on(s, other, machine)
    if back == NONE or (wanted != machine and uniform(s.dice) < 0.3):
        s.notes[other].chooses, s.notes[other].shuns = s.trial[0].number, NONE
    else:
        s.choices[other].mode = back
    s.choices[task].joins, s.choices[other].joins = s.choices[other].joins, s.choices[task].joins


@kernel
def _shift_job(s: State, task: int) -> None:
    """A job, or the rest of one, goes earlier or later, on whichever machines suit it then."""
    number, job = s.trial[0].number, s.shop.jobs[s.shop.tasks[task].job]
    first = job.first_task if uniform(s.dice) < 0.6 else task
    last = min(job.last_task, first + 40)
    length = s.kept[last - 1].end - ready_at(s, first) + 1
    shift = int(2 * length * math.exp(-4 * uniform(s.dice)))
    is_earlier = uniform(s.dice) < 0.55
    hurries, chooses = uniform(s.dice) < 0.5, uniform(s.dice) < 0.7
    start = max(ready_at(s, first), s.kept[first].first + (-shift if is_earlier else shift))
    for other in range(first, last):
        time = start if hurries else s.kept[other].first + (-shift if is_earlier else shift)
        carry(s, other, position_at(s, max(time, start)))
        s.notes[other].floats, s.choices[other].joins = number, 0
        if chooses:
            s.notes[other].chooses, s.notes[other].shuns = number, NONE


@kernel
def _pair_jobs(s: State, task: int, swaps: bool) -> None:
    """Step by step, its job takes the places of a job nearby, which takes its own or moves on."""
    other, is_forward = task, uniform(s.dice) < 0.4
    for _ in range(_few(s, 0.7)):
        further = next_on_machine(s, other) if is_forward else s.kept[other].previous
        other = other if further == NONE else further
    if uniform(s.dice) < 0.3 and _kin_of(s, task) != NONE:
        other = s.order[
            min(
                len(s.order) - 1,
                max(
                    0,
                    s.places[task].position
                    + int((uniform(s.dice) - 0.6) * len(s.order) * uniform(s.dice)),
                ),
            )
        ]
    ours, theirs = s.shop.jobs[s.shop.tasks[task].job], s.shop.jobs[s.shop.tasks[other].job]
    if ours.first_task == theirs.first_task or ours.last_task - ours.first_task > 40:
        return
    _take_places(
        s,
        ours.first_task,
        ours.last_task,
        theirs.first_task,
        theirs.last_task,
        int(is_forward and not swaps),
    )
    if swaps:
        _take_places(s, theirs.first_task, theirs.last_task, ours.first_task, ours.last_task, 0)


@kernel
def _take_places(s: State, first: int, last: int, model: int, models_end: int, behind: int) -> None:
    """Each task goes to the model's next that is on a machine that it can use, or else floats."""
    target, number = s.places[model].position, s.trial[0].number
    for task in range(first, last):
        match, mode = model, NONE
        while match < models_end and mode == NONE:
            mode = mode_on(s, task, machine_of(s, match))
            match += 1
        if mode == NONE:
            carry(s, task, target)
            s.notes[task].floats = s.notes[task].chooses = number
            s.notes[task].shuns = NONE
        else:
            model, target = match, s.places[match - 1].position + behind
            carry(s, task, target)
            s.choices[task].mode, s.choices[task].joins = mode, s.kept_choices[match - 1].joins


@kernel
def _change_crew(s: State, task: int) -> None:
    mode = s.shop.modes[s.kept[task].mode]
    if mode.first_seat < mode.last_seat:
        seat = s.shop.seats[mode.first_seat + below(s.dice, mode.last_seat - mode.first_seat)]
        if seat.last_worker - seat.first_worker > 1:
            drawn = seat.first_worker + below(s.dice, seat.last_worker - seat.first_worker)
            carry(s, task, s.places[task].position)
            s.choices[task].favourite = s.shop.skilled[drawn].resource


@kernel
def _join_batch(s: State, task: int) -> None:
    """It joins the batch of one of its family, or trades places with it, or else leaves its own."""
    other, drawn = _kin_of(s, task), uniform(s.dice)
    mode = NONE if other == NONE else mode_on(s, task, machine_of(s, other))
    if drawn < 0.1 and s.choices[task].joins:
        carry(s, task, s.places[_tail(s, task)].position + 1)
        s.choices[task].joins = 0
    elif mode == NONE:
        return
    elif drawn < 0.4 and mode_on(s, other, machine_of(s, task)) != NONE:
        carry(s, task, s.places[other].position)
        carry(s, other, s.places[task].position)
        s.choices[other].mode = mode_on(s, other, machine_of(s, task))
        s.choices[task].mode = mode
        s.choices[task].joins, s.choices[other].joins = (
            s.choices[other].joins,
            s.choices[task].joins,
        )
    else:
        _merge(s, task, other, drawn < 0.6)
    after = s.places[task].position + 1
    has_followers = s.kept[task].leader == task and s.kept_marks[after].is_glued == 1
    is_left = has_followers and s.notes[s.order[after]].moved != s.trial[0].number
    if is_left and not 0.1 <= drawn < 0.4:  # the next of its batch has to lead that now
        carry(s, s.order[after], after)
        s.choices[s.order[after]].joins = 0


@kernel
def _merge(s: State, task: int, other: int, is_whole: bool) -> None:
    """The task, or all its batch, goes into the other's, which waits if it has to."""
    first, last = (_head(s, task), _tail(s, task)) if is_whole else (task, task)
    machine, head, tail = machine_of(s, other), _head(s, other), _tail(s, _head(s, other))
    target = s.places[tail].position + 1
    ready = ready_at(s, task)
    if ready > s.kept[other].first and position_at(s, ready) > target:
        target = position_at(s, ready)
        for position in range(s.places[head].position, s.places[tail].position + 1):
            carry(s, s.order[position], target)
    for position in range(s.places[first].position, s.places[last].position + 1):
        member = s.order[position]
        mode = mode_on(s, member, machine)
        if mode != NONE:
            carry(s, member, target)
            s.choices[member].mode, s.choices[member].joins = mode, 1
