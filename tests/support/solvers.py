"""Solvers that misbehave. They live here so that a solver's process can import them."""

import os
import time

from ganttry.engine import Solver
from ganttry.engine.shop import FEATURES, Schedule, build


class Scripted(Solver):
    """Offers a valid schedule if told to, and then does one bad thing."""

    name, title, kind, features = "scripted", "Scripted", "shop", frozenset(FEATURES)

    def __init__(self, deed, offers=True):
        self.deed, self.offers = deed, offers

    def solve(self, run):
        schedule = build(run.plan)
        if self.offers:
            run.offer(schedule)
        deeds = {
            "raise": lambda: 1 / 0,
            "exit": lambda: os._exit(7),
            "hang": lambda: time.sleep(600),
            "print": lambda: os.write(1, b"chatter\n"),
            "invalid": lambda: run.offer(Schedule(schedule.pieces[1:])),
            "nonsense": lambda: run.offer("a schedule"),
            "false bound": lambda: run.prove_bound(1e9),
            "false infeasible": lambda: run.prove_infeasible("No."),
        }
        deeds[self.deed]()


class Sound(Solver):
    """Does the least that passes the conformance kit."""

    name, title, kind = "sound", "Sound", "shop"
    features = frozenset({"makespan", "pins"})

    def solve(self, run):
        run.offer(run.start or build(run.plan))
