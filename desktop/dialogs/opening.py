"""From a file to a study, with the questions that its format or its faults raise."""

from collections.abc import Callable, Sequence
from functools import cached_property, partial
from pathlib import Path
from typing import TypeVar

from PySide6.QtWidgets import QWidget

from ganttry.engine import InputError, Problem, Study, adopt
from ganttry.engine._files.opening import Opening
from ganttry.engine._importing.foreign import Proposal, proposal_for, sheets_of
from ganttry.engine._importing.proposing import propose
from ganttry.engine._plugins.claims import is_marked
from ganttry.engine._study import errors_in
from ganttry.engine.tables import Document

from ..plan.open_plan import SUFFIX
from ..widgets.entries import problem_entries
from ..widgets.progress import wait_for
from .assistant import Assistant
from .form import Form
from .question import ask

T = TypeVar("T")
_MEND, ASSIST = "Open and mend", "Use the import assistant…"


class Opener:
    """Its methods give None if the planner gives up, and raise `Cancelled` on Cancel."""

    def __init__(self, path: Path, window: QWidget) -> None:
        self._path, self._window = path, window
        self.may_assist = False
        """Whether the plan opened as it is, though the assistant would read more of it."""

    def _wait(self, work: Callable[[], T]) -> T:
        return wait_for(f"Opening {self._path.name}…", work)

    def study(self) -> Study | None:
        """A file that is not in a plan's own tables goes to the assistant."""
        try:
            if (document := self.document()) is None:
                return None
            study = self._wait(partial(adopt, document))
        except InputError as error:
            return self._if_unreadable(error.problems, None)
        if is_own(self._path) or is_marked(document):
            return study
        if errors := errors_in(study):
            return self._if_unreadable(errors, study)
        has_notes = any(fault.place and fault.place.row is None for fault in study.faults)
        if has_notes and (proposal := self._proposal) and proposal.is_foreign:
            if proposal.is_vital:
                return self._assisted(proposal)
            self.may_assist = True
        return study

    def imported(self, more: Sequence[Path] = ()) -> Study | None:
        """Through the assistant, whatever the file and `more` files hold."""
        try:
            blocks = self._wait(partial(sheets_of, [self._path, *more]))
        except InputError as error:
            self._refuse(error.problems)
            return None
        return self._assisted(Proposal(blocks, self._wait(partial(propose, blocks))))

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

    @cached_property
    def _proposal(self) -> Proposal | None:
        return self._wait(partial(proposal_for, self._path))

    def _if_unreadable(self, errors: Sequence[Problem], study: Study | None) -> Study | None:
        proposal = self._proposal
        if proposal and proposal.is_foreign:
            return self._assisted(proposal)
        answer = self._refuse(errors, [_MEND] * bool(study) + [ASSIST] * bool(proposal))
        if proposal and answer == ASSIST:
            return self._assisted(proposal)
        return study if answer else None

    def _assisted(self, proposal: Proposal) -> Study | None:
        dialog = Assistant(self._window, self._path, proposal.blocks, proposal.recipe)
        accepted = dialog.exec()
        dialog.deleteLater()
        return dialog.outcome.study if accepted and dialog.outcome else None

    def _refuse(self, problems: Sequence[Problem], answers: Sequence[str] = ()) -> str | None:
        title = f"{self._path.name} cannot be read as it is"
        entries, refusal = list(problem_entries(problems)), "Cancel" if answers else "Close"
        return ask(self._window, title, "This is what is wrong:", answers, entries, refusal)


def is_own(path: Path) -> bool:
    return path.suffix.lower() == SUFFIX
