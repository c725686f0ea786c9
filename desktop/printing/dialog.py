"""The dialog that prints and exports charts, reports and calendars."""

import re
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QDialog, QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from ganttry.engine import InputError
from ganttry.engine._chart_extras import extras
from ganttry.engine._progress import Cancelled
from ganttry.engine.charts import Gantt, Listing
from ganttry.engine.words import counted

from ..dialogs.question import ask
from ..widgets.entries import Entry
from ..widgets.parts import fill, label
from ..widgets.progress import wait_for
from .choices import CALENDARS, Choices
from .composing import compose
from .devices import print_pages, set_up
from .drawing import Span
from .preview import Preview
from .printout import CALENDAR, DRAWN, TRADE_OFF, WORKBOOK, Printout
from .saving import save_printout

_FORMATS = DRAWN | {WORKBOOK: "Excel", CALENDAR: "iCalendar"}


ChooseTarget = Callable[[str, str, dict[str, str]], Path | None]
"""Asks for a file, given a title, a name to offer and the suffix of each format."""


class PrintDialog(QDialog):
    """It stays open after a job, since a morning's paper is several."""

    def __init__(
        self,
        window: QWidget,
        blank: Printout,
        on_screen: Mapping[str, Span | None],
        choose_target: ChooseTarget,
    ) -> None:
        super().__init__(window)
        self.setWindowTitle("Print or export")
        self._choose_target = choose_target
        self._printout = blank
        self.choices, self.preview = Choices(blank, on_screen), Preview()
        self.outcome = label(tone="good")
        self._print = _button("Print…", self._send_to_printer)
        self._print.setObjectName("primary")
        self._print.setDefault(True)
        self._exports = {s: _button(f"{n}…", partial(self._export, s)) for s, n in _FORMATS.items()}
        saving = [label("Save as", tone="muted"), *self._exports.values(), self.outcome]
        buttons = fill(
            QHBoxLayout(), [*saving, None, self._print, _button("Close", self.reject)], gap=8
        )
        body = fill(QHBoxLayout(), [self.choices, self.preview], gap=14)
        fill(QVBoxLayout(self), [body, buttons], margin=14, gap=12)
        self.resize(window.size() * 0.92)
        self.finished.connect(self.preview.sheet.background.close)
        self.choices.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        self._printout = printout = self.choices.printout
        self.outcome.clear()
        try:
            suffixes = self._present(printout)
        except (InputError, Cancelled) as error:
            self.preview.present(None, str(error) or "Cancelled.")
            suffixes = []
        for suffix, button in self._exports.items():
            button.setEnabled(suffix in suffixes)
        self._print.setEnabled(".pdf" in suffixes and printout.paper is not None)

    def _present(self, printout: Printout) -> list[str]:
        """Gives the suffixes of the files that it can be saved as."""
        if printout.name == CALENDARS:
            calendars = wait_for("Making the calendars…", printout.study.desk.calendars)
            events = counted(sum(map(len, calendars.values())), "event")
            words = f"{counted(len(calendars), 'file')} with {events}, for any calendar program."
            self.preview.present(None, f"{words}\nEach worker's name is added to the one you give.")
            return [CALENDAR]
        self.preview.present(wait_for("Laying out the pages…", partial(compose, printout)))
        content = None if printout.name == TRADE_OFF else printout.content
        self.choices.offer_folding(isinstance(content, Gantt) and bool(extras(content).closed))
        if isinstance(content, Listing):
            self.choices.offer_subjects(content.pages)
            return [*DRAWN, WORKBOOK]
        return list(DRAWN)

    def _export(self, suffix: str) -> None:
        printout = self._printout
        about = "" if suffix == CALENDAR else printout.subject or printout.name
        name = re.sub(r'[\\/:*?"<>|]', "", f"{printout.plan_name} {about}").strip()
        if not (path := self._choose_target("Export", name, {_FORMATS[suffix]: suffix})):
            return
        warnings: list[str] = []
        try:
            files = self._save(path, warnings.append)
        except Cancelled:
            return
        except InputError as error:
            ask(self, f"{path.name} was not saved", str(error), refusal="Close")
            return
        if files:
            saved = f"Saved {counted(len(files), 'file') if files[1:] else path.name}."
            self.outcome.setText(" ".join([saved, *warnings[:1]]))

    def _save(self, path: Path, warn: Callable[[str], object]) -> list[Path]:
        """Only a draft tells which files are in the way, and its thread cannot ask."""
        title, save = (
            f"Saving {path.name}…",
            partial(save_printout, self._printout, path, warn=warn),
        )
        in_the_way: list[Path] = []

        def note(files: list[Path]) -> bool:
            in_the_way.extend(files)
            return False

        saved = wait_for(title, partial(save, note), writes=True)
        is_replacing = in_the_way and self._may_replace(in_the_way)
        return wait_for(title, save, writes=True) if is_replacing else saved

    def _may_replace(self, files: list[Path]) -> bool:
        entries = [Entry(file.name) for file in files]
        return bool(ask(self, "Replace these files?", "They exist already.", ["Replace"], entries))

    def _send_to_printer(self) -> None:
        paged, printer = self.preview.paged, QPrinter(QPrinter.PrinterMode.HighResolution)
        assert paged
        printer.setDocName(paged.title)
        printer.setFullPage(True)
        set_up(printer, paged)
        question = QPrintDialog(printer, self)
        question.setMinMax(1, len(paged))
        is_wanted = question.exec()
        question.deleteLater()
        if not is_wanted:
            return
        numbers = range(len(paged))[max(printer.fromPage() - 1, 0) : printer.toPage() or None]
        try:
            wait_for("Printing…", partial(print_pages, printer, paged, numbers), writes=True)
        except Cancelled:
            return
        except InputError as error:
            ask(self, "Nothing was printed", str(error), refusal="Close")
            return
        self.outcome.setText(f"Printed {counted(len(numbers), 'page')}.")


def _button(text: str, slot: Callable[[], object]) -> QPushButton:
    made = QPushButton(text, autoDefault=False)
    made.clicked.connect(lambda: slot())
    return made
