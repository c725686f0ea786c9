"""Charts and reports on pages, read back from the files."""

from datetime import datetime
from itertools import pairwise
from xml.etree import ElementTree
from zoneinfo import ZoneInfo

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage
from PySide6.QtPrintSupport import QPrintDialog
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QFileDialog

from ganttry.desktop.printing.paging import periods
from ganttry.desktop.printing.printout import TRADE_OFF, Printout
from ganttry.desktop.printing.saving import save_printout
from ganttry.desktop.widgets import theme
from ganttry.engine import Study, TradeOff
from ganttry.engine._plugins.registry import installed
from ganttry.engine.charts import Bar, Cell, Cover, Curve, Gantt, Grid, Listing, Paths, Row
from ganttry.engine.tables import Clock
from support import built, study
from support.paper import millimetres, smallest_type, texts

FLAT = "job,step,machine,duration\nA,1,Saw,3\nB,1,Saw,2"
BERLIN = Clock(datetime(2027, 3, 22, 6, tzinfo=ZoneInfo("Europe/Berlin")))


@pytest.fixture
def printed(qapp, tmp_path, monkeypatch):
    """Prints a chart made for the purpose, and gives the file."""

    def save(chart, name="chart.pdf", **choices):
        made = built(study(Routes=FLAT))
        monkeypatch.setattr(made.desk, "chart", lambda _: chart)
        return save_printout(Printout(made, "Plan", "View", **choices), tmp_path / name)[0]

    return save


def busy(rows, bars):
    """Each row is full of bars of an hour, with labels of their own."""
    names = [f"Row{row}x" for row in range(rows)]
    work = [
        Bar((name, n), name, 60 * n, 60 * n + 60, f"{at}b{n}x")
        for at, name in enumerate(names)
        for n in range(bars)
    ]
    return Gantt(BERLIN, [Row(name) for name in names], work, curves=[Curve("Crew", [(0, 2)])])


def scheduled_samples():
    for kind in installed().kinds:
        studies = (Study.of(sample.document, kind) for sample in kind.samples())
        if made := next((each for each in studies if each.valid), None):
            yield pytest.param(made, id=kind.name)


@pytest.mark.parametrize("made", list(scheduled_samples()))
def test_every_chart_and_report_of_every_kind_is_legible(qapp, tmp_path, made):
    views, reports, path = made.desk.views(), made.desk.reports(), tmp_path / "a.pdf"
    assert views and reports
    for name in (*views[:4], *reports):
        printout = Printout(made, "Plan", name, is_report=name in reports)
        save_printout(printout, path)
        pages = texts(path)
        for number, page in enumerate(pages, 1):
            assert f"· {name}" in page and f"Page {number} of {len(pages)}" in page
        assert sorted(millimetres(path)) == [210, 297]
        assert smallest_type(path) >= 6
        assert not printout.is_report or save_printout(printout, tmp_path / "a.xlsx")


def test_pages_over_time_and_rows_show_every_bar_beside_its_rows_name(printed):
    chart = busy(45, 48)
    pages = [set(page.split()) for page in texts(printed(chart))]
    assert len(pages) > 3
    assert all("12:00" in page for page in pages)
    for bar in chart.bars:
        assert any(bar.label in page and bar.row in page for page in pages), bar
    assert any("Crew" in page for page in pages)


def test_a3_takes_fewer_pages_and_a_part_shows_only_itself(printed):
    assert len(texts(printed(busy(45, 20), paper="A3"))) < len(texts(printed(busy(45, 20))))
    (page,) = texts(printed(busy(1, 200), span=(120, 240)))
    assert "Mon 22 Mar 2027, 08:00 to 10:00" in page
    assert [word for word in page.split() if word.startswith("0b")] == ["0b2x", "0b3x"]


def test_periods_begin_at_midnight_across_a_change_of_the_clocks():
    cuts = periods(BERLIN, (0, 10 * 1440), 1440)
    assert {f"{BERLIN.moment(time):%H:%M}" for cut in cuts for time in cut} == {"00:00"}
    assert all(before[1] == after[0] for before, after in pairwise(cuts))


@pytest.mark.parametrize("clock", [BERLIN, Clock()])
@pytest.mark.parametrize("end", [7, 10**4, 10**6, 10**8])
def test_a_long_plan_of_short_bars_does_not_take_endless_pages(clock, end):
    cuts = periods(clock, (0, end), 1)
    assert len(cuts) <= 31 and cuts[0][0] <= 0 and cuts[-1][1] >= end


def test_a_long_line_is_paged_over_its_places(printed):
    places = [f"P{at}x" for at in range(120)]
    legs = [
        Bar("T1", here, 5 * at, 5 * at + 5, "T1", "Freight", to_row=there)
        for at, (here, there) in enumerate(pairwise(places))
    ]
    pages = texts(printed(Paths(BERLIN, [*map(Row, places)], legs, positions=range(120))))
    assert len(pages) == 3
    assert all("T1" in page and "Freight" in page for page in pages)
    assert "P119x" not in pages[0]
    assert set(places) <= set(" ".join(pages).split())


