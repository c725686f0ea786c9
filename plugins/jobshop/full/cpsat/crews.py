"""People in the model: counted where crews hand over, and named where they are dedicated."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ortools.sat.python.cp_model import CpModel, IntervalVar, IntVar

from ganttry.engine.shop import Worker

from ..hours import Hours
from ..skills import Trade, able_workers, trades
from .tasks import Choice, Pause, Stretch


class Post(NamedTuple):
    """Whether a worker serves a skill on an operation: throughout, or just before a `pause`."""

    worker: Worker
    skill: str
    taken: IntVar
    pause: Pause | None = None


class Crews:
    def __init__(self, cp: CpModel, hours: Hours, choices: Sequence[Choice]) -> None:
        self._cp, self._hours, self._plan = cp, hours, hours.plan
        self._choices = [choice for choice in choices if choice.mode.skills]
        self.posts: defaultdict[Choice, list[Post]] = defaultdict(list)

    def dedicate(self) -> None:
        """Each operation picks its people, and pauses for them alone."""
        duties: defaultdict[str, list[IntervalVar]] = defaultdict(list)
        for choice in self._choices:
            posts = self.posts[choice] = self._pick_crew(choice)
            for worker in able_workers(self._plan, *dict(choice.mode.skills)):
                serves = self._cp.new_bool_var("")
                self._cp.add(serves == sum(post.taken for post in posts if post.worker is worker))
                duties[worker.name] += [self._duty(choice, s, serves) for s in _manned(choice)]
            for pause in choice.pauses:
                leaving = [post.taken for post in posts if self._leaves(post.worker, pause)]
                self._cp.add_bool_or([~pause.taken, *leaving])
        for name, intervals in duties.items():
            self._cp.add_no_overlap([*intervals, *self._time_off(self._plan.workers[name])])

    def pause_as_people_leave(self) -> None:
        """Where crews hand over, each pause needs a leaver of its own."""
        leavers: defaultdict[tuple[str, int], list[IntVar]] = defaultdict(list)
        for choice in self._choices:
            for pause in choice.pauses:
                posts = [
                    Post(worker, skill, self._cp.new_bool_var(""), pause)
                    for skill, _ in choice.mode.skills
                    for worker in able_workers(self._plan, skill)
                    if self._leaves(worker, pause)
                ]
                self._cp.add(sum(post.taken for post in posts) == pause.taken)
                self.posts[choice] += posts
                for post in posts:
                    leavers[post.worker.name, pause.time].append(post.taken)
        for posts_of_one in leavers.values():
            self._cp.add_at_most_one(posts_of_one)

    def count_heads(self) -> None:
        """No trade has more to do than it has people. With dedicated crews this adds no rule,
        but it prunes far more than the names do."""
        for trade in trades(self._plan):
            loads = [
                (stretch.interval, people)
                for choice in self._choices
                if (people := trade.demand(choice.mode.skills))
                for stretch in _manned(choice)
                if stretch.interval is not None
            ]
            loads += [(off, 1) for worker in trade.workers for off in self._time_off(worker)]
            loads += [(moment, 1) for moment in self._leaving_elsewhere(trade)]
            self._cp.add_cumulative(
                [load[0] for load in loads], [load[1] for load in loads], len(trade.workers)
            )

    def _pick_crew(self, choice: Choice) -> list[Post]:
        posts = []
        for skill, people in choice.mode.skills:
            able = able_workers(self._plan, skill)
            posts += (for_skill := [Post(w, skill, self._cp.new_bool_var("")) for w in able])
            self._cp.add(sum(post.taken for post in for_skill) == people * choice.taken)
        return posts

    def _duty(self, choice: Choice, stretch: Stretch, serves: IntVar) -> IntervalVar:
        on_duty = serves
        if stretch.present is not choice.taken:
            on_duty = self._cp.new_bool_var("")
            self._cp.add_bool_or([~serves, ~stretch.present, on_duty])
            self._cp.add_bool_and([serves, stretch.present]).only_enforce_if(on_duty)
        start, work, end = stretch.start, stretch.work, stretch.end
        return self._cp.new_optional_interval_var(start, work, end, on_duty, "")

    def _leaving_elsewhere(self, trade: Trade) -> list[IntervalVar]:
        """The last ticks of its people, where a pause has them serve a skill outside it."""
        return [
            self._cp.new_optional_fixed_size_interval_var(post.pause.time - 1, 1, post.taken, "")
            for posts in self.posts.values()
            for post in posts
            if post.pause and post.skill not in trade.skills and post.worker in trade.workers
        ]

    def _time_off(self, worker: Worker) -> list[IntervalVar]:
        gaps = self._hours.off(worker.calendar)
        return [self._cp.new_fixed_size_interval_var(a, b - a, "") for a, b in gaps]

    def _leaves(self, worker: Worker, pause: Pause) -> bool:
        return pause.time in self._hours.goes_off(worker.calendar)


def _manned(choice: Choice) -> list[Stretch]:
    return [s for s in choice.stretches if s.phase.skills and s.interval is not None]
