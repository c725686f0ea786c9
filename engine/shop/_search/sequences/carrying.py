"""The steps that moves are made of: tasks are carried to new positions of the current list."""

from ....kernels import kernel
from ..._core.records import NONE
from .records import State


@kernel
def carry(s: State, task: int, target: int) -> None:
    """A task's choices may be changed once it is carried, since that is how they are restored."""
    trial = s.trial[0]
    if s.notes[task].moved != trial.number:
        s.notes[task].moved, s.steps[task].is_quick = trial.number, 0
        s.carried[trial.carried].task, s.carried[trial.carried].target = task, target
        trial.carried += 1


@kernel
def position_at(s: State, time: int) -> int:
    """Where work starts about then. The list is only nearly in order of time."""
    low, high = 0, len(s.order)
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if s.kept[s.order[middle]].first < time else (low, middle)
    return low


@kernel
def ready_at(s: State, task: int) -> int:
    """As far as its release and the ends of the tasks before it tell."""
    facts = s.shop.tasks[task]
    ready = facts.release
    for index in range(facts.first_before, facts.last_before):
        arc = s.shop.arcs[index]
        ready = max(ready, s.kept[arc.before].end + arc.min_wait)
    return min(ready, s.kept[task].first)


@kernel
def next_on_machine(s: State, task: int) -> int:
    following = s.places[task].next
    return following if following != NONE and s.kept[following].previous == task else NONE


@kernel
def machine_of(s: State, task: int) -> int:
    return s.shop.modes[s.kept[task].mode].machine


@kernel
def carry_ahead(s: State, first: int, last: int, target: int, keeps_queues: bool) -> None:
    """Carry what a machine does from one task to another, to an earlier position, with the steps
    that those follow. If it `keeps_queues`, also with what those steps follow on their machines."""
    number, machine, since = s.trial[0].number, machine_of(s, last), s.places[first].position
    for position in range(s.places[last].position, target - 1, -1):
        task = s.order[position]
        is_own = position >= since and (machine_of(s, task) == machine != NONE or task == last)
        if is_own or s.notes[task].needed == number:
            carry(s, task, target)
            facts, previous = s.shop.tasks[task], s.kept[task].previous
            for index in range(facts.first_before, facts.last_before):
                s.notes[s.shop.arcs[index].before].needed = number
            if keeps_queues and previous != NONE and machine_of(s, task) != machine:
                s.notes[previous].needed = number


@kernel
def carry_behind(s: State, first: int, last: int, target: int, keeps_queues: bool) -> None:
    """The mirror image of `carry_ahead`."""
    number, machine, until = s.trial[0].number, machine_of(s, first), s.places[last].position
    for position in range(s.places[first].position, target):
        task = s.order[position]
        is_own = position <= until and (machine_of(s, task) == machine != NONE or task == first)
        if is_own or s.notes[task].needed == number:
            facts = s.shop.tasks[task]
            if not (is_own or keeps_queues):
                s.notes[task].floats = number
            carry(s, task, target)
            for index in range(facts.first_after, facts.last_after):
                s.notes[s.shop.arcs[index].after].needed = number
            following = next_on_machine(s, task)
            if keeps_queues and following != NONE and machine_of(s, task) != machine:
                s.notes[following].needed = number


@kernel
def rearrange(s: State) -> None:
    """Put the carried tasks in their new places in the trial's list."""
    trial, count = s.trial[0], s.trial[0].carried
    low, high = len(s.order), 0
    for index in range(count):
        task, target = s.carried[index].task, s.carried[index].target
        position, at = s.places[task].position, index
        low, high = min(low, position, target), max(high, position + 1, target)
        while at and (
            s.carried[at - 1].target > target
            or (
                s.carried[at - 1].target == target
                and s.places[s.carried[at - 1].task].position > position
            )
        ):
            s.carried[at] = s.carried[at - 1]
            at -= 1
        s.carried[at].task, s.carried[at].target = task, target
    index, free = 0, low
    for position in range(low, high + 1):
        while index < count and s.carried[index].target == position:
            s.queue[free] = s.carried[index].task
            index, free = index + 1, free + 1
        if position < high and s.notes[s.order[position]].moved != trial.number:
            s.queue[free] = s.order[position]
            free += 1
    if low and s.kept[s.order[low - 1]].leader != NONE:  # that batch may gain a member
        low -= 1
    trial.first, trial.reach = low, high


@kernel
def sort_by_time(s: State) -> None:
    """As a move: the list in order of first starts, with each batch together."""
    for position in range(len(s.order)):
        task, at = s.order[position], position
        carry(s, task, position)
        timing = s.kept[task]
        s.choices[task].joins = int(timing.leader != NONE and timing.leader != task)
        s.choices[task].favourite = timing.worker
        while at and _is_later(s, s.queue[at - 1], task):
            s.queue[at] = s.queue[at - 1]
            at -= 1
        s.queue[at] = task
    s.trial[0].first, s.trial[0].reach = 0, len(s.order)


@kernel
def _is_later(s: State, task: int, other: int) -> bool:
    one, two = s.kept[task], s.kept[other]
    if one.first != two.first:
        return one.first > two.first
    leaders = one.leader != NONE and two.leader != NONE
    if leaders:
        return s.places[one.leader].position > s.places[two.leader].position
    return two.leader != NONE and two.leader != other
