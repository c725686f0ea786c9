"""A stock of schedules, and the compiled breeding of it."""

import numpy as np

from ganttry.engine import Study
from ganttry.engine.kernels import compiled, new_dice
from ganttry.engine.tables import Document, Table

from ..project import Placement, Project
from ..reading import project_of
from .breeding import Stock, breed
from .encoding import Encoding

LARGEST_STOCK = 300


class Nursery:
    def __init__(self, project: Project, seed: tuple[int, ...]) -> None:
        self._project = project
        self._encoding = encoding = Encoding(project)
        self._draft = encoding.draft()
        self._staff, self._seating = encoding.staff()
        members, activities = LARGEST_STOCK + 1, len(project.activities)
        self._stock = Stock(
            starts=np.zeros((members, activities), np.int64),
            orders=np.zeros((members, 2, activities), np.int64),
            ways=np.zeros((members, activities), np.int64),
            costs=np.full(members, project.horizon + 1),
            serves=self._staff.serves.copy(),
            scarcity=encoding.scarcity(),
            taken=np.zeros(activities, np.int64),
            dice=np.array(new_dice(hash(seed))),
            founded=np.zeros(1, np.int64),
        )
        self._size = 0

    def restock(self, size: int, seed: Placement | None) -> None:
        """Begin again. The first children bred are the founders."""
        self._size, self._stock.founded[0] = size, 0
        self._put(0, seed)

    def adopt(self, placement: Placement) -> None:
        """Take a schedule from elsewhere in, in place of the worst member."""
        self._put(int(self._stock.costs[: self._size].argmax()), placement)

    @property
    def is_founded(self) -> bool:
        return bool(self._stock.founded[0] == self._size)

    def spread(self) -> float:
        """How far apart the members' starts are, in all, on average."""
        starts = self._stock.starts[: self._size]
        return float(np.abs(starts[1:] - starts[:-1]).sum() / max(1, self._size - 1))

    def breed(self, children: int, kin: int, to_beat: int) -> Placement | None:
        """Returns the shortest valid child, if there is one below `to_beat`."""
        stock, encoding = self._stock, self._encoding
        stock.costs[-1] = to_beat
        scratch = self._draft, self._staff, self._seating
        compiled(breed)(encoding.work, *scratch, stock, self._size, kin, children)
        if stock.costs[-1] == to_beat:
            return None
        return encoding.placement(stock.starts[-1], stock.ways[-1], stock.serves)

    def _put(self, member: int, placement: Placement | None) -> None:
        stock, work = self._stock, self._encoding.work
        if placement is None:
            starts, ways = np.array(self._project.heads), work.first_way[:-1]
            ends = starts + [activity.shortest for activity in self._project.activities]
        else:
            starts, ways = np.array(placement.starts), self._encoding.ways(placement.ways)
            ends = starts + work.duration[ways]
        stock.starts[member], stock.ways[member], stock.costs[member] = starts, ways, ends.max()
        stock.orders[member] = starts.argsort(kind="stable"), ends.argsort(kind="stable")[::-1]


def compile_kernels() -> None:
    routes = Table.of("Routes", ("route", "step", "duration"), [("A", 1, 1)])
    Nursery(project_of(Study.of(Document((routes,))).plan), (0,)).breed(0, 0, 0)
