"""People in the model: counted where crews hand over, and named where they are dedicated."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ortools.sat.python.cp_model import CpModel, IntervalVar, IntVar

from .._core.trades import Trade, trades
from .._schedule import Activity
from .hours import Hours
from .sharing import Sharing
from .work import Pause, Stretch, Work


class Post(NamedTuple):
    """Whether a worker serves a skill: throughout the work, or at the end of one `stretch`."""

    worker: int
    skill: int
    taken: IntVar
    stretch: Stretch | None = None


class Crews:
    def __init__(self, cp: CpModel, hours: Hours, sharing: Sharing, works: Sequence[Work]) -> None:
        self._cp, self._hours, self._sharing = cp, hours, sharing
        self._works = [work for work in works if work.shape.crew]
        self._leavers: list[tuple[Post, int]] = []
        self.posts: defaultdict[Work, list[Post]] = defaultdict(list)

    def dedicate(self) -> None:
        """Work picks its people, and pauses for them alone. A changeover picks for each tick."""
        duties: defaultdict[int, list[IntervalVar]] = defaultdict(list)
        for work in self._works:
            for only in work.stretches if work.activity is Activity.CHANGEOVER else [None]:
                posts = self._pick_crew(work, only)
                for worker, serves in self._serving(posts):
                    stretches = [only] if only else _manned(work)
                    duties[worker] += [self._duty(work, s, serves) for s in stretches]
                for pause in work.pauses:
                    leaving = [post.taken for post in posts if self._leaves(post.worker, pause)]
                    self._cp.add_bool_or([~pause.taken, *leaving])
        for worker, intervals in duties.items():
            self._sharing.one_at_a_time([*intervals, *self._time_off(worker)])

    def pause_as_people_leave(self) -> None:
        """Where crews hand over, each pause needs a leaver of its own."""
        leavers: defaultdict[tuple[int, int], list[IntVar]] = defaultdict(list)
        for work in self._works:
            for pause in work.pauses:
                posts = [
                    Post(worker, skill, self._cp.new_bool_var(""), pause.stretch)
                    for skill, _ in work.shape.crew
                    for worker in self._hours.able[skill]
                    if self._leaves(worker, pause)
                ]
                self._cp.add(sum(post.taken for post in posts) == pause.taken)
                self.posts[work] += posts
                self._leavers += [(post, pause.time) for post in posts]
                for post in posts:
                    leavers[post.worker, pause.time].append(post.taken)
        for posts_of_one in leavers.values():
            self._cp.add_at_most_one(posts_of_one)

    def count_heads(self) -> None:
        """No trade has more to do than it has people. With dedicated crews this adds no rule,
        but it prunes far more than the names do."""
        for trade in trades(self._hours.able.items()):
            if self._hours.shop.dedicated and len(trade.workers) == 1:
                continue
            loads = [
                (stretch.interval, people)
                for work in self._works
                if (people := trade.demand(work.shape.crew))
                for stretch in _manned(work)
                if stretch.interval is not None
            ]
            loads += [
                (off, 1) for worker in sorted(trade.workers) for off in self._time_off(worker)
            ]
            loads += [(moment, 1) for moment in self._leaving_elsewhere(trade)]
            self._sharing.within(len(trade.workers), loads)

    def _pick_crew(self, work: Work, only: Stretch | None) -> list[Post]:
        posts = []
        for skill, people in work.shape.crew:
            able = self._hours.able[skill]
            if len(able) == people:
                posts += [Post(worker, skill, work.taken, only) for worker in able]
            else:
                posts += (some := [Post(w, skill, self._cp.new_bool_var(""), only) for w in able])
                self._cp.add(sum(post.taken for post in some) == people * work.taken)
        self.posts[work] += posts
        return posts

    def _serving(self, posts: list[Post]) -> Iterator[tuple[int, IntVar]]:
        """Whether each worker has one of the posts. Nobody has two."""
        of_worker = defaultdict(list)
        for post in posts:
            of_worker[post.worker].append(post.taken)
        for worker, (serves, *others) in of_worker.items():
            if others:
                either, serves = [serves, *others], self._cp.new_bool_var("")
                self._cp.add(serves == sum(either))
            yield worker, serves

    def _duty(self, work: Work, stretch: Stretch, serves: IntVar) -> IntervalVar:
        if serves is work.taken and stretch.interval is not None:
            return stretch.interval
        on_duty = serves
        if stretch.present is not work.taken:
            on_duty = self._cp.new_bool_var("")
            self._cp.add_bool_or([~serves, ~stretch.present, on_duty])
            self._cp.add_bool_and([serves, stretch.present]).only_enforce_if(on_duty)
        start, length, end = stretch.start, stretch.work, stretch.end
        return self._cp.new_optional_interval_var(start, length, end, on_duty, "")

    def _leaving_elsewhere(self, trade: Trade) -> list[IntervalVar]:
        """The last ticks of its people, where a pause has them serve a skill outside it."""
        return [
            self._cp.new_optional_fixed_size_interval_var(time - 1, 1, post.taken, "")
            for post, time in self._leavers
            if post.skill not in trade.skills and post.worker in trade.workers
        ]

    def _time_off(self, worker: int) -> list[IntervalVar]:
        gaps = self._hours.off(self._hours.calendar_of(worker))
        return [self._cp.new_fixed_size_interval_var(a, b - a, "") for a, b in gaps]

    def _leaves(self, worker: int, pause: Pause) -> bool:
        return pause.time in self._hours.goes_off(self._hours.calendar_of(worker))


def _manned(work: Work) -> list[Stretch]:
    return [s for s in work.stretches if s.phase.crew and s.interval is not None]
