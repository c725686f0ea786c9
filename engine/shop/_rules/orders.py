"""Orders: their status, their labels, and the lots in which they run."""

from ...tables import CellType, Column, Record
from .._plan import Key, ShopPlan
from .cells import WiderColumn, without_pieces

OPEN, HOLD = "open", "hold"
JOBS = (
    WiderColumn(
        "lot size",
        CellType.NUMBER,
        "It runs as lots of at most that many pieces, each with its own setups.",
        reads=without_pieces,
    ),
    Column(
        "status",
        CellType.CHOICE,
        "Only open jobs are scheduled. Open if blank.",
        choices=(OPEN, HOLD, "done", "cancelled"),
    ),
)
IN_PLAN_SINCE = Column(
    "in plan since", CellType.TIME, "New day writes it for a new order. It acts as a release."
)
JOB_LABELS = (
    Column("customer", CellType.TEXT, "For labels, lists and Find."),
    Column("part", CellType.NAME, "Without a column route, it is the route.", refers=("route",)),
    Column("description", CellType.TEXT, "For labels, lists and Find."),
    IN_PLAN_SINCE,
)
STEP_LABELS = (Column("name", CellType.TEXT, "What the floor calls the step, such as Mill."),)
LOT = Column("lot", CellType.NAME, "Which lot, from 1, if the job runs in lots.")
FEATURES = {"lots": "jobs that run in lots"}


def lot_name(order: str, lot: int | str) -> str:
    return f"{order} (lot {lot})"


def lots_by_order(plan: ShopPlan) -> dict[str, list[str]]:
    lots: dict[str, list[str]] = {}
    for job in plan.jobs.values():
        if job.order:
            lots.setdefault(job.order, []).append(job.name)
    return lots


def key_in(row: Record, lots: dict[str, list[str]]) -> Key:
    """The operation that a row names. `lot` means nothing for a job that has no lots."""
    job = row.get("job", "")
    if job in lots and row["lot"]:
        job = lot_name(job, row["lot"])
    return Key(job, row.get("step", ""))


def cells_of(key: Key, plan: ShopPlan) -> dict[str, str]:
    """The cells that name an operation in Pins, Progress and the Schedule."""
    job = plan.jobs.get(key.job)
    if job is None or job.order is None:
        return {"job": key.job, "step": key.step}
    return {"job": job.order, "step": key.step, "lot": str(job.lot)}
