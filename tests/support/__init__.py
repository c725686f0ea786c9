"""Plans for tests, written as the tables that a planner would type."""

import csv
import textwrap

from ganttry.engine import Study, adopt
from ganttry.engine.shop import build
from ganttry.engine.tables import Document, Table


def document(**tables):
    """Each keyword is a table, given as indented CSV."""
    parsed = {
        name: list(csv.reader(textwrap.dedent(text).strip().splitlines(), skipinitialspace=True))
        for name, text in tables.items()
    }
    return Document(tuple(Table.of(name, rows[0], rows[1:]) for name, rows in parsed.items()))


def study(**tables) -> Study:
    made = adopt(document(**tables))
    assert not errors(made)
    return made


def errors(made):
    return [fault.text for fault in made.faults if not fault.warning]


def broken_rules(made):
    return [problem.text for problem in made.verdict.problems]


def built(made) -> Study:
    return made.with_schedule(build(made.plan))


def spans(made, job, step="1"):
    return [(piece.start, piece.end) for piece in made.schedule.work[job, step]]


def clock_times(made, job, step="1"):
    show = made.plan.clock.moment
    return [(f"{show(a):%a %H:%M}", f"{show(b):%a %H:%M}") for a, b in spans(made, job, step)]


MONDAY = """
    setting, value
    start, 2027-03-15 06:00
    timezone, Europe/Berlin
"""
