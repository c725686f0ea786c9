"""The import assistant, and the next export, in the window."""

import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu

from support.exports import SAMPLES, routes, written

LEFT = Qt.MouseButton.LeftButton


class Hand:
    """Works the assistant with the mouse."""

    def __init__(self, planner, dialog):
        self.dialog, self._planner = dialog, planner
        self.wait()

    def wait(self):
        self._planner.until(lambda: self.dialog.outcome)

    def pick(self, column, *path):
        """Click a header, and then through its menus."""
        header = self.dialog.export.grid.horizontalHeader()
        where = QPoint(header.sectionViewportPosition(column) + 20, 10)
        QTest.mouseClick(header.viewport(), LEFT, pos=where)
        for text in path:
            menu = QApplication.activePopupWidget()
            (entry,) = (entry for entry in menu.actions() if entry.text() == text)
            # In PySide 6.8, a menu that `entry.menu()` has given is lost together with `entry`.
            below = [each for each in menu.children() if isinstance(each, QMenu)]
            QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(entry).center())
            for submenu in (each for each in below if each.title() == text):
                self._planner.until(submenu.isVisible)
        self.wait()

    def start(self, text):
        QTest.keyClicks(self.dialog.questions.start, text)
        self._planner.until(lambda: self.dialog.recipe.setting("start") == text)
        self.wait()

    def choose(self, box, text):
        box.showPopup()
        view = box.view()
        view.setCurrentIndex(view.model().index(box.findText(text), 0))
        QTest.keyClick(view, Qt.Key.Key_Return)
        self.wait()

    @property
    def totals(self):
        items = map(self.dialog.totals.topLevelItem, range(self.dialog.totals.topLevelItemCount()))
        return {item.text(0).strip(): item.text(1) for item in items}


@pytest.fixture
def assisted(planner):
    """An answer to the assistant: some steps, and then its button."""

    def assisted(steps, button="Import"):
        def answer(dialog):
            steps(Hand(planner, dialog))
            planner.push(dialog, button)

        return answer

    return assisted


def drop(planner, *paths):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
    keys = Qt.KeyboardModifier.NoModifier
    planner.window.dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, LEFT, keys))


def test_monday_is_dropped_and_checked_and_tuesday_is_one_click(planner, assisted):
    def check(hand):
        assert not hand.dialog.go.isEnabled()
        hand.start("2027-01-11 06:00")
        assert (hand.totals["Rows read"], hand.totals["Open Orders: a row of totals"]) == (
            "189",
            "1",
        )
        assert (hand.totals["Operations"], hand.totals["HT"]) == ("338", "108.0 h")

    with planner.answering(assisted(check)):
        drop(planner, SAMPLES / "monday.xlsx")
    planner.until(lambda: planner.plan.name == "monday")
    with planner.answering("Update") as texts:
        drop(planner, SAMPLES / "tuesday.xlsx")
    planner.until(lambda: len(planner.plan.study.plan.jobs) == 62)
    assert "3 new, 2 changed, 1 gone" in texts[0]


def test_columns_units_and_rows_are_corrected_with_a_few_clicks(planner, assisted, tmp_path):
    text = "Order,Op,Machine,Foo,Bar,Who,Due | A,1,Saw,2,3,x,03/04/2027 | B,1,Saw,4,5,y,03/04/2027"

    def correct(hand):
        assert "the time that a step takes" in hand.dialog.verdict.text()
        hand.choose(hand.dialog.questions.choices["date order"], "month first")
        hand.pick(3, "duration")
        hand.pick(4, "duration")
        hand.pick(4, "Unit", "h")
        hand.pick(5, "Leave out the rows where it is", "x")
        hand.start("2027-03-01")
        assert routes(hand.dialog.outcome) == {"B": "Saw 300"}
        assert hand.totals["week: Who is x"] == "1"
        hand.pick(3, "setup")
        planner.push(hand.dialog, "Undo")
        hand.wait()

    with planner.answering(assisted(correct)):
        planner.window.files.open(written(tmp_path, week=text) / "week.csv")
    (job,) = planner.plan.study.plan.jobs.values()
    assert (job.operations[0].modes[0].setup, job.due) == (0, 4 * 1440)


def test_a_row_of_the_result_points_at_its_source(planner, assisted):
    def point(hand):
        made, source = hand.dialog.plan.grid, hand.dialog.export.grid
        where = made.visualRect(made.model().index(2, 0)).center()
        QTest.mouseClick(made.viewport(), LEFT, pos=where)
        assert source.currentIndex().row() == 1

    with planner.answering(assisted(point)):
        planner.window.files.open(SAMPLES / "column-per-step")


def test_a_new_value_changes_nothing_until_the_recipe_has_learnt_it(planner, assisted, tmp_path):
    text = "Auftrag,Maschine,Minuten,Status | A,Saw,5,Frei | B,Saw,5,{}"
    written(tmp_path, monday=text.format("Frei"), tuesday=text.format("Weg"))
    with planner.answering(assisted(lambda hand: None)):
        planner.window.files.open(tmp_path / "monday.csv")
    teach = assisted(lambda hand: hand.pick(3, "Its values mean", "Weg: ?", "leave out"), "Go on")
    with planner.answering("Correct the recipe…", teach, "Update") as texts:
        planner.window.menus.reimport.update_from(tmp_path / "tuesday.csv")
    assert 'does not know the value "Weg"' in texts[0]
    assert list(planner.plan.study.plan.jobs) == ["A"]
    planner.window.menus.reimport.update_from(tmp_path / "tuesday.csv")
    assert planner.notice == "The plan is up to date with tuesday.csv."


def test_the_assistant_is_offered_for_a_column_that_was_kept_as_a_note(planner, assisted, tables):
    planner.open(tables | {"jobs": tables["jobs"].replace("due", "Termin")})
    with planner.answering(assisted(lambda hand: None)):
        planner.push(planner.window.notice, "Use the import assistant…")
    assert planner.plan.study.verdict.measures["tardiness"] == 5
