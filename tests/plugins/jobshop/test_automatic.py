from dataclasses import replace
from threading import Event

import pytest

from ganttry.engine import Objective, load
from ganttry.engine.shop import Pin, Search, build, check
from ganttry.plugins.jobshop.solvers import Automatic
from ganttry.resources import FOLDER
from support.hearing import hear

FOR_EVER = 10**6


def example(name):
    return load(FOLDER / "examples" / name).plan


@pytest.fixture
def new_install(monkeypatch):
    """The search is still being compiled when the test ends."""
    compiled = Event()
    monkeypatch.setattr(Search, "prepare", lambda _: compiled.wait())
    monkeypatch.setattr("ganttry.engine.toolkit._sharing._LOADING_SECONDS", 0)
    yield
    compiled.set()


def test_it_proves_the_multitask_cell_optimal_and_stops():
    assert hear(Automatic(), example("multitask-cell"), time_limit=600, threads=2).optimal


def test_a_proof_does_not_wait_for_the_compiler(new_install):
    assert hear(Automatic(), example("multitask-cell"), time_limit=600).optimal


def test_other_rules_stand_in_while_the_search_is_compiled(new_install):
    plan = replace(example("machine-shop"), objective=Objective(({"makespan": 1},)))
    by_due_date = plan.objective.score(check(plan, build(plan)).measures)
    enough = (by_due_date[0] - 1,)
    assert hear(Automatic(), plan, enough=enough, time_limit=20).score < by_due_date


def test_an_empty_plan_returns_at_once():
    plan = replace(example("multitask-cell"), jobs={}, maintenance={})
    assert hear(Automatic(), plan, time_limit=FOR_EVER).optimal


def test_a_fully_pinned_plan_returns_at_once():
    plan = example("machine-shop")
    pins = {key: Pin(first.start, first.machine) for key, (first, *_) in build(plan).work.items()}
    assert hear(Automatic(), replace(plan, pins=pins), time_limit=FOR_EVER).schedule
