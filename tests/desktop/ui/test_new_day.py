"""Tuesday morning in the window: reasons, remedies, lists, load, reports and a new day."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from ganttry.engine.shop import Key

LEFT = Qt.MouseButton.LeftButton


def filling(planner, **texts):
    def fill(form):
        for name, text in texts.items():
            form.editors[name].setText(text)
        planner.push(form, "OK")

    return fill


def click(table, row, column=0):
    QTest.mouseClick(
        table.viewport(), LEFT, pos=table.visualRect(table.model().index(row, column)).center()
    )


def first_cells(table):
    return [table.model().index(row, 0).data() for row in range(table.model().rowCount())]


def test_a_late_order_has_a_bar_of_causes_and_a_remedy_makes_a_scenario(shop):
    why = shop.space.panels.why
    shop.click("B / Turn")
    shop.until(lambda: why.bar.portions)
    assert why.verdict.text() == "B is 5 late"
    assert why.bar.portions[0].text == "30 of work."
    why.try_remedies()
    shop.settle()
    assert "B is on time." in shop.listed(why.remedies)[1]
    where = why.remedies.visualItemRect(why.remedies.item(1)).center()
    QTest.mouseClick(why.remedies.viewport(), LEFT, pos=where)
    assert (shop.space.what_if.active, len(shop.space.what_if.names)) == (True, 2)
    assert shop.plan.study.verdict.measures["late jobs"] == 0


def test_the_order_list_sorts_filters_and_selects(shop):
    shop.view("Orders")
    orders = shop.space.schedule.chart
    assert first_cells(orders.table) == ["B", "A", "C"]
    header = orders.table.horizontalHeader()
    QTest.mouseClick(header.viewport(), LEFT, pos=QPoint(header.sectionSize(0) // 2, 5))
    assert first_cells(orders.table) == ["A", "B", "C"]
    QTest.keyClicks(orders.filter, "late")
    click(orders.table, 0)
    assert (first_cells(orders.table), shop.plan.selection) == (["B"], (Key("B", "Turn"),))


def test_a_cell_of_the_load_leads_to_its_orders(dated):
    dated.view("Load")
    load = dated.space.schedule.chart
    assert load.table.model().index(0, 0).data() == "1 / 7.4 h"
    click(load.table, 0)
    assert first_cells(load.behind.table) == ["A", "B"]
    click(load.behind.table, 1)
    assert dated.plan.selection == (Key("B", "Turn"),)


def test_a_bar_is_reported_done(dated):
    with dated.answering(filling(dated, finished="2027-03-15 07:20"), "Apply"):
        dated.command(dated.middle("A / Turn"), "Report done")
    assert dated.column("Progress", "finished") == ["2027-03-15 07:20"]
    assert dated.plan.study.valid


def test_a_new_day_is_one_step_and_is_compared_with_yesterday(dated):
    monday = dated.plan.document
    dated.window.controls.limit.setValue(5)
    with dated.answering(filling(dated, now="2027-03-15 08:00"), "Start") as texts:
        dated.window.menus.new_day.trigger()
    assert "It is Mon 15 Mar 08:00. 0 operations reported, 1 taken to be on plan." in texts[1]
    assert (dated.space.what_if.active, dated.space.what_if.baseline) == (True, "Yesterday")
    dated.plan.undo()
    assert dated.plan.document == monday
