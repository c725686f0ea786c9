"""The plan in the window: its history, its file and its selection.

Every change passes through `OpenPlan`, and every view redraws on its signals. No study is
shown before it is ready: what the views need of it is worked out first, off the window's thread.
"""

from collections.abc import Callable, Hashable, Iterable, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Protocol, TypeVar

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoStack

from ganttry.engine import Change, Proposal, Study, save
from ganttry.engine._files.saving import save_over
from ganttry.engine._progress import Cancelled, report_progress
from ganttry.engine.tables import Document

from .background import Background
from .history import State, Step
from .prepared import Need, Prepared

T = TypeVar("T")
SUFFIX = ".ganttry"
_UNDO_STEPS = 200
_UPDATING = "Updating the charts…"


class Wait(Protocol):
    """Gives what some slow work gives, once it has. Raises `Cancelled` if the planner gives up."""

    def __call__(self, title: str, work: Callable[[], T], *, writes: bool = False) -> T: ...


def _directly(title: str, work: Callable[[], T], *, writes: bool = False) -> T:
    return work()


class OpenPlan(QObject):
    """`path` is where Save writes: only ever a document of the application's own format."""

    opened = Signal()
    """Another plan has taken this one's place. The other signals follow."""
    saved = Signal()
    edited = Signal()
    """`document` is new. It comes at once, even while a large plan is being read again."""
    changed = Signal()
    """`study` is new."""
    selected = Signal()
    status_changed = Signal()
    """The name, the file, `modified`, `locked` or what can be undone is new."""

    def __init__(
        self,
        study: Study,
        background: Background,
        parent: QObject | None = None,
        wait: Wait = _directly,
    ) -> None:
        super().__init__(parent)
        self.background, self.wait = background, wait
        self.prepared = Prepared()
        self.needs: list[Callable[[], Need]] = []
        """Each gives what a view needs as it stands now."""
        self.name = ""
        self.path: Path | None = None
        self.selection: tuple[Hashable, ...] = ()
        self.history = QUndoStack(self)
        self.history.setUndoLimit(_UNDO_STEPS)
        self._state = State(study)
        self._trial: Study | None = None
        self._shown = study
        self._undone = ""

    @property
    def study(self) -> Study:
        return self._trial or self._state.study()

    @property
    def last_read(self) -> Study:
        """The study on show. It lags behind `study` while an edit is being read."""
        return self._shown

    @property
    def is_behind(self) -> bool:
        return self._trial is None and (
            self._state.unread is not None or self._shown is not self._state.last_read
        )

    @property
    def document(self) -> Document:
        return self._state.unread or (self._trial or self._state.last_read).document

    @property
    def summary(self) -> str:
        """What the last step did, in a sentence."""
        if self._undone:
            return f"Undone: {self._undone}."
        return "" if self.locked else self._state.summary

    @property
    def changes(self) -> Sequence[Change]:
        """What the last step did to each item."""
        return () if self.locked or self._undone else self._state.changes

    @property
    def modified(self) -> bool:
        return not self.history.isClean() or self._trial not in (None, self._state.last_read)

    @property
    def locked(self) -> bool:
        """Whether a solver's work in progress is on show, so that nothing may be edited."""
        return self._trial is not None

    def preparer(self) -> Callable[[Study], Study]:
        """Makes a study ready for the views as they stand now, later and on any thread."""
        return partial(_prepare, [need() for need in self.needs])

    def get_ready(self, title: str = _UPDATING) -> bool:
        """Wait until the latest edit is on show, with all that views need. False if cancelled."""
        prepare, study = self.preparer(), self.snapshot()
        try:
            self.wait(title, lambda: prepare(study()))
        except Cancelled:
            return False
        if self.is_behind:
            self._show(self.study)
        return True

    def catch_up(self) -> bool:
        """Wait for the latest edit, if it is still being read. False if cancelled."""
        return not self.is_behind or self.get_ready("Reading the tables…")

    def open(self, study: Study, name: str, path: Path | None = None) -> None:
        """Raises `Cancelled`, and then the plan stays as it was."""
        self.wait(f"Opening {name}…", partial(self.preparer(), study))
        self._shown = study
        self.name, self.path, self.selection, self._trial = name, path, (), None
        self._state, self._undone = State(study), ""
        self.history.clear()
        for signal in (self.opened, self.edited, self.changed, self.selected, self.status_changed):
            signal.emit()

    def save(self, path: Path, *, is_unchanged: bool = True) -> list[str]:
        """Gives warnings, and raises InputError or `Cancelled`.

        A solve under way is saved as far as it has come.
        A dated copy is kept of any file but the plan's own, and of that unless it `is_unchanged`.
        """
        warnings: list[str] = []
        if is_unchanged and self.path and self.path.resolve() == path.resolve():
            self._write(path, save_over)
        else:
            warnings = self.export(path)
        self.name, self.path = path.stem, path
        if self.study is self._state.last_read:
            self.history.setClean()
        else:
            self.history.resetClean()  # a solver's work in progress is no step of the history
        self.saved.emit()
        self.status_changed.emit()
        return warnings

    def export(self, path: Path) -> list[str]:
        return self._write(path, save)

    def _write(self, path: Path, write: Callable[[Study, Path], T]) -> T:
        study = self.snapshot()
        return self.wait(f"Saving {path.name}…", lambda: write(study(), path), writes=True)

    def mark_modified(self) -> None:
        """No step of the history is what the file holds."""
        self.history.resetClean()
        self.status_changed.emit()

    def snapshot(self) -> Callable[[], Study]:
        """Gives what Save would write now, later and on any thread."""
        return (State(self._trial) if self._trial else self._state).study

    def edit(self, title: str, document: Document) -> None:
        """Change the tables. They are read and checked in the background."""
        if document != self.document:
            self._push(title, State(self._state.last_read, document))

    def accept(self, title: str, proposal: Proposal) -> None:
        with suppress(Cancelled):
            after = self.wait(f"{title}…", partial(self.study.accept, proposal))
            self.commit(title, after, proposal.summary, proposal.changes)

    def commit(
        self, title: str, study: Study, summary: str = "", changes: Sequence[Change] = ()
    ) -> None:
        """Make a study one step of the history, unless the planner cancels the wait for it."""
        if study is not self.study:
            with suppress(Cancelled):
                self.wait(f"{title}…", partial(self.preparer(), study))
                self._push(title, State(study, None, summary, changes))

    def show_trial(self, study: Study | None) -> None:
        """Show a study that is not in the history, or with None return to the one that is.

        It should be ready: see `preparer`.
        """
        self._trial = study
        if self.study is not self._shown:
            self._shown = self.study
            self.edited.emit()
            self.changed.emit()
        self.status_changed.emit()

    def keep_trial(self, title: str, summary: str = "", changes: Sequence[Change] = ()) -> None:
        """Make the study on show one step of the history."""
        study, self._trial = self.study, None
        if study is not self.study:
            self._push(title, State(study, None, summary, changes))
        self.status_changed.emit()

    def undo(self) -> None:
        self._travel(self.history.undo, undone=self.history.undoText())

    def redo(self) -> None:
        self._travel(self.history.redo)

    def select(self, items: Iterable[Hashable]) -> None:
        """The last item is the one that details and reasons are shown for."""
        if (selection := tuple(dict.fromkeys(items))) != self.selection:
            self.selection = selection
            self.selected.emit()

    def _push(self, title: str, state: State) -> None:
        self._travel(lambda: self.history.push(Step(title, self._go, self._state, state)))

    def _travel(self, move: Callable[[], None], undone: str = "") -> None:
        if not self.locked:
            self._undone = undone
            move()
            self.status_changed.emit()

    def _go(self, state: State) -> None:
        self._state = state
        self.background.cancel("check")
        prepare = self.preparer()
        with suppress(Cancelled):  # an undo goes on in the background then
            if state.unread is None:
                self.wait(_UPDATING, partial(prepare, state.last_read))
                self._shown = state.last_read
        self.edited.emit()
        if self.is_behind:
            self.background.submit(
                "check",
                lambda: prepare(state.study()),
                partial(self._checked, state),
                partial(self._not_checked, state),
            )
        else:
            self.changed.emit()

    def _not_checked(self, state: State, error: Exception) -> None:
        self.background.failed.emit(error)
        self._checked(state, state.last_read)

    def _checked(self, state: State, study: Study) -> None:
        if state is self._state and self.is_behind:
            self._show(study)

    def _show(self, study: Study) -> None:
        self._shown = study
        self.changed.emit()


def _prepare(needs: Sequence[Need], study: Study) -> Study:
    """A view that fails here fails again when it is shown, where it costs only that view."""
    for at, need in enumerate([lambda study: study.problems, *needs]):
        report_progress(at / (len(needs) + 1))
        with suppress(Exception):
            need(study)
    return study
