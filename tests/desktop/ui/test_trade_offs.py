import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

RUSH_OR_WAIT = {
    "settings": 'setting,value\nobjective,"makespan, labour cost"\nstaffing,posted',
    "shifts": "shift,from,to\nEarly,0,2\nLate,2,4",
    "workers": "worker,skills\nAda,Turning",
    "options": "worker,shift,skill,cost\nAda,Early,Turning,9\nAda,Late,Turning,4",
    "routes": "route,step,machine,duration,skills\nA,Turn,Lathe,2,Turning",
}


@pytest.fixture
def traced(planner):
    """One job that ends at 2 in a shift that costs 9, or at 4 in one that costs 4."""
    planner.open(RUSH_OR_WAIT)
    assert not planner.space.curve.isVisible()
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
    assert curve.current.limit < 4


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
