"""Updating the open plan from a fresh file: a preview, one step, and an offer to fit it all in."""

from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QFileDialog, QWidget

from ganttry.engine import InputError
from ganttry.engine._progress import Cancelled
from ganttry.engine._study import errors_in

from ..plan.open_plan import OpenPlan
from ..reimport import Update, reimport
from ..system.preferences import Preferences
from ..widgets import theme
from ..widgets.entries import Entry
from ..widgets.notice import Notice
from .opening import Opener
from .question import ask

_TITLE = "Re-import the order list"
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
        name, _ = QFileDialog.getOpenFileName(self._window, _TITLE, folder)
        if name:
            self.update_from(Path(name))

    def update_from(self, path: Path) -> None:
        self.beginning.emit()
        if not self._plan.catch_up():
            return
        study = self._plan.study
        try:
            if (fresh := Opener(path, self._notice, self._window).document()) is None:
                return
            title = f"Comparing {path.name} with the plan…"
            update = self._plan.wait(title, lambda: reimport(study, fresh))
        except Cancelled:
            return
        except InputError as error:
            ask(self._window, f"{path.name} cannot be re-imported", str(error), refusal="Close")
            return
        if not any(update.sections.values()) and update.study.document == study.document:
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
    for title, lines in sections.items():
        is_lost = lines is update.dropped
        shown = list(lines if is_lost else islice(lines, _MOST_IN_A_SECTION))
        if lines:
            yield Entry(f"{title} ({len(lines):,})", heading=True)
            yield from (Entry(line, icon=warning if is_lost else None) for line in shown)
        if more := len(lines) - len(shown):
            yield Entry(f"… and {more:,} more")
