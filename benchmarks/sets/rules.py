"""Public benchmark sets for the factory rules, each as ordinary tables.

The first term of each plan's objective is the figure that the set's `best_known.csv` gives.
"""

import json
import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import islice, product
from pathlib import Path
from typing import Any

from ganttry.engine.tables import Document

from .shops import plan

_OVEN_TICKS = 10
"""In one unit of an oven file's time: more than an oven has intervals."""


def complex_job_shop(path: Path) -> Document:
    """Wafer fabs (Knopp, Dauzère-Pérès and Yugma, 2017): batches, releases and changeovers."""
    words = path.read_text().split()
    jobs, machines, families = map(int, words[:3])
    numbers = iter(map(int, words[4:]))
    lots = [(*_take(numbers, 3), _take(numbers, next(numbers))) for _ in range(jobs)]
    capacities = _take(numbers, machines)
    ways: list[dict[int, list[str]]] = []
    for _ in range(families):
        ways.append(by_duration := defaultdict(list))
        for _ in range(next(numbers)):
            machine, duration = _take(numbers, 2)
            by_duration[duration].append(f"M{machine}")
    times = [_take(numbers, families) for _ in range(families)]
    able = [{machine for some in way.values() for machine in some} for way in ways]
    used = sorted({family for *_, steps in lots for family in steps})
    has_dues = words[3] == "TWT"
    return plan(
        "tardiness" if has_dues else "completion",
        Jobs=(
            {"job": f"J{at}", "release": release, "due": due if has_dues else "", "weight": weight}
            for at, (release, due, weight, _) in enumerate(lots)
        ),
        Routes=(
            {"route": f"J{at}", "step": step, "machine": "; ".join(some)}
            | {"duration": duration, "family": f"F{family}"}
            for at, (*_, steps) in enumerate(lots)
            for step, family in enumerate(steps, 1)
            for duration, some in ways[family].items()
        ),
        Machines=(
            {"machine": f"M{at}", "batch size": size if size > 1 else ""}
            for at, size in enumerate(capacities)
        ),
        Changeovers=(
            {"from": f"F{a}", "to": f"F{b}", "time": times[a][b]}
            for a, b in product(used, repeat=2)
            if times[a][b] and able[a] & able[b]
        ),
    )


