"""What a Gantt chart may have besides its public fields. Only the shop's desk gives these."""

from collections.abc import Hashable, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from .charts import Gantt


class Downtime(NamedTuple):
    """A stretch in which a row is out of its usual hours, such as a breakdown, and why."""

    row: str
    start: int
    end: int
    reason: str = ""


class Facet(NamedTuple):
    """Something to colour and filter bars by, such as the customer, with its value for each item.

    With a `scale`, the values are those, from the most pressing to the least.
    """

    name: str
    values: Mapping[Hashable, str]
    scale: Sequence[str] = ()


class Extras(NamedTuple):
    downtimes: Sequence[Downtime] = ()
    facets: Sequence[Facet] = ()
    closed: Sequence[tuple[int, int]] = ()
    """Nights and weekends, in order, which the planner may fold away."""
    frozen_until: int = 0


def extras(chart: "Gantt") -> Extras:
    return chart._extras
