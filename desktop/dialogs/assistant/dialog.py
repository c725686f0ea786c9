"""The assistant's dialog. Each change of the recipe is followed afresh, off the window's thread."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QHBoxLayout,
    QLayout,
    QMenu,
    QPushButton,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

from ganttry.engine import InputError, Problem, Study
from ganttry.engine._importing.account import Totals, totals
from ganttry.engine._importing.blocks import Block
from ganttry.engine._importing.corrections import for_blocks
from ganttry.engine._importing.importing import Imported, as_tables, with_plan
from ganttry.engine._importing.matching import matched
from ganttry.engine._importing.proposing import propose, propose_part
from ganttry.engine._importing.recipe import Part, Recipe
from ganttry.engine._importing.recipe_text import read_recipe, save_recipe
from ganttry.engine._importing.reimport.exports import read_export
from ganttry.engine._progress import Cancelled

from ...plan.background import Background
from ...widgets.entries import EntryList, problem_entries
from ...widgets.parts import action, fill, label, set_tone
from ...widgets.progress import wait_for
from ..question import ask
from .panels import Questions, TotalsList
from .panes import ExportPane, PlanPane, titled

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
        self._is_first = True
        self._background = Background(self)
        self.export, self.plan = ExportPane(), PlanPane()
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
        def beside(panes: Sequence[QWidget], sizes: list[int]) -> QSplitter:
            splitter = QSplitter(childrenCollapsible=False, handleWidth=16)
            splitter.setStyleSheet("QSplitter::handle { background: transparent; }")
            for each in panes:
                splitter.addWidget(each)
            splitter.setSizes(sizes)
            return splitter

        grids = beside([self.export, self.plan], [7500, 5500])
        panels = {"Questions": self.questions, "Warnings": self.findings, "Totals": self.totals}
        below = beside([titled(QWidget(), *each) for each in panels.items()], [4600, 4600, 3800])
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
        self.export.table_wanted.connect(self.plan.choose)
        self.export.row_clicked.connect(self._point_at_result)
        self.export.part_changed.connect(self._change_part)
        self.export.reading_asked.connect(self._read_anew)
        self.plan.row_clicked.connect(self._point_at_source)
        self.findings.chosen.connect(self._point_at_problem)
        self.questions.answered.connect(self._answer)

    # Following the recipe

    def _refresh(self) -> None:
        recipe, blocks = self.recipe, self._blocks
        self.outcome = None
        self.go.setEnabled(False)
        self.undo.setEnabled(len(self._recipes) > 1)
        self._say("Reading…", "muted")
        self.export.show_recipe(recipe, matched(recipe, blocks))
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
        is_first, self._is_first = self._is_first, False
        self.questions.show_questions(result.questions)
        self.findings.show_entries(problem_entries(result.problems), "None.")
        self.totals.show_totals(result, found)
        self.export.show_result(result)
        self.plan.show_result(result)
        if is_first:
            self.plan.choose(self.recipe.parts[self.export.at].table)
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

    # From one grid to the other

    def _point_at_result(self, row: int) -> None:
        at, block = self.export.at, self.export.block
        if self.outcome and block:
            self.plan.choose(self.recipe.parts[at].table)
            self.plan.point_at_origin(self.outcome.readings[at], block.numbers[row])

    def _point_at_source(self, table: str, row: int) -> None:
        if self.outcome and row < len(rows := self.outcome.rows.get(table, ())):
            reading = rows[row].reading
            self.export.sheets.setCurrentIndex(self.outcome.readings.index(reading))
            self.export.grid.point_at(bisect_left(reading.block.numbers, rows[row].number))

    def _point_at_problem(self, problem: Problem) -> None:
        if (place := problem.place) and place.row is not None:
            if self.plan.choose(place.table):
                self.plan.grid.point_at(place.row)
            self._point_at_source(place.table, place.row)

    # Corrections

    def _read_anew(self, block: Block | None, table: str, header_row: int) -> None:
        old = self.recipe.parts[self.export.at]
        part = Part(old.sheet)
        with suppress(Cancelled):
            if block and table:
                others = [b for b in self._blocks if b is not self.export.block]
                part = wait_for(
                    "Looking at the columns…", partial(propose_part, block, table, others)
                )
            self._change_part(
                replace(part, sheet=old.sheet, header_row=header_row or old.header_row)
            )

    def _change_part(self, part: Part) -> None:
        self.change(self.recipe.with_part(self.export.at, part))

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
