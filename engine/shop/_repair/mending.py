"""One attempt at making a draft valid.

Displaced tasks go back one by one in the order that they had, each no earlier than it was, and
displace in turn the steps that they now hold up. Only where something immovable leaves no other
way is a task pulled earlier.
"""

from collections import Counter

from .._core.records import END, NEVER, NONE, Arc
from .._placing.arcs import excess_wait, is_fixed, ready_time, slack
from .._placing.booking import clear_floors
from .._placing.placer import Placer
from .._placing.records import Trial
from .._placing.timeline import seek
from .baseline import Baseline
from .conflicts import mend_hold, mend_level, mend_stay
from .draft import Draft, StuckError
from .limits import (
    anchor_in_words,
    earliest_ancestors,
    earliest_end,
    harmless_end,
    latest_possible,
    limit_in_words,
)

_MOST_TURNS = 150
"""For any one task."""
_SETTLING_PASSES = 10


class Mending(Draft):
    def __init__(self, baseline: Baseline) -> None:
        super().__init__(baseline)
        self.is_packed = False
        """Whether work has changed sides of a dropped bar, to fill the time before it."""
        self._turns: Counter[int] = Counter()

    def take_in_loose_tasks(self) -> None:
        tasks = self.shop.tasks
        for task in sorted(
            self.baseline.loose, key=lambda t: (not tasks[t].begun, tasks[t].pinned)
        ):
            if task in self.anchors:
                continue
            if is_fixed(self.shop, task):
                self._fix(task)
            else:
                self.displace(task)

    def pull_earlier_steps(self) -> None:
        """Anchor the steps that have to come forward for those asked for. This comes before a
        slide, so that the work which they displace keeps its place in the queue."""
        had, entries = set(self.anchors), self.baseline.entries
        pending = {arc.before for task in self.asked for arc in self.arcs_into(task)}
        while pending:
            # The latest first, so that all that follows a task has its place by then.
            pending.remove(task := max(pending, key=entries.__getitem__))
            arcs = (arc for arc in self.arcs_out_of(task) if arc.after in self.anchors)
            is_late = any(slack(self.shop, self.board, arc) < 0 for arc in arcs)
            if self.is_movable(task) and (is_late or self._is_displaced(task)):
                self._pull(task)
                pending.update(arc.before for arc in self.arcs_into(task))
        for task in sorted(self.anchors - had):
            self._close_gap_before(task)

    def _is_displaced(self, task: int) -> bool:
        return self.board.placements[task].mode == NONE and task not in self.baseline.loose

    def _close_gap_before(self, task: int) -> None:
        """A step that was pulled into the middle of a bar starts where that bar did, if it can. The
        machine would otherwise stand idle until then, and its whole queue would lose that time."""
        placed, machine = self.board.placements[task], self.shop.tasks[task].baseline_machine
        mode, start, was = placed.mode, placed.start, self.baseline.board
        if machine == NONE or self.shop.modes[mode].machine != machine:
            return
        if self.board.totals[0].intricate or self.board.holds[self.shop.tasks[task].job].tied:
            return
        stay = was.bookings[seek(was, machine, placed.first)]
        if stay.start >= placed.first:
            return
        own = self.board.bookings[seek(self.board, machine, start)]
        free = self.board.bookings[own.previous].end
        since = max(stay.start, free, ready_time(self.shop, self.board, task))
        self.release(task)
        trial = self.trial(self.bare_placer, task, mode, since, start, follows=True)
        if not any(self.force(task, mode, at) for at in (trial.start if trial else start, start)):
            self.push(task)

    def slide(self, *, reassigns: bool) -> None:
        """Push everything from the first disturbance on, keeping the old order of work."""
        baseline, tasks = self.baseline, self.baseline.core.tasks
        troubled = {key for problem in baseline.verdict.problems for key in problem.items}
        disturbed = [tasks[key] for key in tasks.keys() & troubled]
        disturbed += [*self.touched, *(task for _, task in self.waiting)]
        entries = (baseline.entries[mate] for task in disturbed for mate in baseline.batch_of(task))
        self.placer.slide(min(entries, default=len(tasks)), reassigns=reassigns)
        self.touched.update(self.placer.renewed())

    def finish(self) -> None:
        """Put the displaced tasks into free gaps, and mend all that is left. Raises StuckError."""
        for task in self.placer.mistimed():
            self._follow_up(task)
        while self.waiting or self._mend_conflict():
            if self.waiting:
                task = self.next_waiting()
                if self.board.placements[task].mode == NONE and self._refit(task):
                    self._follow_up(task)

    def anchor_near(self, task: int, mode: int, start: int) -> None:
        """Anchor a task at the first start from this one on that the anchors allow, unless they
        need it to be earlier."""
        latest, end = latest_possible(self, task)
        with earliest_ancestors(self, task):
            trial = self.trial(self.bare_placer, task, mode, start, latest, follows=True)
        if not (trial and trial.end <= end and self.force(task, trial.mode, trial.start)):
            self.push(task)

    def _mend_conflict(self) -> bool:
        """Tells whether there was one."""
        placer, totals = self.placer, self.board.totals[0]
        if totals.intricate:
            placer.settle(_SETTLING_PASSES, places_all=False)
            self.touched.update(placer.renewed())
        anchors = len(self.anchors)
        for task in placer.mistimed():
            self._follow_up(task)
        for job in () if self.waiting else placer.arrays.holds["refused"].nonzero()[0].tolist():
            if not self.waiting:
                mend_hold(self, job)
        if self.waiting or len(self.anchors) > anchors:
            return True
        if unsound := placer.unsound():
            self._count_turn(self.board.bookings[unsound[0]].task)
            pulled = mend_stay(self, unsound[0])
        else:
            levels = range(len(self.shop.levels) if placer.costs()[0] else 0)
            pulled = next((t for level in levels if (t := mend_level(self, level)) != NONE), NONE)
        if pulled != NONE:
            self._pull(pulled)
        return bool(unsound) or pulled != NONE

    def _count_turn(self, task: int) -> None:
        self._turns[task] += 1
        if self._turns[task] > _MOST_TURNS or self.board.totals[0].overflow:
            raise StuckError(task, "keeps being pushed on")

    def _fix(self, task: int) -> None:
        facts = self.shop.tasks[task]
        start = facts.pinned if facts.pinned < NEVER else self.shop.now
        for mode in dict.fromkeys((self.baseline.old_mode(task), NONE)):
            mates = (mate for mate in self.baseline.batch_of(task) if mate in self.anchors)
            starts = [start, *(self.board.placements[mate].start for mate in mates if facts.begun)]
            if trial := self.trial(self.bare_placer, task, mode, start, NEVER, follows=False):
                starts.append(trial.start)
            if any(self.force(task, mode, start) for start in starts):
                return
        self.stuck[task] = StuckError(task, "cannot be where it is pinned")

    def _refit(self, task: int) -> bool:
        self._count_turn(task)
        if task not in self.touched and self.placer.put_back(task):
            return True
        self.touched.add(task)
        latest, end = latest_possible(self, task)
        floor = min(self.baseline.old_start(task) or 0, latest)
        trial = self._best_from(task, floor, latest)
        if trial and trial.end <= end:
            self.board.placements[task].wanted_mode = trial.mode
            if self.placer.place(task, floor, latest):
                return True
        if (latest, end) != (NEVER, NEVER):
            self._pull(task)
            return True
        self.board.placements[task].wanted_mode = NONE
        if self.placer.place(task, 0, NEVER):
            return True
        ready = ready_time(self.shop, self.board, task)
        trial = self.trial(self.bare_placer, task, NONE, ready, NEVER, follows=True)
        if trial and self.force(task, trial.mode, trial.start):
            return True
        self.stuck[task] = StuckError(task, "has no time left in which it could be done")
        return False

    def _best_from(self, task: int, floor: int, latest: int) -> Trial | None:
        """On its own machine if that holds nothing up, and otherwise wherever it ends first."""
        mode, facts = self.baseline.old_mode(task), self.shop.tasks[task]
        own = self.trial(self.placer, task, mode, floor, latest, follows=True)
        has_choice = mode != NONE and facts.last_mode - facts.first_mode > 1
        if not has_choice or (own and own.end <= harmless_end(self, task)):
            return own
        own_end = own.end if own else NEVER
        best = self.trial(self.placer, task, NONE, floor, latest, follows=True)
        if best and best.end < own_end:
            return best
        return self.trial(self.placer, task, mode, floor, latest, follows=True)

    def _pull(self, task: int) -> None:
        """Anchor a task as late as its limits allow: in a free gap, or else by force."""
        self._count_turn(task)
        self.placer.take_off(task)
        clear_floors(self.board.placements[task])
        found = self._latest_place(self.placer, task)
        if found and self.force(task, *found):
            return
        with earliest_ancestors(self, task):
            found = self._latest_place(self.bare_placer, task)
        if not (found and self.force(task, *found)):
            raise StuckError(task, limit_in_words(self, task))

    def _latest_place(self, placer: Placer, task: int) -> tuple[int, int] | None:
        latest, end = latest_possible(self, task)
        ready = ready_time(self.shop, placer.board, task)
        for mode in dict.fromkeys((self.baseline.old_mode(task), NONE)):
            start = self.latest_start(placer, task, mode, (ready, latest), end)
            if start is not None:
                trial = self.trial(placer, task, mode, start, start, follows=True)
                if trial and trial.end >= earliest_end(self, task):
                    return trial.mode, start
        return None

    def _follow_up(self, task: int) -> None:
        """Mend the limits of a task, and the waits on both sides of it."""
        facts, placed = self.shop.tasks[task], self.board.placements[task]
        is_late = placed.first > facts.latest or placed.end > facts.deadline
        if self.is_movable(task) and task not in self.stuck and (placed.mode == NONE or is_late):
            if placed.mode != NONE:
                self._lower_ceiling(task, placed.first - facts.latest, placed.end - facts.deadline)
                self.touched.add(task)
            self.displace(task)
        pending = [task]
        while pending:
            task = pending.pop()
            for arc in (*self.arcs_into(task), *self.arcs_out_of(task)):
                pending += self._mend_arc(arc)

    def _lower_ceiling(self, task: int, start_by: int, end_by: int) -> None:
        placed, (start, end) = self.board.placements[task], self.ceilings.get(task, (NEVER, NEVER))
        clear_floors(placed)
        self.ceilings[task] = (
            min(start, placed.start - start_by) if start_by > 0 else start,
            min(end, placed.end - end_by) if end_by > 0 else end,
        )

    def _mend_arc(self, arc: Arc) -> list[int]:
        """Returns the tasks that were pulled, whose own waits need looking at."""
        lacking, excess = -slack(self.shop, self.board, arc), excess_wait(self.board, arc)
        if lacking <= 0 and excess <= 0:
            return []
        before = self.board.placements[arc.before]
        can_lead, can_follow = self.is_movable(arc.before), self.is_movable(arc.after)
        if can_follow and (lacking > 0 or not can_lead):
            self.push(arc.after)
        elif can_follow:
            before.end_floor = before.end + excess
            self.push(arc.before)
        elif can_lead:
            self._pull(arc.before)
            return [arc.before]
        elif self._was_pulled_for(arc) and lacking > 0 and arc.leaves != END:
            self._lower_ceiling(arc.before, lacking, 0)
            self.release(arc.before)
            self._pull(arc.before)
            return [arc.before]
        elif {arc.before, arc.after} & self.touched:
            how = "in time for" if lacking > 0 else "close enough to"
            raise StuckError(arc.before, f"could not end {how} {anchor_in_words(self, arc.after)}")
        return []

    def _was_pulled_for(self, arc: Arc) -> bool:
        return arc.before not in self.asked and not is_fixed(self.shop, arc.before)
