"""The space-time diagram, worked with the mouse and the keyboard."""

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from ganttry.engine.charts import Mark

LEFT, SHIFT = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.ShiftModifier
LINE = {
    "stations": "station,km,tracks\nA,0,\nB,10,2\nC,15,2\nD,35,",
    "sections": "from,to,run time\nA,B,10\nB,C,10\nC,D,10",
    "trains": "train,from,to,class,due\nUp,A,D,Local,30\nDown,D,A,Local,40\nLate,A,D,Goods,130",
    "closures": "from,to,start,end\nA,B,60,80",
    "timetable": """train,station,arrival,departure
Up,A,,0
Up,B,10,10
Up,C,20,20
Up,D,30,
Down,D,,0
Down,C,10,20
Down,B,30,30
Down,A,40,
Late,A,,100
Late,B,110,110
Late,C,120,120
Late,D,130,""",
}


@pytest.fixture
def line(planner):
    """Down waits at C for Up. There is a closure before Late sets out."""
    return planner.open(LINE)


def departures(line, train):
    return tuple(call.departure for call in line.plan.study.schedule.calls[train][:-1])


def on(line, train, leg, share=0.5, later=0):
    """A point on the line of a train, some share of the way along one of its legs."""
    layout = line.canvas.placed
    at = layout.work_of(train)[leg]
    time = layout.start[at] + share * (layout.end[at] - layout.start[at]) + later
    return line.canvas.point(time, layout.lane[at] + share * (layout.to_lane[at] - layout.lane[at]))


def carry(line, train, leg, later, share=0.5, keys=Qt.KeyboardModifier.NoModifier):
    line.sweep(on(line, train, leg, share), on(line, train, leg, share, later), keys)
    line.settle()


def click(line, train):
    QTest.mouseClick(line.canvas.viewport(), LEFT, pos=on(line, train, 0))
    line.settle()


def filling(line, **texts):
    def fill(form):
        for name, text in texts.items():
            form.editors[name].setText(text)
        line.push(form, "OK")

    return fill


def test_stations_lie_by_distance_and_classes_have_their_colours(line):
    a, b, c = (on(line, "Up", leg, 0).y() for leg in range(3))
    assert b - a == pytest.approx(2 * (c - b), abs=2)
    shades = [line.canvas.placed.shade[line.canvas.placed.work_of(t)[0]] for t in ("Up", "Late")]
    assert shades[0] != shades[1]
    assert line.colour(on(line, "Late", 2)) != line.colour(on(line, "Late", 2, later=-5))
    assert "A–B is closed" in line.tooltip(line.canvas.viewport(), on(line, "Up", 0, later=65))


def test_a_drag_previews_the_crossing_and_one_undo_takes_it_back(line):
    before = line.plan.study
    carry(line, "Up", 0, 10)
    marks = [ghost for ghost in line.canvas.proposal.ghosts if isinstance(ghost, Mark)]
    assert [mark.row for mark in marks] == ["B"]
    assert "Weighted delay +10" in line.canvas.proposal.summary
    assert not line.canvas.grab().isNull()
    line.release()
    assert departures(line, "Up") == (10, 20, 30)
    assert departures(line, "Down") != (0, 20, 30)
    assert line.plan.study.valid
    line.keys("Ctrl+Z")
    assert line.plan.study is before


def test_a_drop_that_makes_a_train_late_says_so(line):
    carry(line, "Up", 0, 4)
    assert line.canvas.proposal.harms[0] == "Down arrives 4 late."
    line.release()
    assert departures(line, "Down") == (0, 24, 34)
    assert "Down arrives 4 late." in line.notice


def test_a_better_repair_is_offered_after_a_drop_and_waits_to_be_taken(planner):
    line = planner.open(LINE | {"trains": LINE["trains"].replace("Goods,130", "Goods,110")})
    carry(line, "Down", 0, 2)
    line.release()
    line.until(lambda: "There is a better repair" in line.notice)
    assert departures(line, "Late") == (100, 110, 120)
    line.push(line.window.notice, "Take the better repair")
    line.settle()
    assert departures(line, "Late")[-1] <= 100
    assert departures(line, "Down") == (2, 22, 32)


@pytest.mark.parametrize("grip", [{"share": 0}, {"keys": SHIFT}])
def test_a_dot_or_shift_moves_a_departure_and_those_after_it(line, grip):
    carry(line, "Late", 1, 5, **grip)
    line.release()
    assert departures(line, "Late") == (100, 115, 125)


def test_a_drop_into_a_closure_says_why_and_offers_the_nearest_place(line):
    carry(line, "Late", 0, -46)
    line.release()
    assert "closed" in line.notice
    assert not line.plan.modified
    line.push(line.window.notice, "Take the nearest place")
    line.settle()
    assert departures(line, "Late") == (50, 60, 70)


def test_the_keyboard_moves_a_departure(line):
    click(line, "Late")
    for keys in ("Down", "Down", "Ctrl+Right", "Right", "Return"):
        line.keys(keys)
    line.settle()
    assert departures(line, "Late") == (100, 112, 122)


