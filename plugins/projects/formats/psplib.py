"""PSPLIB's single-mode and multi-mode projects (Kolisch and Sprecher, 1997).

Renewable resources become pools, and non-renewable ones budgets. The horizon, the release and
due dates and the tardiness cost that a file mentions are no part of the problem.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from ganttry.engine import Excerpt, Format, Limits, Source
from ganttry.engine.tables import Document, Table

from .network import Network, Way, amounts, settings

_MARK = re.compile(r"^[ \t]*(jobs +\(incl\. supersource|PRECEDENCE RELATIONS\s*:)", re.MULTILINE)
_Row = list[Excerpt]


class _Resources(NamedTuple):
    pools: list[str]
    budgets: list[str]


class Psplib(Format):
    name = "PSPLIB project"
    suffixes = (".sm", ".mm")

    def recognises(self, source: Source) -> bool:
        return source.text.lstrip().startswith(("*", "file", "proj", "jobs")) and bool(
            _MARK.search(source.text)
        )

    def read(self, source: Source) -> Document:
        file = _File(source)
        jobs = file.count("jobs", "the number of jobs", 1)
        pools, budgets = resources = _resources(file)
        network, modes = _precedences(file, jobs)
        ways = _requests(file, modes, resources)
        sizes = _availabilities(file, pools + budgets)
        tables = [
            settings(source),
            network.routes(ways, ("uses", "spends") if budgets else ("uses",)),
            Table.of("Pools", ("pool", "size"), [(name, sizes[name]) for name in pools]),
            Table.of("Budgets", ("budget", "size"), [(name, sizes[name]) for name in budgets]),
        ]
        return Document(tuple(table for table in tables if table.rows))


class _File:
    """Lines of `name: value`, and then sections of rows, each closed by a line of asterisks."""

    def __init__(self, source: Source) -> None:
        self._lines = list(source.lines())

    def count(self, label: str, meaning: str, least: int = 0, default: int | None = None) -> int:
        for line in self._lines:
            name, colon, value = line.text.partition(":")
            if colon and name.lstrip("- ").startswith(label):
                word = replace(line, text=next(iter(value.split()), ""))
                return word.number(meaning, least, most=Limits.operations)
        if default is None:
            raise self._lines[0].error(f"the header does not give {meaning}.")
        return default

    def heading(self, title: str) -> Excerpt:
        for line in self._lines:
            if line.text.replace(" ", "").lstrip("-").startswith(title.replace(" ", "")):
                return line
        raise self._lines[-1].error(f"the file has no section {title}. Is it cut short?")

    def rows(self, title: str) -> Iterator[_Row]:
        """The rows below the section's column names."""
        for line in self._lines[self._lines.index(self.heading(title)) + 2 :]:
            if line.text.startswith("*"):
                return
            if line.text.strip("-"):
                yield line.split()
        raise self._lines[-1].error(f"the file ends within {title}. Is it cut short?")


def _resources(file: _File) -> _Resources:
    pools = file.count("renewable", "the number of renewable resources")
    budgets = file.count("nonrenewable", "the number of nonrenewable resources", default=0)
    if file.count("doubly", "the number of doubly constrained resources", default=0):
        raise file.heading("doubly constrained").error(
            "a doubly constrained resource has two limits, but this format holds only one. "
            "List it twice, as renewable and as nonrenewable."
        )
    return _Resources([f"R{n + 1}" for n in range(pools)], [f"N{n + 1}" for n in range(budgets)])


def _precedences(file: _File, jobs: int) -> tuple[Network, list[int]]:
    """The order of the jobs, and how many modes each has."""
    title = "PRECEDENCE RELATIONS"
    network, modes = Network(jobs), []
    for job, row in enumerate(file.rows(title), start=1):
        if job > jobs:
            raise row[0].error(f"the list goes on after the {jobs} jobs that the header announces.")
        _expect(row[0], "job", job)
        if len(row) < 3:
            raise row[0].error(f"job {job} lacks its numbers of modes and of successors.")
        modes.append(row[1].number(f"the number of modes of job {job}", 1))
        count = row[2].number(f"the number of successors of job {job}")
        if count != len(row) - 3:
            raise row[0].error(f"job {job} announces {count} successors, but lists {len(row) - 3}.")
        for word in row[3:]:
            network.link(job, word.number(f"a successor of job {job}", 1, jobs), word)
    if len(modes) < jobs:
        raise file.heading(title).error(f"{title} lists {len(modes)} of the {jobs} jobs.")
    network.refuse_cycles("jobs")
    return network, modes


def _requests(file: _File, modes: list[int], resources: _Resources) -> dict[int, list[Way]]:
    title = "REQUESTS/DURATIONS"
    rows, last = file.rows(title), file.heading(title)
    ways: dict[int, list[Way]] = {}
    for job, count in enumerate(modes, start=1):
        for mode in range(1, count + 1):
            if (row := next(rows, None)) is None:
                raise last.error(f"{title} ends before job {job}, mode {mode}.")
            ways.setdefault(job, []).append(_way(row, job, mode, resources))
            last = row[0]
    if row := next(rows, None):
        raise row[0].error(f"{title} goes on after the last mode of the last job.")
    return ways


def _way(row: _Row, job: int, mode: int, resources: _Resources) -> Way:
    """Only the row of a job's first mode needs to begin with the job's number."""
    pools, budgets = resources
    names, what = pools + budgets, f"job {job}, mode {mode}"
    width = len(names) + 2
    if len(row) == width + 1:
        _expect(row[0], "job", job)
    elif len(row) != width or mode == 1:
        raise row[0].error(f"{what} has {len(row)} numbers, but needs {width + (mode == 1)}.")
    number, duration, *words = row[-width:]
    _expect(number, "mode", mode)
    needs = [w.number(f"the demand of {what} for {n}") for w, n in zip(words, names, strict=True)]
    uses, spends = amounts(pools, needs[: len(pools)]), amounts(budgets, needs[len(pools) :])
    return Way(duration.number(f"the duration of {what}"), (uses, spends) if budgets else (uses,))


def _availabilities(file: _File, names: list[str]) -> dict[str, int]:
    title = "RESOURCEAVAILABILITIES"
    row = [word for row in file.rows(title) for word in row] if names else []
    if len(row) != len(names):
        where = row[0] if row else file.heading(title)
        raise where.error(f"{title} has {len(row)} numbers for {len(names)} resources.")
    return {n: word.number(f"the availability of {n}") for n, word in zip(names, row, strict=True)}


def _expect(word: Excerpt, noun: str, number: int) -> None:
    if word.number(f"the {noun} number") != number:
        raise word.error(f"{noun} {number} should come here, not {noun} {word.text}.")
