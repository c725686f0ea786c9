"""Opening, saving and exporting, with the questions that go with them."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QFileDialog, QWidget

from ganttry.engine import InputError, Kind, Study, save
from ganttry.engine._formats import saving_suffixes
from ganttry.engine._importing.way_back import save_planned_dates
from ganttry.engine._plugins.registry import installed
from ganttry.engine._progress import Cancelled
from ganttry.resources import EXAMPLES

from ..dialogs.file_conflicts import SAVE_AS, ask_before_saving, warning
from ..dialogs.opening import ASSIST, Opener, is_own
from ..dialogs.question import ask
from ..plan.file_watch import FileWatch, OnDisk, digest_of
from ..plan.open_plan import SUFFIX, OpenPlan
from ..system.preferences import Preferences
from ..widgets.notice import Notice
from ..widgets.progress import wait_for


class Files(QObject):
    saving = Signal()
    """The plan is about to be written or left, so anything half typed should be finished."""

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
        self._opened: tuple[str, Path] | None = None
        self.watch = FileWatch(plan, self)
        self.watch.differs.connect(self._warn)

    @property
    def source(self) -> Path | None:
        """The plan's document or, until it is saved, the file that it was imported from."""
        name, path = self._opened or ("", None)
        return self._plan.path or (path if name == self._plan.name else None)

    def new(self) -> None:
        if (kind := self._choose_kind("New plan")) and self.may_leave():
            self._plan.open(Study.of(kind.blank(), kind), "Untitled")

    def choose_file(self) -> None:
        suffixes = sorted({s for format_ in installed().formats for s in format_.suffixes if s})
        filters = f"All files (*);;Plans ({' '.join(f'*{suffix}' for suffix in suffixes)})"
        name, _ = QFileDialog.getOpenFileName(self._window, "Open a plan", self._folder, filters)
        if name:
            self.open(Path(name))

    def choose_export(self) -> None:
        filters = "Workbooks and CSV (*.xlsx *.xlsm *.xls *.ods *.csv *.tsv *.txt);;All files (*)"
        names, _ = QFileDialog.getOpenFileNames(self._window, "Import", self._folder, filters)
        if names:
            self.import_(*map(Path, names))

    def choose_folder(self) -> None:
        title = "Open a folder of CSV tables, or a GTFS feed"
        if name := QFileDialog.getExistingDirectory(self._window, title, self._folder):
            self.open(Path(name))

    def open(self, path: Path) -> None:
        if self.may_leave():
            self._open(path)

    def import_(self, path: Path, *more: Path) -> None:
        """Through the assistant, even if the file would open as it is."""
        with suppress(Cancelled):
            if self.may_leave() and (study := Opener(path, self._window).imported(more)):
                self._remember(path)
                self._plan.open(study, path.resolve().stem, None)
                self.watch.expect(None)

    def reload(self) -> None:
        self.saving.emit()
        question = f"Reload {self._plan.name}?", "The unsaved changes here are lost.", ["Reload"]
        if self._plan.path and (not self._plan.modified or ask(self._window, *question)):
            self._open(self._plan.path)

    def _open(self, path: Path) -> None:
        with suppress(Cancelled):
            self._open_unless_cancelled(path)

    def _open_unless_cancelled(self, path: Path) -> None:
        look = partial(wait_for, f"Opening {path.name}…", partial(digest_of, path))
        digest = look() if is_own(path) else None  # first, so that no change is missed
        opener = Opener(path, self._window)
        if (study := opener.study()) is None:
            return
        example = next((e for e in EXAMPLES if e.path.resolve() == path.resolve()), None)
        if example is None:
            self._remember(path)
        name = example.title if example else path.resolve().stem
        self._plan.open(study, name, path if is_own(path) and not example else None)
        self._opened = name, path
        self.watch.expect(digest)
        if opener.may_assist:
            offer = ASSIST, partial(self.import_, path)
            self._notice.say("Some columns are not known, and were kept as notes.", offer=offer)

    def save(self) -> bool:
        """Whether it was saved. An imported file or an example is never written over."""
        return self._save_to(self._plan.path) if self._plan.path else self.save_as()

    def save_as(self) -> bool:
        path = self.choose_target("Save the plan", self._plan.name, {"Ganttry plan": SUFFIX})
        return path is not None and self._save_to(path)

    def export(self) -> None:
        formats = {
            format_.name: suffix
            for format_ in installed().formats
            for suffix in saving_suffixes(format_)[:1]
            if suffix not in ("", SUFFIX)
        }
        if path := self.choose_target("Export the plan", self._plan.name, formats):
            self._write(path, self._plan.export)

    def export_folder(self) -> None:
        if name := QFileDialog.getExistingDirectory(
            self._window, "Export CSV tables", self._folder
        ):
            path, warning = (
                Path(name),
                "Tables that are replaced are kept as dated copies.",
            )
            title = f"{path.name} holds CSV files"
            if not any(path.glob("*.csv")) or ask(self._window, title, warning, ["Replace"]):
                self._write(path, self._plan.export)

    def export_dates(self) -> None:
        def write(path: Path) -> list[str]:
            warnings: list[str] = []
            work = partial(save_planned_dates, self._plan.study, path, warnings.append)
            files = wait_for(f"Saving {path.name}…", work, writes=True)
            return [*(f"The orders are in {file.name}." for file in files[1:]), *warnings]

        title, formats = "Export the planned dates", {"Excel workbook": ".xlsx", "CSV": ".csv"}
        if path := self.choose_target(title, f"{self._plan.name} dates", formats):
            self._write(path, write)

    def save_template(self) -> None:
        title = "Save an empty workbook"
        if not (kind := self._choose_kind(title)):
            return
        if path := self.choose_target(title, f"{kind.title} template", {"Excel workbook": ".xlsx"}):
            self._write(path, partial(save, Study.of(kind.blank(), kind)))

    def may_leave(self) -> bool:
        """Whether the open plan may go, after asking about any unsaved changes."""
        self.saving.emit()
        if not self._plan.modified:
            return True
        title = f"Save the changes to {self._plan.name}?"
        answer = ask(self._window, title, "They are lost otherwise.", ["Save", "Discard"])
        return self.save() if answer == "Save" else answer is not None

    @property
    def _folder(self) -> str:
        return self._preferences.get("folder", str(Path.home()))

    def _remember(self, path: Path) -> None:
        self._preferences.remember(path)
        self._preferences.set("folder", str(path.resolve().parent))

    def _choose_kind(self, title: str) -> Kind[Any, Any] | None:
        kinds = {kind.title: kind for kind in installed().kinds}
        if len(kinds) == 1:
            return installed().kinds[0]
        answer = ask(self._window, title, "For which kind of plan?", list(kinds))
        return kinds[answer] if answer else None

    def choose_target(self, title: str, name: str, formats: dict[str, str]) -> Path | None:
        filters = {f"{words} (*{suffix})": suffix for words, suffix in formats.items()}
        first = next(iter(formats.values()))
        opening = str(Path(self._folder, name + first))
        typed, chosen = QFileDialog.getSaveFileName(
            self._window, title, opening, ";;".join(filters)
        )
        if not typed:
            return None
        if Path(typed).suffix.lower() in formats.values():
            return Path(typed)
        path = Path(typed + filters.get(chosen, first))
        question = f"{path.name} exists already", "It will be written over.", ["Replace"]
        return path if not path.exists() or ask(self._window, *question) else None

    def _save_to(self, path: Path) -> bool:
        is_its_file = self._plan.path and self._plan.path.resolve() == path.resolve()
        state = self.watch.state() if is_its_file else OnDisk.SAME
        if state is not OnDisk.SAME:
            answer = ask_before_saving(self._window, path, state)
            if answer in (None, SAVE_AS):
                return answer is not None and self.save_as()
        if saved := self._write(path, partial(self._plan.save, is_unchanged=state is OnDisk.SAME)):
            self.watch.expect(digest_of(path))
            self._remember(path)
        return saved

    def _warn(self, state: OnDisk) -> None:
        if state is not OnDisk.CHANGED:
            self._plan.mark_modified()  # the window has the only copy that it can read
        if path := self._plan.path:
            self._notice.say(*warning(path, state, self.reload, self.save_as))

    def _write(self, path: Path, write: Callable[[Path], list[str]]) -> bool:
        self.saving.emit()
        try:
            warnings = write(path)
        except Cancelled:
            self._notice.say(f"Cancelled. {path.name} was not saved.", "warning")
            return False
        except InputError as error:
            ask(self._window, f"{path.name} was not saved", str(error), refusal="Close")
            return False
        self._notice.say(" ".join([f"Saved {path.name}.", *warnings]), "good")
        return True
