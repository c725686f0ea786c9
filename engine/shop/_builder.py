"""Building one schedule from priorities."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from .._garbage import without_collecting
from ._core import Core, lower
from ._core.records import NONE, Shop
from ._own.building import around_forbidden
from ._own.stated import Succession
from ._placing.batches import with_spare_modes
from ._placing.boards import filled_board
from ._placing.decoding import schedule_of
from ._placing.dispatching import Preference, agenda_for, dispatch
from ._placing.levels import next_breach
from ._placing.placer import Placer
from ._placing.priorities import by_due_date, preferences_for
from ._placing.records import Board
from ._plan import Key, Mode, ShopPlan
from ._schedule import Schedule

_WORTH_LOADING = 5000
"""With more modes than this to weigh, loading compiled code is quicker than plain Python."""


@without_collecting()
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
    if plan._own.forbids_successions and not in_series:
        free = build(_permitting_all(plan), priorities, modes=modes, not_before=not_before)
        priorities = {key: pieces[0].start for key, pieces in free.work.items()}
        in_series = True
    core = lower(plan, max((not_before or {}).values(), default=0))
    shop = with_spare_modes(core.shop)
    if priorities is None:
        preferences = preferences_for(shop, by_due_date(shop))
    elif in_series:
        preferences = [Preference(priorities.get(key, 0)) for key in core.keys]
    else:
        preferences = preferences_for(shop, [priorities.get(key, 0) for key in core.keys])
    for task, key in enumerate(core.keys):
        preferences[task].floor = (not_before or {}).get(key, 0)
        preferences[task].mode = _mode(core, task, (modes or {}).get(key))
    if plan._own.forbids_successions:
        return schedule_of(core, around_forbidden(core, shop, preferences))
    board = _filled(core, shop, preferences, in_series)
    if _breaks_a_stock(shop, board):
        boards = (_filled(core, shop, each, True) for each in _job_by_job(shop, preferences))
        board = next((other for other in boards if not _breaks_a_stock(shop, other)), board)
    return schedule_of(core, board)


def _filled(core: Core, shop: Shop, preferences: list[Preference], in_series: bool) -> Board:
    choices = sum(task.last_mode - task.first_mode for task in shop.tasks)
    if choices > _WORTH_LOADING and Placer.is_ready():
        return Placer.filled(core, lambda p: p.build(preferences, in_series=in_series)).board
    agenda = agenda_for(shop)
    return filled_board(core, lambda board: dispatch(shop, board, agenda, preferences, in_series))


def _breaks_a_stock(shop: Shop, board: Board) -> bool:
    return any(next_breach(shop, board, level, shop.now)[2] for level in range(len(shop.levels)))


def _job_by_job(shop: Shop, preferences: list[Preference]) -> Iterator[list[Preference]]:
    """Jobs that each hold what another needs cannot go on. That never happens if each job gives
    back what it takes before the next is placed. Other circles may need the opposite order."""
    by_urgency = sorted(range(len(shop.tasks)), key=lambda task: preferences[task].key)
    jobs = list(dict.fromkeys(shop.tasks[task].job for task in by_urgency))
    for order in (jobs, jobs[::-1]):
        ranks = {job: rank for rank, job in enumerate(order)}
        yield [replace(p, key=ranks[t.job]) for t, p in zip(shop.tasks, preferences, strict=True)]


def _permitting_all(plan: ShopPlan) -> ShopPlan:
    kept = (s for s in plan._own.statements if not isinstance(s, Succession) or s.cost is not None)
    return replace(plan, _own=replace(plan._own, statements=tuple(kept)))


def _mode(core: Core, task: int, wanted: Mode | None) -> int:
    facts = core.shop.tasks[task]
    for index in range(facts.first_mode, facts.last_mode) if wanted else ():
        mode = core.modes[index]
        if wanted and (mode.machine, mode.alternative) == (wanted.machine, wanted.alternative):
            return index
    return NONE
