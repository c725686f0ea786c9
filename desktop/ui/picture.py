"""A study's chart as a picture, with or without a display."""

from pathlib import Path

from ganttry.engine import InputError, Study

from . import theme
from .app import application
from .charts.host import VIEWS

_SIZE = (1600, 900)


def save_picture(study: Study, path: Path) -> None:
    """Save all of the first view as a PNG file. Raises InputError."""
    if study.schedule is None or not (views := study.desk.views()):
        raise InputError("There is no schedule to draw.")
    app = application("-platform", "offscreen")
    if not app.styleSheet():
        theme.apply("Light")
    chart = study.desk.chart(views[0])
    view = VIEWS[type(chart)]()
    view.resize(*_SIZE)
    view.present(chart)
    view.pose()
    picture = view.grab()
    view.deleteLater()
    if not picture.save(str(path), "PNG"):
        raise InputError(f"{path} was not saved: it cannot be written.")