def test_a_grid_is_cut_into_whole_weeks_with_its_cover(printed):
    days = [f"D{day}x" for day in range(70)]
    cells = [Cell(day, "Ada", day, "E", note="note") for day in range(70)]
    path = printed(Grid([Row("Ada")], days, cells, covers=[Cover("Early", [(1, 2)] * 70)]))
    pages = texts(path)
    assert all("Ada" in page and "1/2" in page for page in pages) and len(pages) > 1
    assert all(sum(day in page.split() for day in days) % 7 == 0 for page in pages)
    assert sum(page.split().count("E") for page in pages) == 70
    assert smallest_type(path) >= 6


def test_each_subject_begins_a_page_and_a_day_is_named_on_each_of_its_pages(printed):
    def lines(name):
        return [(n, ("Monday", f"{name}{n}x", "long " * 900 * (n == 5))) for n in range(40)]

    pages = texts(
        printed(Listing("Worker", ["Ada", "Bo"], ("Day", "Job", "Note"), lines, grouped=True))
    )
    assert all("Monday" in page and "Job" in page for page in pages)
    assert not any("Ada" in page and "Bo" in page for page in pages)
    words = " ".join(pages).split()
    assert all(words.count(f"Bo{n}x") == 1 for n in range(40))
    assert words.count("long") == 1800


@pytest.mark.parametrize(
    "chart",
    [Gantt(BERLIN, [], []), Grid([], [], []), Listing("", [], ["A"], lambda _: [])],
    ids=lambda chart: type(chart).__name__,
)
def test_an_empty_chart_is_one_page(printed, chart):
    assert len(texts(printed(chart))) == 1


def test_pictures_are_white_in_the_dark_theme_and_svg_keeps_its_text(printed, tmp_path):
    theme.apply("Dark")
    try:
        image = QImage(str(printed(Gantt(Clock(), [Row("Saw")], []), "a.png", paper=None)))
        assert theme.current() is theme.DARK
    finally:
        theme.apply("Light")
    column = [image.pixelColor(image.width() // 2 + 9, y) for y in range(image.height())]
    assert sum(colour.lightness() < 128 for colour in column) < 20
    drawing = ElementTree.parse(printed(busy(45, 2), "a.svg"))
    assert {"Row0x", "0b1x"} <= {each.text for each in drawing.findall(".//{*}text")}
    assert (tmp_path / "a-2.svg").exists()


def test_the_trade_off_curve_names_its_terms(qapp, tmp_path):
    made = built(study(Routes=FLAT, Settings='setting,value\nobjective,"makespan, changeover"'))
    curve = [TradeOff(5, made), TradeOff(9, made)]
    save_printout(Printout(made, "Plan", TRADE_OFF, trade_offs=curve), tmp_path / "a.pdf")
    assert "Changeover against makespan" in texts(tmp_path / "a.pdf")[0]


def choose(dialog, name):
    things = dialog.choices.things
    (item,) = things.findItems(name, Qt.MatchFlag.MatchEndsWith)
    QTest.mouseClick(
        things.viewport(), Qt.MouseButton.LeftButton, pos=things.visualItemRect(item).center()
    )


def test_the_dialog_exports_what_is_on_screen_and_one_machines_list(shop, tmp_path, monkeypatch):
    names = iter(["chart.pdf", "list.pdf"])
    monkeypatch.setattr(
        QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / next(names)), "")
    )

    def export(dialog):
        QTest.keyClick(dialog.choices.period, Qt.Key.Key_Down)
        shop.push(dialog, "PDF…")
        choose(dialog, "Dispatch by machine")
        QTest.keyClick(dialog.choices.subject, Qt.Key.Key_Down)
        shop.push(dialog, "PDF…")
        choose(dialog, "each worker")
        assert "Calendars need dates" in dialog.preview.sheet.words
        shop.push(dialog, "Close")

    shop.space.schedule.chart.show_times(20, 60)
    with shop.answering(export):
        shop.keys("Ctrl+P")
    assert "From 20 to 60" in texts(tmp_path / "chart.pdf")[0]
    (page,) = texts(tmp_path / "list.pdf")
    assert "Machine: Saw" in page


def test_the_printer_gets_the_pages_asked_for(shop, tmp_path, monkeypatch):
    def accept(question):
        question.printer().setOutputFileName(str(tmp_path / "printed.pdf"))
        question.printer().setFromTo(2, 3)
        return 1

    def send(dialog):
        choose(dialog, "Dispatch by machine")
        shop.push(dialog, "Print…")
        shop.push(dialog, "Close")

    monkeypatch.setattr(QPrintDialog, "exec", accept)
    with shop.answering(send):
        shop.keys("Ctrl+P")
    second, third = texts(tmp_path / "printed.pdf")
    assert "Lathe 1" in second and "Page 3 of 3" in third
    assert smallest_type(tmp_path / "printed.pdf") >= 6
