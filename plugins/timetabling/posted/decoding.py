"""A solution of the model as a schedule with its roster."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any

from ganttry.engine.shop import Duty, Piece, Schedule

from .crews import CrewModel, Post, Shift, shifts_of
from .shop import ShopModel

Values = Callable[[Any], int]


def schedule_of(shop: ShopModel, crews: CrewModel | None, value: Values) -> Schedule:
    """Without a crew model, the pieces have nobody on them."""
    roster, posted = _roster(crews, value) if crews else ([], {})
    shifts, pieces = shifts_of(shop.plan), []
    for key, task in shop.tasks.items():
        mode = next(mode for mode, taken in task.modes if value(taken))
        start = value(task.start)
        is_open = sum(other.machine == mode.machine for other, _ in task.modes) > 1
        whole = Piece(key, mode.machine, start, start + mode.work)
        whole = whole._replace(alternative=mode.alternative) if is_open else whole
        if not (crews and mode.skills):
            pieces.append(whole)
            continue
        for shift in (shift for shift in shifts if shift.overlap(start, whole.end)):
            crew = tuple(
                (worker, skill)
                for skill, people in mode.skills
                for worker in posted[Post(shift, skill, mode.machine)][:people]
            )
            since, until = max(start, shift.start), min(whole.end, shift.end)
            pieces.append(whole._replace(start=since, end=until, crew=crew))
    return Schedule(tuple(pieces), tuple(roster))


def _roster(crews: CrewModel, value: Values) -> tuple[list[Duty], dict[Post, list[str]]]:
    """Those who take a shift in a skill are alike, so they fill its posts in any order."""
    vacant: dict[tuple[Shift, str | None], list[Post]] = defaultdict(list)
    for post, people in crews.demand.items():
        vacant[post.shift, post.skill] += [post] * value(people)
    roster, posted = [], defaultdict(list)
    for offer in (offer for offer in crews.offers if value(offer.taken)):
        posts, machine = vacant[offer.shift, offer.skill], None
        if posts and offer.is_there:
            machine = posts[-1].machine
            posted[posts.pop()].append(offer.worker)
        roster.append(Duty(offer.worker, offer.shift.name, offer.skill, machine))
    return roster, posted
