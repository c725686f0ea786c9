"""The planned start and end of each order and operation, under the ERP's own keys and headers."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path

from .._files.saving import write_files
from .._problems import InputError
from .._storage.delimited import write_table
from .._storage.names import distinct_names
from .._storage.xlsx import new_workbook
from .._study import Study
from ..shop import Operation, ShopPlan
from ..shop._tables import JOBS, MACHINES, ROUTES
from ..tables import Table
from ..tables._cells import tidy
from .recipe import Part, Recipe
from .recipe_text import recipe_in
from .shop.steps import LINE_SEPARATOR

SUFFIXES = (".xlsx", ".csv")


@dataclass
class _Span:
    start: int
    end: int
    machines: dict[str, None] = field(default_factory=dict)


def planned_dates(study: Study) -> tuple[Table, Table]:
    """The orders and the operations. Each runs from its first setup to the end of its last lot."""
    plan = study.plan
    if not isinstance(plan, ShopPlan):
        raise InputError("Planned dates are for a shop plan whose tables have no faults.")
    if not study.valid:
        raise InputError("There is no valid schedule to send back. Solve or repair the plan first.")
    recipe = recipe_in(study.document) or Recipe()
    of_steps, of_orders = (_part(recipe, table) for table in (ROUTES.name, JOBS.name))
    keys = _Keys(study, of_orders if of_orders.field("job") else of_steps)
    orders, steps = _spans(study)
    codes = {tidy(row["machine"]): row["code"] for row in MACHINES.records(study.document)}

    def times(span: _Span) -> list[str]:
        return [plan.clock.cell(span.start), plan.clock.cell(span.end)]

    def machines(span: _Span) -> str:
        return "; ".join(codes.get(name) or name for name in span.machines)

    has_names = not of_steps.field("step") and of_steps.field("name")
    named = {
        (job._order, _step(op)): op.name for job in plan.jobs.values() for op in job.operations
    }
    step_headers = [_header(of_steps, "step"), *[_header(of_steps, "name")] * bool(has_names)]
    machine = _header(_machine_part(recipe, of_steps), "code", "machine")
    step_rows = (
        [*keys.of(job), step, *[named[job, step]] * bool(has_names), machines(span), *times(span)]
        for (job, step), span in steps.items()
    )
    names = distinct_names([of_orders.sheet or "Orders", of_steps.sheet or "Operations"], 31)
    order_rows = ([*keys.of(job), *times(span)] for job, span in orders.items())
    return (
        Table.of(names[0], [*keys.headers, *_time_headers(of_orders)], order_rows),
        Table.of(
            names[1], [*keys.headers, *step_headers, machine, *_time_headers(of_steps)], step_rows
        ),
    )


class _Keys:
    """What tells the ERP which order is meant: its number, its line and its part."""

    def __init__(self, study: Study, part: Part) -> None:
        self._has_line = bool(part.field("line"))
        self.headers = [_header(part, "job", "route"), *[_header(part, "line")] * self._has_line]
        product = _header(part, "part", "route")
        has_part = part.field("job") and (part.field("part") or part.field("route"))
        self._parts: dict[str, str] | None = None
        if has_part and product not in self.headers:
            self.headers.append(product)
            records = JOBS.records(study.document)
            self._parts = {tidy(row["job"]): row["part"] or row["route"] for row in records}

    def of(self, job: str) -> list[str]:
        order, _, line = job.partition(LINE_SEPARATOR)
        keys = [order, line] if self._has_line else [job]
        return keys if self._parts is None else [*keys, self._parts.get(job, "")]


def _part(recipe: Recipe, table: str) -> Part:
    return next((part for part in recipe.parts if part.table == table and not part.join), Part(""))


def _machine_part(recipe: Recipe, of_steps: Part) -> Part:
    """Where steps name work centres, it is the list of machines that has a word for one."""
    machines = _part(recipe, MACHINES.name)
    return machines if machines.field("group") or not of_steps.field("machine") else of_steps


def _header(part: Part, *targets: str) -> str:
    fields = (each for target in targets if (each := part.field(target)))
    own = (each.source for each in fields if each.source and not each.header)
    return next(own, "machine" if "machine" in targets else targets[0])


def _time_headers(part: Part) -> list[str]:
    return [_header(part, f"planned {name}", name) for name in ("start", "end")]


def _step(operation: Operation) -> str:
    """The ERP knows nothing of the parts of a split step."""
    return operation._part.step if operation._part else operation.key.step


def _spans(study: Study) -> tuple[dict[str, _Span], dict[tuple[str, str], _Span]]:
    orders: dict[str, _Span] = {}
    steps: dict[tuple[str, str], _Span] = {}
    schedule = study.schedule
    for job in study.plan.jobs.values():
        for operation in job.operations:
            key = operation.key
            for piece in (*schedule.setups.get(key, ()), *schedule.work.get(key, ())):
                for span in (
                    orders.setdefault(job._order, _Span(piece.start, piece.end)),
                    steps.setdefault((job._order, _step(operation)), _Span(piece.start, piece.end)),
                ):
                    span.start, span.end = min(span.start, piece.start), max(span.end, piece.end)
                    span.machines |= dict.fromkeys(filter(None, [piece.machine]))
    return orders, steps


def save_planned_dates(study: Study, path: Path, warn: Callable[[str], object]) -> list[Path]:
    """A workbook of two sheets, or the operations as CSV with the orders in a file beside it."""
    if path.suffix.lower() not in SUFFIXES:
        raise InputError(f"{path.name}: planned dates go into an .xlsx or a .csv file.")
    orders, steps = planned_dates(study)

    def write(draft: Path) -> None:
        if path.suffix.lower() == ".xlsx":
            _write_workbook((orders, steps), draft, dated=study.plan.clock.dated)
        else:
            write_table(steps, draft)
            write_table(orders, draft.with_stem(f"{draft.stem}-orders"))

    return write_files(path, write, warn=warn)


def _write_workbook(tables: Iterable[Table], path: Path, *, dated: bool) -> None:
    """Keys stay text, so that `0010` keeps its zeros."""
    with new_workbook(path, remove_timezone=True) as book:
        bold = book.add_format({"bold": True})
        moment = book.add_format({"num_format": "yyyy-mm-dd hh:mm"})
        for table in tables:
            sheet = book.add_worksheet(table.name)
            sheet.set_column(0, len(table.columns) - 1, 18)
            sheet.freeze_panes(1, 0)
            for at, header in enumerate(table.columns):
                sheet.write_string(0, at, header, bold)
            for row, cells in enumerate(table.rows, 1):
                for at, text in enumerate(cells[:-2]):
                    sheet.write_string(row, at, text)
                for at, text in enumerate(cells[-2:], len(cells) - 2):
                    if dated:
                        sheet.write_datetime(row, at, datetime.fromisoformat(text), moment)
                    else:
                        sheet.write_number(row, at, float(text))
