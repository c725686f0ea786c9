"""How a planner reads and changes one schedule: charts, drags, commands and reasons."""

from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from datetime import date
from typing import TYPE_CHECKING, Any, NamedTuple

from ._pictures import HeatMap
from ._problems import InputError
from .charts import Bar, Cell, Gantt, Grid, Listing, Mark, Plot
from .tables import Clock, Column, Table

if TYPE_CHECKING:
    from ._study import Study


@dataclass(frozen=True)
class Drag:
    """An item taken from `from_row` and put on `row`, so that its work begins at `start`.

    The items `along` keep their rows and shift by as much. Without `repair` nothing else moves,
    and the conflicts stay. In `Paths`, `start` is when the item leaves `row`.
    """

    view: str
    item: Hashable
    start: int
    row: str
    from_row: str
    _: KW_ONLY
    along: tuple[Hashable, ...] = ()
    repair: bool = True
    onward: bool = False
    """Whether only the part of a path from `row` on is being dragged."""
    alone: bool = False
    """Whether the item leaves a group that otherwise moves as one, such as a batch."""


class Change(NamedTuple):
    """What happens to one item, in words. Unless it `moved`, only its crew or the like differs."""

    item: Hashable
    text: str
    moved: bool = True


@dataclass(frozen=True)
class Proposal:
    """A change that has not happened yet. `Study.accept` checks it and carries it out.

    With a `refusal`, what was asked cannot be done; a `schedule` is then the nearest that can.
    """

    schedule: Any = None
    """The new schedule, or None to keep the present one."""
    _: KW_ONLY
    tables: tuple[Table, ...] = ()
    """Input tables that change with it."""
    changes: Sequence[Change] = ()
    ghosts: Sequence[Bar | Cell | Mark] = ()
    """For a drag: the changed items where they would be, in the view dragged in.

    In `Paths`, marks point out what else would be new.
    """
    summary: str = ""
    refusal: str = ""
    to_solve: "Study | None" = None
    """A variant of the plan to solve first. Its schedule then replaces the present one."""
    plot: Plot | None = None
    """For a drag on a `Plot`, in place of ghosts: the whole plot as it would be."""
    harms: tuple[str, ...] = ()
    """Sentences that say what gets worse, the worst first. A drag with any is amber, not green."""
    offers: "tuple[Command, ...]" = ()
    """What the planner may want next, as buttons. Each gives a proposal for the study that
    accepting this one makes or, after a refusal, for the present one."""


@dataclass(frozen=True, kw_only=True)
class Remedy(Proposal):
    """It is carried out in a new `scenario`, and the present one stays. `summary` is its gain."""

    scenario: str


@dataclass(frozen=True)
class Focus:
    """What the planner points at: the selected items, and the row and time under the pointer."""

    view: str = ""
    items: tuple[Hashable, ...] = ()
    row: str | None = None
    time: int | None = None


@dataclass(frozen=True)
class Command:
    """A menu entry. Its `fields`, each with its opening text, are asked for in a form.

    `perform` takes their text by name, may be slow, and raises InputError if one is unreadable.
    With `confirm`, the planner sees the proposal's summary and changes before it is accepted.
    """

    title: str
    perform: Callable[[Mapping[str, str]], Proposal]
    group: str = ""
    fields: Sequence[tuple[Column, str]] = ()
    _: KW_ONLY
    confirm: bool = False
    shortcut: str = ""


class Reason(NamedTuple):
    """One link in an explanation: `item` waited over the `spans`, because of the `causes`."""

    text: str
    item: Hashable = None
    spans: tuple[tuple[int, int], ...] = ()
    causes: tuple[Hashable, ...] = ()


class Portion(Reason):
    """A reason whose spans are its part of a whole. An explanation's are drawn as one bar."""

    sort = ""
    """Portions of one sort share a colour."""

    @classmethod
    def of(cls, reason: Reason, sort: str) -> "Portion":
        portion = cls(*reason)
        portion.sort = sort
        return portion


class Explanation(NamedTuple):
    title: str
    reasons: Sequence[Reason]


class Figure(NamedTuple):
    label: str
    value: str
    alert: bool = False
    measure: str = ""
    """The measure that it shows, if the label is not its name. Scenarios are compared by it."""


class Finish(NamedTuple):
    """When an order, a train or the like is done, with the items that it is made of."""

    name: str
    items: tuple[Hashable, ...]
    clock: Clock
    time: int
    late: bool = False


