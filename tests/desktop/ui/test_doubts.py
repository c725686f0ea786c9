from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit, QRadioButton

from ganttry.engine.tables._settings import setting_text, with_settings

SHOP = {
    "settings": "setting,value\nstart,2027-03-15 06:00",
    "shifts": "shift,days,from,to\nDay,Mon-Fri,06:00,14:00",
    "machines": "machine,shifts\nG,Day\nF,Day",
    "routes": "job,step,machine,duration\nA,Grind,G,15\nA,Harden,F,2 d\nA,Grind,G,15",
}


def test_the_window_asks_once_and_writes_the_answers_into_settings(planner):
    def answer(dialog):
        again = dialog.findChildren(QRadioButton)[1]
        QTest.mouseClick(again, Qt.MouseButton.LeftButton, pos=again.rect().center())
        (length := dialog.findChild(QLineEdit)).selectAll()
        QTest.keyClicks(length, "7 h")
        planner.push(dialog, "Use these answers")

    with planner.answering(answer) as texts:
        planner.open(SHOP)
    planner.settle()
    assert 'A has step "Grind" twice' in texts[0]
    assert setting_text(planner.plan.document, "repeated step") == "again"
    assert [o.modes[0].work for o in planner.plan.study.plan.operations.values()] == [15, 840, 15]
    assert planner.plan.study.faults == ()


def test_a_doubt_that_an_edit_raises_is_offered_without_a_dialog(planner):
    planner.open({**SHOP, "settings": SHOP["settings"] + "\nrepeated step,again\nworking day,8 h"})
    planner.plan.edit("Clear", with_settings(planner.plan.document, {"working day": ""}))
    planner.until(lambda: "work in days" in planner.notice)
    assert QApplication.activeModalWidget() is None
    with planner.answering("Later"):
        planner.window.notice.take_offer()
    assert "work in days" in planner.notice
