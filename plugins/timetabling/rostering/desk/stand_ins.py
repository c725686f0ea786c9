"""What an edit makes worse, and who could take a shift that it leaves unfilled."""

from collections.abc import Iterable, Iterator

from ..check import broken_rules, count_in, own_penalty, penalty, unmet_requests
from ..plan import Duty, Post, Roster, RosterPlan, Worker
from .grid import shared_name, wish
from .mending import mended_near

_MOST_MENDED = 25
"""How many workers are tried with a repair of their line."""


def unfilled(plan: RosterPlan, old: Roster, new: Roster, workers: Iterable[str]) -> list[Post]:
    """The posts that these workers' changes leave short, the costliest first."""
    left = {
        post: plan.need(*post)
        for name in workers
        for day, shift in old.line(name).items()
        if new.line(name).get(day) != shift
        for post in plan.posts(Duty(name, day, shift))
    }
    short = (p for p in left if new.present(plan, p) < min(left[p].people, old.present(plan, p)))
    return sorted(short, key=lambda post: (-left[post].under, post.day))


def harms(plan: RosterPlan, old: Roster, new: Roster, workers: Iterable[str]) -> Iterator[str]:
    workers = list(workers)
    for post in unfilled(plan, old, new, workers):
        count = f"{new.present(plan, post)} of {plan.need(*post).people}"
        yield f"{post.title} on {plan.period.show(post.day)} is left with {count}."
    for name in workers:
        worker, before, after = plan.workers[name], old.line(name), new.line(name)
        for request in unmet_requests(worker, after):
            if request.weight and request.is_met_by(before.get(request.day)):
                yield f"{name} asked for {wish(request)} on {plan.period.show(request.day)}."
        for shared, share in worker.shares.items():
            count_now = count_in(plan, after, shared)
            if share.penalty(count_now) > share.penalty(count_in(plan, before, shared)):
                yield f"{name} has {shared_name(shared, count_now)}, and a fair share is {share}."


def stand_in(plan: RosterPlan, roster: Roster, post: Post) -> Roster | None:
    """The post given to whoever lowers the penalty most by it, and needs no other change."""
    for gain, worker in _candidates(plan, roster, post):
        line = {**roster.line(worker.name), post.day: post.shift}
        if gain > 0 and not broken_rules(plan, worker, line):
            return roster.with_lines({worker.name: line})
    return None


def stand_in_with_repair(plan: RosterPlan, roster: Roster, post: Post) -> Roster | None:
    """The same, but the rest of that worker's line may change too."""
    best, lowest = None, penalty(plan, roster)
    for _, worker in _candidates(plan, roster, post)[:_MOST_MENDED]:
        given = {post.day: post.shift}
        tried = roster.with_lines({worker.name: {**roster.line(worker.name), **given}})
        if (line := mended_near(plan, tried, worker, given)) is not None:
            tried = roster.with_lines({worker.name: line})
            if (cost := penalty(plan, tried)) < lowest:
                best, lowest = tried, cost
    return best


def _candidates(plan: RosterPlan, roster: Roster, post: Post) -> list[tuple[int, Worker]]:
    """Those who may work it, each with what the penalty would fall by: the most first."""
    day, shift, skill = post

    def gain(worker: Worker) -> int:
        line = roster.line(worker.name)
        own = own_penalty(plan, worker, line) - own_penalty(plan, worker, {**line, day: shift})
        cover = roster.cost_of_change(plan, Duty(worker.name, day, shift), 1)
        if day in line:
            cover += roster.cost_of_change(plan, Duty(worker.name, day, line[day]), -1)
        return own - cover

    able = (
        worker
        for worker in plan.workers.values()
        if worker.takes(shift)
        and (skill is None or skill in worker.skills)
        and day not in worker.days_off
        and worker.pins.get(day, shift) == shift != roster.line(worker.name).get(day)
    )
    return sorted(((gain(worker), worker) for worker in able), key=lambda each: -each[0])
