"""Shop plans for the conformance kit. The optima are published, or follow as the notes say."""

from collections.abc import Iterable, Sequence
from random import Random

from .._sample import Sample

_ROUTES = "route, step, machine, duration"
_FT06 = (
    ((2, 1, 5), (0, 3, 6), (1, 6, 16), (3, 7, 30), (5, 3, 42), (4, 6, 49)),
    ((1, 8, 0), (2, 5, 8), (4, 10, 13), (5, 10, 28), (0, 10, 38), (3, 4, 48)),
    ((2, 5, 0), (3, 4, 5), (5, 8, 9), (0, 9, 18), (1, 1, 27), (4, 7, 30)),
    ((1, 5, 8), (0, 5, 13), (2, 5, 22), (3, 3, 27), (4, 8, 37), (5, 9, 45)),
    ((2, 9, 13), (1, 3, 22), (4, 5, 25), (5, 4, 38), (0, 3, 48), (3, 1, 52)),
    ((1, 3, 13), (3, 3, 16), (5, 9, 19), (0, 10, 28), (4, 4, 45), (2, 1, 49)),
)
"""Fisher and Thompson's jobs: each step's machine, duration, and start in an optimal schedule."""


def samples() -> list[Sample]:
    return [*_shops(), *_projects(), *_patterns(), *_posted(), *_hard()]


def _shops() -> list[Sample]:
    # The drill has 9 to do, and cannot begin before 1.
    flow = f"""{_ROUTES}
        A, 1, Saw, 3\nA, 2, Drill, 2\nB, 1, Saw, 1\nB, 2, Drill, 4\nC, 1, Saw, 2\nC, 2, Drill, 3"""
    pins = "job, step, start, machine\nA, 1, 0, Saw"
    all_pins = (
        f"{pins}\nA, 2, 4, Drill\nB, 1, 3, Saw\nB, 2, 6, Drill\nC, 1, 5, Saw\nC, 2, 11, Drill"
    )
    steps = [(f"J{j}", s, *step) for j, job in enumerate(_FT06, 1) for s, step in enumerate(job, 1)]
    ft06 = {
        "Routes": _csv(_ROUTES, ((j, s, f"M{m}", work) for j, s, m, work, _ in steps)),
        "Schedule": _csv(
            "job, step, machine, start, end",
            ((j, s, f"M{m}", start, start + work) for j, s, m, work, start in steps),
        ),
    }
    # Smith's rule gives the order C, A, B.
    weighted = {
        "Settings": "setting, value\nobjective, completion",
        "Jobs": "job, weight\nA, 4\nB, 1\nC, 3",
        "Routes": f"{_ROUTES}\nA, 1, Saw, 4\nB, 1, Saw, 2\nC, 1, Saw, 1",
    }
    # B is on time only if the fast lathe waits for it, and A only on the slow one.
    due = {
        "Jobs": "job, release, due\nA, 0, 6\nB, 1, 3",
        "Routes": f"{_ROUTES}\nA, 1, Fast, 4\nA, 1, Slow, 6\nB, 1, Fast, 2",
    }
    # Ann has 6 of work around her break, which also takes the one changeover.
    crewed = {
        "Shifts": "shift, from, to\nDay, 0, 4\nDay, 6, 20",
        "Workers": "worker, skills, shifts\nAnn, Painting, Day",
        "Routes": f"""{_ROUTES}, family, skills
            A, 1, Booth, 2, Red, Painting\nB, 1, Booth, 2, Blue, Painting
            C, 1, Booth, 2, Red, Painting""",
        "Changeovers": "from, to, time\nRed, Blue, 2\nBlue, Red, 2",
    }
    deadlines = _csv("job, deadline", ((f"J{j}", 54) for j in range(1, 7)))
    too_soon = {"Routes": ft06["Routes"], "Jobs": deadlines}
    return [
        Sample("two machines", {"Routes": flow}, optimum=(10,)),
        Sample("no jobs", {"Routes": _ROUTES}, optimum=(0,)),
        Sample("weighted ends", weighted, optimum=(30,)),
        Sample("due dates", due, optimum=(0, 6)),
        Sample("a break and changeovers", crewed, optimum=(8,)),
        Sample("deadlines too soon", too_soon, infeasible=True),
        Sample("one pin", {"Routes": flow, "Pins": pins}, optimum=(12,), pinned=True),
        Sample("all pinned", {"Routes": flow, "Pins": all_pins}, optimum=(14,), pinned=True),
        Sample("ft06", ft06, optimum=(55,)),
    ]


