"""DISPLIB's JSON files: problems and their solutions, read and written."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from ganttry.engine import Format, InputError, Source, Study
from ganttry.engine.tables import Column, Document

from ..kind import DispatchKind
from ..plan import COST, DispatchPlan
from .parsing import parse, problem_tables, solution_table
from .writing import problem_text, solution_text

_PROBLEM = Column("problem", help="The file of the problem that this solves.")
_SOLUTION = Column("solution", help="The file of a solution to open with it. Blank for none.")
_OBJECT = re.compile(rb"(\xef\xbb\xbf)?\s*\{")
_OF_DOCUMENTS = re.compile(rb'"tables"\s*:')
_OF_PROBLEMS = re.compile(rb'"trains"\s*:')
_OF_SOLUTIONS = re.compile(rb'"events"\s*:')


class Displib(Format):
    """A solution means nothing without its problem, so opening either asks for the other."""

    name = "DISPLIB problem or solution"
    suffixes = (".json",)

    def recognises(self, source: Source) -> bool:
        data = source.data
        is_json = source.path.suffix.lower() in self.suffixes or _OBJECT.match(data)
        if not is_json or _OF_DOCUMENTS.search(data):
            return False
        return bool(_OF_PROBLEMS.search(data) or _OF_SOLUTIONS.search(data))

    def questions(self, source: Source) -> Sequence[tuple[Column, str]]:
        if _is_problem(source):
            return [(_SOLUTION, "")]
        return [(_PROBLEM, _namesake(source.path))]

    def read(self, source: Source) -> Document:
        if _is_problem(source):
            solution = source.answers.get(_SOLUTION.name)
            return _document(source, _named(source, solution) if solution else None)
        if problem := source.answers.get(_PROBLEM.name) or _namesake(source.path):
            return _document(_named(source, problem), source)
        raise InputError(
            f"{source.path.name}: this is a DISPLIB solution. Name its problem too, "
            'as in --set "problem=problem.json".'
        )

    def objection(self, study: Study) -> str | None:
        if isinstance(study.kind, DispatchKind):
            return None
        return "a .json file is in DISPLIB's format, which holds only dispatching plans."

    def write(self, study: Study, path: Path) -> None:
        """The solution if there is a schedule, and else the problem."""
        plan: DispatchPlan | None = study.plan
        if plan is None:
            raise InputError(f"{path.name}: the tables have errors. Mend them first.")
        if study.verdict is None:
            text = problem_text(plan)
        else:
            text = solution_text(plan, study.schedule, int(study.verdict.measures[COST]))
        path.write_text(text + "\n", encoding="utf-8")


def _is_problem(source: Source) -> bool:
    return bool(_OF_PROBLEMS.search(source.data))


def _namesake(solution: Path) -> str:
    """The library keeps each solution under its problem's name, one folder further down."""
    problem = solution.resolve().parent.parent / solution.name
    return str(problem) if problem.is_file() else ""


def _named(source: Source, name: str) -> Source:
    """A path from the current folder or, failing that, from the folder of the source."""
    beside = source.path.parent / name
    return Source(beside if beside.exists() and not Path(name).exists() else Path(name))


def _document(problem: Source, solution: Source | None) -> Document:
    document = Document(problem_tables(parse(problem), problem.path.stem))
    if solution is None:
        return document
    events, stated = solution_table(parse(solution))
    document = document.with_tables(events)
    verdict = Study.of(document, DispatchKind()).verdict
    if verdict is None or stated in (None, cost := verdict.measures[COST]):
        return document
    note = f"{solution.path.name} states a cost of {stated}, but its events cost {cost}."
    return replace(document, notes=(note,))
