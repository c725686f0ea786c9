"""The kind of plan and the rule that the tutorial writes, in the window."""

from PySide6.QtWidgets import QLabel

from ganttry.desktop.window.figures import FigureStrip
from ganttry.engine._plugins.registry import installed, reload
from support.authors import tutorial_file


def test_a_ship_is_dragged_to_another_berth_and_back_by_undo(planner, monkeypatch):
    names = {"__name__": "harbour"}
    exec(tutorial_file("harbour.py"), names)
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


BOOTH = {
    "routes": "route,step,machine,duration\nDoor,Paint,Booth,20",
    "jobs": "job,route,colour,release\nA,Door,red,0\nB,Door,red,1\nC,Door,blue,50",
    "settings": "setting,value\nown rules,no-two-reds",
}


def test_the_rule_holds_in_a_solve_and_a_drag_and_the_why_panel_names_it(outside, planner):
    outside.drop("booth", tutorial_file("booth.py"))
    reload()
    planner.open(BOOTH).solve("automatic")
    assert planner.plan.study.score == (90,)
    first, _, last = sorted("ABC", key=lambda job: planner.place(f"{job} / Paint")[1])
    planner.click(f"{last} / Paint")
    planner.settle()
    words = f'because of the rule "No two reds in a row", which keeps it apart from {first}.'
    assert any(words in line for line in planner.listed(planner.space.panels.why.reasons))
    planner.drag("C / Paint", "Booth", 75)
    assert planner.place("C / Paint")[1] < planner.place(f"{last} / Paint")[1]
    assert planner.plan.study.valid


def test_the_window_says_that_a_rules_plugin_is_missing_until_it_is_there(outside, planner):
    reload()
    planner.open(BOOTH)
    assert 'the rule "no-two-reds", and no plugin here brings it' in planner.notice
    outside.drop("booth", tutorial_file("booth.py"))
    with planner.answering(lambda dialog: (planner.push(dialog, "Look again"), dialog.accept())):
        planner.window.show_plugins()
    planner.settle()
    assert "no-two-reds" not in planner.notice
    assert planner.plan.study.plan._own.statements
