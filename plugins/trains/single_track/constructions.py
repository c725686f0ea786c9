"""Timetables that reach the lower bound, on the lines for which a theorem gives one."""

from collections.abc import Iterator, Sequence
from itertools import accumulate

from ..plan import RailPlan, Station, Timetable
from .line import Departures, PlainLine, plain_line


def constructed(plan: RailPlan) -> Timetable | None:
    """A valid timetable that ends at `makespan_bound`, or None where no construction applies."""
    line = plain_line(plan)
    departures = line and construct(line)
    return line.timetable(departures) if line and departures else None


def construct(line: PlainLine) -> Departures | None:
    """The first of the candidates for which the stations have tracks enough."""
    return next((found for found in candidates(line) if not shortage(line, found)), None)


def candidates(line: PlainLine) -> Iterator[Departures]:
    """What the theorems give for these run times and numbers of trains."""
    sections, is_balanced = len(line.run_times), len(line.up) == len(line.down)
    if not line.down or not line.has_loops:
        yield one_way_at_a_time(line)
        return
    if len(set(line.run_times)) == 1:
        yield _crossing_in_step(line) if is_balanced else _convoy_first(line)
    if sections == 2:
        yield _crossing_between(line)
    if sections == 3 and is_balanced:
        yield _taking_turns(line)


def shortage(line: PlainLine, departures: Departures) -> tuple[Station, int] | None:
    """The first station that has too few tracks, and the number that it needs."""
    sections = len(line.run_times)
    for place, station in enumerate(line.stations):
        if station.tracks is None:
            continue
        ways = (
            (departures.up, place, line.run_times[place - 1]),
            (departures.down, sections - place, line.run_times[place]),
        )
        changes = sorted(
            change
            for trains, leg, run_time in ways
            for times in trains
            for change in ((times[leg - 1] + run_time, 1), (times[leg] + 1, -1))
        )
        if (needed := max(accumulate(change for _, change in changes))) > station.tracks:
            return station, needed
    return None


def one_way_at_a_time(line: PlainLine) -> Departures:
    """Lemma 3: all the up trains and then all the down trains. It is valid on every plain line."""
    gap = max(line.run_times)
    cleared = sum(line.run_times) + (len(line.up) - 1) * gap
    return Departures(
        [_non_stop(line.run_times, turn * gap) for turn in range(len(line.up))],
        [_non_stop(line.run_times[::-1], cleared + turn * gap) for turn in range(len(line.down))],
    )


def _non_stop(run_times: Sequence[int], start: int) -> list[int]:
    return list(accumulate(run_times[:-1], initial=start))


def _crossing_in_step(line: PlainLine) -> Departures:
    """Lemma 2: on equal sections, trains that leave two run times apart meet only in stations."""
    step, offset = line.run_times[0], len(line.run_times) % 2
    turns = range(len(line.up))
    return Departures(
        [_non_stop(line.run_times, 2 * turn * step) for turn in turns],
        [_non_stop(line.run_times, (2 * turn + offset) * step) for turn in turns],
    )


def _convoy_first(line: PlainLine) -> Departures:
    """Theorem 1: on equal sections the up trains run through, one behind another. Each down train
    goes as far as it can before it meets them, and waits there until they have passed.

    With a station at the middle of the line, the last up train drops out of the convoy: it lets the
    first down train by, and then waits at the middle for the others, if there are any.
    """
    sections, ups, downs = len(line.run_times), len(line.up), len(line.down)
    middle, has_middle_station = sections // 2, sections % 2 == 0
    wait = ups - 1 if has_middle_station else ups
    up = [[turn + leg for leg in range(sections)] for turn in range(ups)]
    down = [
        [turn + leg + (wait if turn + 2 * leg + 2 > sections else 0) for leg in range(sections)]
        for turn in range(downs)
    ]
    if has_middle_station and downs > 1:
        up[-1][middle - 1] += 1
        for leg in range(middle, sections):
            up[-1][leg] += downs - 1
            down[0][leg] -= 1
    step = line.run_times[0]
    return Departures(*([[step * time for time in times] for times in way] for way in (up, down)))


def _crossing_between(line: PlainLine) -> Departures:
    """Jackson's rule for two sections: each takes the trains that start there, then the rest."""
    first, last = line.run_times
    up = [[turn * first] for turn in range(len(line.up))]
    down = [[turn * last] for turn in range(len(line.down))]
    _send([(times, first) for times in up], last, len(down) * last)
    _send([(times, last) for times in down], first, len(up) * first)
    return Departures(up, down)


def _taking_turns(line: PlainLine) -> Departures:
    """Theorem 2: each end section takes the trains that start there, and then the rest. On the
    middle section the directions take turns, beginning with the one that is there sooner."""
    first, middle, last = line.run_times
    up = [[turn * first] for turn in range(len(line.up))]
    down = [[turn * last] for turn in range(len(line.down))]
    ways = [(up, first), (down, last)] if first < last else [(down, last), (up, first)]
    _send([(way[turn], before) for turn in range(len(up)) for way, before in ways], middle, 0)
    _send([(times, middle) for times in up], last, len(down) * last)
    _send([(times, middle) for times in down], first, len(up) * first)
    return Departures(up, down)


def _send(trains: Sequence[tuple[list[int], int]], run_time: int, free: int) -> None:
    """Add a departure over the next section to each train in turn, once the section is `free`.
    A train is its departures so far, and the run time of its last leg."""
    for times, before in trains:
        times.append(max(free, times[-1] + before))
        free = times[-1] + run_time
