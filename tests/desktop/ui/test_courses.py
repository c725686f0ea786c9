"""A timetable's week, worked with the mouse and the keyboard."""

import pytest
from PySide6.QtCore import QPoint

from ganttry.desktop.widgets import theme
from ganttry.plugins.courses.plan import Lecture
from support.courses import SCHOOL

MUSIC = "Music in Den"


@pytest.fixture
def week(planner):
    return planner.open(SCHOOL)


def music(planner):
    return next(each for each in planner.plan.study.schedule if each.course == "Music")


def test_a_column_is_named_by_its_day_and_its_period(week):
    assert week.canvas.when(4) == "Tue · 10:00"
    assert "Mon 12:00" in week.tooltip(week.canvas.viewport(), week.middle(MUSIC))


def test_a_whole_week_is_in_view_until_the_planner_zooms(planner):
    settings = "setting,value\ndays,Mon-Fri\nperiods,08:00; 10:00; 12:00; 14:00"
    planner.open(SCHOOL | {"Settings": settings})
    assert (planner.canvas.frame.begin, planner.canvas.frame.end) == (0, 20)
    planner.space.schedule.zoom_in.trigger()
    assert planner.canvas.frame.end < 20


def test_a_drag_is_previewed_the_rival_gives_way_and_one_undo_takes_it_back(week):
    before = week.plan.study
    week.carry(MUSIC, "Den", 3)
    assert {ghost.label for ghost in week.canvas.proposal.ghosts} == {"Music", "Art"}
    assert "Penalty" in week.canvas.proposal.summary
    week.release()
    assert week.plan.study.valid
    assert week.plan.selection == (music(week),) == (Lecture("Music", 3, "Den"),)
    week.keys("Ctrl+Z")
    assert week.plan.study is before


def test_a_lecture_moves_in_its_teachers_own_week(week):
    pane = week.space.schedule.above
    pane.tabs.setCurrentIndex(pane.choice.findText("Teacher: Ann"))
    week.drag(MUSIC, "12:00", 1)
    assert music(week) == Lecture("Music", 5, "Den")


def test_a_course_keeps_its_colour_from_view_to_view(week):
    pane, aside = week.space.schedule.above, QPoint(0, -18)
    among_all = week.colour(week.middle(MUSIC) + aside)
    pane.tabs.setCurrentIndex(pane.choice.findText("Teacher: Ann"))
    assert week.colour(week.middle(MUSIC) + aside) == among_all in theme.GROUP_COLOURS


def test_a_pinned_lecture_does_not_give_way(week):
    week.click(MUSIC)
    week.keys("P")
    week.settle()
    week.drag("Art in Hall", "Hall", 2)
    assert "Music is pinned" in week.notice
    assert music(week) == Lecture("Music", 2, "Den")
