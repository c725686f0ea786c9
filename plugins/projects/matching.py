"""Seating workers at the skills that an activity needs, by augmenting paths."""

from typing import Any, NamedTuple

from ganttry.engine.kernels import kernel

NOBODY = -1


class Seating(NamedTuple):
    """One crew in the making. The fields are lists or arrays."""

    vacant: Any
    """By skill: how many more are needed."""
    serves: Any
    """By worker: the skill that they are seated at, or NOBODY."""
    mover: Any
    """By skill: the worker who could move to it."""
    queue: Any


@kernel
def seat(masters: Any, seating: Seating, newcomer: int) -> bool:
    """Add a worker, moving others between skills if need be. `masters` has a bit per skill.

    Offered the workers in order of cost, this makes the cheapest crew: crews form a matroid.
    """
    reached, head, tail = 0, 0, 1
    seating.queue[0] = newcomer
    while head < tail:
        worker = seating.queue[head]
        head += 1
        fresh = masters[worker] & ~reached
        reached |= fresh
        for skill in range(len(seating.vacant)):
            if fresh >> skill & 1:
                seating.mover[skill] = worker
                if seating.vacant[skill] > 0:
                    _move_up(seating, skill)
                    return True
        for other in range(len(masters) if fresh else 0):
            if seating.serves[other] != NOBODY and fresh >> seating.serves[other] & 1:
                seating.queue[tail] = other
                tail += 1
    return False


@kernel
def _move_up(seating: Seating, skill: int) -> None:
    seating.vacant[skill] -= 1
    while skill != NOBODY:
        worker = seating.mover[skill]
        skill, seating.serves[worker] = seating.serves[worker], skill
