"""How a scenario differs from the baseline: its figures, and what moves. No Qt."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterator
from enum import StrEnum
from typing import NamedTuple

from ganttry.engine import Figure, Finish, Study
from ganttry.engine._scenarios import named, scenarios_of
from ganttry.engine.charts import Grid
from ganttry.engine.tables import Document

_COUNT = re.compile(r"(-?\d+(?:\.\d+)?)(%?)(?: of \d+)?")


class Trend(StrEnum):
    BETTER = "better"
    WORSE = "worse"
    NEITHER = ""

    @classmethod
    def of(cls, rise: float) -> "Trend":
        """For something of which less is better."""
        return cls.WORSE if rise > 0 else cls.BETTER if rise < 0 else cls.NEITHER


class Compared(NamedTuple):
    figure: Figure
    difference: str = ""
    trend: Trend = Trend.NEITHER


class Move(NamedTuple):
    """An order that ends `later` by so many ticks, or anything else that is not as it was."""

    name: str
    items: tuple[Hashable, ...]
    change: str
    remark: str = ""
    later: int = 0
    detail: str = ""


class Studies:
    """Gives a study of each scenario, and reads again only those whose tables have changed."""

    def __init__(self) -> None:
        self._known: list[Study] = []

    def of(self, study: Study) -> dict[str, Study]:
        document, known = study.document, [study, *self._known]
        studies = {}
        for name in scenarios_of(document).names:
            tables = named(document, name).tables
            same = (s for s in known if s.kind is study.kind and s.document.tables == tables)
            studies[name] = next(same, None) or Study.of(Document(tables), study.kind)
            _ = studies[name].verdict
        self._known = list(studies.values())
        return studies


def state(study: Study) -> str:
    """Why a scenario cannot be compared, if it cannot."""
    if study.plan is None:
        return "The tables have faults"
    return "Not solved yet" if study.verdict is None else "" if study.valid else "Has conflicts"


def compared(study: Study, baseline: Study) -> list[Compared]:
    """A schedule that breaks rules is neither better nor worse."""
    before = {f.label: f for f in _figures(baseline)} if study.valid and baseline.valid else {}
    return [
        _difference(study, figure, baseline, before[figure.label])
        if figure.label in before
        else Compared(figure)
        for figure in _figures(study)
    ]


def moves(study: Study, baseline: Study) -> list[Move]:
    """The orders that end at other times, the most delayed first. Without orders, what differs."""
    if study is baseline or study.schedule is None or baseline.schedule is None:
        return []
    if finishes := study.desk.finishes():
        before = {finish.name: finish for finish in baseline.desk.finishes()}
        found = [move for f in finishes if (move := _moved(f, before.pop(f.name, None)))]
        found += [Move(name, (), "not in it") for name in before]
        return sorted(found, key=lambda move: -move.later)
    charts = [s.desk.chart(view) for s in (study, baseline) for view in s.desk.views()[:1]]
    if len(grids := [chart for chart in charts if isinstance(chart, Grid)]) == 2:
        return list(_rows_changed(*grids))
    if study.schedule == baseline.schedule:
        return []
    is_same_plan = _inputs(study) == _inputs(baseline)
    changes = baseline.desk.changes_to(study.schedule) if is_same_plan else ()
    return [Move(c.text, (c.item,), "") for c in changes] or [Move("The schedule", (), "differs")]


def tally(found: list[Move]) -> str:
    counts = {
        "later": sum(move.later > 0 for move in found),
        "earlier": sum(move.later < 0 for move in found),
        "newly late": sum(move.remark == "now late" for move in found),
        "no longer late": sum(move.remark == "now on time" for move in found),
        "changed": sum(not move.later for move in found),
    }
    return ", ".join(f"{n:,} {what}" for what, n in counts.items() if n) or "nothing moves"


def _figures(study: Study) -> list[Figure]:
    """The desk's, each with its measure if it has one, and then the rest of the objective."""
    if study.verdict is None:
        return []
    measures, kind = study.verdict.measures, study.kind
    figures = [f._replace(measure=f.measure or f.label.casefold()) for f in study.desk.figures()]
    missing = kind.objective(study.plan).measures - {figure.measure for figure in figures}
    return figures + [
        Figure(name.capitalize(), kind.show_measure(study.plan, name, value), measure=name)
        for name, value in measures.items()
        if name in missing
    ]


def _difference(study: Study, figure: Figure, baseline: Study, before: Figure) -> Compared:
    now, was = (
        s.verdict.measures.get(figure.measure) if s.verdict else None for s in (study, baseline)
    )
    if now is not None and was is not None:
        rise = float(now - was)
        amount = study.kind.show_measure(study.plan, figure.measure, max(now - was, was - now))
        return Compared(figure, _signed(rise, amount), Trend.of(rise))
    one, other = (_COUNT.fullmatch(f.value) for f in (figure, before))
    if not (one and other):
        return Compared(figure)
    rise = float(one[1]) - float(other[1])
    trend = Trend.of(rise) if figure.alert or before.alert else Trend.NEITHER
    return Compared(figure, _signed(rise, f"{abs(rise):g}{one[2]}"), trend)


def _signed(rise: float, amount: str) -> str:
    return f"{'+' if rise > 0 else '−'}{amount}" if rise else ""


def _moved(now: Finish, was: Finish | None) -> Move | None:
    clock = now.clock
    if was is None:
        return Move(now.name, now.items, "only here", detail=clock.show(now.time))
    is_dated = clock.dated and was.clock.dated
    later = now.time - (clock.time(was.clock.moment(was.time)) if is_dated else was.time)
    if not later and now.late == was.late:
        return None
    change = f"{clock.show_duration(abs(later), days=True)} {'later' if later > 0 else 'earlier'}"
    remarks = {(True, False): "now late", (False, True): "now on time", (True, True): "still late"}
    detail = f"{was.clock.show(was.time)} → {clock.show(now.time)}"
    remark = remarks.get((now.late, was.late), "")
    return Move(now.name, now.items, change if later else "same end", remark, later, detail)


def _rows_changed(now: Grid, was: Grid) -> Iterator[Move]:
    ours, theirs = _contents(now), _contents(was)
    for row in dict.fromkeys(row.name for row in (*now.rows, *was.rows)):
        new = [item for place, item in ours[row].items() if place not in theirs[row]]
        gone = [place for place in theirs[row] if place not in ours[row]]
        if new or gone:
            counts = ((len(new), "new"), (len(gone), "gone"))
            yield Move(row, tuple(new), ", ".join(f"{n} {what}" for n, what in counts if n))


def _contents(grid: Grid) -> dict[str, dict[tuple[int, str], Hashable]]:
    rows: dict[str, dict[tuple[int, str], Hashable]] = defaultdict(dict)
    for cell in grid.cells:
        rows[cell.row][cell.column, cell.label] = cell.item
    return rows


def _inputs(study: Study) -> object:
    return study.document.without(*(spec.name for spec in study.kind.tables if spec.result)).tables
