"""Key figures, facts about a train, and the lists to hand out."""

from collections.abc import Hashable, Sequence
from datetime import datetime

from ganttry.engine import Figure, Finish
from ganttry.engine.charts import Listing
from ganttry.engine.words import listed

from ..plan import COST
from .reasons import waits
from .runs import Leg, Runs

_Lines = Sequence[tuple[Hashable, Sequence[str | float | datetime]]]


def figures(runs: Runs) -> list[Figure]:
    delays = [runs.lateness(train) for train in runs.legs]
    late = sum(delay > 0 for delay in delays)
    return [
        Figure("Delay cost", f"{sum(map(runs.cost, runs.legs)):,}", measure=COST),
        Figure("Late trains", f"{late} of {len(runs.plan.trains)}", alert=late > 0),
        Figure("Longest delay", runs.plan.clock.show_duration(max(delays, default=0))),
    ]


def finishes(runs: Runs) -> list[Finish]:
    return [
        Finish(
            train,
            (train, *(leg.step for leg in legs)),
            runs.plan.clock,
            legs[-1].start,
            runs.lateness(train) > 0,
        )
        for train, legs in runs.legs.items()
    ]


def describe(runs: Runs, train: str, leg: Leg | None) -> list[tuple[str, str]]:
    clock, facts = runs.plan.clock, []
    if leg:
        facts += [
            ("Holds", listed(leg.operation.tracks)),
            ("From", clock.show(leg.start)),
            ("To", "For good" if leg.end is None else clock.show(leg.end)),
            ("Least time", clock.show_duration(leg.operation.duration)),
        ]
    late, waited = runs.lateness(train), sum(length for _, length in waits(runs, train))
    facts += [
        ("Train ends", clock.show(runs.legs[train][-1].start)),
        ("Late", clock.show_duration(late) if late else ""),
        ("Waits in all", clock.show_duration(waited) if waited else ""),
        ("Delay cost", f"{runs.cost(train):,}"),
    ]
    return [(label, text) for label, text in facts if text]


def train_runs(runs: Runs) -> Listing:
    def lines(train: str) -> _Lines:
        return [
            (step, (step.operation, "; ".join(each.tracks), _when(runs, start), _when(runs, end)))
            for step, each, start, end in runs.legs.get(train, ())
        ]

    return Listing("Train", list(runs.plan.trains), ("Operation", "Tracks", "From", "To"), lines)


def track_holds(runs: Runs) -> Listing:
    def lines(track: str) -> _Lines:
        return [
            (hold.step, (hold.step.train, *(_when(runs, time) for time in hold[2:])))
            for hold in runs.by_track[track]
        ]

    return Listing("Track", sorted(runs.by_track), ("Train", "Taken", "Left", "Free"), lines)


def _when(runs: Runs, time: int | None) -> str | int | datetime:
    if time is None:
        return ""
    return runs.plan.clock.moment(time) if runs.plan.clock.dated else time


REPORTS = {"Train runs": train_runs, "Track holds": track_holds}
