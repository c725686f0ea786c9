"""The roster grid, worked with the mouse and the keyboard."""

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from ganttry.desktop.widgets import theme
from ganttry.engine.shop import Duty

EARLY, LATE, NIGHT = range(3)
ROSTERED_SHOP = {
    "settings": 'setting,value\nobjective,"labour cost, makespan"',
    "shifts": "shift,from,to\nEarly,0,8\nLate,8,16\nNight,16,24",
    "workers": "worker,skills\nAda,Turning\nBo,Turning\nCy,Welding",
    "options": """worker,shift,skill,cost
Ada,Early,Turning,5
Ada,Late,Turning,6
Bo,Early,Turning,3
Bo,Late,Turning,4
Cy,Night,Welding,9""",
    "routes": "route,step,machine,duration,skills\nA,Turn,Lathe,6,Turning\nB,Weld,Bay,4,Welding",
    "schedule": """job,step,machine,start,end,workers
A,Turn,Lathe,0,6,Ada: Turning
B,Weld,Bay,16,20,Cy: Welding""",
    "roster": "worker,shift,skill\nAda,Early,Turning\nCy,Night,Welding",
}
ADA_EARLY = Duty("Ada", "Early", "Turning")


@pytest.fixture
def roster(planner):
    """Ada turns A in the early shift, which Bo would work for less. Cy welds B at night."""
    planner.open(ROSTERED_SHOP).view("Roster")
    planner.settle()
    assert planner.plan.study.valid
    return planner


def shifts(planner):
    return {(duty.worker, duty.shift) for duty in planner.plan.study.schedule.roster}


def test_a_cell_is_coloured_and_a_shift_not_on_offer_is_shaded(roster):
    aside = QPoint(70, 0)
    assert roster.colour(roster.point("Ada", EARLY + 0.5) + aside) in theme.GROUP_COLOURS
    assert roster.colour(roster.point("Ada", LATE + 0.5)) == theme.LIGHT.base
    closed = roster.point("Ada", NIGHT + 0.5)
    assert theme.LIGHT.off in {roster.colour(closed + QPoint(x, 0)) for x in range(3)}


def test_a_shift_is_handed_over_with_its_work_and_one_undo_takes_it_back(roster):
    before = roster.plan.study
    roster.carry(str(ADA_EARLY), "Bo", EARLY)
    assert set(roster.canvas.held.targets) == {"Ada", "Bo"}
    assert [(ghost.row, ghost.column) for ghost in roster.canvas.proposal.ghosts] == [("Bo", EARLY)]
    roster.release()
    assert shifts(roster) == {("Bo", "Early"), ("Cy", "Night")}
    assert "Bo: Turning" in roster.column("Schedule", "workers")
    assert roster.plan.selection == (Duty("Bo", "Early", "Turning"),)
    roster.keys("Ctrl+Z")
    assert roster.plan.study is before


def test_a_cell_goes_to_the_column_under_the_pointer(roster):
    roster.sweep(roster.point("Ada", EARLY + 0.9), roster.point("Ada", LATE + 0.1))
    assert roster.canvas.held.start == LATE
    roster.keys("Esc")
    roster.release()
    assert not roster.plan.modified


def test_a_shift_that_is_not_on_offer_is_refused(roster):
    roster.drag(str(ADA_EARLY), "Bo", NIGHT)
    assert roster.notice.startswith("Bo is not offered Night")
    assert not roster.plan.modified


def test_the_keyboard_moves_a_cell_but_not_off_the_grid(roster):
    roster.click(str(ADA_EARLY))
    for keys in ("Ctrl+Down", "Left", "Right", "Return"):
        roster.keys(keys)
    roster.settle()
    assert shifts(roster) == {("Bo", "Late"), ("Cy", "Night")}
    assert roster.plan.study.valid


def test_without_automatic_repair_the_work_stays_behind(roster):
    roster.space.schedule.auto_repair.trigger()
    roster.drag(str(ADA_EARLY), "Ada", LATE)
    assert ("Ada", "Late") in shifts(roster)
    assert not roster.plan.study.valid


