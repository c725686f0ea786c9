"""Small roster plans for tests, and their optima by brute force."""

import random
from datetime import date, timedelta
from itertools import product
from threading import Event

from ganttry.engine import Run
from ganttry.plugins.timetabling.rostering.check import broken_rules, check, own_penalty
from ganttry.plugins.timetabling.rostering.plan import Duty, Roster
from support import study

_TABLES = {
    "Settings": "setting, value\ndays, 7",
    "Shifts": "shift, length, not followed by\nE, 8,\nL, 8, E",
    "Workers": "worker\nAnn\nBob",
    "Cover": "shift, people\nE, 1",
}


def tables(**changed):
    """A week, two shifts and two workers, but for the tables given."""
    return _TABLES | changed


def week(lines=None, **changed):
    """`lines` has a letter or a dot for each day of each worker."""
    made = study(**tables(**changed))
    if lines is None:
        return made
    duties = (Duty(w, day, s) for w in lines for day, s in enumerate(lines[w]) if s != ".")
    return made.with_schedule(Roster(tuple(duties)))


def letters(made, worker):
    return "".join(made.schedule.line(worker).get(d, ".") for d in range(made.plan.period.days))


def random_ward(seed, *, days=6, workers=3):
    """It starts on any weekday, and uses every rule now and then."""
    draw = random.Random(seed)
    names = [f"W{number}" for number in range(workers)]

    def maybe(low, high):
        return draw.choice(["", draw.randint(low, high)])

    def day():
        return f"2027-03-{first + draw.randrange(days):02}"

    def rows(header, row, keys):
        return "\n".join([header, *(", ".join(map(str, row(key))) for key in keys)])

    def contract(name):
        limits = draw.choice(["", "L: 1", "E: 2", "E: 2; L: 2", "L: 0"])
        work = maybe(days, 4 * days), maybe(4 * days, 7 * days)
        return name, limits, *work, maybe(1, 3), maybe(2, 4), maybe(1, 3), maybe(0, days // 7)

    def shift():
        return draw.choice(["E", "L", ""])

    first = draw.randint(1, 7)
    return study(
        Settings=f"setting, value\nstart, 2027-03-{first:02}\ndays, {days}",
        Shifts=f"shift, length, not followed by\nE, 8,\nL, {draw.choice([8, 11])}, E",
        Workers=rows(
            "worker, max shifts, min work, max work, min days on, max days on, min days off, "
            "max weekends",
            contract,
            names,
        ),
        Cover=rows(
            "day, shift, people, under, over",
            lambda key: (f"2027-03-{key[0]:02}", key[1], *map(draw.randint, (0, 1, 0), (2, 30, 9))),
            product(range(first, first + days), "EL"),
        ),
        Requests=rows(
            "worker, day, shift, wish, weight",
            lambda name: (name, day(), shift(), draw.choice(["on", "off"]), draw.randint(1, 9)),
            names * 3,
        ),
        Days_off=rows("worker, day", lambda name: (name, day()), names[:1]),
        Pins=rows("worker, day, shift", lambda name: (name, day(), shift()), names[-1:]),
    )


def real_ward(seed, *, days=6, workers=3):
    """With hours, rest, skills, weekly work, shares and history, around a change of the clocks."""
    draw = random.Random(seed)
    first = date(2027, 3, 28) - timedelta(draw.randrange(-1, 7))
    names = [f"W{number}" for number in range(workers)]

    def maybe(*values):
        return draw.choice(["", *values])

    def rows(header, found):
        return "\n".join([header, *(", ".join(map(str, row)) for row in found)])

    def contract(name):
        weekly = maybe("", "16 h", "24 h", "32 h"), maybe("24 h", "30 h", "40 h")
        runs = maybe("", 2, 3), maybe(3, 4), maybe("", 2), maybe("", 0, 1), maybe("", "L: 2")
        return name, "S" if name == "W0" else maybe("S"), *weekly, *runs

    return study(
        Settings=f"setting, value\nstart, {first}\ntimezone, Europe/Berlin\ndays, {days}\n"
        f"rest, {maybe('8 h', '11 h', '16 h', '30 h')}\nfair weight, {draw.randint(1, 20)}\n"
        f"fair share, {maybe('L', 'weekends', 'L; E; weekends')}",
        Shifts=f"shift, from, to, max in a row\nE, 06:00, 14:00, {maybe(3)}\n"
        f"L, {draw.choice(['14:00, 22:00', '20:00, 06:20'])}, {maybe(1, 2)}",
        Workers=rows(
            "worker, skills, min weekly work, max weekly work, min days on, max days on, "
            "min days off, max weekends, max shifts",
            map(contract, names),
        ),
        Cover=rows(
            "day, shift, skill, people, under, over",
            (
                (first + timedelta(day), shift, skill, *map(draw.randint, (0, 1, 0), (2, 30, 9)))
                for day, shift, skill in product(range(days), "EL", ["", "S"])
                if not skill or draw.random() < 0.2
            ),
        ),
        Days_off=f"worker, day, counts as\nW0, {first + timedelta(draw.randrange(days))}, 8 h",
        History=rows(
            "worker, day, shift",
            (
                (name, first - timedelta(back), maybe("E", "L"))
                for back in range(1, draw.randint(1, 7))
                for name in names
            ),
        ),
    )


def valid_lines(plan, worker):
    choices = product([None, *plan.shifts], repeat=plan.period.days)
    lines = ({day: shift for day, shift in enumerate(days) if shift} for days in choices)
    return [line for line in lines if not broken_rules(plan, worker, line)]


def least_penalty(plan):
    """Over every roster, or None if there is none. Rosters with the same cover are merged."""
    needs = {post: need for post, need in plan.needs() if need.under or need.over}
    cells = list(needs)
    best = {(0,) * len(cells): 0}
    for worker in plan.workers.values():
        before, best = best, {}
        for line in valid_lines(plan, worker):
            own = [line.get(d) == s and skill in {None, *worker.skills} for d, s, skill in cells]
            cost = own_penalty(plan, worker, line)
            for present, so_far in before.items():
                after = tuple(map(int.__add__, present, own))
                best[after] = min(best.get(after, so_far + cost), so_far + cost)
    totals = (
        cost + sum(needs[cell].penalty(n) for cell, n in zip(cells, present, strict=True))
        for present, cost in best.items()
    )
    return min(totals, default=None)


def heard(solver, plan, *, start=None, enough=-1, threads=1):
    """All that a solver says, by topic, with penalties for rosters. Each must be valid."""
    said, stop = {}, Event()

    def send(topic, value):
        if topic == "schedule":
            verdict = check(plan, value)
            assert verdict.valid, verdict.problems
            value = verdict.measures["penalty"]
            if value <= enough:
                stop.set()
        said.setdefault(topic, []).append(value)

    solver.solve(
        Run(plan, start=start, time_limit=60, threads=threads, seed=1, send=send, stop=stop)
    )
    return said