def oven(path: Path) -> Document:
    """Ovens (Lackner and others, 2023).

    A changeover and its batch may not span two intervals that touch, whereas shifts that touch are
    one. So time is counted in tenths, and an oven's n-th interval lies n tenths later. Rounding a
    schedule down to whole units gives one for the file, with the same cost, and the reverse.
    """
    data = _dzn(path.read_text())
    (attributes,), (intervals,), ticks = data["a"], data["s"], _OVEN_TICKS
    assert intervals < ticks
    ovens = [f"Oven {number}" for number in range(1, data["m"][0] + 1)]
    eligible = re.findall(r"\{([\d,\s]*)\}", path.read_text())
    jobs = [f"J{number}" for number in range(1, len(eligible) + 1)]
    late, costs = data["mult_factor_finished_toolate"][0], data["mult_factor_total_setupcosts"][0]
    rate = data["mult_factor_total_runtime"][0] / ticks
    return plan(
        f"{late} late jobs + machine cost + {costs} changeover cost",
        Jobs=(
            {"job": job, "release": release * ticks, "due": (due + 1) * ticks - 1}
            for job, release, due in zip(
                jobs, data["earliest_start"], data["latest_end"], strict=True
            )
        ),
        Routes=(
            {
                "route": job,
                "step": 1,
                "machine": "; ".join(f"Oven {n.strip()}" for n in eligible[at].split(",")),
                "duration": data["min_time"][at] * ticks,
                "max duration": data["max_time"][at] * ticks,
                "size": data["size"][at],
                "family": f"A{data['attribute'][at]}",
            }
            for at, job in enumerate(jobs)
        ),
        Machines=(
            {"machine": name, "shifts": name, "batch size": size, "set up for": f"A{first}"}
            | {"rate": rate}
            for name, size, first in zip(ovens, data["max_cap"], data["initState"], strict=True)
        ),
        Shifts=(
            {"shift": ovens[at // intervals], "from": start * ticks + at % intervals}
            | {"to": end * ticks + at % intervals}
            for at, (start, end) in enumerate(zip(data["m_a_s"], data["m_a_e"], strict=True))
            if start < end
        ),
        Changeovers=(
            {"from": f"A{a + 1}", "to": f"A{b + 1}", "interrupt": "no"}
            | {"time": data["setup_times"][at] * ticks, "cost": data["setup_costs"][at]}
            for at, (a, b) in enumerate(product(range(attributes), repeat=2))
        ),
    )


def rcpsp_materials(path: Path) -> Document:
    """Projects that consume and produce (Koné and others, 2013). Steps of no time do not."""
    numbers = iter(map(int, path.read_text().split()))
    count, pools, materials = _take(numbers, 3)
    sizes, stocks = _take(numbers, pools), _take(numbers, materials)
    steps: dict[int, dict[str, object]] = {}
    after = defaultdict(list)
    for number in range(1, count + 1):
        duration, uses, flows = next(numbers), _take(numbers, pools), _take(numbers, 2 * materials)
        for successor in _take(numbers, next(numbers)):
            after[successor] += [f"A{number}"] * (number > 1)
        steps[number] = {"route": "Project", "step": f"A{number}", "duration": duration}
        if duration:
            steps[number] |= {"uses": _amounts("R", uses), "consumes": _amounts("S", flows[::2])}
            steps[number] |= {"produces": _amounts("S", flows[1::2])}
    return plan(
        "makespan",
        Routes=(steps[n] | {"after": "; ".join(after[n]) or "-"} for n in range(2, count)),
        Pools=({"pool": f"R{n}", "size": size} for n, size in enumerate(sizes, 1)),
        Materials=({"material": f"S{n}", "stock": stock} for n, stock in enumerate(stocks, 1)),
    )


def blocking_job_shop(path: Path) -> Document:
    """Lawrence's job shops without buffers. Jobs may swap machines."""
    numbers = iter(map(int, path.read_text().split()))
    jobs, machines = _take(numbers, 2)
    return plan(
        "makespan",
        Routes=(
            {"route": f"J{job + 1}", "step": step + 1, "machine": f"M{next(numbers)}"}
            | {"duration": next(numbers), "blocks": "yes"}
            for job, step in product(range(jobs), range(machines))
        ),
    )


def jit_job_shop(path: Path) -> Document:
    """Baptiste, Flamini and Sourd (2008). Each operation has a due date, so each is a job."""
    words = iter(path.read_text().split())
    jobs, machines = int(next(words)), int(next(words))
    orders, routes = [], []
    for job, step in product(range(1, jobs + 1), range(1, machines + 1)):
        machine, duration, due, early, late = islice(words, 5)
        name, after = f"J{job}-{step}", f"J{job}-{step - 1}" if step > 1 else ""
        orders.append(
            {"job": name, "due": due, "weight": late, "early weight": early, "after": after}
        )
        routes.append({"route": name, "step": 1, "machine": f"M{machine}", "duration": duration})
    return plan("tardiness + earliness", Jobs=orders, Routes=routes)


def aircraft_disassembly(path: Path) -> Document:
    """Thomas and Schaus (2024). The two balances are materials that each start changes."""
    return _aircraft(path, balance=True)


def aircraft_disassembly_without_balance(path: Path) -> Document:
    return _aircraft(path, balance=False)


def _aircraft(path: Path, *, balance: bool) -> Document:
    """The file's horizon is left out: it is over four times the longest optimum."""
    data = json.loads(path.read_text())
    people, places = data["resources"], {place["id"]: place for place in data["locations"]}
    tight = {at: place for at, place in places.items() if place["capacity"] < len(people)}
    sides = {"FWD": ("AF", -1), "AFT": ("AF", 1), "RH": ("LR", -1), "LH": ("LR", 1)}
    routes = []
    for task in data["operations"]:
        where = task["location"]
        row = {"route": "Aircraft", "step": f"T{task['id']}", "duration": task["duration"]}
        row["after"] = "; ".join(f"T{before}" for before in task["precedences"]) or "-"
        row["uses"] = f"L{where}: {task['occupancy']}" if where in tight else ""
        if balance and task["mass"] and (side := sides.get(places[where]["zone"])):
            row["consumes"] = f"{side[0]}: {side[1] * task['mass']}"
        routes += [row | {"skills": crew} for crew in _crews(task)]
    levels = {name: data[f"balance{name}"] for name in ("AF", "LR") if balance}
    return plan(
        "makespan",
        {"staffing": "dedicated"},
        Routes=routes,
        Workers=({"worker": p["name"], "skills": _skills(p["categories"])} for p in people),
        Absences=(
            {"resource": person["name"], "from": away["start"], "to": away["end"]}
            for person in people
            for away in person["unavailable"]
        ),
        Pools=({"pool": f"L{at}", "size": place["capacity"]} for at, place in tight.items()),
        Materials=({"material": name, "min": -most, "max": most} for name, most in levels.items()),
    )


def _skills(licences: list[str]) -> str:
    return "; ".join(["Technician", *licences, *["B1 and B2"] * (len(licences) == 2)])


def _crews(task: dict[str, Any]) -> Iterator[str]:
    """One person may stand for both licences, so there is a crew for each number of those."""
    needs = {need["item"]: need["quantity"] for need in task["requirements"]}
    b1, b2 = needs.get("B1", 0), needs.get("B2", 0)
    for both in range(min(b1, b2) + 1):
        others = task["occupancy"] - (b1 + b2 - both)
        crew = {"B1 and B2": both, "B1": b1 - both, "B2": b2 - both, "Technician": others}
        if others >= 0:
            yield "; ".join(f"{skill} x{people}" for skill, people in crew.items() if people)


def _take(numbers: Iterator[int], count: int) -> list[int]:
    return list(islice(numbers, count))


def _amounts(prefix: str, amounts: list[int]) -> str:
    return "; ".join(f"{prefix}{n}: {amount}" for n, amount in enumerate(amounts, 1) if amount)


def _dzn(text: str) -> dict[str, list[int]]:
    """Each assignment's numbers, row after row."""
    pairs = (statement.partition("=") for statement in text.split(";"))
    return {name.strip(): [*map(int, re.findall(r"-?\d+", value))] for name, _, value in pairs}
