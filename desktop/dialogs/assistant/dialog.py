"""The assistant's dialog. Each change of the recipe is followed afresh, off the window's thread."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QPoint, QSize, Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QHBoxLayout,
    QLayout,
    QMenu,
    QPushButton,
    QSpinBox,
    QSplitter,
    QTabBar,
    QVBoxLayout,
    QWidget,
)

from ganttry.engine import InputError, Problem, Study
from ganttry.engine._importing.account import Totals, totals
from ganttry.engine._importing.blocks import Block, block_under
from ganttry.engine._importing.corrections import for_blocks
from ganttry.engine._importing.importing import Imported, as_tables, with_plan
from ganttry.engine._importing.matching import matched
from ganttry.engine._importing.proposing import propose, propose_part
from ganttry.engine._importing.recipe import Part, Recipe
from ganttry.engine._importing.recipe_text import read_recipe, save_recipe
from ganttry.engine._importing.reimport.exports import read_export
from ganttry.engine._importing.targets import table_names
from ganttry.engine._progress import Cancelled
from ganttry.engine.tables import Table
from ganttry.engine.tables._table import RECIPE_TABLE

from ...plan.background import Background
from ...widgets.entries import EntryList, problem_entries
from ...widgets.parts import action, fill, label, literal, set_tone
from ...widgets.progress import wait_for
from ..question import ask
from .column_menu import ColumnMenu
from .panels import Questions, TotalsList
from .sheets import Grid, ResultModel, SourceModel

_Follow = Callable[[Sequence[Block], Recipe], Imported]
_ROOMY = QSize(1360, 820)
_FOLLOWING = "following the recipe"
_MANY_ROWS = 5000
_RECIPES = "Recipes (*.toml);;All files (*)"


class Assistant(QDialog):
    """Once it is accepted, `outcome` is what the recipe made, as the planner left it.

    For a plan that it `updates`, that is the tables alone.
    """

    def __init__(
        self,
        parent: QWidget,
        path: Path,
        blocks: Sequence[Block],
        recipe: Recipe,
        updates: Study | None = None,
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import {path.name}")
        self.outcome: Imported | None = None
        """None while it is being worked out."""
        self._path, self._blocks, self._is_update = path, blocks, updates is not None
        self._follow: _Follow = partial(read_export, updates) if updates else as_tables
        self._recipes = [for_blocks(recipe, blocks)]
        self._found: list[Block | None] = []
        self._shown: Imported | None = None
        self._background = Background(self)
        self._source, self._result = SourceModel(), ResultModel()
        self.source, self.made = Grid(self._source), Grid(self._result)
        self.sheets, self.tables = (QTabBar(expanding=False, drawBase=False) for _ in range(2))
        self.sheets.setElideMode(Qt.TextElideMode.ElideLeft)
        self.read_as = QComboBox(maxVisibleItems=20)
        self.read_as.addItem("Do not read", "")
        for name in table_names():
            self.read_as.addItem(name, name)
        self.header_row = QSpinBox(minimum=1, maximum=9999)
        self.header_row.setKeyboardTracking(False)
        self.questions = Questions(recipe.setting("start"), asks_start=not updates)
        self.findings, self.totals = EntryList(), TotalsList()
        self.verdict = label(wrap=True)
        self._lay_out()
        self._connect()
        self._refresh()

    @property
    def recipe(self) -> Recipe:
        return self._recipes[-1]

    def change(self, recipe: Recipe) -> None:
        """To settle a guess as it was taken is a change, though the recipe stays equal."""
        if recipe != self.recipe or recipe.guesses != self.recipe.guesses:
            self._recipes.append(recipe)
            self._refresh()

    def done(self, result: int) -> None:
        self._background.close()
        super().done(result)

    def _lay_out(self) -> None:
        def pane(title: str, *parts: QWidget | QLayout) -> QWidget:
            layout = fill(
                QVBoxLayout(widget := QWidget()), [label(title, bold=True), *parts], gap=4
            )
            layout.setStretch(len(parts), 1)
            return widget

        def beside(panes: Sequence[QWidget], sizes: list[int]) -> QSplitter:
            splitter = QSplitter(childrenCollapsible=False, handleWidth=16)
            splitter.setStyleSheet("QSplitter::handle { background: transparent; }")
            for each in panes:
                splitter.addWidget(each)
            splitter.setSizes(sizes)
            return splitter

        advice = label("Click a header to change how it is read.", tone="muted")
        choices = [label("Read as"), self.read_as, label("Header in row"), self.header_row]
        row = fill(QHBoxLayout(), [*choices, None, advice], gap=8)
        remark = label("Rows are numbered as in your file.", tone="muted")
        remark.setFixedHeight(self.read_as.sizeHint().height())
        export = pane("Your file", self.sheets, row, self.source)
        grids = beside([export, pane("The plan", self.tables, remark, self.made)], [7500, 5500])
        panels = {"Questions": self.questions, "Warnings": self.findings, "Totals": self.totals}
        below = beside([pane(*each) for each in panels.items()], [4600, 4600, 3800])
        below.setFixedHeight(self.fontMetrics().height() * 13)
        layout = fill(QVBoxLayout(self), [grids, below, self._buttons()], margin=16, gap=12)
        layout.setStretch(0, 1)
        self.resize(_ROOMY.boundedTo(self.screen().availableSize() * 0.92))

    def _buttons(self) -> QLayout:
        self.undo = QPushButton("Undo", autoDefault=False)
        self.undo.setShortcut(QKeySequence.StandardKey.Undo)
        self.undo.clicked.connect(self._undo)
        recipes, menu = QPushButton("Recipe", autoDefault=False), QMenu(self)
        menu.addAction(action(self, "Open a recipe…", self._open_recipe))
        menu.addAction(action(self, "Save this recipe…", self._save_recipe))
        menu.addAction(action(self, "Propose one afresh", self._propose))
        recipes.setMenu(menu)
        box = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.go = box.addButton("Import", QDialogButtonBox.ButtonRole.AcceptRole)
        self.go.setObjectName("primary")
        self.go.setDefault(True)
        box.accepted.connect(self._finish)
        box.rejected.connect(self.reject)
        self.verdict.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        row = fill(QHBoxLayout(), [recipes, self.undo, self.verdict, box], gap=10)
        row.setStretch(2, 1)
        return row

    def _connect(self) -> None:
        self.sheets.currentChanged.connect(self._show_sheet)
        self.sheets.tabBarClicked.connect(self._show_its_table)
        self.tables.currentChanged.connect(self._show_table)
        self.read_as.activated.connect(self._choose_table)
        self.header_row.valueChanged.connect(self._choose_header_row)
        self.source.horizontalHeader().sectionPressed.disconnect()  # it would select the column
        self.source.horizontalHeader().sectionClicked.connect(self._offer_readings)
        self.source.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.source.customContextMenuRequested.connect(self._offer_readings_at)
        self.source.activated.connect(lambda index: self._offer_readings(index.column()))
        self.source.clicked.connect(lambda index: self._point_at_result(index.row()))
        self.made.clicked.connect(
            lambda index: self._point_at_source(self._result.table.name, index.row())
        )
        self.findings.chosen.connect(self._point_at_problem)
        self.questions.answered.connect(self._answer)

    # Following the recipe

    def _refresh(self) -> None:
        recipe, blocks = self.recipe, self._blocks
        self.outcome, self._found = None, matched(recipe, blocks)
        self.go.setEnabled(False)
        self.undo.setEnabled(len(self._recipes) > 1)
        self._say("Reading…", "muted")
        _set_tabs(self.sheets, [_tab(part) for part in recipe.parts])
        self._show_sheet()
        self._background.cancel(_FOLLOWING)
        follow = partial(self._follow, blocks, recipe)
        self._background.submit(_FOLLOWING, follow, self._check, self._fail)

    def _check(self, tables: Imported) -> None:
        """A large export's tables are shown at once, while they are read as a plan."""

        def work() -> tuple[Imported, Totals | None]:
            return (result := tables if self._is_update else with_plan(tables)), totals(result)

        if sum(map(len, tables.rows.values())) > _MANY_ROWS:
            self._show(tables, None)
            self._say("Checking the plan…", "muted")
            self.repaint()  # before the checking competes for the interpreter
        self._background.submit(_FOLLOWING, work, lambda made: self._judge(*made), self._fail)

    def _show(self, result: Imported, found: Totals | None) -> None:
        is_first, self._shown = self._shown is None, result
        self.questions.show_questions(result.questions)
        self.findings.show_entries(problem_entries(result.problems), "None.")
        self.totals.show_totals(result, found)
        _set_tabs(self.tables, [t.name for t in result.document if t.name != RECIPE_TABLE])
        self._show_sheet()
        if is_first:
            self._choose_tab(self.recipe.parts[self.sheets.currentIndex()].table)
        self._show_table()
        if is_first and any(question.setting == "start" for question in result.questions):
            self.questions.start.setFocus()

    def _judge(self, result: Imported, found: Totals | None) -> None:
        self.outcome = result
        self._show(result, found)
        self.go.setEnabled(not result.failed)
        verb = "Go on" if self._is_update else "Import"
        self.go.setText(f"{verb} and mend" if result.errors and not result.failed else verb)
        asked = [question for question in result.questions if not question.taken]
        if any(not problem.warning for problem in result.problems):
            self._say(result.errors[0].text, "danger")
        elif asked:
            what = (
                "Say when the plan starts" if asked[0].setting == "start" else "Answer the question"
            )
            self._say(f"{found.in_words}. {what}." if found else f"{what}.", "")
        else:
            self._say(f"{found.in_words}." if found else "Everything can be read.", "good")

    def _fail(self, error: Exception) -> None:
        if not isinstance(error, InputError):
            raise error
        self.findings.show_entries(problem_entries(error.problems))
        self._say(error.problems[0].text, "danger")

    def _say(self, words: str, tone: str) -> None:
        self.verdict.setText(words)
        set_tone(self.verdict, tone)

    def _finish(self) -> None:
        self._answer("start", self.questions.start.text().strip())
        if self.outcome and not self.outcome.failed:
            self.accept()

    # The two grids

    def _show_sheet(self) -> None:
        at = self.sheets.currentIndex()
        if not 0 <= at < len(self.recipe.parts):
            return
        part, block = self.recipe.parts[at], self._found[at]
        is_current = self._shown and self._shown.recipe is self.recipe
        reading = self._shown.readings[at] if self._shown and is_current and part.table else None
        self._source.show(part, block, reading.left_out if reading else {})
        self.source.fit_columns()
        self.read_as.setCurrentIndex(self.read_as.findData(part.table))
        self.header_row.blockSignals(True)
        self.header_row.setValue(block.header_row if block else 1)
        self.header_row.blockSignals(False)

    def _show_table(self) -> None:
        name = self.tables.tabText(self.tables.currentIndex())
        table = self._shown and self._shown.document.get(name)
        rows = self._shown.rows.get(name, ()) if self._shown else ()
        self._result.show(table or Table("", ()), rows)
        self.made.fit_columns()

    def _show_its_table(self, sheet: int) -> None:
        if sheet >= 0:
            self._choose_tab(self.recipe.parts[sheet].table)
        self._show_table()

    def _choose_tab(self, table: str) -> None:
        names = [self.tables.tabText(at) for at in range(self.tables.count())]
        if table in names:
            self.tables.setCurrentIndex(names.index(table))

    def _point_at_result(self, row: int) -> None:
        at, block = self.sheets.currentIndex(), self._source.block
        if self.outcome and block:
            self._choose_tab(self.recipe.parts[at].table)
            place = self.outcome.readings[at], block.numbers[row]
            for index, origin in enumerate(self._result.origins):
                if (origin.reading, origin.number) == place:
                    self.made.point_at(index)
                    break

    def _point_at_source(self, table: str, row: int) -> None:
        if self.outcome and row < len(rows := self.outcome.rows.get(table, ())):
            origin = rows[row]
            self.sheets.setCurrentIndex(self.outcome.readings.index(origin.reading))
            self.source.point_at(bisect_left(origin.reading.block.numbers, origin.number))

    def _point_at_problem(self, problem: Problem) -> None:
        if (place := problem.place) and place.row is not None:
            self._choose_tab(place.table)
            if self._result.table.name == place.table:
                self.made.point_at(place.row)
            self._point_at_source(place.table, place.row)

    # Corrections

    def _change_part(self, part: Part) -> None:
        self.change(self.recipe.with_part(self.sheets.currentIndex(), part))

    def _offer_readings_at(self, point: QPoint) -> None:
        self._offer_readings(self.source.columnAt(point.x()))

    def _offer_readings(self, column: int) -> None:
        at, header = self.sheets.currentIndex(), self.source.horizontalHeader()
        part, block = self.recipe.parts[at], self._source.block
        if not part.table:
            self.read_as.showPopup()
        elif block and column >= 0:
            may_join = sum(other.table == part.table for other in self.recipe.parts) > 1
            name = self._source.headers[column]
            menu = ColumnMenu(self, part, block, name, self._change_part, may_join=may_join)
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            corner = QPoint(max(0, header.sectionViewportPosition(column)), header.height())
            menu.popup(header.mapToGlobal(corner))

    def _choose_table(self) -> None:
        self._read_anew(self._source.block, self.read_as.currentData())

    def _choose_header_row(self, number: int) -> None:
        block = self._source.block
        if block and (moved := block_under(block.sheet, number)):
            self._read_anew(moved, self.read_as.currentData(), number)

    def _read_anew(self, block: Block | None, table: str, header_row: int = 0) -> None:
        old = self.recipe.parts[self.sheets.currentIndex()]
        part = Part(old.sheet)
        with suppress(Cancelled):
            if block and table:
                others = [b for b in self._blocks if b is not self._source.block]
                part = wait_for(
                    "Looking at the columns…", partial(propose_part, block, table, others)
                )
            self._change_part(
                replace(part, sheet=old.sheet, header_row=header_row or old.header_row)
            )

    def _answer(self, setting: str, value: str) -> None:
        if not (setting == "start" and (self._is_update or value == self.recipe.setting(setting))):
            self.change(self.recipe.with_settings({setting: value}))

    def _undo(self) -> None:
        self._recipes.pop()
        self.questions.start.setText(self.recipe.setting("start"))
        self._refresh()

    # Recipes

    def _propose(self) -> None:
        with suppress(Cancelled):
            self._take(wait_for("Looking at the columns…", partial(propose, self._blocks)))

    def _take(self, recipe: Recipe) -> None:
        start = self.recipe.setting("start") or recipe.setting("start")
        self.questions.start.setText(start)
        self.change(for_blocks(recipe, self._blocks).with_settings({"start": start}))

    def _open_recipe(self) -> None:
        name, _ = QFileDialog.getOpenFileName(
            self, "Open a recipe", str(self._path.parent), _RECIPES
        )
        try:
            if name:
                self._take(read_recipe(Path(name)))
        except InputError as error:
            ask(self, "The recipe cannot be read", str(error), refusal="Close")

    def _save_recipe(self) -> None:
        opening = str(self._path.with_suffix(".toml"))
        name, _ = QFileDialog.getSaveFileName(self, "Save the recipe", opening, _RECIPES)
        try:
            if name:
                kept = save_recipe(self.recipe, Path(name))
                self._say(" ".join((f"Saved {Path(name).name}.", *kept)), "good")
        except InputError as error:
            ask(self, "The recipe was not saved", str(error), refusal="Close")


def _tab(part: Part) -> str:
    return literal(
        f"{part.sheet} → {part.table}" if part.table not in ("", part.sheet) else part.sheet
    )


def _set_tabs(tabs: QTabBar, names: Sequence[str]) -> None:
    """The current one stays so, by its name or else by its place."""
    at, current = tabs.currentIndex(), tabs.tabText(tabs.currentIndex())
    tabs.blockSignals(True)
    while tabs.count() > len(names):
        tabs.removeTab(tabs.count() - 1)
    for index, name in enumerate(names):
        tabs.setTabText(index, name) if index < tabs.count() else tabs.addTab(name)
    is_moved = current in names and names[at : at + 1] != [current]
    tabs.setCurrentIndex(names.index(current) if is_moved else min(max(at, 0), len(names) - 1))
    tabs.blockSignals(False)
