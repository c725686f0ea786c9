"""The setting that puts a plugin's rules to use, and what such rules ask of a solver."""

from ...tables import CellType, Column
from .._plan import ShopPlan

SETTING = "own rules"
SETTINGS = (Column(SETTING, CellType.NAMES, "The rules from plugins that hold in this plan."),)
FEATURES = {"own rules": "a shop's own rules"}


def unlisted_features(plan: ShopPlan) -> dict[str, str]:
    """Those with names that only the plan knows. No solver has that of a missing rule."""
    own = plan._own
    missing = {f"missing {n}": f'the rule "{n}", whose plugin is missing' for n in own.missing}
    return missing | {m.name: f"the objective {m.name}" for m in own.measures}