def test_a_pinned_train_stays_until_it_is_unpinned(line):
    click(line, "Late")
    for keys, leaves in (("P", 100), ("U", 90)):
        line.keys(keys)
        line.settle()
        carry(line, "Late", 0, -10)
        line.release()
        assert departures(line, "Late")[0] == leaves


def test_without_automatic_repair_a_conflict_shows_until_it_is_repaired(line):
    line.space.schedule.auto_repair.trigger()
    carry(line, "Up", 0, 5)
    line.release()
    assert departures(line, "Down") == (0, 20, 30)
    (mark,) = (mark for mark in line.canvas.placed.chart.marks if mark.alert)
    ring = line.canvas.point(mark.time, sum(line.canvas.placed.extents["B–C"]) / 2)
    assert "same track of B–C" in line.tooltip(line.canvas.viewport(), ring)
    line.push(line.window.notice, "Repair")
    line.settle()
    assert line.plan.study.valid


def test_the_reason_for_a_wait_is_shown(line):
    click(line, "Down")
    assert [wait.text for wait in line.canvas.emphasis.waits] == [
        "It waits 10 at C for Up to clear B–C."
    ]


def test_a_train_is_delayed_at_the_station_pointed_at(line):
    with line.answering(filling(line, delay="7"), "Apply"):
        line.command(on(line, "Late", 1), "Delay this train")
    line.settle()
    assert departures(line, "Late") == (100, 117, 127)


def test_the_section_pointed_at_is_closed(line):
    with line.answering(filling(line, end="140"), "Apply"):
        line.command(on(line, "Late", 2, later=-30), "Close this section")
    line.settle()
    assert line.plan.study.plan.sections["C", "D"].closures == ((95, 140),)
    assert departures(line, "Late") == (100, 110, 140)


def test_a_path_is_found_for_one_more_train(line):
    with line.answering(filling(line, earliest="55"), "Apply") as texts:
        line.command(on(line, "Late", 2, later=-30), "Find a path")
    line.settle()
    assert "No other train moves" in texts[1]
    assert departures(line, "Extra 1") == (80, 90, 100)


def test_the_occupation_shares_the_selection_and_the_times_and_can_be_dragged(line):
    page = line.space.schedule
    line.keys("F8")
    diagram, occupation = page.above.chart.canvas, page.below.chart.canvas
    click(line, "Late")
    assert list(occupation.emphasis.selected) == ["Late"]
    line.keys("Ctrl+=")
    assert occupation.frame.begin == pytest.approx(diagram.frame.begin)
    assert occupation.frame.end == pytest.approx(diagram.frame.end)
    assert diagram.frame.begin > 0
    line.keys("Ctrl+0")
    line.keys("F8")
    line.view("Occupation")
    line.drag("Late", "A–B", 85)
    assert departures(line, "Late") == (85, 95, 105)


def test_a_station_s_timetable_is_read_selected_and_copied(line):
    line.view("Stations")
    listing = line.space.schedule.chart
    QTest.keyClicks(listing.pages, "C")
    QTest.mouseClick(listing.table.viewport(), LEFT, pos=QPoint(10, 5))
    assert list(line.plan.selection) == ["Down"]
    line.keys("Ctrl+C")
    assert QApplication.clipboard().text().endswith("Down\tLocal\tD\tA\tWaits, crosses Up")


def test_a_corridor_of_a_network_is_chosen_by_its_tab(planner):
    planner.open(
        LINE | {"stations": LINE["stations"] + "\nE,30,", "sections": LINE["sections"] + "\nB,E,9"}
    )
    planner.view("B – E")
    assert [row.name for row in planner.canvas.placed.chart.rows] == ["B", "E"]
    assert not planner.canvas.grab().isNull()


def test_corridors_with_long_names_are_chosen_from_a_list(planner):
    end = "Eastern Terminus by the Old Harbour"
    branch = {"stations": f"\n{end},30,", "sections": f"\nB,{end},9"}
    planner.open({name: text + branch.get(name, "") for name, text in LINE.items()})
    pane = planner.space.schedule.above
    assert (pane.tabs.isVisible(), pane.choice.isVisible()) == (False, True)
    QTest.keyClick(pane.choice, Qt.Key.Key_Down)
    assert [row.name for row in planner.canvas.placed.chart.rows] == ["B", end]


def test_a_late_train_gets_its_dot_only_in_the_corridor_where_it_ends(planner):
    planner.open(
        {
            "stations": LINE["stations"] + "\nE,30,",
            "sections": LINE["sections"] + "\nB,E,9",
            "trains": "train,from,to,due\nSpur,A,E,15\nUp,A,D,\nDown,D,A,",
            "timetable": "train,station,arrival,departure\nSpur,A,,0\nSpur,B,10,10\nSpur,E,19,",
        }
    )
    dots = {}
    for view in planner.plan.study.desk.views()[:2]:
        planner.view(view)
        layout = planner.canvas.placed
        dots |= {bar.to_row: dot for bar, dot in zip(layout.bars, layout.arrives_late, strict=True)}
    assert dots == {"B": False, "E": True}
