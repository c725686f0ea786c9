"""Small seeded shop plans that mix every feature at random."""

import random

from ganttry.engine import Study, adopt
from ganttry.engine.tables import Document, Table

OBJECTIVES = (
    "makespan",
    "tardiness, makespan",
    "completion",
    "late jobs, changeover",
    "3 tardiness + completion + 2 changeover",
)


def random_study(seed, *, jobs=4, steps=3, longest=5, hard=True) -> Study:
    """Undated. Without `hard` limits (deadlines, windows, max waits) it always has a schedule."""
    dice = random.Random(seed)
    has = {feature: dice.random() < 0.55 for feature in _FEATURES}
    has |= {feature: has[feature] and hard for feature in ("deadlines", "max waits")}
    busy_until = jobs * steps * longest // 2 + 4
    shifts = [row for name in "XY" for row in _shift(dice, name, busy_until)]

    def shift():
        return dice.choice(["", "X", "Y"]) if has["calendars"] else ""

    routes = [row for job in range(jobs) for row in _route(dice, has, f"J{job}", steps, longest)]
    tables = {
        "Settings": [
            {"setting": "objective", "value": dice.choice(OBJECTIVES)},
            {"setting": "staffing", "value": dice.choice(["handover", "dedicated"])},
        ],
        "Shifts": shifts,
        "Machines": [{"machine": name, "shifts": shift()} for name in ("M1", "M2", "M3")],
        "Workers": [
            {"worker": name, "skills": skills, "shifts": shift()}
            for name, skills in (("Ann", "A"), ("Bo", "A; B"), ("Cy", "B"))
        ],
        "Pools": [{"pool": "Power", "size": 3}, {"pool": "Jig", "size": dice.randint(1, 2)}],
        "Routes": routes,
        "Jobs": [_job(dice, has, job, busy_until) for job in range(jobs)],
        "Changeovers": [
            {"machine": machine, "from": before, "to": after, "time": dice.randint(0, 3)}
            for machine in ("M1", "M2")
            for before, after in (("", ""), ("red", "blue"))
            if has["changeovers"]
        ],
        "Maintenance": [
            {"task": "Oil", "machine": "M1", "duration": 2, "earliest": dice.randint(0, 6)}
            | {"latest": 12 if hard else "", "skills": dice.choice(["", "B"])}
        ][: has["maintenance"]],
    }
    study = adopt(Document(tuple(_table(name, rows) for name, rows in tables.items() if rows)))
    assert study.plan is not None, study.faults
    return study


_FEATURES = [
    "calendars", "crews", "unmanned", "pools", "holds", "changeovers", "maintenance", "waits",
    "max waits", "job order", "deadlines", "alternatives", "branches", "splitting", "oddities",
]  # fmt: skip


def _shift(dice, name, busy_until):
    time = dice.randint(0, 2)
    while time < busy_until:
        end = time + dice.randint(3, 9)
        yield {"shift": name, "from": time, "to": end}
        time = end + dice.randint(1, 3)
    yield {"shift": name, "from": time, "to": 100_000}


def _route(dice, has, route, steps, longest):
    def maybe(feature, value, chance=0.4):
        return value if has[feature] and dice.random() < chance else ""

    for step in range(1, dice.randint(1, steps) + 1):
        wait = maybe("waits", dice.randint(1, 3)) or 0
        shared = {
            "route": route,
            "step": step,
            "after": maybe("branches", dice.choice(["-", 1]) if step > 1 else ""),
            "min wait": wait,
            "max wait": maybe("max waits", wait + dice.randint(0, 3)),
        }
        machines = dice.sample(["M1", "M2", "M3"], 2 if maybe("alternatives", True) else 1)
        for machine in machines:
            yield shared | {
                "machine": "" if maybe("oddities", True, 0.15) else machine,
                "duration": 0 if maybe("oddities", True, 0.1) else dice.randint(1, longest),
                "family": maybe("changeovers", dice.choice(["red", "blue", "green"]), 0.85),
                "skills": maybe("crews", dice.choice(["A", "B", "A", "A; B", "B x2"]), 0.8),
                "uses": maybe("pools", dice.choice(["Power: 2", "Power: 3 for 1, 1 for 2"]), 0.6),
                "interrupt": maybe("splitting", "any", 0.25) or dice.choice(["no", "breaks"]),
                "unmanned start": maybe("unmanned", 1),
                "unmanned end": maybe("unmanned", dice.randint(1, 2)),
            }


def _job(dice, has, job, busy_until):
    follows = has["job order"] and job and dice.random() < 0.4
    return {
        "job": f"J{job}",
        "release": dice.choice([0, 0, dice.randint(1, 5)]),
        "due": dice.randint(2, busy_until),
        "deadline": dice.randint(busy_until, 2 * busy_until) if has["deadlines"] else "",
        "weight": dice.randint(1, 3),
        "after": f"J{dice.randrange(job)}" if follows else "",
        "lag": dice.randint(0, 2),
        "holds": "Jig" if has["holds"] and dice.random() < 0.6 else "",
    }


def _table(name, rows):
    return Table.of(name, list(rows[0]), [row.values() for row in rows])
