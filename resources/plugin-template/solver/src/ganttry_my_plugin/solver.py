"""Shuffle the priorities of the best schedule a little, build from them, and keep the better."""

from random import Random

from ganttry.engine import Run, Solver
from ganttry.engine.shop import FEATURES, Key, RunRecord, Schedule, ShopPlan, build
from ganttry.engine.tables import CellType, Column

_CHOICE_OF_SHIFTS = {"options", "one option", "rest", "pinned options", "posted crews"}


class MyPluginSolver(Solver[ShopPlan, Schedule]):
    name = "my-plugin"
    title = "My plugin"
    summary = "Builds schedules from shuffled priorities, and keeps the best."
    kind = "shop"
    # `build` keeps every rule of the shop, but does not choose people's shifts.
    features = frozenset(FEATURES) - _CHOICE_OF_SHIFTS
    options = (
        (Column("tries", CellType.WHOLE, "How many shuffles to try."), "200"),
        (Column("shuffle", CellType.NUMBER, "How far work may move, in % of the schedule."), "20"),
    )

    def solve(self, run: Run[ShopPlan, Schedule]) -> None:
        record = RunRecord(run)  # it checks each schedule, and passes on the best
        latest = run.start or build(run.plan)
        record.offer(latest)
        dice = Random(run.seed)
        for _ in range(run.options["tries"]):
            if not record.is_open():  # the time is up, Stop was pressed, or nothing can be better
                return
            priorities = shuffled(record.schedule or latest, run.options["shuffle"] / 100, dice)
            latest = build(run.plan, priorities, in_series=True)
            record.offer(latest)


def shuffled(schedule: Schedule, share: float, dice: Random) -> dict[Key, float]:
    """Each operation's start, moved at random by up to that share of the schedule's length."""
    reach = share * schedule.extent[1]
    starts = {key: pieces[0].start for key, pieces in schedule.work.items()}
    return {key: start + dice.uniform(-reach, reach) for key, start in starts.items()}
