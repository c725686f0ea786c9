from PySide6.QtCore import QDate, QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QCalendarWidget

LEFT, SHIFT = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.ShiftModifier


def shown(planner, column):
    return [planner.index(row, column).data() for row in range(planner.grid.cells.rowCount() - 1)]


def drop_down(planner, row, column):
    QTest.keyClick(planner.editor(row, column), Qt.Key.Key_Down, Qt.KeyboardModifier.AltModifier)
    return QApplication.activePopupWidget()


def test_a_column_that_the_file_lacks_can_be_typed_into(shop):
    shop.table("Jobs")
    shop.type(1, "weight", "3")
    assert shop.column("Jobs", "weight") == ["", "3", ""]
    assert shop.plan.study.verdict.measures["tardiness"] == 15


def test_a_rename_carries_through_and_one_undo_takes_it_back(shop):
    before = shop.plan.document
    shop.table("Machines")
    shop.type(0, "machine", "Band saw")
    assert shop.column("Routes", "machine") == ["Band saw", "Lathe"]
    assert shop.place("A / Cut") == ("Band saw", 0)
    shop.keys("Ctrl+Z")
    assert shop.plan.document == before
    assert shown(shop, "machine")[0] == "Saw"


def test_a_faulty_cell_is_marked_and_the_problem_leads_to_it(shop):
    shop.table("Routes")
    shop.type(1, "duration", "-4")
    assert shop.index(1, "duration").data(Qt.ItemDataRole.BackgroundRole) is not None
    assert shop.index(0, "duration").data(Qt.ItemDataRole.BackgroundRole) is None
    shop.table("Jobs")
    shop.keys("Ctrl+1")
    shop.choose(shop.space.panels.problems, 0)
    assert shop.grid.isVisible()
    assert shop.grid.cells.sheet.spec.name == "Routes"
    assert shop.grid.currentIndex() == shop.index(1, "duration")


def test_rows_are_added_duplicated_and_deleted(shop):
    shop.table("Machines")
    shop.cell(0, "machine")
    shop.keys("Ctrl+D")
    shop.keys("Ctrl+Return")
    assert shop.column("Machines", "machine") == ["Saw", "", "Saw", "Lathe 1", "Lathe 2"]
    shop.cell(2, "machine", SHIFT)
    shop.keys("Ctrl+Del")
    assert shop.column("Machines", "machine") == ["Saw", "Lathe 1", "Lathe 2"]


def test_sorting_and_filtering_leave_the_table_as_typed(shop):
    shop.table("Jobs")
    header = shop.grid.horizontalHeader()
    due = QPoint(header.sectionViewportPosition(shop.index(0, "due").column()) + 20, 8)
    QTest.mouseClick(header.viewport(), LEFT, pos=due)
    assert shown(shop, "due") == ["45", "100", "200"]
    QTest.keyClicks(shop.space.tables.filter, "00")
    assert shown(shop, "job") == ["A", "C"]
    shop.type(1, "due", "300")
    assert shop.column("Jobs", "due") == ["100", "45", "300"]


def test_a_block_from_excel_is_pasted_in_one_step_and_adds_rows(shop):
    shop.table("Jobs")
    shop.cell(2, "job")
    QApplication.clipboard().setText('X\tShaft\r\n"Y ""rush"""\tShaft\r\n')
    shop.keys("Ctrl+V")
    assert shop.column("Jobs", "job") == ["A", "B", "X", 'Y "rush"']
    assert shop.plan.history.count() == 1


def test_a_copied_block_is_tab_separated_and_holds_no_formula(shop):
    shop.table("Jobs")
    shop.type(0, "job", "=1+1")
    shop.cell(0, "job")
    shop.cell(1, "route", SHIFT)
    shop.keys("Ctrl+C")
    data = QApplication.clipboard().mimeData()
    assert data.text() == "=1+1\tShaft\nB\tShaft\n"
    assert data.html().count("mso-number-format") == 1


def test_a_drop_down_offers_the_known_names(shop):
    shop.table("Routes")
    menu = drop_down(shop, 0, "machine")
    (entry,) = (entry for entry in menu.actions() if entry.text() == "Lathe 2")
    QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(entry).center())
    assert shop.column("Routes", "machine")[0] == "Saw; Lathe 2"


def test_the_calendar_changes_the_day_and_keeps_the_time(dated):
    dated.table("Jobs")
    calendar = drop_down(dated, 0, "due").findChild(QCalendarWidget)
    assert calendar.selectedDate() == QDate(2027, 3, 15)
    for key in (Qt.Key.Key_Down, Qt.Key.Key_Return):
        QTest.keyClick(calendar.focusProxy(), key)
    assert dated.column("Jobs", "due")[0] == "2027-03-22 12:00"


def test_every_setting_is_offered_with_its_help(shop):
    shop.table("Settings")
    row = shown(shop, "setting").index("objective")
    shop.cell(row, "value")
    assert "minimise" in shop.space.tables.help.text()
    shop.type(row, "value", "completion")
    assert shop.plan.document.get("Settings").rows == (("objective", "completion"),)
    assert shop.plan.study.score == (30 + 50 + 100,)


def test_a_tick_in_the_matrix_gives_a_worker_a_skill(dated):
    dated.table("Workers")
    grid = dated.space.tables.picture.currentWidget().grid
    QTest.mouseClick(grid.viewport(), LEFT, pos=grid.visualItemRect(grid.item(0, 1)).center())
    assert dated.column("Workers", "skills")[0] == "Turning; Welding"
    assert grid.item(0, 1).text() == "✓"


def test_the_route_under_the_cursor_is_drawn(shop):
    shop.table("Jobs")
    assert shop.space.tables.picture.height() > 80
    drawn = shop.space.tables.picture.currentWidget().scene.items()
    assert {"Cut", "Turn"} <= {item.text() for item in drawn if hasattr(item, "text")}


def test_a_new_plan_reaches_a_schedule_without_any_file(planner):
    planner.new()
    planner.table("Routes")
    planner.cell(0, "route")
    QApplication.clipboard().setText(
        "job\tstep\tduration\tmachine\nA\tCut\t5\tSaw\nA\tSand\t7\tBelt"
    )
    planner.keys("Ctrl+V")
    planner.solve()
    assert planner.space.schedule.isVisible()
    assert planner.place("A / Sand") == ("Belt", 5)


def test_faulty_tables_are_shown_with_their_problems_though_the_panel_was_hidden(shop):
    shop.keys("F9")
    shop.table("Routes")
    shop.type(0, "duration", "soon")
    shop.keys("Ctrl+1")
    shop.push(shop.space.schedule.no_chart, "Show the tables")
    assert shop.space.tables.isVisible()
    assert shop.space.panels.problems.isVisible()
