"""When each mode can go on at best, and which crews never hold anything up.

An operator who serves one machine is always free when that machine is, so all that matters of
them is their hours. Where a skill has a person for every machine that needs it, each machine is
given its own.
"""

from collections import defaultdict
from typing import Any

import numpy as np

from .._calendar import Span, merge, subtract
from .._core import Core
from .._core.arrays import as_array
from .._core.records import NEVER, NONE, Seat, Shop, Skilled


class Hours:
    """`shop` is the core's arrays with these crews and calendars. The calendar NONE is never off.

    Weekly hours are followed `until` a time. For each mode, `calendars` has its calendar,
    `is_alone` tells whether that says all about its crew, and `workers` has the one worker that it
    must have, or NONE. `open` is the calendar in which anything can go on.
    """

    def __init__(self, core: Core, until: int = NEVER) -> None:
        self._core, shop = core, core.shop
        self._seats, self._skilled = list(shop.seats), list(shop.skilled)
        self._windows: dict[int, Any] = {}
        self._spans: list[list[Span]] = []
        self._numbers: dict[tuple[Span, ...], int] = {((shop.now, NEVER),): NONE}
        known = [self._number(_spans_from(shop, first, until)) for first in shop.first_windows]
        self.of_resources = [known[r.calendar] for r in shop.resources[: shop.first_pool]]
        modes = core.arrays.modes.copy()
        is_manned = (modes["lead"] == 0) & (modes["tail"] == modes["work"])
        crews = self._crew_numbers(modes)
        keys = ((modes["machine"] + 1) * (crews.max(initial=0) + 1) + crews) * 2 + is_manned
        _, examples, kinds = np.unique(keys, return_index=True, return_inverse=True)
        needs = [(int(modes["machine"][m]), self._seats_of(m)) for m in examples]
        self._machines: dict[int, set[int]] = defaultdict(set)
        """Of each worker, those that they may serve."""
        self.seat_machines: dict[int, int] = {}
        """For each seat that is in use, the machine that it is at."""
        needs = self._given_out(needs)
        rows = [
            self._facts(*need, bool(is_manned[m])) for need, m in zip(needs, examples, strict=True)
        ]
        columns = np.array(rows, np.int64).reshape(-1, 5)[kinds].T
        modes["first_seat"], modes["last_seat"], self.calendars, self.is_alone, self.workers = (
            columns
        )
        used = np.unique(self.calendars[modes["work"] > 0]).tolist()
        self.open = self._number(merge(span for calendar in used for span in self.spans(calendar)))
        self.shop: Shop = core.arrays._replace(
            modes=modes,
            seats=as_array(self._seats, Seat),
            skilled=as_array(self._skilled, Skilled),
        )

    def windows(self, calendar: int) -> Any:
        """Their starts and their ends, as arrays."""
        if calendar not in self._windows:
            self._windows[calendar] = np.array(self.spans(calendar), np.int64).reshape(-1, 2).T
        return self._windows[calendar]

    def open_time(self, times: Any) -> Any:
        """For how long the shop has been open at each time."""
        starts, ends = self.windows(self.open)
        if self.open == NONE or not len(starts):
            return np.maximum(0, times - self._core.shop.now)
        index = np.maximum(0, np.searchsorted(starts, times, "right") - 1)
        before = np.append(0, np.cumsum(ends - starts))
        return before[index] + np.clip(times, starts[index], ends[index]) - starts[index]

    def in_open_time(self, wait: int) -> int:
        """How much of a wait is likely to fall in open hours."""
        if not wait or self.open == NONE:
            return wait
        starts = self.windows(self.open)[0][:20, None] + np.arange(0, 240, 30)
        return (
            round(np.mean(self.open_time(starts + wait) - self.open_time(starts)))
            if len(starts)
            else wait
        )

    def workers_at(self, seat: int) -> list[int]:
        return self.workers_for(self._seats[seat])

    @property
    def count(self) -> int:
        return len(self._spans)

    def spans(self, calendar: int) -> list[Span]:
        return [(self._core.shop.now, NEVER)] if calendar == NONE else self._spans[calendar]

    def _crew_numbers(self, modes: Any) -> Any:
        """Equal for modes whose crews have the same skills."""
        ranges = modes["first_seat"] * (len(self._seats) + 1) + modes["last_seat"]
        _, examples, kinds = np.unique(ranges, return_index=True, return_inverse=True)
        numbers: dict[tuple[int, ...], int] = {}
        crews = (tuple(seat.skill for seat in self._seats_of(mode)) for mode in examples)
        return np.array([numbers.setdefault(c, len(numbers)) for c in crews], np.int64)[kinds]

    def _seats_of(self, index: int) -> list[Seat]:
        """The hardest to fill first."""
        mode = self._core.shop.modes[index]
        seats = self._seats[mode.first_seat : mode.last_seat]
        return sorted(seats, key=lambda seat: seat.last_worker - seat.first_worker)

    def workers_for(self, seat: Seat) -> list[int]:
        return [skilled.resource for skilled in self._skilled[seat.first_worker : seat.last_worker]]

    def _given_out(self, needs: list[tuple[int, list[Seat]]]) -> list[tuple[int, list[Seat]]]:
        users: dict[int, dict[int, None]] = defaultdict(dict)
        skills: dict[int, set[int]] = defaultdict(set)
        seats: dict[int, Seat] = {}
        for machine, crew in needs:
            for seat in crew:
                seats[seat.skill] = seat
                users[seat.skill][machine if len(crew) == 1 else NONE] = None
        for skill, seat in seats.items():
            for worker in self.workers_for(seat):
                skills[worker].add(skill)
        own: dict[tuple[int, int], Seat] = {}
        for skill, machines in users.items():
            workers = self.workers_for(seats[skill])
            if NONE not in machines and all(len(skills[worker]) == 1 for worker in workers):
                own |= self._shared_out(skill, workers, list(machines))
        needs = [(m, [own.get((s.skill, m), s) for s in crew]) for m, crew in needs]
        for machine, crew in needs:
            for worker in {worker for seat in crew for worker in self.workers_for(seat)}:
                self._machines[worker].add(machine)
        return needs

    def _shared_out(
        self, skill: int, workers: list[int], machines: list[int]
    ) -> dict[tuple[int, int], Seat]:
        shifts: dict[int, list[int]] = defaultdict(list)
        for worker in workers:
            shifts[self.of_resources[worker]].append(worker)
        if any(len(shift) < len(machines) for shift in shifts.values()):
            return {}
        seats = {}
        for turn, machine in enumerate(machines):
            first = len(self._skilled)
            self._skilled += [Skilled(shift[turn]) for shift in shifts.values()]
            seats[skill, machine] = Seat(skill, first, len(self._skilled))
        return seats

    def _facts(self, machine: int, crew: list[Seat], is_manned: bool) -> tuple[int, ...]:
        first = len(self._seats)
        self._seats += crew
        self.seat_machines |= dict.fromkeys(range(first, len(self._seats)), machine)
        calendar = NONE if machine == NONE else self.of_resources[machine]
        if not crew or not is_manned:
            return first, len(self._seats), calendar, not crew, NONE
        workers = self.workers_for(crew[0])
        hours = {self.of_resources[worker] for worker in workers}
        if hours != {calendar} and NONE not in hours:
            there = merge(span for other in hours for span in self.spans(other))
            away = subtract(self.spans(NONE), there)
            calendar = self._number(subtract(self.spans(calendar), away))
        is_private = machine != NONE and all(self._machines[w] == {machine} for w in workers)
        is_one_crew = len(hours) == 1 or not self._core.shop.dedicated
        is_alone = is_private and len(crew) == 1 and is_one_crew
        return (
            first,
            len(self._seats),
            calendar,
            is_alone,
            workers[0] if len(workers) == 1 else NONE,
        )

    def _number(self, spans: list[Span]) -> int:
        if (key := tuple(spans)) not in self._numbers:
            self._numbers[key] = len(self._spans)
            self._spans.append(spans)
        return self._numbers[key]


def _spans_from(shop: Shop, index: int, until: int) -> list[Span]:
    spans = []
    while (window := shop.windows[index]).start < (NEVER if window.end >= NEVER else until):
        spans.append((window.start, window.end))
        index += 1
    return spans
