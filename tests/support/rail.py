"""Small rail plans for tests, and their optima by brute force."""

import random
from functools import partial
from itertools import pairwise, permutations

from ganttry.engine import Study
from ganttry.engine.tables import Document, Table
from ganttry.plugins.trains.check import check, conflicts, measures
from ganttry.plugins.trains.features import FEATURES
from ganttry.plugins.trains.plan import Timetable, calls_of
from support import hearing


def timed(made, departures):
    """The study with a timetable. `departures` has each train's, one for each leg."""
    return made.with_schedule(timetable_of(made.plan, departures))


def timetable_of(plan, departures):
    return Timetable({name: calls_of(plan.trains[name], at) for name, at in departures.items()})


def random_line(seed, *, trains=3, stations=4, features=tuple(FEATURES), objective=None):
    """A study that has each of these features now and then. With pins it may have no timetable."""
    draw = random.Random(seed)

    def now_and_then(feature, chance=0.5):
        return feature in features and draw.random() < chance

    def maybe(feature, low, high, chance=0.5):
        return draw.randint(low, high) if now_and_then(feature, chance) else None

    names = [f"S{number}" for number in range(stations)]
    ends = list(pairwise(names))
    if stations > 3 and now_and_then("network", 0.3):
        ends[-1] = (draw.choice(names[1:-2]), names[-1])
    sections = [
        (*pair, maybe("double track", 2, 2, 0.25), draw.randint(1, 5), maybe("headways", 1, 2))
        for pair in ends
    ]
    # A stream of its own, so that a seed gives the same line without these two features.
    wider = random.Random(f"{seed} tracks")
    for at, (a, b, tracks, time, headway) in enumerate(sections):
        if "more tracks" in features and wider.random() < 0.15:
            tracks = wider.randint(3, 4)
        has_signals = "block signals" in features and wider.random() < 0.3
        sections[at] = (a, b, tracks, time, headway or int(has_signals), "yes" * has_signals)
    runs = []
    for number in range(trains):
        way = draw.sample(names if now_and_then("part way", 0.4) else [names[0], names[-1]], 2)
        category = "Slow" if now_and_then("classes") else None
        wishes = maybe("earliest", 0, 8), maybe("tardiness", 4, 18, 0.8), maybe("tardiness", 1, 4)
        runs.append((f"T{number}", *way, category, *wishes))
    slow = [("Slow", a, b, time + draw.randint(0, 3)) for a, b, _, time, *_ in sections]
    closed = [
        (*pair, at, at + draw.randint(1, 6))
        for pair in ends
        if (at := maybe("closures", 1, 12, 0.2))
    ]
    objectives = [name for name in ("makespan", "tardiness") if name in features] or ["makespan"]
    objectives += ["tardiness, makespan"] * ("priorities" in features)
    made = _study(
        Document(),
        ("Settings", "setting,value", [("objective", objective or draw.choice(objectives))]),
        ("Stations", "station,tracks", [(name, maybe("capacities", 1, 2, 0.7)) for name in names]),
        ("Sections", "from,to,tracks,run time,headway,block signals", sections),
        ("Trains", "train,from,to,class,earliest,due,weight", runs),
        ("Run times", "class,from,to,run time", slow if any(run[3] for run in runs) else []),
        ("Closures", "from,to,start,end", closed),
    )
    legs = [(name, leg) for name, train in made.plan.trains.items() for leg in train.legs]
    stops = [
        (name, leg.origin, draw.randint(1, 2), maybe("earliest", 0, 14, 0.3))
        for name, leg in legs
        if now_and_then("stops", 0.3)
    ]
    pins = [(name, leg.origin, at) for name, leg in legs if (at := maybe("pins", 6, 24, 0.06))]
    return _study(
        made.document,
        ("Stops", "train,station,dwell,earliest", stops),
        ("Pins", "train,station,departure", pins),
    )


def _study(document, *tables):
    made = (Table.of(name, columns.split(","), rows) for name, columns, rows in tables)
    return Study.of(document.with_tables(*made))


def optimum(plan):
    """The best score, or None if there is no timetable. For up to about four trains.

    Every train runs as early as it can, and each way out of the first conflict is tried.
    """
    best = None

    def search(orders):
        nonlocal best
        departures = _earliest(plan, orders)
        if departures is None:
            return
        timetable = timetable_of(plan, departures)
        score = plan.objective.score(measures(plan, timetable))
        if best is not None and score >= best:
            return
        if found := conflicts(plan, timetable):
            for first, second in permutations(found[0].trains, 2):
                search([*orders, _order(plan, found[0].place, first, second)])
        else:
            best = score

    search([])
    return best


def _order(plan, place, first, second):
    """Two departures, and the least time between them, that put one train before the other."""
    one, other = plan.trains[first], plan.trains[second]
    if isinstance(place, str):
        into = other.stations.index(place) - 1
        return first, one.stations.index(place), second, into, 1 - other.legs[into].run_time
    at, to = ([leg.section for leg in train.legs].index(place) for train in (one, other))
    ahead, behind, section = one.legs[at], other.legs[to], plan.sections[place]
    follows = section.block_signals and ahead.origin == behind.origin
    lead = max(0, ahead.run_time - behind.run_time) if follows else ahead.run_time
    return first, at, second, to, lead + section.headway


def _earliest(plan, orders):
    """None if the orders go round in a circle, or push a train off its pin."""
    times = {name: [0] * len(train.legs) for name, train in plan.trains.items()}
    closures = sum(len(section.closures) for section in plan.sections.values())
    for _ in range((len(orders) + 2) * (closures * len(times) + 1)):
        for name, train in plan.trains.items():
            arrival = 0
            for at, leg in enumerate(train.legs):
                time = max(times[name][at], arrival + leg.dwell, leg.earliest, leg.pinned or 0)
                for closes, opens in sorted(plan.sections[leg.section].closures):
                    time = opens if closes - leg.run_time < time < opens else time
                if leg.pinned not in (None, time):
                    return None
                times[name][at], arrival = time, time + leg.run_time
        broken = [o for o in orders if times[o[2]][o[3]] < times[o[0]][o[1]] + o[4]]
        if not broken:
            return times
        for first, at, second, to, gap in broken:
            times[second][to] = max(times[second][to], times[first][at] + gap)
    return None


hear = partial(hearing.hear, check=check)
