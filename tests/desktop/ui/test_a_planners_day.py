"""Any run of edits, drags, pins, breakdowns, undos and saves keeps the open plan sound."""

import tempfile
from pathlib import Path

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from ganttry.desktop.plan.background import Background
from ganttry.desktop.plan.open_plan import OpenPlan
from ganttry.engine import Drag, Focus, Place, load
from support import built, perform
from support.random_plans import random_study

picks = st.integers(0, 1000)
has_schedule = precondition(lambda day: day.plan.study.schedule is not None)


def picked(things, pick):
    things = sorted(things)
    return things[pick % len(things)]


def tables(document):
    return {table.name: (table.columns, table.rows) for table in document}


class Day(RuleBasedStateMachine):
    """`past` and `future` are what undo and redo must bring back, cell for cell."""

    @initialize(seed=picks)
    def open_a_plan(self, seed):
        self.background = Background()
        self.plan = OpenPlan(built(random_study(seed, jobs=5, hard=seed % 2)), self.background)
        self.past, self.future = [], []

    def teardown(self):
        if hasattr(self, "background"):
            self.background.close()

    def step(self, action):
        before, steps = tables(self.plan.document), self.plan.history.index()
        action()
        if self.plan.history.index() > steps:
            self.past.append(before)
            self.future.clear()
        assert self.plan.history.index() <= steps + 1

    def accept(self, proposal):
        self.step(lambda: self.plan.accept("Step", proposal))

    @rule(pick=picks, duration=st.integers(0, 9))
    def edit(self, pick, duration):
        document = self.plan.document
        cell = Place("Routes", pick % len(document.get("Routes").rows), "duration")
        edited = self.plan.study.kind.edit(document, cell, str(duration))
        self.step(lambda: self.plan.edit("Edit", edited))

    @has_schedule
    @rule(pick=picks, row=picks, shift=st.integers(-9, 9), repair=st.booleans())
    def drag(self, pick, row, shift, repair):
        before = self.plan.study
        key = picked(before.schedule.work, pick)
        first = before.schedule.work[key][0]
        here = first.machine or "No machine"
        there = picked(before.desk.targets("Machines", key, here), row)
        proposal = before.desk.drag(
            Drag("Machines", key, first.start + shift, there, here, along=(), repair=repair)
        )
        self.accept(proposal)
        after = self.plan.study
        asked, landed = first.start + shift, after.schedule.work[key][0]
        ends = [piece.end for piece in after.schedule.pieces if piece.machine == landed.machine]
        follows_a_bar = landed[:3] != first[:3] and asked < landed.start and landed.start in ends
        assert proposal.refusal or landed.start == asked or follows_a_bar
        assert after.valid or not (before.valid and repair)

    @has_schedule
    @rule(pick=picks, how=st.sampled_from(["Pin time", "Pin the time", "Pin the machine"]))
    def pin(self, pick, how):
        before = self.plan.study
        self.accept(perform(before, how, Focus(items=(picked(before.schedule.work, pick),))))
        assert self.plan.study.valid or not before.valid

    @has_schedule
    @rule(
        machine=st.sampled_from(["M1", "M2", "M3"]),
        start=st.integers(0, 30),
        repair=st.sampled_from(["automatic", "Right Shift Affected", "STN-recovery"]),
    )
    def break_down(self, machine, start, repair):
        values = {"machine": machine, "from": str(start), "to": str(start + 4), "repair": repair}
        before = self.plan.study
        proposal = perform(before, "A machine breaks", **values)
        self.accept(proposal)
        assert (
            self.plan.study.valid
            or proposal.to_solve
            or self.plan.study.obstacles
            or not before.valid
        )

    @has_schedule
    @rule()
    def repair(self):
        proposal = self.plan.study.desk.repair()
        self.accept(proposal)
        assert self.plan.study.valid or proposal.refusal or proposal.to_solve

    @precondition(lambda day: day.past)
    @rule()
    def undo(self):
        self.future.append(tables(self.plan.document))
        self.plan.undo()
        assert tables(self.plan.document) == self.past.pop()

    @precondition(lambda day: day.future)
    @rule()
    def redo(self):
        self.past.append(tables(self.plan.document))
        self.plan.redo()
        assert tables(self.plan.document) == self.future.pop()

    @rule()
    def save_and_reopen(self):
        before = self.plan.study
        with tempfile.TemporaryDirectory() as folder:
            self.plan.save(Path(folder, "day.ganttry"))
            self.plan.open(load(Path(folder, "day.ganttry")), "day")
        self.past, self.future = [], []
        assert tables(self.plan.document) == tables(before.document)
        assert self.plan.study.valid == before.valid

    @invariant()
    def is_valid_or_lists_its_conflicts(self):
        study = self.plan.study
        assert study.valid or study.schedule is None or any(p.items for p in study.problems)


@pytest.mark.usefixtures("qapp")
def test_a_planners_day():
    run_state_machine_as_test(Day, settings=settings(max_examples=80, stateful_step_count=20))
