"""On the machines that alternate, two jobs of one colour never follow each other."""

from collections import defaultdict
from collections.abc import Iterator

from ganttry.engine import Sample
from ganttry.engine.shop import ForbiddenSuccession, Key, ShopPlan, ShopRule, Statement
from ganttry.engine.tables import CellType, Column

_COLOUR = Column("colour", CellType.NAME, "Blank for a job that may follow any other.")
_ALTERNATES = Column("alternates", CellType.CHOICE, "Whether colours must.", choices=("yes", "no"))


class MyPluginRule(ShopRule):
    name = "my-plugin"  # plans store it, so never change it
    title = "My plugin"
    columns = {"Jobs": [_COLOUR], "Machines": [_ALTERNATES]}  # noqa: RUF012

    def statements(self, plan: ShopPlan) -> Iterator[Statement]:
        steps: dict[str, list[Key]] = defaultdict(list)
        for job in plan.jobs.values():
            if colour := job.extra.get("colour"):
                steps[colour.casefold()] += [step.key for step in job.operations]
        for machine in plan.machines.values():
            if machine.extra.get("alternates") == "yes":
                for alike in steps.values():
                    yield ForbiddenSuccession(machine.name, before=alike, after=alike)

    def samples(self) -> list[Sample]:
        shop = {
            "Machines": "machine, alternates\nBooth, yes",
            "Routes": "route, step, machine, duration\nDoor, Paint, Booth, 2",
        }
        reds = "job, route, colour, release\nA, Door, red, 0\nB, Door, red, 0"
        return [
            # C has to go between the two red jobs, and ends at 7. The second of them ends at 9.
            Sample("a late blue job", shop | {"Jobs": f"{reds}\nC, Door, blue, 5"}, optimum=(9,)),
            Sample("only red jobs", shop | {"Jobs": reds}, infeasible=True),
        ]
