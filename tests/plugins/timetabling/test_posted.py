import random
from collections import Counter
from itertools import combinations, product

import pytest

from ganttry.engine import Status, adopt, load, read, solve
from ganttry.engine.tables._settings import with_settings
from ganttry.plugins.timetabling.posted import Posted
from ganttry.resources import FOLDER
from support import study
from support.hearing import hear

EJS1 = FOLDER / "examples" / "artigues-ejs1"
LENGTH, SHIFTS = 3, 4


def test_the_papers_example_is_proven():
    result = solve(load(EJS1), time_limit=60)
    assert (result.status, result.study.score) == (Status.OPTIMAL, (45, 29))


def test_scheduling_first_and_rostering_second_is_no_cheaper():
    result = solve(load(EJS1), "sequential", time_limit=60)
    assert result.study.score >= (45, 29)
    assert result.status is Status.FEASIBLE


def test_the_trade_off_curve_of_the_papers_example():
    points = solve(load(EJS1), "trade-off", time_limit=60).trade_offs
    assert [(p.limit, p.study.score[1]) for p in points] == [(45, 29), (46, 29), (47, 24), (48, 22)]
    assert all(point.study.valid for point in points)


def test_a_makespan_slack_buys_a_cheaper_roster():
    made = adopt(with_settings(read(EJS1), {"makespan slack": "5%"}))
    result = solve(made, time_limit=60)
    assert (result.status, result.study.score, result.bound) == (Status.OPTIMAL, (47, 24), 45)
    assert result.study.plan is made.plan


def tiny(seed):
    """Three operations, as (job, machine, work, people by skill); costs by worker, shift, skill."""
    dice = random.Random(seed)
    crews = [{"A": 1}, {"B": 1}, {"A": 1, "B": 1}, {"A": 2}]
    steps = [(job, dice.choice("MN"), dice.randint(1, 4), dice.choice(crews)) for job in "XXY"]
    offers = product(range(5), range(SHIFTS), "AB")
    costs = {offer: dice.randint(1, 5) for offer in offers if dice.random() < 0.6}
    return steps, costs, dice.choice([0, LENGTH])


def as_study(steps, costs, rest):
    routes = [
        f"{job}, {n}, {machine}, {work}, {'; '.join(f'{s} x{k}' for s, k in crew.items())}"
        for n, (job, machine, work, crew) in enumerate(steps)
    ]
    shifts = [f"S{s}, {s * LENGTH}, {(s + 1) * LENGTH}" for s in range(SHIFTS)]
    options = [f"W{w}, S{s}, {skill}, {cost}" for (w, s, skill), cost in costs.items()]
    settings = ['objective, "makespan, labour cost"', "staffing, posted", f"rest, {rest}"]
    return study(
        Routes="\n".join(["route, step, machine, duration, skills", *routes]),
        Shifts="\n".join(["shift, from, to", *shifts]),
        Workers="\n".join(["worker, skills", *(f"W{w}, A; B" for w in {w for w, *_ in costs})]),
        Options="\n".join(["worker, shift, skill, cost", *options]),
        Settings="\n".join(["setting, value", *settings]),
    )


def cheapest(seats, costs, rest, taken=()):
    """The least cost of one worker for each (shift, skill), or infinity."""
    if not seats:
        return 0
    (shift, skill), *others = seats
    apart = 2 if rest else 1
    free = [w for w in range(5) if all(w != v or abs(shift - s) >= apart for v, s in taken)]
    return min(
        (
            costs[w, shift, skill] + cheapest(others, costs, rest, (*taken, (w, shift)))
            for w in free
            if (w, shift, skill) in costs
        ),
        default=float("inf"),
    )


def brute_force(steps, costs, rest):
    """By the paper's definition: a machine's demand in a shift is the highest of its operations."""
    schedules = {}
    for starts in product(*(range(SHIFTS * LENGTH - work + 1) for _, _, work, _ in steps)):
        stays = [
            (m, s, s + work, crew) for s, (_, m, work, crew) in zip(starts, steps, strict=True)
        ]
        clash = any(a[0] == b[0] and a[1] < b[2] and b[1] < a[2] for a, b in combinations(stays, 2))
        if not clash and stays[0][2] <= stays[1][1]:
            demand = Counter()
            for machine, start, end, crew in stays:
                for shift in range(start // LENGTH, (end - 1) // LENGTH + 1):
                    demand |= Counter({(shift, skill, machine): n for skill, n in crew.items()})
            seats = tuple(sorted(post[:2] for post in demand.elements()))
            schedules.setdefault(max(stay[2] for stay in stays), set()).add(seats)
    for makespan in sorted(schedules):
        if (cost := min(cheapest(s, costs, rest) for s in schedules[makespan])) < float("inf"):
            return makespan, cost
    return None


@pytest.mark.parametrize("seed", range(30))
def test_proofs_agree_with_brute_force(seed):
    made, best = as_study(*tiny(seed)), brute_force(*tiny(seed))
    if made.obstacles:
        assert best is None
        return
    outcome = hear(Posted(), made.plan)
    assert outcome.score == best
    assert outcome.optimal if best else outcome.reason


def test_it_objects_to_costs_that_it_cannot_count():
    made = load(EJS1)
    assert Posted().objection(made.plan) is None
    options = made.document.get("Options").with_cells({(0, "cost"): "3.333333333333333"})
    assert "too finely divided" in Posted().objection(made.edited(options).plan)
