"""The files of the International Timetabling Competition 2007, track 3, and their solutions.

Messages about the tables give the file's line numbers as their rows.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TypeAlias

from ganttry.engine import Excerpt, Format, InputError, Source, Study
from ganttry.engine.tables import Column, Document, Table, TableSpec

from .plan import CoursePlan
from .tables import COURSES, CURRICULA, LECTURES, ROOMS, SETTINGS, UNAVAILABILITY

_OPENING = re.compile(r"\s*Name:.{0,200}\s+Courses:")
_LECTURE = re.compile(r"\s*[0-9.]*[^\s,;0-9.][^\s,;]*[ \t]+[^\s,;]+([ \t]+[0-9]+){2}[ \t]*(\n|$)")
_SECTIONS = {
    "COURSES:": ("Courses:", "aa###"),
    "ROOMS:": ("Rooms:", "a#"),
    "CURRICULA:": ("Curricula:", "a#"),
    "UNAVAILABILITY_CONSTRAINTS:": ("Constraints:", "a##"),
}
"""The heading that counts its lines, and for each value whether it is a name or a number."""
_PLAN = Column("plan", help="The .ctt file that this is a solution of.")

_Rows: TypeAlias = dict[int, Sequence[str]]
"""By line number."""


class CompetitionPlan(Format):
    name = "ITC-2007 course plan"
    suffixes = (".ctt",)

    def recognises(self, source: Source) -> bool:
        return _OPENING.match(source.text) is not None

    def read(self, source: Source) -> Document:
        head, sections = _sections(source)
        courses, rooms, curricula, unavailability = (sections[name] for name in _SECTIONS)
        lists = {n: (w[0], "; ".join(w[2:])) for n, w in curricula.items()}
        days, periods = (_heading(source, head, name) for name in ("Days:", "Periods_per_day:"))
        settings = [("name", source.path.stem), ("days", days), ("periods", periods)]
        return Document(
            (
                SETTINGS.filled(settings),
                _table(COURSES, courses),
                _table(ROOMS, rooms),
                _table(CURRICULA, lists),
                _table(
                    UNAVAILABILITY, {n: (w[0], "", "", *w[1:]) for n, w in unavailability.items()}
                ),
            )
        )


class CompetitionSolution(Format):
    """It holds only the lectures, so it is read together with its plan."""

    name = "ITC-2007 course timetable"
    suffixes = (".sol",)

    def recognises(self, source: Source) -> bool:
        if source.path.suffix.lower() == ".sol":
            return len(source.text.lstrip().partition("\n")[0].split()) == 4
        return _plan_beside(source.path) is not None and _LECTURE.match(source.text) is not None

    def questions(self, source: Source) -> Sequence[tuple[Column, str]]:
        return [] if _plan_beside(source.path) else [(_PLAN, "")]

    def read(self, source: Source) -> Document:
        plan = Source(_plan_of(source))
        if not CompetitionPlan().recognises(plan):
            raise InputError(f"{plan.path.name}: this is not an {CompetitionPlan.name}.")
        lines = {line.line: _values(line, "aa##") for line in source.lines()}
        return CompetitionPlan().read(plan).with_tables(_table(LECTURES, lines))

    def objection(self, study: Study) -> str | None:
        if not isinstance(study.plan, CoursePlan):
            return "only a course plan can be a .sol file."
        if spaced := [name for name in (*study.plan.courses, *study.plan.rooms) if " " in name]:
            cause = f'a .sol file cannot hold a name with a space, such as "{spaced[0]}"'
            return f"{cause}. Save it as .csv or .xlsx."
        return None

    def write(self, study: Study, path: Path) -> None:
        if study.schedule is None:
            raise InputError(
                f"{path.name}: only a course plan with a timetable can be a .sol file."
            )
        lines = []
        for lecture in sorted(study.schedule):
            day, period = study.plan.week.split(lecture.slot)
            lines.append(f"{lecture.course} {lecture.room} {day} {period}\n")
        path.write_text("".join(lines), encoding="utf-8", newline="\n")


def _expected_plan(solution: Path) -> Path:
    """`comp01.ctt` for both `comp01.sol` and `comp01.ctt.sol`."""
    return solution.with_name(f"{solution.stem.removesuffix('.ctt')}.ctt")


def _plan_beside(solution: Path) -> Path | None:
    return path if (path := _expected_plan(solution)).is_file() else None


def _plan_of(source: Source) -> Path:
    if answer := source.answers.get(_PLAN.name):
        beside = source.path.parent / answer
        return beside if beside.is_file() else Path(answer)
    if found := _plan_beside(source.path):
        return found
    raise InputError(
        f"{source.path.name}: a solution needs its plan. Put {_expected_plan(source.path).name} "
        "beside it, or name the plan, as in --set plan=FILE.ctt."
    )


def _sections(source: Source) -> tuple[dict[str, Excerpt], dict[str, _Rows]]:
    head: dict[str, Excerpt] = {}
    sections: dict[str, _Rows] = {}
    name = ""
    for line in source.lines():
        first = line.text.split()[0]
        if first == "END.":
            break
        if first in _SECTIONS:
            if (name := first) in sections:
                raise line.error(f"{name} comes twice.")
            sections[name] = {}
        elif name:
            sections[name][line.line] = _values(line, _kinds(name, line.text.split()))
        else:
            head[first] = line
    for name, (heading, _) in _SECTIONS.items():
        if name not in sections:
            raise InputError(f"{source.path.name}: {name[:-1]} is missing. Is it cut short?")
        if (count := _heading(source, head, heading)) != len(sections[name]):
            cause = f"it announces {count} lines of {name[:-1]}, but has {len(sections[name])}."
            raise head[heading].error(cause)
    return head, sections


def _kinds(section: str, words: list[str]) -> str:
    """A curriculum's line says how many courses follow."""
    count = words[1] if section == "CURRICULA:" and words[1:] else ""
    return _SECTIONS[section][1] + "a" * (int(count) if re.fullmatch("[0-9]{1,4}", count) else 0)


def _heading(source: Source, head: dict[str, Excerpt], name: str) -> int:
    if name not in head:
        raise InputError(f'{source.path.name}: the line "{name}" is missing.')
    return int(_values(head[name], "a#")[1])


def _values(line: Excerpt, kinds: str) -> list[str]:
    if len(words := line.split()) != len(kinds):
        raise line.error(f"there should be {len(kinds)} values, not {len(words)}.")
    for at, (kind, word) in enumerate(zip(kinds, words, strict=True), start=1):
        if kind == "#":
            word.number(f"value {at}")
    return [word.text for word in words]


def _table(spec: TableSpec, rows: Mapping[int, Sequence[str]]) -> Table:
    return replace(spec.filled(rows.values()), numbers=tuple(rows))
