"""Setups: time on the machine before an operation's work, with a crew of its own."""

from collections.abc import Iterator

from ...tables import CellType, Column
from .._plan import Mode, ShopPlan

ROUTES = (
    Column(
        "setup",
        CellType.DURATION,
        "Time on the machine before the work, for any quantity.",
        synonyms=("setup time",),
    ),
    Column(
        "setup skills",
        CellType.NAMES,
        'The crew for the setup. Blank is the step\'s skills, and "-" is nobody.',
        refers=("skill",),
    ),
)
SETTINGS = (
    Column(
        "setup",
        CellType.CHOICE,
        "Whether a setup is skipped where the machine last ran the same step of the same route.",
        choices=("always", "on change"),
    ),
)
FEATURES = {"setups": "setups", "setups on change": "setups only on a change of step"}


def of_mode(mode: Mode, plan: ShopPlan) -> Iterator[str]:
    if mode.setup:
        yield "setups"
        if plan.setup_on_change and mode.machine:
            yield "setups on change"
