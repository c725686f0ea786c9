"""Why a train waits: where, how long, and for which trains or closures."""

from collections import Counter
from collections.abc import Iterator

from ganttry.engine import Explanation, Reason
from ganttry.engine.words import listed

from ..plan import Train
from .charts import lateness
from .editor import Editor
from .usage import Times, Visit, tracks_of
from .words import hour

_MOST_LISTED = 5


def waits(train: Train, times: Times) -> Iterator[tuple[int, int, int]]:
    """Each leg that its own rules would let it begin sooner, with that time and the real one."""
    arrival = 0
    for at, (leg, time) in enumerate(zip(train.legs, times, strict=True)):
        if (ready := max(arrival + leg.dwell, leg.earliest)) < time:
            yield at, ready, time
        arrival = time + leg.run_time


def about(editor: Editor, train: Train) -> list[Explanation]:
    name, length = train.name, editor.plan.clock.show_duration
    if name not in editor.times:
        return [Explanation(f"{name} has no complete timetable", [Reason("Repair gives it one.")])]
    reasons = [_reason(editor, train, *wait) for wait in waits(train, editor.times[name])]
    late = lateness(train, editor.timetable)
    if not reasons:
        tight = " Its run times and stops do not allow its due time." if late else ""
        reasons = [Reason(f"It waits nowhere.{tight}")]
    title = f"{name} is {length(late)} late" if late else f"Where {name} waits"
    return [Explanation(title, reasons)]


def summary(editor: Editor) -> list[Explanation]:
    plan, length = editor.plan, editor.plan.clock.show_duration
    late = Counter({name: lateness(plan.trains[name], editor.timetable) for name in editor.times})
    latest = [
        Reason(f"{name} is {length(by)} late.{_longest_wait(editor, plan.trains[name])}", name)
        for name, by in (+late).most_common(_MOST_LISTED)
    ]
    lost: Counter[tuple[str, str]] = Counter()
    for name, times in editor.times.items():
        for at, ready, time in waits(plan.trains[name], times):
            lost[plan.trains[name].legs[at].section] += time - ready
    tightest = [
        Reason(f"Trains wait {length(time)} in all to enter {plan.sections[ends]}.")
        for ends, time in lost.most_common(_MOST_LISTED)
    ]
    found = (Explanation("The latest trains", latest), Explanation("The bottlenecks", tightest))
    return [explanation for explanation in found if explanation.reasons]


def critical(editor: Editor) -> list[str]:
    """The last train to arrive, the one that it last waited for, and so on, from the first."""
    trains, times = editor.plan.trains, editor.times
    name = max(times, key=lambda n: times[n][-1] + trains[n].legs[-1].run_time, default=None)
    chain: list[str] = []
    before = float("inf")
    while name is not None:
        chain.append(name)
        earlier = [wait for wait in waits(trains[name], times[name]) if wait[2] < before]
        if not earlier:
            break
        causes, before = _reason(editor, trains[name], *earlier[-1]).causes, earlier[-1][2]
        name = str(causes[-1]) if causes else None
    return list(dict.fromkeys(reversed(chain)))


def _longest_wait(editor: Editor, train: Train) -> str:
    found = waits(train, editor.times[train.name])
    longest = max(found, key=lambda wait: wait[2] - wait[1], default=None)
    return f" {_reason(editor, train, *longest).text}" if longest else ""


def _reason(editor: Editor, train: Train, at: int, ready: int, time: int) -> Reason:
    why, causes = _cause(editor, train, at, ready, time)
    waited = f"It waits {editor.plan.clock.show_duration(time - ready)} at {train.legs[at].origin}"
    return Reason(f"{waited}{why}.", train.name, ((ready, time),), tuple(causes))


def _cause(editor: Editor, train: Train, at: int, ready: int, time: int) -> tuple[str, list[str]]:
    plan, usage, leg = editor.plan, editor.usage, train.legs[at]
    section, clock = plan.sections[leg.section], plan.clock
    if leg.pinned == time:
        return f", as it is pinned to {hour(clock, time)}", []
    reach = time - 1 + leg.run_time
    tracks, length = tracks_of(plan, leg), leg.run_time + section.headway

    def in_the_way(departure: int) -> list[Visit]:
        return usage.in_the_way(tracks, Visit(departure, departure + length, train.name, at))

    entries = [v.start for v in usage.during(tracks, ready, time) if v.start > ready]
    ahead = [visit for moment in (ready, *entries, time - 1) for visit in in_the_way(moment)]
    causes = list(dict.fromkeys(visit.train for visit in ahead))
    aim = "get far enough ahead in" if section.block_signals and section.tracks > 1 else "clear"
    clauses = [f"for {listed(causes, most=4)} to {aim} {section}"] if causes else []
    if opens := [end for start, end in section.closures if start < reach and ready < end]:
        clauses.append(f"for {section} to open at {hour(clock, max(opens))}")
    is_explained = time in opens or bool(in_the_way(time - 1))
    if not is_explained and at + 1 < len(train.legs):
        stay = Visit(ready + leg.run_time, reach + 1, train.name, at + 1)
        if crowd := [visit.train for visit in usage.in_the_way(leg.destination, stay)]:
            clauses.append(f"for a track at {leg.destination}, held by {listed(crowd, most=4)}")
            causes += crowd
    if not clauses:
        return ", though the way to the next station is clear", []
    return f" {', and '.join(clauses)}", causes
