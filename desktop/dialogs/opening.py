"""From a file to a study, with the questions that its format or its faults raise."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TypeVar

from PySide6.QtWidgets import QWidget

from ganttry.engine import InputError, Problem, Study, adopt
from ganttry.engine._files.opening import Opening
from ganttry.engine._study import errors_in
from ganttry.engine.tables import Document

from ..mapping import has_strange_columns
from ..plan.open_plan import SUFFIX
from ..widgets.entries import problem_entries
from ..widgets.notice import Notice
from ..widgets.progress import wait_for
from .form import Form
from .import_dialog import ImportDialog
from .question import ask

T = TypeVar("T")
_MEND, MATCH = "Open and mend", "Match columns and dates…"


class Opener:
    """Its methods give None if the planner gives up, and raise `Cancelled` on Cancel."""

    def __init__(self, path: Path, notice: Notice, window: QWidget) -> None:
        self._path, self._notice, self._window = path, notice, window

    def _wait(self, work: Callable[[], T]) -> T:
        return wait_for(f"Opening {self._path.name}…", work)

    def study(self, *, match: bool = False) -> Study | None:
        """With `match`, the planner matches the columns even if all of them are known."""
        try:
            document = self.document()
        except InputError as error:
            self._refuse(error.problems)
            return None
        if document is None:
            return None
        return self._matched(document) if match else self._adopted(document)

    def document(self) -> Document | None:
        """The format's questions are asked until their answers do. Raises InputError."""
        opening = self._wait(partial(Opening, self._path))
        if not opening.questions:
            return self._wait(partial(opening.read, {}))
        title, fields, fault = f"Import {self._path.resolve().name}", opening.questions, ""
        while (answers := Form(self._window, title, fields, fault).answers()) is not None:
            try:
                return self._wait(partial(opening.read, answers))
            except InputError as error:
                fields, fault = [(column, answers[column.name]) for column, _ in fields], str(error)
        return None

    def _adopted(self, document: Document) -> Study | None:
        try:
            study = self._wait(partial(adopt, document))
        except InputError as error:
            if has_strange_columns(document) or self._refuse(error.problems, [MATCH]):
                return self._matched(document)
            return None
        if is_own(self._path) or document._mark or not (errors := errors_in(study)):
            return study
        answer = self._refuse(errors, [_MEND, MATCH])
        return self._matched(document) if answer == MATCH else study if answer else None

    def _matched(self, document: Document) -> Study | None:
        dialog = ImportDialog(self._window, self._path.name, document)
        accepted = dialog.exec()
        dialog.deleteLater()
        return dialog.study if accepted else None

    def _refuse(self, problems: Sequence[Problem], answers: Sequence[str] = ()) -> str | None:
        title = f"{self._path.name} cannot be read as it is"
        entries, refusal = list(problem_entries(problems)), "Cancel" if answers else "Close"
        return ask(self._window, title, "This is what is wrong:", answers, entries, refusal)


def is_own(path: Path) -> bool:
    return path.suffix.lower() == SUFFIX
