"""For each seat of a crew, a calendar of who is there while its machine is on."""

from typing import Any

import numpy as np

from ..._core.arrays import layout_of
from ..._core.records import NEVER, NONE
from ..calendars import Calendars, CalendarTables
from ..hours import Hours
from .records import Present


def calendars_of(hours: Hours, cells: list[int]) -> tuple[Calendars, Any, Any]:
    """The first three parts of the model. `cells` has each worker's first."""
    tables = CalendarTables(hours.shop.now)
    for calendar in range(hours.count):
        tables.add(*hours.windows(calendar))
    known: dict[tuple[int, ...], int] = {}
    present = [np.zeros(0, layout_of(Present))]
    of_seats = np.zeros(len(hours.shop.seats), np.int64)
    for seat, machine in hours.seat_machines.items():
        key = (NONE if machine == NONE else hours.of_resources[machine], *hours.workers_at(seat))
        if key not in known:
            starts, ends, people = _periods(hours, cells, key[0], key[1:])
            is_there = people["closes"] > -NEVER
            counts = is_there.sum(axis=1)
            known[key] = tables.add(starts[counts > 0], ends[counts > 0], counts[counts > 0])
            present.append(people[is_there])
        of_seats[seat] = known[key]
    return tables.calendars(), np.concatenate(present), of_seats


def _periods(hours: Hours, cells: list[int], machine: int, workers: tuple[int, ...]) -> Any:
    """Time is cut wherever the machine's calendar or a worker's opens or closes."""
    calendars = [hours.of_resources[worker] for worker in workers]
    cuts = np.unique(np.concatenate([hours.windows(c).ravel() for c in {machine, *calendars}]))
    starts = cuts[:-1]
    _, machine_closes = _window_at(hours, machine, starts)
    people = np.zeros((len(starts), len(workers)), layout_of(Present))
    for column, (worker, calendar) in enumerate(zip(workers, calendars, strict=True)):
        index, closes = _window_at(hours, calendar, starts)
        people["worker"][:, column] = worker
        people["cell"][:, column] = cells[worker] + 2 * index
        people["closes"][:, column] = np.minimum(closes, machine_closes)
    return starts, cuts[1:], people


def _window_at(hours: Hours, calendar: int, times: Any) -> tuple[Any, Any]:
    """The window that each time is in, and its end, which is -NEVER if there is none."""
    starts, ends = hours.windows(calendar)
    index = np.searchsorted(ends, times, "right")
    is_on = np.append(starts, 2 * NEVER)[index] <= times
    return index, np.where(is_on, np.append(ends, 0)[index], -NEVER)
