"""The grid widget by itself, on charts made for the purpose."""

import pytest
from PySide6.QtGui import QImage, qGray
from PySide6.QtWidgets import QApplication

from ganttry.desktop.charts.grid.view import GridView
from ganttry.engine.charts import Cell, Cover, Grid, Row
from support.paper import save_picture

YEAR = Grid(
    [Row(f"Nurse {row}") for row in range(150)],
    [f"Day\n{day}" for day in range(364)],
    [Cell((row, day), f"Nurse {row}", day, "E") for row in range(150) for day in range(0, 364, 7)],
    covers=[Cover(f"Shift {shift}", [(1, 2)] * 364) for shift in range(32)],
)


@pytest.fixture
def view(qtbot):
    made = GridView()
    qtbot.addWidget(made)
    made.resize(900, 500)
    made.show()
    return made


def show(view, grid):
    view.present(grid)
    for _ in range(2):  # a scroll bar that comes or goes lays the widget out again
        QApplication.processEvents()


def in_grey(view):
    image = view.grab().toImage().convertToFormat(QImage.Format.Format_Grayscale8)
    return bytes(image.constBits()[: image.sizeInBytes()])


def test_a_year_opens_readably_and_fit_shows_all_of_it(view):
    show(view, YEAR)
    assert view.canvas.frame.begin == 0
    assert view.canvas.frame.scale == pytest.approx(view.canvas.columns.readable)
    view.fit()
    assert (view.canvas.frame.begin, view.canvas.frame.end) == (0, 364)


def test_columns_keep_their_width_through_an_edit_and_a_resize(view):
    show(view, YEAR)
    view.zoom(2)
    width = view.canvas.frame.scale
    view.resize(1200, 500)
    show(view, YEAR)
    assert view.canvas.frame.scale == pytest.approx(width)


def test_the_last_cell_can_be_brought_into_view(view):
    show(view, YEAR)
    view.reveal([(149, 357)])
    assert view.canvas.plot.contains(view.canvas.point(357.5, 149.5))


def test_many_cover_lines_scroll_and_leave_the_rows_most_of_the_height(view):
    show(view, YEAR)
    assert view.cover.bar.isVisible()
    assert view.canvas.height() > 2 * view.cover.height()
    assert view.cover.rows[0].note == "364 short"


def test_every_mark_shows_without_colour(view):
    cell, rows = Cell("x", "Ada", 0, "E"), [Row("Ada")]
    grids = [
        *(
            Grid(rows, ["Mon"], [cell._replace(**mark)])
            for mark in ({}, {"note": "8 h"}, {"pinned": True}, {"alert": True})
        ),
        Grid(rows, ["Mon"], []),
        Grid(rows, ["Mon"], [], tinted=frozenset({0})),
        Grid([Row("Ada", [(0, 1)])], ["Mon"], []),
    ]
    pictures = {show(view, grid) or in_grey(view) for grid in grids}
    assert len(pictures) == len(grids)


@pytest.mark.parametrize(("there", "dark"), [(1, "lower"), (3, "upper")])
def test_narrow_columns_tell_short_from_over_by_where_the_mark_is(view, there, dark):
    show(view, Grid([], YEAR.columns, [], covers=[Cover("Early", [(there, 2)] * 364)]))
    view.fit()
    image = view.cover.grab().toImage()
    greys = {"upper": qGray(image.pixel(500, 6)), "lower": qGray(image.pixel(500, 18))}
    assert min(greys, key=greys.get) == dark


def test_an_empty_grid_can_be_shown_and_zoomed(view):
    show(view, Grid([], [], []))
    view.zoom(2)
    view.fit()
    assert not view.grab().isNull()
    assert view.canvas.time_at(50) is None


def test_a_picture_of_a_grid_has_every_row_and_column(shop, tmp_path, monkeypatch):
    monkeypatch.setattr(shop.plan.study.desk, "chart", lambda _: YEAR)
    save_picture(shop.plan.study, tmp_path / "grid.png")
    picture = QImage(str(tmp_path / "grid.png"))
    assert picture.width() > 364 * 30
    assert picture.height() > (150 + 32) * 18
