"""The desk's commands: their menus, shortcuts and forms, and carrying them out."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QEvent, QObject, QPoint, Qt, Signal
from PySide6.QtGui import QAction, QKeySequence, QShortcut
from PySide6.QtWidgets import QMenu

from ganttry.engine import Command, Desk, Focus, InputError, Proposal, Study
from ganttry.engine._progress import Cancelled
from ganttry.engine.tables import Column
from ganttry.engine.tables._names import defined

from ..charts.verdict import harms_in_words
from ..dialogs.form import Form
from ..dialogs.question import ask
from ..editors.sheet import is_dated
from ..plan.open_plan import OpenPlan
from ..plan.prepared import second_desk
from ..widgets.entries import Entry
from ..widgets.notice import Notice
from ..widgets.parts import action, literal
from .offers import Offers
from .schedule_page import SchedulePage

_MOST_IN_A_MENU = 14


class Commands(QObject):
    solve_asked = Signal(str, object)
    """The command's title, and a `Proposal` with something `to_solve`."""

    def __init__(self, plan: OpenPlan, notice: Notice, page: SchedulePage) -> None:
        super().__init__(page)
        self._plan, self._notice, self._page = plan, notice, page
        self._shortcuts: dict[str, QShortcut] = {}
        self.offers = Offers(plan, notice, self._run_offer, self)
        page.dragging.began.connect(self.offers.stop_searching)
        page.dragging.landed.connect(self.offers.after_drop)
        page.dragging.refused.connect(self.offers.after_refusal)
        self._are_shortcuts_bound = False
        plan.changed.connect(self._doubt_shortcuts)
        plan.selected.connect(self._doubt_shortcuts)
        page.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Listing a large plan's commands takes a while, so it waits until a key is pressed."""
        if event.type() == QEvent.Type.ShortcutOverride and not self._are_shortcuts_bound:
            self._bind_shortcuts()
        return False

    def entries(self, menu: QMenu, focus: Focus) -> list[QAction]:
        """What can be done at this focus. Where that is much, each group but the first that has
        several commands is a submenu."""
        self._plan.catch_up()
        groups: dict[str, list[Command]] = {}
        for command in (offered := self._offered(focus)):
            groups.setdefault(command.group, []).append(command)
        made, was_folded = [], False
        for at, (name, commands) in enumerate(groups.items()):
            is_folded = bool(at and name and commands[1:]) and len(offered) > _MOST_IN_A_MENU
            made += [] if is_folded and was_folded else [menu.addSeparator()]
            holder = menu.addMenu(literal(name)) if is_folded else menu
            entries = [self._entry(holder, command) for command in commands]
            holder.addActions(entries)
            made += [holder.menuAction()] if is_folded else entries
            was_folded = is_folded
        return made

    def pop_up(self, focus: Focus, where: QPoint) -> None:
        menu = QMenu(self._page)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if self.entries(menu, focus):
            menu.popup(where)
        else:
            menu.deleteLater()

    def repair(self) -> None:
        if self._plan.catch_up():
            desk = self._plan.prepared.of(self._plan.study, second_desk)
            self.run(Command("Repair", lambda _: desk.repair()))

    def clear(self) -> None:
        study = self._plan.snapshot()
        with suppress(Cancelled):
            if cleared := self._plan.wait("Clearing the schedule…", lambda: _cleared(study())):
                summary = "The schedule is cleared, and any pins are kept. Undo brings it back."
                self._plan.commit("Clear the schedule", cleared, summary)
            else:
                self._notice.say("There is no schedule to clear.")

    def run(
        self,
        command: Command,
        typed: Mapping[str, str] | None = None,
        fault: str = "",
        desk: Desk | None = None,
    ) -> None:
        """`desk` is the one that it comes from, if that is not the one for commands."""
        study = self._plan.study
        answers = self._ask(study, command, typed or {}, fault) if command.fields else {}
        if answers is not None:
            self._plan.background.cancel("command")
            self._plan.background.submit(
                "command",
                partial(_perform, study, command, answers, self._plan.preparer()),
                partial(self._performed, study, command),
                partial(self._failed, study, command, answers),
                lane=desk or self._plan.prepared.of(study, second_desk),
                title=f"{command.title.rstrip('….')}…",
            )

    def _entry(self, menu: QMenu, command: Command) -> QAction:
        keys = QKeySequence(command.shortcut).toString(QKeySequence.SequenceFormat.NativeText)
        asks = (command.fields or command.confirm) and command.title[-1:] not in "…?"
        text = f"{literal(command.title)}{'…' if asks else ''}\t{keys}"
        return action(menu, text.rstrip(), partial(self.run, command))

    def _run_offer(self, command: Command) -> None:
        self.run(command, desk=self._plan.study.desk)

    def _ask(
        self, study: Study, command: Command, typed: Mapping[str, str], fault: str
    ) -> dict[str, str] | None:
        try:
            self._plan.wait("Reading the tables…", lambda: study.document)
        except Cancelled:
            return None
        fields = [
            (replace(column, choices=_choices(study, column)), typed.get(column.name, opening))
            for column, opening in command.fields
        ]
        dated = is_dated(study.kind, study.document)
        return Form(self._page, command.title.rstrip("…."), fields, fault, dated=dated).answers()

    def _offered(self, focus: Focus) -> Sequence[Command]:
        if self._plan.locked or self._plan.is_behind:
            return ()
        return self._plan.prepared.of(self._plan.study, second_desk).commands(focus)

    def _performed(self, study: Study, command: Command, answer: tuple[Proposal, Study]) -> None:
        title, (proposal, after) = command.title.rstrip("…."), answer
        self._notice.clear()
        if self._plan.is_behind or study is not self._plan.study or self._plan.locked:
            self._notice.say(f"{title} was not carried out: the plan changed meanwhile.", "danger")
        elif proposal.refusal and proposal.schedule is None:
            self.offers.after_refusal(proposal)
        elif _changes_nothing(proposal) and (command.confirm or proposal.changes):
            ask(self._page, title, proposal.summary, entries=_lines(proposal), refusal="Close")
        elif (command.confirm or proposal.refusal) and not self._confirmed(title, proposal):
            return
        elif proposal.to_solve:
            self.solve_asked.emit(title, proposal)
        else:
            self._plan.commit(title, after, proposal.summary, proposal.changes)
            if self._plan.study is study:
                self._notice.say(proposal.summary or "Nothing had to change.")
            self.offers.after_step(proposal)

    def _confirmed(self, title: str, proposal: Proposal) -> bool:
        text = "\n".join([proposal.refusal, proposal.summary, *harms_in_words(proposal)]).strip()
        return ask(self._page, title, text, ["Apply"], _lines(proposal)) is not None

    def _failed(
        self, study: Study, command: Command, typed: Mapping[str, str], error: Exception
    ) -> None:
        if isinstance(error, InputError) and command.fields and study is self._plan.study:
            self._notice.clear()
            self.run(command, typed, str(error))
        else:
            self._notice.complain(error)

    def _doubt_shortcuts(self) -> None:
        self._are_shortcuts_bound = False

    def _bind_shortcuts(self) -> None:
        """They work on the chart only, since a plain letter is for typing in a table."""
        self._are_shortcuts_bound = not (self._plan.locked or self._plan.is_behind)
        for keys in {command.shortcut for command in self._offered(self._page.focus())}:
            if keys and keys not in self._shortcuts:
                self._shortcuts[keys] = QShortcut(QKeySequence(keys), self._page)
                self._shortcuts[keys].setContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
                self._shortcuts[keys].activated.connect(partial(self._run_shortcut, keys))

    def _run_shortcut(self, keys: str) -> None:
        if command := next(
            (c for c in self._offered(self._page.focus()) if c.shortcut == keys), None
        ):
            self.run(command)


def _perform(
    study: Study, command: Command, answers: Mapping[str, str], prepare: Callable[[Study], Study]
) -> tuple[Proposal, Study]:
    """The proposal, and the study that it makes, ready to be shown."""
    proposal = command.perform(answers)
    return proposal, study if proposal.to_solve else prepare(study.accept(proposal))


def _cleared(study: Study) -> Study | None:
    tables = study.document.without(*(spec.name for spec in study.kind.tables if spec.result))
    return None if tables == study.document else study.with_document(tables)


def _changes_nothing(proposal: Proposal) -> bool:
    return proposal.schedule is None and not proposal.tables and proposal.to_solve is None


def _lines(proposal: Proposal) -> list[Entry]:
    return [Entry(change.text) for change in proposal.changes]


def _choices(study: Study, column: Column) -> tuple[str, ...]:
    names = (
        name for sort in column.refers for name in defined(study.document, study.kind.tables, sort)
    )
    return tuple(dict.fromkeys([*column.choices, *names]))
