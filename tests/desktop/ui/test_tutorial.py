"""The kind of plan that the tutorial writes, in the window."""

from PySide6.QtWidgets import QLabel

from ganttry.desktop.window.figures import FigureStrip
from ganttry.engine._plugins.registry import installed
from support.authors import python_blocks


def test_a_ship_is_dragged_to_another_berth_and_back_by_undo(planner, monkeypatch):
    names = {"__name__": "harbour"}
    exec("".join(b for b in python_blocks("writing-plugins.md") if "# harbour.py" in b), names)
    monkeypatch.setattr(installed(), "kinds", [*installed().kinds, *names["ganttry_kinds"]()])
    planner.open(
        {
            "berths": "berth\nNorth\nSouth",
            "ships": "ship,arrival,stay\nAda,0,9\nBea,1,2\nCleo,2,4",
            "moorings": "ship,berth,start\nAda,North,0\nBea,South,1\nCleo,North,9",
        }
    )
    strip = planner.window.findChild(FigureStrip)
    assert {"Waiting", "7"} <= {label.text() for label in strip.findChildren(QLabel)}
    planner.drag("Cleo", "South", 3)
    assert planner.place("Cleo") == ("South", 3)
    planner.keys("Ctrl+Z")
    assert planner.place("Cleo") == ("North", 9)
