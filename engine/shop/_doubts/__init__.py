"""Places where the tables can be read in two ways that give different schedules.

Before the plan is read, each kind of doubt has its turn. If Settings has its answer, the reader's
copy of the tables is rewritten to say that plainly. If not, it is raised where there is cause.
The planner's own tables never change, and rows keep their places, so that messages point true.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from ...tables import Reader
from . import hints, jobs, lists, steps, times
from .settling import Settling


@contextmanager
def settled(reader: Reader) -> Iterator[None]:
    """Give the reader the settled tables and, once it has read them, the doubts that are open."""
    tables = Settling(reader)
    if tables.is_sound:
        for turn in (
            lists.settle_separator,
            steps.settle_steps,
            jobs.settle_unlisted_routes,
            jobs.settle_run_time,
            jobs.doubt_thousands,
            times.settle_dates_alone,
            times.settle_colons,
            times.doubt_unit,
            times.settle_working_day,
            times.doubt_holidays,
            hints.warn,
        ):
            turn(tables)
        reader.document = tables.document
    yield
    tables.report()
