"""The roster half of the model, tied to the schedule through demand intervals."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from ortools.sat.python.cp_model import IntVar, LinearExprT

from ganttry.engine.shop import Mode, Option, ShopPlan, Worker

from .shop import ShopModel, Task


class Shift(NamedTuple):
    start: int
    end: int
    name: str

    def overlap(self, start: int, end: int) -> int:
        return max(0, min(end, self.end) - max(start, self.start))


class Post(NamedTuple):
    shift: Shift
    skill: str
    machine: str | None


class Offer(NamedTuple):
    """An option taken in one skill. An absent worker can take it, but covers nothing."""

    worker: str
    shift: Shift
    skill: str | None
    is_there: bool
    taken: IntVar


def shifts_of(plan: ShopPlan) -> list[Shift]:
    return sorted({_shift(option) for worker in plan.workers.values() for option in worker.options})


class CrewModel:
    def __init__(self, shop: ShopModel) -> None:
        self._shop, self._cp, self._plan = shop, shop.cp, shop.plan
        self._shifts = shifts_of(shop.plan)
        self.demand: dict[Post, IntVar] = {}
        self.offers: list[Offer] = []
        self._least_work: dict[Post, list[LinearExprT]] = defaultdict(list)
        for task in shop.tasks.values():
            for mode, taken in task.modes:
                if mode.skills:
                    self._choose_demand_interval(task, mode, taken)
        self._fit_work_into_shifts()
        for worker in shop.plan.workers.values():
            self._offer_options(worker)
        self._cover_demand()

    def _choose_demand_interval(self, task: Task, mode: Mode, taken: IntVar) -> None:
        cp, intervals = self._cp, list(self._demand_intervals(task, mode.work))
        chosen = [cp.new_bool_var("") for _ in intervals]
        cp.add(sum(chosen) == taken)
        pairs = list(zip(intervals, chosen, strict=True))
        cp.add(task.start >= task.first + sum((a - task.first) * y for (a, _), y in pairs))
        cp.add(task.start <= task.last - sum((task.last - b) * y for (_, b), y in pairs))
        for (first, last), literal in pairs:
            cp.add_linear_constraint(task.start, first, last).only_enforce_if(literal)
        for shift in self._shifts:
            least = [
                (min(shift.overlap(start, start + mode.work) for start in interval), literal)
                for interval, literal in pairs
                if shift.overlap(interval[0], interval[0] + mode.work)
            ]
            for skill, people in mode.skills if least else ():
                post = Post(shift, skill, mode.machine)
                cp.add(self._demand(post) >= people * sum(y for _, y in least))
                self._least_work[post] += [people * work * y for work, y in least]

    def _demand_intervals(self, task: Task, work: int) -> Iterator[tuple[int, int]]:
        """The first and last start of each range in which the work lies within the same shifts."""
        edges = [edge for shift in self._shifts for edge in (shift.start, shift.end)]
        cuts = {task.first, task.last + 1, *edges, *(edge - work + 1 for edge in edges)}
        for first, after in pairwise(sorted(c for c in cuts if task.first <= c <= task.last + 1)):
            if sum(shift.overlap(first, first + work) for shift in self._shifts) == work:
                yield first, after - 1

    def _demand(self, post: Post) -> IntVar:
        if post not in self.demand:
            modes = (mode for task in self._shop.tasks.values() for mode, _ in task.modes)
            most = max(
                dict(m.skills).get(post.skill, 0) for m in modes if m.machine == post.machine
            )
            self.demand[post] = self._cp.new_int_var(0, most, "")
        return self.demand[post]

    def _fit_work_into_shifts(self) -> None:
        """The paper's energetic cuts, with the people at a post in place of its machine. And in
        all, a post needs enough shifts for its work."""
        hours: dict[tuple[str, str | None], list[LinearExprT]] = defaultdict(list)
        for post, work in self._least_work.items():
            length = post.shift.overlap(0, self._shop.horizon)
            self._cp.add(sum(work) <= length * self.demand[post])
            hours[post.skill, post.machine].append(length * self.demand[post])
        modes = [pair for task in self._shop.tasks.values() for pair in task.modes]
        for (skill, machine), supply in hours.items():
            here = ((mode, taken) for mode, taken in modes if mode.machine == machine)
            self._cp.add(
                sum(supply) >= sum(dict(m.skills).get(skill, 0) * m.work * y for m, y in here)
            )

    def _offer_options(self, worker: Worker) -> None:
        cp, plan, mine = self._cp, self._plan, []
        wanted = {(post.shift, post.skill) for post in self.demand}
        own_rows = {(option.shift, option.skill) for option in worker.options}
        for option in worker.options:
            shift = _shift(option)
            is_there = not any(shift.overlap(*absence) for absence in worker.calendar.absences)
            others = [skill for skill in worker.skills if (option.shift, skill) not in own_rows]
            skills: list[str | None] = [option.skill] if option.skill else [*others]
            skills = [skill for skill in skills if is_there and (shift, skill) in wanted]
            if not skills and (option.pinned or plan.one_option):
                skills = [option.skill]
            offers = [Offer(worker.name, shift, s, is_there, cp.new_bool_var("")) for s in skills]
            self._shop.labour_cost += [(option.cost, offer.taken) for offer in offers]
            mine += offers
            if option.pinned:
                cp.add_exactly_one(offer.taken for offer in offers)
        if plan.one_option and worker.options:
            cp.add_exactly_one(offer.taken for offer in mine)
        for time in {offer.shift.start for offer in mine}:
            cp.add_at_most_one(
                o.taken for o in mine if o.shift.start <= time < o.shift.end + plan.rest
            )
        self.offers += mine

    def _cover_demand(self) -> None:
        needed: dict[tuple[Shift, str | None], list[IntVar]] = defaultdict(list)
        supplied: dict[tuple[Shift, str | None], list[IntVar]] = defaultdict(list)
        for post, people in self.demand.items():
            needed[post.shift, post.skill].append(people)
        for offer in self.offers:
            if offer.is_there:
                supplied[offer.shift, offer.skill].append(offer.taken)
        for where, posts in needed.items():
            self._cp.add(sum(posts) <= sum(supplied[where]))


def _shift(option: Option) -> Shift:
    return Shift(*option.hours.stretches[0], option.shift)
