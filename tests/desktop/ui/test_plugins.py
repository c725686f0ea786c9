from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from ganttry.engine import adopt, load, save
from ganttry.engine._plugins.registry import installed, reload, switch
from ganttry.engine.tables import Document, Table
from support.plugins import kind, solver

LEFT = Qt.MouseButton.LeftButton


def tick(planner, name):
    def click_and_close(dialog):
        (item,) = dialog.names.findItems(name, Qt.MatchFlag.MatchExactly)
        box = dialog.names.visualItemRect(item)
        reloaded = []
        dialog.reloaded.connect(lambda: reloaded.append(True))
        QTest.mouseClick(dialog.names.viewport(), LEFT, pos=QPoint(14, box.center().y()))
        planner.until(lambda: reloaded)
        planner.push(dialog, "Close")

    return click_and_close


def test_options_are_asked_for_checked_remembered_and_used(outside, planner, tables):
    member = 'options = ((Column("width", CellType.WHOLE, "How wide."), "3"),)'
    outside.drop("wide", solver("wide", member=member, solve="raise ValueError(run.options)"))
    reload()
    controls = planner.open(tables).window.controls
    assert not controls.options.isVisible()
    controls.choose("wide")

    def typing(text):
        def answer(form):
            form.editors["width"].setText(text)
            planner.push(form, "OK")

        return answer

    with planner.answering(typing("many"), typing("8")) as texts:
        QTest.mouseClick(controls.options, LEFT)
    assert '"many" is not a number' in texts[1]
    planner.open(tables).solve("wide")
    assert controls.options.text() == "Options (1)"
    assert "{'width': 8}" in planner.notice


def test_the_dialog_shows_a_load_error_and_switches_solvers_off(outside, shop):
    outside.drop("broken", "1 / 0")
    reload()
    assert shop.window.controls.solver.findData("tabu") >= 0
    with shop.answering(tick(shop, "jobshop")) as texts:
        shop.window.show_plugins()
    assert "ZeroDivisionError" in texts[0]
    assert not installed().plugin("jobshop").on
    assert shop.window.controls.solver.findData("tabu") < 0
    assert shop.plan.study.valid


def test_a_plan_is_edited_without_its_plugin_and_works_once_it_is_back(outside, planner, tmp_path):
    outside.drop("party", kind("party"))
    reload()
    path = tmp_path / "party.ganttry"
    save(adopt(Document((Table.of("Guests", ["guest"], [["Ann"]]),))), path)
    switch("party", False)
    reload()
    planner.window.files.open(path)
    planner.type(1, "guest", "Bo")
    assert 'needs the plugin "party", which is switched off' in planner.notice
    with planner.answering(tick(planner, "party")):
        QTest.mouseClick(planner.window.notice.button, LEFT)
    assert (planner.plan.study.plan, planner.plan.modified) == (("Ann", "Bo"), True)
    planner.keys("Ctrl+S")
    assert (load(path).plan, planner.plan.modified) == (("Ann", "Bo"), False)
