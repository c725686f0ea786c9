"""Which steps a route has, and in what order."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, count, pairwise

from ...tables._cells import names_in
from ...tables._table import fold
from .._doubt_settings import BLANK_AFTER, REPEATED_STEP, STEP_ORDER
from .._rules.orders import STEP_LABELS
from .._tables import ROUTES
from .settling import Settling

_NUMBERED = re.compile(r"(?:op|step|no|#)?[ .]?(\d{1,9}(?:\.\d{1,9}){0,5})(?:[ :-].*)?", re.I)
_LINK = re.compile(r"(.+?)(\s*(?:FS|SS|FF|SF)\b.*|)", re.IGNORECASE)
_OPERATION_NAME = re.compile(
    r"(op|operation|step|task|activity)?(name|desc|description|text)|activity"
)
_OF_THE_STEP = ("route", "step", "after", "min wait", "max wait", *(c.name for c in STEP_LABELS))
_TIMES = ("duration", "per piece", "setup")


@dataclass
class _Step:
    """Its rows are alternatives. Steps of one `name` are told apart by `label`."""

    name: str
    rows: list[int]
    label: str


def settle_steps(tables: Settling) -> None:
    routes: dict[str, dict[str, list[int]]] = defaultdict(dict)
    names = zip(*(tables.column(ROUTES, name).cells for name in ("route", "step")), strict=True)
    for row, (route, step) in enumerate(names):
        if route and step:
            routes[route].setdefault(step, []).append(row)
    repeats = _Repeats(tables, routes)
    _doubt_order(tables, routes)
    _doubt_blanks(tables, routes)
    settings = (REPEATED_STEP, STEP_ORDER, BLANK_AFTER)
    if any(tables.answer(setting) in setting.choices[1:] for setting in settings):
        _spell_out(tables, [repeats.steps(route) for route in routes])


class _Repeats:
    """The rows that share their route and step, and which of them are no alternatives."""

    def __init__(self, tables: Settling, routes: dict[str, dict[str, list[int]]]) -> None:
        self._tables, self._routes = tables, routes
        self._answer = tables.answer(REPEATED_STEP)
        self._apart: set[int] = set()
        """Rows that are no alternative to the last row of their step."""
        repeated = [(r, s) for r in routes for s, rows in routes[r].items() if len(rows) > 1]
        if not repeated or self._answer == "alternative":
            return
        is_erp = self._is_erp()
        for route in dict.fromkeys(route for route, _ in repeated):
            self._apart.update(self._rows_apart(routes[route], is_erp))
        doubtful = [(r, s) for r, s in repeated if self._apart.intersection(routes[r][s])]
        if doubtful and self._answer is None:
            self._doubt(doubtful)
        elif self._answer == "again":
            self._warn_of_alternatives([routes[r][s] for r, s in repeated])

    def steps(self, route: str) -> list[_Step]:
        """In the order of their rows."""
        steps, taken = [], set(self._routes[route])
        for name, rows in self._routes[route].items():
            steps.append(_Step(name, rows[:1], name))
            labels = (label for n in count(2) if (label := f"{name} ({n})") not in taken)
            for row in rows[1:]:
                if self._answer == "parallel" or (self._answer and row in self._apart):
                    steps.append(_Step(name, [row], next(labels)))
                else:
                    steps[-1].rows.append(row)
        return steps if self._answer == "parallel" else sorted(steps, key=lambda s: s.rows[0])

    def _is_erp(self) -> bool:
        """It numbers its steps and names them besides, or it is a log of starts and ends."""
        headers = [fold(header) for header in self._tables.table(ROUTES).columns]
        unread = [fold(header) for header in self._tables.unread(ROUTES)]
        if all(
            any(re.search(sign, h) for h in unread) for sign in ("start", "^end|finish|complet")
        ):
            return True
        step = self._tables.column(ROUTES, "step")
        others = (header for header in headers if header != fold(step.header))
        is_named = any(_OPERATION_NAME.fullmatch(h) or h in ("operation", "task") for h in others)
        return is_named and all(
            cell.removesuffix(".0").isdigit() for cell in set(step.cells) if cell
        )

    def _rows_apart(self, steps: dict[str, list[int]], is_erp: bool) -> Iterator[int]:
        above = {row: before for before, row in pairwise(sorted(chain(*steps.values())))}
        for rows in (rows for rows in steps.values() if len(rows) > 1):
            ways = {self._way(rows[0])}
            for before, row in pairwise(rows):
                way = self._way(row)
                if is_erp or above[row] != before or way in ways:
                    ways.clear()
                    yield row
                ways.add(way)

    def _way(self, row: int) -> tuple[str, ...]:
        """What tells a row from its alternatives. One time alone does not: the shorter wins."""
        cells = {
            column.name: cell
            for column in ROUTES.columns
            if column.name not in _OF_THE_STEP
            and (cell := self._tables.column(ROUTES, column.name).cells[row].casefold())
        }
        times = [name for name in _TIMES if name in cells]
        if len(times) == 1 and "machine" in cells:
            del cells[times[0]]
        return tuple(chain(*cells.items()))

    def _doubt(self, steps: list[tuple[str, str]]) -> None:
        texts = self._tables.column(ROUTES, "step")
        route, step = steps[0]
        rows = self._routes[route][step]
        second = next(row for row in rows if row in self._apart)
        number = self._tables.table(ROUTES).number
        times = "twice" if len(rows) == 2 else f"{len(rows)} times"
        self._tables.doubt(
            REPEATED_STEP,
            [texts.place(self._routes[r][s][1]) for r, s in steps],
            f'{route} has step "{step}" {times}.',
            {
                "alternative": "the rows are alternatives, and only one of them is done",
                "again": "each row is done, one after another",
                "parallel": "each row is done, and they may run at the same time",
            },
            where=f"{ROUTES.name}, rows {number(rows[0])} and {number(second)}",
        )

    def _warn_of_alternatives(self, repeated: list[list[int]]) -> None:
        if rows := [row for some in repeated for row in some[1:] if row not in self._apart]:
            self._tables.warn(
                self._tables.column(ROUTES, "step").place(rows[0]),
                "this row offers another way to do the step just above it, so it stays an "
                f"alternative ({len(rows):,} in all). If both are done, give it a step of its own.",
            )


def _by_number(names: Sequence[str]) -> list[int]:
    """The positions of the names in the order of their numbers, if they all have one."""
    positions = list(range(len(names)))
    numbers = [match[1] for name in names if (match := _NUMBERED.fullmatch(name))]
    if len(numbers) < len(names):
        return positions
    if all(n.count(".") < 2 for n in numbers) and numbers == sorted(numbers, key=float):
        return positions  # 10.25 is before 10.5, although 1.10 is after 1.9
    return sorted(positions, key=lambda at: [int(part) for part in numbers[at].split(".")])


def _doubt_order(tables: Settling, routes: dict[str, dict[str, list[int]]]) -> None:
    if tables.answer(STEP_ORDER) or tables.answer(BLANK_AFTER) == "none":
        return
    after, found = tables.column(ROUTES, "after").cells, []
    orders = {names: _by_number(names) for names in {tuple(steps) for steps in routes.values()}}
    for route, steps in routes.items():
        names = tuple(steps)
        moved = [names[at] for before, at in pairwise([-1, *orders[names]]) if before != at - 1]
        if any(not any(after[row] for row in steps[name]) for name in moved):
            found.append((route, [names[at] for at in orders[names]]))
    if found:
        route, ordered = found[0]
        texts = tables.column(ROUTES, "step")
        tables.doubt(
            STEP_ORDER,
            [texts.place(next(iter(routes[name].values()))[0]) for name, _ in found],
            f"the steps of {route} do not stand in the order of their numbers.",
            {
                "rows": f"they are done in the order of their rows: {_listed(list(routes[route]))}",
                "numbers": f"they are done by number: {_listed(ordered)}",
            },
        )


def _listed(names: list[str]) -> str:
    return ", ".join(names[:8]) + ", …" * (len(names) > 8)


def _doubt_blanks(tables: Settling, routes: dict[str, dict[str, list[int]]]) -> None:
    after = tables.column(ROUTES, "after")
    if tables.answer(BLANK_AFTER) or not fold(after.header).startswith("predecessor"):
        return
    blanks = [
        (above, name, steps[name][0])
        for steps in routes.values()
        for above, name in pairwise(steps)
        if not any(after.cells[row] for row in steps[name])
    ]
    if blanks:
        above, name, _ = blanks[0]
        tables.doubt(
            BLANK_AFTER,
            [after.place(row) for *_, row in blanks],
            f'step "{name}" has a blank here, which in project tools means none.',
            {
                "step above": f'it waits for the step above it, "{above}"',
                "none": "it waits for nothing",
            },
        )


def _spell_out(tables: Settling, routes: list[list[_Step]]) -> None:
    """Give every step a name of its own, and write into `after` what it follows."""
    typed = tables.column(ROUTES, "after").cells
    is_parallel = tables.answer(REPEATED_STEP) == "parallel"
    labels: dict[int, str] = {}
    links: dict[int, str] = {}
    for steps in routes:
        if tables.answer(STEP_ORDER) == "numbers":
            steps = [steps[at] for at in _by_number([step.name for step in steps])]
        # A name in `after` means all its steps if they are parallel, or else the latest.
        meant: dict[str, list[str]] = defaultdict(list)
        for step in steps:
            meant[step.name] += [step.label] * (is_parallel or not meant[step.name])
        above: list[str] = []
        for last, step in zip([None, *steps], steps, strict=False):
            if last and not (is_parallel and last.name == step.name):
                above = meant[last.name] * (tables.answer(BLANK_AFTER) != "none")
            labels |= dict.fromkeys(step.rows, step.label)
            stated = {row: _relabelled(typed[row], meant) for row in step.rows if typed[row]}
            links |= stated or {step.rows[0]: "; ".join(above) or "-"}
            if not is_parallel:
                meant[step.name] = [step.label]
    tables.rewrite(tables.column(ROUTES, "step"), labels)
    tables.rewrite(tables.column(ROUTES, "after"), links)


def _relabelled(cell: str, meant: dict[str, list[str]]) -> str:
    entries: list[str] = []
    for entry in names_in(cell):
        link = None if entry in meant else _LINK.fullmatch(entry[:200])
        name, rest = (link[1], link[2]) if link and link[1] in meant else (entry, "")
        entries += (label + rest for label in meant.get(name, [name]))
    return "; ".join(entries)
