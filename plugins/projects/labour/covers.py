"""Cover cuts, after de Souza and Wolsey, proposition 10.

At most one activity of a path runs at a time. A cover is a level of use for each of some paths,
which together exceed a pool: so at no time do all those paths reach their levels.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import TypeAlias

from ganttry.engine.toolkit import Wanted

from ..indexed import Indexed, Lane, Terms, Values
from ..project import Use
from .chains import paths

_Path: TypeAlias = list[tuple[Lane, Use]]
"""Its uses of one pool, of which no two can overlap."""
_Cover: TypeAlias = Mapping[int, int]
"""Levels by path."""

_LEAST_EXCESS = 0.05
"""A cut that a solution breaks by less costs more time than it saves."""
_NOISE = 1e-6


class Covers:
    def __init__(self, model: Indexed) -> None:
        self._model = model
        path_of = {a: number for number, path in enumerate(paths(model.project)) for a in path}
        self._pools: list[defaultdict[int, _Path]] = [
            defaultdict(list) for _ in model.project.sizes
        ]
        for lane, (first, *_) in model.members():
            for use in _flattened(model.project.activities[first].ways[0].uses):
                self._pools[use.pool][path_of[first]].append((lane, use))

    def cut_off(self, values: Values, wanted: Wanted) -> int:
        """Add the cut that a relaxed solution breaks most, for each pool and time. Counts them."""
        model, known, count = self._model, values.tolist(), 0
        for pool, size in zip(self._pools, model.project.sizes, strict=True):
            for time in range(model.horizon):
                if not wanted():
                    return count
                shares = {number: _shares(path, time, known) for number, path in pool.items()}
                going = 1 - _value(model.end.by(time), known)
                if cover := _likeliest_cover(shares, size, going):
                    most = len(cover) - 1
                    terms = _reaching(pool, cover, time) + model.end.by(time, most)
                    if _value(terms, known) > most + _LEAST_EXCESS:
                        model.require(terms, most)
                        count += 1
        return count


def _flattened(uses: Sequence[Use]) -> Iterator[Use]:
    """The same load, in parts that do not overlap."""
    for pool in sorted({use.pool for use in uses}):
        own = [use for use in uses if use.pool == pool]
        times = sorted({time for use in own for time in (use.start, use.end)})
        for start, end in pairwise(times):
            if amount := sum(use.amount for use in own if use.start <= start < use.end):
                yield Use(pool, amount, start, end)


def _shares(path: _Path, time: int, values: Sequence[float]) -> dict[int, float]:
    """For each level, the share of the path that uses at least so much at this time."""
    parts = [
        (use.amount, share)
        for lane, use in path
        if (share := _value(lane.covering(time, use.start, use.end), values)) > _NOISE
    ]
    return {level: sum(s for amount, s in parts if amount >= level) for level, _ in parts}


def _likeliest_cover(
    shares: Mapping[int, Mapping[int, float]], size: int, going: float
) -> _Cover | None:
    """A knapsack: the cover whose paths fall least short of reaching their levels, if it is broken.

    `going` is the share of the project that has not yet ended.
    """
    by_load: dict[int, tuple[float, _Cover]] = {0: (0.0, {})}
    for path, levels in shares.items():
        for load, (shortfall, cover) in list(by_load.items()) if levels else ():
            for level, share in levels.items() if load <= size else ():
                heavier, short = min(load + level, size + 1), shortfall + going - share + _NOISE
                if short < (by_load[heavier][0] if heavier in by_load else going):
                    by_load[heavier] = short, {**cover, path: level}
    return by_load[size + 1][1] if size + 1 in by_load else None


def _reaching(pool: Mapping[int, _Path], cover: _Cover, time: int) -> Terms:
    """How many paths reach their levels. Any other path counts from the highest of them."""
    highest = max(cover.values())
    return [
        term
        for number, path in pool.items()
        for lane, use in path
        if use.amount >= cover.get(number, highest)
        for term in lane.covering(time, use.start, use.end)
    ]


def _value(terms: Terms, values: Sequence[float]) -> float:
    return sum(factor * values[column] for column, factor in terms)