def _projects() -> list[Sample]:
    # No step fits beside A, and C cannot begin before B ends.
    labour = {
        "Pools": "pool, size\nLabour, 3",
        "Routes": """route, step, duration, after, uses
            P, A, 2, -, Labour: 3\nP, B, 3, -, Labour: 2\nP, C, 2, B, Labour: 1
            P, D, 4, -, Labour: 1""",
    }
    # A takes both people. Then only Ann can weld, which is 4 of work.
    skills = {
        "Settings": "setting, value\nstaffing, dedicated",
        "Workers": "worker, skills\nAnn, Welding; Fitting\nBob, Fitting",
        "Routes": """route, step, duration, after, skills
            P, A, 2, -, Fitting x2\nP, B, 3, -, Fitting
            P, C, 3, -, Welding\nP, D, 1, -, Welding""",
    }
    # There is money to hurry one step, and B gains more.
    routes = """route, step, duration, spends
        P, A, 4, Money: 1\nP, A, 3, Money: 3\nP, B, 5, Money: 1\nP, B, 2, Money: 3"""
    budget = {"Routes": routes, "Budgets": "budget, size\nMoney, 4"}
    # Each of three steps spends one of two budgets, and neither has enough for two.
    ways = ((s, 1, f"{name}: 2") for s in "ABC" for name in ("Money", "Steel"))
    overspent = {
        "Routes": _csv("route, step, duration, spends", (("P", *way) for way in ways)),
        "Budgets": "budget, size\nMoney, 3\nSteel, 3",
    }
    return [
        Sample("a pool of labour", labour, optimum=(7,)),
        Sample("teams", skills, optimum=(6,)),
        Sample("a budget", budget, optimum=(6,)),
        Sample("budgets too small", overspent, infeasible=True),
    ]


def _patterns() -> list[Sample]:
    # J3 needs O3 late, and J1 and J2 need two people early.
    routes = "route, step, duration, skills, interrupt\nJ1, 1, {}, C1, any\nJ2, 1, 2, C1, any"
    routes += "\nJ3, 1, {}, C2, any"
    plan = {
        "Settings": "setting, value\nobjective, labour cost\noptions, one",
        "Shifts": "shift, from, to\nEarly, 0, 8\nLate, 8, 16",
        "Workers": "worker, skills\nO1, C1\nO2, C1\nO3, C1; C2",
        "Options": """worker, shift, cost
            O1, Early, 10\nO1, Late, 5\nO2, Early, 7\nO2, Late, 3\nO3, Early, 2\nO3, Late, 9""",
        "Jobs": "job, release, deadline\nJ1, 0, 10\nJ2, 2, 8\nJ3, 8, 16",
        "Routes": routes.format(9, 3),
    }
    # With little work one person is enough early, but the dearer one is pinned there.
    pinned = {
        "Routes": routes.format(4, 3),
        "Options": plan["Options"].replace("cost", "cost, pinned").replace("10", "10, yes"),
    }
    return [
        Sample("work patterns", plan, optimum=(26,)),
        Sample("a pinned pattern", plan | pinned, optimum=(22,)),
        Sample("too few people", plan | {"Routes": routes.format(10, 8)}, infeasible=True),
    ]


