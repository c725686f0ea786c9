"""Weighted delay on single track, against a plain CP-SAT model, and the size of line that works.

python benchmarks/trains.py FOLDER, where the folder holds branch-line, harbering-example and
harbering-no-loops.
"""

import random
from collections import defaultdict
from itertools import pairwise
from pathlib import Path
from typing import Any

import _harness as harness
from ortools.sat.python import cp_model

from ganttry.engine import Study, load, solve
from ganttry.engine.tables import Document, Table
from ganttry.plugins.trains.check import check
from ganttry.plugins.trains.plan import RailPlan, Timetable, calls_of

_SETS = ("delay", "scale", "proofs")
_CLASSES = {"Express": (0.8, 5), "Local": (1.0, 3), "Freight": (1.4, 1)}
"""Each with its run times against the section's own, and its weight."""


def generated_line(trains: int, stations: int, *, gap: int = 30, seed: int = 0) -> Study:
    """Mostly single track, with a train every `gap` minutes on average, from either end. A third
    of the trains use part of the line. Each is due when it would arrive alone, plus 5%."""
    draw = random.Random(seed)
    names = [f"S{number}" for number in range(stations)]
    minutes = {ends: draw.randint(4, 11) for ends in pairwise(names)}
    run_times = {
        category: [round(pace * time) for time in minutes.values()]
        for category, (pace, _) in _CLASSES.items()
    }
    runs = []
    for number in range(trains):
        low, high = (
            sorted(draw.sample(range(stations), 2)) if number % 3 == 2 else (0, stations - 1)
        )
        ends = (names[low], names[high])[:: draw.choice((1, -1))]
        category = draw.choice(("Express", "Local", "Local", "Freight"))
        leaves = number * gap + draw.randrange(gap)
        due = leaves + round(1.05 * sum(run_times[category][low:high]))
        runs.append((f"T{number}", *ends, category, leaves, due, _CLASSES[category][1]))
    tables = {
        ("Settings", "setting,value"): [("objective", "tardiness")],
        ("Stations", "station,tracks"): [(name, draw.choice((1, 2, 2, 2, 3))) for name in names],
        ("Sections", "from,to,tracks,run time,headway"): [
            (*ends, draw.choice((1, 1, 1, 2)), time, 1) for ends, time in minutes.items()
        ],
        ("Run times", "class,from,to,run time"): [
            (category, *ends, time)
            for category, times in run_times.items()
            for ends, time in zip(minutes, times, strict=True)
        ],
        ("Trains", "train,from,to,class,earliest,due,weight"): runs,
    }
    made = (Table.of(name, columns.split(","), rows) for (name, columns), rows in tables.items())
    return Study.of(Document().with_tables(*made))


def plain_cp_sat(plan: RailPlan, *, time_limit: float, threads: int, seed: int) -> float | None:
    """The checked weighted delay of the textbook model, with CP-SAT's own settings."""
    model = cp_model.CpModel()
    legs = [leg for train in plan.trains.values() for leg in train.legs]
    horizon = max(leg.earliest for leg in legs) + sum(leg.run_time + leg.dwell for leg in legs)
    tracks, stays, departures, delays = defaultdict(list), defaultdict(list), {}, []
    for name, train in plan.trains.items():
        departures[name] = [model.new_int_var(leg.earliest, horizon, "") for leg in train.legs]
        arrival = None
        for leg, leaves in zip(train.legs, departures[name], strict=True):
            section = plan.sections[leg.section]
            track = tracks[leg.section, leg.origin if section.tracks > 1 else None]
            track.append(
                model.new_fixed_size_interval_var(leaves, leg.run_time + section.headway, "")
            )
            for closes, opens in section.closures:
                before = model.new_bool_var("")
                model.add(leaves + leg.run_time <= closes).only_enforce_if(before)
                model.add(leaves >= opens).only_enforce_if(~before)
            if arrival is not None:
                stay = model.new_int_var(leg.dwell + 1, horizon, "")
                stays[leg.origin].append(model.new_interval_var(arrival, stay, leaves + 1, ""))
            arrival = leaves + leg.run_time
        if train.due is not None:
            late = model.new_int_var(0, horizon, "")
            model.add(late >= arrival - train.due)
            delays.append(float(train.weight) * late)
    for track in tracks.values():
        model.add_no_overlap(track)
    for station, visits in stays.items():
        if (room := plan.stations[station].tracks) is not None:
            model.add_cumulative(visits, [1] * len(visits), room)
    model.minimize(sum(delays))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = time_limit
    solver.parameters.num_workers = threads
    solver.parameters.random_seed = seed
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None
    times = {name: [solver.value(time) for time in times] for name, times in departures.items()}
    verdict = check(
        plan, Timetable({name: calls_of(plan.trains[name], times[name]) for name in times})
    )
    assert not verdict.problems
    return float(verdict.measures["tardiness"])


def print_delays(cases: Path, **settings: Any) -> None:
    studies = {
        "branch-line": load(cases / "branch-line"),
        "Generated, 60 trains on 12 stations": generated_line(60, 12, gap=20, seed=1),
    }
    columns = ["Plan", "First in", "Automatic", "Plain CP-SAT", "Below it by"]
    harness.print_header("Weighted delay in minutes", columns)
    for name, study in studies.items():
        first = float(solve(study, "first-in").study.score[0])
        ours = float(harness.measure(study, **settings).result.study.score[0])
        plain = plain_cp_sat(study.plan, **settings)
        below = 100 * (1 - ours / plain) if plain else None
        cells = map(harness.cell, (first, ours, plain))
        harness.print_row([name, *cells, harness.cell(below, unit="%")])


def print_scale(**settings: Any) -> None:
    columns = ["A train every", "First timetable", "First in", "Automatic", "Memory"]
    harness.print_header("500 trains on 40 stations", columns)
    for gap in (30, 10):
        study = generated_line(500, 40, gap=gap)
        first = solve(study, "first-in").study
        run = harness.measure(study, **settings)
        harness.print_row(
            [
                f"{gap} min",
                harness.cell(run.first_seconds, ".1f", " s"),
                *(harness.cell(float(made.score[0])) for made in (first, run.result.study)),
                harness.cell(run.peak_megabytes, unit=" MB"),
            ]
        )


def print_proofs(cases: Path, **settings: Any) -> None:
    harness.print_header("Makespan", ["Plan", "Automatic", "Status", "Time"])
    for name in ("harbering-example", "harbering-no-loops"):
        result = harness.measure(load(cases / name), **settings).result
        makespan = harness.cell(float(result.study.score[0]))
        harness.print_row([name, makespan, str(result.status), f"{result.seconds:.1f} s"])


def main() -> None:
    arguments = harness.parser(__doc__, _SETS).parse_args()
    sets, cases = arguments.sets or _SETS, arguments.data
    limit = arguments.time_limit or 10
    settings = {"time_limit": limit, "threads": arguments.threads, "seed": arguments.seed}
    harness.print_machine()
    harness.warm_up(generated_line(2, 3))
    if "delay" in sets:
        print_delays(cases, **settings)
    if "scale" in sets:
        print_scale(**settings)
    if "proofs" in sets:
        print_proofs(cases, **settings)


if __name__ == "__main__":
    main()
