"""Offering the planner the work that a crash left behind."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject

from ganttry.engine import InputError, adopt, read

from ..dialogs.question import ask
from ..plan.backups import Backup, left_behind

if TYPE_CHECKING:
    from .main_window import Window


class Recovery(QObject):
    def __init__(self, window: "Window") -> None:
        super().__init__(window)
        self._window = window
        window.autosave.failed.connect(self._report_failure)

    def begin(self, path: Path | None) -> None:
        """At the start: recovery comes before the file that the window was started with."""
        window = self._window
        is_recovered = self._offer(left_behind())
        if path and not is_recovered:
            window.files.open(path)
        elif path and not (window.plan.path and window.plan.path.resolve() == path.resolve()):
            words = f"{window.plan.name} was recovered, so {path.name} has not been opened."
            window.notice.say(words, offer=(f"Open {path.name}", partial(window.files.open, path)))

    def offer(self) -> None:
        if backups := left_behind():
            self._offer(backups)
        else:
            self._window.notice.say("There is no unsaved work to recover.")

    def _offer(self, backups: list[Backup]) -> bool:
        """Whether one was recovered. Those after it wait for another time."""
        try:
            for number, backup in enumerate(tuple(backups), 1):
                answer = self._ask(backup, len(backups) - number)
                if answer == "Discard":
                    backup.discard()
                elif answer and self._window.files.may_leave() and self._recover(backup):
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
        window, (name, path, digest) = self._window, backup.origin
        try:
            with window.notice.busy(f"Recovering {name}…"):
                study = adopt(read(backup.document))
                window.plan.open(study, name, path)
        except InputError as error:
            text = f"{error}\n\nThe autosave is kept: {backup.document}"
            ask(window, f"{name} cannot be recovered", text, refusal="Close")
            return False
        window.files.watch.expect(digest)
        window.plan.mark_modified()
        window.autosave.take_over(backup)
        window.notice.say(f"Recovered {name}. Save it to keep the changes.", "good")
        return True

    def _report_failure(self, error: Exception) -> None:
        words = f"Autosave is not working, so save often. {error}"
        self._window.notice.say(words, "danger", ("Save", self._window.files.save))
