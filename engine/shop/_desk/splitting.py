"""Commands that split a job or an operation at a quantity, and that join the parts again."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

from ..._desk import Command, Focus, Proposal
from ..._form import FilledForm
from ..._objective import Number, plain
from ...tables import CellType, Document
from ...tables._cells import tidy
from .._plan import Job, Key, ShopPlan
from .._rules.cells import WiderColumn, without_pieces
from .._rules.splits import SPLITS
from .._tables import JOBS
from .commands import selected
from .edits import without_rows_where
from .proposals import Proposals
from .regrouping import regrouped

_GROUP = "Splits"
_PIECES = WiderColumn(
    "pieces",
    CellType.NUMBER,
    "How many go into the first part. The rest are the second.",
    required=True,
    reads=without_pieces,
)
_Row = dict[str, str]


def split_commands(proposals: Proposals, focus: Focus) -> Iterator[Command]:
    plan, keys = proposals.plan, selected(proposals, focus)
    if not keys or {key.job for key in keys} - plan.jobs.keys():
        return
    key, job = keys[-1], plan.jobs[keys[-1].job]
    if len({plan.jobs[each.job]._order for each in keys}) > 1:
        return
    part, pieces = plan.operations[key]._part, plan.operations[key]._pieces
    if len(keys) == 1 and pieces > 1 and key not in plan.progress:
        split = partial(_split_operation, proposals, key)
        yield Command("Split this operation…", split, _GROUP, [(_PIECES, _half(pieces))])
    if part and key not in plan.progress:
        yield Command(f"Join the parts of {part.step}", partial(_join, proposals, key), _GROUP)
    if job.quantity > 1:
        split = partial(_split_job, proposals, job)
        yield Command(f"Split {job.name}…", split, _GROUP, [(_PIECES, _half(job.quantity))])
    if job.order:
        yield Command(f"Join the lots of {job.order}", partial(_join_lots, proposals, job), _GROUP)


def _half(pieces: Number) -> str:
    return str((pieces + 1) // 2)


def _asked(proposals: Proposals, values: Mapping[str, str], whole: Number) -> list[Number]:
    form = FilledForm(proposals.study, values)
    if not 0 < (first := form.value(_PIECES)) < whole:
        raise form.fault(_PIECES, f"it has to be above 0 and below {plain(whole)}")
    return [first, whole - first]


def _split_operation(proposals: Proposals, key: Key, values: Mapping[str, str]) -> Proposal:
    plan = proposals.plan
    job, operation = plan.jobs[key.job], plan.operations[key]
    halves = _asked(proposals, values, operation._pieces)
    step, sizes = operation._part.step if operation._part else key.step, list[Number]()
    for each in job.operations:
        whole = each._part.end - each._part.start if each._part else job.quantity
        if each is operation:
            sizes += [halves[0], whole - halves[0]]
        elif each._part and each._part.step == step:
            sizes.append(whole)
    document = _with_parts(proposals.study.document, job, step, sizes[:-1])
    return _proposed(proposals, job, document, f"{key} is split into {_in_words(halves)}.")


def _join(proposals: Proposals, key: Key, _: Mapping[str, str]) -> Proposal:
    job, part = proposals.plan.jobs[key.job], proposals.plan.operations[key]._part
    assert part is not None
    document = _with_parts(proposals.study.document, job, part.step, [])
    return _proposed(proposals, job, document, f"{Key(key.job, part.step)} is whole again.")


def _split_job(proposals: Proposals, job: Job, values: Mapping[str, str]) -> Proposal:
    """The lot's own split steps are joined, and those of later lots take their new numbers."""
    halves, at = _asked(proposals, values, job.quantity), (job.lot or 1) - 1
    sizes = [lot.quantity for lot in _lots(proposals.plan, job)]
    sizes[at : at + 1] = halves
    numbers = {str(n): str(n + (n > at)) for n in range(1, len(sizes)) if job.lot and n != at + 1}
    document = _with_lots(proposals.study.document, job, sizes[:-1], numbers)
    return _proposed(proposals, job, document, f"{job.name} is split into {_in_words(halves)}.")


def _join_lots(proposals: Proposals, job: Job, _: Mapping[str, str]) -> Proposal:
    """Those that were split by hand or, if there are none, those of its lot size."""
    before, order = proposals.study.document, job._order
    document = _with_lots(before, job, [], {})
    at, row = next((n, r) for n, r in enumerate(JOBS.records(before)) if tidy(r["job"]) == order)
    words = f"{order} is whole again."
    if not any(_is_about(job, split) and not split["step"] for split in SPLITS.records(before)):
        document = document.with_tables(JOBS.edited(document, {at: {"lot size": ""}}))
    elif row["lot size"]:
        words = f"{order} runs in lots of {row['lot size']} again."
    return _proposed(proposals, job, document, words)


def _proposed(proposals: Proposals, job: Job, document: Document, words: str) -> Proposal:
    proposal = regrouped(proposals.study, document, job._order)
    return replace(proposal, summary=f"{words} {proposal.summary}") if proposal.tables else proposal


def _lots(plan: ShopPlan, job: Job) -> list[Job]:
    return [each for each in plan.jobs.values() if each._order == job._order]


def _in_words(halves: Sequence[Number]) -> str:
    return f"{plain(halves[0])} and {plain(halves[1])} pieces"


def _is_about(job: Job, row: _Row) -> bool:
    return tidy(row["job"]).casefold() == job._order.casefold()


def _with_parts(document: Document, job: Job, step: str, sizes: Sequence[Number]) -> Document:
    def is_replaced(row: _Row) -> bool:
        is_lot = job.lot is None or row["lot"] == str(job.lot)
        return _is_about(job, row) and is_lot and tidy(row["step"]).casefold() == step.casefold()

    cells = {"job": job._order, "step": step, "lot": str(job.lot or "")}
    return _with_rows(document, is_replaced, cells, sizes)


def _with_lots(
    document: Document, job: Job, sizes: Sequence[Number], numbers: Mapping[str, str]
) -> Document:
    """`numbers` has the new number of each lot that keeps its split steps."""
    document = _with_rows(
        document,
        lambda row: _is_about(job, row) and not (row["step"] and row["lot"] in numbers),
        {"job": job._order},
        sizes,
    )
    rows = enumerate(SPLITS.records(document))
    moved = {at: {"lot": numbers[r["lot"]]} for at, r in rows if _is_about(job, r) and r["step"]}
    return document.with_tables(SPLITS.edited(document, moved)) if moved else document


def _with_rows(
    document: Document, is_replaced: Callable[[_Row], bool], cells: _Row, sizes: Sequence[Number]
) -> Document:
    document = without_rows_where(document, SPLITS, is_replaced)
    added = (cells | {"pieces": str(plain(size))} for size in sizes)
    return document.with_tables(SPLITS.appended(document, *added))
