"""One attempt at making a draft valid.

Displaced tasks go back one by one in the order that they had, each no earlier than it was, and
displace in turn the steps that they now hold up. Only where something immovable leaves no other
way is a task pulled earlier.
"""

from .._core.records import NEVER, NONE, Arc
from .._placing.placing import is_fixed, keep_ties, place, ready_time
from .._placing.records import Trial
from .baseline import Baseline
from .conflicts import can_wait, mend_changeover, mend_hold
from .draft import Draft, StuckError
from .limits import (
    anchor_in_words,
    earliest_end,
    earliest_possible,
    harmless_end,
    latest_possible,
    limit_in_words,
)

_TURNS_PER_TASK = 30


class Mending(Draft):
    def __init__(self, baseline: Baseline) -> None:
        super().__init__(baseline)
        self._turns = _TURNS_PER_TASK * (len(self.shop.tasks) + 10)
        self.stuck: list[StuckError] = []
        """Tasks that cannot be placed whatever is done. They are left as they were."""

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

    def sweep(self) -> None:
        """Push everything from the first disturbance on, keeping the old order of work."""
        baseline, placements = self.baseline, self.board.placements
        troubled = {key for problem in baseline.verdict.problems for key in problem.items}
        disturbed = [task for task, key in enumerate(baseline.core.keys) if key in troubled]
        disturbed += [*self.touched, *(task for _, task in self.waiting)]
        self.placer.sweep(
            min((baseline.entries[task] for task in disturbed), default=len(placements))
        )
        doubtful = {*self.placer.renewed(), *(task for _, task in self.waiting)}
        for job, hold in zip(self.shop.jobs, self.board.holds, strict=True):
            doubtful.update(range(job.first_task, job.last_task) if hold.tied else ())
        self.touched |= doubtful
        for task in doubtful.union(self.placer.unplaced()):
            facts, placed = self.shop.tasks[task], placements[task]
            is_late = placed.start > facts.latest or placed.end > facts.deadline
            if (placed.mode == NONE or is_late) and self.is_movable(task):
                self.touched.add(task)
                placed.floor = 0
                self.displace(task)

    def finish(self) -> None:
        """Put the displaced tasks into free gaps. Raises StuckError."""
        broken = not self.baseline.verdict.valid
        for task in range(len(self.shop.tasks)) if broken else list(self.touched):
            if self.board.placements[task].mode != NONE:
                self._follow_up(task)
        while self.waiting or mend_changeover(self) or mend_hold(self):
            task = self.next_waiting()
            self._count_turn(task)
            if self.board.placements[task].mode == NONE and self._refit(task):
                self._follow_up(task)

    def hurry(self, job: str) -> None:
        """Anchor a job that is not on the board yet as early as the anchors allow."""
        tasks = [task for task, key in enumerate(self.baseline.core.keys) if key.job == job]
        placer, jobs = self.bare_placer.copy(), self.shop.jobs
        alone = placer.board
        for other, facts in enumerate(jobs):
            if facts.first_hold < facts.last_hold and not can_wait(self, other):
                keeping = set(range(facts.first_task, facts.last_task)) - self.anchors - {*tasks}
                placer.load(self.baseline.schedule, sorted(keeping))
        for task in tasks:
            place(self.shop, alone, task, ready_time(self.shop, alone, task), NEVER)
            keep_ties(self.shop, alone, self.shop.tasks[task].job)
        for task in tasks:
            if alone.placements[task].mode != NONE:
                self.anchor_near(task, alone.placements[task].mode, alone.placements[task].start)

    def anchor_near(self, task: int, mode: int, start: int) -> None:
        """Anchor a task at the first start from this one on that the anchors allow, unless they
        need it to be earlier."""
        latest, end = latest_possible(self, task)
        trial = self.trial(
            self.bare_placer, task, mode, max(start, earliest_possible(self, task)[0]), latest
        )
        if not (trial and trial.end <= end and self.force(task, trial.mode, trial.start)):
            self.touched.add(task)
            self.displace(task)

    def _count_turn(self, task: int) -> None:
        self._turns -= 1
        if self._turns < 0 or self.board.totals[0].overflow:
            raise StuckError(task, "keeps being pushed on")

    def _fix(self, task: int) -> None:
        facts = self.shop.tasks[task]
        for mode in dict.fromkeys((self.baseline.old_mode(task), NONE)):
            trial = self.trial(self.bare_placer, task, mode, facts.release, NEVER)
            if trial and self.force(task, mode, trial.start):
                return
        self.stuck.append(StuckError(task, "cannot be where it is pinned"))

    def _refit(self, task: int) -> bool:
        if self.restore(task):
            return True
        latest, end = latest_possible(self, task)
        ready = ready_time(self.shop, self.board, task)
        floor = max(ready, min(self.baseline.old_start(task) or 0, latest))
        trial = self._best_from(task, floor, latest)
        if trial and trial.end <= end:
            self.book(trial)
        elif (latest, end) != (NEVER, NEVER):
            self._pull(task)
        elif trial := self.trial(self.placer, task, NONE, ready, NEVER):
            self.book(trial)
        elif trial := self.trial(self.bare_placer, task, NONE, ready, NEVER):
            self.force(task, trial.mode, trial.start)
        else:
            self.stuck.append(StuckError(task, "has no time left in which it could be done"))
        return self.board.placements[task].mode != NONE

    def _best_from(self, task: int, floor: int, latest: int) -> Trial | None:
        """On its own machine if that holds nothing up, and otherwise wherever it ends first."""
        mode, facts = self.baseline.old_mode(task), self.shop.tasks[task]
        own = self.trial(self.placer, task, mode, floor, latest)
        if (
            mode == NONE
            or facts.last_mode - facts.first_mode == 1
            or (own and own.end <= harmless_end(self, task))
        ):
            return own
        own_end = own.end if own else NEVER
        best = self.trial(self.placer, task, NONE, floor, latest)
        if best and best.end < own_end:
            return best
        return self.trial(self.placer, task, mode, floor, latest)

    def _pull(self, task: int) -> None:
        """Anchor a task as late as its limits allow: in a free gap, or else by force."""
        self.placer.unbook(task)
        self.board.placements[task].floor = 0
        latest, end = latest_possible(self, task)
        ready, least_end = ready_time(self.shop, self.board, task), earliest_end(self, task)
        floors = ((self.placer, ready), (self.bare_placer, earliest_possible(self, task)[0]))
        for placer, floor in floors:
            for mode in dict.fromkeys((self.baseline.old_mode(task), NONE)):
                trial = self.latest_trial(placer, task, mode, floor, latest, end)
                if trial and trial.end >= least_end and self.force(task, trial.mode, trial.start):
                    return
        raise StuckError(task, limit_in_words(self, task))

    def _follow_up(self, task: int) -> None:
        """Mend the waits on both sides of a task that is on the board."""
        pending = [task]
        while pending:
            task = pending.pop()
            for arc in (*self.arcs_into(task), *self.arcs_out_of(task)):
                pending += self._mend_arc(arc)

    def _mend_arc(self, arc: Arc) -> list[int]:
        """Returns the tasks that were pulled, whose own waits need looking at."""
        before, after = self.board.placements[arc.before], self.board.placements[arc.after]
        wait = after.start - before.end
        if before.mode == NONE or after.mode == NONE or arc.min_wait <= wait <= arc.max_wait:
            return []
        can_lead, can_follow = self.is_movable(arc.before), self.is_movable(arc.after)
        if can_follow and (wait < arc.min_wait or not can_lead):
            self.touched.add(arc.after)
            self.displace(arc.after)
        elif can_follow:
            self.displace(arc.before, before.start + wait - arc.max_wait)
        elif can_lead:
            self._pull(arc.before)
            return [arc.before]
        elif {arc.before, arc.after} & self.touched:
            how = "in time for" if wait < arc.min_wait else "close enough to"
            raise StuckError(arc.before, f"could not end {how} {anchor_in_words(self, arc.after)}")
        return []
