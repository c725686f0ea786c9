"""The arithmetic of arcs, working days, changeovers and tariffs, as kernels."""

from ...kernels import kernel
from .records import NEVER, NONE, OVERLAP, Arc, Changeover, Mode, Shop


@kernel
def earliest_by(shop: Shop, arc: Arc, point: int, before: Mode, after: Mode) -> int:
    """The least time that an arc allows for the point that it reaches, given the time of the
    point that it leaves and the modes of its tasks."""
    if arc.days:
        point = days_later(shop, point, arc.days)
    if arc.rule != OVERLAP:
        return point + arc.min_wait
    if before.lot_parts == 0:
        return -NEVER
    return point + arc.min_wait + (after.work * before.lot_parts - 1) // before.lot_whole + 1


@kernel
def days_later(shop: Shop, time: int, days: int) -> int:
    """As `ShopPlan.days_later`, from now on. Past the horizon it is NEVER."""
    low, high = 0, len(shop.days)
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if shop.days[middle].end <= time else (low, middle)
    if low + days >= len(shop.days):
        return NEVER
    day, later = shop.days[low], shop.days[low + days]
    of_day = max(0, time - day.start)
    if time >= day.change:
        of_day = max(of_day + day.jump, day.change - day.start)
    if later.start + of_day < later.change:
        return later.start + of_day
    return max(later.change, later.start + of_day - later.jump)


@kernel
def changeover(shop: Shop, machine: int, before: int, after: int) -> Changeover:
    """What lies between two families on a machine."""
    if before == NONE or after == NONE:
        return shop.changeovers[0]
    resource = shop.resources[machine]
    index = resource.first_succession + before * resource.families + after
    return shop.changeovers[shop.successions[index]]


@kernel
def energy_cost(shop: Shop, pool: int, start: int, end: int) -> float:
    """Of one unit of the pool, from now on."""
    resource = shop.resources[pool]
    first, last = resource.first_price, resource.last_price
    if first == last:
        return 0.0
    return _cost_until(shop, first, last, end) - _cost_until(shop, first, last, start)


@kernel
def _cost_until(shop: Shop, low: int, high: int, time: int) -> float:
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if shop.prices[middle].time <= time else (low, middle)
    price = shop.prices[low]
    return price.before + price.price * max(0, time - price.time)
