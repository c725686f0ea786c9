"""Lowering materials to levels of whole numbers."""

from math import lcm

from .core import Core
from .records import NEVER, Level, Receipt


def add_levels(core: Core) -> None:
    plan, shop = core.plan, core.shop
    scales = dict.fromkeys(plan.materials, 1)
    for operation in plan.operations.values() if scales else ():
        for mode in operation.modes:
            for name, amount in (*mode.consumes, *mode.produces):
                scales[name] = lcm(scales[name], amount.denominator)
    for name, material in plan.materials.items():
        amounts = [material.stock, material.min, material.max or 0]
        amounts += [amount for _, amount in material.receipts]
        scale = lcm(scales[name], *(amount.denominator for amount in amounts))
        first = len(shop.receipts)
        shop.receipts.extend(Receipt(time, int(n * scale)) for time, n in material.receipts)
        most = NEVER if material.max is None else int((material.max - material.min) * scale)
        bought_from = NEVER if material.lead_time is None else plan.now + material.lead_time
        stock = int((material.stock - material.min) * scale)
        core.materials[name] = len(shop.levels)
        core.scales.append(scale)
        shop.levels.append(Level(stock, most, bought_from, first, len(shop.receipts)))
