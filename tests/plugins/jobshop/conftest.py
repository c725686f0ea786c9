from random import Random
from threading import Event

import pytest

from ganttry.engine import Run, Study
from ganttry.engine.tables import Document, Table


def _study(routes, jobs=(), **settings):
    tables = [
        Table.of("Routes", ("route", "step", "machine", "duration", "min wait"), routes),
        Table.of("Settings", ("setting", "value"), settings.items()),
    ]
    if jobs:
        tables.append(Table.of("Jobs", ("job", "release", "due", "weight"), jobs))
    study = Study.of(Document(tuple(tables)))
    assert study.plan is not None, study.faults
    return study


@pytest.fixture
def shop():
    """Makes a study from rows of Routes, rows of Jobs and settings."""
    return _study


@pytest.fixture
def random_shop():
    """Makes a seeded plan with every feature that the solvers declare."""

    def make(seed, objective, jobs=3, steps=3, machines=3):
        random = Random(seed)
        routes, orders = [], []
        for job in range(jobs):
            for step in range(random.randint(max(1, steps - 1), steps)):
                wait = random.choice([None, None, 3]) if step else None
                for _ in range(random.choice([1, 1, 2])):
                    work = random.choice([0, *range(1, 10), *range(1, 10)])
                    routes.append((f"J{job}", step, f"M{random.randrange(machines)}", work, wait))
            due = random.choice([None, *range(2 * steps, 6 * steps)])
            orders.append((f"J{job}", random.randint(0, 6), due, random.choice([1, 2, 0.5, 1.25])))
        return _study(routes, orders, objective=objective, now=random.choice([0, 0, 2]))

    return make


class Outcome:
    """All that a solver said. Every schedule must pass the checker."""

    def __init__(self, study, enough):
        self.study, self.enough = study, enough
        self.scores, self.bounds, self.optimal = [], [], False
        self.stop = Event()

    def hear(self, topic, value):
        if topic == "schedule":
            self.study = self.study.with_schedule(value)
            assert self.study.valid, self.study.problems
            self.scores.append(self.study.score)
            if self.enough is not None and self.study.score <= self.enough:
                self.stop.set()
        elif topic == "bound":
            self.bounds.append(value)
        elif topic == "optimal":
            self.optimal = True


@pytest.fixture
def run_solver():
    """Runs a solver in this process, until it returns or offers a score that is `enough`."""

    def run(solver, study, *, enough=None, start=None, time_limit=60, threads=1):
        outcome = Outcome(study, enough)
        solver.solve(
            Run(
                study.plan,
                start=start,
                time_limit=time_limit,
                threads=threads,
                seed=1,
                send=outcome.hear,
                stop=outcome.stop,
            )
        )
        return outcome

    return run
