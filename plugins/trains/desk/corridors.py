"""The network as lines of stations, each of which one diagram can show."""

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from itertools import accumulate, pairwise

from ..plan import RailPlan, Section

Corridor = tuple[str, ...]


def corridors(plan: RailPlan) -> list[Corridor]:
    """Enough to show every section, and every way that a train takes through a junction."""
    neighbours: dict[str, list[str]] = defaultdict(list)
    for here, there in plan.sections:
        neighbours[here].append(there)
        neighbours[there].append(here)
    order = {station: at for at, station in enumerate(plan.stations)}
    ways = sorted(dict.fromkeys(t.stations for t in plan.trains.values()), key=len, reverse=True)
    found: list[Corridor] = []
    shown: set[Hashable] = set()
    for way in (*ways, *plan.sections):
        if not _parts(way) <= shown:
            line = _extended(_extended(way, neighbours)[::-1], neighbours)
            found.append(line if order[line[0]] < order[line[-1]] else line[::-1])
            shown |= _parts(line)
    return found


def named(lines: Sequence[Corridor]) -> dict[str, Corridor]:
    if len(lines) == 1:
        return {"Diagram": lines[0]}
    found: dict[str, Corridor] = {}
    for number, line in enumerate(lines, 1):
        name = f"{line[0]} – {line[-1]}"
        if name in found:
            own = [station for station in line if station not in found[name]]
            name += f" via {own[0]}" if own else ""
        found[f"{name} ({number})" if name in found else name] = line
    return found


def sections_of(plan: RailPlan, line: Corridor) -> list[Section]:
    return [plan.sections.get(ends) or plan.sections[ends[::-1]] for ends in pairwise(line)]


def positions(plan: RailPlan, line: Corridor) -> list[float]:
    """By distance. A section without one, or where the count starts again, goes by its run time."""
    kms = [plan.stations[station].km for station in line]
    steps = [0 if a is None or b is None else b - a for a, b in pairwise(kms)]
    rising = sum(step > 0 for step in steps) >= sum(step < 0 for step in steps)
    lengths = [max(0, step if rising else -step) for step in steps]
    pairs = list(zip(lengths, (s.run_time for s in sections_of(plan, line)), strict=True))
    speed = sum(lengths) / sum(time for km, time in pairs if km) if any(lengths) else 1
    return [0.0, *accumulate(float(km or speed * time) for km, time in pairs)]


def _parts(way: Corridor) -> set[Hashable]:
    """Its sections and its turns, whichever the direction."""
    pieces = (way[at : at + size] for size in (2, 3) for at in range(len(way) - size + 1))
    return {min(piece, piece[::-1]) for piece in pieces}


def _extended(way: Corridor, neighbours: Mapping[str, list[str]]) -> Corridor:
    """As far as there is only one way on."""
    while len(onward := [s for s in neighbours[way[-1]] if s not in way]) == 1:
        way = (*way, onward[0])
    return way
