"""A chart that the floor can read: folded time, colours, filters, breakdowns and late orders."""

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from ganttry.desktop.charts.gantt.fold import Fold
from ganttry.desktop.charts.gantt.style import Palette, Style
from ganttry.desktop.printing.printout import Printout
from ganttry.desktop.printing.saving import save_printout
from ganttry.desktop.widgets import theme
from support.paper import millimetres, texts

HOUR, DAY = 60, 24 * 60
WEEK = {
    "settings": "setting,value\nstart,2027-03-12 06:00",
    "shifts": "shift,days,from,to\nDay,Mon-Fri,06:00,14:00",
    "machines": "machine,shifts\nLathe,Day\nMill,Day",
    "absences": "resource,from,to,reason\nMill,2027-03-15 07:00,2027-03-15 13:00,Spindle",
    "routes": "route,step,machine,duration\nShaft,Turn,Lathe,120\nPlate,Mill,Mill,120",
    "jobs": """job,route,due,customer
A,Shaft,2027-03-12 12:00,Acme
B,Shaft,2027-03-12 12:00,Borg
C,Plate,2027-03-30 12:00,Acme""",
    "schedule": """job,step,machine,start,end
A,Turn,Lathe,2027-03-12 06:00,2027-03-12 08:00
B,Turn,Lathe,2027-03-15 12:00,2027-03-15 14:00
C,Mill,Mill,2027-03-12 10:00,2027-03-12 12:00""",
}
"""From a Friday to a Monday. B is 3 days and 2 hours late."""


@pytest.fixture
def week(planner):
    return planner.open(WEEK)


@pytest.fixture
def styling(week):
    return week.space.schedule.styling


def paint(planner, name):
    bar = planner.bar(name)
    layout = planner.canvas.placed
    return planner.colour(planner.canvas.point(bar.start + 12, layout.row_index[bar.row] + 0.25))


@given(st.lists(st.integers(-500, 500), unique=True), st.floats(-600, 600))
def test_a_fold_can_be_undone_and_keeps_the_order_of_times(edges, time):
    edges.sort()
    fold = Fold(list(zip(edges[::2], edges[1::2], strict=False)), seam=2)
    assert fold.unfolded(fold.folded(time)) == pytest.approx(time, abs=1e-6)
    assert fold.folded(time + 1) > fold.folded(time)


def test_a_folded_weekend_is_a_seam_and_a_drag_crosses_it(week):
    week.keys("F4")
    frame = week.canvas.frame
    weekend, shift = frame.x(3 * DAY) - frame.x(8 * HOUR), frame.x(8 * HOUR) - frame.x(0)
    assert weekend == pytest.approx(shift * 20 / 480)
    week.drag("A / Turn", "Lathe", 3 * DAY + 2 * HOUR)
    assert week.place("A / Turn") == ("Lathe", 3 * DAY + 2 * HOUR)


def test_a_folded_chart_is_printed_folded_and_on_letter_paper(week, tmp_path):
    printout = Printout(week.plan.study, "Week", "Machines", paper="Letter")
    save_printout(printout, tmp_path / "plain.pdf")
    save_printout(replace(printout, style=Style(folded=True)), tmp_path / "folded.pdf")
    (page,) = texts(tmp_path / "folded.pdf")
    assert "Nights and weekends are folded" in page
    assert "Spindle" in page
    assert "Sun 14" in "".join(texts(tmp_path / "plain.pdf"))
    assert "Sun 14" not in page
    assert millimetres(tmp_path / "folded.pdf") == (279, 216)


def test_bars_are_coloured_by_customer_or_by_slack(week, styling):
    week.keys("F4")
    assert len({paint(week, name) for name in ("A / Turn", "B / Turn", "C / Mill")}) == 3
    styling.colour_by("Customer")
    assert paint(week, "A / Turn") == paint(week, "C / Mill") != paint(week, "B / Turn")
    styling.colour_by("Slack")
    late, tight, _, _, ample = theme.SCALE_COLOURS
    assert [paint(week, n) for n in ("A / Turn", "B / Turn", "C / Mill")] == [tight, late, ample]


def test_a_filter_fades_other_bars_and_drops_other_orders_rows(week):
    week.keys("F4")
    before = paint(week, "A / Turn"), paint(week, "B / Turn")

    def search(dialog):
        QTest.keyClicks(dialog.search, "acm")
        week.push(dialog, "Show only these")

    with week.answering(search):
        week.keys("Ctrl+L")
    assert paint(week, "A / Turn") == before[0]
    assert paint(week, "B / Turn") != before[1]
    week.view("Jobs")
    assert list(week.canvas.placed.row_index) == ["A", "C"]
    with week.answering("Show all"):
        week.keys("Ctrl+L")
    assert list(week.canvas.placed.row_index) == ["A", "B", "C"]


def test_an_order_keeps_its_colour_when_others_come_and_go():
    monday, tuesday = ([f"WO-{n}" for n in range(first, first + 40)] for first in (100, 107))
    before, after = Palette().shades("", monday), Palette().shades("", tuesday)
    assert all(before[name] == after[name] for name in monday[7:])
    palette = Palette()
    few = palette.shades("", ["WO-13", "WO-25"])
    more = palette.shades("", ["WO-1", "WO-13", "WO-25"])
    assert few.items() <= more.items()
    assert len(set(more.values())) == 3


def test_a_breakdown_does_not_look_like_night_and_gives_its_reason(week):
    down, night = (week.canvas.point(time, 1.8) for time in (3 * DAY + 5 * HOUR, DAY + 90))
    assert week.colour(night) == theme.current().off != week.colour(down)
    assert week.tooltip(week.canvas.viewport(), down).startswith("Mill: Spindle\nfrom Mon 15 Mar")


def test_a_late_order_reads_in_days_and_a_click_selects_it(week):
    reasons = week.space.panels.why.reasons
    at = next(at for at, line in enumerate(week.listed(reasons)) if line.startswith("B is 3 d 2 h"))
    where = reasons.visualItemRect(reasons.item(at)).center()
    QTest.mouseClick(reasons.viewport(), Qt.MouseButton.LeftButton, pos=where)
    assert list(map(str, week.plan.selection)) == ["B / Turn"]
    week.view("Jobs")
    assert week.canvas.placed.chart.rows[1].note == "3 d 2 h late"
    name = QPoint(20, week.point("C", 0).y())
    QTest.mouseClick(week.canvas.viewport(), Qt.MouseButton.LeftButton, pos=name)
    assert list(map(str, week.plan.selection)) == ["C / Mill"]


def test_find_knows_customers(week):
    week.keys("Ctrl+F")
    week.space.schedule.search.setText("acme")
    week.keys("Return")
    assert set(map(str, week.plan.selection)) == {"A / Turn", "C / Mill"}


def test_two_views_share_one_time_axis(week):
    week.keys("F8")
    above, below = (pane.chart for pane in (week.space.schedule.above, week.space.schedule.below))
    above.zoom(3)
    assert above.span_in_view() == pytest.approx(below.span_in_view())
    assert below.canvas.plot.top() == 0
