"""Numbered activities and their order, as the steps of one route."""

from collections.abc import Iterable, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from ganttry.engine import Excerpt, Source
from ganttry.engine.tables import Table


class Way(NamedTuple):
    """One way to do an activity. `demands` has a cell for each extra column of Routes."""

    duration: int
    demands: tuple[str, ...]


class Network:
    """Which activities must end before which. They count from 1."""

    def __init__(self, size: int) -> None:
        self.earlier: dict[int, dict[int, Excerpt]] = {n: {} for n in range(1, size + 1)}

    def link(self, before: int, after: int, where: Excerpt) -> None:
        self.earlier[after].setdefault(before, where)

    def refuse_cycles(self, noun: str) -> None:
        try:
            TopologicalSorter(self.earlier).prepare()
        except CycleError as error:
            cycle = error.args[1]
            shown = [*cycle[:5], "…", *cycle[-5:]] if len(cycle) > 15 else cycle
            cause = f"{noun} {' → '.join(map(str, shown))} wait for each other in a cycle."
            raise self.earlier[cycle[1]][cycle[0]].error(cause) from None

    def routes(self, ways: Mapping[int, Sequence[Way]], columns: Sequence[str]) -> Table:
        """Steps keep the file's numbers. The dummies that open and close it are left out."""
        dummies = self._dummies(ways)
        rows = []
        for number, earlier in self.earlier.items():
            after = "; ".join(f"A{other}" for other in sorted(earlier) if other not in dummies)
            for way in () if number in dummies else ways[number]:
                rows.append(("Project", f"A{number}", way.duration, *way.demands, after or "-"))
        return Table.of("Routes", ("route", "step", "duration", *columns, "after"), rows)

    def _dummies(self, ways: Mapping[int, Sequence[Way]]) -> set[int]:
        first, last = 1, len(self.earlier)
        ends = set() if self.earlier[first] else {first}
        if not any(last in earlier for earlier in self.earlier.values()):
            ends.add(last)
        dummies = {n for n in ends if not any(w.duration or any(w.demands) for w in ways[n])}
        return dummies if len(dummies) < last else set()


def amounts(names: Iterable[str], counts: Iterable[int]) -> str:
    """A cell such as `R1: 4; R3: 2`."""
    return "; ".join(f"{name}: {n}" for name, n in zip(names, counts, strict=True) if n)


def settings(source: Source, *more: tuple[str, str]) -> Table:
    rows = [("name", source.path.stem), ("objective", "makespan"), *more]
    return Table.of("Settings", ("setting", "value"), rows)
