"""Choosing a solver, starting and stopping it, and watching how it does."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QStandardItem, QStandardItemModel
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QProgressBar,
    QSpinBox,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from ganttry.engine import Candidate, InputError, Proposal, Result, Solver, Status, solvers
from ganttry.engine._solving.choice import unasked_solvers
from ganttry.engine._study import scenario_of

from ..dialogs.solver_options import ask_options, remembered
from ..plan.open_plan import OpenPlan
from ..plan.solve_run import SolveRun
from ..system.preferences import Preferences
from ..widgets import theme
from ..widgets.notice import Notice
from ..widgets.parts import action, fill, label, tip
from ..wording.objective import term_name, term_value

_PROGRESS_STEPS = 1000


class SolveControls(QWidget):
    """`go` is the action that starts a solve, or stops the one under way."""

    def __init__(
        self, plan: OpenPlan, run: SolveRun, notice: Notice, preferences: Preferences
    ) -> None:
        super().__init__()
        self._plan, self._run, self._notice, self._preferences = plan, run, notice, preferences
        self._solvers = QStandardItemModel(self)
        self._listed: dict[str, Solver[Any, Any]] = {}
        self._scenario: tuple[str, ...] = ()
        self._asked_about: object = None
        self._unasked: list[Candidate] = []
        self.solver = QComboBox()
        self.solver.setToolTip("The solver")
        self.solver.setPlaceholderText("No solver")
        self.solver.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.solver.setMaximumWidth(220)
        self.solver.setModel(self._solvers)
        self.options = QToolButton()
        self.options.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.options.setIcon(theme.icon("options"))
        self.limit = QSpinBox(minimum=1, maximum=86400, suffix=" s")
        self.limit.setToolTip("The time limit")
        self.limit.setValue(preferences.get("time_limit", 10))
        self.go = action(self, "Solve", self._solve_or_stop, keys="F5")
        row = fill(QHBoxLayout(self), [self.options, self.solver, self.limit], gap=6)
        row.setContentsMargins(0, 0, 4, 0)
        self.options.hide()
        self.options.clicked.connect(self._ask_options)
        self.solver.currentIndexChanged.connect(self._show_options)
        plan.opened.connect(self._rewind)
        plan.changed.connect(self._list_solvers)
        run.progressed.connect(self._follow_run)
        run.finished.connect(self._report)
        self._follow_run()

    def choose(self, name: str) -> None:
        """Pick the solver of that name if it fits the plan, or else the first that does."""
        fit = [at for at in range(self.solver.count()) if self._solvers.item(at).isEnabled()]
        named = [at for at in fit if self.solver.itemData(at) == name]
        self.solver.setCurrentIndex((named or fit or [0])[0])

    def solve(self, title: str = "Solve", proposal: Proposal | None = None) -> None:
        """A variant of the plan may ask more of a solver, so it gets the best one that fits."""
        self._preferences.set("time_limit", self.limit.value())
        solver = None if proposal else self._chosen
        name = solver.name if solver else "automatic"
        options = remembered(solver, self._preferences) if solver else {}
        try:
            self._run.start(name, self.limit.value(), title, proposal, options)
        except InputError as error:
            self._notice.say(error.problems[0].text, "danger")
        if self._run.running:
            self._notice.say("Solving. Stop keeps the best schedule so far.")

    def _rewind(self) -> None:
        self._scenario, self._unasked = (), []

    def _list_solvers(self) -> None:
        """The choice stays, until another scenario brings its own.

        Which solvers fit may take seconds to find out, so that follows from the background.
        """
        if self._plan.locked:
            return
        study = self._plan.last_read
        scenario = scenario_of(study)[:2]
        chosen = self.solver.currentData() if scenario == self._scenario else scenario[1]
        self._scenario, unasked = scenario, unasked_solvers(study)
        if study.plan is not self._asked_about or unasked != self._unasked:
            if unasked != self._unasked:
                self._show_solvers(unasked)
            self._asked_about, self._unasked = study.plan, unasked
            self._plan.background.cancel("solvers")
            self._plan.background.submit(
                "solvers", partial(solvers, study), self._show_solvers, can_wait=True
            )
        self.choose(chosen)

    def _show_solvers(self, candidates: Sequence[Candidate]) -> None:
        chosen = self.solver.currentData()
        self._solvers.clear()
        self._listed = {solver.name: solver for solver, _ in candidates}
        for solver, misfit in candidates:
            item = QStandardItem(f"{solver.title} (does not fit)" if misfit else solver.title)
            item.setData(solver.name, Qt.ItemDataRole.UserRole)
            item.setToolTip(tip(misfit or solver.summary))
            item.setEnabled(misfit is None)
            self._solvers.appendRow(item)
        self.solver.view().setMinimumWidth(self.solver.view().sizeHintForColumn(0) + 30)
        self.choose(chosen)
        self._show_options()

    @property
    def _chosen(self) -> Solver[Any, Any] | None:
        return self._listed.get(self.solver.currentData())

    def _solve_or_stop(self) -> None:
        self.window().setFocus()  # which ends the typing in a cell
        (self._run.stop if self._run.running else self.solve)()

    def _ask_options(self) -> None:
        if solver := self._chosen:
            ask_options(self.window(), solver, self._preferences)
            self._show_options()

    def _show_options(self) -> None:
        """The button says how many options are not at their defaults."""
        solver = self._chosen
        self.options.setVisible(bool(solver and solver.options))
        changed = remembered(solver, self._preferences) if solver else {}
        self.options.setText(f"Options ({len(changed)})" if changed else "Options")
        self.options.setToolTip(tip("The solver's options", list(changed.items())))

    def _follow_run(self) -> None:
        running = self._run.running
        self.go.setText("Stop" if running else "Solve")
        self.go.setToolTip(f"{self.go.text()} (F5)")
        self.go.setIcon(theme.icon("stop" if running else "solve", theme.current().on_accent))
        self.go.setIconVisibleInMenu(False)
        for widget in (self.options, self.solver, self.limit):
            widget.setEnabled(not running)

    def _report(self) -> None:
        result = self._run.result
        assert result is not None
        if result.problems:
            is_mild = all(problem.warning for problem in result.problems)
            self._notice.say(result.problems[0].text, "" if is_mild else "danger")
        elif not result.solved:
            self._notice.say("No schedule was found in the time. Try a longer limit.", "danger")
        else:
            proof = " No better schedule exists." if result.status is Status.OPTIMAL else ""
            self._notice.say(f"Solved in {result.seconds:.1f} s.{proof}", "good")


class SolveStatus(QWidget):
    """The objective, the bound, the gap and the time used."""

    def __init__(self, plan: OpenPlan, run: SolveRun) -> None:
        super().__init__()
        self.setVisible(False)
        self._run = run
        self.objective, self.proof = label(bold=True), label(tone="muted", scale=0.9)
        self.progress = QProgressBar(maximum=_PROGRESS_STEPS, textVisible=False)
        self.progress.setMinimumWidth(190)
        fill(QVBoxLayout(self), [None, self.objective, self.proof, self.progress, None], gap=2)
        run.progressed.connect(self._refresh)
        plan.changed.connect(self._refresh)

    def _refresh(self) -> None:
        run, result = self._run, self._run.result
        self.setVisible(run.current)
        if result is None:
            return
        used = min(1, result.seconds / run.time_limit) if run.running else 1
        self.progress.setValue(round(used * _PROGRESS_STEPS))
        facts = [f"{result.seconds:.0f} of {run.time_limit:g} s"] if run.running else []
        if result.solved and (score := result.study.score):
            value = term_value(result.study, 0, float(score[0]))
            self.objective.setText(f"{term_name(result.study, 0)} {value}")
            facts.insert(0, _proof(result))
        else:
            self.objective.setText("Searching…" if run.running else "No valid schedule")
        self.proof.setText(" · ".join(facts))


def _proof(result: Result) -> str:
    if result.status is Status.OPTIMAL:
        return "Proven optimal"
    if result.gap == 0:
        return "It cannot be lower"  # though the objective's later terms might
    if not result.bound or result.gap is None:  # a bound of 0 makes any gap 100%
        return "Not proven optimal"
    return f"Bound {term_value(result.study, 0, result.bound)} · gap {result.gap:.1%}"
