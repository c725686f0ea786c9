"""The manual's first plan, step by step, with the tables as that page has them."""

import re

import openpyxl
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from ganttry.desktop.printing.printout import Printout
from ganttry.desktop.printing.saving import save_printout
from ganttry.engine._importing.foreign import sheets_of
from ganttry.engine._importing.importing import imported
from ganttry.engine._importing.proposing import propose
from ganttry.engine.shop import Key
from support import built
from support.authors import DOCS

LEFT = Qt.MouseButton.LeftButton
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


def form(planner, **texts):
    def fill(dialog):
        for name, text in texts.items():
            files = getattr(dialog, "files", {})
            (files[name].edit if name in files else dialog.editors[name]).setText(str(text))
        planner.push(dialog, "OK")

    return fill


def filled_in(study, path):
    """The saw's first row is ticked, and its second has scrap."""
    save_printout(Printout(study, "Week", "Dispatch by machine", is_report=True, days=1), path)
    book = openpyxl.load_workbook(path)
    sheet, headers = book["SAW-1"], [cell.value for cell in book["SAW-1"][1]]
    for row, name, value in ((3, "Done", "x"), (4, "Finished", "x"), (4, "Scrap", 3)):
        sheet.cell(row, headers.index(name) + 1, value)
    book.save(path)
    return path


def test_the_week_goes_from_monday_to_friday(planner, tmp_path):
    blocks = sheets_of([DOCS / "week" / "monday.xlsx"])
    recipe = propose(blocks).with_settings({"start": "2027-01-11 06:00"})
    monday = built(imported(blocks, recipe).study)
    assert "60 orders and 338" in PAGE
    assert (len(monday.plan.jobs), len(monday.plan.operations)) == (60, 338)
    assert "even in an empty shop" in monday.desk.explain(Key("WO-24103", "10"))[1].reasons[0].text
    planner.plan.open(monday, "Week")
    planner.settle()

    def new_day(**files):
        with planner.answering(form(planner, **files), "Start") as texts:
            planner.window.menus.day.begin(0.01, None)
        planner.settle()
        frame, plan = planner.canvas.frame, planner.plan.study.plan
        assert planner.plan.study.valid
        assert 0 <= frame.x(plan.now) <= frame.width / 3
        return texts[1]

    layout = planner.canvas.placed
    assert layout.tops[-1] == 11 + 2
    QTest.mouseClick(
        planner.canvas.viewport(), LEFT, pos=QPoint(40, planner.point("PLATER", 0).y())
    )
    planner.until(lambda: planner.canvas.placed.tops[-1] > 11 + 2)

    lists, orders = filled_in(monday, tmp_path / "lists.xlsx"), DOCS / "week" / "tuesday.xlsx"
    preview = new_day(**{"Fresh orders": orders, "Filled-in lists": lists})
    for words in ("2 operations reported", "Frozen until Tue 12 Jan 14:30.", "New orders (3)"):
        assert words in preview
    assert sum(job.short for job in planner.plan.study.plan.jobs.values()) == 3

    times = {"from": "2027-01-12 09:00", "to": "2027-01-12 12:00"}
    with planner.answering(form(planner, machine="SAW-1", **times), "Apply"):
        planner.command(QPoint(40, planner.point("SAW-1", 0).y()), "A machine breaks down")
    assert planner.window.notice.button.text() == "Release what is affected"
    with planner.answering("Apply"):
        QTest.mouseClick(planner.window.notice.button, LEFT)
    planner.until(lambda: planner.plan.study.valid)

    for day in ("Wed 13", "Thu 14", "Fri 15"):
        before = planner.plan.study
        assert f"It is {day} Jan 06:00." in new_day()
        now = planner.plan.study.plan.now
        past = {piece for piece in before.schedule.pieces if piece.end < now}
        assert past <= set(planner.plan.study.schedule.pieces)
    assert planner.space.what_if.names == ["Yesterday", "Today"]
