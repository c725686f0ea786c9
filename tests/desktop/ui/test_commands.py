"""The desk's commands and reasons, with a desk that says what each test needs."""

import pytest
from PySide6.QtTest import QTest

from ganttry.engine import Change, Command, Explanation, InputError, Proposal, Reason, Study
from ganttry.engine.tables import CellType, Column, Table


@pytest.fixture
def offer(shop, monkeypatch):
    """Makes the desk offer one command. The list that it returns gathers each focus asked for."""

    def install(command):
        asked = []
        desk = type(shop.plan.study.desk)
        monkeypatch.setattr(desk, "commands", lambda _, focus: asked.append(focus) or [command])
        return asked

    return install


def adding_pool(size="1", **more):
    return Proposal(tables=(Table.of("Pools", ("pool", "size"), [("Crane", size)]),), **more)


def test_the_context_menu_knows_the_bar_the_row_and_the_time(shop, offer):
    asked = offer(Command("Add a crane", lambda _: adding_pool(summary="A crane is there.")))
    shop.command(shop.middle("B / Turn"), "Add a crane")
    assert (("B / Turn",), "Lathe 1", 40) in [
        (tuple(map(str, focus.items)), focus.row, focus.time) for focus in asked
    ]
    assert shop.column("Pools", "pool") == ["Crane"]
    assert shop.notice == "A crane is there."
    assert shop.window.menus.undo.text() == "Undo Add a crane"


def test_the_menu_bar_and_the_shortcut_offer_the_same(shop, offer):
    offer(Command("Saw & crane", lambda _: adding_pool(), shortcut="Ctrl+K"))
    shop.click("A / Cut")
    menu = shop.window.menus.schedule
    for _ in range(2):
        menu.aboutToShow.emit()
    assert sum(entry.text().startswith("Saw && crane\t") for entry in menu.actions()) == 1
    shop.keys("Ctrl+K")
    shop.settle()
    assert shop.column("Pools", "pool") == ["Crane"]


def test_a_form_comes_back_with_the_fault_and_what_was_typed(shop, offer):
    def perform(fields):
        if not fields["size"].isdigit():
            raise InputError(f'"{fields["size"]}" is not a number.')
        return adding_pool(fields["size"])

    def add_a_letter(form):
        QTest.keyClicks(form.editors["size"], "x")
        shop.push(form, "OK")

    def mend(form):
        form.editors["size"].backspace()
        shop.push(form, "OK")

    offer(Command("Add cranes", perform, fields=[(Column("size", CellType.WHOLE), "2")]))
    with shop.answering(add_a_letter, mend) as texts:
        shop.command(shop.point("Saw", 40), "Add cranes")
    shop.settle()
    assert '"2x" is not a number.' in texts[1]
    assert shop.column("Pools", "size") == ["2"]


@pytest.mark.parametrize(("answer", "modified"), [("Apply", True), ("Cancel", False)])
def test_a_command_can_show_its_changes_first(shop, offer, answer, modified):
    proposal = adding_pool(summary="It costs.", changes=[Change("A", "A waits for it.")])
    offer(Command("Add a crane", lambda _: proposal, confirm=True))
    with shop.answering(answer) as texts:
        shop.command(shop.point("Saw", 40), "Add a crane")
    assert "It costs.\nA waits for it." in texts[0]
    assert shop.plan.modified == modified


def test_a_proposal_that_changes_nothing_is_a_report(shop, offer):
    proposal = Proposal(summary="One crane.", changes=[Change("A", "It saves nothing.")])
    offer(Command("What is a crane worth?", lambda _: proposal, confirm=True))
    with shop.answering("Close") as texts:
        shop.command(shop.point("Saw", 40), "What is a crane worth?")
    assert "One crane.\nIt saves nothing." in texts[0]
    assert not shop.plan.modified


def test_a_refusal_is_shown(shop, offer):
    offer(Command("Add a crane", lambda _: Proposal(refusal="The roof is too low.")))
    shop.command(shop.point("Saw", 40), "Add a crane")
    assert shop.notice == "The roof is too low."


def test_a_solved_variant_gives_its_schedule_but_not_its_tables(shop, offer):
    before = shop.plan.study
    jobs = before.document.get("Jobs").with_column("release").with_cells({(2, "release"): "150"})
    variant = Study.of(before.document.with_tables(jobs))
    offer(Command("Hold C back", lambda _: Proposal(to_solve=variant)))
    shop.window.controls.limit.setValue(60)
    shop.command(shop.point("Saw", 40), "Hold C back")
    shop.until(lambda: shop.plan.study is not before)
    shop.window.run.stop()
    shop.until(lambda: not shop.window.run.running)
    assert shop.bar("C / Cut").start >= 150
    assert shop.plan.document.get("Jobs") == before.document.get("Jobs")
    assert "C / Cut" in {str(change.item) for change in shop.plan.changes}
    shop.keys("Ctrl+Z")
    assert shop.plan.study is before


def test_the_reasons_for_a_bar_are_listed_and_its_waits_drawn(shop, monkeypatch):
    def explain(_desk, item):
        return [Explanation("Why not earlier?", [Reason("It waited for A.", item, ((20, 30),))])]

    monkeypatch.setattr(type(shop.plan.study.desk), "explain", explain)
    shop.click("B / Turn")
    without_waits = shop.canvas.grab().toImage()
    shop.settle()
    assert shop.listed(shop.space.panels.why.reasons) == ["Why not earlier?", "It waited for A."]
    assert shop.canvas.grab().toImage() != without_waits


def test_a_letter_pins_on_the_chart_and_types_in_a_table(shop):
    shop.click("A / Cut")
    shop.keys("P")
    shop.settle()
    assert shop.bar("A / Cut").pinned
    shop.keys("Ctrl+3")
    shop.cell(0, "job")
    shop.keys("U")
    shop.settle()
    assert shop.bar("A / Cut").pinned
    assert shop.grid.indexWidget(shop.index(0, "job")).text().upper() == "U"
