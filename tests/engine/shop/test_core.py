import pickle
from dataclasses import replace

import pytest

from ganttry.engine import load
from ganttry.engine.shop import Key, Link, Piece, Schedule, build
from ganttry.engine.shop._core import lower
from ganttry.engine.shop._core.records import NEVER
from ganttry.engine.shop._core.timing import days_later
from ganttry.resources import EXAMPLES
from support import study
from support.random_plans import random_study

TWO_STEPS = """
    route, step, machine, duration, min wait, max wait
    A, 1, M, 10, ,
    A, 2, M, 10, 5, 20
"""


@pytest.mark.parametrize(
    ("start", "zone"),
    [("2027-03-22", "Europe/Berlin"), ("2027-10-25", "Europe/Berlin"), ("2027-03-08", "UTC")],
)
@pytest.mark.parametrize("weekdays", [range(5), range(7)])
def test_the_table_of_working_days_agrees_with_the_plan(start, zone, weekdays):
    settings = f"setting, value\nstart, {start} 06:00\ntimezone, {zone}"
    plan = study(Settings=settings, Routes=TWO_STEPS).plan
    first, second = plan.jobs["A"].operations
    second = replace(second, after=(Link(first.key, min_days=2),))
    plan = replace(
        plan,
        jobs={"A": replace(plan.jobs["A"], operations=(first, second))},
        working_days=replace(plan.working_days, weekdays=frozenset(weekdays)),
    )
    shop = lower(plan).shop
    for time in range(0, 9 * 24 * 60, 25):
        assert days_later(shop, time, 2) == plan.days_later(time, 2)


def test_a_wait_after_finished_work_becomes_a_window():
    progress = "job, step, machine, started, finished\nA, 1, M, 0, 10"
    core = lower(
        study(Settings="setting, value\nnow, 12", Routes=TWO_STEPS, Progress=progress).plan
    )
    (task,) = core.shop.tasks
    assert (core.keys, core.shop.arcs) == ([Key("A", "2")], [])
    assert (task.release, task.latest, task.pinned) == (15, 30, NEVER)


@pytest.mark.parametrize("seed", range(20))
def test_tasks_are_numbered_along_their_arcs(seed):
    plan = random_study(seed).plan
    core = lower(plan)
    assert all(arc.before < arc.after for arc in core.shop.arcs)
    assert set(core.keys) == {key for key in plan.operations if plan.modes_left(key)}
    assert len(core.arrays.modes) == len(core.modes)


def test_a_plan_is_lowered_once_and_only_its_hours_again_for_a_later_horizon():
    plan = load(next(e.path for e in EXAMPLES if e.name == "machine-shop")).plan
    core, year = lower(plan), 365 * 24 * 60
    later, afresh = lower(plan, year), lower(replace(plan), year)
    assert later.shop.tasks is core.shop.tasks and later.horizon > core.horizon
    assert (later.shop, later.horizon) == (afresh.shop, afresh.horizon)
    assert lower(plan, year) is later
    assert core.shop == lower(replace(plan)).shop


def test_a_schedule_crosses_to_another_process_unchanged():
    schedule = build(load(next(e.path for e in EXAMPLES if e.name == "machine-shop")).plan)
    for each in (schedule, Schedule(()), Schedule((Piece(("A", "1"), "M", 0, 1),))):
        assert repr(pickle.loads(pickle.dumps(each))) == repr(each)
