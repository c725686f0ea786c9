"""The rules of a roster by itself: one option each or any number, rest, and pins."""

from collections.abc import Callable, Iterator
from itertools import combinations, groupby

import numpy as np

from ganttry.engine.shop import too_close
from ganttry.engine.toolkit.highs import Program

from .workload import Integers, Roster, Workload


def new_program(seed: int) -> Program:
    program = Program(seed)
    program.configure(mip_abs_gap=0.99)  # every objective here is whole
    return program


def add_roster(program: Program, load: Workload, *, priced: bool = True) -> Integers:
    """A column for each choice, which have to be the program's first."""
    pinned = [choice.option.pinned for choice in load.choices]
    columns = program.add_columns(1, least=pinned, cost=load.prices * priced)
    if groups := list(exclusive(load)):
        rows = np.repeat(np.arange(len(groups)), [len(group) for group in groups])
        least = np.full(len(groups), int(load.plan.one_option))
        program.add_rows((rows, np.concatenate(groups), 1), least=least, most=1)
    return columns


def exclusive(load: Workload) -> Iterator[list[int]]:
    """Groups of choices, of which at most one may be taken. Large ones give better bounds."""
    known: dict[tuple[str, str], bool] = {}

    def clash(first: int, second: int) -> bool:
        one, other = load.choices[first].option, load.choices[second].option
        if (shifts := (one.shift, other.shift)) not in known:
            known[shifts] = too_close(load.plan, one, other)
        return known[shifts]

    for own in by_worker(load):
        yield from [own] if load.plan.one_option else _cliques(own, clash)


def _cliques(choices: list[int], clash: Callable[[int, int], bool]) -> Iterator[list[int]]:
    """Groups in which all clash, and which between them hold every pair that does."""
    held: set[tuple[int, int]] = set()
    for pair in combinations(choices, 2):
        if pair not in held and clash(*pair):
            group = list(pair)
            for choice in choices:
                if choice not in group and all(clash(choice, member) for member in group):
                    group.append(choice)
            held.update(combinations(sorted(group), 2))
            yield group


def by_worker(load: Workload) -> list[list[int]]:
    groups = groupby(range(len(load.choices)), lambda index: load.choices[index].worker.name)
    return [list(own) for _, own in groups]


def barest(load: Workload) -> Roster:
    """Only what has to be taken. If this breaks the rules, so does every roster."""
    roster = np.array([choice.option.pinned for choice in load.choices], dtype=float)
    for own in by_worker(load) if load.plan.one_option else ():
        if not roster[own].any():
            roster[own[0]] = 1
    return roster
