import importlib

import pytest

from ganttry.engine._plugins.registry import installed

SOLVERS = """
import os
import time

from ganttry.engine import Solver
from ganttry.plugins.jobshop import ganttry_solvers

RULE = next(solver for solver in ganttry_solvers() if solver.name == "earliest-due")


class Patient(Solver):
    name, title, kind, features = "patient", "Patient", "shop", RULE.features

    def solve(self, run):
        RULE.solve(run)
        while run.remaining:
            time.sleep(0.01)


class Crashing(Patient):
    name, title = "crashing", "Crash <b>test"

    def solve(self, run):
        os._exit(3)


class Fussy(Patient):
    name, title = "fussy", "Fussy"

    def objection(self, plan):
        return "It only works on Sundays."
"""


@pytest.fixture
def unsolved(planner, tables, tmp_path, monkeypatch):
    (tmp_path / "window_solvers.py").write_text(SOLVERS)
    monkeypatch.syspath_prepend(tmp_path)
    module = importlib.import_module("window_solvers")
    extra = [module.Patient(), module.Crashing(), module.Fussy()]
    monkeypatch.setattr(installed(), "solvers", [*installed().solvers, *extra])
    return planner.open(tables | {"schedule": None})


def start_patient_solver(planner):
    planner.window.controls.choose("patient")
    planner.window.controls.limit.setValue(600)
    planner.keys("F5")
    planner.until(lambda: planner.space.schedule.chart)


def test_a_solve_is_one_undo_step(unsolved):
    unsolved.solve()
    assert unsolved.plan.study.valid
    assert unsolved.space.status.objective.text() == "Tardiness 0"
    unsolved.keys("Ctrl+Z")
    assert unsolved.plan.study.schedule is None
    assert unsolved.space.schedule.no_chart.isVisible()
    assert not unsolved.space.status.isVisible()
    assert not unsolved.plan.modified


def test_the_chart_is_live_during_a_solve_and_stop_keeps_it(unsolved):
    start_patient_solver(unsolved)
    assert unsolved.window.run.running
    assert len(unsolved.canvas.placed.bars) == 6
    unsolved.keys("F5")
    unsolved.until(lambda: not unsolved.window.run.running)
    assert unsolved.plan.study.valid
    assert unsolved.plan.history.count() == 1


def test_nothing_can_be_dragged_during_a_solve(unsolved):
    start_patient_solver(unsolved)
    before = unsolved.place("C / Turn")
    unsolved.carry("C / Turn", before[0], before[1] + 5)
    assert unsolved.canvas.held is None
    unsolved.release()
    assert unsolved.place("C / Turn") == before


def test_opening_another_plan_ends_the_solve(unsolved, tables):
    start_patient_solver(unsolved)
    with unsolved.answering("Discard"):
        unsolved.open(tables)
    assert not unsolved.window.run.running
    assert unsolved.place("C / Turn") == ("Lathe 1", 80)


def test_a_crash_is_reported_by_name_and_the_window_lives_on(unsolved):
    unsolved.solve("crashing")
    assert unsolved.notice.startswith('The solver "Crash <b>test" crashed')
    assert unsolved.notice in unsolved.listed(unsolved.space.panels.problems)
    assert not unsolved.plan.modified
    unsolved.solve()
    assert unsolved.plan.study.valid


def test_an_unfit_solver_is_disabled_with_the_reason(unsolved):
    choice = unsolved.window.controls.solver
    item = choice.model().item(choice.findData("fussy"))
    assert not item.isEnabled()
    assert "It only works on Sundays." in item.toolTip()


def test_a_plan_that_cannot_be_scheduled_says_why(planner, tables):
    jobs = "job,route,deadline\nA,Shaft,\nB,Shaft,15"
    planner.open(tables | {"jobs": jobs, "schedule": None}).solve()
    assert "deadline" in planner.notice
    assert planner.listed(planner.space.panels.problems).count(planner.notice) == 1
    assert planner.space.status.objective.text() == "No valid schedule"
    assert planner.bar("A / Turn").end > 0


def test_a_plan_with_nothing_in_it_can_be_solved(planner):
    planner.new()
    planner.solve()
    assert planner.plan.study.valid
    assert planner.canvas.placed.bars == []
