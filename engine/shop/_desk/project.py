"""A plan without machines is a project: its charts are about steps, and its order is a network."""

from collections import defaultdict
from functools import cached_property

from .._plan import Key, Mode, ShopPlan
from .._schedule import Schedule


class Naming:
    """What tells a plan's operations apart, in words and in colours."""

    def __init__(self, plan: ShopPlan) -> None:
        self._plan = plan
        self.is_project = not plan.machines
        self.has_steps = any(len(job.operations) > 1 for job in plan.jobs.values())
        self.shares_routes = 1 < len({job.route for job in plan.jobs.values()}) < len(plan.jobs)

    def short(self, key: Key) -> str:
        if not self.is_project or key not in self._plan.operations:
            return str(key)
        return key.job if not self.has_steps else str(key) if self._is_several else key.step

    def route(self, key: Key) -> str:
        return job.route if (job := self._plan.jobs.get(key.job)) else key.job

    def group(self, key: Key) -> str:
        if self.is_project and self.shares_routes:
            return self.route(key)
        if self.is_project and not self._is_several:
            return str(key)
        return job._order if (job := self._plan.jobs.get(key.job)) else key.job

    @property
    def _is_several(self) -> bool:
        return len(self._plan.jobs) > 1


class Precedences:
    def __init__(self, plan: ShopPlan, schedule: Schedule) -> None:
        self._plan, self._work = plan, schedule.work

    def neighbours(self, key: Key) -> list[Key]:
        return [*self.before(key), *self._after[key]]

    def before(self, key: Key) -> list[Key]:
        """The scheduled operations that it follows directly."""
        plan = self._plan
        operation, job = plan.operations.get(key), plan.jobs.get(key.job)
        earlier = [link.before for link in operation.after] if operation else []
        for name in job.after if job and not earlier else ():
            steps = plan.jobs[name].operations
            inner = {link.before for step in steps for link in step.after}
            earlier += [step.key for step in steps if step.key not in inner]
        return [other for other in earlier if other in self._work]

    def chain(self, key: Key) -> list[Key]:
        """Back through whatever it follows that ends last, and on through what starts first."""
        chain = [key]
        while earlier := self.before(chain[0]):
            chain.insert(0, max(earlier, key=lambda other: self._work[other][-1].end))
        while later := self._after[chain[-1]]:
            chain.append(min(later, key=lambda other: self._work[other][0].start))
        return chain

    @cached_property
    def _after(self) -> dict[Key, list[Key]]:
        after: dict[Key, list[Key]] = defaultdict(list)
        for key in self._work:
            for earlier in self.before(key):
                after[earlier].append(key)
        return after


def crew_in_words(mode: Mode) -> str:
    return ", ".join(f"{skill} x{n}" if n > 1 else skill for skill, n in mode.skills)


def uses_in_words(mode: Mode) -> str:
    """A profile is given by its least and its most."""
    amounts: dict[str, list[int]] = defaultdict(list)
    for usage in mode.uses:
        amounts[usage.pool].append(usage.amount)
    return ", ".join(
        f"{pool}: {min(some)}" + f"–{max(some)}" * (min(some) < max(some))
        for pool, some in amounts.items()
    )


def spends_in_words(mode: Mode) -> str:
    return ", ".join(f"{budget}: {amount}" for budget, amount in mode.spends)
