"""What a proposal does to the schedule, in two sentences."""

from ..._desk import Change
from ..._study import Study
from .._check.measures import measures
from .._schedule import Schedule


def summary_of(study: Study, schedule: Schedule, changes: list[Change]) -> str:
    return f"{_count(changes)} {_effect(study, schedule)}"


def _count(changes: list[Change]) -> str:
    moved = sum(change.moved for change in changes)
    words = {0: "Nothing moves", 1: "1 operation moves"}.get(moved, f"{moved} operations move")
    others = len(changes) - moved
    return (
        f"{words}, and {others} get{'s' * (others == 1)} another crew." if others else f"{words}."
    )


def _effect(study: Study, schedule: Schedule) -> str:
    plan, verdict = study.plan, study.verdict
    now = measures(plan, schedule)
    was = verdict.measures if verdict else now

    def change(name: str) -> str:
        step = now[name] - was[name]
        return f"{'+' if step > 0 else ''}{plan.clock.show_duration(step)}" if step else "unchanged"

    if all(job.due is None for job in plan.jobs.values()):
        return f"Makespan {change('makespan')}."
    late = (
        f"{was['late jobs']} → {now['late jobs']}"
        if was["late jobs"] != now["late jobs"]
        else f"still {now['late jobs']}"
    )
    return f"Late orders {late}, tardiness {change('tardiness')}."
