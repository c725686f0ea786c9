from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from ganttry.engine import TradeOff

RUSH_OR_WAIT = {
    "settings": 'setting,value\nobjective,"makespan, labour cost"\nstaffing,posted',
    "shifts": "shift,from,to\nEarly,0,2\nLate,2,4",
    "workers": "worker,skills\nAda,Turning",
    "options": "worker,shift,skill,cost\nAda,Early,Turning,9\nAda,Late,Turning,4",
    "routes": "route,step,machine,duration,skills\nA,Turn,Lathe,2,Turning",
}
TWO_LATHES = {
    "settings": 'setting,value\nobjective,"makespan, labour cost"',
    "machines": "machine,group\nLathe 1,Lathe\nLathe 2,Lathe",
    "routes": "route,step,machine,duration\nA,Turn,Lathe,2",
}


@pytest.fixture
def traced(planner):
    """One job that ends at 2 in a shift that costs 9, or at 4 in one that costs 4."""
    planner.open(RUSH_OR_WAIT)
    assert not planner.space.curve.isVisible()
    planner.window.controls.limit.setValue(25)  # it ends sooner, with its proofs
    planner.solve("trade-off")
    planner.settle()
    return planner


def click(planner, at):
    plot = planner.space.curve.plot
    QTest.mouseClick(plot, Qt.MouseButton.LeftButton, pos=plot.places()[at].toPoint())


def test_a_click_loads_a_point_as_one_undo_step(traced):
    curve = traced.space.trade_offs
    assert [(point.limit, point.value) for point in curve.points] == [(2, 9), (3, 9), (4, 4)]
    click(traced, 2)
    assert traced.plan.study.score == (4, 4)
    assert traced.notice == "Makespan 4, labour cost 4."
    assert curve.current.limit == 4
    traced.keys("Ctrl+Z")
    assert traced.plan.study.score == (2, 9)
    assert curve.current.limit == 2


def test_the_arrow_keys_step_along_the_curve(traced):
    click(traced, 0)
    for _ in range(3):
        traced.keys("Right")
    assert traced.plan.study.score == (4, 4)


def test_the_curve_goes_when_the_tables_change(traced):
    traced.table("Options")
    traced.type(0, "cost", "1")
    assert not traced.space.curve.isVisible()
    traced.keys("Ctrl+Z")
    assert traced.space.curve.isVisible()


def test_of_equally_good_schedules_the_tightest_limit_is_filled(planner):
    def turned_on(lathe):
        schedule = f"job,step,machine,start,end\nA,Turn,{lathe},0,2"
        return planner.open(TWO_LATHES | {"schedule": schedule}).plan.study

    first, second = turned_on("Lathe 1"), turned_on("Lathe 2")
    run, curve = planner.window.run, planner.space.trade_offs
    planner.solve()
    planner.plan.commit("Move", planner.plan.study.with_schedule(second.schedule))
    run.result = replace(run.result, trade_offs=(TradeOff(2, first), TradeOff(3, second)))
    run.progressed.emit()
    assert curve.current.limit == 2
    click(planner, 1)
    assert curve.current.limit == 3
