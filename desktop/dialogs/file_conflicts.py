"""What the planner is asked when the plan's file is no longer the one that was opened."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QWidget

from ..plan.file_watch import OnDisk
from ..widgets.notice import Offer
from .question import ask

SAVE_AS = "Save as…"
_BEFORE_SAVING = {
    OnDisk.CHANGED: (
        "Something else has written to it since it was opened or saved here. "
        "Overwriting it loses those changes.",
        [SAVE_AS, "Overwrite"],
    ),
    OnDisk.GONE: ("It is no longer where it was.", ["Save it there again", SAVE_AS]),
    OnDisk.NEWER: ("This version cannot read it, and will not write over it.", [SAVE_AS]),
}


def ask_before_saving(window: QWidget, path: Path, state: OnDisk) -> str | None:
    """`SAVE_AS`, any other answer to go ahead, or None."""
    return ask(window, f"{path.name} {state.value}", *_BEFORE_SAVING[state])


def warning(
    path: Path, state: OnDisk, reload: Callable[[], object], save_as: Callable[[], object]
) -> tuple[str, str, Offer]:
    """For the notice line."""
    offer = ("Reload", reload) if state is OnDisk.CHANGED else (SAVE_AS, save_as)
    return f"{path.name} {state.value}. The plan in this window is as it was.", "danger", offer
