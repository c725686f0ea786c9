"""One option for each item, so that together they stay within some limits.

Morris's breakout method (1993): each item in turn takes the option with the least excess, and
whenever none can gain, the limits still exceeded weigh more. It may miss a choice that exists.
"""

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence

Takes = Mapping[Hashable, int]
"""How much an option takes, by limit."""

_MOST_LOOKS = 30_000
_LEAST_ROUNDS = 10


def choose(
    items: Sequence[Sequence[Takes]], limits: Takes, wanted: Sequence[int]
) -> tuple[list[int], bool]:
    """Each item's option, and whether they fit. It departs from those `wanted` only for a gain."""
    chosen, over = list(wanted), Counter({limit: -size for limit, size in limits.items()})
    for options, index in zip(items, chosen, strict=True):
        over.update(options[index])
    weights = {limit: 1 / max(1, size) for limit, size in limits.items()}
    free = [item for item, options in enumerate(items) if len(options) > 1]

    def harm(old: Takes, new: Takes) -> float:
        steps = ((at, new.get(at, 0) - old.get(at, 0)) for at in {**old, **new})
        return sum(weights[at] * (max(0, over[at] + by) - max(0, over[at])) for at, by in steps)

    for _ in range(max(_LEAST_ROUNDS, _MOST_LOOKS // (30 + len(free))) if free else 0):
        if not +over:
            break
        before = chosen.copy()
        for item in free:
            old = items[item][chosen[item]]
            least, best = min((harm(old, new), index) for index, new in enumerate(items[item]))
            if least < 0:
                over.subtract(old)
                over.update(items[item][best])
                chosen[item] = best
        for limit in +over if chosen == before else ():
            weights[limit] *= 1.3
    return chosen, not +over
