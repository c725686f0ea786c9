"""A plan as the arrays that the kernels work on, and the way back to a schedule."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ganttry.engine.shop import Job, Key, Piece, Schedule, ShopPlan

from ..routes import release, useful_modes, wait_before
from .graph import MODE, NODE, Graph, Indices


class Sequencing(NamedTuple):
    """A schedule without its times: a topological order, and each operation's mode."""

    order: Indices
    modes: Indices


class Shop:
    """Operations of no duration take no machine, so they are left out and their waits passed on."""

    def __init__(self, plan: ShopPlan) -> None:
        self.plan = plan
        self._usable = {key: useful_modes(operation) for key, operation in plan.operations.items()}
        self._keys = [key for key, modes in self._usable.items() if modes[0].work]
        self._numbers = {key: number for number, key in enumerate(self._keys)}
        self.size = len(self._keys)

        self._modes = [mode for key in self._keys for mode in self._usable[key]]
        anchors = {name: self.size + index for index, name in enumerate(plan.machines)}
        self.modes = np.array([(anchors[m.machine or ""], m.work) for m in self._modes], MODE)
        counts = [len(self._usable[key]) for key in self._keys]
        self.first_mode = np.cumsum([0, *counts]).astype(np.uint32)

        self._nodes = np.zeros(self.size + len(anchors) + 1, NODE)
        self._nodes["job_prev"] = self._nodes["job_next"] = len(self._nodes) - 1
        ends = [(job, last) for job in plan.jobs.values() if (last := self._link(job)) is not None]
        self.jobs = [job for job, _ in ends]
        """The jobs that have any work."""
        self.last_steps = np.array([last for _, last in ends], np.uint32)
        self.job_of = np.searchsorted(self.last_steps, np.arange(self.size))

    def _link(self, job: Job) -> int | None:
        """Chain the job's nodes, and return its last."""
        nodes, previous, wait = self._nodes, None, release(self.plan, job)
        for operation in job.operations:
            wait += wait_before(operation)
            if (number := self._numbers.get(operation.key)) is None:
                continue
            nodes["wait_before"][number] = wait
            if previous is not None:
                nodes["job_prev"][number], nodes["job_next"][previous] = previous, number
                nodes["wait_after"][previous] = wait
            previous, wait = number, 0
        if previous is not None:
            nodes["wait_after"][previous] = wait
        return previous

    def graph(self, sequencing: Sequencing) -> Graph:
        """A graph of its own for the caller, not yet timed."""
        order, modes = sequencing
        nodes = self._nodes.copy()
        nodes["mode"][: self.size] = modes
        nodes["duration"][: self.size] = self.modes["duration"][modes]
        nodes["rank"][order] = np.arange(self.size)

        anchors = np.arange(self.size, len(nodes))
        members = np.concatenate([anchors, order])
        owners = np.concatenate([anchors, self.modes["anchor"][modes[order]]])
        rings = members[np.argsort(owners, kind="stable")]
        following = np.roll(rings, -1)
        following[following >= self.size] = anchors
        nodes["machine_next"][rings] = following
        nodes["machine_prev"][following] = rings
        return Graph(nodes, order.copy(), self.modes, self.first_mode, np.empty_like(order))

    def graph_with_deadlines(self, sequencing: Sequencing, target: int) -> Graph:
        """A graph whose makespan is within `target` only if every due date is met as well."""
        graph = self.graph(sequencing)
        dues = [job.due if job.due is not None and job.weight else target for job in self.jobs]
        graph.nodes["wait_after"][self.last_steps] += np.maximum(0, target - np.array(dues))
        return graph

    def sequencing(self, schedule: Schedule) -> Sequencing:
        pieces = {piece.key: piece for piece in schedule.pieces}
        choices = np.array([self._choice(k, pieces[k].machine) for k in self._keys], np.uint32)
        order = np.argsort([pieces[key].start for key in self._keys], kind="stable")
        return Sequencing(order.astype(np.uint32), self.first_mode[:-1] + choices)

    def _choice(self, key: Key, machine: str | None) -> int:
        return [mode.machine for mode in self._usable[key]].index(machine)

    def schedule(self, modes: Indices, starts: NDArray[np.int64]) -> Schedule:
        pieces = []
        mode_numbers, start_times = modes.tolist(), starts.tolist()
        for job in self.plan.jobs.values():
            end = release(self.plan, job)
            for operation in job.operations:
                if (number := self._numbers.get(operation.key)) is not None:
                    mode, start = self._modes[mode_numbers[number]], start_times[number]
                else:
                    mode, start = self._usable[operation.key][0], end + wait_before(operation)
                end = start + mode.work
                pieces.append(Piece(operation.key, mode.machine, start, end))
        return Schedule(tuple(pieces))
