"""Reasons in the planner's words: why not earlier, why late, and what holds the shop back."""

from collections.abc import Iterator, Sequence
from functools import cached_property, partial

from ..._chart_extras import Downtime
from ..._desk import Explanation, Portion, Reason
from ...words import counted, listed
from .._answers.accounts import Account, Accounts
from .._answers.bottlenecks import Bottleneck, bottlenecks
from .._answers.causes import QUEUES, Cause, Share, shares
from .._calendar import merge
from .._plan import Key, ShopPlan
from .._schedule import Schedule
from .project import Naming

_MOST_NAMES = 4
_MOST_LINES = 8
_MOST_IN_A_LINE = 3


class Reasons:
    def __init__(
        self, plan: ShopPlan, schedule: Schedule, downtimes: Sequence[Downtime] = ()
    ) -> None:
        self._plan, self._schedule, self._downtimes = plan, schedule, downtimes
        self.accounts, self._naming = Accounts(plan, schedule), Naming(plan)
        self._timeline = self.accounts.timeline
        self._keys = self._timeline.core.keys
        self._length = partial(plan.clock.show_duration, days=True)

    def about(self, key: Key, earlier_start: int | None) -> list[Explanation]:
        if key not in self._schedule.work or key not in self._plan.operations:
            return []
        reasons = list(self._why_not_earlier(key))
        if earlier_start is not None:
            at = self._plan.clock.show(earlier_start)
            reasons.insert(0, Reason(f"Nothing keeps it from starting at {at}. Try Compress.", key))
        found = [Explanation(f"Why {key} does not start earlier", reasons)]
        job = self._plan.jobs.get(key.job)
        if job and job._order in self.accounts.late_orders:
            found.append(self.of_order(job._order))
        return found

    def summary(self) -> list[Explanation]:
        found = [Explanation("Bottlenecks", list(self._bottlenecks()))]
        if late := self.accounts.late_orders[:_MOST_LINES]:
            found.append(Explanation("Late orders", [self.in_a_line(order) for order in late]))
        return found

    def of_order(self, order: str) -> Explanation:
        """All of its time, the largest cause first."""
        account = self.accounts.of(order)
        reasons = [Reason(text, account.last) for text in filter(None, [self.hopeless(order)])]
        for share in account.shares:
            text = f"{self._share(share)}{self._busy_with(share)}."
            longest = max(share.stretches, key=lambda each: each.end - each.start)
            culprits = tuple(self._culprits(share))
            reason = Reason(text, self._keys[longest.task], share.spans, culprits)
            reasons.append(Portion.of(reason, share.cause))
        return Explanation(self._verdict(account), reasons)

    def in_a_line(self, order: str) -> Reason:
        account = self.accounts.of(order)
        causes = listed(map(self._share, account.shares[:_MOST_IN_A_LINE]))
        whole = self._length(account.end - account.start)
        text = f"{self._verdict(account)}. Of its {whole}: {causes}." if causes else ""
        text = f"{text or f'{self._verdict(account)}.'} {self.hopeless(order)}"
        return Reason(text.strip(), account.last)

    def hopeless(self, order: str) -> str:
        """A sentence, if no schedule could meet its due date."""
        account = self.accounts.of(order)
        if not account.late:
            return ""
        end = self.accounts.end_in_empty_shop(order)
        if end <= account.end - account.late:
            return ""
        when = "can no longer be met" if self._plan.now > 0 else "could not have been met"
        at = self._plan.clock.show(end)
        return f"Its due date {when} even in an empty shop, where it could not end before {at}."

    def critical_path(self) -> list[Key]:
        """Back from the last operation, each time to whatever ended last before it could start."""
        placed = self._timeline.placed
        steps = [task for task in placed if self._keys[task].job in self._plan.jobs]
        path = dict.fromkeys(sorted(steps, key=lambda task: placed[task].end)[-1:])
        while path and not self._is_fixed(self._keys[task := next(reversed(path))]):
            ready = self.accounts.ready(task)
            end, neighbour = max(self._neighbours(task), default=(ready.time, ready.before))
            cause = neighbour if end > ready.time else ready.before
            if cause is None or cause in path or cause not in placed:
                break
            path[cause] = None
        return [self._keys[task] for task in reversed(path)]

    @cached_property
    def bottlenecks(self) -> list[Bottleneck]:
        return bottlenecks(self._plan, self._schedule, self.accounts)

    def _neighbours(self, task: int) -> list[tuple[int, int]]:
        """What had the task's machine, crew or pools before it, and until when."""
        start, stays = self._timeline.placed[task].first_start, self._timeline.stays
        return [
            (stay.end, stay.task)
            for resource in self._resources_of[task]
            for stay in stays[resource]
            if stay.start < stay.end <= start and stay.task != task
        ]

    @cached_property
    def _resources_of(self) -> dict[int, set[int]]:
        """Of its crew, only the first counts."""
        timeline, shop = self._timeline, self._timeline.shop
        found: dict[int, set[int]] = {task: set() for task in timeline.placed}
        for resource, stays in timeline.stays.items():
            is_worker = shop.first_worker <= resource < shop.first_pool
            for stay in (stay for stay in stays if stay.task in found):
                if not is_worker or stay.start <= timeline.placed[stay.task].work[0].start:
                    found[stay.task].add(resource)
        return found

    def _why_not_earlier(self, key: Key) -> Iterator[Reason]:
        progress, task = self._plan.progress.get(key), self._timeline.core.tasks[key]
        if progress:
            state = "was set aside" if progress.stopped is not None else "has already begun"
            yield Reason(f"It {state if progress.finished is None else 'is finished'}.", key)
            return
        if self._is_fixed(key):
            how = "frozen" if self._plan.pins[key].frozen else "pinned to its start"
            yield Reason(f"It is {how}.", key)
            return
        ready = self.accounts.ready(task)
        opening = max(ready.time, self._plan.now)
        at = self._plan.clock.show(opening)
        asked = f", as {ready.rule} asks" if ready.rule and ready.time == opening else ""
        if ready.before is None or ready.time < opening:
            yield Reason(f"It may not start before {at}{asked}.", key)
        else:
            before, spans = self._keys[ready.before], tuple(merge([(ready.point, ready.time)]))
            wait = f" and a wait of {self._length(ready.time - ready.point)}" * bool(spans)
            yield Reason(
                f"It is ready at {at}, after {before}{wait}{asked}.", key, spans, (before,)
            )
        for share in shares(self.accounts.hindrances.before(task, opening)):
            text = f"It waited {self._length(share.time)} {self._waited(share)}"
            culprits = tuple(self._culprits(share))
            yield Reason(f"{text}{self._busy_with(share)}.", key, share.spans, culprits)

    def _bottlenecks(self) -> Iterator[Reason]:
        among = " of late orders" * bool(self.accounts.late_orders)
        costly = [each for each in self.bottlenecks if each.cost]
        for each in costly or self.bottlenecks[:_MOST_LINES]:
            what = f"someone with {each.name}" if each.cause is Cause.SKILL else each.name
            count, time = counted(len(each.waiting), "operation"), self._length(each.waited)
            text = f"{count}{among} waited {time} for {what}."
            if each.cost:
                name = f"The skill {each.name}" if each.cause is Cause.SKILL else each.name
                text = f"{name} costs at least {self._length(each.cost)} of lateness. {text}"
            yield Reason(text, causes=tuple(each.waiting))
        if harmless := [_called(each) for each in self.bottlenecks if each.cost == 0]:
            names = listed(harmless, joiner="or")
            yield Reason(f"More of {names}, in the same hours, gained nothing in a trial.")
        if not self.bottlenecks:
            yield Reason(f"No operation{among} waits for a machine, a skill or a pool.")

    def _verdict(self, account: Account) -> str:
        if account.late:
            return f"{account.order} is {self._length(account.late)} late"
        return f"{account.order} ends {self._plan.clock.show(account.end)}"

    def _share(self, share: Share) -> str:
        """Work is in hours, as a day has fewer than 24 of them."""
        is_worked = share.cause in (Cause.WORK, Cause.SETUP, Cause.CHANGEOVER)
        time = self._plan.clock.show_duration(share.time, days=not is_worked)
        words = {
            Cause.WORK: "of work",
            Cause.SETUP: "of setups",
            Cause.OUTSIDE: f"at {share.resource}" if share.resource else "outside",
            Cause.OFF_SHIFT: "outside working hours",
            Cause.WAIT: "of waits that its route asks for",
            Cause.IDLE: "in free time that was not used",
        }
        return f"{time} {words.get(share.cause) or f'waiting {self._waited(share)}'}"

    def _waited(self, share: Share) -> str:
        name, plan = share.resource, self._plan
        who = name if name in plan.machines or name in plan.workers else f"someone with {name}"
        return {
            Cause.CHANGEOVER: f"for its changeover on {name}",
            Cause.SKILL: f"for someone with {name}",
            Cause.ABSENCE: f"for {who} to be back{self._absence(share)}",
            Cause.OFF_SHIFT: f"for {who} to come on shift",
            Cause.WAIT: "so that the next step can follow within its max wait",
            Cause.OTHER_ORDER: f"for {name} to end",
            Cause.RULE: f"because of {name}",
            Cause.PIN: "for its pinned start",
            Cause.FROZEN: "because of the frozen period",
            Cause.IDLE: "in free time that was not used",
        }.get(share.cause, f"for {name}")

    def _absence(self, share: Share) -> str:
        able = (w.name for w in self._plan.workers.values() if share.resource in w.skills)
        rows = {share.resource, *able}
        reasons = dict.fromkeys(
            down.reason
            for down in self._downtimes
            if down.reason and down.row in rows
            if any(down.start < end and start < down.end for start, end in share.spans)
        )
        return f" ({', '.join(reasons)})" * bool(reasons)

    def _busy_with(self, share: Share) -> str:
        if share.cause not in (*QUEUES, Cause.RULE):
            return ""
        naming, culprits = self._naming, self._culprits(share)
        jobs = dict.fromkeys(naming.short(c) if naming.is_project else c.job for c in culprits)
        if share.cause is Cause.RULE:
            return f", which keeps it apart from {listed(jobs, most=_MOST_NAMES)}" if jobs else ""
        if not jobs:
            return ", to go in one batch" * bool(
                self._timeline.batch_of(share.stretches[0].task)[1:]
            )
        how = "held by" if share.cause is Cause.POOL else "busy with"
        return f", {how} {listed(jobs, most=_MOST_NAMES)}"

    def _culprits(self, share: Share) -> list[Key]:
        tasks = (t for each in share.stretches for t in self.accounts.hindrances.culprits(each))
        return [self._keys[task] for task in dict.fromkeys(tasks)]

    def _is_fixed(self, key: Key) -> bool:
        pin = self._plan.pins.get(key)
        return key in self._plan.progress or (pin is not None and pin.start is not None)


def _called(bottleneck: Bottleneck) -> str:
    return f"the skill {bottleneck.name}" if bottleneck.cause is Cause.SKILL else bottleneck.name
