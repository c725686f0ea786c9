"""How a step follows others: the four link types, overlap, and blocking."""

import re
from collections.abc import Collection, Iterator
from fractions import Fraction
from typing import NamedTuple

from ..._objective import Number
from ...tables import CellType, Column, Reader, Record
from .._plan import Job, LinkType, Mode
from .cells import Days, Percent, WiderColumn, or_percent, or_working_days

ROUTES = (
    WiderColumn(
        "overlap",
        CellType.NUMBER,
        "The next steps may start once this much is done: in pieces, or such as 25%.",
        reads=or_percent,
    ),
    Column(
        "blocks",
        CellType.CHOICE,
        "Whether the job keeps this machine until its next step starts.",
        choices=("yes", "no"),
    ),
)
FEATURES = {
    "link types": "links from a start or to a finish",
    "negative lags": "negative lags",
    "overlap": "steps that overlap",
    "blocking": "steps that block their machine",
}
_TYPED = re.compile(r"(.+?)\s*(FS|SS|FF|SF)\s*(?:([-+−])\s*(.+))?", re.IGNORECASE)
_LONGEST_ENTRY = 300


class Follows(NamedTuple):
    """One entry of `after`."""

    step: str
    type: LinkType = LinkType.FS
    lag: int = 0
    days: int = 0


def typed_link(entry: str) -> re.Match[str] | None:
    """The groups are a step, the type of the link, and the sign and length of its lag."""
    return _TYPED.fullmatch(entry) if len(entry) <= _LONGEST_ENTRY else None


def read_link(
    row: Record, entry: str, steps: Collection[str], route: str, reader: Reader
) -> Follows | None:
    """A step's own name wins over reading the entry as `10 SS+2 h`."""
    if entry in steps:
        return Follows(entry)
    typed = typed_link(entry)
    if typed is None or typed[1] not in steps:
        step = typed[1] if typed and (typed[3] or " " in entry) else entry
        row.known("after", step, steps, f"step in the route {route} called")
        return None
    step, type_, is_ahead = typed[1], LinkType(typed[2].upper()), typed[3] in ("-", "−")

    def length(text: str) -> int | Days:
        lag = or_working_days(text, lambda text: reader.parse(CellType.DURATION, text))
        if isinstance(lag, Days) and (is_ahead or not reader.clock.dated):
            raise ValueError("is in working days, which count only forwards, in a dated plan")
        return lag if isinstance(lag, Days) else int(lag)

    lag = (typed[4] and row.attempt("after", length, typed[4])) or 0
    if isinstance(lag, Days):
        return Follows(step, type_, days=lag.days)
    return Follows(step, type_, -lag if is_ahead else lag)


def check_overlap(row: Record) -> None:
    if isinstance(row["overlap"], Percent) and row["overlap"].share > 1:
        row.complain("overlap", f'"{row.text("overlap")}" is more than all of the work.')


def overlap_share(row: Record, quantity: Number) -> Number | None:
    """A spreadsheet holds 25% as 0.25, so less than one piece is a share too."""
    lot = row["overlap"]
    if not lot:
        return None
    share: Number = lot.share if isinstance(lot, Percent) else lot
    if not isinstance(lot, Percent) and lot >= 1:
        share = Fraction(lot, quantity) if quantity else 1
    return share if 0 < share < 1 else None


def of_mode(mode: Mode) -> Iterator[str]:
    if mode.overlap:
        yield "overlap"
    if mode.blocks:
        yield "blocking"


def of_job(job: Job) -> Iterator[str]:
    for operation in job.operations:
        for link in operation.after:
            if link.type is not LinkType.FS:
                yield "link types"
            if link.min_wait < 0:
                yield "negative lags"
            if link.min_days:
                yield "working days"
