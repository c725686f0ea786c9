"""The bundled examples and icons. Nothing in here is public API."""

from pathlib import Path
from typing import NamedTuple

FOLDER = Path(__file__).parent


class Example(NamedTuple):
    name: str
    title: str
    summary: str

    @property
    def path(self) -> Path:
        return FOLDER / "examples" / self.name


EXAMPLES = (
    Example(
        "machine-shop",
        "Machine shop",
        "80 orders over three weeks, with shifts, skills, changeovers and fixtures",
    ),
    Example(
        "multitask-cell",
        "Multitask cell",
        "14 jobs on fixtures, with maintenance windows and unmanned nights",
    ),
    Example("job-shop", "Job shop", "12 jobs on 8 machines, to be finished as early as possible"),
    Example("print-shop", "Print shop", "Orders with due dates, and a choice of machines"),
    Example("overtime", "Overtime", "The machine shop overloaded: which extra shifts pay?"),
    Example("artigues-ejs1", "Posted crews", "A job shop and its roster, makespan against cost"),
    Example("guyon-example", "Work patterns", "The cheapest patterns that get three jobs done"),
    Example("ward", "Ward", "A roster for 15 nurses over four weeks, with leave and requests"),
)
"""The first one opens a new installation."""
