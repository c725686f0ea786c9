"""Offering the planner the work that a crash left behind."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from ganttry.engine import InputError, adopt, read
from ganttry.engine._progress import Cancelled

from ..dialogs.question import ask
from ..plan.autosave import Autosave
from ..plan.backups import Backup, left_behind
from ..plan.open_plan import OpenPlan
from ..widgets.notice import Notice
from .files import Files


class Recovery(QObject):
    def __init__(
        self, plan: OpenPlan, files: Files, autosave: Autosave, notice: Notice, window: QWidget
    ) -> None:
        super().__init__(window)
        self._plan, self._files, self._autosave = plan, files, autosave
        self._notice, self._window = notice, window
        autosave.failed.connect(self._report_failure)

    def begin(self, path: Path | None) -> None:
        """At the start: recovery comes before the file that the window was started with."""
        is_recovered = self._offer(left_behind())
        if path and not is_recovered:
            self._files.open(path)
        elif path and not (self._plan.path and self._plan.path.resolve() == path.resolve()):
            words = f"{self._plan.name} was recovered, so {path.name} has not been opened."
            self._notice.say(words, offer=(f"Open {path.name}", partial(self._files.open, path)))

    def offer(self) -> None:
        if backups := left_behind():
            self._offer(backups)
        else:
            self._notice.say("There is no unsaved work to recover.")

    def _offer(self, backups: list[Backup]) -> bool:
        """Whether one was recovered. Those after it wait for another time."""
        try:
            for number, backup in enumerate(tuple(backups), 1):
                answer = self._ask(backup, len(backups) - number)
                if answer == "Discard":
                    backup.discard()
                elif answer and self._files.may_leave() and self._recover(backup):
                    backups.remove(backup)
                    return True
            return False
        finally:
            for backup in backups:
                backup.release()

    def _ask(self, backup: Backup, others: int) -> str | None:
        name, path, _ = backup.origin
        lines = [
            f"Ganttry ended before they were saved.\nLast autosave: {backup.time:%A %d %B, %H:%M}",
            f"The file stays as it is until you save:\n{path}" if path else "It was never saved.",
            f"More plans to recover after this one: {others}." if others else "",
        ]
        title, text = f"Recover the changes to {name}?", "\n\n".join(filter(None, lines))
        return ask(self._window, title, text, ["Recover", "Discard"], refusal="Later")

    def _recover(self, backup: Backup) -> bool:
        name, path, digest = backup.origin
        try:
            study = self._plan.wait(f"Recovering {name}…", lambda: adopt(read(backup.document)))
            self._plan.open(study, name, path)
        except Cancelled:
            return False
        except InputError as error:
            text = f"{error}\n\nThe autosave is kept: {backup.document}"
            ask(self._window, f"{name} cannot be recovered", text, refusal="Close")
            return False
        self._files.watch.expect(digest)
        self._plan.mark_modified()
        self._autosave.take_over(backup)
        self._notice.say(f"Recovered {name}. Save it to keep the changes.", "good")
        return True

    def _report_failure(self, error: Exception) -> None:
        words = f"Autosave is not working, so save often. {error}"
        self._notice.say(words, "danger", ("Save", self._files.save))
