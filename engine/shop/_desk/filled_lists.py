"""Reading dispatch lists that the floor has filled in."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

from ..._form import FilledForm
from ..._problems import InputError
from ..._storage.raw import Sheet, read_sheets
from ..._storage.report_book import BOX, DONE, sheet_names
from ..._study import Study
from ...tables import CellType, Column
from ...tables._cells import tidy
from .._plan import Key, ShopPlan
from .._rules import floor
from .dispatch import FINISHED, PIECES, SCRAP, SET_ASIDE, STARTED, TO_FILL_IN
from .progress import Report

_TIME_OF_DAY = re.compile(r"(\d\d?)[:.](\d\d)(?::\d\d)?")
_NOT_DONE = {"", BOX, "no", "n", "-", "0", "false"}
_TICKS = {"x", "yes", "y", "true", "ok", "done", "1", "✓", "✔", "☑", "☒"}


def is_filled_list(path: Path) -> bool:
    """Whether it is a workbook of dispatch lists."""
    try:
        return path.suffix.lower() == ".xlsx" and any(map(_is_list, read_sheets(path)))
    except InputError:
        return False


def read_filled_lists(study: Study, paths: Sequence[Path]) -> tuple[dict[Key, Report], list[str]]:
    """The reports, and a line on each that is left out. Raises InputError with every fault."""
    plan: ShopPlan = study.plan
    machines = dict(zip(sheet_names(list(plan.machines)), plan.machines, strict=True))
    reports, left_out, faults = dict[Key, Report](), [], []
    blank = FilledForm(study, {})
    for sheet in (sheet for path in paths for sheet in _lists_in(path)):
        for number, cells in _filled_rows(sheet):
            key, place = Key(cells["Order"], cells.get("Step", "")), f"{sheet.name}, row {number}"
            if key not in plan.operations:
                left_out.append(f"{place}: {key} is not in the plan any more, and is left out.")
                continue
            try:
                row = _Row(study, blank._with_text(cells), key, cells)
                reports[key] = row.report(machines.get(sheet.name))
            except InputError as error:
                faults.append(f"{sheet.file}, {place}, {error}")
    if faults:
        raise InputError(*faults)
    return reports, left_out


def _lists_in(path: Path) -> list[Sheet]:
    if sheets := list(filter(_is_list, read_sheets(path))):
        return sheets
    columns = ", ".join(TO_FILL_IN)
    raise InputError(f"{path.name} is no dispatch list: no sheet has the columns {columns}.")


def _is_list(sheet: Sheet) -> bool:
    return bool(sheet.rows) and {"Order", "Start", "End", *TO_FILL_IN} <= {*sheet.rows[0]}


def _filled_rows(sheet: Sheet) -> Iterator[tuple[int, dict[str, str]]]:
    for number, row in enumerate(sheet.rows[1:], 2):
        cells = dict(zip(sheet.rows[0], map(tidy, row), strict=False))
        is_ticked = cells.get(DONE, "").casefold() not in _NOT_DONE
        if cells["Order"] and (is_ticked or any(cells[name] for name in TO_FILL_IN)):
            yield number, cells


class _Row:
    """A tick stands for the planned time. A time of day is on the day nearest to the plan's."""

    def __init__(self, study: Study, form: FilledForm, key: Key, cells: Mapping[str, str]) -> None:
        self._plan: ShopPlan = study.plan
        self._form, self._key, self._cells = form, key, cells

    def report(self, machine: str | None) -> Report:
        plan, cells = self._plan, self._cells
        if machine is None:
            raise InputError("the sheet is not named after a machine of the plan.")
        start, end = (
            self._value(Column(n, CellType.TIME, required=True)) for n in ("Start", "End")
        )
        progress = plan.progress.get(self._key)
        if progress and progress.stopped is None and progress.started < start:
            start = progress.started  # the list showed only what was left
        started = self._time(STARTED, start)
        if started is None:
            started = start
        finished = self._time(FINISHED, max(started, end + started - start), started)
        stopped = self._time(SET_ASIDE, None, started)
        if (done := cells.get(DONE, "").casefold()) not in _NOT_DONE | _TICKS:
            raise InputError(f'{DONE}: "{cells[DONE]}" is no tick. Write x, or leave it blank.')
        if finished is None and done in _TICKS:
            finished = max(started, end + started - start)
        if finished is not None and stopped is not None:
            raise InputError(f"{SET_ASIDE}: it is also reported as done. Leave one of them blank.")
        counts = ((floor.PIECES_DONE, PIECES), (floor.SCRAP, SCRAP))
        pieces, scrap = (self._value(replace(column, name=name)) for column, name in counts)
        return Report(machine, started, finished, stopped, None, pieces, scrap)

    def _time(self, name: str, planned: int | None, not_before: int | None = None) -> int | None:
        text, clock = self._cells[name], self._plan.clock
        if clock.dated and text.casefold() in _TICKS and planned is not None:
            return planned
        match = _TIME_OF_DAY.fullmatch(text) if clock.dated else None
        if match and int(match[1]) <= 24 and int(match[2]) < 60:
            near = (not_before or 0) if planned is None else planned
            day = datetime.combine(clock.moment(near).date(), datetime.min.time())
            of_day = timedelta(hours=int(match[1]), minutes=int(match[2]))
            times = (clock.time(day + timedelta(n) + of_day) for n in range(-7, 8))
            possible = [time for time in times if not_before is None or time >= not_before]
            return min(possible, key=lambda time: abs(time - near))
        time: int | None = self._value(Column(name, CellType.TIME))
        if time is not None and not_before is not None and time < not_before:
            raise InputError(f'{name}: "{text}" is before it started, {clock.show(not_before)}.')
        return time

    def _value(self, column: Column) -> Any:
        return self._form.value(column)
