"""Building one schedule from priorities."""

from collections.abc import Mapping

from ._placing.boards import filled_board
from ._placing.decoding import schedule_of
from ._placing.dispatching import Gene, dispatch, office_for
from ._placing.encoding import Encoding
from ._placing.machinery import BY_THE_CLOCK, IN_SERIES, Machinery
from ._placing.priorities import by_due_date, genes_for
from ._placing.records import NONE
from ._plan import Key, Mode, ShopPlan
from ._schedule import Schedule

_WORTH_LOADING = 5000
"""With more modes than this to weigh, loading compiled code is quicker than plain Python."""


def build(
    plan: ShopPlan,
    priorities: Mapping[Key, float] | None = None,
    *,
    in_series: bool = False,
    modes: Mapping[Key, Mode] | None = None,
    not_before: Mapping[Key, int] | None = None,
) -> Schedule:
    """A schedule under every rule of the shop. It never waits for the compiler.

    The lowest priority goes first; the default is the due date. Time runs forward, and whatever
    can start does. `in_series`, operations instead go strictly by priority, each into the first
    gap that takes it. Pinned work, work under way and maintenance are placed first in any case.
    An operation with no entry in `modes` takes the mode that ends first.

    Options are not taken: settle them with `Rostered` first. The result may miss deadlines and
    windows, and lacks what cannot be placed: `check` it.
    """
    encoding = Encoding(plan, max((not_before or {}).values(), default=0))
    shop = encoding.shop
    if priorities is None:
        genes = genes_for(shop, by_due_date(shop))
    elif in_series:
        genes = [Gene(priorities.get(key, 0)) for key in encoding.keys]
    else:
        genes = genes_for(shop, [priorities.get(key, 0) for key in encoding.keys])
    for task, key in enumerate(encoding.keys):
        genes[task].floor = (not_before or {}).get(key, 0)
        genes[task].way = _way(encoding, task, (modes or {}).get(key))
    choices = sum(task.last_way - task.first_way for task in shop.tasks)
    if choices > _WORTH_LOADING and Machinery.is_ready():
        machinery = Machinery(encoding)
        machinery.build(genes, IN_SERIES if in_series else BY_THE_CLOCK)
        return machinery.best()
    office = office_for(shop)
    board = filled_board(encoding, lambda board: dispatch(shop, board, office, genes, in_series))
    return schedule_of(encoding, board)


def _way(encoding: Encoding, task: int, mode: Mode | None) -> int:
    facts = encoding.shop.tasks[task]
    for way in range(facts.first_way, facts.last_way) if mode else ():
        other = encoding.modes[way]
        if mode and (other.machine, other.alternative) == (mode.machine, mode.alternative):
            return way
    return NONE
