"""The morning's routine as one dialog and one step, and taking filled-in dispatch lists."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QFileDialog, QHBoxLayout, QLineEdit, QPushButton, QWidget

from ganttry.engine import Command, InputError, Study
from ganttry.engine._importing.reimport.files import reimport_files
from ganttry.engine._progress import Cancelled
from ganttry.engine.shop._desk import new_day
from ganttry.engine.shop._desk.floor import lists_command

from ..plan.open_plan import OpenPlan
from ..system.preferences import Preferences
from ..widgets.entries import Entry
from ..widgets.parts import fill, label
from .form import Form
from .question import ask

_TITLE, _LISTS = "New day", "Take filled-in dispatch lists"
_MOST_IN_A_SECTION = 60


class FileField(QWidget):
    """Paths are separated by `|`, which no file name on Windows has."""

    def __init__(self, title: str, folder: str) -> None:
        super().__init__()
        self._title, self._folder = title, folder
        self.edit, button = QLineEdit(placeholderText="None"), QPushButton("Choose…")
        button.setAutoDefault(False)
        button.clicked.connect(self._choose)
        fill(QHBoxLayout(self), [self.edit, button], gap=6)

    @property
    def paths(self) -> list[Path]:
        return [Path(name.strip()) for name in self.edit.text().split("|") if name.strip()]

    def _choose(self) -> None:
        if names := QFileDialog.getOpenFileNames(self, self._title, self._folder)[0]:
            self.edit.setText(" | ".join(names))


class NewDayForm(Form):
    def __init__(
        self, parent: QWidget, study: Study, typed: Mapping[str, str], fault: str, folder: str
    ) -> None:
        fields = [(c, typed.get(c.name, usual)) for c, usual in new_day.fields(study.plan)]
        super().__init__(parent, _TITLE, fields, fault, dated=study.plan.clock.dated)
        self.setMinimumWidth(580)
        self.files: dict[str, FileField] = {}
        for name, words in (
            ("Filled-in lists", "Dispatch by machine, saved for Excel and filled in on the floor."),
            ("Fresh orders", "Today's export, with any bookings that it has."),
        ):
            self.files[name] = field = FileField(name, folder)
            field.edit.setText(typed.get(name, ""))
            self.rows.insertRow(0, "", label(words, tone="muted", scale=0.9, wrap=True))
            self.rows.insertRow(0, label(name), field)

    def answers(self) -> dict[str, str] | None:
        answers = super().answers()
        return answers and answers | {name: each.edit.text() for name, each in self.files.items()}


class NewDay(QObject):
    beginning = Signal()
    """Whatever is being typed should reach the plan now."""
    begun = Signal()
    command_asked = Signal(object)

    def __init__(self, plan: OpenPlan, preferences: Preferences, window: QWidget) -> None:
        super().__init__(window)
        self._plan, self._preferences, self._window = plan, preferences, window
        self.seconds = new_day.USUAL_SECONDS

    def begin(self) -> None:
        self.beginning.emit()
        typed: Mapping[str, str] | None = {}
        fault = ""
        while typed is not None and self._plan.catch_up():
            study = self._plan.study
            form = NewDayForm(self._window, study, typed, fault, self._folder)
            if (typed := form.answers()) is None:
                return
            lists, orders = (field.paths for field in form.files.values())
            try:
                with suppress(Cancelled):
                    work = partial(self._work, study, typed, orders, lists)
                    self._propose(self._plan.wait(f"{_TITLE}…", work))
                return
            except InputError as error:
                fault = "\n".join(problem.text for problem in error.problems[:6])

    def choose_lists(self) -> None:
        if names := QFileDialog.getOpenFileNames(self._window, _LISTS, self._folder, "*.xlsx")[0]:
            self.take_lists(*map(Path, names))

    def take_lists(self, *paths: Path) -> None:
        self.beginning.emit()
        if self._plan.catch_up():
            command: Command = lists_command(self._plan.study, paths)
            self.command_asked.emit(command)

    @property
    def _folder(self) -> str:
        return self._preferences.get("folder", str(Path.home()))

    def _work(
        self, study: Study, typed: Mapping[str, str], orders: Sequence[Path], lists: Sequence[Path]
    ) -> new_day.NewDay:
        update = reimport_files(study, orders) if orders else None
        return new_day.new_day(study, typed, update, lists, self.seconds)

    def _propose(self, day: new_day.NewDay) -> None:
        if ask(self._window, "Start the new day?", day.summary, ["Start"], list(_lines(day))):
            self._plan.commit(_TITLE, day.study, day.summary, day.changes)
            self.begun.emit()


def _lines(day: new_day.NewDay) -> Iterator[Entry]:
    for title, lines in day.sections.items():
        if lines:
            yield Entry(f"{title} ({len(lines):,})", heading=True)
            yield from map(Entry, lines[:_MOST_IN_A_SECTION])
        if more := len(lines[_MOST_IN_A_SECTION:]):
            yield Entry(f"… and {more:,} more")
