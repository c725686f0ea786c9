"""Updating the open plan from a fresh file: a preview, one step, and an offer to fit it all in."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import islice
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QFileDialog, QWidget

from ganttry.engine import InputError
from ganttry.engine._files.opening import Opening
from ganttry.engine._importing.blocks import Block
from ganttry.engine._importing.foreign import has_sheets, sheets_of
from ganttry.engine._importing.importing import Imported
from ganttry.engine._importing.recipe import Recipe
from ganttry.engine._importing.recipe_text import recipe_in
from ganttry.engine._importing.reimport import Update, reimport
from ganttry.engine._importing.reimport.exports import is_export, read_export, reimport_export
from ganttry.engine._progress import Cancelled
from ganttry.engine._study import errors_in

from ..plan.open_plan import OpenPlan
from ..system.preferences import Preferences
from ..widgets import theme
from ..widgets.entries import Entry, problem_entries
from ..widgets.notice import Notice
from .assistant import Assistant
from .opening import Opener
from .question import ask

T = TypeVar("T")
_TITLE, _CORRECT = "Re-import the order list", "Correct the recipe…"
_MOST_IN_A_SECTION = 75


class Reimport(QObject):
    beginning = Signal()
    """Whatever is being typed should reach the plan now."""
    repair_asked = Signal()

    def __init__(
        self, plan: OpenPlan, notice: Notice, preferences: Preferences, window: QWidget
    ) -> None:
        super().__init__(window)
        self._plan, self._notice, self._preferences, self._window = (
            plan,
            notice,
            preferences,
            window,
        )

    def choose_file(self) -> None:
        folder = self._preferences.get("folder", str(Path.home()))
        names, _ = QFileDialog.getOpenFileNames(self._window, _TITLE, folder)
        if names:
            self.update_from(*map(Path, names))

    def update_from(self, path: Path, *more: Path, only_exports: bool = False) -> bool:
        """False if it is to take `only_exports`, and the plan has no recipe for these files."""
        self.beginning.emit()
        export = None
        try:
            if not self._plan.catch_up():
                return True
            export = self._export([path, *more])
            if export is None and only_exports:
                return False
            if update := self._by_recipe(path, *export) if export else self._as_it_is(path, more):
                self._propose(path, update)
        except Cancelled:
            pass
        except InputError as error:
            if export is None and only_exports:
                return False
            ask(self._window, f"{path.name} cannot be re-imported", str(error), refusal="Close")
        return True

    def _wait(self, path: Path, work: Callable[[], T]) -> T:
        return self._plan.wait(f"Comparing {path.name} with the plan…", work)

    def _export(self, paths: Sequence[Path]) -> tuple[Sequence[Block], Recipe] | None:
        recipe = recipe_in(self._plan.document)
        if recipe is None or not has_sheets(self._wait(paths[0], partial(Opening, paths[0]))):
            return None
        blocks = self._wait(paths[0], partial(sheets_of, paths))
        return (blocks, recipe) if is_export(blocks, recipe) else None

    def _as_it_is(self, path: Path, more: Sequence[Path]) -> Update | None:
        if more:
            raise InputError("The plan has no recipe for these files. Re-import them one by one.")
        study, fresh = self._plan.study, Opener(path, self._window).document()
        return None if fresh is None else self._wait(path, partial(reimport, study, fresh))

    def _by_recipe(self, path: Path, blocks: Sequence[Block], recipe: Recipe) -> Update | None:
        """If the export has changed, the planner may teach the recipe what is new."""
        study = self._plan.study
        export: Imported | None = self._wait(path, partial(read_export, study, blocks, recipe))
        if export and export.failed:
            title = f"{path.name} does not fit the plan's recipe"
            entries = list(problem_entries(export.errors))
            if not ask(self._window, title, "Nothing was changed.", [_CORRECT], entries):
                return None
            dialog = Assistant(self._window, path, blocks, recipe, updates=study)
            export = dialog.outcome if dialog.exec() else None
            dialog.deleteLater()
        return self._wait(path, partial(reimport_export, study, export)) if export else None

    def _propose(self, path: Path, update: Update) -> None:
        if not any(update.sections.values()) and update.study.document == self._plan.document:
            self._notice.say(f"The plan is up to date with {path.name}.", "good")
        elif self._confirmed(path, update):
            self._plan.commit("Re-import", update.study, update.summary)
            self._offer_to_fit(update)

    def _confirmed(self, path: Path, update: Update) -> bool:
        answer = "Update and mend" if errors_in(update.study) else "Update"
        title = f"Update {self._plan.name} from {path.name}?"
        return ask(self._window, title, update.summary, [answer], list(_lines(update))) is not None

    def _offer_to_fit(self, update: Update) -> None:
        if update.study.verdict and not update.study.valid:
            offer = "Fit the new work in" if update.new else "Repair"
            self._notice.say(update.summary, offer=(offer, self.repair_asked.emit))


def _lines(update: Update) -> Iterator[Entry]:
    """What would be lost is listed in full, and first."""
    warning, faults = theme.icon("warning", theme.current().warning), errors_in(update.study)
    sections = {"Faults to mend": [fault.text for fault in faults], **update.sections}
    sections["Warnings"] = list(update.warnings)
    for title, lines in sections.items():
        is_lost = lines is update.dropped
        shown = list(lines if is_lost else islice(lines, _MOST_IN_A_SECTION))
        if lines:
            yield Entry(f"{title} ({len(lines):,})", heading=True)
            yield from (Entry(line, icon=warning if is_lost else None) for line in shown)
        if more := len(lines) - len(shown):
            yield Entry(f"… and {more:,} more")
