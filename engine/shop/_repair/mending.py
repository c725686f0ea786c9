"""One attempt at making a workspace valid.

Displaced tasks go back one by one in the order that they had, each no earlier than it was, and
displace in turn the steps that they now hold up. Only where something immovable leaves no other
way is a task pulled earlier.
"""

from .._placing.boards import copied
from .._placing.booking import lift
from .._placing.decoding import bookings_of
from .._placing.loading import load
from .._placing.placing import is_fixed, keep_ties, place, ready_time
from .._placing.pools import FOR_GOOD, update_hold
from .._placing.records import NEVER, NONE, Arc, Trial
from .bench import Bench
from .workspace import StuckError, Workspace

_TURNS_PER_TASK = 30
_WIDENINGS = 3


class TooCostlyError(Exception):
    """The attempt has moved more than an earlier one could justify."""


class Mending(Workspace):
    """A task that `pushes` keeps its turn and displaces those behind it on its machine and with
    its crew. One that does not looks for the first gap that is free."""

    def __init__(self, bench: Bench, *, pushes: bool, most_moves: float = NEVER) -> None:
        super().__init__(bench)
        self._pushes, self._most_moves = pushes, most_moves
        self._turns = _TURNS_PER_TASK * (len(self.shop.tasks) + 10)
        self.stuck: list[StuckError] = []
        """Tasks that cannot be placed whatever is done. They are left as they were."""

    def take_in_loose_tasks(self) -> None:
        tasks = self.shop.tasks
        for task in sorted(self.bench.loose, key=lambda t: (not tasks[t].begun, tasks[t].pinned)):
            if task in self.anchors:
                continue
            if is_fixed(self.shop, task):
                self._fix(task)
            else:
                self.displace(task)

    def finish(self) -> None:
        """Raises StuckError or TooCostlyError."""
        broken = not self.bench.verdict.valid
        for task in range(len(self.shop.tasks)) if broken else list(self.touched):
            if self.board.spots[task].way != NONE:
                self._follow_up(task)
        while self.waiting or self._mend_changeover() or self._mend_hold():
            task = self.next_waiting()
            self._count_turn(task)
            if self.board.spots[task].way == NONE and self._refit(task):
                self._follow_up(task)

    def earliest_possible(self, task: int) -> tuple[int, int]:
        """When the task could start if only anchors were in the way, and the task that it would
        wait for, or NONE."""
        ends: dict[int, int] = {}
        for other in sorted(self._ancestors(task)):
            if self.bare.spots[other].way != NONE:
                ends[other] = self.bare.spots[other].end
            elif trial := self.trial(self.bare, other, NONE, self._after(other, ends)[0], NEVER):
                ends[other] = trial.end
        return self._after(task, ends)

    def hurry(self, job: str) -> None:
        """Anchor a job that is not on the board yet as early as the anchors allow."""
        tasks = [task for task, key in enumerate(self.bench.encoding.keys) if key.job == job]
        alone, orders = copied(self.bare), self.shop.orders
        for other, order in enumerate(orders):
            if order.first_hold < order.last_hold and not self._can_wait(other):
                keeping = set(range(order.first_task, order.last_task)) - self.anchors - {*tasks}
                load(self.bench.encoding, alone, self.bench.schedule, sorted(keeping))
        for task in tasks:
            place(self.shop, alone, task, ready_time(self.shop, alone, task), NEVER)
            keep_ties(self.shop, alone, self.shop.tasks[task].job)
        for task in tasks:
            if alone.spots[task].way != NONE:
                self.anchor_near(task, alone.spots[task].way, alone.spots[task].start)

    def anchor_near(self, task: int, way: int, start: int) -> None:
        """Anchor a task at the first start from this one on that the anchors allow, unless they
        need it to be earlier."""
        self.prefer_old_crew(task)
        latest, end = self._limits(task)
        trial = self.trial(
            self.bare, task, way, max(start, self.earliest_possible(task)[0]), latest
        )
        if not (trial and trial.end <= end and self.force(task, trial.way, trial.start)):
            self.touched.add(task)
            self.displace(task)

    def _after(self, task: int, ends: dict[int, int]) -> tuple[int, int]:
        waits = [
            (ends[a.before] + a.min_wait, a.before)
            for a in self.arcs_into(task)
            if a.before in ends
        ]
        return max([(self.shop.tasks[task].release, NONE), *waits])

    def _ancestors(self, task: int) -> set[int]:
        found: set[int] = set()
        stack = [task]
        while stack:
            fresh = {arc.before for arc in self.arcs_into(stack.pop())} - found
            found |= fresh
            stack += fresh
        return found

    def _count_turn(self, task: int) -> None:
        self._turns -= 1
        if self._turns < 0 or self.board.totals[0].overflow:
            raise StuckError(task, "keeps being pushed on")
        if len(self.touched) > self._most_moves:
            raise TooCostlyError

    def _fix(self, task: int) -> None:
        facts = self.shop.tasks[task]
        self.prefer_old_crew(task)
        for way in dict.fromkeys((self.bench.old_way(task), NONE)):
            trial = self.trial(self.bare, task, way, facts.release, NEVER)
            if trial and self.force(task, way, trial.start):
                return
        self.stuck.append(StuckError(task, "cannot be where it is pinned"))

    def _refit(self, task: int) -> bool:
        if self.restore(task):
            return True
        self.prefer_old_crew(task)
        latest, end = self._limits(task)
        ready = ready_time(self.shop, self.board, task)
        floor = max(ready, min(self.bench.old_start(task) or 0, latest))
        trial = self._best_from(task, floor, latest)
        if trial and trial.end <= end:
            self.book(trial)
        elif (latest, end) != (NEVER, NEVER):
            self._pull(task)
        elif trial := self.trial(self.board, task, NONE, ready, NEVER):
            self.book(trial)
        elif trial := self.trial(self.bare, task, NONE, ready, NEVER):
            self.force(task, trial.way, trial.start)
        else:
            self.stuck.append(StuckError(task, "has no time left in which it could be done"))
        return self.board.spots[task].way != NONE

    def _best_from(self, task: int, floor: int, latest: int) -> Trial | None:
        """On its own machine if that holds nothing up, and otherwise wherever it ends first."""
        way, facts = self.bench.old_way(task), self.shop.tasks[task]
        own = self.trial(self.board, task, way, floor, latest)
        if way == NONE or (own and own.end <= self._harmless_end(task)):
            return own
        if self._pushes:
            own = self._push(task, way, floor, latest)
        if facts.last_way - facts.first_way == 1:
            return own
        own_end = own.end if own else NEVER
        best = self.trial(self.board, task, NONE, floor, latest)
        if best and best.end < own_end:
            return best
        return self.trial(self.board, task, way, floor, latest)

    def _push(self, task: int, way: int, floor: int, latest: int) -> Trial | None:
        shop, facts = self.shop, self.shop.ways[way]
        was = self.bench.board.spots[task]
        lanes = {b.lane for b in bookings_of(self.bench.board, was.chain)} | {facts.lane}
        trial = self.trial(self.bare, task, way, floor, latest)
        for _ in range(_WIDENINGS):
            if trial is None:
                break
            start, end = trial.start, trial.end
            for lane in lanes - {NONE}:
                span = (
                    self.with_changeovers(lane, start, end)
                    if lane < shop.first_worker
                    else (start, end)
                )
                self.clear(lane, *span, from_rank=self.rank(task))
            trial = self.trial(self.board, task, way, floor, latest)
            if trial is None or trial.end <= end:
                return trial
            trial = self.trial(
                self.bare, task, way, self._free_from(facts.lane, end, start), latest
            )
        return self.trial(self.board, task, way, floor, latest)

    def _free_from(self, lane: int, otherwise: int, time: int) -> int:
        """Past what still stands on the machine at the time, or else the other time given."""
        if lane != NONE and (users := list(self.users(lane, time, otherwise))):
            return max(self.board.spots[user].end for user in users)
        return otherwise

    def _harmless_end(self, task: int) -> int:
        """Up to when it holds up no next step and, if it is the last, makes nothing later."""
        spots, old = self.board.spots, self.bench.old[task]
        starts = [
            (spots[arc.after].start if spots[arc.after].way != NONE else self.rank(arc.after))
            - arc.min_wait
            for arc in self.arcs_out_of(task)
        ]
        order = self.shop.orders[self.shop.tasks[task].job]
        last = min(order.due, self.bench.schedule.extent[1]) if order.counts else NEVER
        return max(old[-1].end if old else 0, min(starts, default=last))

    def _limits(self, task: int) -> tuple[int, int]:
        """The latest start and the latest end that windows, deadlines and anchors leave."""
        facts, spots = self.shop.tasks[task], self.board.spots
        starts = [
            spots[a.before].end + a.max_wait
            for a in self.arcs_into(task)
            if a.before in self.anchors
        ]
        ends = [
            spots[a.after].start - a.min_wait
            for a in self.arcs_out_of(task)
            if a.after in self.anchors
        ]
        return min([facts.latest, *starts]), min([self.shop.orders[facts.job].deadline, *ends])

    def _pull(self, task: int) -> None:
        """Anchor a task as late as its limits allow: in a free gap, or else by force."""
        lift(self.shop, self.board, task)
        self.board.spots[task].floor = 0
        latest, end = self._limits(task)
        ready, least_end = ready_time(self.shop, self.board, task), self._least_end(task)
        floors = ((self.board, ready), (self.bare, self.earliest_possible(task)[0]))
        for board, floor in floors:
            for way in dict.fromkeys((self.bench.old_way(task), NONE)):
                trial = self.latest_trial(board, task, way, floor, latest, end)
                if trial and trial.end >= least_end and self.force(task, trial.way, trial.start):
                    return
        raise StuckError(task, self._limit_in_words(task))

    def _least_end(self, task: int) -> int:
        spots = self.board.spots
        ends = (
            spots[a.after].start - a.max_wait
            for a in self.arcs_out_of(task)
            if a.after in self.anchors
        )
        return max(ends, default=-NEVER)

    def _limit_in_words(self, task: int) -> str:
        facts, keys, show = (
            self.shop.tasks[task],
            self.bench.encoding.keys,
            self.bench.plan.clock.show,
        )
        deadline = self.shop.orders[facts.job].deadline
        for arc in self.arcs_out_of(task):
            if arc.after in self.anchors:
                pinned = ", which is pinned" if is_fixed(self.shop, arc.after) else ""
                return f"could not end in time for {keys[arc.after]}{pinned}"
        if deadline < NEVER:
            return f"would miss its deadline, {show(deadline)}"
        if facts.latest < NEVER:
            return f"could not start by {show(facts.latest)}"
        return "could not start within its max wait"

    def _follow_up(self, task: int) -> None:
        """Mend the waits on both sides of a task that is on the board."""
        pending = [task]
        while pending:
            task = pending.pop()
            for arc in (*self.arcs_into(task), *self.arcs_out_of(task)):
                pending += self._mend_arc(arc)

    def _mend_arc(self, arc: Arc) -> list[int]:
        """Returns the tasks that were pulled, whose own waits need looking at."""
        before, after = self.board.spots[arc.before], self.board.spots[arc.after]
        wait = after.start - before.end
        if before.way == NONE or after.way == NONE or arc.min_wait <= wait <= arc.max_wait:
            return []
        can_wait, can_follow = self.is_movable(arc.before), self.is_movable(arc.after)
        if can_follow and (wait < arc.min_wait or not can_wait):
            self.touched.add(arc.after)
            self.displace(arc.after)
        elif can_follow:
            self.displace(arc.before, before.start + wait - arc.max_wait)
        elif can_wait:
            self._pull(arc.before)
            return [arc.before]
        elif {arc.before, arc.after} & self.touched:
            other = self.bench.encoding.keys[arc.after]
            pinned = ", which is pinned" if is_fixed(self.shop, arc.after) else ""
            how = "in time for" if wait < arc.min_wait else "close enough to"
            raise StuckError(arc.before, f"could not end {how} {other}{pinned}")
        return []

    def _mend_changeover(self) -> bool:
        """Displace a task whose changeover no longer fits or, if it must stay, the one before."""
        bookings = self.board.bookings
        for task, spot in enumerate(self.board.spots if self.board.totals[0].squeezed else ()):
            for booking in bookings_of(self.board, spot.chain) if spot.way != NONE else ():
                if booking.squeezed:
                    culprit = task if self.is_movable(task) else bookings[booking.previous].task
                    if culprit == NONE or not self.is_movable(culprit):
                        raise StuckError(task, "would have no time for its changeover")
                    self.touched.add(culprit)
                    self.displace(culprit)
                    return True
        return False

    def _mend_hold(self) -> bool:
        """Where too many orders want a fixture, the one that begins last waits for it."""
        shop, holds = self.shop, self.board.holds
        for job in (job for job, hold in enumerate(holds) if hold.refused):
            update_hold(shop, self.board, job)
            if holds[job].refused:
                self._hold_back_one(job)
                return True
        return False

    def _hold_back_one(self, job: int) -> None:
        shop, spots = self.shop, self.board.spots
        order = shop.orders[job]
        tasks = [t for t in range(order.first_task, order.last_task) if spots[t].way != NONE]
        start, end = self.board.holds[job].start, max(spots[task].end for task in tasks)
        free = self.board.holds[job].refused
        holders = {
            shop.tasks[user].job
            for need in shop.needs[order.first_hold : order.last_hold]
            for user in self.users(need.lane, start, min(end, free))
        }
        able = [other for other in holders | {job} if self._can_wait(other)]
        if not able or free >= FOR_GOOD:
            pool = self.bench.encoding.lanes[shop.needs[order.first_hold].lane]
            raise StuckError(tasks[0], f"would find no {pool} free")
        loser = max(able, key=lambda other: (spots[shop.orders[other].first_task].start, other))
        for task in range(shop.orders[loser].first_task, shop.orders[loser].last_task):
            self.displace(task, free if loser == job else 0)
        update_hold(shop, self.board, job)

    def _can_wait(self, job: int) -> bool:
        order = self.shop.orders[job]
        return not order.begun and all(
            map(self.is_movable, range(order.first_task, order.last_task))
        )
