"""Keeping Materials and Receipts true when the clock moves, as both hold only from now on."""

from collections import defaultdict

from ..._objective import Number, plain
from ..._study import Study
from ...tables import Document, Reader
from ...tables._cells import tidy
from ...tables._numbers import COMMA
from ...tables._settings import setting_text
from .._plan import ShopPlan
from .._rules.materials import MATERIALS, RECEIPTS
from .stock import movements, shortfalls


def with_stock_moved(before: Study, after: Study, *, buys: bool) -> Document:
    """The later study's tables, with what has been delivered, used and made since the earlier.

    If it `buys`, what the schedule relied on buying by now has been ordered, and is a receipt.
    """
    old, new, document = before.plan, after.plan, after.document
    gains, ordered = _made(new, old), []
    for name, amount in _made(old, new).items():
        gains[name] -= amount
    moves = movements(old, before.schedule) if buys and before.schedule else {}
    for name, material in old.materials.items():
        gains[name] += sum(amount for time, amount in material.receipts if time < new.now)
        lead_time = new.materials[name].lead_time if name in new.materials else None
        if lead_time is None:
            continue
        for move, amount in shortfalls(material, moves.get(name, [])):
            if old.now + (material.lead_time or 0) <= move.time < new.now + lead_time:
                gains[name] += amount * (move.time < new.now)
                ordered += [(name, move.time, amount)] * (move.time >= new.now)

    def cell(number: Number) -> str:
        text = str(plain(number))
        text += "0" * (len(text.partition(".")[2]) == 3)  # 1.125 could be read as 1125
        return text.replace(".", ",") if setting_text(document, "decimal") == COMMA else text

    names = (tidy(row["material"]) for row in MATERIALS.records(document))
    stocks = {
        at: {"stock": cell(new.materials[name].stock + gains[name])}
        for at, name in enumerate(names)
        if gains[name] and name in new.materials
    }
    document = document.with_tables(MATERIALS.edited(document, stocks)) if stocks else document
    rows = ({"material": n, "at": new.clock.cell(t), "quantity": cell(q)} for n, t, q in ordered)
    document = _without_delivered(after, document, old.now)
    return document.with_tables(RECEIPTS.appended(document, *rows)) if ordered else document


def _made(plan: ShopPlan, other: ShopPlan) -> dict[str, Number]:
    """What its progress has added to each stock, in the operations that the other has too."""
    made: dict[str, Number] = defaultdict(int)
    for key in plan.progress.keys() & other.operations.keys():
        mode = plan._mode_begun(key)
        for name, amount in mode.consumes:
            made[name] -= amount
        for name, amount in mode.produces if plan.progress[key].finished is not None else ():
            made[name] += amount
    return made


def _without_delivered(study: Study, document: Document, since: int) -> Document:
    reader = Reader._past_settings(document, study.kind.tables)
    reader._cells.clock, table = study.plan.clock, RECEIPTS.table(document)
    gone = {row.row for row in reader.rows(RECEIPTS) if since <= row["at"] < study.plan.now}
    kept = (row for at, row in enumerate(table.rows) if at not in gone)
    return document.with_tables(table.with_rows(kept)) if gone else document
