"""What a proposal does to the schedule, in two sentences."""

from collections.abc import Mapping

from ..._desk import Change
from ..._objective import Number
from ..._study import Study
from .._check.measures import measures
from .._schedule import Schedule


def summary_of(
    study: Study, schedule: Schedule, changes: list[Change], now: Mapping[str, Number] | None = None
) -> str:
    """`now` has the schedule's measures, if they are known."""
    return f"{moves_in_words(changes)} {_effect(study, now or measures(study.plan, schedule))}"


def moves_in_words(changes: list[Change]) -> str:
    moved = sum(change.moved for change in changes)
    words = {0: "Nothing moves", 1: "1 operation moves"}.get(moved, f"{moved} operations move")
    others = len(changes) - moved
    return (
        f"{words}, and {others} get{'s' * (others == 1)} another crew." if others else f"{words}."
    )


def _effect(study: Study, now: Mapping[str, Number]) -> str:
    plan, verdict = study.plan, study.verdict
    was = verdict.measures if verdict else now

    def change(name: str) -> str:
        step = now[name] - was[name]
        length = plan.clock.show_duration(step, days=True)
        return f"{'+' * (step > 0)}{length}" if step else "unchanged"

    if all(job.due is None for job in plan.jobs.values()):
        return f"Makespan {change('makespan')}."
    late = (
        f"{was['late jobs']} → {now['late jobs']}"
        if was["late jobs"] != now["late jobs"]
        else f"still {now['late jobs']}"
    )
    return f"Late orders {late}, tardiness {change('tardiness')}."