def test_the_menu_of_an_empty_place_knows_its_row_and_column(roster):
    roster.command(roster.point("Bo", LATE + 0.9), "Add")
    assert ("Bo", "Late") in shifts(roster)


def test_a_letter_pins_a_cell(roster):
    roster.click(str(ADA_EARLY))
    roster.keys("P")
    roster.settle()
    assert roster.bar(str(ADA_EARLY)).pinned


def test_find_selects_a_cell(roster):
    roster.keys("Ctrl+F")
    QTest.keyClicks(roster.space.schedule.search, "cy night\r")
    assert roster.plan.selection == (Duty("Cy", "Night", "Welding"),)


def test_tooltips_tell_of_a_cell_and_of_the_cover(roster):
    assert "A / Turn" in roster.tooltip(roster.canvas.viewport(), roster.middle(str(ADA_EARLY)))
    first_line = QPoint(roster.point("Ada", EARLY + 0.5).x(), 10)
    words = roster.tooltip(roster.space.schedule.chart.cover, first_line)
    assert words.split() == ["Turning,", "Early", "0–8", "Present", "1", "Wanted", "1"]


def test_a_selected_shift_lights_up_its_work_in_another_view(roster):
    roster.click(str(ADA_EARLY))
    roster.view("Machines")
    aside = QPoint(50, 0)
    assert roster.colour(roster.middle("A / Turn") + aside) in theme.GROUP_COLOURS
    assert roster.colour(roster.middle("B / Weld") + aside) not in theme.GROUP_COLOURS


def test_two_views_are_linked_and_either_can_be_worked_on(roster):
    page = roster.space.schedule
    roster.view("Machines")
    roster.keys("F8")
    roster.click("A / Turn")
    grid = page.below.chart.canvas
    assert grid.isVisible()
    assert list(grid.emphasis.linked) == [ADA_EARLY]
    QTest.mouseClick(grid.viewport(), Qt.MouseButton.LeftButton, pos=grid.point(NIGHT + 0.5, 2.5))
    assert [str(item) for item in page.above.chart.canvas.emphasis.linked] == ["B / Weld"]
    roster.drag(str(ADA_EARLY), "Bo", EARLY)
    assert ("Bo", "Early") in shifts(roster)
    roster.keys("F8")
    assert not grid.isVisible()
    assert page.focus().view == "Machines"


def test_two_shifts_of_a_rostering_plan_are_swapped(planner):
    ward = {
        "settings": "setting,value\nstart,2027-03-01\ndays,7",
        "shifts": "shift,length\nEarly,8 h\nLate,8 h",
        "workers": "worker\nAda\nBo",
        "cover": "day,shift,people\n,Early,1\n,Late,1",
        "roster": "worker,day,shift\nAda,2027-03-02,Early\nBo,2027-03-02,Late",
    }
    planner.open(ward).sweep(planner.point("Ada", 1.5), planner.point("Bo", 1.5))
    planner.release()
    cells = {(bar.row, bar.start, bar.group) for bar in planner.canvas.placed.bars}
    assert cells == {("Ada", 1, "Late"), ("Bo", 1, "Early")}
    assert planner.plan.history.count() == 1


def test_a_shift_left_unfilled_is_announced_and_a_colleague_takes_it_at_a_click(planner):
    ward = {
        "settings": "setting,value\nstart,2027-03-01\ndays,7",
        "shifts": "shift,from,to\nEarly,06:00,14:00",
        "workers": "worker,max work\nAda,8 h\nBo,",
        "cover": "day,shift,people\nTue,Early,1",
        "roster": "worker,day,shift\nAda,2027-03-02,Early",
    }
    planner.open(ward).sweep(planner.point("Ada", 1.5), planner.point("Ada", 3.5))
    planner.release()
    assert planner.notice.startswith("Early on Tue 2 Mar is left with 0 of 1.")
    planner.push(planner.window.notice, "Give Early on Tue 2 Mar to Bo")
    planner.settle()
    assert {(bar.row, bar.start) for bar in planner.canvas.placed.bars} == {("Ada", 3), ("Bo", 1)}
