"""The text formats of the job shop benchmark libraries. Both open with "JOBS MACHINES"."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from ganttry.engine import Excerpt, Format, InputError, Limits, Source
from ganttry.engine.tables import Document, Table

_HEADER = re.compile(r"\d+ \d+( \d+([.,]\d*)?)?")
_GOES_ON = "the file goes on after the {} jobs that it announces."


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

    def __init__(self, words: list[Excerpt], after: Excerpt, scope: str = "file") -> None:
        self._words, self._last, self._scope = words[::-1], after, scope

    def take(self, meaning: str, least: int = 0, most: int = Limits.number) -> int:
        if not self._words:
            cause = f"the {self._scope} ends before {meaning}. Is the file cut short?"
            raise self._last.error(cause)
        self._last = self._words.pop()
        return self._last.number(meaning, least, most)

    def take_alternative(self, job: int, step: int, last_machine: int) -> _Alternative:
        machine = self.take(f"the machine of job {job}, step {step}", most=last_machine)
        duration = self.take(f"the duration of job {job}, step {step}")
        return _Alternative(job, step, machine, duration)

    def expect_end(self, jobs: int) -> None:
        if self._words:
            raise self._words[-1].error(_GOES_ON.format(jobs))


def _has_header(source: Source) -> bool:
    opening = islice(source.lines(comment="#"), 1)
    return any(_HEADER.fullmatch(" ".join(line.text.split())) for line in opening)


def _is_flexible(source: Source) -> bool:
    """A third number in the header tells. Some mirrors drop it, and then the body must."""
    header, *body = source.lines(comment="#")
    if len(header.split()) > 2:
        return True
    if _reads(_classic(source)):
        return False
    unpaired = sum(len(line.text.split()) % 2 for line in body[:-1])
    return _reads(_flexible(source)) or unpaired > 1


def _reads(alternatives: Iterator[_Alternative]) -> bool:
    try:
        list(alternatives)
    except InputError:
        return False
    return True


def _size(header: Excerpt) -> tuple[int, int]:
    numbers = _Numbers(header.split(), header)
    return numbers.take("the number of jobs", 1), numbers.take("the number of machines", 1)


def _classic(source: Source) -> Iterator[_Alternative]:
    header, *body = source.lines(comment="#")
    jobs, machines = _size(header)
    for job, line in enumerate(body[:jobs], start=1):
        words = line.split()[:-2] if _is_closed(line) else line.split()
        numbers = _Numbers(words, line, "line")
        for step in range(1, max(1, (len(words) + 1) // 2) + 1):
            yield numbers.take_alternative(job, step, machines - 1)
    last = (header, *body)[-1]
    if len(body) < jobs:
        raise last.error(f"the file ends after {len(body)} of its {jobs} jobs. Is it cut short?")
    if len(body) > jobs:
        raise body[jobs].error(_GOES_ON.format(jobs))
    if _last_job_is_cut(body, machines):
        cause = f"job {jobs} stops short of the end that all other jobs have. Is it cut short?"
        raise last.error(cause)


def _is_closed(line: Excerpt) -> bool:
    return line.text.rsplit(maxsplit=2)[-2:] == ["-1", "-1"]


def _last_job_is_cut(body: list[Excerpt], machines: int) -> bool:
    """Jobs may differ in length, so only a break in the others' pattern gives a cut away."""
    *others, last = body
    if not others or _is_closed(last):
        return False
    if all(_is_closed(line) for line in others):
        return True
    full, lengths = 2 * machines, {len(line.text.split()) for line in others}
    return len(others) > 1 and len(last.split()) < full and lengths == {full}


def _flexible(source: Source) -> Iterator[_Alternative]:
    header, *body = source.lines(comment="#")
    jobs, machines = _size(header)
    numbers = _Numbers([word for line in body for word in line.split()], header)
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
