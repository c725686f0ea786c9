"""A solver's options in the window: asked for in a form, and remembered."""

from typing import Any

from PySide6.QtWidgets import QWidget

from ganttry.engine import InputError, Solver
from ganttry.engine._solving.options import option_values
from ganttry.engine.tables import Column

from ..system.preferences import Preferences
from .form import Form


def remembered(solver: Solver[Any, Any], preferences: Preferences) -> dict[str, str]:
    """The options that the planner has set to something other than their defaults."""
    texts = {column.name: preferences.get(_key(solver, column), "") for column, _ in solver.options}
    return {name: text for name, text in texts.items() if text}


def ask_options(parent: QWidget, solver: Solver[Any, Any], preferences: Preferences) -> None:
    """Ask until the answers can be read, or the planner gives up."""
    texts, fault = remembered(solver, preferences), ""
    while True:
        fields = [(column, texts.get(column.name, default)) for column, default in solver.options]
        answers = Form(parent, f"Options of {solver.title}", fields, fault).answers()
        if answers is None:
            return
        try:
            option_values(solver, answers)
            break
        except InputError as error:
            texts, fault = answers, str(error)
    for column, default in solver.options:
        text = answers[column.name].strip()
        preferences.set(_key(solver, column), "" if text == default else text)


def _key(solver: Solver[Any, Any], column: Column) -> str:
    return f"options/{solver.kind}/{solver.name}/{column.name}"
