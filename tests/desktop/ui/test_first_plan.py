"""The manual's first plan, step by step, with the tables as that page has them."""

import re

from PySide6.QtWidgets import QApplication

from ganttry.engine._importing.foreign import sheets_of
from ganttry.engine._importing.importing import imported
from ganttry.engine._importing.proposing import propose
from ganttry.engine._importing.reimport.files import reimport_files
from ganttry.engine.shop import Key
from ganttry.engine.shop._desk import new_day
from support import built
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


def solved_figures(planner):
    planner.window.controls.limit.setValue(25)  # it ends sooner, with a proof
    planner.solve("automatic")
    return {figure.label: figure.value for figure in planner.plan.study.desk.figures()}


def test_the_typed_shop_ends_as_the_page_says(planner):
    enter_the_shop(planner)
    assert planner.plan.study.faults == ()
    figures = solved_figures(planner)
    assert (figures["Late orders"], figures["Ends"]) == ("0 of 6", "Tue 16 Mar 10:45")


def test_the_week_goes_from_export_to_export():
    monday, tuesday = (DOCS / "week" / f"{day}.xlsx" for day in ("monday", "tuesday"))
    blocks = sheets_of([monday])
    plan = built(
        imported(blocks, propose(blocks).with_settings({"start": "2027-01-11 06:00"})).study
    )
    assert "60 orders and 338" in PAGE
    assert (len(plan.plan.jobs), len(plan.plan.operations)) == (60, 338)
    assert "even in an empty shop" in plan.desk.explain(Key("WO-24103", "10"))[1].reasons[0].text
    values = {field.name: text for field, text in new_day.fields(plan.plan)}
    day = new_day.new_day(plan, values, reimport_files(plan, [tuesday]), seconds=0.5)
    assert (day.study.valid, len(day.sections["New orders"])) == (True, 3)
    assert "Frozen until Tue 12 Jan 14:30." in day.summary