def _posted() -> list[Sample]:
    # Each step fills a shift. Ann costs 1, and Bob, who is needed to end by 8, costs 3.
    options = [(name, f"S{n}", cost) for name, cost in (("Ann", 1), ("Bob", 3)) for n in range(3)]
    routes = f"{_ROUTES}, skills"
    plan = _posts(shifts=3, length=4, workers=["Ann", "Bob"], options=options) | {
        "Routes": f"{routes}\nA, 1, Saw, 4, Work\nA, 2, Drill, 4, Work\nB, 1, Drill, 4, Work"
    }
    pins = "job, step, start\nB, 1, 8"
    # Ending by 8 takes three shifts of work in two, and nobody may work two in a row.
    tired = {"Settings": f"{plan['Settings']}\nrest, 4", "Jobs": "job, deadline\nA, 8\nB, 8"}
    all_pins = {"Pins": f"{pins}\nA, 1, 0\nA, 2, 4"}
    return [
        Sample("posted crews", plan, optimum=(8, 5)),
        Sample("posted crews and no jobs", plan | {"Routes": routes}, optimum=(0, 0)),
        Sample("no time to rest", plan | tired, infeasible=True),
        Sample("posted crews and a pin", plan | {"Pins": pins}, optimum=(12, 3), pinned=True),
        Sample("posted crews, all pinned", plan | all_pins, optimum=(12, 3), pinned=True),
    ]


def _hard() -> list[Sample]:
    dice = Random(1)
    workers = [f"W{n}" for n in range(12)]

    def job_shop(jobs: int, machines: int) -> list[tuple[object, ...]]:
        orders = [sorted(range(machines), key=lambda _: dice.random()) for _ in range(jobs)]
        steps = ((j, s, m) for j, order in enumerate(orders) for s, m in enumerate(order))
        return [(f"J{j}", s, f"M{m}", roll(9)) for j, s, m in steps]

    def roll(most: int) -> int:
        return 1 + int(dice.random() * most)

    def uses() -> str:
        return "; ".join(f"Pool {pool}: {roll(9)}" for pool in "ABCD")

    steps = (("P", n, roll(4), n - 9 if n > 8 else "-", uses()) for n in range(27))
    project = {
        "Pools": _csv("pool, size", ((f"Pool {pool}", 14) for pool in "ABCD")),
        "Routes": _csv("route, step, duration, after, uses", steps),
    }
    options = [(name, f"S{n}", roll(20)) for name in workers for n in range(16)]
    posted = _posts(shifts=16, length=8, workers=workers, options=options) | {
        "Routes": _csv(f"{_ROUTES}, skills", ((*step, "Work") for step in job_shop(8, 4)))
    }
    jobs, staff = [(f"J{n}", roll(70)) for n in range(70)], range(30)
    offers = [(f"W{w}", f"S{n}", 10 + roll(9)) for w in staff for n in range(20)]
    patterns = {
        "Settings": "setting, value\nobjective, labour cost\nrest, 8",
        "Shifts": _csv("shift, from, to", ((f"S{n}", 4 * n, 4 * n + 9) for n in range(20))),
        "Workers": _csv("worker, skills", ((f"W{w}", f"C{w % 5}; C{w % 3 + 5}") for w in staff)),
        "Options": _csv("worker, shift, cost", offers),
        "Jobs": _csv("job, release, deadline", ((job, at, at + 14) for job, at in jobs)),
        "Routes": _csv(
            "route, step, duration, skills, interrupt",
            ((job, 1, roll(6), f"C{roll(8) - 1}", "any") for job, _ in jobs),
        ),
    }
    return [
        Sample("a large job shop", {"Routes": _csv(_ROUTES, job_shop(20, 15))}),
        Sample("a crowded project", project),
        Sample("many posts", posted),
        Sample("many patterns", patterns),
    ]


def _posts(
    shifts: int, length: int, workers: Sequence[str], options: Iterable[Sequence[object]]
) -> dict[str, str]:
    hours = ((f"S{n}", n * length, (n + 1) * length) for n in range(shifts))
    return {
        "Settings": 'setting, value\nobjective, "makespan, labour cost"\nstaffing, posted',
        "Shifts": _csv("shift, from, to", hours),
        "Workers": _csv("worker, skills", ((name, "Work") for name in workers)),
        "Options": _csv("worker, shift, cost", options),
    }


def _csv(header: str, rows: Iterable[Sequence[object]]) -> str:
    return "\n".join([header, *(", ".join(map(str, row)) for row in rows)])
