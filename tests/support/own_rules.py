"""Rules that state what they are given, and seeded plans that have them."""

from random import Random

from ganttry.engine import Study
from ganttry.engine.shop import (
    Apart,
    ForbiddenSuccession,
    MachineCost,
    Precedence,
    ShopRule,
    SuccessionCost,
    TimeCost,
    Together,
    Window,
)
from ganttry.engine.shop._kind import ShopKind
from ganttry.engine.shop._tables import SETTINGS

from . import document
from .rule_plans import rule_study


class Given(ShopRule):
    name, title = "given", "House rule"

    def __init__(self, *statements):
        self.given = statements

    def statements(self, plan):
        return self.given


def under(rule, tables=None, *, objective=None, **texts):
    """A study of the tables with the rule in use, faults and all."""
    kind = ShopKind(rule)
    tables = tables or kind.adopt(document(**texts))
    settings = {row["setting"]: row["value"] for row in SETTINGS.records(tables)}
    settings |= {"own rules": rule.name} | ({"objective": objective} if objective else {})
    return Study.of(tables.with_tables(SETTINGS.filled(settings.items())), kind)


def stated_study(seed, *, shape=None, rules=None):
    """A plan that mixes the factory rules, with a few statements on top. None if it is refused."""
    dice, plain = Random(f"own {seed}"), rule_study(seed, rules, shape=shape)
    plan = plain.plan
    keys, span = list(plan.operations), 3 * len(plan.operations)

    def some():
        return dice.sample(keys, dice.randint(1, max(1, 2 * len(keys) // 3)))

    def machine():
        return dice.choice(plan.operations[dice.choice(keys)].modes).machine

    def precedence():
        before, after = sorted(dice.choices(keys, k=2), reverse=dice.random() < 0.3)
        most = dice.choice([None, 2]) if before.job == after.job else None
        return Precedence(before, after, dice.randint(0, 2), most)

    makers = [
        *[lambda: ForbiddenSuccession(machine(), some(), some())] * 3,
        lambda: SuccessionCost(machine(), some(), some(), dice.choice([1, 2.5])),
        lambda: Apart(some() + some(), dice.choice([1, 1, 2])),
        lambda: Window(some(), dice.randint(0, span // 2), dice.choice([None, span + 3])),
        precedence,
        lambda: MachineCost(machine(), some(), 3),
        lambda: TimeCost(some(), [(start := dice.randint(0, 4), start + 3)], 2),
    ]
    rule = Given(*(make() for make in dice.choices(makers, k=dice.randint(1, 3))))
    there = machine()
    mates = [key for key in keys if any(m.machine == there for m in plan.operations[key].modes)]
    if dice.random() < 0.3 and mates[1:]:
        rule.given += (Together(there, sorted(dice.sample(mates, 2))),)
    costs = "changeover cost + machine cost + energy cost"
    made = under(rule, plain._tables, objective=f"{plan.objective} + {costs}")
    return made.with_schedule(None) if made.plan and made.plan._own.statements else None
