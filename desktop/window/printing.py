"""File > Print: the dialog, for the plan and the charts on show."""

from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QWidget

from ganttry.engine import TradeOff

from ..plan.open_plan import OpenPlan
from ..printing.printout import Printout
from ..system.preferences import Preferences
from ..widgets.notice import Notice
from .files import Files
from .workspace import Workspace


def show_printing(
    window: QWidget,
    plan: OpenPlan,
    workspace: Workspace,
    files: Files,
    notice: Notice,
    preferences: Preferences,
) -> None:
    from ..printing.dialog import PrintDialog  # Qt's print support is slow to load

    workspace.tables.finish_typing()
    if not plan.catch_up():
        return
    study, page = plan.study, workspace.schedule
    if study.schedule is None or not (study.desk.views() or study.desk.reports()):
        notice.say("There is no schedule to print yet. Solve makes one.")
        return
    charts = filter(None, (page.chart, page.above.chart, page.below.chart))
    on_screen = {chart.view: chart.span_in_view() for chart in charts}
    points = [TradeOff(point.limit, point.study) for point in workspace.trade_offs.points]
    is_american = QLocale().measurementSystem() == QLocale.MeasurementSystem.ImperialUSSystem
    paper = preferences.get("paper", "Letter" if is_american else "A4")
    blank = Printout(
        study,
        plan.name,
        paper=paper,
        trade_offs=points,
        style=page.styling.style,
        source=files.source,
    )
    dialog = PrintDialog(window, blank, on_screen, files.choose_target)
    dialog.exec()
    preferences.set("paper", dialog.choices.paper.currentText())
    dialog.deleteLater()
