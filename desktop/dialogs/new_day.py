"""The morning's routine as one dialog and one step."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QHBoxLayout, QLineEdit, QPushButton, QWidget

from ganttry.engine import InputError, Study
from ganttry.engine._importing.reimport.files import reimport_files
from ganttry.engine._progress import Cancelled
from ganttry.engine.shop._desk import new_day

from ..plan.open_plan import OpenPlan
from ..widgets.entries import Entry
from ..widgets.parts import fill, label
from .form import Form
from .question import ask

_TITLE = "New day"
_MOST_IN_A_SECTION, _MOST_FAULTS = 60, 6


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


def ask_for_new_day(
    window: QWidget, plan: OpenPlan, folder: str, seconds: float, source: Path | None
) -> bool:
    """Whether it was started. A fault brings the form back as it was filled in."""
    typed: Mapping[str, str] | None = {}
    fault = ""
    while typed is not None and plan.catch_up():
        form = NewDayForm(window, plan.study, typed, fault, folder)
        if (typed := form.answers()) is None:
            break
        lists, orders = (field.paths for field in form.files.values())
        try:
            work = partial(_work, plan.study, typed, orders, lists, seconds, source)
            day = plan.wait(f"{_TITLE}…", work)
        except Cancelled:
            break
        except InputError as error:
            fault = "\n".join(problem.text for problem in error.problems[:_MOST_FAULTS])
            continue
        if ask(window, "Start the new day?", day.summary, ["Start"], list(_lines(day))):
            plan.commit(_TITLE, day.study, day.summary, day.changes)
            return True
        break
    return False


def _work(
    study: Study,
    typed: Mapping[str, str],
    orders: Sequence[Path],
    lists: Sequence[Path],
    seconds: float,
    source: Path | None,
) -> new_day.NewDay:
    update = reimport_files(study, orders) if orders else None
    return new_day.new_day(study, typed, update, lists, seconds, source)


def _lines(day: new_day.NewDay) -> Iterator[Entry]:
    for title, lines in day.sections.items():
        if lines:
            yield Entry(f"{title} ({len(lines):,})", heading=True)
            yield from map(Entry, lines[:_MOST_IN_A_SECTION])
        if more := len(lines[_MOST_IN_A_SECTION:]):
            yield Entry(f"… and {more:,} more")