class Appointment(NamedTuple):
    """An event in someone's calendar, between datetimes with a zone or, for whole days, dates.

    Its `key` is unique in that calendar, and stays the same when the event moves.
    """

    key: str
    title: str
    start: date
    end: date
    place: str = ""
    notes: str = ""


class Desk:
    """Made by a kind for one study that has a plan. Override what the kind supports.

    A desk's `prepare`, `drag`, `improve`, `repair`, `explain` and its commands' `perform` are
    called in the background, one at a time. The others may be called meanwhile, from any thread.
    Slow ones should call `report_progress`, by which they are also cancelled.
    """

    def views(self) -> Sequence[str]:
        """The names of the charts, such as `Machines`."""
        return ()

    def chart(self, view: str) -> Gantt | Grid | Listing | Plot:
        raise KeyError(view)

    def reports(self) -> Sequence[str]:
        """The names of the lists to hand out, such as `Late orders`."""
        return ()

    def report(self, name: str) -> Listing:
        """Each of its pages begins a new sheet, on paper or in a workbook."""
        raise KeyError(name)

    def calendars(self) -> Mapping[str, Sequence[Appointment]]:
        """By person. Raises InputError to say why there are none, even without a schedule."""
        raise InputError("This kind of plan has no calendars.")

    def figures(self) -> Sequence[Figure]:
        """The key figures of the schedule."""
        return ()

    def finishes(self) -> Sequence[Finish]:
        """For telling what gets later or earlier from one scenario to another."""
        return ()

    def describe(self, item: Hashable) -> Sequence[tuple[str, str]]:
        """Facts about an item, as (label, plain text). `str(item)` is its name."""
        return ()

    def related(self, item: Hashable) -> Sequence[Hashable]:
        """The items that belong with this one, itself included, in order: a job's route."""
        return (item,)

    def linked(self, item: Hashable) -> Sequence[Hashable]:
        """Items of other views to highlight with this one, such as the work done in a shift."""
        return ()

    def critical(self) -> Sequence[Hashable]:
        """The chain of items that decides when the schedule ends, in order."""
        return ()

    def targets(self, view: str, item: Hashable, row: str) -> Collection[str]:
        """The rows that can take the item's bar from `row`; none if it cannot be dragged."""
        return ()

    def why_not(self, view: str, item: Hashable, from_row: str, row: str) -> str:
        """Why `row` is not among the `targets`. It is `from_row` if the bar cannot be dragged.

        Without an answer, the window has general words.
        """
        return ""

    def prepare(self) -> None:
        """Do ahead of time what would slow the first drag."""
        return

    def drag(self, drag: Drag) -> Proposal:
        return Proposal(refusal="This schedule cannot be dragged.")

    def improve(self, drag: Drag) -> Proposal | None:
        """A better schedule than this one that leaves the dragged items where they are, if any.

        It is asked of the study that a drop has made, may take seconds, and is cancelled when the
        plan changes. The `summary` states the gain, and the planner is free to take it or not.
        """
        return None

    def repair(self) -> Proposal:
        """The nearest valid schedule."""
        return Proposal(refusal="This kind of plan has no repair. Solve it again.")

    def changes_to(self, schedule: Any) -> Sequence[Change]:
        """How another schedule for the same plan differs from this one."""
        return ()

    def commands(self, focus: Focus) -> Sequence[Command]:
        """What can be done here. Called whenever a menu opens, so it must be quick."""
        return ()

    def explain(self, item: Hashable | None) -> Sequence[Explanation]:
        """Why an item is where it is or, for None, what holds the whole schedule back."""
        return ()

    def _remedies(self, item: Hashable | None) -> Sequence[Remedy]:
        return ()

    def _overviews(self) -> Sequence[str]:
        """The names of lists and maps that the window shows after the views."""
        return ()

    def _overview(self, name: str) -> Listing | HeatMap:
        raise KeyError(name)


def remedies_for(desk: Desk, item: Hashable | None) -> Sequence[Remedy]:
    """What was tried and found to help a late item or, for None, the whole schedule. It may take
    seconds."""
    return desk._remedies(item)


def views_and_overviews(desk: Desk) -> Sequence[str]:
    return (*desk.views(), *desk._overviews())


def view_or_overview(desk: Desk, name: str) -> Gantt | Grid | Listing | Plot | HeatMap:
    return desk._overview(name) if name in desk._overviews() else desk.chart(name)
