import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QImage
from PySide6.QtWidgets import QApplication, QFileDialog

from ganttry.desktop.window.welcome import Card
from ganttry.engine import adopt, load, read, save
from ganttry.engine._plugins.registry import installed
from support.paper import save_picture


@pytest.fixture
def save_as(monkeypatch, tmp_path):
    """Sets the name that the planner types into the system's file dialog."""

    def choose(name):
        monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / name), ""))
        return tmp_path / name

    return choose


def cards(planner):
    found = planner.window.welcome.findChildren(Card)
    return {card.accessibleName(): card for card in found}


def test_an_example_opens_from_the_first_screen_and_has_no_file_to_save_over(planner):
    cards(planner)["Print shop"].click()
    assert planner.space.isVisible()
    assert (planner.plan.name, planner.plan.path) == ("Print shop", None)


def test_a_closed_plan_is_offered_on_the_first_screen(shop):
    shop.window.close_plan()
    assert shop.window.welcome.isVisible()
    cards(shop)["shop"].click()
    assert shop.column("Jobs", "job") == ["A", "B", "C"]


@pytest.mark.filterwarnings("ignore:.*QDragEnterEvent:DeprecationWarning")
def test_a_dropped_folder_opens(planner, tables):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(planner.write(tables))])
    rest = Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    QApplication.sendEvent(planner.window, QDragEnterEvent(QPointF(9, 9).toPoint(), *rest))
    QApplication.sendEvent(planner.window, QDropEvent(QPointF(9, 9), *rest))
    planner.until(lambda: planner.window.has_plan)
    assert planner.plan.study.valid


def test_save_writes_a_document_and_leaves_the_imported_tables_alone(shop, save_as, tmp_path):
    shop.table("Jobs")
    shop.type(0, "due", "7")
    assert shop.window.isWindowModified()
    save_as("week 12")
    shop.keys("Ctrl+S")
    assert not shop.window.isWindowModified()
    assert load(tmp_path / "week 12.ganttry").document == shop.plan.document
    assert "A,Shaft,100" in (tmp_path / "shop" / "jobs.csv").read_text()


def test_save_includes_the_cell_being_typed(shop, save_as):
    shop.table("Jobs")
    shop.editor(0, "due").setText("7")
    path = save_as("plan.ganttry")
    shop.window.menus.save.trigger()
    assert read(path).get("Jobs").rows[0] == ("A", "Shaft", "7")


def test_an_export_does_not_count_as_saving(shop, save_as):
    shop.table("Jobs")
    shop.type(0, "due", "7")
    path = save_as("plan.xlsx")
    shop.keys("Ctrl+E")
    assert load(path).valid
    assert shop.plan.modified


def test_a_save_that_fails_says_so_and_keeps_the_changes_unsaved(shop, save_as):
    shop.table("Jobs")
    shop.type(0, "due", "7")
    save_as("shop/jobs.csv/plan.ganttry")
    with shop.answering("Close") as texts:
        shop.keys("Ctrl+S")
    assert "was not saved" in texts[0]
    assert shop.plan.modified


@pytest.mark.parametrize(("answer", "stays"), [("Cancel", True), ("Discard", False)])
def test_closing_asks_about_unsaved_changes(shop, answer, stays):
    shop.table("Jobs")
    shop.type(0, "due", "7")
    with shop.answering(answer):
        shop.window.close()
    assert shop.window.isVisible() == stays
    shop.plan.history.setClean()


def test_bad_input_names_the_place_and_leaves_the_open_plan_untouched(shop, tables):
    before = shop.plan.study
    bad = shop.write(tables | {"jobs": "job,route\nA,Shaft\nB,Shuft"}, "bad")
    with shop.answering("Cancel") as texts:
        shop.window.files.open(bad)
    assert "Jobs, row 3, route" in texts[0]
    assert shop.plan.study is before


def test_an_empty_file_is_refused(shop, tmp_path):
    (tmp_path / "empty.csv").touch()
    with shop.answering("Close") as texts:
        shop.window.files.open(tmp_path / "empty.csv")
    assert "the file is empty" in texts[0]
    assert shop.plan.name == "shop"


def test_faulty_tables_can_be_opened_and_mended(planner, tables):
    with planner.answering("Open and mend"):
        planner.open(tables | {"jobs": "job,route\nA,Shaft\nB,Shuft\nC,Shaft"})
    planner.type(1, "route", "Shaft")
    assert planner.plan.study.valid


def test_a_document_with_faulty_cells_just_opens(shop, tmp_path):
    shop.table("Jobs")
    shop.type(0, "due", "soon")
    save(shop.plan.study, tmp_path / "draft.ganttry")
    shop.plan.undo()
    shop.window.files.open(tmp_path / "draft.ganttry")
    assert shop.column("Jobs", "due")[0] == "soon"
    assert shop.plan.path == tmp_path / "draft.ganttry"


def test_the_template_workbook_has_the_tables_to_fill_in(planner, save_as):
    path = save_as("template.xlsx")
    with planner.choosing_kind(installed().kinds[0]):
        cards(planner)["Save an empty workbook"].click()
    assert read(path).get("Routes").columns[:4] == ("route", "step", "machine", "duration")


@pytest.mark.parametrize("kind", installed().kinds, ids=lambda kind: kind.name)
def test_a_new_plan_and_an_empty_workbook_can_be_of_any_kind(planner, save_as, kind):
    path = save_as("template.xlsx")
    with planner.choosing_kind(kind):
        cards(planner)["Save an empty workbook"].click()
    with planner.choosing_kind(kind):
        cards(planner)["New"].click()
    assert planner.plan.study.kind is kind
    assert adopt(read(path)).kind is kind


def test_the_first_screen_fits_a_small_laptop(shop):
    shop.window.close_plan()
    QApplication.processEvents()
    assert shop.window.minimumSizeHint().height() <= 700
    assert all(card.visibleRegion().boundingRect() == card.rect() for card in cards(shop).values())


def test_a_picture_grows_to_show_every_row(qapp, tmp_path):
    rows = [f"J{n},1,M{n},5" for n in range(100)]
    (tmp_path / "routes.csv").write_text("\n".join(["route,step,machine,duration", *rows]))
    pieces = [f"J{n},1,M{n},0,5" for n in range(100)]
    (tmp_path / "schedule.csv").write_text("\n".join(["job,step,machine,start,end", *pieces]))
    save_picture(load(tmp_path), tmp_path / "chart.png")
    picture = QImage(str(tmp_path / "chart.png"))
    assert picture.height() > 100 * 15
    last_row = {
        picture.pixelColor(500, picture.height() - up).saturation() for up in range(180, 240)
    }
    assert max(last_row) > 50
