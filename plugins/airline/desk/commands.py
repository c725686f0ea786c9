"""The menu: best responses, other equilibria, and pins."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import partial

from ganttry.engine import Change, Command, Proposal
from ganttry.engine.tables import Document
from ganttry.engine.words import counted

from ..check import Standing
from ..plan import amount
from ..responses import random_starts, settled, social_optimum
from ..tables import PINS
from .edits import proposal

_GAME, _PINS = "Game", "Pins"


def commands(document: Document, standing: Standing, rows: Sequence[int]) -> Iterator[Command]:
    """The rivals are those of the selected flights or, with none selected, all the airlines."""
    airlines, chosen = list(standing.plan.flights), {standing.departures[r].airline for r in rows}
    rivals = [airline for airline in airlines if airline not in chosen]
    yield Command("Let rivals respond", partial(_respond, standing, rivals), _GAME, shortcut="R")
    everyone = partial(_respond, standing, airlines)
    yield Command("Let every airline respond", everyone, _GAME, shortcut="E")
    yield Command("Compare equilibria", partial(_compare, standing), _GAME, confirm=True)
    if rows:
        yield Command("Pin", partial(_pin, document, standing, rows), _PINS, shortcut="P")
        yield Command("Unpin", partial(_unpin, document, standing, rows), _PINS, shortcut="U")


def _respond(standing: Standing, movers: Collection[str], _: Mapping[str, str]) -> Proposal:
    if standing.broken:
        return Proposal(refusal=f"Repair the schedule first. {standing.broken[0]}")
    plan = standing.plan
    after = settled(plan, standing.departures, movers)
    if after == standing.departures:
        who = "airline" if len(movers) == len(plan.flights) else "rival"
        return Proposal(summary=f"No {who} gains by moving.")
    return proposal(standing, Standing(plan, after))


def _compare(standing: Standing, _: Mapping[str, str]) -> Proposal:
    """Those that differ in their profits, best for the passengers first."""
    plan = standing.plan
    starts = [social_optimum(plan), *random_starts(plan, seed=0)]
    ends = (Standing(plan, settled(plan, start, plan.flights)) for start in starts)
    found = sorted((end for end in ends if end.is_equilibrium), key=lambda end: end.market.loss)
    lines = dict.fromkeys(
        f"Passenger loss {amount(end.market.loss)}. Profits: "
        + ", ".join(f"{name} {amount(profit)}" for name, profit in end.market.profits.items())
        for end in found
    )
    summary = (
        f"The verified equilibria that best responses reach from {len(starts)} starts. There may "
        f"be others. The social optimum has a loss of {amount(standing.optimum_loss)}."
    )
    return Proposal(changes=[Change(None, line, moved=False) for line in lines], summary=summary)


def _pin(
    document: Document, standing: Standing, rows: Sequence[int], _: Mapping[str, str]
) -> Proposal:
    if standing.broken:
        return Proposal(refusal=f"Repair the schedule first. {standing.broken[0]}")
    plan = standing.plan
    free = plan.free(standing.departures, plan.flights)
    new = [standing.departures[row] for row in rows if row in free]
    cells = ({"airline": airline, "departure": plan.day.cell(time)} for airline, time in new)
    tables = (PINS.appended(document, *cells),) if new else ()
    return Proposal(tables=tables, summary=f"{counted(len(new), 'flight')} pinned.")


def _unpin(
    document: Document, standing: Standing, rows: Sequence[int], _: Mapping[str, str]
) -> Proposal:
    table, left = PINS.table(document), Counter(standing.departures[row] for row in rows)
    filled = [at for at, cells in enumerate(table.rows) if "".join(cells).strip()]
    freed = set()
    for at, pin in zip(filled, standing.plan.pins, strict=True):
        left[pin] -= 1
        if left[pin] >= 0:
            freed.add(at)
    kept = table.with_rows(cells for at, cells in enumerate(table.rows) if at not in freed)
    return Proposal(
        tables=(kept,) if freed else (), summary=f"{counted(len(freed), 'flight')} unpinned."
    )
