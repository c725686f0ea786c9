"""One thread's search: ever larger stocks, each bred from varied to uniform."""

from itertools import count
from time import monotonic

import numpy as np

from ganttry.engine import Study
from ganttry.engine.kernels import compiled
from ganttry.engine.tables import Document, Table
from ganttry.engine.toolkit import Wanted

from ..best import Best
from ..listing import in_order
from ..project import Placement, Project, project_of
from .breeding import Stock, breed
from .encoding import Encoding

_LARGEST_STOCK = 400
_SLICE_SECONDS = 0.02
_seeds = count()


class Nursery:
    def __init__(self, project: Project, seed: int) -> None:
        self._encoding = encoding = Encoding(project)
        self._draft = encoding.draft()
        self._staff, self._seating = encoding.staff()
        members, activities = _LARGEST_STOCK + 1, len(project.activities)
        self._stock = Stock(
            starts=np.zeros((members, activities), np.int64),
            orders=np.zeros((members, 2, activities), np.int64),
            ways=np.zeros((members, activities), np.int64),
            costs=np.full(members, project.horizon + 1),
            serves=self._staff.serves.copy(),
            scarcity=encoding.scarcity(),
            taken=np.zeros(activities, np.int64),
            dice=np.random.default_rng(seed).integers(1, 2**32, size=1),
            founded=np.zeros(1, np.int64),
            tune=np.array([3, 0, 4, 0]),
        )
        order = in_order(project, [-tail for tail in project.tails])
        self._stock.orders[0], self._stock.ways[0] = (order, order[::-1]), self._draft.ways

    def breed(self, size: int, kin: int, children: int) -> None:
        work = self._encoding.work
        compiled(breed)(work, self._draft, self._staff, self._seating, self._stock, size, kin, children)

    def record(self) -> Placement:
        stock = self._stock
        return self._encoding.placement(stock.starts[-1], stock.ways[-1], stock.serves)


def improve(best: Best, wanted: Wanted) -> None:
    nursery = Nursery(best.project, best.run.seed + next(_seeds))
    with best.run.compiling():
        nursery.breed(1, 0, 0)
    while wanted():
        nursery.breed(60, 20, 300)
        if nursery._stock.costs[-1] < best.makespan:
            best.offer(nursery.record())


def compile_kernels() -> None:
    routes = Table.of("Routes", ("route", "step", "duration"), [("A", 1, 1)])
    Nursery(project_of(Study.of(Document((routes,))).plan), 0).breed(1, 0, 0)
