"""From the pieces of a schedule to bookings, for runs that are sound in themselves."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from .._core import Core
from .._core.records import ANY, NEVER, NO, NONE
from .._core.records import Mode as Lowered
from .._core.timing import changeover
from .._plan import Key, Mode
from .._schedule import Activity, Piece, Schedule, mode_of, spans_of
from .records import CHANGEOVER, SETUP, WORK

Claim = tuple[int, int, int, int, int, int]
"""The `start`, `end`, `resource`, `value`, `setup` and `prepared` of a booking."""


class Run(NamedTuple):
    """The first member leads."""

    members: list[int]
    modes: list[int]
    first: int
    start: int
    end: int
    claims: list[Claim]


class Drawing:
    """A schedule from now on, by the core's numbers."""

    def __init__(self, core: Core, schedule: Schedule) -> None:
        self._core, self._shop = core, core.shop
        self._skills = {skill: index for index, skill in enumerate(core.skills)}
        self._setups, work = schedule.setups, schedule.work
        self.pieces = [self._ahead(key, work.get(key, [])) for key in core.keys]
        """Each task's work."""
        self.modes = [self._mode(task) for task in range(len(core.keys))]
        self._changeovers: dict[Key, list[Piece]] = defaultdict(list)
        for piece in schedule.pieces if any(c.mode != NONE for c in core.shop.changeovers) else ():
            if piece.activity is Activity.CHANGEOVER and piece.end > core.shop.now:
                self._changeovers[piece.key].append(piece)
        self.batches: dict[int, list[int]] = {}
        """For a task in a mode that may share a batch, those that start with it."""
        together: dict[tuple[int, int, int], list[int]] = defaultdict(list)
        for task, index in enumerate(self.modes):
            if index != NONE and (mode := core.shop.modes[index]).batch != NONE:
                self.batches[task] = together[mode.machine, mode.batch, self.pieces[task][0].start]
                self.batches[task].append(task)

    def setup(self, task: int) -> list[Piece]:
        """That of its run."""
        keys = (self._core.keys[member] for member in self.batches.get(task, [task]))
        pieces = (p for key in keys for p in self._setups.get(key, ()) if p.end > self._shop.now)
        return sorted(pieces, key=lambda piece: piece.start)

    def runs(self, tasks: Iterable[int]) -> Iterator[Run]:
        """In the order of these tasks. A batch comes only if all its members are among them."""
        left = dict.fromkeys(task for task in tasks if self.modes[task] != NONE)
        for task in list(left):
            members = self.batches.get(task, [task])
            if all(member in left for member in members) and self._is_whole(members):
                yield self._run(members)
            left.pop(task)

    def _ahead(self, key: Key, pieces: list[Piece]) -> list[Piece]:
        now = self._shop.now
        if key not in self._core.plan.progress:
            return pieces
        return [piece._replace(start=max(piece.start, now)) for piece in pieces if piece.end > now]

    def _mode(self, task: int) -> int:
        facts, pieces = self._shop.tasks[task], self.pieces[task]
        modes = self._core.modes[facts.first_mode : facts.last_mode]
        taken = mode_of(modes, pieces) if pieces else None
        if taken is not None and taken.setup_group is not None and pieces[0].alternative is None:
            like = [m for m in modes if (m.machine, m.work) == (taken.machine, taken.work)]
            setup = sum(p.end - p.start for p in self._setups.get(pieces[0].key, ()))
            taken = (
                taken
                if taken.setup == setup
                else next((m for m in like if m.setup == setup), taken)
            )
        return next((i for i, mode in enumerate(modes, facts.first_mode) if mode is taken), NONE)

    def _is_whole(self, members: list[int]) -> bool:
        if members[0] not in self.batches:
            return True
        modes = [self._shop.modes[self.modes[member]] for member in members]
        work, start = max(mode.work for mode in modes), self.pieces[members[0]][0].start
        has_room = sum(mode.size for mode in modes) <= self._shop.resources[modes[0].machine].size
        return all(self.pieces[member][-1].end == start + work for member in members) and (
            bool(self._shop.tasks[members[0]].begun)
            or (has_room and work <= min(mode.longest for mode in modes))
        )

    def _run(self, members: list[int]) -> Run:
        leader, shop = members[0], self._shop
        pieces = self.pieces[leader] if len(members) == 1 else self._with_whole_crew(members)
        mode, setup = shop.modes[self.modes[leader]], self.setup(leader) if self._setups else []
        start, end = pieces[0].start, pieces[-1].end
        first, claims = setup[0].start if setup else start, list[Claim]()
        self._claim(claims, pieces, WORK)
        self._claim(claims, setup, SETUP)
        self._claim_pools(claims, [self._core.modes[self.modes[m]] for m in members], pieces)
        if mode.machine != NONE and mode.work:
            since = shop.now if shop.tasks[leader].begun and mode.interrupt != ANY else first
            spans = [(p.start, p.end) for p in pieces] if mode.interrupt == ANY else [(start, end)]
            spans[0] = since, spans[0][1]
            self._claim_stays(claims, members, mode, spans, sum(p.end - p.start for p in setup))
        return Run(members, [self.modes[m] for m in members], first, start, end, claims)

    def _with_whole_crew(self, members: list[int]) -> list[Piece]:
        pieces = [piece for member in members for piece in self.pieces[member]]
        times = sorted({time for piece in pieces for time in (piece.start, piece.end)})
        crews = ({one for p in pieces if p.start <= t < p.end for one in p.crew} for t in times)
        return [
            pieces[0]._replace(start=start, end=end, crew=tuple(sorted(crew)))
            for (start, end), crew in zip(pairwise(times), crews, strict=False)
        ]

    def _claim(self, claims: list[Claim], pieces: list[Piece], part: int) -> None:
        workers, skills = self._core.workers, self._skills
        for piece in pieces:
            start, end = piece.start, piece.end
            claims.append((start, end, NONE, part, NONE, NONE))
            for worker, skill in piece.crew if start < end else ():
                if worker in workers and skill in skills:
                    claims.append((start, end, workers[worker], skills[skill], NONE, NONE))

    def _claim_pools(self, claims: list[Claim], modes: list[Mode], pieces: list[Piece]) -> None:
        work = max(mode.work for mode in modes)
        uses = [
            replace(u, end=work) if u.end == m.work < work else u for m in modes for u in m.uses
        ]
        for pool in dict.fromkeys(usage.pool for usage in uses):
            own = [usage for usage in uses if usage.pool == pool]
            for a, b in pairwise(sorted({at for u in own for at in (u.start, u.end)})):
                amount = sum(u.amount for u in own if u.start <= a < u.end)
                spans = spans_of(replace(own[0], start=a, end=b), pieces) if amount else ()
                claims += [(*span, self._core.pools[pool], amount, NONE, NONE) for span in spans]

    def _claim_stays(
        self,
        claims: list[Claim],
        members: list[int],
        mode: Lowered,
        spans: list[tuple[int, int]],
        setup: int,
    ) -> None:
        keys = (self._core.keys[member] for member in members if self._changeovers)
        changeovers = [piece for key in keys for piece in self._changeovers.get(key, ())]
        free = self._shop.now
        for start, end in spans:
            pieces = [piece for piece in changeovers if free <= piece.start and piece.end <= start]
            prepared = self._booked_changeover(mode, pieces, start) if pieces else NONE
            if prepared != NONE:
                self._claim(claims, pieces, CHANGEOVER)
                start = min(piece.start for piece in pieces)
            claims.append((start, end, mode.machine, mode.family, setup, prepared))
            free, setup = end, NONE

    def _booked_changeover(self, mode: Lowered, pieces: list[Piece], first: int) -> int:
        """The mode of the changeover into a stay, if it has one and these pieces make it."""
        shop, families = self._shop, self._families[mode.machine]
        before = families[bisect_left(families, (first,)) - 1][1]
        change = changeover(shop, mode.machine, before, mode.family)
        if change.mode == NONE:
            return NONE
        spent, begins = sum(p.end - p.start for p in pieces), min(p.start for p in pieces)
        crews = {tuple(sorted(skill for _, skill in piece.crew)) for piece in pieces}
        seats = sorted(
            s for s, people in self._core.modes[change.mode].skills for _ in range(people)
        )
        is_placed = shop.modes[change.mode].interrupt != NO or begins + spent == first
        return change.mode if is_placed and spent >= change.time and crews == {(*seats,)} else NONE

    @cached_property
    def _families(self) -> dict[int, list[tuple[int, int]]]:
        """For each machine, from when it runs which family."""
        shop = self._shop
        families = {m: [(-NEVER, shop.resources[m].family)] for m in range(shop.first_worker)}
        for index, pieces in zip(self.modes, self.pieces, strict=True):
            if index != NONE and (mode := shop.modes[index]).family != NONE and mode.work:
                families[mode.machine] += [(piece.start, mode.family) for piece in pieces]
        return {machine: sorted(some) for machine, some in families.items()}
