"""The setting that puts a plugin's rules to use, and what such rules ask of a solver."""

from ...tables import CellType, Column
from .._plan import ShopPlan

SETTING = "own rules"
SETTINGS = (Column(SETTING, CellType.NAMES, "The rules from plugins that hold in this plan."),)
FEATURES = {"own rules": "a shop's own rules"}
_IN_THE_OBJECTIVE = (
    'the measure "{}" in the objective: a plugin works it out, and no built-in solver can see how '
    "to lower it. Take it out of the objective, and it stays a key figure. To have it lowered, the "
    "plugin needs a rule that states it as costs"
)


def unlisted_features(plan: ShopPlan) -> dict[str, str]:
    """Those with names that only the plan knows. No solver has that of a missing rule."""
    own = plan._own
    missing = {f"missing {n}": f'the rule "{n}", whose plugin is missing' for n in own.missing}
    return missing | {m.name: _IN_THE_OBJECTIVE.format(m.name) for m in own.measures}
