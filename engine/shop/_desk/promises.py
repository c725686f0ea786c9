"""Promising a date for a new order."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial

from ..._desk import Command, Focus, Proposal
from ..._form import FilledForm
from ..._problems import InputError, did_you_mean
from ..._study import Study
from ...charts import Listing
from ...tables import CellType, Column
from ...tables._names import defined
from ...words import listed
from .._answers.promising import Promise, Promising
from .._check.measures import order_ends
from .._plan import Repair, ShopPlan
from .._repair.changes import changes
from .._repair.reordering import hurry
from .._roster import Rostered
from .._schedule import Schedule
from .cells import due_cell, time_cell
from .commands import selected
from .edits import changed_tables, with_order
from .proposals import Proposals
from .summaries import moves_in_words

USUAL_SECONDS = 0.7
_JOB = Column("job", CellType.NAME, required=True)
_ROUTE = Column("route", CellType.NAME, required=True, refers=("route",))
_QUANTITY = Column("quantity", CellType.NUMBER)
_RELEASE = Column("release", CellType.TIME, "When its material is there.")
_DUE = Column("due", CellType.TIME, "Leave it blank for the earliest date that delays nobody.")


@dataclass(frozen=True)
class Offer:
    """`after` is the study with the new order in its tables and in its schedule."""

    before: Study
    after: Study
    order: str
    promise: Promise
    due: int | None

    @property
    def is_on_time(self) -> bool:
        return self.due is None or self.promise.end <= self.due

    @property
    def moved(self) -> int:
        return sum(change.moved for change in self._proposal.changes if self._is_old(change.item))

    @property
    def summary(self) -> str:
        promise, clock = self.promise, self.after.plan.clock
        end = clock.show(promise.end)
        if self.due is None:
            words = [f"{self.order} can be promised for {end}."]
        elif self.is_on_time:
            words = [f"{self.order} can meet its date: it ends {end}."]
        elif promise.least_end > self.due:
            least = clock.show(promise.least_end)
            words = [f"{self.order} cannot meet its date: no schedule ends it before {least}."]
            words.append(f"It can be promised for {end}.")
        else:
            words = [f"No way was found to meet that date. {self.order} can be promised for {end}."]
        length = partial(clock.show_duration, days=True)
        delays = listed(f"{name} by {length(by)}" for name, by in promise.delayed.items())
        words.append(f"It delays {delays}." if delays else "It makes no other order late or later.")
        if delays and promise.harmless_end is not None:
            words.append(f"Without delaying any, it would end {clock.show(promise.harmless_end)}.")
        return " ".join(words)

    @property
    def proposal(self) -> Proposal:
        proposal = self._proposal
        moves = [change for change in proposal.changes if self._is_old(change.item)]
        return replace(proposal, summary=f"{self.summary} {moves_in_words(moves)}")

    def report(self) -> Listing:
        """The new order, and those that it delays."""
        plan: ShopPlan = self.after.plan
        old = order_ends(self.before.plan, self.before.schedule)
        was = {plan.jobs[name]._order: time_cell(plan.clock, end) for name, end in old.items()}
        lines = [
            (name, (job._order, due_cell(plan.clock, job.due), was.get(job._order, "New"), at))
            for name, end in order_ends(plan, self.promise.schedule).items()
            if (job := plan.jobs[name])._order in (self.order, *self.promise.delayed)
            for at in [time_cell(plan.clock, end)]
        ]
        lines.sort(key=lambda line: line[1][0] != self.order)
        return Listing("", ["Promise"], ("Order", "Due", "Ended", "Ends"), lambda _: lines)

    @property
    def _proposal(self) -> Proposal:
        before, schedule = self.before, self.promise.schedule
        tables = changed_tables(before.document, self.after._tables)
        moves = changes(before.plan.clock, before.schedule, schedule)
        return Proposal(schedule, tables=tables, changes=moves)

    def _is_old(self, key: object) -> bool:
        return key in self.before.schedule.work


def promise_commands(proposals: Proposals, focus: Focus) -> Iterator[Command]:
    plan, keys = proposals.plan, selected(proposals, focus)
    if not plan.jobs:
        return
    like = (keys and plan.jobs.get(keys[0].job)) or next(iter(plan.jobs.values()))
    routes = tuple(dict.fromkeys(job.route for job in plan.jobs.values()))
    for title, name in (("Promise a date…", "New order"), ("A rush order arrives…", "Rush")):
        fields = [
            (_JOB, fresh_name(plan, name)),
            (replace(_ROUTE, choices=routes), like.route),
            (_QUANTITY, "1"),
            (_RELEASE, plan.clock.cell(plan.now)),
            (_DUE, ""),
        ]
        perform = partial(_perform, proposals.study)
        yield Command(title, perform, "Disruptions", fields, confirm=True)


def fresh_name(plan: ShopPlan, stem: str) -> str:
    taken = {*plan.not_open, *plan.maintenance, *(job._order for job in plan.jobs.values())}
    names = (f"{stem} {number}" for number in range(1, len(taken) + 2))
    return next(name for name in names if name not in taken)


def offer(study: Study, values: Mapping[str, str], seconds: float = USUAL_SECONDS) -> Offer:
    """For the order with these cells of Jobs. Raises InputError."""
    form, plan = FilledForm(study, values), study.plan
    if not study.valid:
        raise InputError("A date can be promised only from a valid schedule. Repair or solve it.")
    order, route, *_ = map(form.value, (_JOB, _ROUTE, _RELEASE, _DUE))
    if form.value(_QUANTITY) == 0:
        raise form.fault(_QUANTITY, "it has to be above zero")
    routes = [*defined(study.document, study.kind.tables, "route")]
    routes += (job.route for job in plan.jobs.values())
    if route not in routes:
        raise form.fault(_ROUTE, f'there is no route "{route}".{did_you_mean(route, routes)}')
    holds = next((job.holds for job in plan.jobs.values() if job.route == route), ())
    edited = study.edited(*with_order(study.document, plan, {**values, "holds": "; ".join(holds)}))
    if edited.obstacles:
        raise InputError(*edited.obstacles[:3])
    rostered = Rostered(edited.plan, study.schedule.roster)
    proposals, lots = Proposals(edited), [j for j in edited.plan.jobs.values() if j._order == order]

    def repairs() -> Iterator[Schedule]:
        """In the gaps alone, and then first in every queue."""
        first = partial(hurry, job=lots[0].name)
        for how in ((Repair.FEWEST_MOVES,), (Repair.KEEP_ORDER, first)):
            if schedule := proposals.repair(*how).schedule:
                yield rostered.inward(schedule)

    promising = Promising(rostered.plan, rostered.inward(study.schedule), order)
    if (found := promising.promise(repairs(), seconds)) is None:
        raise InputError(f"No place was found for {order}. Add it to Jobs, and solve.")
    after = edited.with_schedule(rostered.outward(found.schedule))
    return Offer(study, after, order, found._replace(schedule=after.schedule), lots[0].due)


def _perform(study: Study, values: Mapping[str, str]) -> Proposal:
    return offer(study, values).proposal
