"""Wilmer's chaining: precedences under which a pool is never overdrawn, however late work runs."""

from collections.abc import Hashable, Iterable, Iterator
from typing import NamedTuple


class Claim(NamedTuple):
    """`owner` has an amount of the pool over `[start, end)`, and follows `after` in any case."""

    owner: Hashable
    start: int
    end: int
    amount: int
    after: frozenset[Hashable] = frozenset()


def chain(size: int, claims: Iterable[Claim]) -> Iterator[tuple[Hashable, Hashable]]:
    """Pairs of (earlier, later) owners.

    Each unit of the pool is a chain. A claim prefers chains that end in one of its predecessors,
    then unused ones, then the largest bundle with one last owner, so that it gains few new ones.
    """
    unused = Claim(None, 0, 0, size)
    tails = {unused: size}
    for claim in sorted(claims, key=lambda claim: claim.start):
        free = [tail for tail in tails if tail.end <= claim.start]
        free.sort(key=lambda t: (t.owner not in claim.after, t is not unused, -tails[t], t.end))
        wanted = claim.amount
        for tail in free:
            if not wanted:
                break
            taken = min(wanted, tails[tail])
            wanted -= taken
            tails[tail] -= taken
            if not tails[tail]:
                del tails[tail]
            if tail is not unused:
                yield tail.owner, claim.owner
        tails[claim] = tails.get(claim, 0) + claim.amount
