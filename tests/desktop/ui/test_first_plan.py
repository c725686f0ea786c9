"""The manual's first plan, step by step, with the tables as that page has them."""

import re

from PySide6.QtWidgets import QApplication

from support.authors import DOCS

PAGE = (DOCS / "first-plan.md").read_text("utf-8")


def enter_the_shop(planner):
    planner.new()
    planner.table("Settings")
    settings = [row[0] for row in planner.grid.cells.sheet.rows]
    planner.type(settings.index("start"), "value", "2027-03-15 08:00")
    for name, table in re.findall(r"^\*\*(\w+)\*\*\n\n((?:\|.*\n)+)", PAGE, re.MULTILINE):
        rows = [line.split("|")[1:-1] for line in table.splitlines() if "---" not in line]
        QApplication.clipboard().setText("\n".join("\t".join(map(str.strip, r)) for r in rows))
        planner.table(name)
        planner.cell(0, planner.grid.cells.sheet.headers[0])
        planner.keys("Ctrl+V")


def filling(planner, **texts):
    def fill(form):
        for name, text in texts.items():
            form.editors[name].setText(text)
        planner.push(form, "OK")

    return fill


def break_the_mill(planner):
    hours = {"from": "2027-03-15 08:00", "to": "2027-03-15 12:00"}
    with planner.answering(filling(planner, **hours), "Apply"):
        planner.command(planner.point("Mill", 10), "A machine breaks down")


def add_overtime(planner):
    planner.keys("Ctrl+4")
    with planner.answering(filling(planner, name="Overtime")):
        planner.space.scenarios.new.trigger()
    planner.table("Shifts")
    planner.type(0, "to", "18:00")


def solved_figures(planner):
    planner.window.controls.limit.setValue(25)  # it ends sooner, with a proof
    planner.solve("automatic")
    return {figure.label: figure.value for figure in planner.plan.study.desk.figures()}


def test_each_step_ends_as_the_page_says(planner):
    enter_the_shop(planner)
    assert planner.plan.study.faults == ()
    figures = solved_figures(planner)
    assert (figures["Late orders"], figures["Ends"]) == ("0 of 6", "Tue 16 Mar 10:45")
    break_the_mill(planner)
    assert f"the tardiness is then {solved_figures(planner)['Tardiness']}." in PAGE
    add_overtime(planner)
    assert f"The tardiness falls to {solved_figures(planner)['Tardiness']}." in PAGE
    assert "Dispatch by machine" in planner.plan.study.desk.reports()
