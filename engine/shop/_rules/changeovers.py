"""What a changeover needs besides time, and what a machine is set up for at the start."""

from collections.abc import Iterator

from ...tables import CellType, Column
from .._plan import Machine

MACHINES = (
    Column("set up for", CellType.NAME, "The family at the plan's start.", refers=("family",)),
)
CHANGEOVERS = (
    Column("skills", CellType.NAMES, "Its crew. Nobody if blank.", refers=("skill",)),
    Column("cost", CellType.NUMBER, "For the measure changeover cost."),
    Column(
        "interrupt",
        CellType.CHOICE,
        '"no" makes it one piece, directly before the work.',
        choices=("no", "breaks", "any"),
    ),
)
FEATURES = {
    "set up for": "machines that are set up at the start",
    "changeover crews": "changeovers with a crew",
    "unbroken changeovers": "changeovers in one piece",
}


def of_machine(machine: Machine) -> Iterator[str]:
    if machine.set_up_for and (machine.changeovers or machine.changeover_details):
        yield "set up for"
    for pair, changeover in machine.changeover_details.items():
        if changeover.skills and pair in machine.changeovers:
            yield "changeover crews"
        if changeover.one_piece and pair in machine.changeovers:
            yield "unbroken changeovers"
