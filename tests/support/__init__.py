"""Plans for tests, written as the tables that a planner would type."""

import csv
import textwrap
import time

from ganttry.engine import Focus, Study, adopt
from ganttry.engine.shop import Search, build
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


def searched(made, seconds) -> Study:
    """After the compiled search, which gets its seconds once it is loaded."""
    Search.warm_up()
    search, ends = Search(made.plan), time.monotonic() + seconds
    for _ in search.improve(lambda: max(0.0, ends - time.monotonic())):
        pass
    return made.with_schedule(search.best())


def perform(made, title, focus=None, **values):
    """The proposal of the command whose title starts so, with its form's opening text."""
    command = next(c for c in made.desk.commands(focus or Focus()) if c.title.startswith(title))
    return command.perform({field.name: text for field, text in command.fields} | values)
