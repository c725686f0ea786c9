"""The text formats of the job shop benchmark libraries. Both open with "JOBS MACHINES"."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from ganttry.engine import Format, InputError, Source
from ganttry.engine.tables import Document, Table

_HEADER = re.compile(r"\d+ \d+( \d+([.,]\d*)?)?")
_INTEGER = re.compile(r"-?[0-9]{1,18}")


class _Line(NamedTuple):
    number: int
    words: list[str]


class _Alternative(NamedTuple):
    job: int
    step: int
    machine: int
    duration: int


class Jsplib(Format):
    """One line for each job, of "machine duration" pairs. Machines count from 0."""

    name = "JSPLIB job shop"
    suffixes = (".jsp", ".jss", ".txt")

    def recognises(self, source: Source) -> bool:
        return _has_header(source) and not _is_flexible(source)

    def read(self, source: Source) -> Document:
        return _document(source, _classic(source))


class Fjsplib(Format):
    """For each job its number of steps; for each step a count of "machine duration" pairs."""

    name = "FJSPLIB flexible job shop"
    suffixes = (".fjs", ".fjsp", ".txt")

    def recognises(self, source: Source) -> bool:
        return _has_header(source) and _is_flexible(source)

    def read(self, source: Source) -> Document:
        return _document(source, _flexible(source))


class _Numbers:
    """Reads whole numbers one by one, and names the line of any that is wrong or missing."""

    def __init__(self, source: Source, lines: list[_Line], scope: str = "file") -> None:
        self._file = source.path.name
        self._scope = scope
        self._line = lines[0].number if lines else 1
        self._words = [(line.number, word) for line in lines for word in line.words][::-1]

    def take(self, meaning: str, least: int = 0, most: int | None = None) -> int:
        if not self._words:
            raise self.error(f"the {self._scope} ends before {meaning}. Is the file cut short?")
        self._line, word = self._words.pop()
        if not _INTEGER.fullmatch(word):
            raise self.error(f'{meaning} is "{word}", which is not a whole number.')
        if int(word) < least:
            raise self.error(f"{meaning} is {word}, but must be at least {least}.")
        if most is not None and int(word) > most:
            raise self.error(f"{meaning} is {word}, but the first line allows at most {most}.")
        return int(word)

    def take_alternative(self, job: int, step: int, last_machine: int) -> _Alternative:
        machine = self.take(f"the machine of job {job}, step {step}", most=last_machine)
        duration = self.take(f"the duration of job {job}, step {step}")
        return _Alternative(job, step, machine, duration)

    def expect_end(self, jobs: int) -> None:
        if self._words:
            self._line = self._words[-1][0]
            raise self.error(f"the file goes on after the {jobs} jobs that it announces.")

    def error(self, cause: str) -> InputError:
        return _error(self._file, self._line, cause)


def _error(file: str, line: int, cause: str) -> InputError:
    return InputError(f"{file}, line {line}: {cause}")


def _lines(source: Source) -> Iterator[_Line]:
    for number, text in enumerate(source.text.split("\n"), start=1):
        if words := text.partition("#")[0].split():
            yield _Line(number, words)


def _has_header(source: Source) -> bool:
    return any(_HEADER.fullmatch(" ".join(line.words)) for line in islice(_lines(source), 1))


def _is_flexible(source: Source) -> bool:
    """A third number in the header tells. Some mirrors drop it, and then the body must."""
    header, *body = _lines(source)
    if len(header.words) > 2:
        return True
    if _reads(_classic(source)):
        return False
    unpaired = sum(len(line.words) % 2 for line in body[:-1])
    return _reads(_flexible(source)) or unpaired > 1


def _reads(alternatives: Iterator[_Alternative]) -> bool:
    try:
        list(alternatives)
    except InputError:
        return False
    return True


def _size(source: Source, lines: list[_Line]) -> tuple[int, int]:
    header = _Numbers(source, lines[:1])
    return header.take("the number of jobs", 1), header.take("the number of machines", 1)


def _classic(source: Source) -> Iterator[_Alternative]:
    lines = list(_lines(source))
    jobs, machines = _size(source, lines)
    body = lines[1 : jobs + 1]
    for job, line in enumerate(body, start=1):
        words = line.words[:-2] if _is_closed(line) else line.words
        numbers = _Numbers(source, [_Line(line.number, words)], "line")
        for step in range(1, max(1, (len(words) + 1) // 2) + 1):
            yield numbers.take_alternative(job, step, machines - 1)
    if len(body) < jobs:
        cause = f"the file ends after {len(body)} of its {jobs} jobs. Is it cut short?"
        raise _error(source.path.name, lines[-1].number, cause)
    _Numbers(source, lines[jobs + 1 :]).expect_end(jobs)
    if _last_job_is_cut(body, machines):
        cause = f"job {jobs} stops short of the end that all other jobs have. Is it cut short?"
        raise _error(source.path.name, body[-1].number, cause)


def _is_closed(line: _Line) -> bool:
    return line.words[-2:] == ["-1", "-1"]


def _last_job_is_cut(body: list[_Line], machines: int) -> bool:
    """Jobs may differ in length, so only a break in the others' pattern gives a cut away."""
    *others, last = body
    if not others or _is_closed(last):
        return False
    if all(_is_closed(line) for line in others):
        return True
    full = 2 * machines
    return len(others) > 1 and len(last.words) < full and {len(o.words) for o in others} == {full}


def _flexible(source: Source) -> Iterator[_Alternative]:
    lines = list(_lines(source))
    jobs, machines = _size(source, lines)
    numbers = _Numbers(source, lines[1:] or [_Line(lines[0].number, [])])
    for job in range(1, jobs + 1):
        for step in range(1, numbers.take(f"the number of steps of job {job}", 1) + 1):
            for _ in range(numbers.take(f"the number of machines of job {job}, step {step}", 1)):
                yield numbers.take_alternative(job, step, machines)
    numbers.expect_end(jobs)


def _document(source: Source, alternatives: Iterable[_Alternative]) -> Document:
    rows = [(f"J{job}", step, f"M{machine}", work) for job, step, machine, work in alternatives]
    return Document(
        (
            Table.of("Settings", ("setting", "value"), [("name", source.path.stem)]),
            Table.of("Routes", ("route", "step", "machine", "duration"), rows),
        )
    )
