"""What the command line prints: one JSON object for programs, or a few lines for people."""

import json
import os
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import ClassVar, TextIO

from ganttry.engine import Problem, Status, Study, TradeOff
from ganttry.engine._objective import plain
from ganttry.engine._problems import doubts_in
from ganttry.engine._study import measure_in_units, term_in_units

_NAME_WIDTH = 12


@dataclass
class Report:
    status: Status = Status.UNKNOWN
    study: Study | None = None
    """Its schedule's measures are reported."""
    problems: Sequence[Problem] = ()
    bound: float | None = None
    solver: str | None = None
    seconds: float = 0.0
    moved: int | None = None
    changes: Sequence[str] = ()
    trade_offs: Sequence[TradeOff] = ()
    lines: list[str] = field(default_factory=list)
    """For people only."""
    has_answered: ClassVar[bool] = False
    """Whether the one JSON object has been printed."""
    json_stream: ClassVar[TextIO | None] = None

    @classmethod
    def reserve_output(cls) -> None:
        """Keep standard output for JSON: all else, even from C code, goes to standard error."""
        cls.json_stream = os.fdopen(os.dup(1), "w")
        os.dup2(2, 1)

    def print(self, as_json: bool) -> None:
        if as_json:
            print_object(self._as_object())
            return
        for line in (*self.changes, *self.lines, *self._measure_lines(), *self._trade_off_lines()):
            print(line)
        print_problems(self.problems)

    def _as_object(self) -> dict[str, object]:
        content: dict[str, object] = {
            "status": self.status.value,
            "objective": measures_of(self.study),
            "bound": None if self.bound is None else plain(self.bound),
            "solver": self.solver,
            "seconds": round(self.seconds, 3),
            "problems": [problem.text for problem in self.problems if not problem.warning],
            "warnings": [problem.text for problem in self.problems if problem.warning],
            "doubts": doubts_of(self.problems),
        }
        if self.trade_offs:
            content["trade-offs"] = [
                {"limit": plain(term_in_units(study, 0, limit)), "objective": measures_of(study)}
                for limit, study in self.trade_offs
            ]
        return (
            content
            if self.moved is None
            else {**content, "moved": self.moved, "changes": self.changes}
        )

    def _trade_off_lines(self) -> Iterator[str]:
        for limit, study in self.trade_offs:
            first, second = (" + ".join(t) for t in study.kind.objective(study.plan).terms[:2])
            most, value = (
                term_in_units(study, 0, limit),
                term_in_units(study, 1, (study.score or (0, 0))[1]),
            )
            yield f"  {first} up to {plain(most)}: {second} {plain(value)}"

    def _measure_lines(self) -> list[str]:
        study = self.study
        if study is None or study.verdict is None:
            return []
        wanted = study.kind.objective(study.plan).measures
        measures = {name: v for name, v in study.verdict.measures.items() if v or name in wanted}
        width = max([_NAME_WIDTH, *map(len, measures)])
        lines, in_units = [], measures_of(study)
        for name, value in measures.items():
            shown = study.kind.show_measure(study.plan, name, value)
            is_bare_number = shown.lstrip("-").replace(".", "", 1).isdigit()
            words = "" if is_bare_number else f"  ({shown})"
            lines.append(f"  {name:<{width}}{in_units[name]:>10}{words}")
        if self.bound is not None:
            lines.append(f"  {'bound':<{width}}{plain(self.bound):>10}")
        return lines


def measures_of(study: Study | None) -> dict[str, int | float]:
    if study is None or study.verdict is None:
        return {}
    measures = study.verdict.measures.items()
    return {name: plain(measure_in_units(study, name, v)) for name, v in measures}


def doubts_of(problems: Sequence[Problem]) -> list[dict[str, object]]:
    return [
        {"setting": d.setting.name, "message": d.text, "values": [value for value, _ in d.readings]}
        for d in doubts_in(problems)
    ]


def print_object(content: dict[str, object]) -> None:
    print(json.dumps(content), file=Report.json_stream, flush=True)
    Report.has_answered = True


def print_table(rows: Sequence[Sequence[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  ".join(cell.ljust(n) for cell, n in zip(row, widths, strict=True)).rstrip())


def print_problems(problems: Sequence[Problem]) -> None:
    for problem in problems:
        print(f"Warning: {problem}" if problem.warning else problem, file=sys.stderr)
