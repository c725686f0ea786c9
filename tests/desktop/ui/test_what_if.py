"""Scenarios, their comparison, the chances of being on time and re-importing, in the window."""

from pathlib import Path

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from ganttry.engine import load
from ganttry.engine.tables import Table
from ganttry.resources import FOLDER

LEFT = Qt.MouseButton.LeftButton
SAMPLE = Path(__file__).parents[2] / "engine" / "samples" / "scenarios-1.ganttry"


def filling(planner, **texts):
    def fill(form):
        for name, text in texts.items():
            form.editors[name].setText(text)
        planner.push(form, "OK")

    return fill


def add(planner, name, **more):
    with planner.answering(filling(planner, name=name, **more)):
        planner.keys("Ctrl+Shift+N")


def click_row(view, row):
    QTest.mouseClick(
        view.viewport(), LEFT, pos=view.visualRect(view.model().index(row, 0)).center()
    )


def tiles(planner, row):
    return [tile[:2] for tile in planner.space.scenarios.board.tiles[row]]


def test_a_scenario_is_compared_with_the_baseline(shop, tmp_path):
    QTest.mouseClick(shop.window.menus.tools.widgetForAction(shop.space.compare), LEFT)
    assert shop.space.scenarios.isVisible()
    add(shop, "Second lathe")
    shop.drag("B / Turn", "Lathe 2", 20)
    assert ("0 of 3", "▼ 1 better") in tiles(shop, 1)
    ranking = shop.space.panels.moves.ranking
    assert [rank.cells for rank in ranking.ranks] == [("B", "10 earlier", "now on time")]
    assert [(bar.row, bar.start) for bar in shop.canvas.baseline.bars] == [("Lathe 1", 30)]
    with_ghost = shop.colour(shop.point("Lathe 1", 43))
    shop.space.scenarios.ghosts.trigger()
    assert shop.colour(shop.point("Lathe 1", 43)) != with_ghost
    click_row(ranking, 0)
    assert [str(item) for item in shop.plan.selection] == ["B / Cut", "B / Turn"]
    click_row(shop.space.scenarios.board, 0)
    assert shop.place("B / Turn") == ("Lathe 1", 30)
    shop.plan.save(tmp_path / "both.ganttry")
    assert load(tmp_path / "both.ganttry").document._scenarios.names == ["Base", "Second lathe"]


def test_every_change_of_scenarios_can_be_undone(shop):
    what_if, bar = shop.space.what_if, shop.space.scenarios
    add(shop, "Night")
    with shop.answering(filling(shop, name="base"), filling(shop, name="Day")) as texts:
        bar.rename.trigger()
    assert 'a scenario "base" already' in texts[1]
    bar.delete.trigger()
    seen = [what_if.names]
    for _ in range(3):
        shop.keys("Ctrl+Z")
        seen.append(what_if.names)
    assert seen == [["Base"], ["Base", "Day"], ["Base", "Night"], ["Base"]]


def test_an_edit_changes_only_the_current_scenario(shop):
    add(shop, "Later")
    shop.table("Jobs")
    shop.type(1, "due", "60")
    click_row(shop.space.scenarios.board, 0)
    assert shop.column("Jobs", "due")[1] == "45"
    click_row(shop.space.scenarios.board, 1)
    assert shop.column("Jobs", "due")[1] == "60"


def test_each_scenario_remembers_its_solver(planner):
    planner.window.files.open(SAMPLE)
    chooser = planner.window.controls.solver
    assert (planner.space.scenarios.isVisible(), chooser.currentData()) == (True, "cp-sat")
    add(planner, "Rule", schedule="start afresh")
    assert tiles(planner, 3)[0] == ("Rule", "Not solved yet")
    planner.solve("shortest")
    for row, solver in ((0, "automatic"), (2, "cp-sat"), (3, "shortest")):
        click_row(planner.space.scenarios.board, row)
        assert chooser.currentData() == solver


def test_an_export_says_that_it_holds_one_scenario(planner):
    planner.window.files.open(SAMPLE)
    with planner.answering("Cancel") as texts:
        planner.keys("Ctrl+E")
    assert "also keeps Base, Second saw" in texts[0]


def test_what_autosave_writes_has_every_scenario(shop):
    add(shop, "Night")
    shop.table("Jobs")
    shop.type(1, "due", "60")
    assert shop.plan.snapshot()().document._scenarios.names == ["Base", "Night"]


def test_a_grid_shows_the_cells_that_the_baseline_has_elsewhere(planner):
    planner.window.files.open(FOLDER / "examples" / "ward")
    columns = ("worker", "day", "shift")

    def roster(day):
        table = Table.of("Roster", columns, [("Amara", f"2027-03-0{day}", "Early")])
        planner.plan.edit("Roster", planner.plan.document.with_tables(table))
        planner.settle()

    roster(2)
    add(planner, "Other")
    roster(3)
    assert [(bar.row, bar.start) for bar in planner.canvas.baseline.bars] == [("Amara", 1)]
    assert planner.space.panels.moves.words.text() == "1 changed."


def test_the_chances_follow_the_overrun_and_sort(shop):
    risk = shop.space.panels.risk
    shop.space.chances.trigger()
    shop.until(lambda: risk.ranking.ranks)
    assert [rank.cells[0] for rank in risk.ranking.ranks] == ["B", "A", "C"]
    risk.overrun.setValue(0)
    shop.until(lambda: risk.ranking.ranks)
    assert risk.ranking.ranks[0].cells == ("B", "0%", "50", "50")
    QTest.mouseClick(risk.ranking.horizontalHeader().viewport(), LEFT, pos=QPoint(15, 8))
    assert [rank.cells[0] for rank in risk.ranking.ranks] == ["A", "B", "C"]
    click_row(risk.ranking, 2)
    assert shop.plan.selection[-1].job == "C"


def test_reimporting_is_previewed_is_one_step_and_offers_to_fit(planner, tables, tmp_path):
    shop = planner.open(tables | {"pins": "job,step,start\nA,Cut,0\nC,Cut,60"})
    (path := tmp_path / "today.csv").write_text("job,route,due\nA,Shaft,100\nD,Shaft,90\n")
    with shop.answering("Update") as texts:
        shop.window.menus.reimport.update_from(path)
    assert "Pins: C / Cut (start 60)" in texts[0]
    assert (shop.plan.history.count(), shop.column("Pins", "job")) == (1, ["A"])
    shop.push(shop.window.notice, "Fit the new work in")
    shop.until(lambda: shop.plan.study.valid)
    assert shop.place("A / Turn") == ("Lathe 1", 10)
    assert shop.bar("D / Turn")


@pytest.mark.parametrize("name", ["branch-line", "ward", "faculty", "ishii-duopoly", "house"])
def test_every_kind_of_plan_has_scenarios(planner, name):
    planner.window.files.open(FOLDER / "examples" / name)
    add(planner, "Other")
    assert [tiles(planner, row)[0][0] for row in (0, 1)] == ["Base", "Other"]
    click_row(planner.space.scenarios.board, 0)
    assert planner.space.what_if.current == "Base"


def test_the_advice_speaks_of_ghosts_only_while_there_are_some(shop):
    add(shop, "Second lathe")
    shop.window.notice.clear()
    assert shop.notice.startswith("Ghosts show")
    shop.space.scenarios.ghosts.trigger()
    shop.window.notice.clear()
    assert shop.notice.startswith("Drag anything")
